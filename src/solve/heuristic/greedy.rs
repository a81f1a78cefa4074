//! The constructive heuristic: make the most attractive recommendation, while one gains anything.
//!
//! By gain alone, the heavy campaigns would pick first and leave the light ones no good customer. So a
//! recommendation is measured against a share of what its campaign's last place would earn without suppression.
//! A heap holds each customer's best offer, which takes O(k) to renew: O(nk² + nk log n) in all.

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use super::plan::Plan;
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;
use crate::solve::prices::Table;
use crate::solve::tuning::SHARES;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    appeal: OrderedFloat<f64>,
    customer: usize,
    /// The cell's position in the customer's row.
    rank: usize,
}

/// A plan within the bounds. After the deadline it is finished in a hurry.
pub(super) fn construct<'a>(table: &'a Table, budget: &mut Budget) -> Result<Plan<'a>, Limit> {
    let last_place = |campaign: usize| {
        let (_, most) = table.bounds(campaign);
        let mut worths: Vec<f32> = table.column(campaign).iter().map(|cell| cell.1).collect();
        if most < worths.len() { f64::from(*worths.select_nth_unstable_by(most, |a, b| b.total_cmp(a)).1) } else { 0.0 }
    };
    let last_places: Vec<f64> = (0..table.ceilings.len()).map(last_place).collect();
    let attempt = |share: f64, budget: &mut Budget| {
        let mut plan = fill(table, |campaign| share * last_places[campaign], budget);
        plan.meet_bounds(budget).map(|()| plan)
    };
    let mut best = attempt(SHARES[0], budget)?;
    for &share in &SHARES[1..] {
        if budget.check().is_ok() {
            best = std::cmp::max_by(best, attempt(share, budget)?, |a, b| a.fitness().total_cmp(&b.fitness()));
        }
    }
    Ok(best)
}

fn fill<'a>(table: &'a Table, hurdle: impl Fn(usize) -> f64, budget: &mut Budget) -> Plan<'a> {
    let mut plan = Plan::empty(table);
    let mut tried: Rows<bool> = table.rows.iter().map(|row| row.iter().map(|_| false)).collect();
    let best_offer = |plan: &Plan, tried: &[bool], customer: usize| {
        let open = table.rows[customer]
            .iter()
            .enumerate()
            .filter(|&(rank, cell)| !tried[rank] && !plan.is_full(cell.0 as usize));
        let offers = open.filter_map(|(rank, &(campaign, worth))| {
            let gain = plan.gain((customer as u32, worth));
            (gain > 0.0).then(|| Offer { appeal: OrderedFloat(gain - hurdle(campaign as usize)), customer, rank })
        });
        offers.max()
    };
    let mut offers: BinaryHeap<_> =
        (0..table.rows.len()).filter_map(|customer| best_offer(&plan, &tried[customer], customer)).collect();
    while let Some(Offer { customer, rank, .. }) = offers.pop() {
        if budget.spend(20 + 2 * table.rows[customer].len()).is_err() {
            break;
        }
        let (campaign, worth) = table.rows[customer][rank];
        if !plan.is_full(campaign as usize) {
            plan.add(campaign as usize, (customer as u32, worth));
        }
        tried[customer][rank] = true;
        offers.extend(best_offer(&plan, &tried[customer], customer));
    }
    plan
}
