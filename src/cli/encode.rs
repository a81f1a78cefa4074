//! `sat2mcap encode`. It writes the assignment even if that fails its check.

use std::path::PathBuf;

use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, Source, two_sources};
use super::output::{FileKind, Output};
use super::witness::{judge, spelled_valuation, warn_if_partial};
use crate::cnf::solver_output::{self, Chatter};
use crate::cnf::{Formula, Valuation, spelled};
use crate::mcap::{Summary, check};
use crate::text::read_bytes;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A DIMACS file; leave it out with --example or --formula
    #[arg(value_name = "FORMULA")]
    path: Option<PathBuf>,
    /// A file with the valuation: a SAT solver's output, a list such as [-1, 2], or as for --valuation [default: standard input]
    model: Option<PathBuf>,
    /// The valuation itself, such as 011 or 'a=1 b=0'
    #[arg(long, value_name = "TEXT", conflicts_with = "model")]
    valuation: Option<String>,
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
    args.output.check_name(FileKind::Json, &[FileKind::Json]);
    let is_inline = args.formula.inline_name().is_some();
    let [first, second] = match args.valuation {
        Some(_) => [Source(args.path.as_deref()), Source(None)],
        None => two_sources(is_inline, [&args.path, &args.model], "FORMULA and MODEL")?,
    };
    let (formula, reduction) = args.formula.reduce(first)?;
    let valuation = match &args.valuation {
        Some(text) => spelled_valuation(text, &formula)?,
        None => read_model(second, &formula)?,
    };
    let assignment = reduction.encode(&valuation);
    let found = check(reduction.instance(), &assignment);
    let answer = if found.is_valid() { "yes" } else { "unknown" };
    let summary = Summary(vec![("answer", answer.into()), ("fitness", found.fitness.to_string())]);
    args.output.write(|out| summary.write_json(reduction.instance(), Some(&assignment), out))?;
    Ok(judge(&formula, &valuation, reduction.instance(), &found))
}

fn read_model(source: Source, formula: &Formula) -> Result<Valuation, CliError> {
    let (given, is_closed, valuation) = source.read(|input| {
        let bytes = read_bytes(input)?;
        if let Some(text) = str::from_utf8(&bytes).ok().filter(|text| spelled::is_meant(text, formula)) {
            return spelled::read(text, formula).map(|spelled| (spelled.given, true, spelled.valuation));
        }
        let output = solver_output::read(bytes.as_slice(), formula.variable_count(), Chatter::Skip)?;
        Ok((output.given, output.closed, output.into_model()?))
    })?;
    let doubt = if is_closed { "" } else { " has no closing 0, so it may be cut off: it" };
    warn_if_partial(&format!("{}: the model{doubt}", source.label()), given, formula);
    Ok(valuation)
}
