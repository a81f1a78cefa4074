//! Seeded instances that look like marketing data.

use rand::rngs::ChaCha8Rng;
use rand::{Rng, RngExt, SeedableRng};
use rand_distr::StandardNormal;

use super::{Decimal, Instance, InstanceBuilder, Response};
use crate::text::grouped;

const MAX_KINDS: usize = 100_000;
const MAX_CELLS: usize = 100_000_000;

/// A size that no instance is generated for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SizeError {
    /// There is no customer.
    #[error("an instance takes at least 1 customer")]
    NoCustomers,
    /// The number of campaigns is out of range.
    #[error("an instance takes 1 to {MAX_KINDS} campaigns, not {0}")]
    Campaigns(usize),
    /// The number of categories is out of range.
    #[error("an instance takes 1 to {MAX_KINDS} categories, not {0}")]
    Categories(usize),
    /// The matrix is too large.
    #[error("customers times campaigns is over the limit of {}", grouped(MAX_CELLS))]
    Cells,
}

/// An instance without a target. The same seed gives the same instance.
///
/// Preferences from 0 to 100 mix a customer's general interest, the campaign's appeal and noise, so that
/// campaigns compete for the same customers. Each category has r(h) = exp(−(h − 1)² / 2σ²), to three decimals.
///
/// # Errors
/// If a size is 0, or there are over 100,000 campaigns or categories, or over 100 million cells.
pub fn marketing_instance(
    customers: usize,
    campaigns: usize,
    categories: usize,
    seed: u64,
) -> Result<Instance, SizeError> {
    if customers == 0 {
        Err(SizeError::NoCustomers)
    } else if !(1..=MAX_KINDS).contains(&campaigns) {
        Err(SizeError::Campaigns(campaigns))
    } else if !(1..=MAX_KINDS).contains(&categories) {
        Err(SizeError::Categories(categories))
    } else if customers.saturating_mul(campaigns) > MAX_CELLS {
        Err(SizeError::Cells)
    } else {
        Ok(marketing(customers, campaigns, categories, &mut ChaCha8Rng::seed_from_u64(seed)))
    }
}

/// [`marketing_instance`] for sizes that are known to be in range.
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
            let response = Response::gaussian(rng.random_range(1.0..3.0), campaigns);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bad_sizes_are_errors() {
        let error = |customers, campaigns, categories| marketing_instance(customers, campaigns, categories, 0).err();
        assert_eq!(error(0, 1, 1), Some(SizeError::NoCustomers));
        assert_eq!(error(1, 0, 1), Some(SizeError::Campaigns(0)));
        assert_eq!(error(1, 1, 0), Some(SizeError::Categories(0)));
        assert_eq!(error(usize::MAX, 2, 1), Some(SizeError::Cells));
        assert_eq!(error(1, 1, 1), None);
    }
}
