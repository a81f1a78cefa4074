//! Dates that a spreadsheet has saved as its count of days since 1900.

use std::ops::RangeInclusive;

use itertools::Itertools;

/// From 1920 to 2050.
const LIFETIME: RangeInclusive<f64> = 7306.0..=54789.0;
/// From 2000 to 2035.
const RECENT: RangeInclusive<f64> = 36526.0..=49310.0;
/// Fewer numbers of another kind often fall among the recent dates by chance.
const MIN_UNTITLED: usize = 10;
const DATE_WORDS: [&str; 5] = ["dob", "birthday", "timestamp", "fecha", "дата"];
/// These name a date only at the end of a title.
const EVENTS: [&str; 7] = ["born", "joined", "since", "signup", "registered", "created", "updated"];

/// How sure it is that a column of numbers holds dates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SerialDates {
    /// Both the title and the numbers say so.
    Likely,
    /// Only the numbers do.
    Possible,
}

impl SerialDates {
    pub(super) fn of(title: &str, numbers: &[f64]) -> Option<Self> {
        let all_within = |days: RangeInclusive<f64>| numbers.iter().all(|number| days.contains(number));
        if !numbers.is_empty() && names_a_date(title) && all_within(LIFETIME) {
            return Some(Self::Likely);
        }
        (numbers.len() >= MIN_UNTITLED && all_within(RECENT)).then_some(Self::Possible)
    }
}

/// As `SignupDate`, `member since` and `paid_at` do, and `income_at_signup` and `spend to date` do not.
fn names_a_date(title: &str) -> bool {
    let title = title.to_lowercase();
    let words = title.split(|next: char| !next.is_alphabetic()).filter(|word| !word.is_empty()).collect_vec();
    let is_date = |word: &str| DATE_WORDS.contains(&word) || word.ends_with("date") || word.ends_with("datum");
    match words[..] {
        [] | [.., "to", "date"] | [_, .., "since" | "at" | "on" | "when", _] => false,
        [_, .., "at" | "on"] => true,
        [.., last] if EVENTS.contains(&last) => true,
        [first, .., last] => is_date(first) || is_date(last),
        [only] => (is_date(only) && !only.ends_with("todate")) || only.starts_with("dateof"),
    }
}
