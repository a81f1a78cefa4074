//! An assignment under construction, and the move that both repairs and improves it: a campaign chooses
//! its customers afresh while all others stay.

use crate::mcap::{Assignment, Campaign};
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::gap::Gap;
use crate::solve::outcome::Limit;
use crate::solve::prices::{Cell, FloatPrices, Table};
use crate::solve::tuning::MAX_DENSE_CELLS;

pub(super) struct Plan<'a> {
    pub(super) table: &'a Table<'a>,
    /// By campaign: the customers that it recommends to.
    pub(super) members: Vec<Vec<Cell>>,
    /// By customer: the size of its row, and the sum of its w·p.
    pub(super) rows: Vec<(usize, f64)>,
}

impl<'a> Plan<'a> {
    pub(super) fn empty(table: &'a Table) -> Self {
        Self { table, members: vec![Vec::new(); table.ceilings.len()], rows: vec![(0, 0.0); table.rows.len()] }
    }

    /// Every customer takes its best row, and then the bounds are mended.
    pub(super) fn at_prices(table: &'a Table, prices: &FloatPrices, budget: &mut Budget) -> Result<Self, Limit> {
        let mut plan = Self::empty(table);
        table.best_rows(prices, 1, budget)?.1.for_each(|(campaign, cell)| plan.add(campaign as usize, cell));
        // Best rows count the compulsory cells but do not list them.
        for campaign in &table.problem.compulsory {
            budget.spend(plan.reselect(campaign.index(), true))?;
        }
        plan.meet_bounds(budget).map(|()| plan)
    }

    pub(super) fn is_full(&self, campaign: usize) -> bool {
        self.members[campaign].len() >= self.table.bounds(campaign).1
    }

    pub(super) fn add(&mut self, campaign: usize, (customer, worth): Cell) {
        let (size, total) = &mut self.rows[customer as usize];
        (*size, *total) = (*size + 1, *total + f64::from(worth));
        self.members[campaign].push((customer, worth));
    }

    /// What F gains if the customer gets one more campaign, of this worth.
    fn gain(&self, (customer, worth): Cell) -> f64 {
        let (size, total) = self.rows[customer as usize];
        let rate = |size| self.table.rate(customer as usize, size);
        rate(size + 1) * (total + f64::from(worth)) - rate(size) * total
    }

    pub(super) fn fitness(&self) -> f64 {
        self.rows.iter().enumerate().map(|(customer, &(size, total))| self.table.rate(customer, size) * total).sum()
    }

    /// Gives the campaign the customers who gain most from it, within its bounds, and returns the work. O(n).
    pub(super) fn reselect(&mut self, campaign: usize, hurry: bool) -> usize {
        for (customer, worth) in std::mem::take(&mut self.members[campaign]) {
            let (size, total) = &mut self.rows[customer as usize];
            (*size, *total) = (*size - 1, if *size == 1 { 0.0 } else { *total - f64::from(worth) });
        }
        let (customers, (least, most)) = (self.rows.len(), self.table.bounds(campaign));
        let column = self.table.column(campaign);
        let sparse =
            hurry || customers.saturating_mul(self.members.len()) > MAX_DENSE_CELLS + 2 * self.table.rows.items().len();
        let zero_cells = (customers - column.len()).min(if sparse { least } else { customers });
        let start = (campaign as u64 * customers as u64 / self.members.len() as u64) as usize;
        let others = (start..customers).chain(0..start).map(|customer| customer as u32);
        let zeros = others.filter(|&customer| !has(column, customer)).take(zero_cells);
        let cells = column.iter().copied().chain(zeros.map(|customer| (customer, 0.0)));
        let mut ranked: Vec<_> = cells.map(|cell| (self.gain(cell), cell)).collect();
        let count = ranked.iter().filter(|(gain, _)| *gain > 0.0).count().clamp(least, most);
        if count < ranked.len() {
            ranked.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
        }
        ranked[..count].iter().for_each(|&(_, cell)| self.add(campaign, cell));
        4 * ranked.len()
    }

    /// Mends every campaign that is out of its bounds. After the deadline it finishes roughly, unless that takes long.
    pub(super) fn meet_bounds(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let mut hurry = false;
        for campaign in 0..self.members.len() {
            let (least, most) = self.table.bounds(campaign);
            if (least..=most).contains(&self.members[campaign].len()) {
                continue;
            }
            match budget.spend(self.reselect(campaign, hurry)) {
                Err(limit) if !hurry && !self.table.problem.can_finish_in_a_hurry() => return Err(limit),
                Err(_) => hurry = true,
                Ok(()) => {}
            }
        }
        Ok(())
    }

    /// By customer: its cells, ascending by campaign.
    pub(super) fn by_customer(&self) -> Rows<Cell> {
        Rows::grouped(self.rows.len(), || {
            (0..).zip(&self.members).flat_map(|(campaign, members)| {
                members.iter().map(move |&(customer, worth)| (customer as usize, (campaign, worth)))
            })
        })
    }

    /// A plan that was finished in a hurry is still offered, and the limit is reported after it.
    pub(super) fn offer(&self, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
        let held = self.by_customer();
        let rows = held.iter().map(|row| row.iter().map(|cell| Campaign::from_index(cell.0 as usize)));
        gap.offer_unrated(Assignment::from_rows(rows.collect()));
        budget.spend(16 * held.items().len()).and_then(|()| budget.check())
    }
}

pub(super) fn has(ascending: &[Cell], index: u32) -> bool {
    ascending.binary_search_by_key(&index, |cell| cell.0).is_ok()
}
