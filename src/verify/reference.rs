//! The SAT solver that sees the formula as it was read: varisat, or a command.

use std::io::{self, Write};

use varisat::{ExtendFormula, Lit, ProofFormat, Solver};

use super::child::{self, Ending, Scratch};
use crate::cnf::solver_output::{self, Chatter, Status};
use crate::cnf::{Formula, Renumbering, Valuation};
use crate::solve::Deadline;
use crate::text::{printable, quoted};

/// Room for the model of the largest formula, and a talkative solver.
const MAX_OUTPUT_BYTES: u64 = 1 << 30;

pub(super) enum SatAnswer {
    Satisfiable(Option<Valuation>),
    Unsatisfiable,
    Unknown,
}

/// An outside SAT solver gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the SAT solver {} {problem}", quoted(.command))]
pub struct SatSolverError {
    command: String,
    problem: String,
}

pub(super) fn varisat(formula: &Formula, deadline: Deadline) -> SatAnswer {
    let mut solver = Solver::new();
    if deadline.is_set() {
        solver.write_proof(Tripwire(deadline), ProofFormat::BinaryDrat);
    }
    // varisat's memory follows the highest variable.
    let dense = Renumbering::of(formula.rows().items());
    let mut literals = Vec::new();
    for (position, clause) in formula.clauses().enumerate() {
        if position % 4096 == 4095 && deadline.has_passed() {
            return SatAnswer::Unknown;
        }
        literals.clear();
        literals.extend(clause.iter().map(|&literal| Lit::from_dimacs(dense.apply(literal).to_dimacs() as isize)));
        solver.add_clause(&literals);
    }
    match solver.solve() {
        Ok(true) => SatAnswer::Satisfiable(solver.model().map(|model| {
            let true_variables =
                model.iter().filter(|literal| literal.is_positive()).map(|literal| dense.used()[literal.index()]);
            Valuation::new(formula.variable_count(), true_variables)
        })),
        Ok(false) => SatAnswer::Unsatisfiable,
        Err(_) => SatAnswer::Unknown,
    }
}

/// A satisfying valuation, if varisat finds one in time.
pub(crate) fn model_of(formula: &Formula, deadline: Deadline) -> Option<Valuation> {
    if let SatAnswer::Satisfiable(model) = varisat(formula, deadline) { model } else { None }
}

/// varisat has no time-out, but it stops when writing its proof fails.
struct Tripwire(Deadline);

impl Write for Tripwire {
    fn write(&mut self, proof: &[u8]) -> io::Result<usize> {
        self.0.check().map(|()| proof.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn outside(command: &str, formula: &Formula, deadline: Deadline) -> Result<SatAnswer, SatSolverError> {
    let error = |problem: String| SatSolverError { command: command.to_owned(), problem };
    let finished = Scratch::new(".cnf", |out| formula.write_dimacs(out))
        .and_then(|file| child::run(command, &[&file], &file, deadline, MAX_OUTPUT_BYTES))
        .map_err(|cause| error(format!("could not be run: {cause}")))?;
    let status = match finished.ending {
        Ending::Exited(status) => status,
        Ending::TimedOut => return Ok(SatAnswer::Unknown),
        Ending::Flooded => {
            return Err(error(format!("printed more than {} MiB", MAX_OUTPUT_BYTES >> 20)));
        }
    };
    let output = solver_output::read(finished.stdout.as_slice(), formula.variable_count(), Chatter::Skip)
        .map_err(|cause| error(format!("printed an invalid answer: {cause}")))?;
    match output.status {
        Some(Status::Satisfiable) => Ok(SatAnswer::Satisfiable(
            output.model.or_else(|| (formula.variable_count() == 0).then(|| Valuation::new(0, []))),
        )),
        Some(Status::Unsatisfiable) => Ok(SatAnswer::Unsatisfiable),
        Some(Status::Unknown) => Ok(SatAnswer::Unknown),
        None => {
            let last_words =
                finished.stderr.lines().next_back().map_or(String::new(), |line| format!(": {}", printable(line)));
            Err(error(format!("printed no `s` line and ended with {status}{last_words}")))
        }
    }
}
