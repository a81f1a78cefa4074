//! An exact dual simplex method for "each block shares its count among its columns, and every campaign
//! balances".
//!
//! One column of each block is its key, so the working basis is only k × k however many blocks there are
//! (Dantzig and Van Slyke's generalised upper bounds). Its inverse is kept in whole numbers over one
//! denominator, so there is no tolerance to tune. The method starts from any prices, with an artificial
//! variable for each campaign, and its ratio test passes as many changes of key as it can in one step.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use dashu_int::IBig;
use dashu_int::ops::Abs;
use itertools::Itertools;

use crate::solve::budget::Budget;
use crate::solve::core::{Choice, total};
use crate::solve::outcome::Limit;

pub(super) struct Block {
    pub(super) count: i64,
    /// 1 for customers, who use places, and −1 for campaigns, which supply them.
    pub(super) sign: i64,
    /// Each is one row of a customer, or a place of a campaign.
    pub(super) columns: Vec<Choice>,
}

impl Block {
    fn dot(&self, column: usize, vector: &[IBig]) -> IBig {
        let total = total(&self.columns[column].taken, vector);
        if self.sign < 0 { -total } else { total }
    }

    /// The column's value less its price, times the prices' denominator.
    fn surplus(&self, column: usize, prices: &[IBig], denominator: &IBig) -> IBig {
        &self.columns[column].value * denominator - self.dot(column, prices)
    }
}

pub(super) struct Vertex {
    /// Rounded to whole numbers.
    pub(super) prices: Vec<IBig>,
    /// By block: the columns in use and their amounts, times the denominator.
    pub(super) amounts: Vec<Vec<(usize, IBig)>>,
    pub(super) denominator: IBig,
}

/// Solves the programme. Gives up, with `None`, only if it is infeasible or the method stalls.
pub(super) fn solve(
    blocks: &[Block],
    prices: &[IBig],
    work: usize,
    budget: &mut Budget,
) -> Result<Option<Vertex>, Limit> {
    let mut simplex = Simplex::new(blocks, prices);
    let columns: usize = blocks.iter().map(|block| block.columns.len()).sum();
    budget.spend(8 * work * columns)?;
    for _ in 0..1000 + 20 * (columns + prices.len()) {
        budget.spend(work * (columns + 2 * prices.len().pow(2)))?;
        let amounts = simplex.amounts();
        let Some((position, amount)) = simplex.leaving(&amounts) else {
            return Ok(Some(simplex.into_optimum(amounts)));
        };
        let Some((block, column)) = simplex.entering(position, amount) else { break };
        simplex.pivot(position, block, column);
    }
    Ok(None)
}

struct Simplex<'a> {
    blocks: &'a [Block],
    keys: Vec<usize>,
    /// The block and column at each position of the working basis. `None` is an artificial, which must end at 0.
    basis: Vec<Option<(usize, usize)>>,
    /// The inverse of the working basis, times the denominator.
    inverse: Vec<Vec<IBig>>,
    /// Times the denominator.
    prices: Vec<IBig>,
    /// Positive.
    denominator: IBig,
    /// By campaign: the places left over if every block took only its key.
    spare: Vec<i64>,
}

/// The step `loss / speed` at which a column catches up with its block's key. The smallest is the greatest.
struct Breakpoint {
    loss: IBig,
    speed: IBig,
    block: usize,
    column: usize,
}

impl Ord for Breakpoint {
    fn cmp(&self, other: &Self) -> Ordering {
        (&other.loss * &self.speed).cmp(&(&self.loss * &other.speed)).then_with(|| self.speed.cmp(&other.speed))
    }
}

impl PartialOrd for Breakpoint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Breakpoint {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Breakpoint {}

impl<'a> Simplex<'a> {
    fn new(blocks: &'a [Block], prices: &[IBig]) -> Self {
        let size = prices.len();
        let best_column = |block: &Block| {
            (0..block.columns.len()).map(|column| block.surplus(column, prices, &IBig::ONE)).position_max().unwrap_or(0)
        };
        let mut simplex = Self {
            blocks,
            keys: blocks.iter().map(best_column).collect(),
            basis: vec![None; size],
            inverse: (0..size).map(|row| (0..size).map(|column| IBig::from(row == column)).collect()).collect(),
            prices: prices.to_vec(),
            denominator: IBig::ONE,
            spare: vec![0; size],
        };
        (0..blocks.len()).for_each(|block| simplex.book_key(block, -1));
        simplex
    }

    fn book_key(&mut self, block: usize, direction: i64) {
        let Block { count, sign, columns } = &self.blocks[block];
        for &cell in &columns[self.keys[block]].taken {
            self.spare[cell as usize] += direction * sign * count;
        }
    }

    fn set_key(&mut self, block: usize, column: usize) {
        self.book_key(block, 1);
        self.keys[block] = column;
        self.book_key(block, -1);
    }

    fn positions(&self, block: usize) -> impl Iterator<Item = usize> {
        (0..self.basis.len()).filter(move |&position| self.basis[position].is_some_and(|(owner, _)| owner == block))
    }

    /// By position, times the denominator.
    fn amounts(&self) -> Vec<IBig> {
        let product = |row: &Vec<IBig>| {
            let terms = row.iter().zip(&self.spare).filter(|(entry, spare)| **spare != 0 && !entry.is_zero());
            terms.map(|(entry, spare)| entry * spare).sum()
        };
        self.inverse.iter().map(product).collect()
    }

