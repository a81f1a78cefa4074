//! Checks a reduction: on one formula with [`verify`], and on many with [`hunt`].

mod candidate;
mod child;
mod evidence;
mod hunt;
mod program;
mod reference;

use std::time::{Duration, Instant};

use crate::cnf::{Formula, Valuation};
use crate::reduction::{Reduction, Variant};
use crate::solve::{self, Deadline, Method};
pub use candidate::{Candidate, ProgramError, Reduced};
pub(crate) use evidence::Evidence;
use evidence::Reference;
pub use evidence::{Failure, FailureKind, Verdict};
pub(crate) use hunt::replay;
pub use hunt::{
    Counterexample, Ending, Feedback, Formulas, GaveUp, Grade, Growth, GrowthSample, HuntError, HuntOptions,
    HuntReport, OpenFormula, Plan, Progress, Shard, Stage, hunt, hunt_by_plan,
};
pub use program::{Program, ProgramOutput};
pub use reference::SatSolverError;
pub(crate) use reference::model_of;

/// How to [`verify`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The version of the reduction.
    pub variant: Variant,
    /// The MCAP solver.
    pub method: Method,
    /// Stop both solvers after this long.
    pub timeout: Option<Duration>,
    /// A shell command to use in place of varisat. It gets a DIMACS file as its last argument and on its
    /// standard input, and prints `s` and `v` lines.
    pub sat_solver: Option<String>,
}

/// What [`verify`] found.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) reduction: Reduction,
    pub(crate) evidence: Evidence,
    pub(crate) seconds: Seconds,
}

/// How long each part of [`verify`] took. The SAT solver runs beside the other two.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Seconds {
    /// Building the instance.
    pub reduce: f64,
    /// The MCAP solver.
    pub mcap: f64,
    /// The SAT solver.
    pub sat: f64,
}

/// Reduces `formula`, solves the instance while a SAT solver solves the formula, compares the answers, and
/// carries each side's witness across to the other.
///
/// # Errors
/// If an outside SAT solver cannot be run or gives no answer.
pub fn verify(formula: &Formula, options: &Options) -> Result<Report, SatSolverError> {
    let deadline = Deadline::after(options.timeout);
    let solver = solve::Options { method: options.method, ..solve::Options::default() };
    std::thread::scope(|scope| {
        let sat_solver = scope.spawn(|| {
            timed(|| match &options.sat_solver {
                Some(command) => reference::outside(command, formula, deadline),
                None => Ok(reference::varisat(formula, deadline)),
            })
        });
        let (reduction, reduce) = timed(|| Reduction::with_variant(formula, options.variant));
        let ((outcome, mcap), (reference, sat)) = std::thread::scope(|scope| {
            let reference = scope.spawn(|| {
                let (answer, seconds) = joined(sat_solver);
                (answer.map(|answer| Reference::new(formula, &reduction, answer)), seconds)
            });
            (timed(|| solve::search(reduction.instance(), &solver, deadline, &|_| {})), joined(reference))
        });
        let evidence = Evidence::new(formula, &reduction, outcome, reference?);
        Ok(Report { reduction, evidence, seconds: Seconds { reduce, mcap, sat } })
    })
}

fn joined<T>(thread: std::thread::ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

impl Report {
    /// Whether every check held.
    pub fn verdict(&self) -> Verdict {
        self.evidence.verdict()
    }

    /// Whether the SAT solver found the formula satisfiable, if it decided.
    pub fn sat(&self) -> Option<bool> {
        self.evidence.reference.sat
    }

    /// Whether the MCAP solver found the target reachable, if it decided.
    pub fn mcap(&self) -> Option<bool> {
        self.evidence.mcap()
    }

    /// The valuation decoded from the MCAP solver's assignment.
    pub fn valuation(&self) -> Option<&Valuation> {
        self.evidence.decoded.as_ref()?.as_ref().ok().map(|tried| &tried.valuation)
    }

    /// The gravest check that failed.
    pub fn failure(&self) -> Option<Failure> {
        self.evidence.failure(self.reduction.instance())
    }

    /// How long each part took.
    pub fn seconds(&self) -> Seconds {
        self.seconds
    }

    /// The reduction that was checked.
    pub fn reduction(&self) -> &Reduction {
        &self.reduction
    }
}
