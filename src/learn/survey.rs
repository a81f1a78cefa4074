//! What a survey leaves in its table: further rows of titles, and codes for "no answer".

use itertools::Itertools;

use crate::ReadError;
use crate::text::quoted;
use crate::text::sheet::{Record, Sheet};

/// A code such as 99 is at least this many times the highest true rating.
const FAR: f64 = 4.0;
/// With fewer ratings than this below it, as in 1 for "no" and 5 for "yes", a value must be farther out.
const SCALE_STEPS: usize = 3;
const VERY_FAR: f64 = 15.0;

/// Refuses the rows of questions and of internal names that survey tools write under the header.
pub(super) fn refuse_further_titles(sheet: &Sheet, customer: usize) -> Result<(), ReadError> {
    let is_internal = |record: &&Record| record.cells().any(|cell| cell.starts_with("{\"ImportId\""));
    let is_question = |cell: &str| cell.contains(' ') && (cell.ends_with(['?', '？']) || cell == "Open-Ended Response");
    let asks = |record: &Record| record.cells().any(is_question);
    let Some((first, later)) = sheet.records.split_first() else { return Ok(()) };
    let last = match sheet.records.iter().take(2).find(is_internal) {
        Some(internal) => internal,
        None if asks(first) && !later.iter().any(asks) => first,
        None => return Ok(()),
    };
    let rows = if last.line == first.line {
        format!("line {}", first.line)
    } else {
        format!("lines {} and {}", first.line, last.line)
    };
    let cause =
        format!("a survey's further titles seem to be on {rows}: {} is no customer", quoted(first.cell(customer)));
    Err(first.error(customer, cause).with_help("remove those titles, or move the row down if it is data"))
}

/// The highest rating below a wide gap, if fewer than half of the ratings lie above that gap.
pub(super) fn top_of_scale(mut ratings: Vec<f64>) -> Option<f64> {
    ratings.sort_unstable_by(f64::total_cmp);
    let steps = ratings.iter().dedup_with_count().collect_vec();
    let mut below = 0;
    steps.array_windows().zip(1..).find_map(|(&[(times, &lower), (_, &upper)], seen)| {
        below += times;
        let far = if seen < SCALE_STEPS { VERY_FAR } else { FAR };
        (2 * below > ratings.len() && lower > 0.0 && upper >= far * lower).then_some(lower)
    })
}
