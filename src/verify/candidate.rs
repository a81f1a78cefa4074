//! What a reduction must offer to be checked.

use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, Instance};
use crate::reduction::{Reduction, Variant};

/// A reduction from 3-SAT to MCAP, which may be wrong. `examples/own_reduction.rs` implements one.
pub trait Candidate: Sync {
    /// One formula's instance, with whatever the witness maps need.
    type Output: Reduced;

    /// Reduces a formula whose clauses have three distinct variables each, with no variable unused.
    ///
    /// # Errors
    /// If no instance can be built. A hunt reports that as the candidate's failure.
    fn reduce(&self, formula: &Formula) -> Result<Self::Output, ProgramError>;
}

/// A reduced formula. The witness maps are optional, and are checked if they are there.
pub trait Reduced {
    /// The instance, which must have a target.
    fn instance(&self) -> &Instance;

    /// The assignment for a valuation. It must be valid exactly when the valuation satisfies the formula.
    fn encode(&self, _valuation: &Valuation) -> Option<Assignment> {
        None
    }

    /// The valuation for a valid assignment. It must satisfy the formula.
    fn decode(&self, _assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        None
    }
}

/// A candidate failed to give a result at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ProgramError {
    /// What went wrong.
    pub message: String,
    /// The end of what the program wrote to its standard error.
    pub stderr: String,
}

impl ProgramError {
    /// An error with no standard error to show.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), stderr: String::new() }
    }
}

impl From<crate::mcap::InstanceError> for ProgramError {
    fn from(error: crate::mcap::InstanceError) -> Self {
        Self::new(format!("the instance is invalid: {error}"))
    }
}

impl Candidate for Variant {
    type Output = Reduction;

    fn reduce(&self, formula: &Formula) -> Result<Reduction, ProgramError> {
        Ok(Reduction::with_variant(formula, *self))
    }
}

impl Reduced for Reduction {
    fn instance(&self) -> &Instance {
        self.instance()
    }

    fn encode(&self, valuation: &Valuation) -> Option<Assignment> {
        Some(self.encode(valuation))
    }

    fn decode(&self, assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        Some(Ok(self.decode(assignment)))
    }
}

/// An instance alone: only its answer is checked.
impl Reduced for Instance {
    fn instance(&self) -> &Instance {
        self
    }
}
