//! Tells the simplex method which blocks its ratio test need not look at yet.
//!
//! Floats give each block a step that it surely survives, with a margin far above their rounding. The exact
//! test then visits blocks in that order, and stops once the rest are out of reach. Where floats overflow or
//! cancel, the step is 0 and the block is simply visited.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_int::IBig;

use super::simplex::Block;
use crate::rows::Rows;

const MARGIN: f64 = 1e-11;

pub(super) struct Screen<'a> {
    blocks: &'a [Block],
    /// Losses are measured from these prices, so that less cancels.
    origin: &'a [IBig],
    /// By block and column: what the column loses at the origin.
    losses: Rows<f64>,
}

/// Blocks by the step that they surely survive. Floats from 0 up are ordered like their bits.
pub(super) struct Queue {
    blocks: BinaryHeap<Reverse<(u64, usize)>>,
    denominator: f64,
}

pub(super) fn float(number: &IBig) -> f64 {
    number.to_f64().value()
}

impl<'a> Screen<'a> {
    pub(super) fn new(blocks: &'a [Block], origin: &'a [IBig]) -> Self {
        Self { blocks, origin, losses: Rows::default() }
    }

    /// Adds the next block, given what its columns lose at the origin.
    pub(super) fn push(&mut self, losses: impl Iterator<Item = IBig>) {
        self.losses.push_row(losses.map(|loss| float(&loss)));
    }

    /// The blocks whose key may change when the prices, which are over `denominator`, move in `direction`.
    pub(super) fn queue(&self, keys: &[usize], prices: &[IBig], denominator: &IBig, direction: &[IBig]) -> Queue {
        let scale = float(denominator);
        let cells: Vec<_> = itertools::izip!(prices, self.origin, direction)
            .map(|(price, origin, direction)| {
                let (rise, speed) = (float(&(price - origin * denominator)) / scale, float(direction));
                [rise, speed, rise.abs(), speed.abs()]
            })
            .collect();
        let steps = self.blocks.iter().zip(self.losses.iter()).zip(keys).map(|((block, losses), &key)| {
            let measure = |column: usize| {
                let [rise, speed, rises, speeds] = block.columns[column].cells.iter().fold([0.0; 4], |total, &cell| {
                    std::array::from_fn(|part| total[part] + cells[cell as usize][part])
                });
                let sign = block.sign as f64;
                [losses[column] + sign * rise, sign * speed, losses[column] + rises, speeds]
            };
            let at_key = measure(key);
            let steps = (0..losses.len()).filter(|&column| column != key).filter_map(|column| {
                let other = measure(column);
                let least_loss = other[0] - at_key[0] - MARGIN * (other[2] + at_key[2]);
                let most_speed = at_key[1] - other[1] + MARGIN * (other[3] + at_key[3]);
                let step = least_loss / most_speed;
                let is_known = step > 0.0 && step.is_finite() && scale.is_finite();
                (most_speed > 0.0 || most_speed.is_nan()).then(|| if is_known { step.to_bits() } else { 0 })
            });
            steps.min()
        });
        let blocks = steps.enumerate().filter_map(|(block, step)| Some(Reverse((step?, block)))).collect();
        Queue { blocks, denominator: scale }
    }
}

impl Queue {
    /// A block that might change its key no later than the step `loss / speed`, or at all if there is no such step.
    pub(super) fn next_within(&mut self, step: Option<(&IBig, &IBig)>) -> Option<usize> {
        let &Reverse((survives, block)) = self.blocks.peek()?;
        let is_beyond = step.is_some_and(|(loss, speed)| {
            let step = float(loss) / self.denominator / float(speed);
            survives > 0 && float(speed).is_finite() && f64::from_bits(survives) > step * (1.0 + MARGIN)
        });
        (!is_beyond).then(|| self.blocks.pop()).map(|_| block)
    }
}
