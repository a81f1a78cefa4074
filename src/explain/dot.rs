//! The graph of customers and the campaigns they like, for Graphviz. The assignment's edges are bold.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{NodeIndex, UnGraph};

use super::narrative::{self, Step};
use super::view::View;

pub(super) fn render(view: &View, steps: &[Step]) -> String {
    // The weights are the attributes to print.
    let mut graph = UnGraph::<String, String>::default();
    for column in &view.columns {
        let places = match view.news {
            _ if view.exercise => String::new(),
            Some(_) => format!("\\nmax {}", column.max),
            None => format!("\\n{} × {}", column.max, column.power()),
        };
        graph.add_node(format!(
            "label=\"{}{places}\" shape=box style=filled fillcolor=\"#eef1f5\"",
            escape(&column.name)
        ));
    }
    for (index, row) in view.rows.iter().enumerate() {
        let chosen = (0..view.columns.len()).filter(|&column| view.is_chosen(index, column)).collect::<Vec<_>>();
        let look = if chosen.is_empty() { "" } else { " style=\"filled,bold\" fillcolor=\"#d9e8fb\"" };
        let customer = graph.add_node(format!("label=\"{}\"{look}", escape(&row.name)));
        for column in (0..view.columns.len()).filter(|column| row.likes.contains(column) || chosen.contains(column)) {
            let look = match (view.exercise, chosen.contains(&column)) {
                (true, _) => "style=invis",
                (_, true) if row.likes.contains(&column) => "penwidth=2.2 color=\"#14539a\"",
                (_, true) => "penwidth=2.2 color=\"#b3261e\" label=\"0\"",
                (_, false) => "style=dashed color=\"#8793a0\"",
            };
            // Graphviz ranks by the order of the ends: variables, literals, clauses, slack customers.
            let campaign = NodeIndex::new(column);
            let literal_to_clause = !row.literal.is_empty() && column < view.clauses.len();
            let (left, right) = if literal_to_clause { (customer, campaign) } else { (campaign, customer) };
            graph.add_edge(left, right, look.into());
        }
    }
    let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
    let body = Dot::with_attr_getters(&graph, &config, &|_, edge| edge.weight().clone(), &|_, (_, node)| node.clone())
        .to_string();

    let notes = if view.summarised {
        steps[0].paragraphs.clone()
    } else {
        view.totals().into_iter().chain(narrative::key(view)).collect()
    };
    let lines: Vec<_> = [format!("3-SAT to MCAP: {}", view.title)]
        .iter()
        .chain(&notes)
        .flat_map(|note| textwrap::wrap(note, 70))
        .map(|line| escape(&line))
        .collect();
    // A tall graph needs wider gaps, or its edges run together.
    let gap = 0.5 + 0.25 * view.clauses.len() as f64;
    format!(
        "graph mcap {{\n    graph [rankdir=LR ranksep={gap:.1} nodesep=0.12 splines=line fontname=Helvetica labelloc=t label=\"{}\"]\n    node [fontname=Helvetica height=0.32]\n    edge [tailport=e headport=w]\n{body}}}\n",
        lines.join("\\n")
    )
}

/// Graphviz reads backslash escapes and XML entities even in plain labels.
fn escape(text: &str) -> String {
    super::canvas::escape(text).replace('\\', "\\\\")
}
