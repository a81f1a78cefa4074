//! CSV as spreadsheets save it: any delimiter and encoding, a title above the header, blank rows anywhere.

use std::io::Read;

use encoding_rs::{Encoding, WINDOWS_1252};
use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use crate::text::{self, Place, ReadError, quoted};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// How far down the header may be.
const MAX_TITLE_ROWS: usize = 50;

/// The rows under a header.
pub(crate) struct Sheet {
    pub(super) delimiter: u8,
    /// As written.
    pub(super) titles: Vec<String>,
    pub(super) records: Vec<Record>,
    pub(crate) warnings: Vec<String>,
}

pub(super) struct Record {
    pub(super) line: u64,
    cells: csv::StringRecord,
}

impl Record {
    /// Trimmed, and without the `="..."` that keeps a spreadsheet from changing a value.
    pub(super) fn cell(&self, column: usize) -> &str {
        let cell = trimmed(self.cells.get(column).unwrap_or_default());
        ["=\"", "\""]
            .iter()
            .find_map(|opening| cell.strip_prefix(opening)?.strip_suffix('"').filter(|inner| !inner.contains('"')))
            .unwrap_or(cell)
    }

    /// The place's column counts cells.
    pub(super) fn error(&self, column: usize, cause: impl Into<String>) -> ReadError {
        ReadError::at(Place { line: self.line, column: column as u64 + 1 }, cause)
    }

    fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|column| self.cell(column))
    }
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
        "customer" | "campaign" => matches!(rest, "" | "id"),
        "min" | "max" => matches!(rest, "" | "imum"),
        _ => rest.is_empty(),
    })
}

impl Sheet {
    /// Finds the header that has all the `required` columns. `legacy` decodes a file that is not Unicode.
    pub(crate) fn read(
        source: impl Read,
        required: &[&str],
        legacy: Option<&'static Encoding>,
    ) -> Result<Self, ReadError> {
        let mut warnings = Vec::new();
        let mut text = decode(source, legacy, &mut warnings)?.replace("\r\n", "\n").replace('\r', "\n");
        if !text.is_ascii() {
            // Some systems write an accent as a character of its own, and names must match across files.
            text = text.nfc().collect();
        }
        let found =
            |record: &Record| required.iter().filter(|name| record.cells().any(|title| means(title, name))).count();
        let candidates = DELIMITERS.into_iter().flat_map(|delimiter| {
            records(&text, delimiter).take(MAX_TITLE_ROWS).map(move |record| (delimiter, record))
        });
        let best = candidates.min_by_key(|(_, record)| (required.len() - found(record), record.line));
        let help = || format!("the header needs the columns {}", required.join(", "));
        let (delimiter, header) = best.ok_or_else(|| ReadError::new("the file is empty").with_help(help()))?;
        for name in required {
            match header.cells().positions(|title| means(title, name)).collect_vec()[..] {
                [] => {
                    return Err(header.error(0, format!("there is no column `{name}`")).with_help(help()));
                }
                [_, again, ..] => {
                    return Err(header
                        .error(again, format!("a second column means `{name}`"))
                        .with_help("rename one of them"));
                }
                [_] => {}
            }
        }

        let mut titles = header.cells().map(str::to_owned).collect_vec();
        titles.truncate(titles.iter().rposition(|title| !title.is_empty()).map_or(0, |last| last + 1));
        let repeats_header = |record: &Record| record.cells().eq(header.cells());
        let records = records(&text, delimiter)
            .filter(|record| record.line > header.line && !repeats_header(record))
            .collect_vec();
        for record in &records {
            if let Some((column, extra)) =
                record.cells().enumerate().skip(titles.len()).find(|(_, cell)| !cell.is_empty())
            {
                return Err(record
                    .error(column, format!("the cell {} is beyond the header's columns", quoted(extra)))
                    .with_help("quote any value that holds the delimiter, such as a decimal comma"));
            }
            // A quote that is never closed swallows the rows after it.
            let holds_rows = |cell: &str| {
                cell.lines()
                    .skip(1)
                    .any(|line| line.bytes().filter(|&byte| byte == delimiter).count() + 1 >= titles.len())
            };
            if let Some(column) = record.cells().position(holds_rows) {
                return Err(record
                    .error(column, "this cell runs on over the next rows")
                    .with_help("close or remove its quotation mark"));
            }
        }
        if let Some(last) = records.last()
            && let Some(column) = last.cells().position(|cell| !cell.is_empty())
            && ["total", "totals", "grandtotal", "sum"].iter().any(|word| means(last.cell(column), word))
        {
            return Err(last
                .error(column, "this looks like a row of totals")
                .with_help("remove it, or move it up if it is data"));
        }
        Ok(Self { delimiter, titles, records, warnings })
    }

    pub(super) fn column(&self, name: &str) -> Option<usize> {
        self.titles.iter().position(|title| means(title, name))
    }
}

fn decode(
    source: impl Read,
    legacy: Option<&'static Encoding>,
    warnings: &mut Vec<String>,
) -> Result<String, ReadError> {
    let mut bytes = Vec::new();
    text::open(source)?.read_to_end(&mut bytes)?;
    if bytes.iter().take(1024).any(|&byte| byte == 0) {
        return Err(ReadError::new("this is not a text file").with_help("save the sheet as CSV"));
    }
    String::from_utf8(bytes).or_else(|error| {
        let (bytes, valid) = (error.as_bytes(), error.utf8_error().valid_up_to());
        let place = Place::of_offset(&String::from_utf8_lossy(&bytes[..valid]), valid);
        let encoding = legacy.unwrap_or(WINDOWS_1252);
        if legacy.is_none() {
            let (unicode, stray) = bytes.utf8_chunks().fold((0, 0), |(unicode, stray), chunk| {
                (
                    unicode + chunk.valid().chars().filter(|character| !character.is_ascii()).count(),
                    stray + chunk.invalid().len(),
                )
            });
            if unicode >= stray {
                return Err(ReadError::at(place, "the file is UTF-8 but for some bytes, the first of them here")
                    .with_help("mend this line, or name a code page with --encoding"));
            }
            warnings.push(format!(
                "line {} is not UTF-8, so the file is read as Windows-1252; pass --encoding if names come out wrong",
                place.line
            ));
        }
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.map(Into::into)
            .ok_or_else(|| ReadError::at(place, format!("the file is neither UTF-8 nor {}", encoding.name())))
    })
}

/// The rows that are not blank.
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
    records.filter(|record| record.cells().any(|cell| !cell.is_empty()))
}
