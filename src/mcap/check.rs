//! The NP verifier: Definition 1, word for word. It uses no code of any solver.

use super::{Assignment, Campaign, Decimal, Instance, Sum};
use crate::text::{count, grouped, printable};

/// A condition of Definition 1 that an assignment breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// A campaign makes fewer recommendations than its lower bound.
    BelowMin {
        /// The campaign.
        campaign: Campaign,
        /// How many it makes.
        count: u64,
    },
    /// A campaign makes more recommendations than its upper bound.
    AboveMax {
        /// The campaign.
        campaign: Campaign,
        /// How many it makes.
        count: u64,
    },
    /// The fitness is below the instance's target.
    BelowTarget,
}

/// The verifier's findings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// The fitness F(M).
    pub fitness: Decimal,
    /// The broken bounds in the order of the campaigns, then a missed target.
    pub violations: Vec<Violation>,
}

/// Checks `assignment` against the bounds and the target of `instance`.
///
/// # Panics
/// If the assignment has a customer or campaign beyond the instance's.
pub fn check(instance: &Instance, assignment: &Assignment) -> Check {
    let mut violations: Vec<_> = broken_bounds(instance, assignment).collect();
    let fitness = fitness(instance, assignment);
    if instance.target().is_some_and(|target| fitness < *target) {
        violations.push(Violation::BelowTarget);
    }
    Check { fitness, violations }
}

/// `check(..).is_valid()`, stopping at the first violation.
pub(crate) fn is_witness(instance: &Instance, assignment: &Assignment) -> bool {
    broken_bounds(instance, assignment).next().is_none()
        && instance.target().is_none_or(|target| fitness(instance, assignment) >= *target)
}

fn broken_bounds(instance: &Instance, assignment: &Assignment) -> impl Iterator<Item = Violation> {
    let counts = assignment.counts(instance.campaign_count());
    instance.campaigns().zip(counts).filter_map(|(campaign, count)| {
        if count < instance.min(campaign) {
            Some(Violation::BelowMin { campaign, count })
        } else {
            (count > instance.max(campaign)).then_some(Violation::AboveMax { campaign, count })
        }
    })
}

fn fitness(instance: &Instance, assignment: &Assignment) -> Decimal {
    let mut sum = Sum::default();
    for (customer, row) in assignment.rows() {
        let rate = instance.response(customer).at(row.len());
        for &campaign in row {
            sum.add(&instance.preference(customer, campaign).times(instance.weight(campaign)).times(rate));
        }
    }
    sum.total()
}

impl Check {
    /// Whether every bound holds and the target, if there is one, is reached.
    pub fn is_valid(&self) -> bool {
        self.violations.is_empty()
    }

    /// Whether every bound holds, whatever the fitness.
    pub fn meets_bounds(&self) -> bool {
        self.violations.iter().all(|violation| *violation == Violation::BelowTarget)
    }

    /// A sentence for each violation.
    pub(crate) fn sentences(&self, instance: &Instance) -> impl Iterator<Item = String> {
        let bound = |campaign, made: u64, side: &str, limit: u64| {
            let name = printable(instance.campaign_name(campaign));
            format!("campaign {name} makes {}, {side} of {}", count(made, "recommendation"), grouped(limit))
        };
        self.violations.iter().map(move |violation| match *violation {
            Violation::BelowMin { campaign, count } => bound(campaign, count, "below its min", instance.min(campaign)),
            Violation::AboveMax { campaign, count } => bound(campaign, count, "above its max", instance.max(campaign)),
            Violation::BelowTarget => {
                let shortfall = instance.target().and_then(|target| target.minus(&self.fitness)).unwrap_or_default();
                format!("F = {} is below the target by {}", self.fitness.abbreviated(), shortfall.abbreviated())
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::SeedableRng;
    use rand::rngs::ChaCha8Rng;

    use super::*;
    use crate::mcap::samples;

    #[test]
    fn the_quick_check_agrees_with_the_whole_one_on_every_matrix() {
        for seed in 0..100 {
            let mut instance = samples::awkward(&mut ChaCha8Rng::seed_from_u64(seed), 2, 3);
            let cells = instance.customers().cartesian_product(instance.campaigns());
            let matrices = cells.powerset().map(Assignment::new).collect_vec();
            instance.set_target(matrices.get(seed as usize).map(|matrix| check(&instance, matrix).fitness));
            for matrix in &matrices {
                assert_eq!(is_witness(&instance, matrix), check(&instance, matrix).is_valid(), "seed {seed}");
            }
        }
    }
}
