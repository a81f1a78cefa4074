//! The exact pipeline: prices, then searches on the rows that fit the room.
//!
//! Each choice below rests on the instance's numbers alone, and only affects speed.

use std::sync::Arc;

use super::budget::Budget;
use super::clauses::ClauseSearch;
use super::core::Pricing;
use super::gap::Gap;
use super::heuristic;
use super::outcome::{Finish, Limit, Technique};
use super::polynomial;
use super::prices::{ExactPrices, Multipliers, Quote, Table, descent};
use super::problem::Problem;
use super::tree::TreeSearch;
use super::tuning::{
    CUSTOMERS_PER_CAMPAIGN, FEW_CAMPAIGNS, FEW_PLACES, HEAD_START, HEAD_START_PASSES, MAX_WORDS_FOR_FLOATS,
    PRICE_SEARCH_LEAD, SAMPLE, SLOW_TO_PRICE, UNLIKELY, WIDE,
};
use super::turns::Turns;
use crate::mcap::Decimal;

pub(super) fn run(problem: &Problem, gap: &mut Gap, budget: &mut Budget) -> Result<Finish, Limit> {
    if let Some(finish) = polynomial::run(problem, gap, budget)? {
        return Ok(finish);
    } else if gap.is_closed() {
        let reason = "prices: t is above what the campaigns earn with their best customers in every place";
        return Ok(Finish::new(Technique::Prices, reason));
    }
    let mut turns = Turns::default();
    if let Some(finish) = try_ceiling_prices(problem, &mut turns, gap, budget)? {
        return Ok(finish);
    }
    match optimise_prices(problem, &mut turns, gap, budget) {
        Ok(Some(finish)) => return Ok(finish),
        Ok(None) => {}
        Err(limit @ Limit::Size(_)) => turns.refuse(limit),
        Err(limit) => return Err(limit),
    }
    enter_searches(problem, &mut turns, gap);
    turns.play_to_the_end(gap, budget)
}

/// Phase 1. The ceiling prices cost one pass, and are the best there are if every place has to pay in full.
fn try_ceiling_prices<'a>(
    problem: &'a Problem<'a>,
    turns: &mut Turns<'a>,
    gap: &mut Gap,
    budget: &mut Budget,
) -> Result<Option<Finish>, Limit> {
    if gap.floor() != problem.ceiling_bound {
        return Ok(None);
    }
    turns.enter(ClauseSearch::new(problem, Pricing::Ceiling), 1);
    // The float searches could not see most of such prices, and the simplex method would be too slow.
    let is_only_hope = problem.words > MAX_WORDS_FOR_FLOATS && problem.instance.campaign_count() > WIDE;
    turns.play(if is_only_hope { u64::MAX } else { HEAD_START + HEAD_START_PASSES * problem.pass_work() }, gap, budget)
}

/// Phase 2. Finds an incumbent, and prices near those of the linear programme. Clause learning at plain prices keeps
/// pace with a long search for them.
fn optimise_prices<'a>(
    problem: &'a Problem<'a>,
    turns: &mut Turns<'a>,
    gap: &mut Gap,
    budget: &mut Budget,
) -> Result<Option<Finish>, Limit> {
    let table = &Table::new(problem, budget)?;
    let by_prices = |gap: &Gap| {
        let reason = "prices: their bound, or an assignment that they suggest, settles it";
        gap.is_closed().then(|| Finish::new(Technique::Prices, reason))
    };
    if problem.instance.customer_count() <= SAMPLE && problem.instance.campaign_count() > SLOW_TO_PRICE {
        // Here the prices take long, and a timeout should not find us with nothing.
        heuristic::offer_greedy(table, gap, budget)?;
    }
    let quotes = if has_few_places(problem) {
        if turns.is_empty() {
            turns.enter(ClauseSearch::new(problem, plain_prices(table, budget)?), 1);
        }
        let (mut multipliers, mut spent) = (Multipliers::new(table), 0);
        for round in 1_u32.. {
            let before = budget.spent();
            if gap.is_closed() || multipliers.round(&gap.floor(), budget)? {
                break;
            } else if round.is_power_of_two() {
                heuristic::suggest(table, &multipliers.quote(), gap, budget)?;
            }
            spent += budget.spent() - before;
            if !gap.is_closed()
                && let Some(finish) = turns.play(spent / PRICE_SEARCH_LEAD, gap, budget)?
            {
                return Ok(Some(finish));
            }
        }
        vec![multipliers.quote()]
    } else {
        descent::optimise(table, &mut |quote, budget| heuristic::suggest(table, quote, gap, budget), budget)?
    };
    for quote in &quotes {
        if gap.is_closed() {
            return Ok(by_prices(gap));
        }
        heuristic::suggest(table, quote, gap, budget)?;
    }
    if !gap.is_closed() {
        gap.offer_prices(ExactPrices::near(table, &quotes[0].prices, budget)?);
    }
    Ok(by_prices(gap))
}

