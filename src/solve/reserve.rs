//! A plan in reserve for a timeout.
//!
//! Some methods, such as the flow and the dynamic programme, have no assignment at all until they end. So under a
//! timeout `greedy` runs beside or before whichever method is at work. Its plan counts only if the time runs out, and so
//! a run that finishes does not depend on the timeout.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::budget::{Budget, Cancel};
use super::gap::Gap;
use super::heuristic;
use super::outcome::{Finish, Limit};
use super::prices::Table;
use super::problem::Problem;
use super::tuning::RESERVE_DELAY;
use crate::mcap::{Assignment, Decimal};

/// Runs `method`, and offers the plan of `greedy` if it was stopped.
pub(super) fn beside(
    method: impl FnOnce(&mut Gap, &mut Budget) -> Result<Finish, Limit>,
    problem: &Problem,
    timeout: Duration,
    gap: &mut Gap,
    budget: &mut Budget,
) -> Result<Finish, Limit> {
    let not_needed = Cancel::default();
    let mut own_budget = budget.fork_with(not_needed.clone());
    let (method_is_running, method_has_ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        // Where no thread starts, as in a browser, the method runs alone.
        let greedy = std::thread::Builder::new().spawn_scoped(scope, move || {
            let is_slow = method_has_ended.recv_timeout(timeout / RESERVE_DELAY) == Err(RecvTimeoutError::Timeout);
            is_slow.then(|| greedy_plan(problem, &mut own_budget)).flatten()
        });
        let ending = method(gap, budget);
        not_needed.cancel();
        drop(method_is_running);
        let plan = greedy.ok().and_then(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        ending.inspect_err(|limit| fall_back(limit, plan, gap, budget))
    })
}

/// The same for a method that keeps every core busy, and so would starve `greedy` beside it.
pub(super) fn before(
    method: impl FnOnce(&mut Gap, &mut Budget) -> Result<Finish, Limit>,
    problem: &Problem,
    gap: &mut Gap,
    budget: &mut Budget,
) -> Result<Finish, Limit> {
    let plan = greedy_plan(problem, &mut budget.fork());
    method(gap, budget).inspect_err(|limit| fall_back(limit, plan, gap, budget))
}

fn fall_back(limit: &Limit, plan: Option<(Decimal, Assignment)>, gap: &mut Gap, budget: &Budget) {
    if let (Limit::Time | Limit::Cancelled, Some((fitness, assignment))) = (limit, plan) {
        gap.offer(fitness, || assignment);
        gap.trace("greedy, in reserve", budget);
    }
}

fn greedy_plan(problem: &Problem, budget: &mut Budget) -> Option<(Decimal, Assignment)> {
    let mut gap = Gap::new(problem, None, &|_| {});
    // A plan that the deadline cut short is offered too.
    let _ = Table::new(problem, budget).and_then(|table| heuristic::offer_greedy(&table, &mut gap, budget));
    gap.into_incumbent()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::examples::{instance, number};
    use crate::solve::outcome::Technique;

    /// The fitness that a method leaves if it finds nothing for a while, and then ends in this way.
    fn fitness_after(pause: Duration, ending: Result<Finish, Limit>) -> Option<Decimal> {
        let instance = instance(&[(0, 1), (0, 1)], &[&["5", "1"], &["2", "3"]], &["1"]);
        let problem = Problem::new(&instance);
        let mut gap = Gap::new(&problem, None, &|_| {});
        let idle = |_: &mut Gap, _: &mut Budget| {
            std::thread::sleep(pause);
            ending
        };
        let _ = beside(idle, &problem, Duration::ZERO, &mut gap, &mut Budget::default());
        gap.into_incumbent().map(|(fitness, _)| fitness)
    }

    #[test]
    fn a_plan_that_was_made_first_counts_only_at_a_timeout() {
        let instance = instance(&[(0, 1), (0, 1)], &[&["5", "1"], &["2", "3"]], &["1"]);
        let problem = Problem::new(&instance);
        for (ending, fitness) in [(Err(Limit::Time), Some(number("8"))), (Ok(Finish::new(Technique::Prices, "")), None)]
        {
            let mut gap = Gap::new(&problem, None, &|_| {});
            let _ = before(|_, _| ending, &problem, &mut gap, &mut Budget::default());
            assert_eq!(gap.into_incumbent().map(|(fitness, _)| fitness), fitness);
        }
    }

    #[test]
    fn only_a_method_that_is_stopped_gets_the_greedy_plan() {
        // However busy the machine is, one of these leaves `greedy` enough time.
        let mut pauses = (0..12).map(|doublings| Duration::from_millis(10 << doublings));
        let pause = pauses.find(|&pause| fitness_after(pause, Err(Limit::Time)) == Some(number("8"))).unwrap();
        assert_eq!(fitness_after(pause, Ok(Finish::new(Technique::Prices, ""))), None);
    }
}
