//! Every check of a hunt on one formula, with all that there is to see of it.

use std::time::Duration;

use super::cross_check::{Checks, CrossChecker, Solving, Witnessing};
use crate::cnf::{Formula, check_strict};
use crate::mcap::{Assignment, Instance};
use crate::solve::Deadline;
use crate::verify::hunt::formulas::plan::strict;
use crate::verify::hunt::running::policy::{Policy, Purpose};
use crate::verify::{Candidate, Counterexample, Reduced, Verdict};

/// A candidate's work on one formula. [`explain::trial_page`](crate::explain::trial_page) draws it.
///
/// ```
/// use sat2mcap::reduction::Variant;
/// use sat2mcap::verify::{Trial, Verdict};
///
/// let trial = Trial::run(&Variant::TwoSlack, &"(a | b | c) & (!a | !b | !c)".parse()?, None);
/// assert_eq!((trial.sat, trial.mcap, trial.verdict()), (Some(true), Some(false), Verdict::Disagree));
/// # Ok::<(), sat2mcap::ReadError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The formula as the candidate got it.
    pub formula: Formula,
    /// Whether the formula is satisfiable, if the SAT solver decided.
    pub sat: Option<bool>,
    /// Whether the instance reaches its target, if the MCAP solver decided.
    pub mcap: Option<bool>,
    /// The check that failed.
    pub counterexample: Option<Counterexample>,
    /// Whether the formula had to be turned into a strict 3-CNF.
    pub(crate) was_rewritten: bool,
    pub(crate) instance: Option<Instance>,
    pub(crate) solution: Option<Assignment>,
    pub(crate) encodings: u64,
    pub(crate) witnesses: u64,
    /// What the candidate logged while it reduced the formula.
    pub(crate) log: String,
    pub(crate) timeout: Option<Duration>,
}

impl Trial {
    /// Runs on this thread, and gives each solver `timeout`. A formula that is no strict 3-CNF is turned into one with
    /// the same answer. A failure is neither repeated nor shrunk.
    pub fn run(candidate: &impl Candidate, formula: &Formula, timeout: Option<Duration>) -> Self {
        let was_rewritten = check_strict(formula).is_err();
        let formula = if was_rewritten { strict(formula) } else { formula.clone() };
        let reduced = candidate.reduce(&formula);
        let log = reduced.as_ref().map(Reduced::log).unwrap_or_default();
        let checker = CrossChecker::new(Policy::new(candidate, Purpose::Replay), timeout, Deadline::default());
        let checks = Checks { solving: Solving::Fully, witnessing: Witnessing::All };
        let examination = checker.check(&formula, reduced.as_ref().map(|reduced| reduced as &dyn Reduced), checks);
        Self {
            formula,
            sat: examination.sat,
            mcap: examination.mcap,
            counterexample: examination.counterexample.map(|found| *found),
            was_rewritten,
            instance: reduced.ok().map(|reduced| reduced.instance().clone()),
            solution: examination.solution,
            encodings: examination.encodings,
            witnesses: examination.witnesses,
            log,
            timeout,
        }
    }

    /// Whether every check held.
    pub fn verdict(&self) -> Verdict {
        if self.counterexample.is_some() {
            Verdict::Disagree
        } else if self.sat.is_none() || self.mcap.is_none() {
            Verdict::Undecided
        } else {
            Verdict::Agree
        }
    }
}
