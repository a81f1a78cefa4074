//! The constructive heuristic: make the recommendation that gains most, while one gains anything.
//!
//! A customer's best next campaign is always its richest open one, so a heap needs one entry for each
//! customer, and the whole takes O(nk log n).

use std::collections::BinaryHeap;

use super::plan::Plan;
use super::table::Table;
use crate::solve::Deadline;

/// A plan within the upper bounds. Lower bounds are left to [`Plan::meet_bounds`].
pub(super) fn construct<'a>(table: &'a Table, deadline: Deadline) -> Plan<'a> {
    let mut plan = Plan::empty(table);
    // The bits of positive floats sort as the floats do.
    let offer = |plan: &Plan, customer: usize, from: usize| {
        let row = &table.rows[customer];
        let rank = (from..row.len()).find(|&rank| !plan.is_full(row[rank].0 as usize))?;
        let gain = plan.gain((customer as u32, row[rank].1));
        (gain > 0.0).then_some((gain.to_bits(), customer, rank))
    };
    let mut offers: BinaryHeap<_> =
        (0..table.rows.len()).filter_map(|customer| offer(&plan, customer, 0)).collect();
    while let Some((_, customer, rank)) = offers.pop().filter(|_| !deadline.has_passed()) {
        let (campaign, worth) = table.rows[customer][rank];
        if !plan.is_full(campaign as usize) {
            plan.add(campaign as usize, (customer as u32, worth));
        }
        offers.extend(offer(&plan, customer, rank + 1));
    }
    plan
}
