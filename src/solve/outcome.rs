//! What a solver reports.

use std::fmt;

use crate::mcap::{Assignment, Campaign, Decimal, Instance};
use crate::text::{count, quoted};

/// The answer to a decision or a maximisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// The target can be reached.
    Yes,
    /// The target cannot be reached.
    No,
    /// The assignment is proved best.
    Optimal,
    /// The assignment meets the bounds, but is not proved best.
    Feasible,
    /// No assignment meets the bounds.
    Infeasible,
    /// The decision is open.
    Unknown,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// What stopped a solver early.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The time ran out.
    #[error("the time limit was reached")]
    Time,
    /// The instance is too large for the method, as described.
    #[error("{0}")]
    Size(String),
}

/// A solver's answer, and the evidence for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The answer.
    pub answer: Answer,
    /// The best assignment found, which meets every bound. A `No` has none.
    pub assignment: Option<Assignment>,
    /// The fitness of that assignment.
    pub fitness: Option<Decimal>,
    /// A proved upper bound on the fitness, unless no assignment meets the bounds.
    pub bound: Option<Decimal>,
    /// What stopped the solver, if it did not finish.
    pub limit: Option<Limit>,
    /// Which method decided and why, for people to read.
    pub reason: String,
}

impl Outcome {
    pub(super) fn infeasible(instance: &Instance, campaign: Campaign, deciding: bool) -> Self {
        let (name, customers) =
            (quoted(instance.campaign_name(campaign)), count(instance.customer_count(), "customer"));
        Self {
            answer: if deciding { Answer::No } else { Answer::Infeasible },
            assignment: None,
            fitness: None,
            bound: None,
            limit: None,
            reason: format!("counting: the min of campaign {name} is above the instance's {customers}"),
        }
    }
}

/// A fault of the solver itself.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The verifier contradicts the solver.
    #[error("the solver's assignment failed the check; this is a bug in sat2mcap")]
    RejectedByCheck,
}
