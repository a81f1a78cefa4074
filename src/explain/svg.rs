//! Figure 1's table as a picture. Chosen cells are framed and bold as well as coloured.

use std::fmt::Write;

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::View;

const MARGIN: usize = 20;
const LINE: usize = 24;
/// A generous width of one character, since the viewer picks the font.
const CHARACTER: usize = 9;
const PADDING: usize = 14;
const MIN_WIDTH: usize = 620;

/// Elements, and how far down the page they have come.
struct Canvas {
    body: String,
    top: usize,
}

impl Canvas {
    fn text(&mut self, left: usize, style: &str, text: &str) {
        if !text.is_empty() {
            let _ =
                writeln!(self.body, r#"<text x="{left}" y="{}" {style}>{}</text>"#, self.top + LINE - 7, escape(text));
        }
    }

    fn paragraph(&mut self, width: usize, style: &str, text: &str) {
        for line in textwrap::wrap(text, (width - 2 * MARGIN) / CHARACTER) {
            self.text(MARGIN, style, &line.replace('\u{a0}', " "));
            self.top += LINE;
        }
    }

    fn rectangle(&mut self, [left, top, width, height]: [usize; 4], style: &str) {
        let _ = writeln!(self.body, r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" {style}/>"#);
    }
}

pub(super) fn render(view: &View) -> String {
    let edges = column_edges(view);
    let width = MIN_WIDTH.max(edges[edges.len() - 1] + MARGIN);
    let mut canvas = Canvas { body: String::new(), top: MARGIN / 2 };
    canvas.paragraph(width, r#"font-weight="bold""#, &format!("3-SAT to MCAP: {}", view.title));
    if view.summarised {
        view.steps
            .iter()
            .flat_map(|step| &step.paragraphs)
            .for_each(|paragraph| canvas.paragraph(width, "", paragraph));
    } else {
        canvas.paragraph(width, "", &view.clause_texts().map(|clause| clause.replace(' ', "\u{a0}")).join(" ∧ "));
        canvas.top += LINE / 2;
        draw_table(view, &edges, &mut canvas);
        canvas.top += LINE / 2;
        view.totals().iter().for_each(|total| canvas.paragraph(width, r#"font-weight="bold""#, total));
        if let Some(answer) = &view.answer {
            let verdict = match (&answer.failure, answer.attempt.violations.first()) {
                (Some(failure), _) => format!("The proof breaks: {failure}."),
                (None, Some(violation)) => {
                    format!("The framed cells are the best attempt, but {violation}.")
                }
                (None, None) => "The framed cells meet every bound and reach t.".into(),
            };
            canvas.paragraph(width, "", &verdict);
        }
    }
    let (height, body, title) = (canvas.top + MARGIN / 2, canvas.body, escape(&view.title));
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="'DejaVu Sans', Verdana, sans-serif" font-size="14" fill="#16202c">
<title>3-SAT to MCAP: {title}</title>
<rect width="100%" height="100%" fill="#ffffff"/>
{body}</svg>
"##
    )
}

/// The left edges of the names, the responses and each campaign, and then the right edge of the table.
fn column_edges(view: &View) -> Vec<usize> {
    let names = view.rows.iter().map(|row| row.name.width()).max().unwrap_or(0).max(5);
    let campaigns = view.columns.iter().map(|column| {
        let worth = if view.needs_powers() { column.power() } else { column.worth() };
        column.name.width().max(if view.exercise { 5 } else { worth.width() + worth.width() / 5 })
    });
    let widths = [names, 8].into_iter().chain(campaigns).map(|characters| characters * CHARACTER + PADDING);
    std::iter::once(MARGIN)
        .chain(widths)
        .scan(0, |edge, width| {
            *edge += width;
            Some(*edge)
        })
        .collect()
}

fn draw_table(view: &View, edges: &[usize], canvas: &mut Canvas) {
    const RULE: &str = r##"fill="#16202c""##;
    const FAINT_RULE: &str = r##"fill="#c9d1da""##;
    let (table_top, table_width) = (canvas.top, edges[edges.len() - 1] - MARGIN);
    let number = |canvas: &mut Canvas, column: usize, style: &str, text: &str| {
        canvas.text(edges[column + 3] - PADDING / 2, &format!(r#"text-anchor="end" {style}"#), text);
    };
    let end_line = |canvas: &mut Canvas, strong: bool| {
        canvas.top += LINE;
        canvas.rectangle([MARGIN, canvas.top, table_width, 1], if strong { RULE } else { FAINT_RULE });
    };
    canvas.text(edges[1] + PADDING / 2, "", "r = 1 at");
    view.columns
        .iter()
        .enumerate()
        .for_each(|(index, column)| number(canvas, index, r#"font-weight="bold""#, &column.name));
    end_line(canvas, true);
    for (index, row) in view.rows.iter().enumerate() {
        canvas.text(edges[0], r#"font-weight="bold""#, &row.name);
        canvas.text(edges[1] + PADDING / 2, "", &view.response(index));
        for column in 0..view.columns.len() {
            let cell = view.cell(index, column, view.needs_powers());
            let style = if view.is_chosen(index, column) {
                let frame =
                    [edges[column + 2] + 2, canvas.top + 3, edges[column + 3] - edges[column + 2] - 4, LINE - 5];
                canvas.rectangle(frame, r##"rx="3" fill="#d9e8fb" stroke="#14539a""##);
                r#"font-weight="bold""#
            } else if cell == "0" {
                r##"fill="#8793a0""##
            } else {
                ""
            };
            number(canvas, column, style, &cell);
        }
        end_line(canvas, index + 1 == 2 * view.variables.len() || index + 1 == view.rows.len());
    }
    for (label, numbers) in view.footer() {
        canvas.text(edges[0], "", label);
        for (index, text) in numbers.iter().enumerate() {
            let short = label == "count" && *text != view.columns[index].max.to_string();
            number(
                canvas,
                index,
                if short { r##"fill="#b3261e" font-weight="bold" text-decoration="underline""## } else { "" },
                text,
            );
        }
        end_line(canvas, false);
    }
    for (index, &edge) in edges.iter().enumerate().skip(1) {
        let strong = index == 2 || index == 2 + view.clauses.len();
        if strong || view.exercise {
            canvas.rectangle([edge, table_top, 1, canvas.top - table_top], if strong { RULE } else { FAINT_RULE });
        }
    }
}

/// XML has no way to write U+FFFE and U+FFFF. The view has already escaped control characters.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
