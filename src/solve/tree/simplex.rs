//! A dual simplex method in floats, for a node's [`Programme`]. Its columns are the customers' rows.
//!
//! One row of each block is its *key*, so the working basis is only k × k however many blocks there are (Dantzig and Van
//! Slyke, "Generalized Upper Bounding Techniques", 1967). A block may have astronomically many rows, so they are never
//! listed: the ratio test finds the one that it needs by Newton's method. It also passes as many changes of key as it can
//! in one long step. The method starts from any prices and any rows, with artificial variables for the rest of the basis.
//!
//! It is our own because the tree needs dual values, a limit on counted work, and columns that are never listed. The crate
//! `microlp` offers none of those, and `clarabel` took over 100 s where the method of multipliers takes 0.1 s.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::{EitherOrBoth, Itertools};
use ordered_float::OrderedFloat;

use super::inverse::{Entry, Inverse, SMALLEST_PIVOT};
use super::programme::{Programme, Row};
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::core::Choice;
use crate::solve::outcome::Limit;
use crate::solve::tuning::{MAX_PIVOTS, PIVOTS_PER_FACTORISATION};

/// An amount this near a whole number is one.
pub(super) const TOLERANCE: f64 = 1e-6;
/// Surpluses this near each other are equal.
const TIE: f64 = 1e-11;

/// Invariant: at the prices, each block's key and its rows in the basis are its best rows.
pub(super) struct Simplex<'a> {
    programme: &'a Programme,
    pub(super) prices: Vec<f64>,
    /// By block.
    keys: Vec<Row<'a>>,
    /// By position: a block and a row, whose column is that row less the key. `None` is an artificial, which must end at 0.
    basis: Vec<Option<(usize, Row<'a>)>>,
    /// By block: how many of its rows are in the basis.
    basic_counts: Vec<u32>,
    inverse: Inverse,
    /// If every block took only its key: the places left over, by campaign, and the value.
    spare: Vec<f64>,
    value: f64,
}

/// Where a row catches up with its block's key, as the prices move in some direction.
struct Breakpoint<'a> {
    step: f64,
    /// What it gains on the key for each unit of the step.
    speed: f64,
    row: Row<'a>,
}

/// The breakpoints that a step may still come to, each with its block.
struct Ahead<'a> {
    /// The step cannot be longer.
    horizon: f64,
    found: Vec<Option<(usize, Breakpoint<'a>)>>,
    /// Positions in `found`, the nearest first.
    by_step: BinaryHeap<Reverse<(OrderedFloat<f64>, usize)>>,
}

impl<'a> Ahead<'a> {
    fn pop(&mut self) -> Option<(usize, Breakpoint<'a>)> {
        let Reverse((_, position)) = self.by_step.pop()?;
        self.found[position].take()
    }
}

impl<'a> Simplex<'a> {
    /// `start` has, by block, the rows that an earlier basis used.
    pub(super) fn new(programme: &'a Programme, start: Vec<Vec<Row<'a>>>, budget: &mut Budget) -> Result<Self, Limit> {
        let prices = vec![0.0; programme.places.len()];
        let (mut keys, mut basis) = (Vec::with_capacity(start.len()), Vec::new());
        for (block, mut rows) in start.into_iter().enumerate() {
            keys.push(rows.pop().unwrap_or_else(|| programme.blocks[block].best_row(&prices)));
            basis.extend(rows.into_iter().map(|row| Some((block, row))));
        }
        let (basic_counts, inverse, spare) = (Vec::new(), Inverse::default(), programme.places.clone());
        let mut simplex = Self { programme, prices, keys, basis, basic_counts, inverse, spare, value: 0.0 };
        (0..programme.blocks.len()).for_each(|block| simplex.book_key(block, 1.0));
        simplex.factorise(budget)?;
        simplex.price_the_basis(budget)?;
        Ok(simplex)
    }

    /// Establishes the invariant. The prices make the rows in the basis tie, and those that are then not best leave it.
    fn price_the_basis(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        for (price, entry) in self.prices.iter_mut().zip(&self.basis) {
            *price = entry.as_ref().map_or(0.0, |(block, row)| row.value - self.keys[*block].value);
        }
        self.inverse.solve_transposed(&mut self.prices);
        for (index, block) in self.programme.blocks.iter().enumerate() {
            let best = block.best_row(&self.prices);
            if best.surplus_at(&self.prices) > self.keys[index].surplus_at(&self.prices) + TIE {
                self.set_key(index, best);
                self.basic_counts[index] = 0;
            }
        }
        let mut has_changed = false;
        for entry in &mut self.basis {
            has_changed |= entry.take_if(|(block, _)| self.basic_counts[*block] == 0).is_some();
        }
        if has_changed { self.factorise(budget) } else { Ok(()) }
    }

