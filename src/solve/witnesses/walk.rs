//! The depth-first search for valid assignments, one customer's row at a level.
//!
//! Invariant: `room` is the core's, less what the fixed rows lose, and less what the campaigns must lose whatever the
//! other rows are. So it bounds F − t, and equals it once every row is fixed. A row is tried only if it keeps the room at
//! 0 or more, and every bound within reach.

use std::sync::Arc;

use dashu_int::IBig;
use itertools::Itertools;

use super::space::Space;
use super::subsets::Subsets;
use crate::mcap::{Assignment, Campaign, Customer};
use crate::solve::core::{Cells, Choice};

pub(super) enum Advance {
    Found(Assignment),
    /// The work ran out first.
    Stalled,
    Exhausted,
}

pub(super) struct Walk {
    space: Arc<Space>,
    /// The customer of each level.
    order: Vec<Customer>,
    path: Vec<Level>,
    /// So many rows at the start of the path are known to lie in a valid assignment. If that is all of them, nothing
    /// new lies below.
    proven: usize,
    /// By campaign: its recommendations in the fixed rows.
    counts: Vec<i64>,
    /// By campaign: the customers beyond the path who could take it.
    takers: Vec<i64>,
    room: IBig,
}

struct Level {
    /// Ascending, and without the compulsory cells.
    row: Cells,
    room_before: IBig,
    /// The row that this level began with, out of turn.
    first: Option<Cells>,
    /// The position of the current choice. They are taken from the last down, so the unpaid one comes after the others.
    choice: usize,
    /// Its rows: the cells that all have, and the sets of others.
    rows: Option<(Cells, Subsets<u32>)>,
}

impl Walk {
    /// Stands at `witness`, and goes on to every other valid assignment.
    pub(super) fn at(space: Arc<Space>, order: Vec<Customer>, witness: &Assignment) -> Self {
        let mut takers = vec![0; space.places.len()];
        space.cells.items().iter().for_each(|&cell| takers[cell as usize] += 1);
        let mut room = space.room.clone();
        for ((price, (_, most)), takers) in space.prices.iter().zip(&space.places).zip(&takers) {
            if *price > IBig::ZERO && most > takers {
                room -= price * (most - takers);
            }
        }
        let mut walk = Self { space, order, path: Vec::new(), proven: 0, counts: vec![0; takers.len()], takers, room };
        walk.follow(witness);
        walk
    }

    /// Searches for the next valid assignment, for about `work` cells.
    pub(super) fn advance(&mut self, mut work: usize) -> Advance {
        while work > 0 {
            let mut level = if self.is_complete() || self.proven == self.path.len() {
                let Some(level) = self.retract() else { return Advance::Exhausted };
                level
            } else {
                self.new_level(None)
            };
            while !self.choose_row(&mut level) {
                let Some(above) = self.retract() else { return Advance::Exhausted };
                level = above;
            }
            work = work.saturating_sub(self.cells().len() + 1);
            self.fix(level);
            if self.is_complete() {
                self.proven = self.path.len();
                return Advance::Found(self.assignment());
            }
        }
        Advance::Stalled
    }

    /// After a stall, goes back to the first row that is not known to lead anywhere, and returns the customers beyond
    /// it. Nothing was found below that row, so to search there afresh repeats nothing.
    pub(super) fn back_to_doubt(&mut self) -> Vec<Customer> {
        while self.path.len() > self.proven + 1 {
            self.retract();
        }
        self.order[self.path.len()..].to_vec()
    }

    /// Gives up all that lies below the path.
    pub(super) fn prune(&mut self) {
        self.proven = self.path.len();
    }

    /// Completes the path with the rows of `witness`, which must make it valid.
    pub(super) fn follow(&mut self, witness: &Assignment) {
        while !self.is_complete() {
            let chosen = witness.campaigns(self.customer()).iter();
            let chosen = chosen.filter(|campaign| self.space.compulsory.binary_search(campaign).is_err());
            self.fix(self.new_level(Some(chosen.map(|campaign| campaign.index() as u32).collect())));
        }
        self.proven = self.path.len();
    }

    /// The fixed rows.
    pub(super) fn assignment(&self) -> Assignment {
        Assignment::new(self.order.iter().zip(&self.path).flat_map(|(&customer, level)| {
            let chosen = level.row.iter().map(|&cell| Campaign::from_index(cell as usize));
            chosen.chain(self.space.compulsory.iter().copied()).map(move |campaign| (customer, campaign))
        }))
    }

