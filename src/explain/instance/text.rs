//! An instance in the terminal.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::drawing::Drawing;
use super::findings::Finding;
use super::table::{Cell, Mark, Table};
use crate::explain::columns::{band, bands};
use crate::explain::text::underlined;
use crate::text::Palette;

pub(super) fn render(drawing: &Drawing, width: usize) -> String {
    let digits = drawing.totals.iter().map(|(_, number)| number.width()).max().unwrap_or(0);
    let digits = if digits + "t = ".len() <= width { digits } else { 0 };
    let mut blocks = vec![drawing.title.clone()];
    for step in &drawing.steps {
        blocks.push(underlined(&format!("{}. {}", step.number, step.title)));
        blocks.extend(step.paragraphs.iter().cloned());
    }
    blocks.extend(drawing.notes.iter().cloned());
    blocks.push(drawing.size.clone());
    blocks.extend(drawing.table.iter().flat_map(|table| table_blocks(table, width)));
    blocks.push(drawing.totals.iter().map(|(label, number)| format!("{label} = {number:>digits$}")).join("\n"));
    blocks.extend(drawing.verdict.clone());
    blocks.extend(drawing.findings.iter().map(Finding::sentence));
    blocks.iter().filter(|block| !block.is_empty()).map(|block| textwrap::fill(block, width)).join("\n\n") + "\n"
}

/// Every cell ends in a mark or a space, so that the digits line up.
fn marked(cell: &Cell) -> String {
    let text = &cell.text;
    match cell.mark {
        Mark::Plain => format!("{text} "),
        Mark::Zero => ". ".into(),
        Mark::Chosen => format!("[{text}]"),
        Mark::Wasted => format!("<{text}>"),
        Mark::Faulty => format!("{text}!"),
    }
}

fn table_blocks(table: &Table, width: usize) -> Vec<String> {
    let names = table.lines().map(|line| marked(&line.name)).collect_vec();
    let responses = table.lines().map(|line| line.response.clone()).collect_vec();
    let mut columns = vec![Vec::new(); table.header.numbers().count()];
    for line in table.lines() {
        columns.iter_mut().zip(line.numbers()).for_each(|(column, cell)| column.push(marked(cell)));
    }
    let labels = [&names, &responses];
    let bands = bands(&labels, &columns, width);
    let body = table.lines().skip(1).collect_vec();
    let mut blocks = Vec::new();
    for range in &bands {
        let is_idle = |row: usize| body[row].numbers().take(range.end).skip(range.start).all(Cell::is_idle);
        blocks.push(band(&labels, &columns[range.clone()], |row| bands.len() == 1 || !is_idle(row), Palette::PLAIN));
    }
    let mut legend = vec!["A dot is a preference of 0, and r is 0 at any h that is not named."];
    if table.has_assignment() {
        legend.push("[Brackets] mark an assigned cell, <angles> one that earns nothing, and ! a finding below.");
    }
    if bands.len() > 1 {
        legend.push("Each band leaves out its rows of zeros.");
    }
    blocks.extend([legend.join(" "), table.key.join("\n")]);
    blocks
}
