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
    let table = &Table::new(problem, budget)?;
    let reason = format!("{method}: a heuristic, which finds good assignments but cannot rule out better ones");
    let finish = Finish::new(Technique::Prices, reason);
    let interim = &mut |quote: &Quote, budget: &mut Budget| suggest(table, quote, gap, budget);
    let quotes = match method {
        Method::Genetic => vec![population::genetic(table, seed, interim, budget)?],
        Method::Swarm => vec![population::swarm(table, seed, interim, budget)?],
        Method::Lagrange => descent::optimise(table, interim, budget)?,
        Method::Greedy => return offer_greedy(table, gap, budget).map(|()| finish),
        _ => return offer_improved(greedy::construct(table, budget)?, gap, budget).map(|()| finish),
    };
    for quote in &quotes {
        offer_improved(Plan::at_prices(table, quote, budget)?, gap, budget)?;
    }
    match ExactPrices::near(table, &quotes[0].prices, budget) {
        Ok(prices) => drop(gap.offer_prices(prices)),
        // The ceiling's bound stands.
        Err(Limit::Size(_)) => {}
        Err(limit) => return Err(limit),
    }
    Ok(finish)
}

pub(super) fn offer_greedy(table: &Table, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    offer(&greedy::construct(table, budget)?, gap, budget)
}

/// Offers the customers' best rows at these prices, with the bounds repaired.
pub(super) fn suggest(table: &Table, quote: &Quote, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    offer(&Plan::at_prices(table, quote, budget)?, gap, budget)
}

fn offer_improved(mut plan: Plan, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    let improved = trade::improve(&mut plan, budget);
    offer(&plan, gap, budget).and(improved)
}

/// A plan that was finished in a hurry is still offered, and the limit is reported after it.
fn offer(plan: &Plan, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    let assignment = plan.assignment();
    let work = 16 * assignment.cell_count();
    gap.offer_unrated(assignment);
    budget.spend(work).and_then(|()| budget.check())
}
