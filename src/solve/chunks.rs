//! Spreads a pass over the customers across the cores.

use std::ops::Range;

use rayon::prelude::*;

use super::{Deadline, Limit};

/// Fixed, so that float sums do not depend on the number of threads.
const CHUNK: usize = 512;

/// The result of `work` on each stretch of `0..length`, in order.
pub(super) fn map_chunks<T: Send>(
    length: usize,
    deadline: Deadline,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> Result<Vec<T>, Limit> {
    let run = |chunk: usize| deadline.check().map(|()| work(chunk * CHUNK..length.min((chunk + 1) * CHUNK)));
    let chunks = 0..length.div_ceil(CHUNK);
    if chunks.len() <= 2 { chunks.map(run).collect() } else { chunks.into_par_iter().map(run).collect() }
}
