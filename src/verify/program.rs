//! A reduction in any language: a command that turns DIMACS into an instance file.

use std::io;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::candidate::Trouble;
use super::child::missing_script::missing_script;
use super::child::{self, Ending, Scratch, command_line, files};
use super::in_order::lock;
use super::{Candidate, ProgramError, Reduced};
use crate::cnf::solver_output::{self, Chatter};
use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, Instance};
use crate::solve::Deadline;
use crate::text::{printable, quoted};
use crate::{Place, ReadError};

const MAX_OUTPUT_BYTES: usize = 64 << 20;
const STDERR_ADVICE: &str = "Debugging output belongs on standard error.";
/// `EX_UNAVAILABLE` of sysexits.h, by which a command says that this machine cannot run it.
const CANNOT_RUN_HERE: i32 = 69;

/// A [`Candidate`] that runs commands, with the rights of this process.
///
/// The program gets DIMACS on its standard input, and prints an instance with a target. The decoder gets the paths of
/// the formula and of an assignment as two more arguments, and prints `v` lines. The encoder gets those of the formula and
/// of a model, and prints an assignment. `{formula}`, `{assignment}` and `{model}` put a path elsewhere in a command,
/// and `{formula}` also gives the program a file.
#[derive(Clone, Debug)]
pub struct Program {
    reducer: Arc<Command>,
    decoder: Option<Arc<Command>>,
    encoder: Option<Arc<Command>>,
}

/// What a [`Program`] made of one formula.
#[derive(Clone, Debug)]
pub struct ProgramOutput {
    program: Program,
    /// No witness map goes on after this.
    end: Deadline,
    formula: Formula,
    instance: Instance,
    bytes: u64,
    /// The end of the standard error of the latest command that succeeded.
    stderr: Arc<Mutex<String>>,
}

#[derive(Debug)]
struct Command {
    role: &'static str,
    line: String,
    timeout: Duration,
    /// Once it has, no failure is put down to a mistyped command.
    has_succeeded: AtomicBool,
}

impl Program {
    /// Each run of either command must end within `timeout`.
    pub fn new(command: &str, decoder: Option<&str>, timeout: Duration) -> Self {
        let decoder = decoder.map(|line| Command::new("decoder", line, timeout));
        Self { reducer: Command::new("program", command, timeout), decoder, encoder: None }
    }

    /// Adds the proof's other map, which turns a satisfying valuation into a valid assignment.
    #[must_use]
    pub fn with_encoder(self, command: &str) -> Self {
        Self { encoder: Some(Command::new("encoder", command, self.reducer.timeout)), ..self }
    }
}

impl Candidate for Program {
    type Output = ProgramOutput;

    fn reduce(&self, formula: &Formula) -> Result<ProgramOutput, ProgramError> {
        self.reduce_within(formula, None)
    }

    fn reduce_within(&self, formula: &Formula, limit: Option<Duration>) -> Result<ProgramOutput, ProgramError> {
        let end = Deadline::after(limit);
        let input = self.reducer.scratch(".cnf", &|out| formula.write_dimacs(out))?;
        let stderr = Arc::default();
        let as_file = [("{formula}", &input)];
        let files = if files::has_placeholder(&self.reducer.line, &["{formula}"]) { &as_file[..] } else { &[] };
        let (instance, bytes) = self.reducer.call(files, &input, end, &stderr, |output| {
            let instance = Instance::read_json(output).map_err(|error| {
                let is_json = serde_json::from_slice::<serde::de::IgnoredAny>(output).is_ok();
                invalid_output(&error, output, !is_json)
            })?;
            Ok((instance, output.len() as u64))
        })?;
        Ok(ProgramOutput { program: self.clone(), end, formula: formula.clone(), instance, bytes, stderr })
    }

    fn is_slow(&self) -> bool {
        true
    }
}

impl Reduced for ProgramOutput {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    fn encode_model(&self, model: &Valuation) -> Option<Result<Assignment, ProgramError>> {
        self.program.encoder.as_ref().map(|encoder| self.encode_with(encoder, model))
    }

    fn decode(&self, assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        self.program.decoder.as_ref().map(|decoder| self.decode_with(decoder, assignment))
    }

    fn bytes(&self) -> u64 {
        self.bytes
    }

    fn log(&self) -> String {
        lock(&self.stderr).clone()
    }

    fn set_aside(&self) -> Option<Box<dyn Reduced + Send>> {
        let has_map = self.program.encoder.is_some() || self.program.decoder.is_some();
        if has_map { Some(Box::new(self.clone())) } else { None }
    }
}

impl ProgramOutput {
    /// The encoder is called as `sat2mcap encode` is, and also gets the model on its standard input.
    fn encode_with(&self, encoder: &Command, model: &Valuation) -> Result<Assignment, ProgramError> {
        let formula = encoder.scratch(".cnf", &|out| self.formula.write_dimacs(out))?;
        let v_lines = encoder.scratch(".txt", &|out| model.write_v_lines(out))?;
        encoder.call(&[("{formula}", &formula), ("{model}", &v_lines)], &v_lines, self.end, &self.stderr, |output| {
            Assignment::read_json(&self.instance, output).or_else(|error| {
                match serde_json::from_slice::<serde_json::Value>(output) {
                    // C++ and Go write `null` for an assignment that nothing was put into.
                    Ok(file) if file.get("assignment").is_some_and(serde_json::Value::is_null) => {
                        Ok(Assignment::default())
                    }
                    parsed => Err(invalid_output(&error, output, parsed.is_err())),
                }
            })
        })
    }

