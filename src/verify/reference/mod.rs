//! The SAT side of a cross-check, which sees the formula as it was read.
//!
//! varisat goes first, and decides most formulas at once. Kissat takes over what it has not decided after a counted
//! amount of work. The MCAP solver uses neither.

mod answer;
#[cfg_attr(not(unix), path = "no_kissat.rs")]
mod kissat;
mod outside;
mod varisat;

use std::fmt;

use crate::cnf::{Formula, Valuation};
use crate::solve::Deadline;
use crate::text::quoted;
pub(super) use answer::SatAnswer;
#[cfg(feature = "cli")]
pub(crate) use kissat::serve_or_offer_kissat;
pub use outside::SatSolverError;

/// As a report names them.
pub(crate) const BUILT_IN_SAT_SOLVERS: &str = if cfg!(unix) { "varisat and Kissat" } else { "varisat" };

/// The solver that had the last word on a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SatSolver {
    /// varisat, which goes first.
    Varisat,
    /// Kissat, which takes over where varisat does not decide quickly.
    Kissat,
    /// The command of [`Options::sat_solver`](super::Options::sat_solver).
    Command(String),
}

impl SatSolver {
    /// As the JSON has it.
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Varisat => "varisat",
            Self::Kissat => "kissat",
            Self::Command(command) => command,
        }
    }
}

impl fmt::Display for SatSolver {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Varisat => out.write_str("varisat"),
            Self::Kissat => out.write_str("Kissat"),
            Self::Command(command) => out.write_str(&quoted(command)),
        }
    }
}

/// Asks `command` if there is one, and otherwise the built-in solvers.
pub(super) fn solve(
    command: Option<&str>,
    formula: &Formula,
    deadline: Deadline,
) -> Result<(SatSolver, SatAnswer), SatSolverError> {
    match command {
        Some(command) => Ok((SatSolver::Command(command.into()), outside::solve(command, formula, deadline)?)),
        None => Ok(built_in(formula, deadline)),
    }
}

pub(super) fn built_in(formula: &Formula, deadline: Deadline) -> (SatSolver, SatAnswer) {
    let share = kissat::is_available(deadline).then(|| varisat::share_of(formula));
    match varisat::solve(formula, share, deadline) {
        SatAnswer::Unknown if !deadline.has_passed() => (SatSolver::Kissat, kissat::solve(formula, deadline)),
        answer => (SatSolver::Varisat, answer),
    }
}

/// A satisfying valuation, if the built-in solvers find one in time.
pub(crate) fn model_of(formula: &Formula, deadline: Deadline) -> Option<Valuation> {
    if let (_, SatAnswer::Satisfiable(model)) = built_in(formula, deadline) { model } else { None }
}
