//! Every check on one formula of a hunt.

use std::time::Duration;

use super::decodings::{self, Thoroughness};
use super::{Counterexample, Ending, GaveUp, HuntOptions};
use crate::cnf::{Formula, Valuation};
use crate::interrupt;
use crate::mcap::{check, is_witness};
use crate::solve::{self, Deadline};
use crate::verify::candidate::Trouble;
use crate::verify::evidence::{BACKWARD, Reference};
use crate::verify::reference::{self, SatAnswer};
use crate::verify::{Candidate, Evidence, Failure, FailureKind, ProgramError, Reduced};

/// Up to this many variables, every valuation is encoded and checked.
const MAX_SWEPT_VARIABLES: usize = 10;

/// A candidate, and the time that it and the solvers have.
pub(super) struct Examiner<'a, C> {
    pub(super) candidate: &'a C,
    /// For each solver on each formula.
    pub(super) timeout: Option<Duration>,
    /// Of all examinations.
    pub(super) end: Deadline,
    pub(super) thoroughness: Thoroughness,
}

impl<C> Clone for Examiner<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Examiner<'_, C> {}

#[derive(Default)]
pub(super) struct Finding {
    pub(super) sat: Option<bool>,
    pub(super) gave_up: Option<GaveUp>,
    /// How many assignments were decoded.
    pub(super) witnesses: u64,
    pub(super) counterexample: Option<Box<Counterexample>>,
}

impl Finding {
    /// A failed witness refutes only the proof, so the hunt goes on for a wrong answer.
    pub(super) fn is_decisive(&self) -> bool {
        self.counterexample
            .as_ref()
            .is_some_and(|found| matches!(found.failure.kind, FailureKind::Answer | FailureKind::Program))
    }

    pub(super) fn trouble(&self) -> Option<Trouble> {
        self.counterexample.as_ref()?.failure.trouble
    }
}

impl Counterexample {
    pub(super) fn new(formula: Formula, failure: Failure, instance: Option<crate::mcap::Instance>) -> Self {
        Self { found_with: formula.clause_count(), formula, failure, instance, shrinking_cut_short: false }
    }
}

impl<'a, C: Candidate> Examiner<'a, C> {
    pub(super) fn new(candidate: &'a C, options: &HuntOptions) -> Self {
        let thoroughness = if candidate.is_slow() { Thoroughness::Sparing } else { Thoroughness::Quick };
        Self { candidate, timeout: options.timeout, end: Deadline::after(options.budget), thoroughness }
    }

    /// Fails once the hunt has to end.
    pub(super) fn check_time(&self) -> Result<(), Ending> {
        if interrupt::ctrl_c_pressed() {
            Err(Ending::Interrupted)
        } else if self.end.has_passed() {
            Err(Ending::BudgetSpent)
        } else {
            Ok(())
        }
    }

    /// Passes on a failure unless the hunt's own end or a mistyped command is to blame.
    pub(super) fn blame(&self, error: ProgramError) -> Result<ProgramError, Ending> {
        self.check_time()?;
        if error.trouble == Trouble::NotStarted { Err(Ending::NotStarted(error)) } else { Ok(error) }
    }

    fn deadline(&self) -> Deadline {
        self.timeout.map_or(self.end, |timeout| self.end.at_most(timeout))
    }

    /// Fails if the hunt has to end before there is a finding.
    pub(super) fn examine(&self, formula: Formula) -> Result<Finding, Ending> {
        self.check_time()?;
        let reduced = self.candidate.reduce_within(&formula, self.end.remaining()).and_then(|reduced| {
            let asks = reduced.instance().target().is_some();
            if asks {
                Ok(reduced)
            } else {
                Err(ProgramError::new("the instance has no `target`, so it asks no question"))
            }
        });
        let reduced = match reduced {
            Ok(reduced) => Ok(reduced),
            Err(error) => Err(self.blame(error)?),
        };
        let answer = reference::varisat(&formula, self.deadline());
        let sat = match answer {
            SatAnswer::Unknown => None,
            SatAnswer::Unsatisfiable => Some(false),
            SatAnswer::Satisfiable(_) => Some(true),
        };
        let mut finding = Finding { sat, ..Finding::default() };
        let failed = match reduced {
            Err(error) => Some((error.into(), None)),
            Ok(reduced) => {
                let failure = self.cross_check(&formula, &reduced, answer, &mut finding)?;
                failure.map(|failure| (failure, Some(reduced.instance().clone())))
            }
        };
        finding.counterexample =
            failed.map(|(failure, instance)| Box::new(Counterexample::new(formula, failure, instance)));
        Ok(finding)
    }

    fn cross_check(
        &self,
        formula: &Formula,
        reduced: &impl Reduced,
        answer: SatAnswer,
        finding: &mut Finding,
    ) -> Result<Option<Failure>, Ending> {
        let outcome = solve::search(reduced.instance(), &solve::Options::default(), self.deadline(), &|_| {});
        let evidence = Evidence::new(formula, reduced, outcome, Reference::new(formula, reduced, answer));
        if let Some(Err(error)) = &evidence.decoded {
            self.blame(error.clone())?;
        }
        finding.witnesses = u64::from(evidence.decoded.is_some());
        if let Some(failure) = evidence.failure(reduced.instance()).or_else(|| sweep(formula, reduced)) {
            return Ok(Some(failure));
        }
        finding.gave_up = match (finding.sat, evidence.mcap()) {
            (Some(_), Some(_)) => None,
            (None, Some(_)) => Some(GaveUp::Sat),
            (Some(_), None) => Some(GaveUp::Mcap),
            (None, None) => Some(GaveUp::Both),
        };
        if finding.gave_up.is_some() {
            self.check_time()?;
        }
        if evidence.decoded.is_none() {
            return Ok(None);
        }
        let known = evidence.outcome.assignment.unwrap_or_default();
        for assignment in decodings::others(formula, reduced.instance(), known, self.thoroughness, self.deadline()) {
            self.check_time()?;
            finding.witnesses += 1;
            match reduced.decode(&assignment) {
                Some(Err(error)) => return Ok(Some(Failure::of_decoder(self.blame(error)?, Some(&assignment)))),
                Some(Ok(valuation)) if let Some(clause) = formula.first_false_clause(&valuation) => {
                    return Ok(Some(Failure::false_decoding(&valuation, clause, Some(&assignment))));
                }
                _ => {}
            }
        }
        Ok(None)
    }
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
