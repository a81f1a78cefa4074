//! Adds millions of decimals whose exponents are far apart.
//!
//! Adding them one by one would touch the whole running total each time. Instead each term goes into the
//! machine word for its block of digits, and the blocks are joined once, by halves.

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::Decimal;

const BLOCK_DIGITS: i32 = 16;
const POWERS_OF_TEN: [u64; BLOCK_DIGITS as usize] = {
    let (mut powers, mut exponent) = ([1; BLOCK_DIGITS as usize], 1);
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

#[derive(Default)]
pub(crate) struct Sum {
    /// Block `b` counts units of `10^(16·b)`.
    whole_blocks: Vec<u128>,
    /// Block `b` counts units of `10^(−16·(b + 1))`.
    fraction_blocks: Vec<u128>,
    /// Exponents and mantissas that fit no block.
    oversized: Vec<(i32, UBig)>,
}

impl Sum {
    pub(crate) fn add(&mut self, term: &Decimal) {
        if let Some(mantissa) = term.small_mantissa() {
            let (block, shift) = (term.exponent().div_euclid(BLOCK_DIGITS), term.exponent().rem_euclid(BLOCK_DIGITS));
            let (blocks, index) = match usize::try_from(block) {
                Ok(index) => (&mut self.whole_blocks, index),
                Err(_) => (&mut self.fraction_blocks, (-1 - block) as usize),
            };
            if blocks.len() <= index {
                blocks.resize(index + 1, 0);
            }
            if let Some(total) =
                blocks[index].checked_add(u128::from(mantissa) * u128::from(POWERS_OF_TEN[shift as usize]))
            {
                blocks[index] = total;
                return;
            }
        }
        self.oversized.push((term.exponent(), term.mantissa()));
    }

    pub(crate) fn total(self) -> Decimal {
        let blocks = (0..).zip(self.whole_blocks).chain((1..).map(|block: i32| -block).zip(self.fraction_blocks));
        let mut parts = self.oversized;
        parts.extend(blocks.filter(|&(_, total)| total > 0).map(|(block, total)| (block * BLOCK_DIGITS, total.into())));
        parts.sort_unstable_by_key(|&(exponent, _)| exponent);
        let Some(&(lowest, _)) = parts.first() else { return Decimal::ZERO };
        Decimal::from_big(join(&parts, &mut FxHashMap::default()), lowest)
    }
}

/// The total of sorted parts, in units of the first.
fn join(parts: &[(i32, UBig)], powers: &mut FxHashMap<u32, UBig>) -> UBig {
    if let [(_, only)] = parts {
        return only.clone();
    }
    let (low, high) = parts.split_at(parts.len() / 2);
    let (low_total, high_total) = (join(low, powers), join(high, powers));
    let shift = high[0].0.abs_diff(low[0].0);
    // A power of five is a third shorter than one of ten, and the twos are a shift.
    let fives = powers.entry(shift).or_insert_with(|| UBig::from(5_u8).pow(shift as usize));
    low_total + ((high_total * &*fives) << shift as usize)
}
