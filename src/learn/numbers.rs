//! Numbers with decimal points or decimal commas, and with or without marks between thousands.

use super::sheet::{Record, Sheet};
use crate::ReadError;
use crate::mcap::{Decimal, ParseDecimalError};
use crate::text::quoted;

const MARKS: [char; 2] = ['.', ','];
const THOUSANDS: [char; 7] = ['.', ',', ' ', '\u{a0}', '\u{202f}', '\'', '’'];
/// Learning uses floats, which must hold the squares of these numbers.
const MAX_MAGNITUDE: f64 = 100.0;

/// How one file writes its numbers.
pub(super) struct Numbers {
    /// The decimal mark, if some number shows it beyond doubt and none shows the other.
    shown: Option<char>,
    /// The decimal mark that goes with the file's delimiter.
    usual: char,
}

/// `1.234` and `12,000` could be decimals or thousands.
fn is_ambiguous(text: &str) -> bool {
    text.matches(THOUSANDS).count() == 1 && text.contains(MARKS) && is_grouped(text)
}

/// Digits in groups of three, after a first group of up to three.
fn is_grouped(text: &str) -> bool {
    let mut groups = text.split(THOUSANDS);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && digits(group))
}

/// The decimal mark of a number that is not ambiguous.
fn own_mark(text: &str) -> Option<char> {
    text.chars().rfind(|character| MARKS.contains(character)).filter(|&mark| text.matches(mark).count() == 1)
}

impl Numbers {
    pub(super) fn of(sheet: &Sheet, columns: &[usize]) -> Self {
        let cells = || sheet.records.iter().flat_map(|record| columns.iter().map(|&column| record.cell(column)));
        let is_evident = |mark| cells().any(|cell| own_mark(cell) == Some(mark) && !is_ambiguous(cell));
        let shown = match MARKS.map(is_evident) {
            [true, false] => Some('.'),
            [false, true] => Some(','),
            _ => None,
        };
        Self { shown, usual: if sheet.delimiter == b';' { ',' } else { '.' } }
    }

    /// Reads a cell. A count is never taken to have three decimals without evidence.
    fn parse(&self, text: &str, is_count: bool) -> Result<Decimal, String> {
        let mark = match self.shown {
            _ if !is_ambiguous(text) => own_mark(text),
            Some(shown) => Some(shown),
            None if text.contains(self.usual) && !is_count => Some(self.usual),
            None => return Err("could have decimals or thousands; write it without a mark between thousands".into()),
        };
        let (whole, fraction) = mark.and_then(|mark| text.split_once(mark)).unwrap_or((text, ""));
        let whole = if is_grouped(whole) { whole.replace(THOUSANDS, "") } else { whole.to_owned() };
        let plain = if fraction.is_empty() { whole } else { format!("{whole}.{fraction}") };
        let number: Decimal = plain.parse().map_err(|error: ParseDecimalError| error.to_string())?;
        if !number.is_zero() && number.approximate_log10().abs() > MAX_MAGNITUDE {
            return Err("is outside the range from 1e-100 to 1e100".into());
        }
        Ok(number)
    }

    pub(super) fn decimal(&self, record: &Record, column: usize, what: &str) -> Result<Decimal, ReadError> {
        self.parse(record.cell(column), false).map_err(|problem| refuse(record, column, what, &problem))
    }

    pub(super) fn count(&self, record: &Record, column: usize, what: &str) -> Result<u64, ReadError> {
        let count = self
            .parse(record.cell(column), true)
            .and_then(|number| number.to_count().ok_or("is not a whole number".into()));
        count.map_err(|problem| refuse(record, column, what, &problem))
    }

    /// A profile's number, which may be negative.
    pub(super) fn measurement(&self, text: &str) -> Option<f64> {
        let negated = text.strip_prefix(['-', '−']);
        let magnitude = self.parse(negated.unwrap_or(text), false).ok()?.approximate(0);
        Some(if negated.is_some() { -magnitude } else { magnitude })
    }
}

fn refuse(record: &Record, column: usize, what: &str, problem: &str) -> ReadError {
    match record.cell(column) {
        "" => record.error(column, format!("the {what} is missing")),
        cell => record.error(column, format!("the {what} {} {problem}", quoted(cell))),
    }
}