    fn key_amount(&self, block: usize, amounts: &[IBig]) -> IBig {
        self.positions(block)
            .fold(&self.denominator * self.blocks[block].count, |rest, position| rest - &amounts[position])
    }

    /// The row of the inverse for a block's key.
    fn key_row(&self, block: usize) -> Vec<IBig> {
        let mut row = vec![IBig::ZERO; self.basis.len()];
        for position in self.positions(block) {
            row.iter_mut().zip(&self.inverse[position]).for_each(|(total, entry)| *total -= entry);
        }
        row
    }

    /// The position whose amount is furthest out of bounds, and that amount. A key moves into the basis first.
    fn leaving(&mut self, amounts: &[IBig]) -> Option<(usize, IBig)> {
        let candidates = self.basis.iter().zip(amounts).enumerate().flat_map(|(position, (entry, amount))| {
            let own = Some(amount.clone()).filter(|it| *it < IBig::ZERO || (entry.is_none() && !it.is_zero()));
            let key = entry.map(|(block, _)| self.key_amount(block, amounts)).filter(|it| *it < IBig::ZERO);
            own.map(|amount| (position, amount, false)).into_iter().chain(key.map(|amount| (position, amount, true)))
        });
        let (position, amount, is_key) = candidates.max_by_key(|(_, amount, _)| amount.abs())?;
        if let Some((block, column)) = self.basis[position].filter(|_| is_key) {
            self.inverse[position] = self.key_row(block);
            self.basis[position] = Some((block, self.keys[block]));
            self.set_key(block, column);
        }
        Some((position, amount))
    }

    fn breakpoint(&self, index: usize, direction: &[IBig]) -> Option<Breakpoint> {
        let (block, key) = (&self.blocks[index], self.keys[index]);
        let key_speed = block.dot(key, direction);
        let mut key_surplus = None;
        let breakpoints = (0..block.columns.len()).filter(|&column| column != key).filter_map(|column| {
            let speed = &key_speed - block.dot(column, direction);
            (speed > IBig::ZERO).then(|| {
                let surplus = |column| block.surplus(column, &self.prices, &self.denominator);
                let loss = &*key_surplus.get_or_insert_with(|| surplus(key)) - surplus(column);
                Breakpoint { loss, speed, block: index, column }
            })
        });
        breakpoints.max()
    }

    /// Moves the prices so as to mend the amount at `position`, changing keys on the way, until a column must enter.
    fn entering(&mut self, position: usize, amount: IBig) -> Option<(usize, usize)> {
        let direction: Vec<_> = self.inverse[position]
            .iter()
            .map(|entry| if amount < IBig::ZERO { entry.clone() } else { -entry })
            .collect();
        let mut excess = amount.abs();
        let mut ahead: BinaryHeap<_> =
            (0..self.blocks.len()).filter_map(|block| self.breakpoint(block, &direction)).collect();
        loop {
            let Breakpoint { speed, block, column, .. } = ahead.pop()?;
            excess -= speed * self.blocks[block].count;
            if excess <= IBig::ZERO || self.positions(block).next().is_some() {
                return Some((block, column));
            }
            self.set_key(block, column);
            ahead.extend(self.breakpoint(block, &direction));
        }
    }

    /// Bareiss's update, in which every division is exact.
    fn pivot(&mut self, position: usize, index: usize, column: usize) {
        let (block, key) = (&self.blocks[index], self.keys[index]);
        let entry = |row: &[IBig]| block.dot(column, row) - block.dot(key, row);
        let mut pivot_row = std::mem::take(&mut self.inverse[position]);
        let mut pivot = entry(&pivot_row);
        if pivot < IBig::ZERO {
            pivot = -pivot;
            pivot_row.iter_mut().for_each(|entry| *entry = -&*entry);
        }
        let denominator = &self.denominator;
        let eliminate = |row: &mut [IBig], factor: IBig| {
            let unscaled = pivot == *denominator;
            if unscaled && factor.is_zero() {
                return;
            }
            for (entry, along) in row
                .iter_mut()
                .zip(&pivot_row)
                .filter(|(entry, along)| !(along.is_zero() && (unscaled || entry.is_zero())))
            {
                *entry = (&*entry * &pivot - &factor * along) / denominator;
            }
        };
        let loss = block.surplus(key, &self.prices, denominator) - block.surplus(column, &self.prices, denominator);
        eliminate(&mut self.prices, loss);
        for row in self.inverse.iter_mut().filter(|row| !row.is_empty()) {
            let factor = entry(row);
            eliminate(row, factor);
        }
        self.inverse[position] = pivot_row;
        self.basis[position] = Some((index, column));
        self.denominator = pivot;
    }

    fn into_optimum(self, by_position: Vec<IBig>) -> Vertex {
        let mut amounts: Vec<_> = self
            .blocks
            .iter()
            .zip(&self.keys)
            .map(|(block, &key)| vec![(key, &self.denominator * block.count)])
            .collect();
        for (entry, amount) in self.basis.iter().zip(by_position) {
            if let Some((block, column)) = *entry {
                amounts[block][0].1 -= &amount;
                amounts[block].push((column, amount));
            }
        }
        amounts.iter_mut().for_each(|used| used.retain(|(_, amount)| !amount.is_zero()));
        let prices = self.prices.iter().map(|price| price / &self.denominator).collect();
        Vertex { prices, amounts, denominator: self.denominator }
    }
}
