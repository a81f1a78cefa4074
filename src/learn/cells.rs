//! What a cell that is no number may mean: nothing, yes or no, or an ID.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::numbers::is_grouped;
use crate::mcap::Decimal;

/// How spreadsheets and statistics packages write "no value".
const MISSING: [&str; 9] = ["", "na", "n/a", "#n/a", "nan", "null", "none", "-", "<na>"];
const PLACEHOLDERS: [&str; 7] = ["unknown", "missing", "n.a.", "nil", "tbd", "\\n", "not available"];

pub(super) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|missing| cell.eq_ignore_ascii_case(missing))
}

/// What people put where they have no value, such as `?`, and spreadsheets' errors such as `#DIV/0!`.
pub(super) fn is_placeholder(cell: &str) -> bool {
    cell.chars().all(|character| "?.-–—_".contains(character))
        || (cell.starts_with('#') && cell.ends_with(['!', '?']))
        || PLACEHOLDERS.iter().any(|placeholder| cell.eq_ignore_ascii_case(placeholder))
}

pub(super) fn yes_or_no(cell: &str) -> Option<bool> {
    match &*id(&cell.to_lowercase()) {
        "yes" | "y" | "true" | "t" | "1" | "wahr" | "vrai" | "verdadero" | "ja" | "oui" => Some(true),
        "no" | "n" | "false" | "f" | "0" | "falsch" | "faux" | "falso" | "nein" | "non" => Some(false),
        _ => None,
    }
}

/// An ID, with a whole number that went through a float put back: pandas writes `17.0`, and R `1e+05`.
/// `1.000` stays, since it may be a thousand.
pub(super) fn id(cell: &str) -> Cow<'_, str> {
    if let Some((whole, zeros)) = cell.split_once(['.', ','])
        && is_digits(whole.strip_prefix('-').unwrap_or(whole))
        && is_digits(zeros)
        && zeros.bytes().all(|digit| digit == b'0')
        && !is_grouped(cell)
    {
        return whole.into();
    }
    let is_scientific = cell.split_once("e+").is_some_and(|(_, power)| power.len() == 2);
    let whole = is_scientific.then(|| cell.parse::<Decimal>().ok()?.to_count()).flatten();
    whole.filter(|&whole| whole <= 1 << 53).map_or(cell.into(), |whole| whole.to_string().into())
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a spreadsheet has cut a long ID to a few digits, as in `1.23457E+15`.
pub(super) fn is_rounded_id(name: &str) -> bool {
    name.split_once("E+").is_some_and(|(digits, power)| is_digits(&digits.replace(['.', ','], "")) && is_digits(power))
}

/// What names have in common that probably mean the same.
pub(super) fn look(name: &str) -> String {
    let plain: String = name.nfkc().flat_map(char::to_lowercase).collect();
    let plain = if is_grouped(&plain) { plain.replace(|mark: char| !mark.is_ascii_digit(), "") } else { plain };
    plain.trim_matches(|character: char| !character.is_alphanumeric()).trim_start_matches('0').to_owned()
}

/// A label, whatever its case, the width of its letters, or a full stop at its end.
pub(super) fn label(cell: &str) -> String {
    cell.strip_suffix('.').unwrap_or(cell).nfkc().flat_map(char::to_lowercase).collect()
}

/// Whether a cell starts with a date in digits.
pub(super) fn is_date(cell: &str) -> bool {
    let date = cell.split([' ', 'T']).next().unwrap_or_default();
    let parts: Vec<_> = date.split(['-', '/', '.']).collect();
    parts.len() == 3 && parts.iter().all(|part| is_digits(part) && part.len() <= 4)
}
