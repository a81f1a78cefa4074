//! `sat2mcap decode`. It writes the valuation even if that fails its check.

use std::path::PathBuf;

use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, two_sources};
use super::output::Output;
use super::witness::judge;
use crate::cnf::Literals;
use crate::mcap::{Assignment, check};
use crate::text::printable;

#[derive(clap::Args)]
pub(super) struct Args {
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

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.output.check(args.path.iter().chain(&args.assignment))?;
    args.output.check_report_name(args.json);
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
