//! Every check on one formula of a hunt.

use std::time::Duration;

use super::Counterexample;
use crate::cnf::{Formula, Valuation};
use crate::mcap::{check, is_witness};
use crate::solve::{self, Deadline};
use crate::verify::evidence::{BACKWARD, Reference};
use crate::verify::reference::{self, SatAnswer};
use crate::verify::{Candidate, Evidence, Failure, FailureKind, ProgramError, Reduced, Verdict};

/// Up to this many variables, every valuation is encoded and checked.
const MAX_SWEPT_VARIABLES: usize = 10;

pub(super) struct Finding {
    pub(super) sat: Option<bool>,
    pub(super) undecided: bool,
    pub(super) counterexample: Option<Box<Counterexample>>,
}

pub(super) fn examine(candidate: &impl Candidate, formula: Formula, timeout: Option<Duration>) -> Finding {
    let answer = reference::varisat(&formula, Deadline::after(timeout));
    let sat = match answer {
        SatAnswer::Unknown => None,
        SatAnswer::Unsatisfiable => Some(false),
        SatAnswer::Satisfiable(_) => Some(true),
    };
    let (undecided, failed) = match candidate.reduce(&formula) {
        Err(error) => (false, Some((error.into(), None))),
        Ok(reduced) if reduced.instance().target().is_none() => {
            (false, Some((ProgramError::new("the instance has no `target`, so it asks no question").into(), None)))
        }
        Ok(reduced) => {
            let outcome =
                solve::search(reduced.instance(), &solve::Options::default(), Deadline::after(timeout), &|_| {});
            let evidence = Evidence::new(&formula, &reduced, outcome, Reference::new(&formula, &reduced, answer));
            let failure = evidence.failure(reduced.instance()).or_else(|| sweep(&formula, &reduced));
            let undecided = failure.is_none() && evidence.verdict() == Verdict::Undecided;
            (undecided, failure.map(|failure| (failure, Some(reduced.instance().clone()))))
        }
    };
    let found_with = formula.clause_count();
    let counterexample =
        failed.map(|(failure, instance)| Box::new(Counterexample { formula, failure, instance, found_with }));
    Finding { sat, undecided, counterexample }
}

/// The first valuation whose assignment is valid though it satisfies not, or the other way round.
fn sweep(formula: &Formula, reduced: &impl Reduced) -> Option<Failure> {
    if formula.variable_count() > MAX_SWEPT_VARIABLES {
        return None;
    }
    let instance = reduced.instance();
    for valuation in Valuation::all(formula.variable_count()) {
        let assignment = reduced.encode(&valuation)?;
        match (formula.first_false_clause(&valuation), is_witness(instance, &assignment)) {
            (None, false) => {
                return Some(Failure::rejected_encoding(
                    instance,
                    &valuation,
                    &assignment,
                    &check(instance, &assignment),
                ));
            }
            (Some(clause), true) => {
                let explanation = format!(
                    "{BACKWARD}: a valuation that leaves clause {} false encodes to a valid assignment",
                    clause + 1
                );
                return Some(Failure::new(FailureKind::Encode, explanation, Some(&valuation), Some(&assignment)));
            }
            _ => {}
        }
    }
    None
}
