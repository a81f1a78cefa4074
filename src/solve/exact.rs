//! The exact pipeline: Lagrangian prices, then a portfolio of searches on the rows that reduced-cost fixing leaves.
//!
//! Each choice below rests on the instance's numbers alone, and only affects speed.

use std::sync::Arc;

use super::budget::Budget;
use super::clauses::ClauseSearch;
use super::core::Pricing;
use super::gap::Gap;
use super::heuristic::{self, LocalSearch};
use super::outcome::{Finish, Limit, Technique};
use super::polynomial;
use super::prices::{ExactPrices, FloatPrices, Multipliers, Table, descent};
use super::problem::Problem;
use super::tree::TreeSearch;
use super::tuning::{
    CUSTOMERS_PER_CAMPAIGN, FEW_CAMPAIGNS, FEW_PLACES, HEAD_START_PASSES, HEURISTIC_HANDICAP, MANY_CAMPAIGNS,
    MAX_WORDS_FOR_FLOATS, PRICE_SEARCH_LEAD, SAMPLE, UNLIKELY,
};
use super::turns::Turns;
use crate::mcap::Decimal;

pub(super) fn run(problem: &Problem, gap: &mut Gap, budget: &mut Budget) -> Result<Finish, Limit> {
    if let Some(finish) = polynomial::run(problem, gap, budget)? {
        Ok(finish)
    } else if gap.is_closed() {
        let reason = "prices: t is above what the campaigns earn with their best customers in every place";
        Ok(Finish::new(Technique::Prices, reason))
    } else if gap.floor() == problem.ceiling_bound {
        search_first(problem, gap, budget)
    } else {
        price_first(problem, gap, budget)
    }
}

/// If every place has to pay in full, the ceiling prices leave no room, and the searches can start at once. Other
/// prices could only show that the target is out of reach.
fn search_first(problem: &Problem, gap: &mut Gap, budget: &mut Budget) -> Result<Finish, Limit> {
    let (table, mut turns);
    turns = Turns::default();
    turns.enter(ClauseSearch::new(problem, Pricing::Ceiling, gap), 1);
    turns.enter(TreeSearch::new(problem), 1);
    let head_start = HEAD_START_PASSES.get() as u64 * problem.pass_work();
    if let Some(finish) = turns.play(head_start, gap, budget)? {
        return Ok(finish);
    }
    table = Table::new(problem, budget)?;
    if problem.words > MAX_WORDS_FOR_FLOATS {
        turns.enter(LocalSearch::after_descent(&table), HEURISTIC_HANDICAP);
    } else if let Some(finish) = optimise_prices(&table, &mut turns, |work| head_start + work, gap, budget)? {
        return Ok(finish);
    }
    turns.play_to_the_end(gap, budget)
}

/// With room at the ceiling, better prices come first. They shrink the core that the searches work on.
fn price_first(problem: &Problem, gap: &mut Gap, budget: &mut Budget) -> Result<Finish, Limit> {
    let table = Table::new(problem, budget)?;
    let mut turns = Turns::default();
    let clauses_suit = has_few_places(problem);
    if clauses_suit {
        turns.enter(ClauseSearch::new(problem, plain_prices(&table, budget)?, gap), 1);
    }
    if let Some(finish) = optimise_prices(&table, &mut turns, |work| work / PRICE_SEARCH_LEAD, gap, budget)? {
        return Ok(finish);
    }
    let pricing = gap.prices().cloned().map_or(Pricing::Ceiling, Pricing::Optimised);
    if !clauses_suit {
        turns.enter(ClauseSearch::new(problem, pricing, gap), UNLIKELY);
    } else if pricing.bound(problem) < problem.ceiling_bound {
        turns.enter(ClauseSearch::new(problem, pricing, gap), 1);
    }
    turns.enter(TreeSearch::new(problem), 1);
    turns.play_to_the_end(gap, budget)
}

