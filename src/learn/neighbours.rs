//! Our own version of the nearest-neighbour collaborative filtering that section 2.2 describes.
//!
//! The distance between two customers is their mean squared difference on the campaigns that both rated. A
//! missing preference is the weighted mean of the nearest customers who rated that campaign; those with no
//! opinion on it are ignored. Neighbours come from a sample of fixed size, which keeps the time linear.

use rand::Rng;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::report::HeldOutRatings;
use crate::rows::Rows;

const NEIGHBOURS: usize = 30;
/// The sample has at least this many raters of each campaign, if there are so many.
const SAMPLED_RATERS: usize = 800;
const MAX_HELD_OUT: usize = 10_000;

/// By customer: the campaigns that it rated, ascending, and the ratings.
pub(super) type Ratings = Rows<(usize, f64)>;

struct Predictor {
    /// By campaign: the position in the sample and the rating of each of its raters.
    raters: Vec<Vec<(usize, f64)>>,
    sample_size: usize,
    means: Vec<f64>,
    /// Of ratings around their campaigns' means.
    variance: f64,
}

impl Predictor {
    fn new(ratings: &Ratings, campaigns: usize, rng: &mut impl Rng) -> Self {
        let all = ratings.items();
        let overall = all.iter().map(|(_, rating)| rating).sum::<f64>() / all.len().max(1) as f64;
        let columns = Rows::grouped(campaigns, || all.iter().copied());
        let means: Vec<_> = columns
            .iter()
            .map(|column| if column.is_empty() { overall } else { column.iter().sum::<f64>() / column.len() as f64 })
            .collect();
        let variance = all.iter().map(|&(campaign, rating)| (rating - means[campaign]).powi(2)).sum::<f64>()
            / all.len().max(1) as f64;

        let mut order: Vec<_> = (0..ratings.len()).collect();
        order.shuffle(rng);
        let (mut raters, mut sample_size) = (vec![Vec::new(); campaigns], 0);
        for row in order.into_iter().map(|customer| &ratings[customer]) {
            if row.iter().any(|&(campaign, _)| raters[campaign].len() < SAMPLED_RATERS) {
                row.iter().for_each(|&(campaign, rating)| raters[campaign].push((sample_size, rating)));
                sample_size += 1;
            }
        }
        Self { raters, sample_size, means, variance }
    }

    /// The customer's preference for every campaign: its rating, or else a prediction.
    fn complete(&self, own: &[(usize, f64)]) -> Vec<f64> {
        let mut differences = vec![(0.0, 0); self.sample_size];
        for &(campaign, rating) in own.iter().filter(|_| own.len() < self.means.len()) {
            for &(rater, theirs) in &self.raters[campaign] {
                differences[rater] = (differences[rater].0 + (rating - theirs).powi(2), differences[rater].1 + 1);
            }
        }
        // One imagined campaign at the distance of strangers keeps a single lucky match from counting as close.
        let strangers = 2.0 * self.variance;
        let predict = |campaign: usize| {
            let overlapping =
                self.raters[campaign].iter().filter(|&&(rater, _)| differences[rater].1 > 0 && strangers > 0.0);
            let mut near: Vec<_> = overlapping
                .map(|&(rater, rating)| {
                    ((differences[rater].0 + strangers) / f64::from(differences[rater].1 + 1), rating)
                })
                .collect();
            if near.len() > NEIGHBOURS {
                near.select_nth_unstable_by(NEIGHBOURS, |a, b| a.0.total_cmp(&b.0));
            }
            // The campaign's mean counts as one more neighbour, a stranger.
            let weighted = near.iter().take(NEIGHBOURS).map(|&(distance, rating)| (strangers / distance, rating));
            let (weights, total) = weighted.fold((1.0, self.means[campaign]), |(weights, total), (weight, rating)| {
                (weights + weight, total + weight * rating)
            });
            total / weights
        };
        let rating_of =
            |campaign| own.binary_search_by_key(&campaign, |&(rated, _)| rated).ok().map(|position| own[position].1);
        (0..self.means.len()).map(|campaign| rating_of(campaign).unwrap_or_else(|| predict(campaign))).collect()
    }
}

/// By customer: a preference for every campaign.
pub(super) fn complete(ratings: &Ratings, campaigns: usize, rng: &mut impl Rng) -> Rows<f64> {
    let predictor = Predictor::new(ratings, campaigns, rng);
    let rows: Vec<_> =
        (0..ratings.len()).into_par_iter().map(|customer| predictor.complete(&ratings[customer])).collect();
    rows.into_iter().collect()
}

/// Hides a tenth of the ratings, and predicts them from the rest. There is no result for fewer than ten.
pub(super) fn held_out_error(ratings: &Ratings, campaigns: usize, rng: &mut impl Rng) -> Option<HeldOutRatings> {
    let total = ratings.items().len();
    let count = Some((total / 10).min(MAX_HELD_OUT)).filter(|&count| count > 0)?;
    let mut hidden: Vec<_> = (0..total).map(|position| position < count).collect();
    hidden.shuffle(rng);
    let (mut hidden, mut training, mut tests) = (hidden.into_iter(), Ratings::default(), Vec::new());
    for (customer, row) in ratings.iter().enumerate() {
        let (test, kept): (Vec<_>, Vec<_>) = row.iter().copied().partition(|_| hidden.next() == Some(true));
        training.push_row(kept);
        tests.extend((!test.is_empty()).then_some((customer, test)));
    }
    let predictor = Predictor::new(&training, campaigns, rng);
    let predictions: Vec<_> = tests.par_iter().map(|(customer, _)| predictor.complete(&training[*customer])).collect();
    let error = |predict: &dyn Fn(usize, usize) -> f64| {
        let squares = tests.iter().enumerate().flat_map(|(index, (_, test))| {
            test.iter().map(move |&(campaign, rating)| (rating - predict(index, campaign)).powi(2))
        });
        (squares.sum::<f64>() / count as f64).sqrt()
    };
    Some(HeldOutRatings {
        ratings: count,
        neighbours_error: error(&|index, campaign| predictions[index][campaign]),
        campaign_mean_error: error(&|_, campaign| predictor.means[campaign]),
    })
}
