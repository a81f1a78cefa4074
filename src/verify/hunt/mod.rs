//! Searches many formulas for a counterexample to a reduction.
//!
//! Formulas are examined in parallel but judged in order, so the result does not depend on the threads.

mod examine;
mod formulas;
mod shrink;
mod symmetry;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use rayon::prelude::*;

use super::{Candidate, Failure, FailureKind};
use crate::cnf::Formula;
use crate::mcap::Instance;
use examine::{Finding, examine};
pub(crate) use formulas::Shard;
pub use formulas::{Formulas, HuntError};

const LARGEST_BATCH: usize = 2048;

/// How to [`hunt`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct HuntOptions {
    /// The time for the solvers on each formula. One that needs longer counts as undecided.
    pub timeout: Option<Duration>,
    pub(crate) shard: Shard,
}

/// What a hunt found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HuntReport {
    /// How many formulas were examined.
    pub formulas: u64,
    /// How many of them the SAT solver found satisfiable.
    pub satisfiable: u64,
    /// How many of them it found unsatisfiable.
    pub unsatisfiable: u64,
    /// How many of them a solver could not decide. These are no evidence for the reduction.
    pub undecided: u64,
    /// The first wrong answer or failed program, or else the first failed witness.
    pub counterexample: Option<Counterexample>,
}

/// A formula on which a reduction fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The formula, shrunk as far as the same kind of failure lasts.
    pub formula: Formula,
    /// How it fails.
    pub failure: Failure,
    /// The formula's instance, if the candidate gave one.
    pub instance: Option<Instance>,
    /// The number of clauses before shrinking.
    pub found_with: usize,
}

/// Runs every check of [`verify`](super::verify()) on each formula, on all cores.
///
/// ```
/// use sat2mcap::reduction::Variant;
/// use sat2mcap::verify::{Formulas, HuntOptions, hunt};
///
/// let report = hunt(&Variant::TwoSlack, &Formulas::exhaustive(3)?, &HuntOptions::default());
/// assert_eq!(report.counterexample.map(|found| found.formula.clause_count()), Some(2));
/// # Ok::<(), sat2mcap::verify::HuntError>(())
/// ```
pub fn hunt(candidate: &impl Candidate, formulas: &Formulas, options: &HuntOptions) -> HuntReport {
    hunt_all(candidate, std::slice::from_ref(formulas), options, &|_| {})
}

/// [`hunt`] through several sets of formulas, telling `progress` how many are done.
pub(crate) fn hunt_all(
    candidate: &impl Candidate,
    sets: &[Formulas],
    options: &HuntOptions,
    progress: &dyn Fn(u64),
) -> HuntReport {
    let mut tickets = options.shard.select(sets.iter().flat_map(|set| set.tickets().map(move |ticket| (set, ticket))));
    let mut report = HuntReport::default();
    // Small batches first, so that a program that hangs on everything is not started thousands of times.
    let mut batch_size = rayon::current_num_threads();
    'hunt: loop {
        let batch: Vec<_> = tickets.by_ref().take(batch_size).collect();
        if batch.is_empty() {
            break;
        }
        let decisive = AtomicUsize::new(usize::MAX);
        let examine_unless_moot = |(position, &(set, ticket)): (usize, &(&Formulas, u64))| {
            let finding = (position < decisive.load(Relaxed))
                .then(|| examine(candidate, set.formula(ticket), options.timeout))?;
            if finding.is_decisive() {
                decisive.fetch_min(position, Relaxed);
            }
            Some(finding)
        };
        let findings: Vec<_> = batch.par_iter().enumerate().map(examine_unless_moot).collect();
        for finding in findings.into_iter().flatten() {
            let decisive = finding.is_decisive();
            report.add(finding);
            if decisive {
                break 'hunt;
            }
        }
        progress(report.formulas);
        batch_size = LARGEST_BATCH.min(2 * batch_size);
    }
    report.counterexample = report.counterexample.map(|found| shrink::shrink(candidate, found, options.timeout));
    report
}

/// Examines one formula as a hunt would, without shrinking it.
pub(crate) fn replay(candidate: &impl Candidate, formula: Formula, options: &HuntOptions) -> HuntReport {
    let mut report = HuntReport::default();
    report.add(examine(candidate, formula, options.timeout));
    report
}

impl Finding {
    /// A failed witness refutes only the proof, so the hunt goes on for a wrong answer.
    fn is_decisive(&self) -> bool {
        self.counterexample
            .as_ref()
            .is_some_and(|found| matches!(found.failure.kind, FailureKind::Answer | FailureKind::Program))
    }
}

impl HuntReport {
    fn add(&mut self, finding: Finding) {
        self.formulas += 1;
        self.satisfiable += u64::from(finding.sat == Some(true));
        self.unsatisfiable += u64::from(finding.sat == Some(false));
        self.undecided += u64::from(finding.undecided);
        if finding.is_decisive() || self.counterexample.is_none() {
            self.counterexample = finding.counterexample.map(|found| *found);
        }
    }
}
