//! Valid assignments that differ from a known one in many ways, for a fixed amount of work.
//!
//! A listing changes the last customers' rows first. So this one shuffles the customers, lists a few
//! assignments, and starts again from one of them.

use std::sync::Arc;

use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::space::Space;
use super::walk::{Advance, Walk};
use crate::mcap::{Assignment, Instance};
use crate::solve::tuning::SAMPLING_PATIENCE;
use crate::solve::{Deadline, Limit};

/// Distinct valid assignments other than `known`, which must be one: at most `per_round` in each round.
pub(crate) fn sample_witnesses(
    instance: &Instance,
    known: &Assignment,
    rounds: usize,
    per_round: usize,
    deadline: Deadline,
) -> Result<Vec<Assignment>, Limit> {
    let space = Arc::new(Space::new(instance, deadline)?);
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut order: Vec<_> = instance.customers().collect();
    let mut sample = vec![known.clone()];
    let mut start = 0;
    for _ in 0..rounds {
        deadline.check()?;
        order.shuffle(&mut rng);
        let mut walk = Walk::at(Arc::clone(&space), order.clone(), &sample[start]);
        let before = sample.len();
        for _ in 0..per_round {
            let Advance::Found(found) = walk.advance(SAMPLING_PATIENCE) else { break };
            if !sample.contains(&found) {
                sample.push(found);
            }
        }
        let newest = if sample.len() > before { before } else { 0 };
        start = rng.random_range(newest as u32..sample.len() as u32) as usize;
    }
    Ok(sample.split_off(1))
}
