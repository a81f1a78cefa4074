//! `sat2mcap encode` and `sat2mcap decode`. Both write their result even if it fails its check.

use std::path::PathBuf;

use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, two_sources};
use super::output::Output;
use super::terminal::{self, Tone};
use super::verify_report::Literals;
use crate::cnf::solver_output::{self, Chatter};
use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, Check, Instance, Summary, check};
use crate::text::{count, grouped, printable};

const SHOWN_VIOLATIONS: usize = 10;

#[derive(clap::Args)]
pub(super) struct EncodeArgs {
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

#[derive(clap::Args)]
pub(super) struct DecodeArgs {
    /// A DIMACS file; leave it out with --example or --formula
    #[arg(value_name = "FORMULA")]
    path: Option<PathBuf>,
    /// An assignment file, a plan.csv, or a solver's answer to an export [default: standard input]
    assignment: Option<PathBuf>,
    #[command(flatten)]
    formula: FormulaOptions,
    /// Print the valuation as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn encode(args: &EncodeArgs) -> Result<Exit, CliError> {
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

pub(super) fn decode(args: &DecodeArgs) -> Result<Exit, CliError> {
    args.output.check(args.path.iter().chain(&args.assignment))?;
    let [first, second] =
        two_sources(args.formula.inline_name().is_some(), [&args.path, &args.assignment], "FORMULA and ASSIGNMENT")?;
    let (formula, reduction) = args.formula.reduce(first)?;
    let assignment = second.read(|input| Assignment::read(reduction.instance(), input))?;
    let valuation = reduction.decode(&assignment);
    args.output.write(|out| {
        if args.json {
            #[derive(serde::Serialize)]
            struct Decoded<'a> {
                satisfies: bool,
                valuation: Literals<'a>,
                #[serde(skip_serializing_if = "<[_]>::is_empty")]
                names: &'a [String],
            }
            let satisfies = formula.is_satisfied_by(&valuation);
            serde_json::to_writer(
                &mut *out,
                &Decoded { satisfies, valuation: Literals(&valuation), names: formula.names() },
            )?;
            return writeln!(out);
        }
        for (name, literal) in formula.names().iter().zip(valuation.literals()) {
            writeln!(out, "c {} = {}", printable(name), literal.is_positive())?;
        }
        valuation.write_v_lines(out)
    })?;
    Ok(judge(&formula, &valuation, reduction.instance(), &check(reduction.instance(), &assignment)))
}

/// Says what is wrong with either witness.
fn judge(formula: &Formula, valuation: &Valuation, instance: &Instance, found: &Check) -> Exit {
    let false_clause =
        formula.first_false_clause(valuation).map(|clause| format!("the valuation leaves clause {} false", clause + 1));
    let more = found.violations.len().checked_sub(SHOWN_VIOLATIONS).filter(|&more| more > 0);
    let violations =
        found.sentences(instance).take(SHOWN_VIOLATIONS).chain(more.map(|more| format!("and {} more", grouped(more))));
    let faults: Vec<_> = false_clause.into_iter().chain(violations).collect();
    faults.iter().for_each(|fault| terminal::tell(Tone::Bad, "invalid", fault));
    if faults.is_empty() { Exit::Done } else { Exit::CheckFailed }
}
