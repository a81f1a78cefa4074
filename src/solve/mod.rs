//! Exact and heuristic solvers for MCAP.
//!
//! Nothing here sees a formula, reads a name or assumes a property of the proof. Floats may suggest prices
//! and assignments, but every bound, pruning decision and answer comes from exact arithmetic.

mod budget;
mod ceiling;
pub(crate) mod certificate;
mod chunks;
#[cfg(test)]
mod conformance;
mod counting;
mod dp;
mod exact;
mod heuristic;
mod noise;
mod outcome;
mod polynomial;
mod priced;
mod standing;
mod witnesses;

use std::fmt;
use std::time::Duration;

use crate::mcap::{Instance, check};
pub(crate) use budget::Deadline;
pub use outcome::{Answer, Limit, Outcome, SolveError};
pub(crate) use standing::Progress;
use standing::Standing;
pub(crate) use witnesses::sample_witnesses;
pub use witnesses::{Witnesses, witnesses};

/// A way to solve an instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Exact: prices, then clause learning or branch and bound
    #[default]
    Exact,
    /// Exact: the dynamic programme of section 2.3, for small bounds
    Dp,
    /// Heuristic: add the best recommendation while one pays
    Greedy,
    /// Heuristic: improve the greedy assignment, pass by pass
    Improve,
    /// Heuristic: price the campaigns, then repair the bounds
    Lagrange,
    /// Heuristic: a real-coded genetic algorithm over the prices
    Genetic,
    /// Heuristic: a particle swarm over the prices
    Swarm,
}

impl Method {
    /// Whether the method always decides, given the time and the space.
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Exact | Self::Dp)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        clap::ValueEnum::to_possible_value(self).map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}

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
    solve_with_progress(instance, options, &|_| {})
}

pub(crate) fn solve_with_progress(
    instance: &Instance,
    options: &Options,
    progress: &dyn Fn(Progress),
) -> Result<Outcome, SolveError> {
    let mut outcome = search(instance, options, Deadline::after(options.timeout), progress);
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
pub(crate) fn search(
    instance: &Instance,
    options: &Options,
    deadline: Deadline,
    progress: &dyn Fn(Progress),
) -> Outcome {
    let target = instance.target().filter(|_| !options.optimize);
    // Every cell may be assigned, so this is the only way to miss the bounds.
    if let Some(campaign) =
        instance.campaigns().find(|&campaign| instance.min(campaign) > instance.customer_count() as u64)
    {
        return Outcome::infeasible(instance, campaign, target.is_some());
    }
    let ceiling = ceiling::Ceiling::of(instance);
    let mut standing = Standing::new(instance, target, &ceiling, progress);
    let ending = match options.method {
        Method::Exact => exact::run(instance, &mut standing, deadline),
        Method::Dp => dp::run(instance, &mut standing, deadline),
        _ => heuristic::run(instance, options, &mut standing, deadline),
    };
    standing.conclude(ending, options.method)
}
