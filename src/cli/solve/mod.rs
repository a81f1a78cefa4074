//! `sat2mcap solve`.

mod all;
mod compare;
mod report;

use std::cell::Cell;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use itertools::Itertools;

use super::certificate::{self, Stems};
use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, Source};
use super::options::Limits;
use super::output::{self, FileKind, Output};
use super::reduce::{ExportOptions, Format};
use super::terminal::{self, Tone};
use crate::mcap::{Assignment, Decimal, Instance};
use crate::solve::{self, Deadline, Method, Outcome, Progress, Tracer};
use crate::text::grouped;
use crate::verify::timed;
use all::Listing;
use compare::Comparison;
use report::{Report, exit_of, gap, summary};

const PROGRESS_INTERVAL: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(super) struct Args {
    /// An instance file [default: standard input]
    instance: Option<PathBuf>,
    /// How to solve it
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Find the best assignment, even if the instance asks only whether a target can be reached
    #[arg(long)]
    optimize: bool,
    /// Maximise with every heuristic and the exact method, and print a table
    #[arg(long, conflicts_with_all = ["method", "export", "certificate"])]
    compare: bool,
    /// List every valid assignment, or with --optimize every best one
    #[arg(long, conflicts_with_all = ["method", "compare", "export", "certificate"])]
    all: bool,
    /// List at most N assignments
    #[arg(long, value_name = "N", requires = "all", value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,
    /// Write the instance as FILE.opb or FILE.lp for another solver, instead of solving it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["method", "certificate", "output"])]
    export: Option<PathBuf>,
    #[command(flatten)]
    export_options: ExportOptions,
    /// Write the instance into this folder, with an assignment that shows its YES, or a proof of its NO or its optimum
    #[arg(long, value_name = "DIR")]
    certificate: Option<PathBuf>,
    /// The seed of `genetic` and `swarm`
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Say in the solver's own terms what it does: each phase, its work, the best fitness so far and the bound
    #[arg(long, conflicts_with_all = ["compare", "all", "export"])]
    trace: bool,
    #[command(flatten)]
    limits: Limits,
    /// Print the assignment file instead of a report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    formula: FormulaOptions,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.limits.apply_jobs()?;
    args.output.check(&args.instance)?;
    if Format::of(args.output.path()).is_some_and(|format| format != Format::Json) {
        return Err(CliError::usage("--output saves the assignment, as JSON or CSV")
            .with_help("use --export to write .opb or .lp"));
    } else if args.export_options.short_header && args.export.is_none() {
        return Err(CliError::usage("--short-header applies only to OPB").with_help("add --export FILE.opb"));
    }
    let writes_csv = output::extension(args.output.path()).as_deref() == Some("csv");
    if args.compare {
        args.output.check_report_name(args.json);
    } else if !writes_csv {
        let known: &[_] = if args.all { &[FileKind::Json] } else { &[FileKind::Json, FileKind::Csv] };
        args.output.check_name(FileKind::Json, known);
    }
    let source = Source(args.instance.as_deref());
    let mut instance = args.formula.instance(source)?;
    if args.optimize && !args.compare {
        instance.set_target(None);
    }
    if let Some(path) = &args.export {
        let format = Format::of(Some(path)).filter(|&format| format != Format::Json);
        let format = format.ok_or_else(|| CliError::usage("--export takes a file whose name ends in .opb or .lp"))?;
        return args.export_options.write(&instance, format, Some(path));
    }
    if args.all {
        let Args { limit, optimize, json, ref output, .. } = *args;
        return Listing { limit, timeout: args.limits.timeout, optimize, json, output }.run(instance);
    }
    let options =
        solve::Options { method: args.method, optimize: args.optimize, timeout: args.limits.timeout, seed: args.seed };
    if args.compare {
        return compare(args, &instance, options);
    }
    let deadline = Deadline::after(options.timeout);
    let (outcome, seconds) = solve_showing_progress(&instance, &options, args.trace)?;
    let stem = Stems::default().next(&args.formula.inline_name().map_or(source.name(), Into::into));
    let certificate = args
        .certificate
        .as_ref()
        .map(|folder| certificate::write(folder, &stem, &instance, &outcome, deadline))
        .transpose()?;

    let maximising = instance.target().is_none();
    let to_stdout = args.output.is_given() && args.output.path().is_none();
    if writes_csv {
        // An earlier plan must not pass for this one.
        if outcome.assignment.is_none() {
            terminal::warn("there is no assignment, so the plan has no rows");
        }
        args.output
            .write(|out| outcome.assignment.as_ref().unwrap_or(&Assignment::default()).write_csv(&instance, out))?;
    } else if args.json || args.output.is_given() {
        let summary = summary(&outcome, maximising, certificate.as_ref());
        args.output.write(|out| summary.write_json(&instance, outcome.assignment.as_ref(), out))?;
    }
    if !args.json && !to_stdout {
        let report = Report {
            instance: &instance,
            outcome: &outcome,
            maximising,
            is_traced: args.trace,
            seconds,
            certificate: certificate.as_ref(),
        };
        output::write(None, |out| report.write(args.output.path().is_none(), out))?;
    }
    Ok(certificate.map_or(Exit::Done, |certificate| certificate.exit).min(exit_of(&outcome)))
}