    /// The decoder is called as `sat2mcap decode` is, and also gets the assignment on its standard input.
    fn decode_with(&self, decoder: &Command, assignment: &Assignment) -> Result<Valuation, ProgramError> {
        let formula = decoder.scratch(".cnf", &|out| self.formula.write_dimacs(out))?;
        let solution = decoder.scratch(".json", &|out| assignment.write_json(&self.instance, out))?;
        decoder.call(
            &[("{formula}", &formula), ("{assignment}", &solution)],
            &solution,
            self.end,
            &self.stderr,
            |output| {
                solver_output::read(output, self.formula.variable_count(), Chatter::Refuse)
                    .and_then(solver_output::SolverOutput::into_model)
                    .map_err(|error| invalid_output(&error, output, error.place.is_some()))
            },
        )
    }
}

impl Command {
    fn new(role: &'static str, line: &str, timeout: Duration) -> Arc<Self> {
        Arc::new(Self { role, line: line.to_owned(), timeout, has_succeeded: AtomicBool::new(false) })
    }

    fn scratch(
        &self,
        suffix: &str,
        write: &dyn Fn(&mut dyn io::Write) -> io::Result<()>,
    ) -> Result<Scratch, ProgramError> {
        Scratch::new(suffix, write)
            .map_err(|error| self.not_started(&format!("no temporary file for its input: {error}")))
    }

    /// Runs the command, and reads what it printed. If all is well, its standard error goes to `log`.
    fn call<T>(
        &self,
        files: &[(&str, &Scratch)],
        input: &Scratch,
        end: Deadline,
        log: &Mutex<String>,
        read: impl FnOnce(&[u8]) -> Result<T, String>,
    ) -> Result<T, ProgramError> {
        let finished = child::run(&self.line, files, input, end.at_most(self.timeout), MAX_OUTPUT_BYTES)
            .map_err(|error| self.refused(&error))?;
        let (trouble, problem) = match finished.ending {
            Ending::TimedOut => {
                (Trouble::OverLimit, format!("did not finish within the timeout of {} s", self.timeout.as_secs_f64()))
            }
            Ending::Flooded => {
                (Trouble::OverLimit, format!("printed more than the limit of {} MiB", MAX_OUTPUT_BYTES >> 20))
            }
            Ending::Exited(status) if status.code() == Some(CANNOT_RUN_HERE) => {
                return Err(self.not_started(&finished.last_words().unwrap_or_else(|| status.to_string())));
            }
            Ending::Exited(status) if !status.success() => {
                if let Some(complaint) = missing_script(&self.line, &finished.stderr).filter(|_| self.may_be_mistyped())
                {
                    return Err(self.not_started(&printable(complaint)));
                }
                (Trouble::Broke, format!("failed with {status}"))
            }
            Ending::Exited(_) if finished.stdout.is_empty() => (Trouble::Broke, "printed nothing".to_owned()),
            Ending::Exited(_) => match read(&finished.stdout) {
                Ok(result) => {
                    self.has_succeeded.store(true, Relaxed);
                    *lock(log) = finished.stderr;
                    return Ok(result);
                }
                Err(problem) => (Trouble::Broke, problem),
            },
        };
        let names: Vec<_> = files.iter().map(|&(name, _)| name).collect();
        let misrouted = || files::hint(&self.line, &names).map(|hint| format!("{hint}. As it stands, it {problem}"));
        if self.may_be_mistyped()
            && let Some(cause) = self.crlf_advice().or_else(misrouted)
        {
            return Err(self.not_started(&cause));
        }
        Err(ProgramError { message: format!("the {} {problem}", self.role), stderr: finished.stderr, trouble })
    }

    fn crlf_advice(&self) -> Option<String> {
        let script = quoted(&command_line::script_with_crlf(&self.line)?);
        Some(format!("the `#!` line of {script} ends in CRLF; save it with LF line ends, or name its interpreter"))
    }

    fn may_be_mistyped(&self) -> bool {
        !self.has_succeeded.load(Relaxed)
    }

    /// A script that has worked before and now lacks a tool is at fault itself. A machine out of processes is not.
    fn refused(&self, error: &io::Error) -> ProgramError {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::PermissionDenied if !self.may_be_mistyped() => {
                ProgramError::new(format!("the {} failed: {error}", self.role))
            }
            _ => self.not_started(&self.crlf_advice().unwrap_or_else(|| error.to_string())),
        }
    }

    fn not_started(&self, cause: &str) -> ProgramError {
        let message = format!("the {} {} could not be started: {cause}", self.role, quoted(&self.line));
        ProgramError { trouble: Trouble::NotStarted, ..ProgramError::new(message) }
    }
}

fn invalid_output(error: &ReadError, output: &[u8], may_be_debugging: bool) -> String {
    let line = error.place.and_then(|place| Some(format!(" Line {} reads {}.", place.line, excerpt(output, place)?)));
    let advice = if may_be_debugging { format!(" {STDERR_ADVICE}") } else { String::new() };
    format!("printed invalid output: {error}.{}{advice}", line.unwrap_or_default())
}

/// The part of a line around `place`. A whole instance often stands on one line.
fn excerpt(output: &[u8], place: Place) -> Option<String> {
    const BEFORE: usize = 30;
    let text = String::from_utf8_lossy(output);
    let line = text.lines().nth(place.line as usize - 1)?;
    let skipped = (place.column as usize).saturating_sub(BEFORE);
    let rest: String = line.chars().skip(skipped).take(4 * BEFORE).collect();
    Some(quoted(&if skipped > 0 { format!("...{rest}") } else { rest }))
}
