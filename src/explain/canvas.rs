//! An SVG picture that is drawn from the top down, line by line.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

const MARGIN: usize = 20;
const LINE: usize = 24;
const PADDING: usize = 14;
/// A generous width of one character, since the viewer picks the font.
const CHARACTER: usize = 9;
const MIN_WIDTH: usize = 620;
/// Prose is no wider than this, however wide the table.
const MAX_CHARACTERS: usize = 150;

pub(super) const BOLD: &str = r#"font-weight="bold""#;
pub(super) const FAINT: &str = r##"fill="#8793a0""##;
pub(super) const ALARM: &str = r##"fill="#b3261e" font-weight="bold" text-decoration="underline""##;
pub(super) const CHOSEN_FRAME: &str = r##"rx="3" fill="#d9e8fb" stroke="#14539a""##;
pub(super) const WASTED_FRAME: &str =
    r##"rx="3" fill="#fdecea" stroke="#b3261e" stroke-width="2" stroke-dasharray="4 2""##;

pub(super) struct Canvas {
    body: String,
    /// The left edge of each of the table's columns, and then the table's right edge.
    edges: Vec<usize>,
    /// How far down the page the drawing has come.
    pub(super) top: usize,
}

impl Canvas {
    /// A picture wide enough for a table whose columns hold this many characters.
    pub(super) fn new(columns: impl IntoIterator<Item = usize>) -> Self {
        let mut edges = vec![MARGIN];
        for characters in columns {
            edges.push(edges[edges.len() - 1] + characters * CHARACTER + PADDING);
        }
        Self { body: String::new(), edges, top: MARGIN / 2 }
    }

    fn table_width(&self) -> usize {
        self.edges[self.edges.len() - 1] - MARGIN
    }

    fn width(&self) -> usize {
        MIN_WIDTH.max(self.table_width() + 2 * MARGIN)
    }

    /// Wrapped text. Its line breaks are kept, and a no-break space keeps two words together.
    pub(super) fn paragraph(&mut self, style: &str, text: &str) {
        for line in textwrap::wrap(text, MAX_CHARACTERS.min((self.width() - 2 * MARGIN) / CHARACTER)) {
            self.text(MARGIN, style, &line.replace('\u{a0}', " "));
            self.top += LINE;
        }
    }

    pub(super) fn gap(&mut self) {
        self.top += LINE / 2;
    }

    /// A cell of the current line, aligned left.
    pub(super) fn label(&mut self, column: usize, style: &str, text: &str) {
        self.text(self.edges[column] + if column == 0 { 0 } else { PADDING / 2 }, style, text);
    }

    /// A cell of the current line, aligned right.
    pub(super) fn number(&mut self, column: usize, style: &str, text: &str) {
        self.text(self.edges[column + 1] - PADDING / 2, &format!(r#"text-anchor="end" {style}"#), text);
    }

    pub(super) fn frame(&mut self, column: usize, style: &str) {
        let (left, right) = (self.edges[column], self.edges[column + 1]);
        self.rectangle([left + 2, self.top + 3, right - left - 4, LINE - 5], style);
    }

    pub(super) fn end_line(&mut self, strong: bool) {
        self.top += LINE;
        self.rectangle([MARGIN, self.top, self.table_width(), 1], rule(strong));
    }

    /// A rule on the left of a column, from `top` down to here.
    pub(super) fn vertical_rule(&mut self, column: usize, top: usize, strong: bool) {
        self.rectangle([self.edges[column], top, 1, self.top - top], rule(strong));
    }

    pub(super) fn finish(self, title: &str) -> String {
        let (width, height, body, title) = (self.width(), self.top + MARGIN / 2, &self.body, escape(title));
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="'DejaVu Sans', Verdana, sans-serif" font-size="14" fill="#16202c">
<title>{title}</title>
<rect width="100%" height="100%" fill="#ffffff"/>
{body}</svg>
"##
        )
    }

    fn text(&mut self, left: usize, style: &str, text: &str) {
        if !text.is_empty() {
            let _ =
                writeln!(self.body, r#"<text x="{left}" y="{}" {style}>{}</text>"#, self.top + LINE - 7, escape(text));
        }
    }

    fn rectangle(&mut self, [left, top, width, height]: [usize; 4], style: &str) {
        let _ = writeln!(self.body, r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" {style}/>"#);
    }
}

/// The characters to allow for a text in bold.
pub(super) fn bold_width(text: &str) -> usize {
    text.width() + text.width() / 4
}

fn rule(strong: bool) -> &'static str {
    if strong { r##"fill="#16202c""## } else { r##"fill="#c9d1da""## }
}

/// XML has no way to write U+FFFE and U+FFFF. The views have already escaped control characters.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
