//! An instance as a document for pdflatex.

use itertools::Itertools;

use super::drawing::Drawing;
use super::table::{Cell, Line, Mark, Table};
use crate::explain::latex::{self, escape, fitted_table};

/// A block of this many columns and rows is still legible on a page.
const BLOCK: (usize, usize) = (14, 40);

pub(super) fn render(drawing: &Drawing) -> String {
    let mut blocks = drawing.sentences().iter().map(|sentence| escape(sentence)).collect_vec();
    if let Some(table) = &drawing.table {
        blocks.extend(table_blocks(table));
        blocks.push("The response r is 0 at any h that is not named.".into());
        if table.has_assignment() {
            blocks.push("Boxed cells are assigned. What is underlined earns nothing, or has a finding above.".into());
        }
        blocks.extend(table.key.iter().map(|curve| escape(curve)));
    }
    latex::document(&drawing.title, &blocks)
}

fn table_blocks(table: &Table) -> Vec<String> {
    let (columns, rows) = BLOCK;
    let width = table.header.numbers().count();
    let mut blocks = Vec::new();
    for first in (0..width.max(1)).step_by(columns) {
        let row = |line: &Line| {
            let numbers = line.numbers().skip(first).take(columns).map(marked);
            latex::line([marked(&line.name), escape(&line.response)].into_iter().chain(numbers))
        };
        let has_entry = |line: &&Line| line.numbers().skip(first).take(columns).any(|cell| !cell.is_idle());
        let customers = table.customers.iter().filter(|line| width <= columns || has_entry(line)).collect_vec();
        for top in (0..customers.len().max(1)).step_by(rows) {
            let mut lines = vec![row(&table.header), "\\hline".into()];
            lines.extend(customers.iter().skip(top).take(rows).map(|line| row(line)));
            lines.push("\\hline".into());
            lines.extend(table.footer.iter().map(row));
            blocks.push(fitted_table(&format!("l|l|{}", "r".repeat(columns.min(width - first))), lines));
        }
    }
    if width > columns {
        blocks.push("Each block leaves out its rows of zeros.".into());
    }
    blocks
}

fn marked(cell: &Cell) -> String {
    let text = escape(&cell.text);
    match cell.mark {
        Mark::Plain => text,
        Mark::Zero => "\\zero".into(),
        Mark::Chosen => format!("\\chosen{{{text}}}"),
        Mark::Wasted => format!("\\chosen{{\\faulty{{{text}}}}}"),
        Mark::Faulty => format!("\\faulty{{{text}}}"),
    }
}
