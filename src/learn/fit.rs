//! Fits one category's response function to the condition of section 3.1: for each campaign, each responder i
//! and each non-responder j, `p_i·r(h_i) > p_j·r(h_j)`.
//!
//! Whether a pair holds depends only on the ratio of two rates. So preferences are sorted into bins of 1%, which
//! gives the number of pairs that hold for any two sizes and any ratio, and a local search on those tables never
//! touches a pair. The result is then counted exactly, by sorting.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

/// Rates are searched on a scale of levels, each 1% above the last.
const LEVELS_PER_E: f64 = 100.0;
const TOP_LEVEL: i32 = 1000;
/// A size with fewer recommendations than this is too thin to stand alone.
const MIN_RECOMMENDATIONS: usize = 30;
const MIN_OF_EACH_OUTCOME: usize = 10;
/// The tables grow with the square of this.
const MAX_FITTED_SIZES: usize = 40;
/// Up to here, the last digits are settled by exact counts.
const MAX_POLISHED: usize = 20_000;

#[derive(Clone, Copy)]
pub(super) struct Observation {
    pub(super) campaign: usize,
    /// How many recommendations the customer got in all.
    pub(super) size: usize,
    pub(super) preference: f64,
    pub(super) responded: bool,
}

#[derive(Serialize)]
pub(crate) struct Fit {
    pub(crate) recommendations: usize,
    pub(crate) responses: usize,
    /// r(1), r(2), ..., to three decimals and up to the largest size seen. It is empty if nothing was seen.
    pub(crate) response: Vec<f64>,
    pub(crate) pairs: u64,
    pub(crate) satisfied: u64,
    pub(crate) satisfied_without_suppression: u64,
    /// The sizes with too few recommendations for a rate of their own to be trusted.
    pub(crate) thin_sizes: Vec<usize>,
    /// Whether there are too few responders or non-responders to trust any of it.
    pub(crate) thin: bool,
}

pub(super) fn fit(mut observations: Vec<Observation>) -> Fit {
    observations.sort_by_key(|observation| observation.campaign);
    let seen: BTreeMap<usize, usize> =
        observations.iter().counts_by(|observation| observation.size).into_iter().collect();
    let largest = seen.keys().next_back().copied().unwrap_or(0);
    let is_solid = |size: &usize| seen.get(size).is_some_and(|&count| count >= MIN_RECOMMENDATIONS);
    // A thin size shares the rate of the nearest solid one, unless there is nothing better than thin ones.
    let any_solid = seen.keys().any(is_solid);
    let commonest = seen
        .iter()
        .filter(|(size, _)| is_solid(size) || !any_solid)
        .sorted_by_key(|&(_, count)| std::cmp::Reverse(count));
    let fitted = commonest.take(MAX_FITTED_SIZES).map(|(&size, _)| size).sorted_unstable().collect_vec();
    let class_of = (0..=largest)
        .map(|size| fitted.iter().position_min_by_key(|fitted| fitted.abs_diff(size)).unwrap_or(0))
        .collect_vec();

    let levels = PairTables::new(&observations, &class_of, fitted.len()).best_levels();
    let top = levels.iter().max().copied().unwrap_or(0);
    let mut thousandths = levels
        .iter()
        .map(|level| (1000.0 * (f64::from(level - top) / LEVELS_PER_E).exp()).round() as i32)
        .collect_vec();
    let count = |thousandths: &[i32]| satisfied(&observations, |size| f64::from(thousandths[class_of[size]]));
    let flat = vec![1000; fitted.len()];
    if observations.len() <= MAX_POLISHED {
        polish(&mut thousandths, count);
    }
    let satisfied_without_suppression = count(&flat);
    if count(&thousandths) <= satisfied_without_suppression {
        thousandths = flat;
    }

    let responders =
        |observations: &[Observation]| observations.iter().filter(|observation| observation.responded).count();
    let responses = responders(&observations);
    let pairs = by_campaign(&observations)
        .map(|campaign| (responders(campaign) * (campaign.len() - responders(campaign))) as u64)
        .sum();
    Fit {
        recommendations: observations.len(),
        responses,
        response: class_of[1..].iter().map(|&class| f64::from(thousandths[class]) / 1000.0).collect(),
        pairs,
        satisfied: count(&thousandths),
        satisfied_without_suppression,
        thin_sizes: (1..=largest).filter(|size| !is_solid(size) || !fitted.contains(size)).collect(),
        thin: pairs == 0 || responses.min(observations.len() - responses) < MIN_OF_EACH_OUTCOME,
    }
}

fn by_campaign(observations: &[Observation]) -> impl Iterator<Item = &[Observation]> {
    observations.chunk_by(|a, b| a.campaign == b.campaign)
}

/// The number of pairs that hold, in O(n log n).
fn satisfied(observations: &[Observation], rate: impl Fn(usize) -> f64) -> u64 {
    let mut total = 0;
    for campaign in by_campaign(observations) {
        let mut scores = campaign
            .iter()
            .map(|observation| (observation.preference * rate(observation.size), !observation.responded))
            .collect_vec();
        // In a tie the responder sorts first, and so does not count as ahead.
        scores.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut silent_below = 0;
        for (_, silent) in scores {
            if silent { silent_below += 1 } else { total += silent_below }
        }
    }
    total
}

