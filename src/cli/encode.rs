//! `sat2mcap encode`. It writes the assignment even if that fails its check.

use std::path::PathBuf;

use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, two_sources};
use super::output::Output;
use super::terminal;
use super::witness::judge;
use crate::cnf::solver_output::{self, Chatter};
use crate::mcap::{Summary, check};
use crate::text::{count, grouped};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A DIMACS file; leave it out with --example or --formula
    #[arg(value_name = "FORMULA")]
    path: Option<PathBuf>,
    /// A SAT solver's `s` and `v` lines, its result file, or a list such as [-1, 2] [default: standard input]
    model: Option<PathBuf>,
    #[command(flatten)]
    formula: FormulaOptions,
    /// Accepted for uniformity: an assignment is always JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.output.check(args.path.iter().chain(&args.model))?;
    let [first, second] =
        two_sources(args.formula.inline_name().is_some(), [&args.path, &args.model], "FORMULA and MODEL")?;
    let (formula, reduction) = args.formula.reduce(first)?;
    let variables = formula.variable_count();
    let (given, closed, valuation) = second.read(|input| {
        let output = solver_output::read(input, variables, Chatter::Skip)?;
        Ok((output.given, output.closed, output.into_model()?))
    })?;
    if given < variables {
        let cut = if closed { "" } else { " has no closing 0, so it may be cut off: it" };
        terminal::warn(&format!(
            "{}: the model{cut} sets {} of {}; the others are false",
            second.label(),
            grouped(given),
            count(variables, "variable")
        ));
    }
    let assignment = reduction.encode(&valuation);
    let found = check(reduction.instance(), &assignment);
    let answer = if found.is_valid() { "yes" } else { "unknown" };
    let summary = Summary(vec![("answer", answer.into()), ("fitness", found.fitness.to_string())]);
    args.output.write(|out| summary.write_json(reduction.instance(), Some(&assignment), out))?;
    Ok(judge(&formula, &valuation, reduction.instance(), &found))
}
