//! The cases that are in P: the two of section 4, and easy curves with no lower bounds.
//!
//! The paper sorts by p in its second case. With weights, the order must be that of w·p.

use std::cmp::Reverse;

use super::budget::Budget;
use super::flow;
use super::gap::Gap;
use super::outcome::{Finish, Limit, Technique};
use super::prices::ExactPrices;
use super::problem::Problem;
use crate::mcap::{Assignment, Customer, Sum};
use crate::rows::Rows;

/// Solves the instance if it is one of the three cases.
pub(super) fn run(problem: &Problem, gap: &mut Gap, budget: &mut Budget) -> Result<Option<Finish>, Limit> {
    let instance = problem.instance;
    let is_constant = |customer| {
        let paying = &problem.bands(customer)[1..];
        paying.iter().all(|band| (band.from, band.to) == (1, instance.campaign_count()))
    };
    let unbounded = |campaign| instance.min(campaign) == 0 && instance.capacity(campaign) == instance.customer_count();
    let (solved, reason) = if instance.customers().all(is_constant) {
        (
            campaign_by_campaign(problem, gap, budget),
            "every response is constant, so each campaign takes its best customers",
        )
    } else if instance.campaigns().all(unbounded) {
        (customer_by_customer(problem, gap, budget), "there are no bounds, so each customer takes its best campaigns")
    } else if flow::applies(problem) {
        (flow::solve(problem, gap, budget), "every response is easy and every min is 0, so it is a flow problem")
    } else {
        return Ok(None);
    };
    gap.trace("polynomial case", budget);
    match solved {
        Ok(()) if gap.is_closed() => Ok(Some(Finish::new(Technique::Polynomial, format!("polynomial case: {reason}")))),
        // Whole numbers of that length do not fit, but the ceiling prices may still do.
        Ok(()) | Err(Limit::Size(_)) => Ok(None),
        Err(limit) => Err(limit),
    }
}

/// O(nk log n).
fn campaign_by_campaign(problem: &Problem, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    let instance = problem.instance;
    let columns = Rows::grouped(instance.campaign_count(), || {
        instance.customers().flat_map(|customer| {
            let rate = instance.response(customer).at(1);
            let paying = instance.worths(customer).filter(|_| !rate.is_zero());
            paying.map(move |(campaign, worth)| (campaign.index(), (Reverse(worth.times(rate)), customer)))
        })
    });
    let (mut fitness, mut cells) = (Sum::default(), Vec::new());
    for (campaign, column) in instance.campaigns().zip(columns.iter()) {
        budget.spend(problem.exact_work * (column.len() + instance.min(campaign) as usize))?;
        let mut ranked: Vec<_> = column.iter().collect();
        ranked.sort_unstable();
        for (Reverse(value), customer) in ranked.into_iter().take(instance.capacity(campaign)) {
            fitness.add(value);
            cells.push((*customer, campaign));
        }
        let is_zero = |customer: &Customer| column.binary_search_by_key(customer, |&(_, paying)| paying).is_err();
        let padding = (instance.min(campaign) as usize).saturating_sub(column.len());
        cells.extend(instance.customers().filter(is_zero).take(padding).map(|customer| (customer, campaign)));
    }
    gap.offer_optimum(fitness.total(), Assignment::new(cells));
    Ok(())
}

/// With no bounds, prices of 0 are optimal, and the best rows at them are an assignment.
fn customer_by_customer(problem: &Problem, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    let free = gap.offer_prices(ExactPrices::zero(problem, budget)?);
    let rows = free.rows.iter().map(|row| row.iter().copied());
    gap.offer(problem.fitness_below(&free.bound), || problem.assignment(rows));
    Ok(())
}