/// Nudges each rate while that satisfies more pairs, keeping the highest at 1.
fn polish(thousandths: &mut [i32], count: impl Fn(&[i32]) -> u64) {
    let mut best = count(thousandths);
    for (step, class) in [8, -8, 4, -4, 2, -2, 1, -1].into_iter().cartesian_product(0..thousandths.len()) {
        thousandths[class] += step;
        let reached = (thousandths[class] > 0 && thousandths.iter().max() == Some(&1000)).then(|| count(thousandths));
        match reached.filter(|&reached| reached > best) {
            Some(reached) => best = reached,
            None => thousandths[class] -= step,
        }
    }
}

/// For each responder's class and each non-responder's class, the pairs that hold at each difference of levels.
struct PairTables {
    classes: usize,
    holding: Vec<Vec<u64>>,
}

impl PairTables {
    fn new(observations: &[Observation], class_of: &[usize], classes: usize) -> Self {
        let mut holding = vec![vec![0_u64; 2 * TOP_LEVEL as usize + 2]; classes * classes];
        for campaign in by_campaign(observations) {
            // A preference of 0 decides its pairs whatever the rates.
            let bins = |responded| {
                let positive = campaign
                    .iter()
                    .filter(|observation| observation.responded == responded && observation.preference > 0.0);
                let bins = positive.counts_by(|observation| {
                    (class_of[observation.size], (observation.preference.ln() * LEVELS_PER_E).round() as i32)
                });
                bins.into_iter().collect_vec()
            };
            let silent = bins(false);
            for ((class, bin), count) in bins(true) {
                for &((silent_class, silent_bin), silent_count) in &silent {
                    let first_holding = (silent_bin - bin + 1).clamp(-TOP_LEVEL, TOP_LEVEL + 1) + TOP_LEVEL;
                    holding[class * classes + silent_class][first_holding as usize] += (count * silent_count) as u64;
                }
            }
        }
        for table in &mut holding {
            (1..table.len()).for_each(|difference| table[difference] += table[difference - 1]);
        }
        Self { classes, holding }
    }

    fn between(&self, one: usize, other: usize, difference: i32) -> u64 {
        let holding = |responder: usize, silent: usize, difference: i32| {
            self.holding[responder * self.classes + silent][(difference + TOP_LEVEL) as usize]
        };
        holding(one, other, difference) + holding(other, one, -difference)
    }

    /// From r = 1, moves one class, or all from one class up, to wherever most pairs hold, until no move helps.
    fn best_levels(&self) -> Vec<i32> {
        let mut levels = vec![TOP_LEVEL / 2; self.classes];
        let moves = (1..self.classes)
            .map(|first| first..self.classes)
            .chain((0..self.classes).map(|class| class..class + 1))
            .collect_vec();
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for moved in &moves {
                let Some((&lowest, &highest)) = levels[moved.clone()].iter().minmax().into_option() else {
                    continue;
                };
                let pairs = moved
                    .clone()
                    .cartesian_product((0..self.classes).filter(|class| !moved.contains(class)))
                    .collect_vec();
                let score = |shift: i32| {
                    pairs
                        .iter()
                        .map(|&(one, other)| self.between(one, other, levels[one] + shift - levels[other]))
                        .sum::<u64>()
                };
                let best = (-lowest..=TOP_LEVEL - highest).max_set_by_key(|&shift| score(shift));
                // The middle of a plateau is the safest, unless the data leaves one of its ends open.
                let open_ended = best[0] == -lowest || best[best.len() - 1] == TOP_LEVEL - highest;
                let shift =
                    if open_ended { best.iter().min_by_key(|shift| shift.abs()) } else { best.get(best.len() / 2) };
                if let Some(&shift) = shift.filter(|&&shift| score(shift) > score(0)) {
                    levels[moved.clone()].iter_mut().for_each(|level| *level += shift);
                    improved = true;
                }
            }
        }
        levels
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn counting_by_sorting_equals_counting_pair_by_pair() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        let observation = |_| Observation {
            campaign: rng.random_range(0..3),
            size: rng.random_range(1..5),
            preference: f64::from(rng.random_range(0..6)),
            responded: rng.random(),
        };
        let observations = (0..400).map(observation).collect_vec();
        let fit = fit(observations.clone());
        let pairs = observations
            .iter()
            .cartesian_product(&observations)
            .filter(|(i, j)| i.campaign == j.campaign && i.responded && !j.responded);
        let score =
            |observation: &Observation| observation.preference * (1000.0 * fit.response[observation.size - 1]).round();
        assert_eq!(fit.pairs, pairs.clone().count() as u64);
        assert_eq!(fit.satisfied, pairs.clone().filter(|(i, j)| score(i) > score(j)).count() as u64);
        assert_eq!(
            fit.satisfied_without_suppression,
            pairs.filter(|(i, j)| i.preference > j.preference).count() as u64
        );
    }
}
