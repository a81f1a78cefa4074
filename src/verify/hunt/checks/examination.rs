//! What the checks of one formula came to.

use std::time::Duration;

use super::witness_maps::Witnesses;
use crate::cnf::Formula;
use crate::mcap::Assignment;
use crate::verify::candidate::Trouble;
use crate::verify::hunt::report::Counterexample;
use crate::verify::hunt::report::extremes::Extremes;
use crate::verify::hunt::report::grade::GaveUp;
use crate::verify::{FailureKind, Properties, Reduced};

#[derive(Default)]
pub(crate) struct Examination {
    pub(crate) sat: Option<bool>,
    pub(crate) mcap: Option<bool>,
    pub(crate) gave_up: Option<GaveUp>,
    /// The assignment behind a YES.
    pub(crate) solution: Option<Assignment>,
    /// How many models were encoded to valid assignments.
    pub(crate) encodings: u64,
    /// How many assignments were decoded.
    pub(crate) witnesses: u64,
    pub(crate) properties: Properties,
    /// There are none if the candidate gave no instance.
    pub(crate) extremes: Option<Extremes>,
    pub(crate) counterexample: Option<Box<Counterexample>>,
    pub(crate) postponed: Option<Postponed>,
    /// Whether no other examination can have disturbed this one.
    pub(crate) was_alone: bool,
}

/// All that it takes to check a formula's witnesses later, with no need to reduce it or solve it again.
pub(crate) struct Postponed {
    pub(crate) formula: Formula,
    pub(crate) reduced: Box<dyn Reduced + Send>,
    pub(crate) witnesses: Witnesses,
    /// What the MCAP solver gets for finding more assignments.
    pub(crate) time: Option<Duration>,
}

impl Examination {
    /// A failed witness refutes only the proof, so the hunt goes on for a wrong answer.
    pub(crate) fn is_decisive(&self) -> bool {
        self.counterexample
            .as_ref()
            .is_some_and(|found| matches!(found.failure.kind, FailureKind::Answer | FailureKind::Program))
    }

    pub(crate) fn broke_a_limit(&self) -> bool {
        self.counterexample.as_ref().is_some_and(|found| found.failure.trouble == Some(Trouble::OverLimit))
    }
}