    fn factorise(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let mut entries = std::mem::take(&mut self.basis);
        entries.retain(Option::is_some);
        let columns: Rows<Entry> =
            entries.iter().flatten().map(|(block, row)| difference(row, &self.keys[*block])).collect();
        let (inverse, owners) = Inverse::factorise(self.prices.len(), &columns, budget)?;
        self.inverse = inverse;
        self.basis = owners.into_iter().map(|owner| entries[owner?].take()).collect();
        self.basic_counts = vec![0; self.keys.len()];
        self.basis.iter().flatten().for_each(|(block, _)| self.basic_counts[*block] += 1);
        Ok(())
    }

    fn book_key(&mut self, block: usize, sign: f64) {
        let (key, count) = (&self.keys[block], sign * self.programme.blocks[block].count);
        self.value += count * key.value;
        key.taken.iter().for_each(|&cell| self.spare[cell as usize] -= count);
    }

    /// Returns the old key.
    fn set_key(&mut self, block: usize, row: Row<'a>) -> Row<'a> {
        self.book_key(block, -1.0);
        let old = std::mem::replace(&mut self.keys[block], row);
        self.book_key(block, 1.0);
        old
    }

    /// Lowers the Lagrangian bound, and returns true at its least. Returns false once it is below `cutoff`, or if the
    /// method stalls.
    pub(super) fn optimise(&mut self, cutoff: f64, budget: &mut Budget) -> Result<bool, Limit> {
        let blocks = &self.programme.blocks;
        let cells: usize = blocks.iter().flat_map(|block| &block.choices).map(|it| it.cells().count() + 1).sum();
        for pivots in 1..=2 + MAX_PIVOTS.get() * (blocks.len() + self.prices.len()) {
            budget.spend(cells / 2 + 2 * self.prices.len() + self.inverse.size() / 2)?;
            let Some((position, amount)) = self.leaving() else { return Ok(true) };
            let mut direction = vec![0.0; self.prices.len()];
            direction[position] = -amount.signum();
            self.inverse.solve_transposed(&mut direction);
            let Some((block, row)) = self.move_prices(&direction, amount.abs(), cutoff) else { break };
            let is_stable = self.pivot(position, block, row);
            if !is_stable || pivots % PIVOTS_PER_FACTORISATION.get() == 0 {
                self.factorise(budget)?;
            }
        }
        Ok(false)
    }

    /// How many customers take the row at each position of the basis, and how many take each block's key.
    fn amounts(&self) -> (Vec<f64>, Vec<f64>) {
        let mut by_position = self.spare.clone();
        self.inverse.solve(&mut by_position);
        let mut by_key: Vec<_> = self.programme.blocks.iter().map(|block| block.count).collect();
        for (entry, amount) in self.basis.iter().zip(&by_position) {
            if let Some((block, _)) = entry {
                by_key[*block] -= amount;
            }
        }
        (by_position, by_key)
    }

    /// The position whose amount is furthest out of bounds, and that amount. A key moves into the basis first.
    fn leaving(&mut self) -> Option<(usize, f64)> {
        let (by_position, by_key) = self.amounts();
        let (mut worst, mut worst_amount) = (None, TOLERANCE);
        for (position, (entry, &amount)) in self.basis.iter().zip(&by_position).enumerate() {
            let (own, of_key) = entry.as_ref().map_or((amount, 0.0), |(block, _)| (amount.min(0.0), by_key[*block]));
            for (amount, is_key) in [(own, false), (of_key.min(0.0), true)] {
                if amount.abs() > worst_amount.abs() {
                    (worst, worst_amount) = (Some((position, is_key)), amount);
                }
            }
        }
        let (position, is_key) = worst?;
        if is_key {
            self.swap_with_key(position);
        }
        Some((position, worst_amount))
    }

    fn swap_with_key(&mut self, position: usize) {
        let Some((block, row)) = self.basis[position].take() else { return };
        if self.basic_counts[block] > 1 {
            for sibling in self.basis.iter().positions(|entry| entry.as_ref().is_some_and(|it| it.0 == block)) {
                self.inverse.push((sibling as u32, 1.0), [(position as u32, -1.0)]);
            }
        }
        self.inverse.push((position as u32, -1.0), []);
        self.basis[position] = Some((block, self.set_key(block, row)));
    }

    /// The ratio test. Moves the prices in a direction in which the bound falls at the rate `slope`, changing keys on
    /// the way, until a row must enter the basis. There is none if the bound passes `cutoff` first.
    fn move_prices(&mut self, direction: &[f64], mut slope: f64, cutoff: f64) -> Option<(usize, Row<'a>)> {
        let bound = self.value + self.prices.iter().zip(&self.spare).map(|(price, spare)| price * spare).sum::<f64>();
        let mut to_fall = (bound - cutoff).max(0.0);
        let mut ahead = Ahead { horizon: f64::INFINITY, found: Vec::new(), by_step: BinaryHeap::new() };
        for block in 0..self.keys.len() {
            self.look_ahead(block, direction, slope, &mut ahead);
        }
        let mut step = 0.0;
        let entering = loop {
            let next = ahead.pop().filter(|(_, point)| (point.step - step) * slope < to_fall);
            let Some((block, point)) = next else {
                step += to_fall / slope;
                break None;
            };
            to_fall -= (point.step - step) * slope;
            step = point.step;
            // From here on the block's customers would rather take that row, so the bound falls more slowly.
            slope -= point.speed * self.programme.blocks[block].count;
            if slope < TOLERANCE / 2.0 || self.basic_counts[block] > 0 {
                break Some((block, point.row));
            }
            self.set_key(block, point.row);
            self.look_ahead(block, direction, slope, &mut ahead);
        };
        self.prices.iter_mut().zip(direction).for_each(|(price, along)| *price += step * along);
        entering
    }

    /// Adds the block's next breakpoint. No step passes one of a block in the basis, or one that alone ends the fall.
    fn look_ahead(&self, block: usize, direction: &[f64], slope: f64, ahead: &mut Ahead<'a>) {
        let Some(point) = self.breakpoint(block, direction, ahead.horizon) else { return };
        if self.basic_counts[block] > 0 || point.speed * self.programme.blocks[block].count >= slope {
            ahead.horizon = point.step;
        }
        ahead.by_step.push(Reverse((OrderedFloat(point.step), ahead.found.len())));
        ahead.found.push(Some((block, point)));
    }

    /// The block's first breakpoint, if that comes before `horizon`. Each row that is best at some step shows where it
    /// caught up, and the search goes on from there.
    fn breakpoint(&self, block: usize, direction: &[f64], horizon: f64) -> Option<Breakpoint<'a>> {
        let key = &self.keys[block];
        let key_speed = key.dot(direction);
        let (mut first, mut step) = (None, horizon);
        for choice in &self.programme.blocks[block].choices {
            loop {
                let row = choice.row_with_most(|cell, value| {
                    if step.is_finite() { value - self.prices[cell] - step * direction[cell] } else { -direction[cell] }
                });
                let speed = key_speed - row.dot(direction);
                if speed < SMALLEST_PIVOT {
                    break;
                }
                let crossing = (key.surplus_at(&self.prices) - row.surplus_at(&self.prices)).max(0.0) / speed;
                if crossing >= step || crossing.is_nan() {
                    break;
                }
                step = crossing;
                first = Some(Breakpoint { step, speed, row });
            }
        }
        first
    }

