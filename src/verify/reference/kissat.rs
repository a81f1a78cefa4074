//! The embedded Kissat, and how it is held to a deadline.
//!
//! Kissat 4.0.4 takes a callback that should stop it, and never calls it: <https://github.com/arminbiere/kissat/issues/10>.
//! So under a deadline the command starts a copy of itself, which it can kill. A program that uses the library has no
//! such copy to start. There Kissat gets a thread, which is left to finish if the deadline comes first.

use std::num::NonZeroI32;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{OnceLock, mpsc};
use std::time::Duration;

use pindakaas::solver::kissat::Kissat;
use pindakaas::solver::{SolveResult, Solver};
use pindakaas::{ClauseDatabase, Valuation as _};

use super::{SatAnswer, outside};
use crate::cnf::{Formula, Literal, Renumbering, Valuation};
use crate::solve::Deadline;

/// The command that runs this program as Kissat, if it can be run so.
static OWN_COMMAND: OnceLock<String> = OnceLock::new();
/// The threads that are still at work after their deadline.
static OVERDUE: AtomicUsize = AtomicUsize::new(0);

/// No thread is started while one is overdue, so that they cannot pile up.
pub(super) fn is_available(deadline: Deadline) -> bool {
    !deadline.is_set() || OVERDUE.load(Ordering::Relaxed) == 0
}

pub(super) fn solve(formula: &Formula, deadline: Deadline) -> SatAnswer {
    if !deadline.is_set() {
        return solve_here(formula);
    }
    // The copy may fail to start, as when the program's file was replaced or no temporary file can be written.
    let in_a_copy = OWN_COMMAND.get().and_then(|command| outside::solve(command, formula, deadline).ok());
    in_a_copy.unwrap_or_else(|| solve_on_a_thread(formula.clone(), deadline))
}

fn solve_here(formula: &Formula) -> SatAnswer {
    // Kissat's memory follows the highest variable.
    let dense = Renumbering::of(formula.rows().items());
    let native = |literal: Literal| {
        pindakaas::Lit::from_raw(NonZeroI32::new(dense.apply(literal).to_dimacs()).expect("variables count from 1"))
    };
    let (mut solver, mut literals) = (Kissat::default(), Vec::new());
    for clause in formula.clauses() {
        literals.clear();
        literals.extend(clause.iter().copied().map(native));
        // The error only says that the clause is empty. The solver has it all the same.
        let _ = solver.add_clause_from_slice(&literals);
    }
    match solver.solve() {
        SolveResult::Satisfied(model) => {
            let true_variables =
                dense.used().iter().copied().filter(|variable| model.value(native(variable.literal(true))));
            SatAnswer::Satisfiable(Some(Valuation::new(formula.variable_count(), true_variables)))
        }
        SolveResult::Unsatisfiable(_) => SatAnswer::Unsatisfiable,
        SolveResult::Unknown => SatAnswer::Unknown,
    }
}

fn solve_on_a_thread(formula: Formula, deadline: Deadline) -> SatAnswer {
    let (sender, answers) = mpsc::channel();
    let kissat = std::thread::spawn(move || drop(sender.send(solve_here(&formula))));
    answers.recv_timeout(deadline.remaining().unwrap_or(Duration::MAX)).unwrap_or_else(|_| {
        OVERDUE.fetch_add(1, Ordering::Relaxed);
        std::thread::spawn(move || {
            let _ = kissat.join();
            OVERDUE.fetch_sub(1, Ordering::Relaxed);
        });
        SatAnswer::Unknown
    })
}

/// The command calls this first. In a copy that was started as Kissat, it solves the formula on standard input and
/// returns the exit code. Otherwise it notes how to start such a copy.
#[cfg(feature = "cli")]
pub(crate) fn serve_or_offer_kissat() -> Option<std::process::ExitCode> {
    use std::process::ExitCode;

    const FLAG: &str = "--internal-kissat";
    if std::env::args_os().nth(1).is_some_and(|argument| argument == FLAG) {
        return Some(if serve().is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE });
    }
    let program = std::env::current_exe().ok()?;
    let program = shlex::try_quote(program.to_str()?).ok()?;
    let _ = OWN_COMMAND.set(format!("{program} {FLAG}"));
    None
}

#[cfg(feature = "cli")]
fn serve() -> Result<(), Box<dyn std::error::Error>> {
    use std::io::{BufWriter, Write, stdin, stdout};

    let formula = crate::cnf::read_dimacs(stdin().lock(), crate::cnf::DimacsOptions::default())?.formula;
    let mut out = BufWriter::new(stdout().lock());
    match solve_here(&formula) {
        SatAnswer::Satisfiable(model) => {
            writeln!(out, "s SATISFIABLE")?;
            model.map_or(Ok(()), |model| model.write_v_lines(&mut out))?;
        }
        SatAnswer::Unsatisfiable => writeln!(out, "s UNSATISFIABLE")?,
        SatAnswer::Unknown => writeln!(out, "s UNKNOWN")?,
    }
    Ok(out.flush()?)
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn kissat_agrees_with_truth_tables_on_untidy_formulas() {
        let mut answers = Vec::new();
        for seed in 0..200 {
            let rng = &mut ChaCha8Rng::seed_from_u64(seed);
            let mut clauses = Vec::new();
            for _ in 0..rng.random_range(0..12) {
                let width = if rng.random_bool(0.02) { 0 } else { rng.random_range(1..4) };
                // The odd variables are unused.
                let mut literal = || Literal::from_dimacs(2 * rng.random_range(1..5) * [1, -1][rng.random_range(0..2)]);
                clauses.push((0..width).filter_map(|_| literal()).collect::<Vec<_>>());
            }
            let formula = Formula::new(clauses);
            let expected = Valuation::all(formula.variable_count()).any(|it| formula.is_satisfied_by(&it));
            let answer = solve(&formula, Deadline::default());
            assert_eq!(answer.is_satisfiable(), Some(expected), "seed {seed}");
            if let SatAnswer::Satisfiable(model) = answer {
                assert!(formula.is_satisfied_by(&model.unwrap()), "seed {seed}");
            }
            answers.push(expected);
        }
        assert!(answers.contains(&true) && answers.contains(&false));
    }
}
