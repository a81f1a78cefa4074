//! `learn` uses a curve only where the data shows one.

use std::fmt::Write;

use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use sat2mcap::learn::{Fit, Options, Tables, learn};

/// Customers rate four campaigns from 1 to 5, get some, and respond with a chance that rating and size give.
fn fit(customers: usize, seed: u64, falling: bool, chance: impl Fn(f64, usize) -> f64) -> Fit {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let campaigns = "campaign,weight,min,max\n0,1,0,9\n1,1,0,9\n2,1,0,9\n3,1,0,9\n";
    let [mut ratings, mut history] = ["customer,campaign,rating\n", "customer,campaign,responded\n"].map(String::from);
    for customer in 0..customers {
        let (mut order, size) = ([0, 1, 2, 3], rng.random_range(1..=3));
        order.shuffle(rng);
        for campaign in &order[..size] {
            let rating = f64::from(rng.random_range(1..=5));
            writeln!(ratings, "{customer},{campaign},{rating}").unwrap();
            writeln!(history, "{customer},{campaign},{}", rng.random_bool(chance(rating, size))).unwrap();
        }
    }
    let mut options = Options::default();
    (options.falling, options.categories) = (falling, 1.try_into().ok());
    let learned = learn(Tables::new(campaigns.as_bytes(), ratings.as_bytes(), history.as_bytes()), &options).unwrap();
    learned.report.categories[0].fit.clone()
}

#[test]
fn noise_gives_no_curve() {
    let random: fn(f64, usize) -> f64 = |_, _| 0.3;
    let unsuppressed: fn(f64, usize) -> f64 = |rating, _| rating / 8.0;
    for (customers, falling, chance) in
        [(60, false, random), (500, false, random), (300, true, random), (300, false, unsuppressed)]
    {
        let fits = (0..50).map(|seed| fit(customers, seed, falling, chance));
        let flat = fits.filter(|fit| fit.response == [1.0; 3] && !fit.curve_used).count();
        assert!(flat >= 45, "{flat} of 50 with {customers} customers");
    }
}

#[test]
fn a_tie_counts_as_half() {
    // A fifth of these pairs tie, and r = 1 is as good as a coin on all of them.
    let counts = fit(3000, 0, false, |_, _| 0.5).on_all;
    assert!(counts.satisfied_without_suppression.abs_diff(counts.pairs / 2) < counts.pairs / 40, "{counts:?}");
}

#[test]
fn suppression_shows_in_a_few_hundred_customers() {
    for (seed, falling) in (0..10).zip([false, true].into_iter().cycle()) {
        let fit = fit(600, seed, falling, |rating, size| rating / 5.0 * [1.0, 0.5, 0.25][size - 1]);
        assert!(fit.curve_used && fit.response[0] > fit.response[1] && fit.response[2] < 0.5, "{fit:?}");
    }
}

#[test]
fn falling_allows_no_rise() {
    let peaked = |rating, size: usize| rating / 5.0 * [0.6, 1.0, 0.2][size - 1];
    let [free, falling] = [false, true].map(|falling| fit(3000, 0, falling, peaked).response);
    assert!(free[0] < 0.8 && free[2] < 0.4, "{free:?}");
    assert!(falling.is_sorted_by(|a, b| a >= b) && falling[0] >= 1.0 && falling[2] < 0.4, "{falling:?}");
    let rising = |rating, size: usize| rating / 5.0 * [0.3, 0.6, 1.0][size - 1];
    assert!(!fit(3000, 0, true, rising).curve_used);
}
