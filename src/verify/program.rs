//! A reduction in any language: a command that turns DIMACS into an instance file.

use std::io;
use std::time::Duration;

use super::child::{self, Ending, Scratch};
use super::{Candidate, ProgramError, Reduced};
use crate::ReadError;
use crate::cnf::solver_output::{self, Chatter};
use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, Instance};
use crate::solve::Deadline;

const MAX_OUTPUT_BYTES: u64 = 64 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub(crate) command: String,
    pub(crate) decoder: Option<String>,
    /// For each run.
    pub(crate) timeout: Duration,
}

pub(crate) struct ProgramOutput {
    program: Program,
    formula: Scratch,
    variables: usize,
    instance: Instance,
}

impl Program {
    /// Runs one of the two commands, and reads what it printed.
    fn call<T>(
        &self,
        (role, command): (&str, &str),
        files: &[&Scratch],
        input: &Scratch,
        read: impl FnOnce(&[u8]) -> Result<T, ReadError>,
    ) -> Result<T, ProgramError> {
        let finished = child::run(command, files, input, Deadline::after(Some(self.timeout)), MAX_OUTPUT_BYTES)
            .map_err(|error| not_started(&error))?;
        let result = match finished.ending {
            Ending::TimedOut => Err(format!("did not finish within the timeout of {} s", self.timeout.as_secs_f64())),
            Ending::Flooded => Err(format!("printed more than the limit of {} MiB", MAX_OUTPUT_BYTES >> 20)),
            Ending::Exited(status) if !status.success() => Err(format!("failed with {status}")),
            Ending::Exited(_) if finished.stdout.is_empty() => Err("printed nothing".to_owned()),
            Ending::Exited(_) => read(&finished.stdout).map_err(|error| format!("printed invalid output: {error}")),
        };
        result.map_err(|problem| ProgramError { message: format!("the {role} {problem}"), stderr: finished.stderr })
    }
}

fn not_started(error: &io::Error) -> ProgramError {
    ProgramError::new(format!("the command could not be started: {error}"))
}

impl Candidate for Program {
    type Output = ProgramOutput;

    fn reduce(&self, formula: &Formula) -> Result<ProgramOutput, ProgramError> {
        let file = Scratch::new(".cnf", |out| formula.write_dimacs(out)).map_err(|error| not_started(&error))?;
        let instance = self.call(("program", &self.command), &[], &file, |output| Instance::read_json(output))?;
        Ok(ProgramOutput { program: self.clone(), formula: file, variables: formula.variable_count(), instance })
    }
}

impl Reduced for ProgramOutput {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The decoder is called as `sat2mcap decode` is, and also gets the assignment on its standard input.
    fn decode(&self, assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        let decoder = self.program.decoder.as_ref()?;
        let file = Scratch::new(".json", |out| assignment.write_json(&self.instance, out))
            .map_err(|error| not_started(&error));
        let read = |output: &[u8]| solver_output::read(output, self.variables, Chatter::Refuse)?.into_model();
        Some(file.and_then(|file| self.program.call(("decoder", decoder), &[&self.formula, &file], &file, read)))
    }
}
