//! The methods, and what they report.

use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use crate::mcap::{Assignment, Campaign, Decimal, Instance};
use crate::text::{count, quoted};

/// A way to solve an instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Exact: always decides, given the time
    #[default]
    Exact,
    /// Exact: the paper's dynamic programme, for a few campaigns with few places
    Dp,
    /// Quick, and may miss: give the best remaining offer for as long as one earns something
    Greedy,
    /// Quick, and may miss: improve the result of `greedy`, pass by pass
    Improve,
    /// Quick, and may miss: charge for each campaign's places, let customers choose, and repair the bounds
    Lagrange,
    /// Slower, and may miss: look for the best such charges with a genetic algorithm
    Genetic,
    /// Slower, and may miss: look for them with a particle swarm
    Swarm,
}

impl Method {
    /// Whether the method always decides, given the time and the space.
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Exact | Self::Dp)
    }
}

/// The answer to a decision or a maximisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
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
    /// The caller stopped it; see [`Cancel`](super::Cancel).
    #[error("the search was cancelled")]
    Cancelled,
}

/// The state of a search, each time it changes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The fitness of the best assignment so far.
    pub fitness: Option<&'a Decimal>,
    /// A proved upper bound on the fitness.
    pub bound: &'a Decimal,
}

/// A phase or a turn that has just ended.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command prints a trace"))]
pub(crate) struct Stage<'a> {
    pub(crate) name: &'a str,
    /// Since the stage before, in the units of a budget.
    pub(crate) work: u64,
    pub(crate) progress: Progress<'a>,
}

pub(crate) type Tracer<'a> = &'a dyn Fn(Stage);

/// What settled a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    /// Some campaign needs more customers than there are.
    Counting,
    /// A polynomial case: one of the two in the paper's section 4, or a flow for easy curves.
    Polynomial,
    /// The bound at some prices, or an assignment that a heuristic found.
    Prices,
    /// Clause learning on the rows that fit the room.
    ClauseLearning,
    /// Branch and bound.
    BranchAndBound,
    /// The dynamic programme.
    DynamicProgramme,
}

/// How a method ended, if no limit stopped it.
pub(super) struct Finish {
    pub(super) technique: Technique,
    pub(super) reason: String,
}

impl Finish {
    pub(super) fn new(technique: Technique, reason: impl Into<String>) -> Self {
        Self { technique, reason: reason.into() }
    }
}

/// The price of one place in a campaign. It is negative where the lower bound costs fitness.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Price {
    magnitude: Decimal,
    is_negative: bool,
}

impl Price {
    pub(super) fn of_units(units: &IBig, unit: i32) -> Self {
        Self { magnitude: Decimal::from_big(units.unsigned_abs(), unit), is_negative: *units < IBig::ZERO }
    }

    pub(super) fn in_units(&self, unit: i32) -> IBig {
        let magnitude = IBig::from(self.magnitude.in_units(unit));
        if self.is_negative { -magnitude } else { magnitude }
    }

    /// The price without its sign.
    pub fn magnitude(&self) -> &Decimal {
        &self.magnitude
    }

    /// Whether the price is below 0.
    pub fn is_negative(&self) -> bool {
        self.is_negative
    }
}

impl From<Decimal> for Price {
    fn from(magnitude: Decimal) -> Self {
        Self { magnitude, is_negative: false }
    }
}

impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.magnitude.fmt_signed(self.is_negative, f)
    }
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
    /// What settled the question, if a finished run did.
    pub technique: Option<Technique>,
    /// By campaign: the best prices found. They prove a bound by themselves, which a search may have lowered since.
    /// There are none if no assignment meets the bounds.
    pub prices: Vec<Price>,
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
            technique: Some(Technique::Counting),
            prices: Vec::new(),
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