/// The ceiling or 0, whichever gives the lower bound. At these the losses are the instance's own numbers, and keep the
/// structure that optimised prices smear out where the linear programme is weak.
fn plain_prices(table: &Table, budget: &mut Budget) -> Result<Pricing, Limit> {
    let problem = table.problem;
    let (bound_at_zero, _) = table.evaluate(&Quote::sharp(vec![0.0; table.ceilings.len()]), 1, budget)?;
    if bound_at_zero < table.approximate(&problem.ceiling_bound) {
        Pricing::zero(problem, budget)
    } else {
        Ok(Pricing::Ceiling)
    }
}

/// Good prices for a floor that can be reached, with no search for an assignment.
pub(super) fn prices_alone(problem: &Problem, floor: &Decimal, budget: &mut Budget) -> Result<Pricing, Limit> {
    if *floor == problem.ceiling_bound || floor.is_zero() || problem.words > MAX_WORDS_FOR_FLOATS {
        return Ok(Pricing::Ceiling);
    }
    let table = Table::new(problem, budget)?;
    let quote = if has_few_places(problem) {
        let mut multipliers = Multipliers::new(&table);
        while !multipliers.round(floor, budget)? {}
        multipliers.quote()
    } else {
        descent::optimise(&table, &mut |_, _| Ok(()), budget)?.swap_remove(0)
    };
    let prices = ExactPrices::near(&table, &quote.prices, budget)?;
    let is_better = problem.fitness_below(&prices.bound) < problem.ceiling_bound;
    Ok(if is_better { Pricing::Optimised(Arc::new(prices)) } else { Pricing::Ceiling })
}

/// Phase 3. Chooses the searches, and their shares of the work.
fn enter_searches<'a>(problem: &'a Problem<'a>, turns: &mut Turns<'a>, gap: &Gap) {
    let Some(prices) = gap.prices() else { return turns.enter(ClauseSearch::new(problem, Pricing::Ceiling), 1) };
    let pricing = Pricing::Optimised(Arc::clone(prices));
    let clauses_suit = has_few_places(problem);
    let only_counts_are_left =
        clauses_suit && pricing.room_above(problem, &gap.floor()).is_none_or(|room| room < problem.step_units);
    // A search at the ceiling may be under way, and prices that are no better would only repeat it.
    if problem.fitness_below(&prices.bound) < problem.ceiling_bound || turns.is_empty() {
        if only_counts_are_left {
            turns.clear();
        }
        turns.enter(ClauseSearch::new(problem, pricing), if clauses_suit { 1 } else { UNLIKELY });
    }
    if !only_counts_are_left || problem.instance.campaign_count() <= WIDE {
        turns.enter(TreeSearch::new(problem, Arc::clone(prices)), if only_counts_are_left { UNLIKELY } else { 1 });
    }
}

/// Whether there are many campaigns for the customers, and most have few places, as in a reduction. Clauses can count
/// that far.
fn has_few_places(problem: &Problem) -> bool {
    let instance = problem.instance;
    let small = instance.campaigns().filter(|&campaign| instance.capacity(campaign) <= FEW_PLACES).count();
    let campaigns = instance.campaign_count();
    campaigns > FEW_CAMPAIGNS
        && 2 * small > campaigns
        && instance.customer_count() <= CUSTOMERS_PER_CAMPAIGN * campaigns
}
