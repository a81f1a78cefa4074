//! Checks a reduction: on one formula with [`verify`], and on many with [`hunt`].

mod candidate;
mod child;
mod evidence;
mod hunt;
mod in_order;
mod program;
mod properties;
mod reference;
mod steps;
mod summary;

use std::sync::OnceLock;
use std::time::Duration;

use web_time::Instant;

use crate::cnf::{Formula, Valuation};
use crate::reduction::{Blueprint, Construction, Numbers, Reduction, Variant};
use crate::solve::{self, Deadline, Method};
pub use candidate::{Candidate, ProgramError, Reduced};
#[cfg(feature = "cli")]
pub(crate) use child::command_line::shell_word;
pub(crate) use evidence::Evidence;
use evidence::Reference;
pub use evidence::{Failure, FailureKind, Verdict};
#[cfg(feature = "cli")]
pub(crate) use hunt::OVERTIME;
#[cfg(feature = "arbitrary")]
pub(crate) use hunt::StressKind;
pub use hunt::{
    Counterexample, Debrief, Ending, Extremes, Feedback, Formulas, GaveUp, Grade, Growth, GrowthSample, HuntError,
    HuntOptions, HuntReport, OpenFormula, Plan, Progress, Shard, Size, Stage, Strength, Trial, hunt, hunt_by_plan,
};
pub(crate) use hunt::{as_sentence, headline, in_symbols, replay};
#[cfg(feature = "cli")]
pub(crate) use in_order::ReorderBuffer;
pub use program::{Program, ProgramOutput};
pub use properties::Properties;
pub(crate) use reference::model_of;
#[cfg(feature = "cli")]
pub(crate) use reference::{BUILT_IN_SAT_SOLVERS, serve_or_offer_kissat};
pub use reference::{SatSolver, SatSolverError};
pub(crate) use steps::word;
pub use summary::Summary;

/// How to [`verify`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The version of the reduction.
    pub variant: Variant,
    /// If set, the reduction to check in place of `variant`. It may be that for a hard curve.
    pub construction: Option<Construction>,
    /// If set, the paper's construction with these numbers is checked in place of either.
    pub numbers: Option<Numbers>,
    /// Give a variant the formula as it is; see [`Reduction::without_normalising`].
    pub skip_normalising: bool,
    /// The MCAP solver.
    pub method: Method,
    /// Stop both solvers after this long. Kissat cannot be stopped from within a library, so one that is still at work
    /// then finishes on a thread of its own. Until it has, varisat alone works under a timeout.
    pub timeout: Option<Duration>,
    /// A shell command to use in place of varisat and Kissat. It gets a DIMACS file as its last argument and on its
    /// standard input, and prints `s` and `v` lines.
    pub sat_solver: Option<String>,
}

/// What [`verify`] found.
#[derive(Clone, Debug)]
pub struct Report {
    blueprint: Blueprint,
    method: Method,
    sat_solver: SatSolver,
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

/// A part of [`verify_with`]'s work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Building the instance.
    Reduce,
    /// Solving the instance.
    Mcap,
    /// Solving the formula.
    Sat,
}

/// Reduces `formula`, solves the instance while a SAT solver solves the formula, compares the answers, and
/// carries each side's witness across to the other.
///
/// # Errors
/// If an outside SAT solver cannot be run or gives no answer.
pub fn verify(formula: &Formula, options: &Options) -> Result<Report, SatSolverError> {
    verify_with(formula, options, &|_| {})
}

/// [`verify`], which calls `begin` as each step begins.
///
/// # Errors
/// As [`verify`].
pub fn verify_with(
    formula: &Formula,
    options: &Options,
    begin: &(dyn Fn(Step) + Sync),
) -> Result<Report, SatSolverError> {
    let (variant, curve) = match (options.numbers, options.construction.clone()) {
        (Some(numbers), _) => (numbers.into(), None),
        (None, Some(Construction::Variant(variant))) => (variant.into(), None),
        (None, Some(Construction::Curve(curve))) => (options.variant.into(), Some(curve)),
        (None, None) => (options.variant.into(), None),
    };
    verify_blueprint(formula, Blueprint::new(variant, curve, options.skip_normalising), options, begin)
}

/// The `blueprint` takes the place of the options that choose a reduction.
pub(crate) fn verify_blueprint(
    formula: &Formula,
    blueprint: Blueprint,
    options: &Options,
    begin: &(dyn Fn(Step) + Sync),
) -> Result<Report, SatSolverError> {
    let deadline = Deadline::after(options.timeout);
    let reduce = || {
        begin(Step::Reduce);
        timed(|| blueprint.reduce(formula))
    };
    // Whichever side needs the instance first builds it.
    let reduced = OnceLock::new();
    let reduction = || &reduced.get_or_init(reduce).0;
    let mcap_side = || {
        let instance = reduction().instance();
        let solver = solve::Options { method: options.method, ..solve::Options::default() };
        begin(Step::Mcap);
        timed(|| solve::search(instance, &solver, deadline))
    };
    let sat_side = || {
        begin(Step::Sat);
        let (answer, seconds) = timed(|| reference::solve(options.sat_solver.as_deref(), formula, deadline));
        (answer.map(|(solver, answer)| (solver, Reference::new(formula, reduction(), answer))), seconds)
    };
    let ((outcome, mcap), (reference, sat)) = side_by_side(mcap_side, sat_side);
    let (reduction, reduce) = reduced.into_inner().unwrap_or_else(reduce);
    let (sat_solver, reference) = reference?;
    let evidence = Evidence::new(formula, &reduction, outcome, reference);
    Ok(Report {
        blueprint,
        method: options.method,
        sat_solver,
        reduction,
        evidence,
        seconds: Seconds { reduce, mcap, sat },
    })
}

/// WebAssembly has no threads, so there the two take turns.
fn side_by_side<A, B: Send>(here: impl FnOnce() -> A, there: impl FnOnce() -> B + Send) -> (A, B) {
    if cfg!(target_family = "wasm") {
        return (here(), there());
    }
    std::thread::scope(|scope| {
        let thread = scope.spawn(there);
        (here(), thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

impl Report {
    /// Whether every check held.
    pub fn verdict(&self) -> Verdict {
        self.evidence.verdict(self.reduction.instance())
    }

    /// Whether the SAT solver found the formula satisfiable, if it decided.
    pub fn sat(&self) -> Option<bool> {
        self.evidence.reference.sat
    }

    /// The SAT solver that decided, or that was at work when the time ran out.
    pub fn sat_solver(&self) -> &SatSolver {
        &self.sat_solver
    }

    /// Whether the MCAP solver found the target reachable, if it decided.
    pub fn mcap(&self) -> Option<bool> {
        self.evidence.mcap()
    }

    /// The valuation decoded from the MCAP solver's assignment.
    pub fn valuation(&self) -> Option<&Valuation> {
        self.evidence.decoded.as_ref()?.as_ref().ok().map(|tried| &tried.valuation)
    }

    /// Whether the MCAP solver's assignment has Properties 1 to 3.
    pub fn properties(&self) -> Properties {
        self.evidence.properties()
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
