//! Exact and heuristic solvers for MCAP.
//!
//! Nothing here sees a formula, reads a name or assumes a property of the proof. Floats may suggest prices
//! and assignments, but every bound, pruning decision and answer comes from exact arithmetic.
//!
//! The exact method is Lagrangian relaxation of the campaigns' bounds, then reduced-cost fixing, and then a portfolio of
//! two searches on what is left. These are its parts, with our short words for the field's:
//!
//! | Module | Does |
//! |---|---|
//! | `problem` | Splits each response function into *bands*, its constant pieces. A customer's *row* is its set of campaigns, and a column of the linear programme |
//! | `polynomial`, `flow` | Solve the cases that are in P, one of them as a minimum-cost flow |
//! | `prices` | Finds *prices*, or Lagrange multipliers, and their bound *U*. The *ceiling* prices are a trivial dual solution |
//! | `gap` | Keeps the incumbent and the best bound. The *floor* is the lowest fitness still worth finding, and the *room* is U less that |
//! | `core` | Keeps the rows whose *loss*, or reduced cost, fits the room: the core problem |
//! | `clauses` | Decides the core with a SAT solver, and minimises its losses as MaxSAT |
//! | `tree` | Searches the core by branch and bound, with a dual simplex method |
//! | `turns`, `exact` | Interleave those searches by counted work, and choose their shares |
//! | `dp`, `heuristic` | The paper's dynamic programme, and greedy, local and population searches |
//! | `reserve` | Runs the greedy search beside any method that has a timeout |
//! | `record`, `certificate` | Write a cutting-planes proof of a NO or an optimum |
//! | `witnesses` | Lists every valid assignment |

mod budget;
pub mod certificate;
mod chunks;
mod clauses;
#[cfg(test)]
mod conformance;
mod core;
mod dp;
mod exact;
#[cfg(test)]
mod examples;
mod flow;
mod gap;
mod heuristic;
mod noise;
mod outcome;
mod part;
mod polynomial;
mod prices;
mod problem;
mod record;
mod reserve;
#[cfg(any(test, fuzzing))]
mod setup;
mod tree;
mod tuning;
mod turns;
mod witnesses;

use std::time::Duration;

use crate::mcap::{Instance, check};
use crate::text::grouped;
use budget::Budget;
pub use budget::Cancel;
pub(crate) use budget::Deadline;
use gap::Gap;
pub(crate) use outcome::Tracer;
pub use outcome::{Answer, Limit, Method, Outcome, Price, Progress, SolveError, Technique};
use part::Part;
use problem::Problem;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use setup::assert_exact_meets_dp;
pub(crate) use witnesses::sample_witnesses;
pub use witnesses::{Witnesses, witnesses};

/// An assignment of this many cells beyond the instance's own takes about 1 GB to build and check.
const MAX_REQUIRED_CELLS: u64 = 50_000_000;

/// How to [`solve`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// Maximise the fitness even if the instance has a target.
    pub optimize: bool,
    /// Stop after this long, with the best assignment so far.
    pub timeout: Option<Duration>,
    /// The seed of the methods that draw random numbers.
    pub seed: u64,
}

/// Decides whether the instance's target can be reached, or else maximises the fitness.
///
/// # Errors
/// If the solver's assignment fails [`check`], which would be a bug. Limits are no errors; see [`Outcome::limit`].
pub fn solve(instance: &Instance, options: &Options) -> Result<Outcome, SolveError> {
    solve_with(instance, options, &Cancel::default(), &|_| {})
}

/// [`solve`], with a way to stop it, and a function that hears of each better assignment or bound.
///
/// ```
/// # use sat2mcap::{cnf::Formula, reduction::Reduction};
/// use sat2mcap::solve::{Cancel, Limit, Options, solve_with};
///
/// # let reduction = Reduction::new(&Formula::example());
/// let cancel = Cancel::default();
/// cancel.clone().cancel();
/// let outcome = solve_with(reduction.instance(), &Options::default(), &cancel, &|now| println!("F ≤ {}", now.bound))?;
/// assert_eq!(outcome.limit, Some(Limit::Cancelled));
/// # Ok::<(), sat2mcap::solve::SolveError>(())
/// ```
///
/// # Errors
/// As for [`solve`].
pub fn solve_with(
    instance: &Instance,
    options: &Options,
    cancel: &Cancel,
    progress: &dyn Fn(Progress),
) -> Result<Outcome, SolveError> {
    solve_traced(instance, options, cancel, progress, None)
}

