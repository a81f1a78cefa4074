//! Fixed noise for breaking ties, so that a result depends on no generator's state.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

pub(super) fn noise(row: usize, column: usize) -> u64 {
    let seed = FxBuildHasher.hash_one((row, column));
    FxBuildHasher.hash_one(seed ^ seed >> 31)
}