    /// Puts the row into the basis. Returns false if the inverse has to be made afresh.
    fn pivot(&mut self, position: usize, block: usize, row: Row<'a>) -> bool {
        let mut column = vec![0.0; self.prices.len()];
        difference(&row, &self.keys[block]).for_each(|(cell, entry)| column[cell as usize] = entry);
        self.inverse.solve(&mut column);
        self.basic_counts[block] += 1;
        if let Some((left, _)) = self.basis[position].replace((block, row)) {
            self.basic_counts[left] -= 1;
        }
        let pivot = column[position];
        self.inverse.push((position as u32, pivot), (0..).zip(column));
        pivot.abs() >= SMALLEST_PIVOT
    }

    /// By block: its key and its rows in the basis, each with its amount.
    pub(super) fn rows_in_use(self) -> Vec<Vec<(Row<'a>, f64)>> {
        let (by_position, by_key) = self.amounts();
        let mut used: Vec<_> = self.keys.into_iter().zip(by_key).map(|key| vec![key]).collect();
        for (entry, amount) in self.basis.into_iter().zip(by_position) {
            if let Some((block, row)) = entry {
                used[block].push((row, amount));
            }
        }
        used
    }
}

fn difference(row: &Choice<f64>, key: &Choice<f64>) -> impl Iterator<Item = Entry> {
    row.taken.iter().copied().merge_join_by(key.taken.iter().copied(), u32::cmp).filter_map(|cell| match cell {
        EitherOrBoth::Left(entering) => Some((entering, 1.0)),
        EitherOrBoth::Right(leaving) => Some((leaving, -1.0)),
        EitherOrBoth::Both(..) => None,
    })
}
