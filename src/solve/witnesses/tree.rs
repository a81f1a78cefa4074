//! The depth-first search for valid assignments, one customer's row at a level.
//!
//! Invariant: `room` is what the fixed rows earn, plus the best profits of the other customers, plus the prices of
//! the places that those could still fill, less t. So it bounds F − t, and equals it once every row is fixed. A row
//! is tried only if it keeps the room at 0 or more, and every bound within reach.

use std::sync::Arc;

use dashu_int::IBig;

use super::bound::Bound;
use super::subsets::Subsets;
use crate::mcap::{Assignment, Campaign, Customer};

pub(super) enum Step {
    Found(Assignment),
    /// The work ran out first.
    Stalled,
    Exhausted,
}

pub(super) struct Tree {
    bound: Arc<Bound>,
    /// The customer of each level.
    order: Vec<Customer>,
    path: Vec<Level>,
    /// So many rows at the start of the path are known to lie in a valid assignment. If that is all of them, nothing
    /// new lies below.
    proven: usize,
    /// By campaign: its recommendations in the fixed rows.
    counts: Vec<usize>,
    /// By campaign: the customers beyond the path who could use it.
    takers: Vec<usize>,
    room: IBig,
}

struct Level {
    /// Ascending.
    row: Vec<Campaign>,
    room_before: IBig,
    /// The row that this level began with, out of turn.
    first: Option<Vec<Campaign>>,
    /// 0 stands for the empty row, and the customer's runs follow.
    next_run: usize,
    /// The rows of the current run: the campaigns that a min forces, and the choices beside them.
    choices: Option<(Vec<Campaign>, Subsets<Campaign>)>,
}

impl Tree {
    /// Stands at `witness`, and goes on to every other valid assignment.
    pub(super) fn at(bound: Arc<Bound>, order: Vec<Customer>, witness: &Assignment) -> Self {
        let table = &bound.table;
        let mut takers = vec![0; table.capacities.len()];
        bound.usable.iter().flatten().for_each(|campaign| takers[campaign.index()] += 1);
        let fillable = table.capacities.iter().zip(&takers).map(|(&places, &takers)| places.min(takers));
        let takings: IBig = bound.prices.all().iter().zip(fillable).map(|(price, places)| price * places).sum();
        let room = takings + bound.profits.iter().sum::<IBig>() - &table.target;
        let counts = vec![0; takers.len()];
        let mut tree = Self { bound, order, path: Vec::new(), proven: 0, counts, takers, room };
        tree.follow(witness);
        tree
    }

    /// Searches for the next valid assignment, for about `work` cells.
    pub(super) fn advance(&mut self, mut work: usize) -> Step {
        while work > 0 {
            let mut level = if self.is_complete() || self.proven == self.path.len() {
                let Some(level) = self.retract() else { return Step::Exhausted };
                level
            } else {
                self.new_level(None)
            };
            while !self.choose_row(&mut level) {
                let Some(above) = self.retract() else { return Step::Exhausted };
                level = above;
            }
            work = work.saturating_sub(self.usable().len() + 1);
            self.fix(level);
            if self.is_complete() {
                self.proven = self.path.len();
                return Step::Found(self.assignment());
            }
        }
        Step::Stalled
    }

    /// After a stall, goes back to the first row that is not known to lead anywhere, and returns the rows up to it.
    /// Nothing was found below that row, so to search there afresh repeats nothing.
    pub(super) fn back_to_doubt(&mut self) -> Vec<(Customer, &[Campaign])> {
        while self.path.len() > self.proven + 1 {
            self.retract();
        }
        self.order.iter().copied().zip(self.path.iter().map(|level| level.row.as_slice())).collect()
    }

    /// Gives up all that lies below the path.
    pub(super) fn prune(&mut self) {
        self.proven = self.path.len();
    }

    /// Completes the path with the rows of `witness`, which must make it valid.
    pub(super) fn follow(&mut self, witness: &Assignment) {
        while !self.is_complete() {
            let row = witness.campaigns(self.order[self.path.len()]);
            self.fix(self.new_level(Some(row.to_vec())));
        }
        self.proven = self.path.len();
    }

    pub(super) fn assignment(&self) -> Assignment {
        let rows = self.order.iter().zip(&self.path);
        Assignment::new(rows.flat_map(|(&customer, level)| level.row.iter().map(move |&campaign| (customer, campaign))))
    }

    fn is_complete(&self) -> bool {
        self.path.len() == self.order.len()
    }