/// Solves, and tells of the gap about once a second, or with `is_traced` after each phase and turn.
fn solve_showing_progress(
    instance: &Instance,
    options: &solve::Options,
    is_traced: bool,
) -> Result<(Outcome, f64), CliError> {
    let start = Instant::now();
    let last = Cell::new(start);
    let show = |Progress { fitness, bound }: Progress| {
        if let Some(fitness) = fitness.filter(|_| !is_traced && last.get().elapsed() >= PROGRESS_INTERVAL) {
            last.set(Instant::now());
            let state =
                format!("F = {}, bound {}, gap {}", fitness.abbreviated(), bound.abbreviated(), gap(fitness, bound));
            terminal::tell(Tone::Strong, &format!("{:.1} s", start.elapsed().as_secs_f64()), &state);
        }
    };
    let trace: Tracer = &|stage| {
        let fitness = stage.progress.fitness.map_or("none".into(), Decimal::abbreviated);
        let (work, bound) = (grouped(stage.work), stage.progress.bound.abbreviated());
        let line = format!("{:<21} work {work:>14}  F {fitness}  bound {bound}", stage.name);
        terminal::tell(Tone::Strong, &format!("{:8.3} s", start.elapsed().as_secs_f64()), &line);
    };
    let (cancel, tracer) = (solve::Cancel::default(), is_traced.then_some(trace));
    let (outcome, seconds) = timed(|| solve::solve_traced(instance, options, &cancel, &show, tracer));
    Ok((outcome.map_err(|error| CliError::new(Exit::CheckFailed, error))?, seconds))
}

fn compare(args: &Args, instance: &Instance, options: solve::Options) -> Result<Exit, CliError> {
    let methods = Method::value_variants().iter().filter(|method| !method.is_exact()).chain([&Method::Exact]);
    let run = |&method| {
        let (outcome, seconds) =
            timed(|| solve::solve(instance, &solve::Options { method, optimize: true, ..options }));
        outcome.map(|outcome| (method, outcome, seconds)).map_err(|error| CliError::new(Exit::CheckFailed, error))
    };
    let bar = terminal::progress_bar(methods.clone().count() as u64, "methods");
    let comparison = Comparison { results: bar.wrap_iter(methods).map(run).try_collect()?, target: instance.target() };
    args.output.write(|out| if args.json { comparison.write_json(out) } else { comparison.write_table(out) })?;
    Ok(comparison.results.iter().map(|(_, outcome, _)| exit_of(outcome)).min().unwrap_or(Exit::Done))
}