    fn is_complete(&self) -> bool {
        self.path.len() == self.order.len()
    }

    /// The first customer beyond the path.
    fn customer(&self) -> Customer {
        self.order[self.path.len()]
    }

    fn cells(&self) -> &[u32] {
        &self.space.cells[self.customer().index()]
    }

    /// Whether the campaign ends short of `count` unless the next customer takes it.
    fn is_last_chance(&self, cell: usize, count: i64) -> bool {
        self.counts[cell] + self.takers[cell] <= count
    }

    /// What the room pays if the next customer leaves the cell, and what it pays if it takes it. A place that stays empty
    /// loses a positive price all the same, and a place beyond the min earns no negative one.
    fn charges(&self, cell: u32) -> (&IBig, &IBig) {
        let (cell, nothing) = (cell as usize, const { &IBig::ZERO });
        let (price, (least, most)) = (&self.space.prices[cell], self.space.places[cell]);
        match price.cmp(nothing) {
            std::cmp::Ordering::Greater if self.is_last_chance(cell, most) => (price, price),
            std::cmp::Ordering::Less if self.counts[cell] >= least => (nothing, nothing),
            _ => (nothing, price),
        }
    }

    /// The room that is left if the next customer earns `value` with this ascending row.
    fn room_after(&self, row: &[u32], value: &IBig) -> IBig {
        let charge =
            |cell: &u32| if row.binary_search(cell).is_ok() { self.charges(*cell).1 } else { self.charges(*cell).0 };
        let charged: IBig = self.cells().iter().map(charge).sum();
        &self.room + value - &self.space.surpluses[self.customer().index()] - charged
    }

    fn new_level(&self, first: Option<Cells>) -> Level {
        let (row, choice) = (first.clone().unwrap_or_default(), self.space.choices[self.customer().index()].len());
        Level { row, room_before: self.room.clone(), first, choice, rows: None }
    }

    /// Moves the next customer's level to its next row, if it has one.
    fn choose_row(&self, level: &mut Level) -> bool {
        let choices = &self.space.choices[self.customer().index()];
        loop {
            while let Some((taken, subsets)) = &mut level.rows
                && let Some(picked) = subsets.next()
            {
                level.row = taken.iter().copied().chain(picked).sorted_unstable().collect();
                let is_repeat = choices[level.choice].band == 0
                    && choices[1..].iter().any(|paying| paying.value_of(&level.row).is_some());
                if !is_repeat && level.first.as_ref() != Some(&level.row) {
                    return true;
                }
            }
            let Some(next) = level.choice.checked_sub(1) else { return false };
            (level.choice, level.rows) = (next, self.rows_of(&choices[next]));
        }
    }

    /// The rows of the choice that keep the room and the bounds.
    fn rows_of(&self, choice: &Choice) -> Option<(Cells, Subsets<u32>)> {
        let choice = choice.with_cells(self.cells().iter().filter_map(|&cell| {
            let (least, most) = self.space.places[cell as usize];
            let is_needed = self.is_last_chance(cell as usize, least);
            (is_needed || self.counts[cell as usize] >= most).then_some((cell, is_needed))
        }))?;
        let gain = |(cell, value): &(u32, IBig)| {
            let (left, taken) = self.charges(*cell);
            (value + left - taken, *cell)
        };
        let least_gain = -self.room_after(&choice.taken, &choice.value);
        Some((
            choice.taken,
            Subsets::new(choice.free.iter().map(gain).collect(), choice.least..=choice.most, least_gain),
        ))
    }

    fn fix(&mut self, level: Level) {
        let customer = self.customer();
        self.room = self.room_after(&level.row, &self.space.value(customer, &level.row));
        assert!(self.room >= IBig::ZERO, "a row is fixed only within the room");
        level.row.iter().for_each(|&cell| self.counts[cell as usize] += 1);
        self.space.cells[customer.index()].iter().for_each(|&cell| self.takers[cell as usize] -= 1);
        self.path.push(level);
    }

    fn retract(&mut self) -> Option<Level> {
        let level = self.path.pop()?;
        level.row.iter().for_each(|&cell| self.counts[cell as usize] -= 1);
        self.space.cells[self.customer().index()].iter().for_each(|&cell| self.takers[cell as usize] += 1);
        self.room.clone_from(&level.room_before);
        self.proven = self.proven.min(self.path.len());
        Some(level)
    }
}
