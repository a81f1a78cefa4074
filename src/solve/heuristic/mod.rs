//! Our own versions of the heuristics that section 3.3 cites.
//!
//! They search with floats. What they find is then rated exactly, and any bound comes from an exact pass.

mod greedy;
mod plan;
mod population;
mod trade;

use super::budget::Budget;
use super::gap::Gap;
use super::outcome::{Finish, Limit, Method, Technique};
use super::prices::{ExactPrices, Quote, Table, descent};
use super::problem::Problem;
use plan::Plan;

pub(super) fn run(
    problem: &Problem,
    method: Method,
    seed: u64,
    gap: &mut Gap,
    budget: &mut Budget,
) -> Result<Finish, Limit> {
    let table = Table::new(problem, budget)?;
    if let Some(quote) = run_on(&table, method, seed, gap, budget)? {
        match ExactPrices::near(&table, &quote.prices, budget) {
            Ok(prices) => drop(gap.offer_prices(prices)),
            // The ceiling's bound stands.
            Err(Limit::Size(_)) => {}
            Err(limit) => return Err(limit),
        }
    }
    let reason = format!("{method}: a heuristic, which finds good assignments but cannot rule out better ones");
    Ok(Finish::new(Technique::Prices, reason))
}

/// Offers what the method finds, and returns its prices if it has any.
fn run_on(
    table: &Table,
    method: Method,
    seed: u64,
    gap: &mut Gap,
    budget: &mut Budget,
) -> Result<Option<Quote>, Limit> {
    let interim = &mut |quote: &Quote, budget: &mut Budget| suggest(table, quote, gap, budget);
    let quotes = match method {
        Method::Genetic => vec![population::genetic(table, seed, interim, budget)?],
        Method::Swarm => vec![population::swarm(table, seed, interim, budget)?],
        Method::Lagrange => descent::optimise(table, interim, budget)?,
        Method::Greedy => return offer_greedy(table, gap, budget).map(|()| None),
        _ => return offer_improved(greedy::construct(table, budget)?, gap, budget).map(|()| None),
    };
    for quote in &quotes {
        let mut plan = Plan::at_prices(table, quote, budget)?;
        plan.meet_bounds(budget)?;
        offer_improved(plan, gap, budget)?;
    }
    Ok(quotes.into_iter().next())
}

pub(super) fn offer_greedy(table: &Table, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    offer(&greedy::construct(table, budget)?, gap, budget)
}

/// Offers the customers' best rows at these prices, with the bounds repaired.
pub(super) fn suggest(table: &Table, quote: &Quote, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    let mut plan = Plan::at_prices(table, quote, budget)?;
    plan.meet_bounds(budget)?;
    offer(&plan, gap, budget)
}

fn offer_improved(mut plan: Plan, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    let improved = plan.improve(budget);
    offer(&plan, gap, budget).and(improved)
}

/// A plan that was finished in a hurry is still offered, and the limit is reported after it.
fn offer(plan: &Plan, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    let assignment = plan.assignment();
    let work = 16 * assignment.cell_count();
    gap.offer_unrated(assignment);
    budget.spend(work).and_then(|()| budget.check())
}
