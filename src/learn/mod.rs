//! Builds an instance from ratings (section 2.2) and response history (section 3.1).
//!
//! This is estimation, so it uses floats. The instance that it writes is exact, and is solved as it stands.
//!
//! ```
//! use sat2mcap::learn::{Options, Tables, learn};
//!
//! let campaigns = "campaign,weight,min,max\nletter,1,0,2\ncoupon,2,0,1\n";
//! let ratings = "customer,letter,coupon\nnorth,4,2\nsouth,5,\n";
//! let history = "customer,campaign,responded\nnorth,letter,yes\n";
//! let tables = Tables::new(campaigns.as_bytes(), ratings.as_bytes(), history.as_bytes());
//! let learned = learn(tables, &Options::default())?;
//! assert_eq!((learned.instance.customer_count(), learned.report.predicted), (2, 1));
//! # Ok::<(), sat2mcap::learn::LearnError>(())
//! ```

mod categories;
mod cells;
mod data;
mod fit;
mod join;
mod neighbours;
mod numbers;
mod profile;
mod report;
mod serial_dates;
mod survey;
mod tables;

use std::num::NonZeroUsize;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use crate::ReadError;
use crate::mcap::{Campaign, Decimal, Instance, InstanceBuilder, InstanceError, Response};
use crate::rows::Rows;
use data::Data;
use fit::{Observation, Shape};
pub use report::{
    Category, Fit, HeldOutPairs, HeldOutRatings, PairCounts, ProfileColumn, ReadAs, Report, Table, Warning,
};
pub use tables::{CodePage, Tables, UnknownCodePage};

/// How to [`learn`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How many categories to find if the tables give none. By default the data decides.
    pub categories: Option<NonZeroUsize>,
    /// Allow only non-increasing response functions, as section 2.1 defines them.
    pub falling: bool,
    /// The code page of tables that are not Unicode. By default it is detected.
    pub code_page: Option<CodePage>,
    /// The seed of the samples, the clustering and the folds.
    pub seed: u64,
}

/// What [`learn`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Learned {
    /// It has no target.
    pub instance: Instance,
    /// How it was made, and the warnings.
    pub report: Report,
}

/// Why nothing was learned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LearnError {
    /// A table was refused.
    #[error("the {table} table: {error}")]
    Read {
        /// Which one.
        table: Table,
        /// Where and why. Its column counts cells.
        error: ReadError,
    },
    /// The data makes no valid instance.
    #[error(transparent)]
    Instance(#[from] InstanceError),
}

/// Estimates an instance. The same tables and options give the same one, whatever the order of the customers' rows.
///
/// # Errors
/// If a table cannot be read, lacks a column, or has a cell that is wrong or ambiguous.
pub fn learn(tables: Tables<'_>, options: &Options) -> Result<Learned, LearnError> {
    let data = tables.read(options.code_page).map_err(|(table, error)| LearnError::Read { table, error })?;
    Ok(estimate(&data, options)?)
}

fn estimate(data: &Data, options: &Options) -> Result<Learned, InstanceError> {
    let rng = &mut ChaCha8Rng::seed_from_u64(options.seed);
    let shape = if options.falling { Shape::Falling } else { Shape::Any };
    let campaigns = data.campaigns.len();
    let ratings: Rows<_> = data
        .customers
        .iter()
        .map(|customer| customer.ratings.iter().map(|(campaign, rating)| (*campaign, rating.approximate(0))))
        .collect();
    let held_out = neighbours::held_out_error(&ratings, campaigns, rng);
    let preferences = neighbours::complete(&ratings, campaigns, rng);
    let categories = categories::assign(data, &preferences, options.categories.map(NonZeroUsize::get), rng);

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
            history.iter().map(move |&(campaign, responded)| Observation {
                customer,
                campaign,
                size: history.len(),
                preference: preferences[campaign],
                responded,
            })
        });
        let fit = fit::fit(observations.collect(), shape, rng);
        let response = if fit.response.is_empty() {
            Response::unsuppressed()
        } else {
            Response::from_list(fit.response.iter().map(|rate| Decimal::new((rate * 1000.0).round() as u64, -3)))?
        };
        reports.push(Category::new(name, members.len(), fit, &response.clone().into()));
        responses.push(builder.add_response(Some(name), response));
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
        profile: data.profile.clone().unwrap_or_default(),
        clustered,
        placed,
        categories: reports,
        warnings: [data.warnings.clone(), data.doubts()].concat(),
    };
    Ok(Learned { instance: builder.finish()?, report })
}

/// More digits would only claim a precision that an estimate lacks.
fn four_digits(estimate: f64) -> Decimal {
    format!("{estimate:.3e}").parse().unwrap_or_default()
}
