//! Searches for the curve under which the most pairs hold.
//!
//! Whether a pair holds depends only on the ratio of two rates. So preferences are sorted into bins of 1%, which
//! gives the number of pairs that hold for any two sizes and any ratio, and a local search on those tables never
//! touches a pair.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use itertools::Itertools;

use super::pairs::{self, Observation, by_campaign};

/// Rates are searched on a scale of levels, each 1% above the last.
const LEVELS_PER_E: f64 = 100.0;
const TOP_LEVEL: i32 = 1000;
/// A size with fewer recommendations than this is too thin to stand alone.
const MIN_RECOMMENDATIONS: usize = 30;
/// The tables grow with the square of this.
const MAX_FITTED_SIZES: usize = 40;
/// Up to here, the last digits are settled by exact counts.
const MAX_POLISHED: usize = 20_000;

/// The curves to choose from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::learn) enum Shape {
    Any,
    /// Non-increasing, as section 2.1 defines a response suppression function.
    Falling,
}

/// The sizes that get a rate of their own, each with the thin ones nearest to it: its class.
pub(super) struct Sizes {
    /// By size. Classes ascend with it.
    class_of: Vec<usize>,
    classes: usize,
    pub(super) thin: Vec<usize>,
}

impl Sizes {
    pub(super) fn of(observations: &[Observation]) -> Self {
        let seen: BTreeMap<usize, usize> =
            observations.iter().counts_by(|observation| observation.size).into_iter().collect();
        let largest = seen.keys().next_back().copied().unwrap_or(0);
        let is_solid = |size: &usize| seen.get(size).is_some_and(|&count| count >= MIN_RECOMMENDATIONS);
        // Thin sizes stand alone only if there is nothing better.
        let any_solid = seen.keys().any(is_solid);
        let commonest = seen
            .iter()
            .filter(|(size, _)| is_solid(size) || !any_solid)
            .sorted_by_key(|&(_, count)| std::cmp::Reverse(count));
        let fitted = commonest.take(MAX_FITTED_SIZES).map(|(&size, _)| size).sorted_unstable().collect_vec();
        let nearest = |size: usize| fitted.iter().position_min_by_key(|fitted| fitted.abs_diff(size)).unwrap_or(0);
        Self {
            class_of: (0..=largest).map(nearest).collect(),
            classes: fitted.len(),
            thin: (1..=largest).filter(|size| !is_solid(size) || !fitted.contains(size)).collect(),
        }
    }

    pub(super) fn largest(&self) -> usize {
        self.class_of.len() - 1
    }
}

pub(super) struct Curve<'a> {
    sizes: &'a Sizes,
    /// By class. The highest is 1000.
    thousandths: Vec<i32>,
}

impl<'a> Curve<'a> {
    pub(super) fn flat(sizes: &'a Sizes) -> Self {
        Self { sizes, thousandths: vec![1000; sizes.classes] }
    }

    pub(super) fn search(observations: &[Observation], sizes: &'a Sizes, shape: Shape) -> Self {
        let levels = PairTables::new(observations, &sizes.class_of, sizes.classes).best_levels(shape);
        let top = levels.iter().max().copied().unwrap_or(0);
        let rate = |level: &i32| (1000.0 * (f64::from(level - top) / LEVELS_PER_E).exp()).round() as i32;
        Self { sizes, thousandths: levels.iter().map(rate).collect() }
    }

    pub(super) fn thousandths(&self, size: usize) -> f64 {
        self.thousandths[self.sizes.class_of[size]].into()
    }

    /// Nudges each rate while that satisfies more pairs by an exact count, keeping the highest at 1.
    pub(super) fn polished(mut self, observations: &[Observation], shape: Shape) -> Self {
        if observations.len() > MAX_POLISHED {
            return self;
        }
        let count = |curve: &Self| pairs::halves(observations, |size| curve.thousandths(size));
        let mut best = count(&self);
        for (step, class) in [8, -8, 4, -4, 2, -2, 1, -1].into_iter().cartesian_product(0..self.sizes.classes) {
            self.thousandths[class] += step;
            let allowed = self.thousandths[class] > 0
                && self.thousandths.iter().max() == Some(&1000)
                && (shape == Shape::Any || self.thousandths.is_sorted_by(|a, b| a >= b));
            match allowed.then(|| count(&self)).filter(|&reached| reached > best) {
                Some(reached) => best = reached,
                None => self.thousandths[class] -= step,
            }
        }
        self
    }
}

/// For each responder's class and each non-responder's class, the halves of pairs that hold at each difference of
/// levels.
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
                    // One half holds from the difference that ties the two bins, and the other from the next.
                    for first_holding in [silent_bin - bin, silent_bin - bin + 1] {
                        let entry = first_holding.clamp(-TOP_LEVEL, TOP_LEVEL + 1) + TOP_LEVEL;
                        holding[class * classes + silent_class][entry as usize] += (count * silent_count) as u64;
                    }
                }
            }
        }
        // So far a table has the halves that begin to hold at each difference. They hold at all larger ones too.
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
    fn best_levels(&self, shape: Shape) -> Vec<i32> {
        let mut levels = vec![TOP_LEVEL / 2; self.classes];
        let tails = (1..self.classes).map(|first| first..self.classes);
        let moves = tails.chain((0..self.classes).map(|class| class..class + 1)).collect_vec();
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for moved in &moves {
                if let Some(shift) = self.better_shift(&levels, moved, shape) {
                    levels[moved.clone()].iter_mut().for_each(|level| *level += shift);
                    improved = true;
                }
            }
        }
        levels
    }

    /// The best shift of the `moved` classes, if it is better than none.
    fn better_shift(&self, levels: &[i32], moved: &Range<usize>, shape: Shape) -> Option<i32> {
        let others = (0..self.classes).filter(|class| !moved.contains(class));
        let pairs = moved.clone().cartesian_product(others).collect_vec();
        let score = |shift: i32| {
            pairs.iter().map(|&(one, other)| self.between(one, other, levels[one] + shift - levels[other])).sum::<u64>()
        };
        let shifts = allowed_shifts(levels, moved, shape)?;
        let best = shifts.clone().max_set_by_key(|&shift| score(shift));
        // The middle of a plateau is the safest, unless the data leaves one of its ends open.
        let open_ended = best.contains(shifts.start()) || best.contains(shifts.end());
        let shift = if open_ended { best.iter().min_by_key(|shift| shift.abs()) } else { best.get(best.len() / 2) };
        shift.copied().filter(|&shift| score(shift) > score(0))
    }
}

fn allowed_shifts(levels: &[i32], moved: &Range<usize>, shape: Shape) -> Option<RangeInclusive<i32>> {
    let (lowest, highest) = levels[moved.clone()].iter().minmax().into_option()?;
    let (floor, ceiling) = match shape {
        Shape::Any => (None, None),
        Shape::Falling => (levels.get(moved.end), levels[..moved.start].last()),
    };
    Some(floor.unwrap_or(&0) - lowest..=ceiling.unwrap_or(&TOP_LEVEL) - highest)
}
