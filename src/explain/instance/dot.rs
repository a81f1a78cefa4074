//! An instance as a graph for Graphviz: customers on the left, campaigns on the right, and preferences on the edges.

use itertools::Itertools;
use petgraph::graph::NodeIndex;

use super::drawing::Drawing;
use super::table::{Cell, Mark, Table};
use crate::explain::dot::{self, CAMPAIGN, CHOSEN_EDGE, Graph, LIKED_EDGE, WASTED_EDGE, escape};

pub(super) fn render(drawing: &Drawing) -> String {
    let mut notes = vec![drawing.title.clone()];
    notes.extend(drawing.sentences());
    notes.extend(drawing.table.iter().flat_map(|table| table.key.clone()));
    let graph = drawing.table.as_ref().map(graph).unwrap_or_default();
    let gap = 1.0 + graph.node_count() as f64 / 12.0;
    dot::document(&graph, gap, &notes)
}

fn graph(table: &Table) -> Graph {
    let mut graph = Graph::default();
    for (column, name) in table.header.cells.iter().enumerate() {
        let mut facts = table.footer.iter().map(|line| format!("{} {}", line.name.text, line.cells[column].text));
        graph.add_node(format!("{} {CAMPAIGN}", label(name, &facts.join(", "))));
    }
    for line in &table.customers {
        let customer = graph.add_node(label(&line.name, &line.response));
        for (column, cell) in line.cells.iter().enumerate() {
            let look = match cell.mark {
                Mark::Zero => continue,
                Mark::Chosen => CHOSEN_EDGE,
                Mark::Wasted => WASTED_EDGE,
                Mark::Plain | Mark::Faulty => LIKED_EDGE,
            };
            let attributes = format!("{look} label=\"{}\" fontname=Helvetica fontsize=10", escape(&cell.text));
            graph.add_edge(customer, NodeIndex::new(column), attributes);
        }
    }
    graph
}

fn label(name: &Cell, facts: &str) -> String {
    let alarm = if name.mark == Mark::Faulty { " color=\"#b3261e\" penwidth=2.2" } else { "" };
    format!("label=\"{}\\n{}\"{alarm}", escape(&name.text), escape(facts))
}
