//! Reads a valuation as people spell it: a digit for each variable, as in `011`, or pairs, as in `a=1 b=0`.

use rustc_hash::FxHashMap;

use super::{Formula, Valuation, Variable};
use crate::text::{Place, ReadError, count, quoted};

const HELP: &str = "write a digit for each variable, as in 011, or pairs, as in `a=1 b=0`";

pub(crate) struct Spelled {
    /// Variables that the text leaves out are false.
    pub(crate) valuation: Valuation,
    /// How many variables the text gives a value.
    pub(crate) given: usize,
}

/// Whether a text that may be a SAT solver's answer is meant in this spelling.
pub(crate) fn is_meant(text: &str, formula: &Formula) -> bool {
    let text = text.trim();
    if are_digits(text) {
        // As a literal, it would have a leading zero or be beyond the formula.
        return text.len() > 1 && (text.starts_with('0') || text.len() == formula.variable_count());
    }
    let is_one_line_of_pairs = text.contains('=') && !text.contains(['\n', '[', '(', '{']);
    is_one_line_of_pairs || (text.contains('=') && read(text, formula).is_ok())
}

fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b'0' | b'1'))
}

pub(crate) fn read(text: &str, formula: &Formula) -> Result<Spelled, ReadError> {
    let (digits, variables) = (text.trim(), formula.variable_count());
    let values: FxHashMap<Variable, bool> = if !are_digits(digits) {
        read_pairs(text, formula)?
    } else if digits.len() == variables {
        digits.bytes().enumerate().map(|(index, digit)| (Variable::from_index(index), digit == b'1')).collect()
    } else {
        let cause =
            format!("this has {}, and the formula {}", count(digits.len(), "digit"), count(variables, "variable"));
        return Err(ReadError::new(cause).with_help(HELP));
    };
    let true_variables = values.iter().filter_map(|(&variable, &value)| value.then_some(variable));
    Ok(Spelled { valuation: Valuation::new(variables, true_variables), given: values.len() })
}

fn read_pairs(text: &str, formula: &Formula) -> Result<FxHashMap<Variable, bool>, ReadError> {
    let error_at = |rest: &str, cause: String| ReadError::at(Place::of_offset(text, text.len() - rest.len()), cause);
    let is_separator = |character: char| character.is_whitespace() || matches!(character, ',' | ';');
    let named: FxHashMap<&str, usize> = formula.names().iter().map(String::as_str).zip(0..).collect();

    let mut values = FxHashMap::default();
    let mut pair = text.trim_start_matches(is_separator);
    while !pair.is_empty() {
        let Some((name, after_name)) = split_name(pair) else {
            return Err(error_at(pair, "expected a name and `=`".into()).with_help(HELP));
        };
        let index = if named.is_empty() { numbered(name, formula) } else { named.get(name).copied() };
        let Some(index) = index else {
            return Err(error_at(pair, format!("the formula has no variable {}", quoted(name))));
        };
        let (word, rest) = after_name.split_once(is_separator).unwrap_or((after_name, ""));
        let value = match word.to_lowercase().as_str() {
            "1" | "t" | "true" => true,
            "0" | "f" | "false" => false,
            _ => return Err(error_at(after_name, format!("the value of {} must be 1 or 0", quoted(name)))),
        };
        if values.insert(Variable::from_index(index), value).is_some() {
            return Err(error_at(pair, format!("{} is given twice", quoted(name))));
        }
        pair = rest.trim_start_matches(is_separator);
    }
    Ok(values)
}

/// The name, which may be in quotes, and what follows its `=`.
fn split_name(pair: &str) -> Option<(&str, &str)> {
    let (name, rest) = match pair.strip_prefix('"') {
        Some(quoted) => {
            quoted.split_once('"').and_then(|(name, rest)| Some((name, rest.trim_start().strip_prefix('=')?)))?
        }
        None => pair.split_once('=').map(|(name, rest)| (name.trim_end(), rest))?,
    };
    Some((name, rest.trim_start()))
}

/// The index of `x3` or `3`.
fn numbered(name: &str, formula: &Formula) -> Option<usize> {
    let number: usize = name.strip_prefix('x').unwrap_or(name).parse().ok()?;
    number.checked_sub(1).filter(|&index| index < formula.variable_count())
}
