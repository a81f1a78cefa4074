//! The lesson in a terminal: all of it, or one step with the formula and the table so far.

mod screen;
mod table;

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::columns::align;
use super::narrative::{self, Exhibit, Step};
use super::view::View;
use crate::text::{Palette, Tone};
pub(crate) use screen::Screen;
use table::{Built, Table};

pub(super) fn render(view: &View, steps: &[Step], screen: Screen) -> String {
    let blocks = match screen.step.filter(|_| !view.summarised) {
        Some(number) => slide(view, &steps[number], screen),
        None => whole_lesson(view, steps, screen),
    };
    let filled = blocks.iter().filter(|block| !block.is_empty()).map(|block| textwrap::fill(block, screen.width));
    filled.map(|block| block.replace('\u{a0}', " ")).join("\n\n") + "\n"
}

fn whole_lesson(view: &View, steps: &[Step], screen: Screen) -> Vec<String> {
    let mut blocks = vec![screen.palette.paint(Tone::Strong, format!("3-SAT to MCAP: {}", view.title))];
    for step in steps {
        blocks.push(screen.palette.paint(Tone::Strong, underlined(&narrative::heading(view, step))));
        blocks.extend(step.paragraphs.iter().cloned());
        blocks.extend(claims(step, screen.palette));
        blocks.extend(step.example.iter().cloned());
        match step.exhibit {
            Some(Exhibit::Formula) => {
                blocks.push(view.labelled_clauses().map(|clause| format!("  {clause}")).join("\n"));
            }
            Some(Exhibit::Table) => blocks.extend(Table::whole(view, screen).blocks()),
            Some(Exhibit::Sum) => blocks.push(sum(view, screen.width)),
            Some(Exhibit::Shortages) => blocks.push(shortages(view)),
            None => {}
        }
    }
    blocks
}

/// The formula and the table come last, so that they stay in view on a screen that is too short.
fn slide(view: &View, step: &Step, screen: Screen) -> Vec<String> {
    let heading = screen.palette.paint(Tone::Strong, narrative::heading(view, step));
    let mut blocks = vec![format!("{heading}   (3-SAT to MCAP: {})", view.title)];
    blocks.extend(step.paragraphs.iter().cloned());
    blocks.push(claims(step, screen.palette).join("\n"));
    blocks.extend(step.example.iter().cloned());
    if step.exhibit == Some(Exhibit::Shortages) {
        blocks.push(shortages(view));
    }
    if step.number > 0 {
        // No-break spaces keep each clause on one line.
        blocks.push(view.labelled_clauses().map(|clause| clause.replace(' ', "\u{a0}")).join("   "));
    }
    let built = match step.number {
        2 => Built::Variables,
        3 => Built::Clauses,
        4 => Built::Bounds,
        5 | 6 if step.exhibit != Some(Exhibit::Shortages) => Built::Assignment,
        _ => return blocks,
    };
    blocks.push(Table::so_far(view, built, screen).blocks().join("\n"));
    blocks
}

pub(super) fn underlined(heading: &str) -> String {
    format!("{heading}\n{}", "-".repeat(heading.len()))
}

fn claims(step: &Step, palette: Palette) -> Vec<String> {
    let label = |text, fails| palette.paint(if fails { Tone::Bad } else { Tone::Strong }, text);
    step.claims.iter().map(|claim| format!("{}: {}", label(claim.label, claim.fails), claim.text)).collect()
}

fn shortages(view: &View) -> String {
    let rows = view.shortages();
    let columns = (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect_vec();
    align(&columns.iter().collect_vec(), 1, Palette::PLAIN).join("\n")
}

fn sum(view: &View, width: usize) -> String {
    let Some(answer) = view.answer.as_ref().filter(|_| !view.columns.is_empty()) else {
        return String::new();
    };
    let summands = narrative::sum(view).summands;
    let column = |field: fn(&narrative::Summand) -> &String, below: [&str; 2]| {
        summands.iter().map(field).cloned().chain(below.map(String::from)).collect_vec()
    };
    let names = column(|summand| &summand.name, ["F", "t"]);
    let cells = column(|summand| &summand.cells, ["", ""]);
    let products = column(|summand| &summand.product, ["", ""]);
    let values = column(|summand| &summand.value, [&answer.attempt.fitness, &view.target]);
    // The cells go first if the screen is narrow, and then the products.
    let layouts = [vec![&names, &cells, &products, &values], vec![&names, &products, &values], vec![&names, &values]];
    let mut texts = layouts.iter().map(|columns| align(columns, columns.len() - 1, Palette::PLAIN).join("\n"));
    texts.find(|text| text.lines().all(|line| line.width() <= width)).unwrap_or_else(|| {
        summands.iter().map(|summand| format!("{}: {}", summand.name, summand.product)).chain(view.totals()).join("\n")
    })
}
