//! The moves of the local search. Each keeps the bounds, and none lowers F.
//!
//! Two customers trade campaigns; a campaign chooses its customers afresh; and customers give up the cells that earn
//! them nothing, for others to take as whole bundles.

use itertools::Itertools;

use super::greedy;
use super::plan::{Plan, has};
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;
use crate::solve::prices::Cell;
use crate::solve::tuning::{MAX_PASSES, OFFERS};

/// A customer would give up one campaign for another.
struct Swap {
    customer: u32,
    gives: Cell,
    takes: Cell,
    gain: f64,
}

impl Swap {
    fn pair(&self) -> (u32, u32) {
        (self.gives.0.min(self.takes.0), self.gives.0.max(self.takes.0))
    }
}

/// Makes each kind of move, and says whether another pass is worth its time. The plan keeps its bounds, even if the
/// deadline cuts this short.
pub(super) fn pass(plan: &mut Plan, number: usize, budget: &mut Budget) -> Result<bool, Limit> {
    let before = plan.fitness();
    budget.spend(16 * plan.table.rows.items().len())?;
    trade(plan, number);
    (0..plan.members.len()).try_for_each(|campaign| budget.spend(plan.reselect(campaign, false)))?;
    shorten_rows(plan);
    greedy::fill(plan, vec![0.0; plan.members.len()], budget);
    // Worths have the 7 digits of an `f32`, so a smaller gain may be rounding.
    Ok(number + 1 < MAX_PASSES && plan.fitness() > before * (1.0 + 1e-7))
}

/// Cuts each row down to as few of its richest cells as earn the most, as far as the lower bounds allow.
fn shorten_rows(plan: &mut Plan) {
    let (table, mut held) = (plan.table, plan.by_customer());
    let mut counts: Vec<_> = plan.members.iter().map(Vec::len).collect();
    let mut shortened = Plan::empty(table);
    for customer in 0..held.len() {
        let is_needed = |cell: &Cell| counts[cell.0 as usize] <= table.bounds(cell.0 as usize).0;
        let row = &mut held[customer];
        row.sort_unstable_by(|a, b| is_needed(b).cmp(&is_needed(a)).then(b.1.total_cmp(&a.1)));
        let (mut total, mut best_size, mut best_earnings) = (0.0, 0, 0.0);
        for (size, cell) in (1..).zip(row.iter()) {
            total += f64::from(cell.1);
            let earnings = table.rate(customer, size) * total;
            if earnings > best_earnings || is_needed(cell) {
                (best_size, best_earnings) = (size, earnings);
            }
        }
        row[..best_size].iter().for_each(|cell| shortened.add(cell.0 as usize, (customer as u32, cell.1)));
        row[best_size..].iter().for_each(|cell| counts[cell.0 as usize] -= 1);
    }
    *plan = shortened;
}

/// For each pair of campaigns, matches the keenest offers in the two directions while they gain together.
fn trade(plan: &mut Plan, pass: usize) {
    let (table, held) = (plan.table, plan.by_customer());
    let mut offers = Vec::new();
    for (customer, row) in held.iter().enumerate() {
        let rate = table.rate(customer, row.len());
        let wanted = table.rows[customer].iter().filter(|cell| !has(row, cell.0));
        let given = row.iter().cycle().skip(pass * OFFERS % row.len().max(1)).take(OFFERS.min(row.len()));
        for (&takes, &gives) in wanted.cartesian_product(given) {
            offers.push(Swap {
                customer: customer as u32,
                gives,
                takes,
                gain: rate * (f64::from(takes.1) - f64::from(gives.1)),
            });
        }
    }
    offers.sort_unstable_by(|a, b| a.pair().cmp(&b.pair()).then(b.gain.total_cmp(&a.gain)));

    let mut traded: Vec<Option<&Swap>> = vec![None; plan.rows.len()];
    for offers in offers.chunk_by(|a, b| a.pair() == b.pair()) {
        let is_open = |offer: &&Swap| traded[offer.customer as usize].is_none();
        let (up, down): (Vec<_>, Vec<_>) =
            offers.iter().filter(is_open).partition(|offer| offer.gives.0 < offer.takes.0);
        for offer in up.into_iter().zip(down).take_while(|(a, b)| a.gain + b.gain > 0.0).flat_map(<[_; 2]>::from) {
            traded[offer.customer as usize] = Some(offer);
        }
    }
    for (campaign, members) in (0..).zip(&mut plan.members) {
        members.retain(|&(customer, _)| traded[customer as usize].is_none_or(|offer| offer.gives.0 != campaign));
    }
    for &Swap { customer, gives, takes, .. } in traded.into_iter().flatten() {
        plan.members[takes.0 as usize].push((customer, takes.1));
        plan.rows[customer as usize].1 += f64::from(takes.1) - f64::from(gives.1);
    }
}
