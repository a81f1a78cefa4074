//! CSV as spreadsheets save it: any delimiter, a title above the header, blank rows anywhere.

use itertools::{Either, Itertools};
use unicode_normalization::UnicodeNormalization;

use super::decoration::Decoration;
use super::{Place, ReadError, quoted};

const DELIMITERS: [u8; 4] = *b",;\t|";
const NO_BREAK_SPACES: [char; 3] = ['\u{a0}', '\u{2007}', '\u{202f}'];
/// How far down the header may be.
const MAX_TITLE_ROWS: usize = 50;

/// What spreadsheets, pandas and R call the row that they add under a table.
const SUMMARY_TITLES: [&str; 21] = [
    "total",
    "totals",
    "grandtotal",
    "subtotal",
    "totalresult",
    "columntotal",
    "sum",
    "all",
    "overall",
    "mean",
    "average",
    "avg",
    "median",
    "gesamt",
    "gesamtergebnis",
    "summe",
    "totalgeneral",
    "totalgénéral",
    "totale",
    "итого",
    "合計",
];

/// The rows under a header.
pub(crate) struct Sheet {
    pub(crate) delimiter: u8,
    pub(crate) header: Record,
    pub(crate) records: Vec<Record>,
    /// The rows that were left out of `records`, and why.
    pub(crate) decorations: Vec<(Decoration, Record)>,
}

pub(crate) struct Record {
    pub(crate) line: u64,
    cells: csv::StringRecord,
}

impl Record {
    pub(crate) fn cell(&self, column: usize) -> &str {
        bare(self.cells.get(column).unwrap_or_default())
    }

    /// Its column counts cells.
    pub(crate) fn place(&self, column: usize) -> Place {
        Place { line: self.line, column: column as u64 + 1 }
    }

    pub(crate) fn error(&self, column: usize, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.place(column), cause)
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|column| self.cell(column))
    }

    /// As a header: the columns that are called `name`, or if there is none, by its other name.
    fn columns_for(&self, name: &str) -> Vec<usize> {
        let called = |name| self.cells().positions(|title| means(title, name)).collect_vec();
        match (called(name), name) {
            (own, "customer") if own.is_empty() => called("user"),
            (own, "campaign") if own.is_empty() => called("item"),
            (own, _) => own,
        }
    }

    /// As a header: the first column for `name`.
    pub(crate) fn column(&self, name: &str) -> Option<usize> {
        self.columns_for(name).first().copied()
    }
}

/// Gives line ends, spaces and accents one form each, so that names match across files.
pub(crate) fn normalised(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.is_ascii() {
        return text;
    }
    text.nfc().map(|character| if NO_BREAK_SPACES.contains(&character) { ' ' } else { character }).collect()
}

/// Trimmed, and without the `="..."` that keeps a spreadsheet from changing a value.
pub(crate) fn bare(cell: &str) -> &str {
    let cell = trimmed(cell);
    let inside = |opening| cell.strip_prefix(opening)?.strip_suffix('"').filter(|inner| !inner.contains('"'));
    inside("=\"").or_else(|| inside("\"")).unwrap_or(cell)
}

fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\x1a')
    })
}

/// Whether a title means `name`, whatever its case and spacing.
fn means(title: &str, name: &str) -> bool {
    let plain: String =
        title.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    plain.strip_prefix(name).is_some_and(|rest| match name {
        "customer" | "campaign" | "user" | "item" => matches!(rest, "" | "id"),
        "min" | "max" => matches!(rest, "" | "imum"),
        _ => rest.is_empty(),
    })
}

impl Sheet {
    /// Finds the header that has all the `required` columns, in a text that is [`normalised`].
    pub(crate) fn parse(text: &str, required: &[&str]) -> Result<Self, ReadError> {
        let rank = |record: &Record| {
            let missing = required.iter().filter(|name| record.column(name).is_none()).count();
            let not_by_own_name =
                required.iter().filter(|name| !record.cells().any(|title| means(title, name))).count();
            (missing, not_by_own_name, record.line)
        };
        let best = header_candidates(text).min_by_key(|(_, record)| rank(record));
        let help = || format!("the header needs the columns {}", required.join(", "));
        let (delimiter, header) = best.ok_or_else(|| ReadError::new("the file is empty").with_help(help()))?;
        for name in required {
            match header.columns_for(name)[..] {
                [] => return Err(header.error(0, format!("there is no column `{name}`")).with_help(help())),
                [_, again, ..] => {
                    let cause = format!("a second column means `{name}`");
                    return Err(header.error(again, cause).with_help("rename one of them"));
                }
                [_] => {}
            }
        }
        Self::under(text, delimiter, header)
    }

