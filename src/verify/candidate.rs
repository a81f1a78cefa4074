//! What a reduction must offer to be checked.

use std::io::{self, Write};
use std::time::Duration;

use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, Instance};
use crate::reduction::{AnyVariant, Blueprint, Construction, Reduction, Variant};

/// A reduction from 3-SAT to MCAP, which may be wrong. `examples/own_reduction.rs` implements one.
pub trait Candidate: Sync {
    /// One formula's instance, with whatever the witness maps need.
    type Output: Reduced;

    /// Reduces a formula whose clauses have three distinct variables each, with no variable unused.
    ///
    /// # Errors
    /// If no instance can be built. A hunt reports that as the candidate's failure, as it does a panic here or in a
    /// witness map.
    fn reduce(&self, formula: &Formula) -> Result<Self::Output, ProgramError>;

    /// [`reduce`](Self::reduce), for a hunt that has no use for the result, or for its decodings, after `limit`. Only
    /// a candidate that can be stopped need implement it.
    ///
    /// # Errors
    /// As `reduce`, or if the time ran out.
    fn reduce_within(&self, formula: &Formula, _limit: Option<Duration>) -> Result<Self::Output, ProgramError> {
        self.reduce(formula)
    }

    /// Whether a call takes as long as starting a process. A hunt then treats the candidate as it does a
    /// [`Program`](super::Program): it picks fewer formulas and witnesses, counts a failure only if it repeats, and
    /// lets an encoder stand in for the MCAP solver.
    fn is_slow(&self) -> bool {
        false
    }
}

/// A reduced formula. The witness maps are optional, and are checked if they are there.
pub trait Reduced {
    /// The instance, which must have a target.
    fn instance(&self) -> &Instance;

    /// The assignment for a valuation. It must be valid exactly when the valuation satisfies the formula.
    fn encode(&self, _valuation: &Valuation) -> Option<Assignment> {
        None
    }

    /// The assignment for a satisfying valuation, which must be valid. Implement this in place of
    /// [`encode`](Self::encode) if the map can fail, or is meant only for models.
    fn encode_model(&self, model: &Valuation) -> Option<Result<Assignment, ProgramError>> {
        self.encode(model).map(Ok)
    }

    /// The valuation for a valid assignment. It must satisfy the formula.
    fn decode(&self, _assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        None
    }

    /// Whether its proof rests on the paper's [`Properties`](super::Properties), so that a valid assignment that breaks one
    /// refutes it. They are reported either way.
    fn claims_properties(&self) -> bool {
        false
    }

    /// The length of the instance's file, by which a hunt judges the growth.
    fn bytes(&self) -> u64 {
        let mut counter = ByteCounter(0);
        self.instance().write_json(&mut counter).expect("counting cannot fail");
        counter.0
    }

    /// The debugging output of the latest call: at first that of the reduction, and then that of a witness map.
    fn log(&self) -> String {
        String::new()
    }

    /// A copy whose witness maps can be checked later. The default hunt of a [slow](Candidate::is_slow) candidate then
    /// checks answers first.
    fn set_aside(&self) -> Option<Box<dyn Reduced + Send>> {
        None
    }
}

struct ByteCounter(u64);

impl Write for ByteCounter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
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
    pub(crate) trouble: Trouble,
}

/// The ways to give no result that a hunt tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trouble {
    /// A crash, or invalid output.
    Broke,
    /// It took more time or printed more than allowed.
    OverLimit,
    /// The fault of whoever typed the command or set up the machine, and none of the candidate's.
    NotStarted,
    /// A solver's answer did not stand its check, which is none of the candidate's fault either.
    SolverFault,
}

impl ProgramError {
    /// An error with no standard error to show.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), stderr: String::new(), trouble: Trouble::Broke }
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
        Candidate::reduce(&Construction::from(*self), formula)
    }
}

impl Candidate for AnyVariant {
    type Output = Reduction;

    fn reduce(&self, formula: &Formula) -> Result<Reduction, ProgramError> {
        Candidate::reduce(&Blueprint::from(*self), formula)
    }
}

impl Candidate for Construction {
    type Output = Reduction;

    fn reduce(&self, formula: &Formula) -> Result<Reduction, ProgramError> {
        Candidate::reduce(&Blueprint::from(self.clone()), formula)
    }
}

impl Candidate for Blueprint {
    type Output = Reduction;

    fn reduce(&self, formula: &Formula) -> Result<Reduction, ProgramError> {
        // A limit of ours is no counterexample.
        self.check_size(formula)
            .map_err(|error| ProgramError { trouble: Trouble::NotStarted, ..ProgramError::new(error) })?;
        Ok(self.reduce(formula))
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

    fn claims_properties(&self) -> bool {
        self.follows_the_paper()
    }
}

/// An instance alone: only its answer is checked.
impl Reduced for Instance {
    fn instance(&self) -> &Instance {
        self
    }
}
