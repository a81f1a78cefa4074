//! Builds an instance from ratings (section 2.2) and response history (section 3.1).
//!
//! This is estimation, so it uses floats. The instance that it writes is exact, and is solved as it stands.

mod categories;
mod data;
mod fit;
mod neighbours;
mod numbers;
mod sheet;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use serde::Serialize;

use crate::mcap::{Campaign, Decimal, Instance, InstanceBuilder, InstanceError, Response};
use crate::rows::Rows;
use data::Data;
pub(crate) use data::DataBuilder;
use fit::Fit;
use neighbours::HeldOut;
pub(crate) use sheet::Sheet;

#[derive(Serialize)]
pub(crate) struct Report {
    pub(crate) customers: usize,
    pub(crate) campaigns: usize,
    pub(crate) ratings: usize,
    pub(crate) predicted: usize,
    pub(crate) held_out: Option<HeldOut>,
    /// Whether the categories come from clustering, and not from the customers' file.
    pub(crate) clustered: bool,
    /// The customers who went to the nearest category.
    pub(crate) placed: usize,
    pub(crate) categories: Vec<CategoryReport>,
}

#[derive(Serialize)]
pub(crate) struct CategoryReport {
    pub(crate) name: String,
    pub(crate) customers: usize,
    #[serde(flatten)]
    pub(crate) fit: Fit,
}

/// `clusters` is the number of categories to find if the data gives none.
pub(crate) fn learn(data: &Data, clusters: Option<usize>, seed: u64) -> Result<(Instance, Report), InstanceError> {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let campaigns = data.campaigns.len();
    let ratings: Rows<_> = data
        .customers
        .iter()
        .map(|customer| customer.ratings.iter().map(|(campaign, rating)| (*campaign, rating.approximate(0))))
        .collect();
    let held_out = neighbours::held_out_error(&ratings, campaigns, rng);
    let preferences = neighbours::complete(&ratings, campaigns, rng);
    let categories = categories::assign(data, &preferences, clusters, rng);

    let mut builder = InstanceBuilder::new();
    for campaign in &data.campaigns {
        builder.add_campaign(&campaign.name, campaign.weight.clone(), campaign.min, campaign.max)?;
    }
    let members = Rows::grouped(categories.names.len(), || {
        categories.of_customer.iter().enumerate().map(|(customer, &category)| (category, customer))
    });
    let (mut responses, mut reports) = (Vec::new(), Vec::new());
    for (name, members) in categories.names.iter().zip(members.iter()) {
        let observations = members.iter().flat_map(|&customer| {
            let (history, preferences) = (&data.customers[customer].history, &preferences[customer]);
            history.iter().map(|&(campaign, responded)| fit::Observation {
                campaign,
                size: history.len(),
                preference: preferences[campaign],
                responded,
            })
        });
        let fit = fit::fit(observations.collect());
        let response = if fit.response.is_empty() {
            Response::unsuppressed()
        } else {
            Response::from_list(fit.response.iter().map(|rate| Decimal::new((rate * 1000.0).round() as u64, -3)))?
        };
        responses.push(builder.add_response(Some(name), response));
        reports.push(CategoryReport { name: name.clone(), customers: members.len(), fit });
    }
    for ((customer, estimates), &category) in data.customers.iter().zip(preferences.iter()).zip(&categories.of_customer)
    {
        let mut row: Vec<_> = estimates.iter().map(|&estimate| four_digits(estimate)).collect();
        customer.ratings.iter().for_each(|(campaign, rating)| row[*campaign] = rating.clone());
        builder.add_customer(&customer.name, (0..).map(Campaign::from_index).zip(row), responses[category])?;
    }
    let (customers, rated) = (data.customers.len(), ratings.items().len());
    let (clustered, placed) = (categories.clustered, categories.placed);
    let report = Report {
        customers,
        campaigns,
        ratings: rated,
        predicted: customers * campaigns - rated,
        held_out,
        clustered,
        placed,
        categories: reports,
    };
    Ok((builder.finish()?, report))
}

/// More digits would only claim a precision that an estimate lacks.
fn four_digits(estimate: f64) -> Decimal {
    format!("{estimate:.3e}").parse().unwrap_or_default()
}
