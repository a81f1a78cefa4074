//! Numbers, names and response functions, short enough for a cell.

use itertools::Itertools;

use crate::mcap::{Decimal, Response};
use crate::text::printable;

/// A number with more zeros than this gets an exponent.
const MAX_ZEROS: u32 = 6;
/// F and t are compared digit by digit, so they are written out for longer.
const MAX_TOTAL_DIGITS: f64 = 250.0;
const MAX_NAME: usize = 60;

/// `1000`, or `1e20`.
pub(super) fn short(number: &Decimal) -> String {
    let exponent = number.exponent();
    let mantissa = number.times(&Decimal::new(1, -exponent));
    let zeros = if exponent < 0 { -number.approximate_log10() } else { f64::from(exponent) };
    if zeros > f64::from(MAX_ZEROS) && mantissa.to_count().is_some_and(|digits| digits < u64::MAX) {
        format!("{mantissa}e{exponent}")
    } else {
        number.abbreviated()
    }
}

pub(super) fn total(number: &Decimal) -> String {
    let digits = number.approximate_log10().max(0.0) + f64::from(-number.exponent()).max(0.0);
    if digits <= MAX_TOTAL_DIGITS { number.to_string() } else { number.abbreviated() }
}

pub(super) fn name(text: &str) -> String {
    match text.char_indices().nth(MAX_NAME) {
        Some((cut, _)) => format!("{}...", printable(&text[..cut])),
        None => printable(text),
    }
}

/// `1 at h = 1, 0.5 at h ≥ 2`, for the sizes that a row can have. The rate is 0 at any size that is not named.
pub(super) fn response(function: &Response, campaigns: usize) -> String {
    let runs = function.runs(campaigns);
    let mut parts = runs.iter().filter(|run| !run.rate.is_zero()).map(|run| {
        let (rate, from, to) = (short(&run.rate), run.from, run.to);
        match (from, to) {
            _ if from == to => format!("{rate} at h = {from}"),
            (1, _) if to == campaigns => format!("{rate} at any h"),
            _ if to == campaigns => format!("{rate} at h ≥ {from}"),
            _ => format!("{rate} at h = {from} to {to}"),
        }
    });
    Some(parts.join(", ")).filter(|words| !words.is_empty()).unwrap_or_else(|| "0 at any h".into())
}
