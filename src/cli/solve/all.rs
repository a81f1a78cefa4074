//! `sat2mcap solve --all`: every valid assignment, written as it is found.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::report::write_assignment;
use crate::cli::exit::{CliError, Exit};
use crate::cli::output::{self, Output};
use crate::cli::terminal;
use crate::mcap::{Assignment, Decimal, Instance, Summary, check};
use crate::solve::{self, Answer, Limit, SolveError};
use crate::text::{count, grouped};

pub(super) struct Listing<'a> {
    pub(super) limit: Option<u64>,
    pub(super) timeout: Option<Duration>,
    /// List the best assignments, whatever the target.
    pub(super) optimize: bool,
    pub(super) json: bool,
    pub(super) output: &'a Output,
}

/// Why a listing ended.
enum End {
    Complete,
    AtLimit,
    Stopped(Limit),
    RejectedByCheck,
}

impl Listing<'_> {
    pub(super) fn run(&self, mut instance: Instance) -> Result<Exit, CliError> {
        if output::extension(self.output.path()).as_deref() == Some("csv") {
            return Err(CliError::usage("a CSV plan holds one assignment").with_help("--all saves lines of JSON"));
        }
        let start = Instant::now();
        if self.optimize {
            instance.set_target(self.optimum(&instance)?);
        }
        let timeout = self.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
        let is_json = self.json || self.output.is_given();
        let (mut listed, mut end) = (0, End::Complete);
        self.output.write(|out| {
            (listed, end) = self.list(&instance, timeout, is_json, out)?;
            Ok(())
        })?;

        let assignments = count(listed, "valid assignment");
        let (summary, exit) = match end {
            End::Complete => (format!("{assignments} in all"), Exit::Done),
            End::AtLimit => (format!("{assignments} listed; --limit stopped the search for more"), Exit::Done),
            End::Stopped(limit) => (format!("{assignments} listed, and there may be more: {limit}"), Exit::Undecided),
            End::RejectedByCheck => return Err(CliError::new(Exit::CheckFailed, SolveError::RejectedByCheck)),
        };
        if !is_json {
            output::write(None, |out| writeln!(out, "{summary}"))?;
        } else if exit != Exit::Done {
            terminal::warn(&summary);
        } else if self.output.path().is_some() {
            terminal::note(&summary);
        }
        Ok(exit)
    }

    /// There is none if no assignment meets the bounds.
    fn optimum(&self, instance: &Instance) -> Result<Option<Decimal>, CliError> {
        let options = solve::Options { optimize: true, timeout: self.timeout, ..solve::Options::default() };
        let outcome = solve::solve(instance, &options).map_err(|error| CliError::new(Exit::CheckFailed, error))?;
        match outcome.answer {
            Answer::Optimal | Answer::Infeasible => Ok(outcome.fitness),
            _ => Err(CliError::limit(format!("the optimum is not proved: {}", outcome.limit.unwrap_or(Limit::Time)))),
        }
    }

    fn list(
        &self,
        instance: &Instance,
        timeout: Option<Duration>,
        is_json: bool,
        out: &mut dyn Write,
    ) -> io::Result<(u64, End)> {
        let mut listed = 0;
        for found in solve::witnesses(instance, timeout) {
            let assignment = match found {
                Ok(assignment) => assignment,
                Err(limit) => return Ok((listed, End::Stopped(limit))),
            };
            let checked = check(instance, &assignment);
            if !checked.is_valid() {
                return Ok((listed, End::RejectedByCheck));
            }
            listed += 1;
            if is_json {
                self.write_line(instance, &assignment, &checked.fitness, out)?;
            } else {
                writeln!(out, "assignment {}, F = {}", grouped(listed), checked.fitness.abbreviated())?;
                write_assignment(instance, &assignment, out)?;
            }
            // The next one may be long in coming.
            if self.output.path().is_none() {
                out.flush()?;
            }
            if Some(listed) == self.limit {
                return Ok((listed, End::AtLimit));
            }
        }
        Ok((listed, End::Complete))
    }

    fn write_line(
        &self,
        instance: &Instance,
        assignment: &Assignment,
        fitness: &Decimal,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let answer = match instance.target() {
            _ if self.optimize => Answer::Optimal,
            Some(_) => Answer::Yes,
            None => Answer::Feasible,
        };
        let summary = Summary(vec![("answer", answer.to_string()), ("fitness", fitness.to_string())]);
        summary.write_json(instance, Some(assignment), out)
    }
}