    /// The index of the first customer beyond the path.
    fn customer(&self) -> usize {
        self.order[self.path.len()].index()
    }

    fn usable(&self) -> &[Campaign] {
        &self.bound.usable[self.customer()]
    }

    fn places_left(&self, campaign: Campaign) -> usize {
        self.bound.table.capacities[campaign.index()] - self.counts[campaign.index()]
    }

    /// Whether a place stays empty unless the next customer takes it.
    fn is_last_chance(&self, campaign: Campaign) -> bool {
        self.places_left(campaign) >= self.takers[campaign.index()]
    }

    /// The room that is left if the next customer gets nothing.
    fn room_without_row(&self) -> IBig {
        let wasted = self.usable().iter().filter(|&&campaign| self.is_last_chance(campaign));
        let wasted: IBig = wasted.map(|&campaign| self.bound.prices.of(campaign)).sum();
        &self.room - &self.bound.profits[self.customer()] - wasted
    }

    /// What a cell of the next customer adds to that.
    fn gain(&self, campaign: Campaign, rate: &IBig) -> IBig {
        let worth = self.bound.table.customers[self.customer()].worth(campaign);
        let earned = worth.map_or(IBig::ZERO, |worth| rate * worth);
        if self.is_last_chance(campaign) { earned } else { earned - self.bound.prices.of(campaign) }
    }

    fn new_level(&self, first: Option<Vec<Campaign>>) -> Level {
        let row = first.clone().unwrap_or_default();
        Level { row, room_before: self.room.clone(), first, next_run: 0, choices: None }
    }

    /// Moves the next customer's level to its next row, if it has one.
    fn choose_row(&self, level: &mut Level) -> bool {
        let runs = self.bound.table.runs(&self.bound.table.customers[self.customer()]);
        loop {
            if let Some((forced, subsets)) = &mut level.choices
                && let Some(mut row) = subsets.next()
            {
                row.extend_from_slice(forced);
                row.sort_unstable();
                if level.first.as_ref() != Some(&row) {
                    level.row = row;
                    return true;
                }
                continue;
            }
            level.choices = match level.next_run.checked_sub(1).map(|run| runs.get(run)) {
                None => self.rows_of_sizes(0, 0, &IBig::ZERO),
                Some(Some(run)) if run.from <= self.usable().len() => self.rows_of_sizes(run.from, run.to, &run.rate),
                Some(_) => return false,
            };
            level.next_run += 1;
        }
    }

    fn rows_of_sizes(&self, from: usize, to: usize, rate: &IBig) -> Option<(Vec<Campaign>, Subsets<Campaign>)> {
        let is_forced = |campaign: &Campaign| {
            let index = campaign.index();
            self.counts[index] + self.takers[index] <= self.bound.table.minima[index]
        };
        let open = self.usable().iter().copied().filter(|&campaign| self.places_left(campaign) > 0);
        let (forced, free): (Vec<_>, Vec<_>) = open.partition(is_forced);
        let sizes = from.saturating_sub(forced.len())..=to.checked_sub(forced.len())?;
        let room = self.room_without_row() + forced.iter().map(|&campaign| self.gain(campaign, rate)).sum::<IBig>();
        let gains = free.into_iter().map(|campaign| (self.gain(campaign, rate), campaign)).collect();
        Some((forced, Subsets::new(gains, sizes, -room)))
    }

    fn fix(&mut self, level: Level) {
        let customer = self.customer();
        let runs = self.bound.table.runs(&self.bound.table.customers[customer]);
        let run = runs.partition_point(|run| run.to < level.row.len());
        let gained: IBig = level.row.iter().map(|&campaign| self.gain(campaign, &runs[run].rate)).sum();
        self.room = self.room_without_row() + gained;
        assert!(self.room >= IBig::ZERO, "a row is fixed only within the room");
        level.row.iter().for_each(|campaign| self.counts[campaign.index()] += 1);
        self.bound.usable[customer].iter().for_each(|campaign| self.takers[campaign.index()] -= 1);
        self.path.push(level);
    }

    fn retract(&mut self) -> Option<Level> {
        let level = self.path.pop()?;
        level.row.iter().for_each(|campaign| self.counts[campaign.index()] -= 1);
        self.bound.usable[self.customer()].iter().for_each(|campaign| self.takers[campaign.index()] += 1);
        self.room.clone_from(&level.room_before);
        self.proven = self.proven.min(self.path.len());
        Some(level)
    }
}
