//! What the commands that read or print a valuation or an assignment share.

use super::exit::{CliError, Exit};
use super::terminal::{self, Tone};
use crate::cnf::{Formula, Valuation, spelled};
use crate::mcap::{Check, Instance};
use crate::text::{count, grouped};

const SHOWN_VIOLATIONS: usize = 10;

/// Says what is wrong with either witness.
pub(super) fn judge(formula: &Formula, valuation: &Valuation, instance: &Instance, found: &Check) -> Exit {
    let false_clause =
        formula.first_false_clause(valuation).map(|clause| format!("the valuation leaves clause {} false", clause + 1));
    let more = found.violations.len().checked_sub(SHOWN_VIOLATIONS).filter(|&more| more > 0);
    let violations =
        found.sentences(instance).take(SHOWN_VIOLATIONS).chain(more.map(|more| format!("and {} more", grouped(more))));
    let faults: Vec<_> = false_clause.into_iter().chain(violations).collect();
    faults.iter().for_each(|fault| terminal::tell(Tone::Bad, "invalid", fault));
    if faults.is_empty() { Exit::Done } else { Exit::CheckFailed }
}

/// Reads the text of `--valuation`.
pub(super) fn spelled_valuation(text: &str, formula: &Formula) -> Result<Valuation, CliError> {
    let spelled = spelled::read(text, formula).map_err(|error| CliError::in_typed("--valuation", text, error))?;
    warn_if_partial("--valuation", spelled.given, formula);
    Ok(spelled.valuation)
}

pub(super) fn warn_if_partial(subject: &str, given: usize, formula: &Formula) {
    if given < formula.variable_count() {
        let (given, variables) = (grouped(given), count(formula.variable_count(), "variable"));
        terminal::warn(&format!("{subject} sets {given} of {variables}; the others are false"));
    }
}
