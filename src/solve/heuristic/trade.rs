//! Local search, in which two customers trade campaigns. No count and no row size changes, so every trade keeps the bounds.

use itertools::Itertools;

use super::plan::Plan;
use crate::rows::Rows;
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

/// Lets customers trade, and each campaign choose afresh, until a whole pass gains next to nothing. The plan keeps its
/// bounds, even if the deadline cuts this short.
pub(super) fn improve(plan: &mut Plan, budget: &mut Budget) -> Result<(), Limit> {
    for pass in 0..MAX_PASSES {
        let before = plan.fitness();
        budget.spend(16 * plan.table.rows.items().len())?;
        trade(plan, pass);
        (0..plan.members.len()).try_for_each(|campaign| budget.spend(plan.reselect(campaign, false)))?;
        // Worths have the 7 digits of an `f32`, so a smaller gain may be rounding.
        if plan.fitness() <= before * (1.0 + 1e-7) {
            break;
        }
    }
    Ok(())
}

/// For each pair of campaigns, matches the keenest offers in the two directions while they gain together.
fn trade(plan: &mut Plan, pass: usize) {
    let table = plan.table;
    let held: Rows<Cell> = Rows::grouped(plan.rows.len(), || {
        (0..).zip(&plan.members).flat_map(|(campaign, members)| {
            members.iter().map(move |&(customer, worth)| (customer as usize, (campaign, worth)))
        })
    });
    let mut offers = Vec::new();
    for (customer, row) in held.iter().enumerate() {
        let rate = table.rate(customer, row.len());
        let wanted =
            table.rows[customer].iter().filter(|cell| row.binary_search_by_key(&cell.0, |held| held.0).is_err());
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
