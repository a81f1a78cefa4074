//! Tables in plain text, given column by column.

use std::ops::Range;

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::text::{Align, Palette, Tone, aligned};

fn widest(cells: &[String]) -> usize {
    cells.iter().map(|cell| cell.width()).max().unwrap_or(0)
}

/// Lines from columns of cells. The first `labels` columns are aligned left and the others right.
pub(super) fn align(columns: &[&Vec<String>], labels: usize, palette: Palette) -> Vec<String> {
    let height = columns.first().map_or(0, |column| column.len());
    let rows = (0..height).map(|row| columns.iter().map(|column| column[row].clone()).collect()).collect_vec();
    // A cell's colour repeats its mark, and is never all that shows it.
    let paint = |column, cell: String| match cell.chars().last() {
        Some(']') if column >= labels => palette.paint(Tone::Chosen, cell),
        Some('!') if column >= labels => palette.paint(Tone::Bad, cell),
        _ => cell,
    };
    aligned(&rows, |column| if column < labels { Align::Left } else { Align::Right }, paint)
}

/// Cuts the columns into bands that fit in `width` beside the labels. Each band has at least one column.
pub(super) fn bands(labels: &[&Vec<String>], columns: &[Vec<String>], width: usize) -> Vec<Range<usize>> {
    let room = width.saturating_add(1).saturating_sub(labels.iter().map(|label| widest(label) + 2).sum());
    let mut bands: Vec<Range<usize>> = Vec::new();
    let mut used = 0;
    for (index, column) in columns.iter().enumerate() {
        let needed = widest(column) + 1;
        match bands.last_mut() {
            Some(band) if used + needed <= room => band.end += 1,
            _ => {
                bands.push(index..index + 1);
                used = 0;
            }
        }
        used += needed;
    }
    bands
}

/// One band under its labels. The first line is the header, and `shows` picks among the lines after it, from 0.
pub(super) fn band(
    labels: &[&Vec<String>],
    columns: &[Vec<String>],
    shows: impl Fn(usize) -> bool,
    palette: Palette,
) -> String {
    let lines = align(&labels.iter().copied().chain(columns).collect_vec(), labels.len(), palette);
    lines.iter().enumerate().filter(|&(line, _)| line == 0 || shows(line - 1)).map(|(_, line)| line).join("\n")
}
