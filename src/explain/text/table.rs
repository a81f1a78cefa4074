//! The lesson's table as text. A wide one is cut into bands of columns, and a tall one folds its slack rows into one.

use itertools::Itertools;

use super::Screen;
use crate::explain::columns::{band, bands};
use crate::explain::view::{Column, View};
use crate::text::count;

/// The header, the rows under the matrix and the legend.
const SURROUNDING_LINES: usize = 8;

/// The last part of the table that is on show.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Built {
    Variables,
    Clauses,
    Bounds,
    Assignment,
}

pub(super) struct Table<'a> {
    view: &'a View,
    screen: Screen,
    built: Built,
    /// The customers that have a line each.
    rows: usize,
    /// Whether one more line stands for all slack customers.
    is_folded: bool,
    /// The lines under the matrix.
    footer: Vec<(&'static str, Vec<String>)>,
}

impl<'a> Table<'a> {
    pub(super) fn whole(view: &'a View, screen: Screen) -> Self {
        let is_tall = screen.height.is_some_and(|height| view.rows.len() + SURROUNDING_LINES > height);
        Self::new(view, Built::Assignment, screen, is_tall, view.footer())
    }

    /// Beside a step's words, every line counts.
    pub(super) fn so_far(view: &'a View, built: Built, screen: Screen) -> Self {
        let bound = |column: &Column| format!("{} {}", if column.min == column.max { "=" } else { "≤" }, column.max);
        let mut footer = view.footer();
        if !view.exercise {
            footer.splice(..2, [("places", view.columns.iter().map(bound).collect())]);
        }
        footer.retain(|&(label, _)| built >= if label == "count" { Built::Assignment } else { Built::Bounds });
        Self::new(view, built, screen, true, footer)
    }

    fn new(
        view: &'a View,
        built: Built,
        screen: Screen,
        is_tall: bool,
        footer: Vec<(&'static str, Vec<String>)>,
    ) -> Self {
        let literals = 2 * view.variables.len();
        // One line cannot show a slack customer in a campaign that is not its own.
        let strays = |row: usize| {
            (0..view.columns.len()).any(|column| view.is_chosen(row, column) && !view.rows[row].likes.contains(&column))
        };
        let has_slack = built > Built::Variables && view.rows.len() > literals;
        let is_folded = has_slack && is_tall && !(literals..view.rows.len()).any(strays);
        let rows = if has_slack && !is_folded { view.rows.len() } else { literals };
        Self { view, screen, built, rows, is_folded, footer }
    }

    pub(super) fn blocks(&self) -> Vec<String> {
        let first = if self.built == Built::Variables { self.view.clauses.len() } else { 0 };
        let shown = first..self.view.columns.len();
        if shown.is_empty() {
            return Vec::new();
        }
        let (names, responses) = self.label_columns();
        let labels = if self.built == Built::Variables { vec![&names] } else { vec![&names, &responses] };
        let columns_with = |as_powers| shown.clone().map(|column| self.column(column, as_powers)).collect_vec();
        let mut columns = columns_with(false);
        if bands(&labels, &columns, self.screen.width).len() != 1 {
            // Written as powers, the preferences take less room.
            columns = columns_with(true);
        }

        let bands = bands(&labels, &columns, self.screen.width);
        // In an exercise, a missing row would give its zeros away.
        let keeps_every_row = bands.len() == 1 || self.view.exercise;
        let mut blocks = Vec::new();
        for range in &bands {
            let columns = &columns[range.clone()];
            let is_kept = |line: usize| keeps_every_row || columns.iter().any(|cells| cells[line + 1] != ". ");
            blocks.push(band(&labels, columns, is_kept, self.screen.palette));
        }
        blocks.push(self.legend(bands.len() > 1));
        blocks
    }

    /// The customers' names and their response functions, each from the header down to the footer.
    fn label_columns(&self) -> (Vec<String>, Vec<String>) {
        let view = self.view;
        let mut names = vec![String::new()];
        let mut responses = vec![view.response_heading.to_owned()];
        for row in 0..self.rows + usize::from(self.is_folded) {
            names.push(if row < self.rows { view.rows[row].name.clone() } else { "slack".into() });
            responses.push(self.blank_in_exercise(view.response(row)));
        }
        for (label, _) in &self.footer {
            names.push((*label).to_owned());
            responses.push(String::new());
        }
        (names, responses)
    }

    /// Every cell ends in a mark or a space, so that the digits line up.
    fn column(&self, column: usize, as_powers: bool) -> Vec<String> {
        let view = self.view;
        let is_chosen = |row| self.built == Built::Assignment && view.is_chosen(row, column);
        let marked = |row: usize, holders: usize| match self.blank_in_exercise(view.cell(row, column, as_powers)) {
            cell if holders > 0 && row >= self.rows => format!("{holders}×[{cell}]"),
            cell if holders > 0 => format!("[{cell}]"),
            cell if cell == "0" => ". ".into(),
            cell => cell + " ",
        };
        let alarm = if self.built == Built::Assignment && view.is_faulty(column) { "!" } else { " " };

        let mut cells = vec![format!("{}{alarm}", view.columns[column].name)];
        cells.extend((0..self.rows).map(|row| marked(row, usize::from(is_chosen(row)))));
        if self.is_folded {
            let own = view.clauses.get(column).map_or(&[][..], |clause| &clause.slack_rows);
            let holders = own.iter().filter(|&&row| is_chosen(row)).count();
            cells.push(marked(own.first().copied().unwrap_or(self.rows), holders));
        }
        for (label, numbers) in &self.footer {
            cells.push(self.blank_in_exercise(numbers[column].clone()) + if *label == "count" { alarm } else { " " });
        }
        cells
    }

    fn legend(&self, has_bands: bool) -> String {
        let (view, is_slide) = (self.view, self.screen.step.is_some());
        let mut sentences = Vec::new();
        if view.exercise || (is_slide && self.built == Built::Assignment) {
            sentences.extend((self.built >= Built::Bounds).then(|| view.totals().join(", ") + "."));
        }
        if !view.exercise {
            sentences.push("A dot is 0.".into());
            if self.built == Built::Assignment {
                sentences
                    .push(format!("Brackets mark the assignment{}.", if is_slide { "" } else { " of the next step" }));
                if (0..view.columns.len()).any(|column| view.is_faulty(column)) {
                    sentences.push("A ! marks a wrong count.".into());
                }
            }
            sentences.extend(has_bands.then(|| "Each band leaves out its rows of zeros.".into()));
        }
        if self.is_folded && !(is_slide && self.built == Built::Assignment) {
            sentences.push(format!(
                "The row slack stands for each clause's {}.",
                count(view.slack_customers, "slack customer")
            ));
        }
        sentences.join(" ")
    }

    fn blank_in_exercise(&self, answer: String) -> String {
        if self.view.exercise { "___".to_owned() } else { answer }
    }
}
