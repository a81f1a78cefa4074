//! Chooses one category's response function: a fitted curve if it clearly beats r = 1, and otherwise r = 1.
//!
//! Some curve beats r = 1 on any data that it was fitted to, even on noise. So the customers are dealt into folds,
//! and each fold judges a curve fitted to the others. The curves' lead is a sum over pairs, which are far from
//! independent. Its standard error comes from each customer's share in it, since customers are.

mod pairs;
mod search;

use itertools::Itertools;
use rand::Rng;
use rand::seq::SliceRandom;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::report::{Fit, HeldOutPairs, PairCounts};
pub(super) use pairs::Observation;
pub(super) use search::Shape;
use search::{Curve, Sizes};

const FOLDS: usize = 5;
/// In standard errors. Folds share training data, which makes a lead vary more than its standard error says.
const CLEAR_LEAD: f64 = 2.5;
const MIN_OF_EACH_OUTCOME: usize = 10;

pub(super) fn fit(mut observations: Vec<Observation>, shape: Shape, rng: &mut impl Rng) -> Fit {
    observations.sort_by_key(|observation| observation.campaign);
    let sizes = Sizes::of(&observations);
    let (responses, pairs) = (pairs::responders(&observations), pairs::pair_count(&observations));
    let thin = pairs == 0 || responses.min(observations.len() - responses) < MIN_OF_EACH_OUTCOME;
    let held_out = (!thin).then(|| cross_validate(&observations, &sizes, shape, rng));
    let flat = Curve::flat(&sizes);
    let halves = |curve: &Curve| pairs::halves(&observations, |size| curve.thousandths(size));
    let fitted = held_out
        .filter(|held_out| held_out.lead >= CLEAR_LEAD)
        .map(|_| Curve::search(&observations, &sizes, shape).polished(&observations, shape))
        .filter(|curve| halves(curve) > halves(&flat));
    let curve = fitted.as_ref().unwrap_or(&flat);
    Fit {
        recommendations: observations.len(),
        responses,
        response: (1..=sizes.largest()).map(|size| curve.thousandths(size) / 1000.0).collect(),
        curve_used: fitted.is_some(),
        on_all: PairCounts { pairs, satisfied: halves(curve) / 2, satisfied_without_suppression: halves(&flat) / 2 },
        held_out,
        thin_sizes: sizes.thin.clone(),
        thin,
    }
}

/// What one fold says of the curve fitted without it. The unit is half a pair.
struct Trial {
    pairs: u64,
    fitted: u64,
    flat: u64,
    /// Of the difference between those two, if neither function is better.
    variance: f64,
}

fn cross_validate(observations: &[Observation], sizes: &Sizes, shape: Shape, rng: &mut impl Rng) -> HeldOutPairs {
    let mut customers =
        observations.iter().map(|observation| observation.customer).sorted_unstable().dedup().collect_vec();
    customers.shuffle(rng);
    let fold_of: FxHashMap<_, _> = customers.into_iter().zip((0..FOLDS).cycle()).collect();
    let trial = |fold| {
        let (judges, training): (Vec<Observation>, Vec<Observation>) =
            observations.iter().partition(|observation| fold_of[&observation.customer] == fold);
        judge(&Curve::search(&training, sizes, shape), &Curve::flat(sizes), &judges)
    };
    let trials: Vec<_> = (0..FOLDS).into_par_iter().map(trial).collect();
    let total = |part: fn(&Trial) -> u64| trials.iter().map(part).sum::<u64>();
    let (fitted, flat) = (total(|trial| trial.fitted), total(|trial| trial.flat));
    let standard_error = trials.iter().map(|trial| trial.variance).sum::<f64>().sqrt();
    HeldOutPairs {
        counts: PairCounts {
            pairs: total(|trial| trial.pairs),
            satisfied: fitted / 2,
            satisfied_without_suppression: flat / 2,
        },
        lead: (fitted as f64 - flat as f64) / standard_error.max(1.0),
    }
}

fn judge(curve: &Curve, flat: &Curve, judges: &[Observation]) -> Trial {
    let [fitted, flat] = [curve, flat].map(|curve| pairs::halves_of_each(judges, |size| curve.thousandths(size)));
    let mut shares: FxHashMap<usize, i64> = FxHashMap::default();
    for (observation, (&fitted, &flat)) in judges.iter().zip(fitted.iter().zip(&flat)) {
        *shares.entry(observation.customer).or_default() += fitted as i64 - flat as i64;
    }
    Trial {
        pairs: pairs::pair_count(judges),
        fitted: fitted.iter().sum::<u64>() / 2,
        flat: flat.iter().sum::<u64>() / 2,
        variance: shares.values().map(|&share| i128::from(share).pow(2)).sum::<i128>() as f64,
    }
}
