//! Numbers as spreadsheets show them: with decimal points or commas, marks between thousands, and units.

use std::borrow::Cow;

use crate::ReadError;
use crate::mcap::{Decimal, ParseDecimalError};
use crate::text::quoted;
use crate::text::sheet::{Record, Sheet};

const MARKS: [char; 2] = ['.', ','];
const THOUSANDS: [char; 6] = ['.', ',', ' ', '\u{2009}', '\'', '’'];
/// Learning uses floats, which must hold the squares of these numbers.
const MAX_MAGNITUDE: f64 = 100.0;
/// Beside the block of Unicode's currency symbols. Longer spellings come before their parts.
const CURRENCIES: [&str; 32] = [
    "US$", "CA$", "AU$", "NZ$", "HK$", "R$", "A$", "C$", "$", "£", "¥", "￥", "¢", "円", "元", "원", "zł", "Kč", "kr.",
    "kr", "Ft", "Rs.", "Rs", "USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD", "INR", "KRW",
];

/// How one file writes its numbers.
pub(super) struct Numbers {
    /// The decimal mark, if some number shows it beyond doubt and none shows the other.
    shown: Option<char>,
    /// The decimal mark that goes with the file's delimiter.
    usual: char,
}

/// A cell, parted into its number and what stands around it.
struct Amount<'a> {
    digits: Cow<'a, str>,
    currency: Option<&'a str>,
    is_percentage: bool,
}

impl<'a> Amount<'a> {
    fn of(cell: &'a str) -> Self {
        let is_symbol = |character| ('\u{20a0}'..='\u{20c0}').contains(&character);
        let before =
            cell.strip_prefix(is_symbol).or_else(|| CURRENCIES.iter().find_map(|sign| cell.strip_prefix(sign)));
        let after = cell.strip_suffix(is_symbol).or_else(|| CURRENCIES.iter().find_map(|sign| cell.strip_suffix(sign)));
        let (digits, currency) = match (before, after) {
            (Some(digits), _) => (digits, Some(&cell[..cell.len() - digits.len()])),
            (None, Some(digits)) => (digits, Some(&cell[digits.len()..])),
            (None, None) => (cell.strip_suffix('%').unwrap_or(cell), None),
        };
        Self { digits: narrow(digits.trim()), currency, is_percentage: currency.is_none() && cell.ends_with('%') }
    }

    /// Also whether it is negative, as `-$5`, `$-5` and the accountants' `($5)` and `5-` are.
    fn signed(cell: &'a str) -> (Self, bool) {
        let amount = Self::of(negated(cell).unwrap_or(cell));
        match negated(&amount.digits).filter(|_| amount.currency.is_some()).map(str::to_owned) {
            Some(digits) => (Self { digits: digits.into(), ..amount }, true),
            None => (amount, negated(cell).is_some()),
        }
    }
}

/// What is left of a negative number without its sign.
fn negated(text: &str) -> Option<&str> {
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    text.strip_prefix(['-', '−', '–', '－']).or_else(|| text.strip_suffix('-')).or_else(bracketed).map(str::trim)
}

/// Turns the full-width digits and marks of East Asian keyboards into ASCII.
fn narrow(text: &str) -> Cow<'_, str> {
    let is_wide = |character: char| ('！'..='～').contains(&character);
    let narrowed =
        |character| if is_wide(character) { char::from((u32::from(character) - 0xfee0) as u8) } else { character };
    if text.contains(is_wide) { text.chars().map(narrowed).collect() } else { text.into() }
}

/// A profile's number.
pub(super) struct Measurement<'a> {
    pub(super) value: f64,
    pub(super) currency: Option<&'a str>,
    /// Whether its mark was taken to part thousands, though it could be a decimal mark.
    pub(super) is_guess: bool,
}

/// `1.234` and `12,000` could be decimals or thousands.
fn is_ambiguous(text: &str) -> bool {
    text.matches(THOUSANDS).count() == 1 && text.contains(MARKS) && is_grouped(text)
}

