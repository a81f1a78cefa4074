//! What the checks of one formula came to.

use std::time::Duration;

use super::extremes::Extremes;
use super::report::Counterexample;
use super::verdict::GaveUp;
use super::witness_maps::Witnesses;
use crate::cnf::Formula;
use crate::mcap::Assignment;
use crate::verify::candidate::Trouble;
use crate::verify::{FailureKind, Properties, Reduced};

#[derive(Default)]
pub(super) struct Finding {
    pub(super) sat: Option<bool>,
    pub(super) mcap: Option<bool>,
    pub(super) gave_up: Option<GaveUp>,
    /// The assignment behind a YES.
    pub(super) solution: Option<Assignment>,
    /// How many models were encoded to valid assignments.
    pub(super) encodings: u64,
    /// How many assignments were decoded.
    pub(super) witnesses: u64,
    pub(super) properties: Properties,
    /// There are none if the candidate gave no instance.
    pub(super) extremes: Option<Extremes>,
    pub(super) counterexample: Option<Box<Counterexample>>,
    pub(super) postponed: Option<Postponed>,
    /// Whether no other examination can have disturbed this one.
    pub(super) was_alone: bool,
}

/// All that it takes to check a formula's witnesses later, with no need to reduce it or solve it again.
pub(super) struct Postponed {
    pub(super) formula: Formula,
    pub(super) reduced: Box<dyn Reduced + Send>,
    pub(super) witnesses: Witnesses,
    /// What the MCAP solver gets for finding more assignments.
    pub(super) time: Option<Duration>,
}

impl Finding {
    /// A failed witness refutes only the proof, so the hunt goes on for a wrong answer.
    pub(super) fn is_decisive(&self) -> bool {
        self.counterexample
            .as_ref()
            .is_some_and(|found| matches!(found.failure.kind, FailureKind::Answer | FailureKind::Program))
    }

    pub(super) fn broke_a_limit(&self) -> bool {
        self.counterexample.as_ref().is_some_and(|found| found.failure.trouble == Some(Trouble::OverLimit))
    }
}
