//! The Lagrangian bound that prunes a listing.
//!
//! At any prices λ ≥ 0, F is at most U = Σ λ × capacity + Σ each customer's best profit. Good prices only make the
//! listing quicker. They start where no customer profits, and follow the subgradient with Polyak's step towards t.

use dashu_int::IBig;

use super::table::{Likes, PRICE_DIGITS, Prices, Table, check_size};
use crate::mcap::Campaign;
use crate::solve::{Deadline, Limit};

const MAX_STEPS: usize = 2000;
/// In cells visited, over all steps.
const MAX_WORK: usize = 2_000_000;
/// After this many steps without a lower bound, the steps are halved.
const PATIENCE: usize = 20;
const MAX_HALVINGS: usize = 6;
/// With the spare room of a growing vector.
const BYTES_PER_CELL: f64 = 8.0;

pub(super) struct Bound {
    pub(super) table: Table,
    pub(super) prices: Prices,
    /// By customer: the profit of its best row.
    pub(super) profits: Vec<IBig>,
    /// By customer: its liked cells, and the zero cells that a valid assignment might give it.
    pub(super) usable: Vec<Vec<Campaign>>,
}

/// The bound at some prices.
struct Priced {
    prices: Prices,
    /// U − t.
    room: IBig,
    profits: Vec<IBig>,
    /// By campaign: how many more best rows hold it than it has places.
    excess: Vec<i64>,
}

impl Bound {
    pub(super) fn new(table: Table, deadline: Deadline) -> Result<Self, Limit> {
        let Priced { prices, room, profits, .. } = descend(&table, deadline)?;
        let (mut usable, mut cells) = (Vec::new(), 0);
        for (likes, profit) in table.customers.iter().zip(&profits) {
            deadline.check()?;
            let row = usable_cells(&table, likes, &prices, &(profit - &room));
            cells += row.len();
            check_size(cells, BYTES_PER_CELL)?;
            usable.push(row);
        }
        Ok(Self { table, prices, profits, usable })
    }
}

fn descend(table: &Table, deadline: Deadline) -> Result<Priced, Limit> {
    let row_work = |likes: &Likes| (likes.worths.len() + 1) * table.runs(likes).len();
    let step_work = table.customers.iter().map(row_work).sum::<usize>() + table.capacities.len() + 1;
    let mut best = Priced::at(table, ceiling(table), deadline)?;
    let mut next = best.step(0);
    // A tenth of the least difference between two fitnesses.
    let negligible = IBig::from(10).pow(PRICE_DIGITS as usize - 1);
    let (mut stale, mut halvings) = (0, 0);
    for _ in 0..MAX_STEPS.min(MAX_WORK / step_work) {
        let Some(prices) = next.filter(|_| halvings <= MAX_HALVINGS && best.room >= negligible) else { break };
        let current = Priced::at(table, prices, deadline)?;
        next = current.step(halvings);
        if current.room < best.room {
            (best, stale) = (current, 0);
        } else if stale < PATIENCE {
            stale += 1;
        } else {
            (stale, halvings) = (0, halvings + 1);
            next = best.step(halvings);
        }
    }
    Ok(best)
}

/// For each campaign, the most that any customer could earn with it.
fn ceiling(table: &Table) -> Vec<IBig> {
    let mut prices = vec![IBig::ZERO; table.capacities.len()];
    for likes in &table.customers {
        let Some(peak) = table.runs(likes).iter().map(|run| &run.rate).max() else { continue };
        for (campaign, worth) in &likes.worths {
            let price = &mut prices[campaign.index()];
            *price = (peak * worth).max(std::mem::take(price));
        }
    }
    prices
}

impl Priced {
    fn at(table: &Table, prices: Vec<IBig>, deadline: Deadline) -> Result<Self, Limit> {
        let prices = Prices::new(table, prices);
        let mut excess: Vec<_> = table.capacities.iter().map(|&places| -(places as i64)).collect();
        let mut profits = Vec::new();
        for likes in &table.customers {
            deadline.check()?;
            let (profit, row) = table.best_row(likes, &prices);
            row.iter().for_each(|campaign| excess[campaign.index()] += 1);
            profits.push(profit);
        }
        let takings: IBig = prices.all().iter().zip(&table.capacities).map(|(price, &places)| price * places).sum();
        let room = takings + profits.iter().sum::<IBig>() - &table.target;
        Ok(Self { prices, room, profits, excess })
    }

    /// The next prices, unless they would be the same.
    fn step(&self, halvings: usize) -> Option<Vec<IBig>> {
        let slopes = || self.prices.all().iter().zip(&self.excess);
        let can_move = |&(price, &excess): &(&IBig, &i64)| excess > 0 || !price.is_zero();
        let norm: i128 = slopes().filter(can_move).map(|(_, &excess)| i128::from(excess).pow(2)).sum();
        let length = (norm > 0).then(|| (&self.room * 3_u8 / (2 * norm)) >> halvings)?;
        (length > IBig::ZERO)
            .then(|| slopes().map(|(price, &excess)| (price + &length * excess).max(IBig::ZERO)).collect())
    }
}

/// Leaves out the zero cells whose price would bring even the best row below `least_profit`.
fn usable_cells(table: &Table, likes: &Likes, prices: &Prices, least_profit: &IBig) -> Vec<Campaign> {
    let beside_a_zero_cell = table.runs(likes).iter().map(|run| {
        let mut gains: Vec<_> = likes.gains(run, prices).map(|(gain, _)| gain.max(IBig::ZERO)).collect();
        gains.sort();
        gains.iter().rev().take(run.to - 1).sum::<IBig>()
    });
    let affordable = beside_a_zero_cell.max().unwrap_or_default() - least_profit;
    let zero_cells = likes.zero_cells(prices).take_while(|&campaign| *prices.of(campaign) <= affordable);
    likes.worths.iter().map(|&(campaign, _)| campaign).chain(zero_cells).collect()
}
