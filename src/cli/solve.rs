//! `sat2mcap solve`.

use std::cell::Cell;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use itertools::Itertools;

use super::certificate::{self, Certificate, Stems};
use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, Source};
use super::options::Limits;
use super::output::{self, Output};
use super::reduce::{self, Format};
use super::terminal::{self, Palette, Tone};
use crate::mcap::{Assignment, Decimal, Instance, Summary, plan_csv};
use crate::solve::{self, Answer, Deadline, Method, Outcome, Progress};
use crate::text::{count, grouped, printable};
use crate::verify::timed;

const SHOWN_ROWS: usize = 25;
const PROGRESS_INTERVAL: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub(super) struct Args {
    /// An instance file [default: standard input]
    instance: Option<PathBuf>,
    /// How to solve it
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Maximise the fitness even if the instance has a target
    #[arg(long)]
    optimize: bool,
    /// Maximise with every heuristic and the exact method, and print a table
    #[arg(long, conflicts_with_all = ["method", "export", "certificate"])]
    compare: bool,
    /// Write the instance as FILE.opb or FILE.lp for another solver, instead of solving it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["method", "certificate", "output"])]
    export: Option<PathBuf>,
    /// Write the instance and a witness, or a proof of NO, into this folder
    #[arg(long, value_name = "DIR")]
    certificate: Option<PathBuf>,
    /// The seed of `genetic` and `swarm`
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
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
    args.output.check()?;
    let source = Source(args.instance.as_deref());
    let instance = args.formula.instance(source)?;
    if let Some(path) = &args.export {
        let format = Format::of(Some(path)).filter(|&format| format != Format::Json);
        let format = format.ok_or_else(|| {
            CliError::usage("--export takes a file whose name ends in .opb or .lp")
        })?;
        return reduce::export(
            &instance,
            instance.target().filter(|_| !args.optimize),
            format,
            Some(path),
        );
    }
    let options = solve::Options {
        method: args.method,
        optimize: args.optimize,
        timeout: args.limits.timeout,
        seed: args.seed,
    };
    if args.compare {
        return compare(args, &instance, options);
    }
    let deadline = Deadline::after(options.timeout);
    let (outcome, seconds) = solve_showing_progress(&instance, &options)?;
    let stem = Stems::default().next(&args.formula.inline_name().map_or(source.name(), Into::into));
    let certificate = args
        .certificate
        .as_ref()
        .map(|folder| certificate::write(folder, &stem, &instance, &outcome, deadline))
        .transpose()?;

    let maximising = args.optimize || instance.target().is_none();
    if output::extension(args.output.path()).as_deref() == Some("csv") {
        match &outcome.assignment {
            Some(assignment) => {
                args.output.write(|out| plan_csv::write(&instance, assignment, out))?
            }
            None => terminal::warn("there is no assignment, so no plan was written"),
        }
    } else if args.json || args.output.path().is_some() {
        let summary = summary(&outcome, maximising, certificate.as_ref());
        args.output.write(|out| summary.write_json(&instance, outcome.assignment.as_ref(), out))?;
    }
    if !args.json {
        let report = Report {
            instance: &instance,
            outcome: &outcome,
            maximising,
            seconds,
            certificate: certificate.as_ref(),
        };
        output::write(None, |out| report.write(args.output.path().is_none(), out))?;
    }
    Ok(certificate.map_or(Exit::Done, |certificate| certificate.exit).min(exit_of(&outcome)))
}

fn exit_of(outcome: &Outcome) -> Exit {
    if outcome.limit.is_some() || outcome.answer == Answer::Unknown {
        Exit::Undecided
    } else {
        Exit::Done
    }
}

/// Solves, and tells of the gap about once a second.
fn solve_showing_progress(
    instance: &Instance,
    options: &solve::Options,
) -> Result<(Outcome, f64), CliError> {
    let start = Instant::now();
    let last = Cell::new(start);
    let show = |Progress { fitness, bound }: Progress| {
        if let Some(fitness) = fitness.filter(|_| last.get().elapsed() >= PROGRESS_INTERVAL) {
            last.set(Instant::now());
            let state = format!(
                "F = {}, bound {}, gap {}",
                fitness.abbreviated(),
                bound.abbreviated(),
                gap(fitness, bound)
            );
            terminal::tell(
                Tone::Strong,
                &format!("{:.1} s", start.elapsed().as_secs_f64()),
                &state,
            );
        }
    };
    let (outcome, seconds) = timed(|| solve::solve_with_progress(instance, options, &show));
    Ok((outcome.map_err(|error| CliError::new(Exit::CheckFailed, error))?, seconds))
}

/// The base-ten logarithm of the share of the bound that the fitness misses, unless it misses nothing.
fn log_gap(fitness: &Decimal, bound: &Decimal) -> Option<f64> {
    let missing = bound.minus(fitness).filter(|missing| !missing.is_zero())?;
    Some(missing.approximate_log10() - bound.approximate_log10())
}

/// The gap in percent. Only a gap of exactly nothing reads as 0.
fn gap(fitness: &Decimal, bound: &Decimal) -> String {
    match log_gap(fitness, bound).map(|log| log + 2.0) {
        None => "0".into(),
        Some(log) if log >= -3.0 => format!("{:.4}%", 10_f64.powf(log)),
        Some(log) => format!("{:.1}e{}%", 10_f64.powf(log - log.floor()), log.floor()),
    }
}

