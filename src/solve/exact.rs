//! The exact pipeline: prices, then searches on the rows that fit the room.
//!
//! Each choice below rests on the instance's numbers alone, and only affects speed.

use std::rc::Rc;

use dashu_int::IBig;

use super::budget::Budget;
use super::clauses::ClauseSearch;
use super::core::Pricing;
use super::gap::Gap;
use super::heuristic;
use super::outcome::{Finish, Limit, Technique};
use super::prices::{ExactPrices, Multipliers, Quote, Table, descent};
use super::problem::Problem;
use super::tree::TreeSearch;
use super::turns::{Turn, Turns};
use super::{dp, polynomial};
use crate::mcap::Decimal;

/// Numbers of more machine words than this have parts that no float search can see.
const MAX_WORDS_FOR_FLOATS: usize = 4;
/// With no room, clause learning is alone for about a tenth of a second, and for several times what prices would cost.
const HEAD_START: u64 = 20_000_000;
const HEAD_START_PASSES: u64 = 2000;
/// The handicap of a search that is there only in case the likely one fails.
const UNLIKELY: u64 = 8;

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
    let table = Table::new(problem, budget)?;
    // The searches may borrow the table, so they must end before it does.
    let mut turns: Turns = turns;
    match optimise_prices(&table, &mut turns, gap, budget) {
        Ok(Some(finish)) => return Ok(finish),
        Ok(None) => {}
        Err(limit @ Limit::Size(_)) => turns.refuse(limit),
        Err(limit) => return Err(limit),
    }
    enter_searches(&table, &mut turns, gap);
    play_until(u64::MAX, &mut turns, gap, budget)?.ok_or_else(|| turns.into_refusal())
}

/// Phase 1. The ceiling prices cost one pass, and are the best there are if every place has to pay in full.
fn try_ceiling_prices<'a>(
    problem: &'a Problem<'a>,
    turns: &mut Turns<'a>,
    gap: &mut Gap,
    budget: &mut Budget,
) -> Result<Option<Finish>, Limit> {
    let has_no_room = gap.floor() == problem.ceiling_bound;
    if has_no_room {
        turns.enter(ClauseSearch::new(problem, Pricing::Ceiling), 1);
    }
    let horizon = match has_no_room {
        // The float searches could not see most of these prices, and the simplex method would be too slow.
        true if is_too_wide_for_simplex(problem) && problem.words > MAX_WORDS_FOR_FLOATS => u64::MAX,
        true => HEAD_START + HEAD_START_PASSES * problem.pass_work(),
        false => 0,
    };
    play_until(horizon, turns, gap, budget)
}

/// Phase 2. Finds an incumbent, and prices near those of the linear programme. Clause learning at the ceiling keeps
/// pace with a long search for them.
fn optimise_prices<'a>(
    table: &Table<'a>,
    turns: &mut Turns<'a>,
    gap: &mut Gap,
    budget: &mut Budget,
) -> Result<Option<Finish>, Limit> {
    let problem = table.problem;
    let by_prices = |gap: &Gap| {
        let reason = "prices: their bound, or an assignment that they suggest, settles it";
        gap.is_closed().then(|| Finish::new(Technique::Prices, reason))
    };
    if problem.instance.customer_count() <= descent::SAMPLE && problem.instance.campaign_count() > 32 {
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
                && let Some(finish) = play_until(spent / 2, turns, gap, budget)?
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
    Ok(if is_better { Pricing::Optimised(Rc::new(prices)) } else { Pricing::Ceiling })
}

/// Phase 3. Chooses the searches, and their shares of the work.
fn enter_searches<'a>(table: &'a Table<'a>, turns: &mut Turns<'a>, gap: &Gap) {
    let problem = table.problem;
    let Some(prices) = gap.prices() else {
        turns.enter(ClauseSearch::new(problem, Pricing::Ceiling), 1);
        return enter_fallbacks(table, turns);
    };
    let pricing = Pricing::Optimised(Rc::clone(prices));
    let room = pricing.room_above(problem, &gap.floor()).unwrap_or(IBig::ZERO);
    let clauses_suit = has_few_places(problem);
    let has_no_room = clauses_suit && room < problem.step_units;
    // A search at the ceiling may be under way, and prices that are no better would only repeat it.
    if problem.fitness_below(&prices.bound) < problem.ceiling_bound || turns.is_empty() {
        if has_no_room {
            turns.clear();
        }
        turns.enter(ClauseSearch::new(problem, pricing), if clauses_suit { 1 } else { UNLIKELY });
    }
    if !(has_no_room && is_too_wide_for_simplex(problem)) {
        turns.enter(TreeSearch::new(problem, Rc::clone(prices)), if has_no_room { UNLIKELY } else { 1 });
    }
    enter_fallbacks(table, turns);
}

fn enter_fallbacks<'a>(table: &'a Table<'a>, turns: &mut Turns<'a>) {
    if let Some(programme) = dp::Programme::if_small(table.problem) {
        turns.enter(programme, 1);
    }
}

fn play_until(horizon: u64, turns: &mut Turns, gap: &mut Gap, budget: &mut Budget) -> Result<Option<Finish>, Limit> {
    loop {
        match turns.play(horizon, gap, budget)? {
            Turn::Closed(finish) => return Ok(Some(finish)),
            Turn::NobodyDue => return Ok(None),
            Turn::Open => {}
        }
    }
}

/// The simplex method keeps a dense square matrix, so beyond this it is too slow to be worth a share of the time.
fn is_too_wide_for_simplex(problem: &Problem) -> bool {
    problem.instance.campaign_count() > 256
}

/// Whether there are many campaigns for the customers, and most have few places, as in a reduction. Clauses can count
/// that far.
fn has_few_places(problem: &Problem) -> bool {
    let instance = problem.instance;
    let small = instance.campaigns().filter(|&campaign| instance.capacity(campaign) <= 16).count();
    let campaigns = instance.campaign_count();
    campaigns > 16 && 2 * small > campaigns && instance.customer_count() <= 8 * campaigns
}
