//! Figure 1's table as a picture. Chosen cells are framed and bold as well as coloured.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::canvas::{ALARM, BOLD, CHOSEN_FRAME, Canvas, FAINT, bold_width};
use super::narrative::{self, Step};
use super::view::View;

/// The customers' names and responses come before the campaigns.
const LABELS: usize = 2;

pub(super) fn render(view: &View, steps: &[Step]) -> String {
    let title = format!("3-SAT to MCAP: {}", view.title);
    let mut canvas = Canvas::new(column_widths(view));
    canvas.paragraph(BOLD, &title);
    if view.summarised {
        steps.iter().flat_map(|step| &step.paragraphs).for_each(|paragraph| canvas.paragraph("", paragraph));
        return canvas.finish(&title);
    }
    canvas.paragraph("", &view.labelled_clauses().map(|clause| clause.replace(' ', "\u{a0}")).join(", "));
    canvas.gap();
    draw_table(view, &mut canvas);
    canvas.gap();
    view.totals().iter().for_each(|total| canvas.paragraph(BOLD, total));
    narrative::caption(view).iter().for_each(|sentence| canvas.paragraph("", sentence));
    canvas.finish(&title)
}

fn column_widths(view: &View) -> impl Iterator<Item = usize> {
    let names = view.rows.iter().map(|row| row.name.width()).fold(5, usize::max);
    let responses =
        (0..view.rows.len()).map(|row| view.response(row).width()).fold(view.response_heading.len(), usize::max);
    let campaigns = view.columns.iter().map(|column| {
        let worth = if view.needs_powers() { column.power() } else { column.worth() };
        bold_width(&column.name).max(if view.exercise { 5 } else { bold_width(&worth) })
    });
    [names, responses].into_iter().chain(campaigns)
}

fn draw_table(view: &View, canvas: &mut Canvas) {
    let top = canvas.top;
    canvas.label(1, "", view.response_heading);
    for (index, column) in view.columns.iter().enumerate() {
        canvas.number(LABELS + index, BOLD, &column.name);
    }
    canvas.end_line(true);
    for (index, row) in view.rows.iter().enumerate() {
        canvas.label(0, BOLD, &row.name);
        canvas.label(1, "", &view.response(index));
        for column in 0..view.columns.len() {
            let cell = view.cell(index, column, view.needs_powers());
            let style = if view.is_chosen(index, column) {
                canvas.frame(LABELS + column, CHOSEN_FRAME);
                BOLD
            } else if cell == "0" {
                FAINT
            } else {
                ""
            };
            canvas.number(LABELS + column, style, &cell);
        }
        canvas.end_line(index + 1 == 2 * view.variables.len() || index + 1 == view.rows.len());
    }
    for (label, numbers) in view.footer() {
        canvas.label(0, "", label);
        for (index, text) in numbers.iter().enumerate() {
            let short = label == "count" && view.is_faulty(index);
            canvas.number(LABELS + index, if short { ALARM } else { "" }, text);
        }
        canvas.end_line(false);
    }
    for column in 1..=LABELS + view.columns.len() {
        let strong = column.checked_sub(LABELS).is_some_and(|campaign| view.starts_group(campaign));
        if strong || view.exercise {
            canvas.vertical_rule(column, top, strong);
        }
    }
}
