//! What learning found, and what it doubts.

use std::fmt;

use serde::Serialize;

use crate::Place;
use crate::curve::{Curve, Side};
use crate::mcap::Decimal;

/// How an instance was learned. It serialises to what `learn --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The customers in any table.
    pub customers: usize,
    /// The campaigns.
    pub campaigns: usize,
    /// The preferences that were given.
    pub ratings: usize,
    /// The preferences that were predicted from neighbours.
    pub predicted: usize,
    /// The error of those predictions, unless there are too few ratings to hold any out.
    pub held_out: Option<HeldOutRatings>,
    /// How each profile column was read.
    pub profile: Vec<ProfileColumn>,
    /// Whether the categories come from clustering, and not from the customers' table.
    pub clustered: bool,
    /// The customers who went to the nearest category.
    pub placed: usize,
    /// The categories, each with its response function.
    pub categories: Vec<Category>,
    /// What may have been misread.
    pub warnings: Vec<Warning>,
}

/// Root mean squared errors on ratings that the predictions did not see.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct HeldOutRatings {
    /// How many were held out.
    pub ratings: usize,
    /// The error of predicting from neighbours.
    pub neighbours_error: f64,
    /// The error of predicting each campaign's mean.
    pub campaign_mean_error: f64,
}

/// A column of the customers' table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ProfileColumn {
    /// Its title.
    pub name: String,
    /// What its cells were taken for.
    #[serde(flatten)]
    pub read_as: ReadAs,
    /// The rows that have no value in it.
    pub missing: usize,
}

/// What the cells of a profile column were taken for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "read_as", rename_all = "snake_case")]
#[non_exhaustive]
pub enum ReadAs {
    /// Measurements, which can be near each other.
    Numbers {
        /// The smallest.
        least: f64,
        /// The largest.
        most: f64,
    },
    /// Labels, which are either equal or not.
    Labels {
        /// How many different ones there are.
        distinct: usize,
    },
    /// Text that groups nobody: no two rows share it, or all do.
    Unused,
}

/// Customers who share a response function.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Category {
    /// Also the name of its function in the instance.
    pub name: String,
    /// Its members.
    pub customers: usize,
    /// Its function.
    #[serde(flatten)]
    pub fit: Fit,
    /// The function's [side of the theorem](crate::curve).
    pub side: Side,
    /// Its c, unless it is constant or rises.
    pub c: Option<usize>,
    /// Its d, if it is hard.
    pub d: Option<usize>,
    /// A sentence on why it is on that side.
    pub reason: String,
}

impl Category {
    pub(super) fn new(name: &str, customers: usize, fit: Fit, curve: &Curve) -> Self {
        let (side, c, d) = (curve.side(), curve.c(), curve.d().map(Decimal::to_size));
        Self { name: name.into(), customers, fit, side, c, d, reason: curve.reason() }
    }
}

/// A response function, and the evidence for it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The rows of history.
    pub recommendations: usize,
    /// Those that got a response.
    pub responses: usize,
    /// r(1), r(2), ..., to three decimals and up to the largest size seen. It is empty if nothing was seen.
    pub response: Vec<f64>,
    /// Whether that is the fitted curve. If not, it is r = 1.
    pub curve_used: bool,
    /// The function and r = 1 on all the history.
    #[serde(flatten)]
    pub on_all: PairCounts,
    /// Curves and r = 1 on customers whom the curves were not fitted to, unless the data is too thin.
    pub held_out: Option<HeldOutPairs>,
    /// The sizes with too few recommendations for a rate of their own to be trusted.
    pub thin_sizes: Vec<usize>,
    /// Whether there are too few responders or non-responders to judge a curve.
    pub thin: bool,
}

/// How many of the paper's conditions hold. A tie counts as half, and totals are rounded down.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct PairCounts {
    /// The pairs of a responder and a non-responder to one campaign.
    pub pairs: u64,
    /// Those in which the function puts the responder ahead.
    pub satisfied: u64,
    /// Those in which r = 1 does.
    pub satisfied_without_suppression: u64,
}

/// The result of cross-validation.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct HeldOutPairs {
    /// Summed over the folds.
    #[serde(flatten)]
    pub counts: PairCounts,
    /// The curves' lead over r = 1, in standard errors.
    pub lead: f64,
}

/// One of the inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Table {
    /// The campaigns' weights and bounds.
    Campaigns,
    /// The known preferences.
    Ratings,
    /// The recommendations sent, and the responses.
    History,
    /// The customers' categories or profiles.
    Customers,
}

/// Something in the input that was accepted, but may not mean what it was taken for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// The table, unless it concerns several.
    pub table: Option<Table>,
    /// A sentence, which starts with the line and column if it is about a cell.
    pub message: String,
}

impl Warning {
    pub(super) fn at(table: Table, place: Place, message: impl fmt::Display) -> Self {
        Self { table: Some(table), message: format!("{place}: {message}") }
    }
}