/// Digits in groups of three, after a first group of up to three.
pub(super) fn is_grouped(text: &str) -> bool {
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
        let cells = sheet.records.iter().flat_map(|record| columns.iter().map(|&column| record.cell(column)));
        let mut evident = [false; 2];
        for cell in cells.filter(|cell| cell.contains(MARKS)) {
            let digits = &*Amount::signed(cell).0.digits;
            let is_number = digits.contains(|next: char| next.is_ascii_digit())
                && digits
                    .chars()
                    .all(|next| next.is_ascii_digit() || THOUSANDS.contains(&next) || "eE+-".contains(next));
            if is_number && !is_ambiguous(digits) {
                // In `1,234,567` the comma shows that the decimal mark is the other one.
                let other = || MARKS.into_iter().find(|&mark| !digits.contains(mark)).filter(|_| is_grouped(digits));
                if let Some(mark) = own_mark(digits).or_else(other) {
                    evident[usize::from(mark == ',')] = true;
                }
            }
        }
        let shown = match evident {
            [true, false] => Some('.'),
            [false, true] => Some(','),
            _ => None,
        };
        Self { shown, usual: if sheet.delimiter == b';' { ',' } else { '.' } }
    }

    /// Whether the number could have decimals or thousands. Neither a count nor money is taken to have three
    /// decimals without evidence. So where the point is usual and no other cell shows the mark:
    ///
    /// | Cell | As a weight | As a count |
    /// |---|---|---|
    /// | `1.200` | 1.2 | In doubt |
    /// | `1,200` | In doubt | In doubt |
    /// | `$1,200` | 1200 | |
    /// | `$1.200` | In doubt | |
    fn is_in_doubt(&self, amount: &Amount, is_count: bool) -> bool {
        let has_usual_mark = amount.digits.contains(self.usual);
        let settled = if amount.currency.is_some() { !has_usual_mark } else { has_usual_mark && !is_count };
        self.shown.is_none() && !settled && is_ambiguous(&amount.digits)
    }

    fn parse(&self, cell: &str, is_count: bool) -> Result<Decimal, String> {
        let amount = Amount::of(cell);
        if self.is_in_doubt(&amount, is_count) {
            return Err("could have decimals or thousands; write it without a mark between thousands".into());
        } else if is_count && (amount.currency.is_some() || amount.is_percentage) {
            return Err("is not a number of customers".into());
        }
        self.value(&amount)
    }

    /// A mark that is in doubt parts thousands.
    fn value(&self, amount: &Amount) -> Result<Decimal, String> {
        let text = &*amount.digits;
        let mark = match self.shown {
            _ if !is_ambiguous(text) => own_mark(text),
            None if self.is_in_doubt(amount, false) => None,
            shown => shown.or(Some(self.usual)),
        };
        let (whole, fraction) = mark.and_then(|mark| text.split_once(mark)).unwrap_or((text, ""));
        let whole = if is_grouped(whole) { whole.replace(THOUSANDS, "") } else { whole.to_owned() };
        let plain = if fraction.is_empty() { whole } else { format!("{whole}.{fraction}") };
        let number: Decimal = plain.parse().map_err(|error: ParseDecimalError| error.to_string())?;
        if !number.is_zero() && number.approximate_log10().abs() > MAX_MAGNITUDE {
            return Err("is outside the range from 1e-100 to 1e100".into());
        }
        Ok(if amount.is_percentage { number.times(&Decimal::new(1, -2)) } else { number })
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

    pub(super) fn measurement<'a>(&self, cell: &'a str) -> Option<Measurement<'a>> {
        let (amount, negative) = Amount::signed(cell);
        let magnitude = self.value(&amount).ok()?.to_f64();
        let value = if negative { -magnitude } else { magnitude };
        Some(Measurement { value, currency: amount.currency, is_guess: self.is_in_doubt(&amount, false) })
    }
}

fn refuse(record: &Record, column: usize, what: &str, problem: &str) -> ReadError {
    match record.cell(column) {
        "" => record.error(column, format!("the {what} is missing")),
        cell => record.error(column, format!("the {what} {} {problem}", quoted(cell))),
    }
}
