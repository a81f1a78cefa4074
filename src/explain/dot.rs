//! The graph of customers and the campaigns they like, for Graphviz. The assignment's edges are bold.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{NodeIndex, UnGraph};

use super::narrative::{self, Step};
use super::view::View;

/// The weights are the attributes to print.
pub(super) type Graph = UnGraph<String, String>;

pub(super) const CAMPAIGN: &str = "shape=box style=filled fillcolor=\"#eef1f5\"";
pub(super) const LIKED_EDGE: &str = "style=dashed color=\"#8793a0\"";
pub(super) const CHOSEN_EDGE: &str = "penwidth=2.2 color=\"#14539a\"";
pub(super) const WASTED_EDGE: &str = "penwidth=2.2 color=\"#b3261e\"";

pub(super) fn render(view: &View, steps: &[Step]) -> String {
    let mut graph = Graph::default();
    for column in &view.columns {
        let places = match view.news {
            _ if view.exercise => String::new(),
            Some(_) => format!("\\nmax {}", column.max),
            None => format!("\\n{} × {}", column.max, column.power()),
        };
        graph.add_node(format!("label=\"{}{places}\" {CAMPAIGN}", escape(&column.name)));
    }
    for (index, row) in view.rows.iter().enumerate() {
        let chosen = (0..view.columns.len()).filter(|&column| view.is_chosen(index, column)).collect::<Vec<_>>();
        let look = if chosen.is_empty() { "" } else { " style=\"filled,bold\" fillcolor=\"#d9e8fb\"" };
        let customer = graph.add_node(format!("label=\"{}\"{look}", escape(&row.name)));
        for column in (0..view.columns.len()).filter(|column| row.likes.contains(column) || chosen.contains(column)) {
            let look = match (view.exercise, chosen.contains(&column)) {
                (true, _) => "style=invis",
                (_, true) if row.likes.contains(&column) => CHOSEN_EDGE,
                (_, true) => &format!("{WASTED_EDGE} label=\"0\""),
                (_, false) => LIKED_EDGE,
            };
            // Graphviz ranks by the order of the ends: variables, literals, clauses, slack customers.
            let campaign = NodeIndex::new(column);
            let literal_to_clause = !row.literal.is_empty() && column < view.clauses.len();
            let (left, right) = if literal_to_clause { (customer, campaign) } else { (campaign, customer) };
            graph.add_edge(left, right, look.into());
        }
    }

    let mut notes = vec![format!("3-SAT to MCAP: {}", view.title)];
    if view.summarised {
        notes.extend(steps[0].paragraphs.clone());
    } else {
        notes.extend(view.totals().into_iter().chain(narrative::key(view)));
    }
    // A tall graph needs wider gaps, or its edges run together.
    document(&graph, 0.5 + 0.25 * view.clauses.len() as f64, &notes)
}

/// The graph under its notes, with `gap` inches between its ranks.
pub(super) fn document(graph: &Graph, gap: f64, notes: &[String]) -> String {
    let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
    let body = Dot::with_attr_getters(graph, &config, &|_, edge| edge.weight().clone(), &|_, (_, node)| node.clone())
        .to_string();
    let lines: Vec<_> = notes.iter().flat_map(|note| textwrap::wrap(note, 70)).map(|line| escape(&line)).collect();
    format!(
        "graph mcap {{\n    graph [rankdir=LR ranksep={gap:.1} nodesep=0.12 splines=line fontname=Helvetica labelloc=t label=\"{}\"]\n    node [fontname=Helvetica height=0.32]\n    edge [tailport=e headport=w]\n{body}}}\n",
        lines.join("\\n")
    )
}

/// Graphviz reads backslash escapes and XML entities even in plain labels.
pub(super) fn escape(text: &str) -> String {
    super::canvas::escape(text).replace('\\', "\\\\")
}
