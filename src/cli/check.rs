//! `sat2mcap check`.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;

use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, two_sources};
use super::output::Output;
use super::terminal::{Palette, Tone};
use crate::mcap::{Assignment, Check, Instance, Violation, check};
use crate::text::count;

#[derive(clap::Args)]
pub(super) struct Args {
    /// An instance file; leave it out with --example or --formula
    instance: Option<PathBuf>,
    /// An assignment file, a plan.csv, or a solver's answer to an export [default: standard input]
    assignment: Option<PathBuf>,
    #[command(flatten)]
    formula: FormulaOptions,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.output.check(args.instance.iter().chain(&args.assignment))?;
    args.output.check_report_name(args.json);
    let [first, second] = two_sources(
        args.formula.inline_name().is_some(),
        [&args.instance, &args.assignment],
        "INSTANCE and ASSIGNMENT",
    )?;
    let instance = args.formula.instance(first)?;
    let assignment = second.read(|input| Assignment::read(&instance, input))?;
    let found = check(&instance, &assignment);
    let palette = Palette::for_output(args.output.path());
    args.output.write(|out| {
        if args.json { write_json(&instance, &found, out) } else { write_text(&instance, &found, palette, out) }
    })?;
    Ok(if found.is_valid() { Exit::Done } else { Exit::CheckFailed })
}

fn write_text(instance: &Instance, found: &Check, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
    let target = instance.target().map_or(String::new(), |target| format!(", t = {}", target.abbreviated()));
    let fitness = format!("F = {}{target}", found.fitness.abbreviated());
    if found.is_valid() {
        return writeln!(out, "{}: every campaign is within its bounds; {fitness}", palette.paint(Tone::Good, "valid"));
    }
    writeln!(
        out,
        "{}: {}; {fitness}",
        palette.paint(Tone::Bad, "invalid"),
        count(found.violations.len(), "violation")
    )?;
    found.sentences(instance).try_for_each(|sentence| writeln!(out, "  {sentence}"))
}

fn write_json(instance: &Instance, found: &Check, out: &mut dyn Write) -> io::Result<()> {
    let violations = found.violations.iter().zip(found.sentences(instance)).map(|(violation, message)| {
        let (kind, campaign, count, bound) = match *violation {
            Violation::BelowMin { campaign, count } => ("min", campaign, count, instance.min(campaign)),
            Violation::AboveMax { campaign, count } => ("max", campaign, count, instance.max(campaign)),
            Violation::BelowTarget => return json!({"kind": "target", "message": message}),
        };
        json!({"kind": kind, "campaign": instance.campaign_name(campaign), "count": count, "bound": bound, "message": message})
    });
    let report = json!({
        "valid": found.is_valid(),
        "fitness": found.fitness.to_string(),
        "target": instance.target().map(ToString::to_string),
        "violations": violations.collect::<Vec<_>>(),
    });
    writeln!(out, "{report}")
}
