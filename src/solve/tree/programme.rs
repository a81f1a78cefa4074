//! A node's linear programme in floats.
//!
//! It has what each row loses at the node's exact prices, as a share of the room, and its own prices are a correction
//! to those. So floats see what matters however long the numbers are, and solving again with less room gains more
//! digits. That is iterative refinement (Gleixner, Steffy and Wolter, "Iterative Refinement for Linear Programming", 2016).

use std::borrow::Cow;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use smallvec::SmallVec;

use super::node::{Group, Node, Owner};
use crate::solve::core::{Cells, Choice, Ranking};
use crate::solve::noise::noise;
use crate::solve::prices::best_row;
use crate::solve::tuning::NOISE;

/// No loss counts for more than so many times the room, which leaves most of a float's digits to the smaller ones.
const LARGEST_LOSS: f64 = 1e3;

/// A choice of one row.
pub(super) type Row<'a> = Cow<'a, Choice<f64>>;

/// So many customers, who share themselves out among the rows of these choices.
pub(super) struct Block {
    pub(super) owner: Owner,
    pub(super) count: f64,
    pub(super) choices: Vec<Choice<f64>>,
}

/// Maximise the value of the rows, such that each campaign's places are all taken.
pub(super) struct Programme {
    /// The node's groups, in order. Then, for each campaign that need not be full, customers who stand for its empty places.
    pub(super) blocks: Vec<Block>,
    pub(super) places: Vec<f64>,
    pub(super) scale: Scale,
}

impl Programme {
    pub(super) fn new(node: &Node, scale: Scale) -> Self {
        let mut blocks: Vec<_> = node.groups.iter().map(|group| Block::of_group(group, &node.prices, &scale)).collect();
        for (cell, (&(least, most), price)) in (0..).zip(node.places.iter().zip(&node.prices)) {
            if least < most {
                let price = scale.to_float(price);
                let filled = Choice::only(0, price.min(0.0), Cells::new());
                let empty = Choice::only(1, (-price).min(0.0) + nudge(usize::MAX, cell), Cells::from_slice(&[cell]));
                let count = (most - least) as f64;
                blocks.push(Block { owner: Owner::Campaign(cell), count, choices: vec![filled, empty] });
            }
        }
        Self { blocks, places: node.places.iter().map(|&(_, most)| most as f64).collect(), scale }
    }
}

fn nudge(seed: usize, cell: u32) -> f64 {
    NOISE * (noise(seed, cell as usize) >> 11) as f64 / (1_u64 << 53) as f64
}

impl Block {
    /// Each row's value is minus its loss, so that the group's best row is worth 0, but for the noise.
    fn of_group(group: &Group, prices: &[IBig], scale: &Scale) -> Self {
        let rankings: SmallVec<[_; 2]> = group.choices.iter().map(|choice| choice.ranking(prices)).collect();
        let best = rankings.iter().map(|ranking| &ranking.row.surplus).max().expect("a group has a choice");
        let mut choices = Vec::with_capacity(rankings.len());
        for (choice, Ranking { gains, row }) in group.choices.iter().zip(&rankings) {
            let seed = noise(group.members.start, choice.band) as usize;
            let mut value = scale.to_float(&(&row.surplus - best)) + nudge(seed, u32::MAX);
            let mut free = vec![(0, 0.0); gains.len()];
            // Large gains that differ a little must not all be cut off at one value, so they are measured from here.
            let threshold = row.threshold();
            for (rank, (gain, position)) in gains.iter().enumerate() {
                let gain = scale.to_float(&(gain - &threshold)) + scale.to_float(&threshold);
                let cell = choice.free[*position].0;
                free[*position] = (cell, gain + nudge(seed, cell));
                // The choice's best row gets this gain back when it picks the cell.
                if rank < row.size {
                    value -= gain;
                }
            }
            let &Choice { band, least, most, ref taken, .. } = choice;
            choices.push(Choice { band, value, taken: taken.clone(), free, least, most });
        }
        Self { owner: Owner::Group(group.members.start), count: group.members.len() as f64, choices }
    }

    pub(super) fn best_row(&self, prices: &[f64]) -> Row<'_> {
        let rows = self.choices.iter().map(|choice| choice.row_with_most(|cell, value| value - prices[cell]));
        rows.max_by(|a, b| a.surplus_at(prices).total_cmp(&b.surplus_at(prices))).expect("a block has a choice")
    }

    /// The row in this band that has just these of its free cells, if there is one.
    pub(super) fn row_like(&self, band: usize, cells: &[u32]) -> Option<Row<'_>> {
        let choice = self.choices.iter().find(|choice| choice.band == band)?;
        let picked = choice.free.iter().filter(|(cell, _)| cells.binary_search(cell).is_ok());
        (choice.least..=choice.most).contains(&picked.clone().count()).then(|| choice.row_of(picked))
    }
}

impl Choice<f64> {
    /// The row with the highest sum of `gain`, which is given each free cell's campaign and value.
    #[inline]
    pub(super) fn row_with_most(&self, gain: impl Fn(usize, f64) -> f64) -> Row<'_> {
        if self.free.is_empty() { Cow::Borrowed(self) } else { self.pick_free_cells(gain) }
    }

    fn pick_free_cells(&self, gain: impl Fn(usize, f64) -> f64) -> Row<'_> {
        let gains = self.free.iter().map(|cell| (gain(cell.0 as usize, cell.1), cell));
        let mut gains: SmallVec<[_; 16]> = gains.collect();
        let size = best_row(&mut gains, self.least, self.most).expect("a choice has a row").size;
        self.row_of(gains[..size].iter().map(|&(_, cell)| cell))
    }

    fn row_of<'a>(&self, picked: impl Iterator<Item = &'a (u32, f64)>) -> Row<'static> {
        let (mut value, mut cells) = (self.value, self.taken.clone());
        for &(cell, worth) in picked {
            cells.push(cell);
            value += worth;
        }
        Cow::Owned(Self::only(self.band, value, cells))
    }

    /// The sum of `vector` over the cells that are taken.
    #[inline]
    pub(super) fn dot(&self, vector: &[f64]) -> f64 {
        self.taken.iter().map(|&cell| vector[cell as usize]).sum()
    }

    #[inline]
    pub(super) fn surplus_at(&self, prices: &[f64]) -> f64 {
        self.value - self.dot(prices)
    }
}

/// The power of two that counts as 1.
pub(super) struct Scale {
    /// An exact number drops so many bits, and is then divided.
    shift: usize,
    divisor: f64,
}

impl Scale {
    pub(super) fn near(size: &IBig) -> Self {
        let kept_bits = size.bit_len().min(50);
        Self { shift: size.bit_len() - kept_bits, divisor: (1_u64 << kept_bits) as f64 }
    }

    pub(super) fn to_float(&self, number: &IBig) -> f64 {
        let beyond = if *number < IBig::ZERO { i64::MIN } else { i64::MAX };
        let kept = i64::try_from(number >> self.shift).unwrap_or(beyond);
        (kept as f64 / self.divisor).clamp(-LARGEST_LOSS, LARGEST_LOSS)
    }

    pub(super) fn to_exact(&self, number: f64) -> IBig {
        IBig::from((number * self.divisor) as i128) << self.shift
    }
}
