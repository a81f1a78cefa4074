//! The listing against every 0/1 matrix of small instances.

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::mcap::{Campaign, Decimal, InstanceBuilder, Response};
use crate::solve::examples::awkward_instance;

fn small_instance(seed: u64) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut draw = |limit: u64| rng.random_range(0..limit);
    let mut builder = InstanceBuilder::new();
    let campaigns = (0..draw(4))
        .map(|number| {
            let min = draw(4).saturating_sub(1);
            builder.add_campaign(&format!("m{number}"), draw(4).into(), min, min + draw(3)).unwrap()
        })
        .collect_vec();
    for number in 0..draw(5) {
        let response = Response::from_list([(); 3].map(|()| Decimal::new(5 * draw(3), -1))).unwrap();
        let response = builder.add_response(None, response);
        let preferences = campaigns.iter().map(|&campaign| (campaign, draw(4).into()));
        builder.add_customer(&format!("c{number}"), preferences, response).unwrap();
    }
    with_target(builder.finish().unwrap(), seed)
}

/// From 60% to 110% of the optimum, or none.
fn with_target(mut instance: Instance, seed: u64) -> Instance {
    let best = matrices(&instance).map(|matrix| check(&instance, &matrix)).filter(crate::mcap::Check::meets_bounds);
    let best = best.map(|found| found.fitness).max().unwrap_or_default();
    instance.set_target((seed % 7 < 6).then(|| best.times(&Decimal::new(60 + 10 * (seed % 7), -2))));
    instance
}

fn matrices(instance: &Instance) -> impl Iterator<Item = Assignment> + use<> {
    instance.customers().cartesian_product(instance.campaigns()).powerset().map(Assignment::new)
}

fn sorted(assignments: impl IntoIterator<Item = Assignment>) -> Vec<Vec<(Customer, Vec<Campaign>)>> {
    let rows = |assignment: Assignment| assignment.rows().map(|(customer, row)| (customer, row.to_vec())).collect();
    assignments.into_iter().map(rows).sorted().collect()
}

#[test]
fn the_listing_is_the_definition_however_soon_the_solver_is_asked() {
    let mut total = 0;
    for seed in 0..600 {
        let instance =
            if seed % 2 == 0 { small_instance(seed) } else { with_target(awkward_instance(seed, 3, 3), seed) };
        let expected = sorted(matrices(&instance).filter(|matrix| check(&instance, matrix).is_valid()));
        for patience in [1, 9, LISTING_PATIENCE] {
            let listed = Witnesses { patience, ..witnesses(&instance, None) }.map(Result::unwrap);
            assert_eq!(sorted(listed), expected, "seed {seed}, patience {patience}");
        }
        total += expected.len();
    }
    assert!(total > 2000, "{total}");
}

#[test]
fn a_sample_is_valid_and_has_no_repeats() {
    for instance in (0..100).map(small_instance) {
        let all = witnesses(&instance, None).map(Result::unwrap).collect_vec();
        let Some(known) = all.first() else { continue };
        let sample = sample_witnesses(&instance, known, 4, 8, Deadline::default()).unwrap();
        assert_eq!(sample.is_empty(), all.len() == 1);
        assert!(sample.iter().all(|found| all[1..].contains(found)));
        assert!(sorted(sample).iter().all_unique());
    }
}
