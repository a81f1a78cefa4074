//! Spreads a pass over the customers across the cores.

use std::ops::Range;

use rayon::prelude::*;

use super::budget::Budget;
use super::outcome::Limit;
use super::tuning::CHUNK;

/// The result of `work` on each stretch of `0..length`, in order.
pub(super) fn map_chunks<T: Send>(
    length: usize,
    budget: &mut Budget,
    work: impl Fn(Range<usize>, &mut Budget) -> Result<T, Limit> + Sync,
) -> Result<Vec<T>, Limit> {
    let run = |chunk: usize| {
        let mut own = budget.fork();
        let result = work(chunk * CHUNK..length.min((chunk + 1) * CHUNK), &mut own)?;
        Ok((result, own.spent() as usize))
    };
    let chunks = 0..length.div_ceil(CHUNK);
    let results: Result<(Vec<T>, Vec<usize>), Limit> =
        if chunks.len() <= 2 { chunks.map(run).collect() } else { chunks.into_par_iter().map(run).collect() };
    let (results, spent) = results?;
    budget.spend(spent.into_iter().sum())?;
    Ok(results)
}
