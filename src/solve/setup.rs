//! Ways to run the exact solver other than the usual one, for the tests and the fuzzers.
//!
//! A small instance reaches little of the pipeline. So, as CaDiCaL's fuzzer mobical varies options as well as input, a
//! setup picks the search and its prices, and lowers some of the thresholds in [`tuning`](super::tuning).

use super::budget::Budget;
use super::clauses::ClauseSearch;
use super::core::Pricing;
use super::gap::Gap;
use super::noise::noise;
use super::outcome::{Answer, Finish, Limit, Method, Outcome};
use super::prices::{ExactPrices, Table, descent};
use super::problem::Problem;
use super::tree::TreeSearch;
use super::tuning::{LOWERED, MAX_PIVOTS, SHORTEST_TURN};
use super::turns::Search;
use super::{Options, exact, solve};
use crate::mcap::{Decimal, Instance, check};

/// Each search alone is hopeless on some samples, so it gives up on one after about a hundredth of a second.
const MAX_WORK: u64 = 2_000_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Searcher {
    Pipeline,
    ClauseLearning(Start),
    BranchAndBound(Start),
}

/// The prices that a search starts from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Start {
    Ceiling,
    Zero,
    Optimised,
    /// Any prices give a true bound, even ones as poor as these.
    Scattered,
}

impl Searcher {
    pub(super) const ALL: [Self; 9] = [
        Self::Pipeline,
        Self::ClauseLearning(Start::Ceiling),
        Self::ClauseLearning(Start::Zero),
        Self::ClauseLearning(Start::Optimised),
        Self::ClauseLearning(Start::Scattered),
        Self::BranchAndBound(Start::Ceiling),
        Self::BranchAndBound(Start::Zero),
        Self::BranchAndBound(Start::Optimised),
        Self::BranchAndBound(Start::Scattered),
    ];

    /// Also returns the work that it took.
    #[cfg(test)]
    pub(super) fn solve(self, instance: &Instance) -> (Outcome, u64) {
        self.solve_within(&Problem::new(instance), u64::MAX)
    }

    /// A search that runs alone gives up after `max_work`.
    fn solve_within(self, problem: &Problem, max_work: u64) -> (Outcome, u64) {
        let (mut gap, mut budget) = (Gap::new(problem, problem.instance.target(), &|_| {}), Budget::default());
        let finish = self.run(problem, max_work, &mut gap, &mut budget);
        (gap.conclude(finish, Method::Exact), budget.spent())
    }

    fn run(self, problem: &Problem, max_work: u64, gap: &mut Gap, budget: &mut Budget) -> Result<Finish, Limit> {
        let (Self::ClauseLearning(start) | Self::BranchAndBound(start)) = self else {
            return exact::run(problem, gap, budget);
        };
        let pricing = match start.prices(problem, budget)? {
            Some(prices) => Pricing::Optimised(gap.offer_prices(prices)),
            None => Pricing::Ceiling,
        };
        if let Self::ClauseLearning(_) = self {
            run_alone(ClauseSearch::new(problem, pricing, gap), max_work, gap, budget)
        } else {
            run_alone(TreeSearch::new(problem), max_work, gap, budget)
        }
    }
}

fn run_alone(mut search: impl Search, max_work: u64, gap: &mut Gap, budget: &mut Budget) -> Result<Finish, Limit> {
    while !gap.is_closed() {
        if budget.spent() > max_work {
            return Err(Limit::Size("the search gave up".into()));
        }
        search.take_turn(gap, (budget.spent() / 2).max(SHORTEST_TURN.get() as u64), budget)?;
    }
    Ok(search.finish())
}

impl Start {
    fn prices(self, problem: &Problem, budget: &mut Budget) -> Result<Option<ExactPrices>, Limit> {
        let prices = match self {
            Self::Ceiling => return Ok(None),
            Self::Zero => ExactPrices::zero(problem, budget),
            Self::Optimised => {
                let table = Table::new(problem, budget)?;
                let found = descent::optimise(&table, &mut |_, _| Ok(()), budget)?;
                ExactPrices::near(&table, &found[0].by_campaign, budget)
            }
            Self::Scattered => {
                let quarters = |campaign| (noise(problem.instance.preference_count(), campaign) >> 32) as i64 % 6 - 1;
                let ceilings = problem.ceilings.iter().map(|ceiling| problem.to_units(ceiling));
                let scattered = ceilings.enumerate().map(|(campaign, ceiling)| ceiling * quarters(campaign) / 4);
                ExactPrices::new(problem, scattered, budget)
            }
        };
        prices.map(Some)
    }
}

/// Holds the exact solver to `dp` on a small instance: the optimum, and decisions on either side of it.
///
/// The low 16 bits of `setup` say which thresholds are lowered, and the others pick the search. Returns false if that
/// search ran alone and gave up.
///
/// # Panics
/// If the two differ, or an invariant fails.
pub fn assert_exact_meets_dp(instance: &Instance, setup: u32) -> bool {
    let by_dp = Options { method: Method::Dp, optimize: true, ..Options::default() };
    let Outcome { fitness, assignment, limit, .. } = solve(instance, &by_dp).expect("dp is right");
    assert_eq!(limit, None, "the instance is too large for dp");
    let Some((optimum, best)) = fitness.zip(assignment) else { return true };
    let searcher = Searcher::ALL[(setup >> 16) as usize % Searcher::ALL.len()];
    // A stalled simplex method can make a tree huge, and only a search that runs alone can give up.
    let is_alone = !matches!(searcher, Searcher::Pipeline);
    let lowered = if is_alone { setup as u16 } else { setup as u16 & !(1 << MAX_PIVOTS.switch) };
    let ceiling_bound = Problem::new(instance).ceiling_bound;
    let lower = optimum.times(&Decimal::new(9, -1));
    let hair_above = optimum.plus(&Decimal::new(1, -90));
    let mut asked = instance.clone();
    for target in [None, Some(&optimum), Some(&hair_above), Some(&lower), Some(&ceiling_bound)] {
        asked.set_target(target.cloned());
        LOWERED.set(lowered);
        let mut problem = Problem::new(&asked);
        // The invariants then check that no step loses it.
        problem.known_best = Some((optimum.clone(), best.clone()));
        let (outcome, _) = searcher.solve_within(&problem, MAX_WORK);
        LOWERED.set(0);
        if outcome.limit.is_some() && is_alone {
            return false;
        }
        let expected = target.map_or(Answer::Optimal, |it| if *it <= optimum { Answer::Yes } else { Answer::No });
        let found = outcome.assignment.map(|assignment| check(&asked, &assignment));
        let is_right = outcome.answer == expected
            && found.is_none_or(|found| found.is_valid() && (target.is_some() || found.fitness == optimum));
        assert!(is_right, "{searcher:?} said {} for the target {target:?}, and dp finds {optimum}", outcome.answer);
    }
    true
}
