//! The constructive heuristic: make the most attractive offer, while one gains anything.
//!
//! An offer is one recommendation, or a bundle of them for a customer whose rate needs a longer row, and it is judged by
//! its gain for each place. By gain alone, the heavy campaigns would pick first and leave the light ones no good
//! customer. So each place has a hurdle: a share of what its campaign's last place would earn without suppression.
//! A heap holds each customer's best offer, which takes O(k log k) to renew.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::plan::{Plan, has};
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;
use crate::solve::prices::{Cell, Table};
use crate::solve::tuning::SHARES;

/// A plan within the bounds. After the deadline it is finished in a hurry.
pub(super) fn construct<'a>(table: &'a Table, budget: &mut Budget) -> Result<Plan<'a>, Limit> {
    let last_place = |campaign: usize| {
        let (_, most) = table.bounds(campaign);
        let mut worths: Vec<f32> = table.column(campaign).iter().map(|cell| cell.1).collect();
        if most < worths.len() { f64::from(*worths.select_nth_unstable_by(most, |a, b| b.total_cmp(a)).1) } else { 0.0 }
    };
    let last_places: Vec<f64> = (0..table.ceilings.len()).map(last_place).collect();
    let attempt = |share: f64, budget: &mut Budget| {
        let mut plan = Plan::empty(table);
        fill(&mut plan, last_places.iter().map(|worth| share * worth).collect(), budget);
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

/// Hands out the plan's empty places, with these hurdles by campaign, until the deadline.
pub(super) fn fill(plan: &mut Plan, hurdles: Vec<f64>, budget: &mut Budget) {
    if (0..hurdles.len()).all(|campaign| plan.is_full(campaign)) {
        return;
    }
    let table = plan.table;
    let mut filler = Filler::new(plan, hurdles);
    let mut offers: BinaryHeap<_> = (0..table.rows.len()).filter_map(|customer| filler.best_offer(customer)).collect();
    while let Some(offer) = offers.pop() {
        let customer = offer.customer as usize;
        if budget.spend(20 + 2 * table.rows[customer].len()).is_err() {
            break;
        }
        match offer.cells {
            Cells::One { rank } => filler.give(customer, rank as usize),
            // Its campaigns may have filled up since it was made.
            Cells::Bundle { size } if filler.best_offer(customer) == Some(offer) => filler.give_bundle(customer, size),
            Cells::Bundle { .. } => {}
        }
        offers.extend(filler.best_offer(customer));
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    /// The gain above the hurdles for each place, as a whole number that sorts as the float does.
    appeal: i64,
    customer: u32,
    cells: Cells,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cells {
    /// The richest cells that are still open, and then zero cells.
    Bundle { size: u32 },
    /// The cell at this position of the customer's row in the table.
    One { rank: u32 },
}

fn sort_key(number: f64) -> i64 {
    let magnitude = number.abs().to_bits() as i64;
    if number < 0.0 { -magnitude } else { magnitude }
}

struct Filler<'p, 'a> {
    plan: &'p mut Plan<'a>,
    hurdles: Vec<f64>,
    /// By customer: what it had at the start.
    held: Rows<Cell>,
    /// By cell of the table: whether the customer has it.
    is_taken: Rows<bool>,
    /// By customer. Each gets zero cells once, so that it never gets one twice.
    may_pad: Vec<bool>,
    /// The campaigns to pad with, the least wanted last.
    padding: Vec<u32>,
}

impl<'p, 'a> Filler<'p, 'a> {
    fn new(plan: &'p mut Plan<'a>, hurdles: Vec<f64>) -> Self {
        let (table, held) = (plan.table, plan.by_customer());
        let mut is_taken = Rows::with_capacity(held.len(), table.rows.items().len());
        for (liked, held) in table.rows.iter().zip(held.iter()) {
            is_taken.push_row(liked.iter().map(|cell| has(held, cell.0)));
        }
        let mut padding: Vec<_> = (0..hurdles.len() as u32).collect();
        let demand = |campaign: usize| table.column(campaign).len() as i64 - table.bounds(campaign).1 as i64;
        padding.sort_by_key(|&campaign| Reverse(demand(campaign as usize)));
        Self { may_pad: vec![true; held.len()], plan, hurdles, held, is_taken, padding }
    }

    /// The cells that the customer could still get, richest first, each with its rank.
    fn open_cells(&self, customer: usize) -> impl Iterator<Item = (usize, Cell)> {
        let (cells, is_taken) = (&self.plan.table.rows[customer], &self.is_taken[customer]);
        cells.iter().copied().enumerate().filter(|&(rank, cell)| !is_taken[rank] && !self.plan.is_full(cell.0 as usize))
    }

    fn best_offer(&self, customer: usize) -> Option<Offer> {
        let (table, (size, total)) = (self.plan.table, self.plan.rows[customer]);
        let (earned, next_rate) = (table.rate(customer, size) * total, table.rate(customer, size + 1));
        let mut best = None;
        let mut consider = |earnings: f64, hurdle: f64, places: usize, cells: Cells| {
            if earnings > earned {
                let appeal = sort_key((earnings - earned - hurdle) / places as f64);
                best = best.max(Some(Offer { appeal, customer: customer as u32, cells }));
            }
        };
        let (mut places, mut bundle_total, mut bundle_hurdle) = (0, total, 0.0);
        for (rank, (campaign, worth)) in self.open_cells(customer) {
            let (worth, hurdle) = (f64::from(worth), self.hurdles[campaign as usize]);
            consider(next_rate * (total + worth), hurdle, 1, Cells::One { rank: rank as u32 });
            (places, bundle_total, bundle_hurdle) = (places + 1, bundle_total + worth, bundle_hurdle + hurdle);
            if places > 1 {
                let earnings = table.rate(customer, size + places) * bundle_total;
                consider(earnings, bundle_hurdle, places, Cells::Bundle { size: places as u32 });
            }
        }
        let out_of_reach = table.bands(customer).iter().rev().take_while(|band| band.from > size + places);
        for band in out_of_reach.filter(|band| self.may_pad[customer] && band.dip >= size + places) {
            let padded = band.from - size;
            consider(band.rate * bundle_total, bundle_hurdle, padded, Cells::Bundle { size: padded as u32 });
        }
        best
    }

    fn give(&mut self, customer: usize, rank: usize) {
        let (campaign, worth) = self.plan.table.rows[customer][rank];
        if !self.plan.is_full(campaign as usize) {
            self.plan.add(campaign as usize, (customer as u32, worth));
            self.is_taken[customer][rank] = true;
        }
    }

    /// Gives nothing if too few campaigns are left to pad with.
    fn give_bundle(&mut self, customer: usize, size: u32) {
        let ranks: Vec<_> = self.open_cells(customer).map(|(rank, _)| rank).take(size as usize).collect();
        let zero_cells = self.zero_cells(customer, size as usize - ranks.len());
        self.may_pad[customer] &= ranks.len() == size as usize;
        if ranks.len() + zero_cells.len() == size as usize {
            ranks.into_iter().for_each(|rank| self.give(customer, rank));
            zero_cells.into_iter().for_each(|campaign| self.plan.add(campaign as usize, (customer as u32, 0.0)));
        }
    }

    /// Up to `wanted` campaigns with a place left that the customer neither likes nor has. Full ones leave the list.
    fn zero_cells(&mut self, customer: usize, wanted: usize) -> Vec<u32> {
        let (mut found, mut looked_at) = (Vec::new(), Vec::new());
        while found.len() < wanted
            && let Some(campaign) = self.padding.pop()
        {
            if !self.plan.is_full(campaign as usize) {
                looked_at.push(campaign);
                if !has(self.plan.table.column(campaign as usize), customer as u32)
                    && !has(&self.held[customer], campaign)
                {
                    found.push(campaign);
                }
            }
        }
        self.padding.extend(looked_at.into_iter().rev());
        found
    }
}
