//! A SAT solver that is another program.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::ExitStatus;

use super::SatAnswer;
use crate::cnf::solver_output::{self, Chatter, Status};
use crate::cnf::{Formula, Valuation};
use crate::solve::Deadline;
use crate::text::quoted;
use crate::verify::child::{self, Ending, Finished, Scratch, files};

/// Room for the model of the largest formula, and a talkative solver.
const MAX_OUTPUT_BYTES: usize = 1 << 30;
const FORMULA: &str = "{formula}";
const RESULT: &str = "{result}";

/// An outside SAT solver gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the SAT solver {} {problem}", quoted(.command))]
pub struct SatSolverError {
    command: String,
    problem: String,
}

pub(super) fn solve(command: &str, formula: &Formula, deadline: Deadline) -> Result<SatAnswer, SatSolverError> {
    let answer =
        Scratch::new(".cnf", &|out| formula.write_dimacs(out)).map_err(|cause| not_run(&cause)).and_then(|file| {
            let call = Call { command, formula, file, deadline };
            if is_minisat(command) || files::has_placeholder(command, &[RESULT]) {
                return call.with_result_file();
            }
            Ok(match call.plainly()? {
                // MiniSat behind a wrapper, or one of its descendants, writes a model only if it is given a file for it.
                SatAnswer::Satisfiable(None) => match call.with_result_file() {
                    Ok(SatAnswer::Satisfiable(model)) => {
                        SatAnswer::Satisfiable(model.filter(|model| formula.is_satisfied_by(model)))
                    }
                    _ => SatAnswer::Satisfiable(None),
                },
                answer => answer,
            })
        });
    let hint = files::hint(command, &[FORMULA]).map_or(String::new(), |hint| format!("; {hint}"));
    answer.map_err(|problem| SatSolverError { command: command.to_owned(), problem: problem + &*hint })
}

/// Whether the command is MiniSat with nothing but options.
fn is_minisat(command: &str) -> bool {
    let mut words = command.split_whitespace();
    let program = words.next().and_then(|program| Path::new(program).file_stem());
    program.is_some_and(|program| program == "minisat") && words.all(|word| word.starts_with('-'))
}

/// Whether a solver without an `s` line stopped at a time limit of its own, or of a wrapper.
fn reached_own_limit(status: ExitStatus, finished: &Finished) -> bool {
    /// The exit code of GNU `timeout`, and how a shell reports SIGALRM and SIGXCPU.
    const OUT_OF_TIME: [i32; 3] = [124, 128 + 14, 128 + 24];
    #[cfg(unix)]
    let code = status.code().or(std::os::unix::process::ExitStatusExt::signal(&status).map(|signal| 128 + signal));
    #[cfg(not(unix))]
    let code = status.code();
    let says_unknown = |line: &str| matches!(line.trim(), "c UNKNOWN" | "c INDETERMINATE");
    code.is_some_and(|code| OUT_OF_TIME.contains(&code))
        || String::from_utf8_lossy(&finished.stdout).lines().any(says_unknown)
}

fn not_run(cause: &io::Error) -> String {
    format!("could not be run: {cause}")
}

/// An outside solver on one formula. Its errors complete the sentence "the SAT solver ...".
struct Call<'a> {
    command: &'a str,
    formula: &'a Formula,
    file: Scratch,
    deadline: Deadline,
}

impl Call<'_> {
    fn plainly(&self) -> Result<SatAnswer, String> {
        let finished = self.run(&[(FORMULA, &self.file)])?;
        self.answer(finished.stdout.as_slice(), &finished)
    }

    /// Calls it as `minisat FORMULA RESULT`.
    fn with_result_file(&self) -> Result<SatAnswer, String> {
        let result = Scratch::new(".txt", &|_| Ok(())).map_err(|cause| not_run(&cause))?;
        let finished = self.run(&[(FORMULA, &self.file), (RESULT, &result)])?;
        let written = File::open(result.path()).map_err(|cause| not_run(&cause))?;
        self.answer(
            finished.stdout.as_slice().chain(&b"\n"[..]).chain(written.take(MAX_OUTPUT_BYTES as u64)),
            &finished,
        )
    }

    fn run(&self, files: &[(&str, &Scratch)]) -> Result<Finished, String> {
        child::run(self.command, files, &self.file, self.deadline, MAX_OUTPUT_BYTES).map_err(|cause| not_run(&cause))
    }

    fn answer(&self, output: impl Read, finished: &Finished) -> Result<SatAnswer, String> {
        let status = match finished.ending {
            Ending::Exited(status) => status,
            Ending::TimedOut => return Ok(SatAnswer::Unknown),
            Ending::Flooded => return Err(format!("printed more than {} MiB", MAX_OUTPUT_BYTES >> 20)),
        };
        let last_words = finished.last_words().map_or(String::new(), |words| format!(": {words}"));
        let ended = format!("ended with {status}{last_words}");
        // A shell reports a signal as 128 and its number.
        let killed = status.code().is_none_or(|code| code > 128);
        let variables = self.formula.variable_count();
        let output = solver_output::read(output, variables, Chatter::Skip).map_err(|cause| {
            if killed { format!("was cut off, and {ended}") } else { format!("printed an invalid answer: {cause}") }
        })?;
        let is_unfinished = |model: &Valuation| output.given < variables && !self.formula.is_satisfied_by(model);
        match output.status {
            Some(Status::Satisfiable)
                if !output.closed && (killed || output.model.as_ref().is_some_and(is_unfinished)) =>
            {
                Err(format!("was cut off before the end of its model, and {ended}"))
            }
            Some(Status::Satisfiable) => {
                Ok(SatAnswer::Satisfiable(output.model.or_else(|| (variables == 0).then(|| Valuation::new(0, [])))))
            }
            Some(Status::Unsatisfiable) => Ok(SatAnswer::Unsatisfiable),
            Some(Status::Unknown) => Ok(SatAnswer::Unknown),
            None if reached_own_limit(status, finished) => Ok(SatAnswer::Unknown),
            None => Err(format!("printed no `s` line and {ended}")),
        }
    }
}