    /// Takes the first row that `is_header` accepts for the header, if there is one.
    pub(crate) fn parse_if(text: &str, is_header: impl Fn(&Record) -> bool) -> Option<Result<Self, ReadError>> {
        let first =
            header_candidates(text).filter(|(_, record)| is_header(record)).min_by_key(|(_, record)| record.line);
        first.map(|(delimiter, header)| Self::under(text, delimiter, header))
    }

    /// Whether the text has what could be a header with one of these columns.
    pub(crate) fn names_any(text: &str, names: &[&str]) -> bool {
        header_candidates(text).any(|(_, record)| names.iter().any(|name| record.column(name).is_some()))
    }

    fn under(text: &str, delimiter: u8, header: Record) -> Result<Self, ReadError> {
        let is_data = |record: &Record| record.line > header.line && !record.cells().eq(header.cells());
        let (decorations, records): (Vec<_>, Vec<_>) =
            records(text, delimiter).filter(is_data).partition_map(|record| {
                match Decoration::of(record.cells().filter(|cell| !cell.is_empty())) {
                    Some(decoration) => Either::Left((decoration, record)),
                    None => Either::Right(record),
                }
            });
        let width = header.cells().positions(|title| !title.is_empty()).last().map_or(0, |last| last + 1);
        records.iter().try_for_each(|record| check_shape(record, width, delimiter))?;
        if let Some(last) = records.last()
            && let Some(column) = last.cells().position(|cell| !cell.is_empty())
            && SUMMARY_TITLES.iter().any(|word| means(last.cell(column), word))
        {
            return Err(last
                .error(column, "this looks like a row of totals")
                .with_help("remove it, or move it up if it is data"));
        }
        Ok(Self { delimiter, header, records, decorations })
    }

    /// The positions of columns that [`Sheet::parse`] has found to be there.
    pub(crate) fn columns<const N: usize>(&self, names: [&str; N]) -> [usize; N] {
        names.map(|name| self.header.column(name).unwrap_or_default())
    }
}

/// The first rows under each delimiter.
fn header_candidates(text: &str) -> impl Iterator<Item = (u8, Record)> {
    let first_rows =
        move |delimiter| records(text, delimiter).take(MAX_TITLE_ROWS).map(move |record| (delimiter, record));
    DELIMITERS.into_iter().flat_map(first_rows)
}

fn check_shape(record: &Record, width: usize, delimiter: u8) -> Result<(), ReadError> {
    if let Some((column, extra)) = record.cells().enumerate().skip(width).find(|(_, cell)| !cell.is_empty()) {
        return Err(record
            .error(column, format!("the cell {} is beyond the header's columns", quoted(extra)))
            .with_help("quote any value that holds the delimiter, such as a decimal comma"));
    }
    // A quote that is never closed swallows the rows after it.
    let is_row = |line: &str| line.split(char::from(delimiter)).count() >= width;
    match record.cells().position(|cell| cell.lines().skip(1).any(is_row)) {
        Some(column) => Err(record
            .error(column, "this cell runs on over the next rows")
            .with_help("close or remove its quotation mark")),
        None => Ok(()),
    }
}

/// The rows that are neither blank nor the fence of a Markdown block.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Record> {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Flexible records from a string cannot fail.
    let records = reader.into_records().flatten().map(|cells| {
        // The reader counts the empty lines before a record as part of it.
        let position = cells.position().map(|position| (position.line(), position.byte() as usize));
        let line = position.map_or(0, |(line, byte)| {
            line + text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count() as u64
        });
        Record { line, cells }
    });
    let is_fence = |record: &Record| record.cells.len() == 1 && record.cell(0).starts_with("```");
    records.filter(move |record| record.cells().any(|cell| !cell.is_empty()) && !is_fence(record))
}
