//! Markdown with pipe tables.

use itertools::Itertools;

use super::narrative::{self, Exhibit, Step};
use super::view::View;

pub(super) fn render(view: &View, steps: &[Step]) -> String {
    let mut blocks = vec![format!("# 3-SAT to MCAP: {}", escape(&view.title))];
    for step in steps {
        blocks.push(format!("## {}", narrative::heading(view, step)));
        blocks.extend(step.paragraphs.iter().map(|paragraph| escape(paragraph)));
        match step.exhibit {
            Some(Exhibit::Formula) if !view.clauses.is_empty() => {
                blocks.push(view.labelled_clauses().map(|clause| format!("- {}", escape(&clause))).join("\n"));
            }
            Some(Exhibit::Table) => {
                blocks.push(matrix(view));
                blocks.push(if view.exercise {
                    escape(&view.totals().concat())
                } else {
                    "Bold cells in brackets are the assignment of the next step.".into()
                });
            }
            Some(Exhibit::Sum) => blocks.extend(sum(view)),
            Some(Exhibit::Shortages) => {
                let mut rows = view.shortages().into_iter().map(|row| row.iter().map(|cell| escape(cell)).collect());
                blocks.push(table(rows.next().unwrap_or_default(), 1, rows));
            }
            _ => {}
        }
    }
    blocks.join("\n\n") + "\n"
}

/// The first `labels` columns are aligned left and the others right.
fn table(header: Vec<String>, labels: usize, rows: impl Iterator<Item = Vec<String>>) -> String {
    let rule = (0..header.len()).map(|column| if column < labels { "---" } else { "--:" }.to_owned()).collect();
    [header, rule].into_iter().chain(rows).map(|cells| format!("| {} |", cells.join(" | "))).join("\n")
}

fn matrix(view: &View) -> String {
    let header = ["Customer".into(), view.response_heading.into()]
        .into_iter()
        .chain(view.columns.iter().map(|column| escape(&column.name)));
    let rows = view.rows.iter().enumerate().map(|(index, row)| {
        let cells = (0..view.columns.len()).map(|column| {
            let cell = view.cell(index, column, view.needs_powers());
            if view.is_chosen(index, column) { format!("**\\[{cell}\\]**") } else { cell }
        });
        [escape(&row.name), view.response(index)].into_iter().chain(cells).collect()
    });
    let footer = view.footer().into_iter().map(|(label, numbers)| {
        let mark = |(column, number)| {
            if label == "count" && view.is_faulty(column) { format!("**✗ {number}**") } else { number }
        };
        [format!("*{label}*"), String::new()].into_iter().chain(numbers.into_iter().enumerate().map(mark)).collect()
    });
    table(header.collect(), 2, rows.chain(footer))
}

fn sum(view: &View) -> Option<String> {
    let totals = [("**F**", &view.answer.as_ref()?.attempt.fitness), ("**t**", &view.target)];
    let sum = narrative::sum(view);
    let rows = sum
        .summands
        .into_iter()
        .map(|summand| vec![escape(&summand.name), escape(&summand.cells), summand.product, summand.value]);
    let totals =
        totals.into_iter().map(|(label, value)| vec![label.into(), String::new(), String::new(), value.clone()]);
    Some(table(sum.headings.map(String::from).to_vec(), 3, rows.chain(totals)))
}

/// Neutralises inline markup, HTML, mathematics and automatic links.
fn escape(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        match character {
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '&' => safe.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '~' | '#' | '@' | '^' | '{' | '}' => {
                safe.extend(['\\', character]);
            }
            _ => safe.push(character),
        }
    }
    safe.replace("://", "\\://").replace("www.", "www\\.")
}
