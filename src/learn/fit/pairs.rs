//! The condition of section 3.1: for each campaign, each responder i and each non-responder j,
//! `p_i·r(h_i) > p_j·r(h_j)`. Pairs are counted by sorting, and in halves, since a tie counts as half.

use itertools::Itertools;

/// One recommendation. Slices of these are sorted by campaign.
#[derive(Clone, Copy)]
pub(in crate::learn) struct Observation {
    pub(in crate::learn) customer: usize,
    pub(in crate::learn) campaign: usize,
    /// How many recommendations the customer got in all.
    pub(in crate::learn) size: usize,
    pub(in crate::learn) preference: f64,
    pub(in crate::learn) responded: bool,
}

pub(super) fn by_campaign(observations: &[Observation]) -> impl Iterator<Item = &[Observation]> {
    observations.chunk_by(|a, b| a.campaign == b.campaign)
}

pub(super) fn responders(observations: &[Observation]) -> usize {
    observations.iter().filter(|observation| observation.responded).count()
}

pub(super) fn pair_count(observations: &[Observation]) -> u64 {
    let pairs = |campaign: &[Observation]| responders(campaign) as u64 * (campaign.len() - responders(campaign)) as u64;
    by_campaign(observations).map(pairs).sum()
}

/// For each observation, the halves that it scores over all the pairs that it is in.
pub(super) fn halves_of_each(observations: &[Observation], rate: impl Fn(usize) -> f64) -> Vec<u64> {
    let mut all_halves = Vec::with_capacity(observations.len());
    for campaign in by_campaign(observations) {
        let mut ranked =
            campaign.iter().map(|one| one.preference * rate(one.size)).zip(0..campaign.len()).collect_vec();
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut halves = vec![0; campaign.len()];
        let (mut silent_below, mut responders_above) = (0, responders(campaign));
        for tied in ranked.chunk_by(|a, b| a.0.total_cmp(&b.0).is_eq()) {
            let tied_responders = tied.iter().filter(|&&(_, index)| campaign[index].responded).count();
            let tied_silent = tied.len() - tied_responders;
            responders_above -= tied_responders;
            for &(_, index) in tied {
                let responded = campaign[index].responded;
                let own =
                    if responded { 2 * silent_below + tied_silent } else { 2 * responders_above + tied_responders };
                halves[index] = own as u64;
            }
            silent_below += tied_silent;
        }
        all_halves.append(&mut halves);
    }
    all_halves
}

/// Two for each pair that holds, and one for each tie.
pub(super) fn halves(observations: &[Observation], rate: impl Fn(usize) -> f64) -> u64 {
    // Each pair is seen from both its ends.
    halves_of_each(observations, rate).iter().sum::<u64>() / 2
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn counting_by_sorting_equals_counting_pair_by_pair() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        let observation = |customer| Observation {
            customer,
            campaign: rng.random_range(0..3),
            size: rng.random_range(1..5),
            preference: f64::from(rng.random_range(0..6)),
            responded: rng.random(),
        };
        let observations = (0..400).map(observation).sorted_by_key(|observation| observation.campaign).collect_vec();
        let rate = |size: usize| [4.0, 3.0, 2.0, 2.0][size - 1];
        let score = |observation: &Observation| observation.preference * rate(observation.size);
        let pairs = observations
            .iter()
            .cartesian_product(&observations)
            .filter(|(i, j)| i.campaign == j.campaign && i.responded && !j.responded);
        let expected = pairs.clone().map(|(i, j)| u64::from(score(i) > score(j)) + u64::from(score(i) >= score(j)));
        assert_eq!(pair_count(&observations), pairs.count() as u64);
        assert_eq!(halves(&observations, rate), expected.sum::<u64>());
    }
}