fn summary(outcome: &Outcome, maximising: bool, certificate: Option<&Certificate>) -> Summary {
    let bound = outcome.bound.as_ref().filter(|_| maximising || outcome.answer == Answer::Unknown);
    let fields = [
        ("answer", Some(outcome.answer.to_string())),
        ("fitness", outcome.fitness.as_ref().map(ToString::to_string)),
        ("bound", bound.map(ToString::to_string)),
        ("reason", Some(outcome.reason.clone())),
        ("certificate", certificate.map(Certificate::sentence)),
    ];
    Summary(fields.into_iter().filter_map(|(field, value)| Some((field, value?))).collect())
}

struct Report<'a> {
    instance: &'a Instance,
    outcome: &'a Outcome,
    maximising: bool,
    seconds: f64,
    certificate: Option<&'a Certificate>,
}

impl Report<'_> {
    fn write(&self, with_assignment: bool, out: &mut dyn Write) -> io::Result<()> {
        let Self { instance, outcome, .. } = *self;
        let tone = if exit_of(outcome) == Exit::Done { Tone::Good } else { Tone::Doubtful };
        let bound =
            outcome.bound.as_ref().filter(|_| self.maximising || outcome.answer == Answer::Unknown);
        let lines = [
            ("answer", Some(Palette::for_output(None).paint(tone, outcome.answer))),
            (
                "instance",
                Some(format!(
                    "{}, {}",
                    count(instance.customer_count(), "customer"),
                    count(instance.campaign_count(), "campaign")
                )),
            ),
            ("fitness", outcome.fitness.as_ref().map(Decimal::abbreviated)),
            ("target", instance.target().filter(|_| !self.maximising).map(Decimal::abbreviated)),
            ("bound", bound.map(Decimal::abbreviated)),
            (
                "gap",
                outcome.fitness.as_ref().zip(bound).map(|(fitness, bound)| gap(fitness, bound)),
            ),
            ("method", Some(outcome.reason.clone())),
            ("time", Some(format!("{:.3} s", self.seconds))),
            ("certificate", self.certificate.map(Certificate::sentence)),
        ];
        for (label, value) in lines {
            value.map_or(Ok(()), |value| writeln!(out, "{label:<12} {value}"))?;
        }
        match outcome.assignment.as_ref().filter(|_| with_assignment) {
            Some(assignment)
                if assignment.rows().count() <= SHOWN_ROWS
                    && assignment.cell_count() <= 8 * SHOWN_ROWS =>
            {
                writeln!(
                    out,
                    "{:<12} {}",
                    "assignment",
                    count(assignment.cell_count(), "recommendation")
                )?;
                write_assignment(instance, assignment, out)
            }
            Some(assignment) => {
                let cells = grouped(assignment.cell_count());
                writeln!(
                    out,
                    "{:<12} {cells} recommendations; save them with -o plan.json or -o plan.csv",
                    "assignment"
                )
            }
            None => Ok(()),
        }
    }
}

pub(super) fn write_assignment(
    instance: &Instance,
    assignment: &Assignment,
    out: &mut dyn Write,
) -> io::Result<()> {
    assignment.rows().try_for_each(|(customer, row)| {
        let campaigns =
            row.iter().map(|&campaign| printable(instance.campaign_name(campaign))).join(", ");
        writeln!(out, "  {}: {campaigns}", printable(instance.customer_name(customer)))
    })
}

fn compare(args: &Args, instance: &Instance, options: solve::Options) -> Result<Exit, CliError> {
    let methods =
        Method::value_variants().iter().filter(|method| !method.is_exact()).chain([&Method::Exact]);
    let run = |&method| {
        solve_showing_progress(instance, &solve::Options { method, optimize: true, ..options })
            .map(|(outcome, seconds)| (method, outcome, seconds))
    };
    let results: Vec<_> = methods.map(run).try_collect()?;
    let bound = results.iter().filter_map(|(_, outcome, _)| outcome.bound.as_ref()).min();
    let reaches = |outcome: &Outcome| {
        instance
            .target()
            .map(|target| outcome.fitness.as_ref().is_some_and(|fitness| fitness >= target))
    };
    args.output.write(|out| {
        if args.json {
            return results.iter().try_for_each(|(method, outcome, seconds)| {
                let share = outcome.fitness.as_ref().zip(bound).map(|(fitness, bound)| log_gap(fitness, bound).map_or(0.0, |log| 10_f64.powf(log)));
                let line = serde_json::json!({
                    "method": method.to_string(), "answer": outcome.answer.to_string(), "fitness": outcome.fitness.as_ref().map(ToString::to_string),
                    "bound": bound.map(ToString::to_string), "gap": share, "reaches_target": reaches(outcome), "seconds": seconds,
                });
                writeln!(out, "{line}")
            });
        }
        let header = ["method", "answer", "fitness", "gap", "seconds"].into_iter().chain(instance.target().map(|_| "reaches t"));
        let rows = results.iter().map(|(method, outcome, seconds)| {
            let fitness = outcome.fitness.as_ref().map_or("-".into(), Decimal::abbreviated);
            let gap = outcome.fitness.as_ref().zip(bound).map_or("-".into(), |(fitness, bound)| gap(fitness, bound));
            let reached = reaches(outcome).map(|reached| if reached { "yes" } else { "no" }.to_owned());
            [method.to_string(), outcome.answer.to_string(), fitness, gap, format!("{seconds:.3}")].into_iter().chain(reached).collect()
        });
        terminal::write_table(out, &std::iter::once(header.map(Into::into).collect()).chain(rows).collect_vec(), |_, cell| cell)?;
        bound.map_or(Ok(()), |bound| writeln!(out, "Gaps are to the proved bound, {}.", bound.abbreviated()))
    })?;
    Ok(results.iter().map(|(_, outcome, _)| exit_of(outcome)).min().unwrap_or(Exit::Done))
}