/// Finds an incumbent, and prices near those of the linear programme. Once a long search for them has done some work,
/// `pace` says how much each search in `turns` may have done.
fn optimise_prices<'a>(
    table: &'a Table<'a>,
    turns: &mut Turns<'a>,
    pace: impl Fn(u64) -> u64,
    gap: &mut Gap,
    budget: &mut Budget,
) -> Result<Option<Finish>, Limit> {
    let (problem, start) = (table.problem, budget.spent());
    if problem.instance.customer_count() <= SAMPLE.get() && problem.instance.campaign_count() > MANY_CAMPAIGNS.get() {
        heuristic::offer_greedy(table, gap, budget)?;
        gap.trace("greedy", budget);
    }
    let candidates = if has_few_places(problem) {
        turns.enter(LocalSearch::after_descent(table), HEURISTIC_HANDICAP);
        let (mut multipliers, mut work) = (Multipliers::new(table), 0);
        for round in 1_u32.. {
            let before = budget.spent();
            if gap.is_closed() || multipliers.round(&gap.floor(), budget)? {
                break;
            } else if round.is_power_of_two() {
                heuristic::suggest(table, &multipliers.best_prices(), gap, budget)?;
            }
            gap.trace("method of multipliers", budget);
            work += budget.spent() - before;
            if let Some(finish) = turns.play(pace(work), gap, budget)? {
                return Ok(Some(finish));
            }
        }
        vec![multipliers.best_prices()]
    } else {
        descent::optimise(table, &mut |prices, budget| heuristic::suggest(table, prices, gap, budget), budget)?
    };
    for prices in &candidates {
        if !gap.is_closed() {
            heuristic::suggest(table, prices, gap, budget)?;
        }
    }
    if !gap.is_closed() {
        match ExactPrices::near(table, &candidates[0].by_campaign, budget) {
            Ok(exact) => drop(gap.offer_prices(exact)),
            Err(limit @ Limit::Size(_)) => turns.refuse(limit),
            Err(limit) => return Err(limit),
        }
    }
    gap.trace("prices", budget);
    turns.enter(LocalSearch::at_prices(table, candidates, budget.spent() - start), HEURISTIC_HANDICAP);
    let reason = "prices: their bound, or an assignment that they suggest, settles it";
    Ok(gap.is_closed().then(|| Finish::new(Technique::Prices, reason)))
}

/// The ceiling or 0, whichever gives the lower bound. At these the losses are the instance's own numbers, and keep the
/// structure that optimised prices smear out where the linear programme is weak.
fn plain_prices(table: &Table, budget: &mut Budget) -> Result<Pricing, Limit> {
    let problem = table.problem;
    let (bound_at_zero, _) = table.evaluate(&FloatPrices::sharp(vec![0.0; table.ceilings.len()]), 1, budget)?;
    if bound_at_zero >= table.approximate(&problem.ceiling_bound) {
        return Ok(Pricing::Ceiling);
    }
    match Pricing::zero(problem, budget) {
        Err(Limit::Size(_)) => Ok(Pricing::Ceiling),
        pricing => pricing,
    }
}

/// Good prices for a floor that can be reached, with no search for an assignment.
pub(super) fn prices_alone(problem: &Problem, floor: &Decimal, budget: &mut Budget) -> Result<Pricing, Limit> {
    if *floor == problem.ceiling_bound || floor.is_zero() || problem.words > MAX_WORDS_FOR_FLOATS {
        return Ok(Pricing::Ceiling);
    }
    let table = Table::new(problem, budget)?;
    let prices = if has_few_places(problem) {
        let mut multipliers = Multipliers::new(&table);
        while !multipliers.round(floor, budget)? {}
        multipliers.best_prices()
    } else {
        descent::optimise(&table, &mut |_, _| Ok(()), budget)?.swap_remove(0)
    };
    let pricing = Pricing::Optimised(Arc::new(ExactPrices::near(&table, &prices.by_campaign, budget)?));
    Ok(if pricing.bound(problem) < problem.ceiling_bound { pricing } else { Pricing::Ceiling })
}

/// Whether there are many campaigns for the customers, and most have few places, as in a reduction. Clauses can count
/// that far.
fn has_few_places(problem: &Problem) -> bool {
    let instance = problem.instance;
    let small = instance.campaigns().filter(|&campaign| instance.capacity(campaign) <= FEW_PLACES).count();
    let campaigns = instance.campaign_count();
    campaigns > FEW_CAMPAIGNS.get()
        && 2 * small > campaigns
        && instance.customer_count() <= CUSTOMERS_PER_CAMPAIGN * campaigns
}