/// [`solve_with`], and a function that hears of each phase and turn.
pub(crate) fn solve_traced(
    instance: &Instance,
    options: &Options,
    cancel: &Cancel,
    progress: &dyn Fn(Progress),
    tracer: Option<Tracer>,
) -> Result<Outcome, SolveError> {
    let mut budget = Budget::new(Deadline::after(options.timeout), Some(cancel.clone()));
    let mut outcome = run(instance, options, &mut budget, progress, tracer);
    if let (Some(assignment), Some(claimed)) = (&outcome.assignment, &outcome.fitness) {
        let found = check(instance, assignment);
        let above_bound = outcome.bound.as_ref().is_some_and(|bound| found.fitness > *bound);
        if !found.meets_bounds() || found.fitness < *claimed || above_bound {
            return Err(SolveError::RejectedByCheck);
        }
        outcome.fitness = Some(found.fitness);
    }
    Ok(outcome)
}

/// [`solve`] without the final check, for callers that run their own.
pub(crate) fn search(instance: &Instance, options: &Options, deadline: Deadline) -> Outcome {
    run(instance, options, &mut Budget::new(deadline, None), &|_| {}, None)
}

fn run(
    instance: &Instance,
    options: &Options,
    budget: &mut Budget,
    progress: &dyn Fn(Progress),
    tracer: Option<Tracer>,
) -> Outcome {
    let target = instance.target().filter(|_| !options.optimize);
    // Every cell may be assigned, so this is the only way to miss the bounds.
    if let Some(campaign) =
        instance.campaigns().find(|&campaign| instance.min(campaign) > instance.customer_count() as u64)
    {
        return Outcome::infeasible(instance, campaign, target.is_some());
    }
    // Closed campaigns go here, so that no method counts them.
    if instance.campaigns().any(|campaign| instance.max(campaign) == 0) {
        let mut open = Part::new(instance, instance.customers().collect(), |_| 0);
        open.instance.set_target(target.cloned());
        return open.restore(run(&open.instance, options, budget, progress, tracer));
    }
    let problem = Problem::new(instance);
    let mut gap = Gap::new(&problem, target, progress);
    gap.tracer = tracer;
    gap.trace("ceiling prices", budget);
    let method = |gap: &mut Gap, budget: &mut Budget| match options.method {
        Method::Exact => exact::run(&problem, gap, budget),
        Method::Dp => dp::run(&problem, gap, budget),
        method => heuristic::run(&problem, method, options.seed, gap, budget),
    };
    let ending = check_required_cells(&problem).and_then(|()| match (options.method, options.timeout) {
        // These two begin with `greedy` themselves.
        (Method::Greedy | Method::Improve, _) | (_, None) => method(&mut gap, budget),
        (Method::Exact | Method::Dp, Some(timeout)) => reserve::beside(method, &problem, timeout, &mut gap, budget),
        (_, Some(_)) => reserve::before(method, &problem, &mut gap, budget),
    });
    gap.trace("end", budget);
    gap.conclude(ending, options.method)
}

/// Lower bounds of a few bytes can ask for an assignment that fills the memory.
fn check_required_cells(problem: &Problem) -> Result<(), Limit> {
    let extra = problem.extra_required_cells();
    if extra > MAX_REQUIRED_CELLS {
        let [extra, limit] = [extra, MAX_REQUIRED_CELLS].map(grouped);
        return Err(Limit::Size(format!(
            "the lower bounds need {extra} zero cells or more, over the limit of {limit}"
        )));
    }
    Ok(())
}
