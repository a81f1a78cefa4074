//! Seeded instances that look like marketing data.

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use super::{Decimal, Instance, InstanceBuilder, Response};

/// Preferences from 0 to 100 mix a customer's general interest, the campaign's appeal and noise, so that
/// campaigns compete for the same customers. Each category has r(h) = exp(−(h − 1)² / 2σ²), to three decimals.
pub(crate) fn marketing(customers: usize, campaigns: usize, categories: usize, rng: &mut impl Rng) -> Instance {
    let mut builder = InstanceBuilder::new();
    // Beyond 10 campaigns, the recommendations for each customer stay about the same.
    let reach = customers as f64 * (10.0 / campaigns as f64).min(1.0);
    let appeals: Vec<_> = (1..=campaigns)
        .map(|number| {
            let max = ((reach * rng.random_range(0.05..=0.30)).round() as u64).max(1);
            let weight = rng.random_range(1..=4_u64).into();
            let campaign = builder.add_campaign(&format!("m{number}"), weight, max / 2, max);
            (campaign.expect("half of max is at most max"), rng.random_range(40.0..60.0))
        })
        .collect();
    let responses: Vec<_> = (1..=categories)
        .map(|number| {
            let tolerance: f64 = rng.random_range(1.0..3.0);
            let thousandths = (0..campaigns).map(|extra| (-0.5 * (extra as f64 / tolerance).powi(2)).exp() * 1000.0);
            let rates =
                thousandths.map(|rate| Decimal::new(rate.round() as u64, -3)).take_while(|rate| !rate.is_zero());
            let response = Response::from_list(rates).expect("a Gaussian is at most 1");
            builder.add_response(Some(&format!("category-{number}")), response)
        })
        .collect();
    for number in 1..=customers {
        let response = responses[rng.random_range(0..categories as u64) as usize];
        let interest = 15.0 * rng.sample::<f64, _>(StandardNormal);
        let preferences = appeals.iter().map(|&(campaign, appeal)| {
            let preference: f64 = appeal + interest + 15.0 * rng.sample::<f64, _>(StandardNormal);
            (campaign, Decimal::from(preference.round().clamp(0.0, 100.0) as u64))
        });
        builder.add_customer(&format!("c{number}"), preferences, response).expect("each campaign appears once");
    }
    builder.finish_unchecked()
}
