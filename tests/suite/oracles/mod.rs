//! A cross-check cannot see a fault in what both of its sides use. These oracles hold that part to something outside.
//!
//! They use the public API alone, and the fuzz target `oracles` runs them too.

pub(crate) mod definition;
pub(crate) mod model;
pub(crate) mod normal_form;
pub(crate) mod numbers;

#[cfg(test)]
mod seeded {
    use rand::SeedableRng;
    use rand::rngs::ChaCha8Rng;

    use super::{definition, model, normal_form, numbers};

    fn seeds(count: u64) -> impl Iterator<Item = ChaCha8Rng> {
        (0..count).map(ChaCha8Rng::seed_from_u64)
    }

    #[test]
    fn decimals_compute_as_rationals_do() {
        seeds(4000).for_each(|mut rng| numbers::assert_arithmetic(&mut rng));
    }

    #[test]
    fn long_sums_are_those_of_rationals() {
        seeds(40).for_each(|mut rng| numbers::assert_sum(&mut rng));
    }

    #[test]
    fn check_is_the_definition() {
        seeds(250).for_each(|mut rng| definition::Case::draw(&mut rng).assert_holds());
    }

    #[test]
    fn the_normal_form_keeps_the_truth_table() {
        seeds(100).for_each(|mut rng| normal_form::Case::draw(&mut rng).assert_holds());
    }

    #[test]
    fn each_literal_of_a_wide_clause_satisfies_it_alone() {
        for (width, mut rng) in (1..=normal_form::MAX_WIDTH).zip(seeds(u64::MAX)) {
            normal_form::Case::with_wide_clause(width, &mut rng).assert_holds();
        }
    }

    #[test]
    fn the_exported_models_are_worth_what_check_says() {
        seeds(80).for_each(|mut rng| model::assert_exports(&model::draw(&mut rng)));
    }
}
