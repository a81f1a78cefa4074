//! What a hunt reports of a candidate's growth.

use std::borrow::Borrow;

use serde::{Serialize, Serializer};

/// How a candidate's output and time grow with the formula.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// The d for which the output grows as size^d between the two largest samples, if there are two.
    #[serde(serialize_with = "rounded_if_any")]
    pub degree: Option<f64>,
    /// The same for the time, less the time to start, if it is long enough to tell.
    #[serde(serialize_with = "rounded_if_any")]
    pub time_degree: Option<f64>,
    /// Whether a person should read the code. This is a hint, and no proof either way.
    pub suspect: bool,
    /// What was seen, in a sentence.
    pub explanation: String,
    /// The sizes at which both formulas were reduced, ascending.
    pub samples: Vec<GrowthSample>,
}

/// A candidate's work at one size.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GrowthSample {
    /// The variables of both formulas.
    pub variables: usize,
    /// The clauses of both formulas.
    pub clauses: usize,
    /// The length of the hard formula's instance.
    pub bytes: u64,
    /// The time for a formula that any SAT solver finds easy.
    #[serde(serialize_with = "rounded")]
    pub easy_seconds: f64,
    /// The time for a random formula at the threshold.
    #[serde(serialize_with = "rounded")]
    pub hard_seconds: f64,
}

fn rounded<S: Serializer>(number: &impl Borrow<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64((number.borrow() * 1e3).round() / 1e3)
}

#[expect(clippy::ref_option, reason = "serde passes a field by reference")]
fn rounded_if_any<S: Serializer>(number: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    match number {
        Some(number) => rounded(number, serializer),
        None => serializer.serialize_none(),
    }
}
