//! `sat2mcap hunt`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use itertools::Itertools;
use serde_json::json;

use super::exit::{CliError, Exit};
use super::input::Source;
use super::options::Limits;
use super::output::Output;
use super::solve_report::write_assignment;
use super::terminal::{self, Palette, Tone, shell_word};
use super::verify_report::{Literals, readable_valuation};
use crate::cnf::{DimacsOptions, check_strict, read_dimacs};
use crate::reduction::Variant;
use crate::text::{count, grouped, printable};
use crate::verify::{
    self, Candidate, Counterexample, FailureKind, Formulas, HuntOptions, HuntReport, Program, Shard, timed,
};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// Each is a few seconds' worth. A count, unlike a time, gives the same hunt on every machine.
const DEFAULT_RANDOM: u64 = 10_000;
const DEFAULT_RANDOM_FOR_PROGRAMS: u64 = 200;

#[derive(clap::Args)]
#[command(after_help = "With neither --exhaustive nor --random, a hunt tries all formulas over 3 variables and then \
                        some random ones. The timeout is 10 seconds unless given.")]
pub(super) struct Args {
    /// Try every set of 3-clauses over L variables, 3 or 4
    #[arg(long, value_name = "L")]
    exhaustive: Option<u32>,
    /// Try only one set from each class under renaming and sign flips
    #[arg(long, requires = "exhaustive")]
    up_to_symmetry: bool,
    /// Try N random formulas
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000_000_000))]
    random: Option<u64>,
    /// The variables of each random formula [default: 3 to 8]
    #[arg(long, value_name = "L")]
    variables: Option<u32>,
    /// The clauses of each random formula [default: varied, so that about half are satisfiable]
    #[arg(long, value_name = "M")]
    clauses: Option<u32>,
    /// The seed of the random formulas
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Do only part I of N
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Examine only this DIMACS file, or standard input for `-`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["exhaustive", "random", "shard", "variables", "clauses"])]
    replay: Option<PathBuf>,
    /// The version of the reduction
    #[arg(long, value_enum, value_name = "NAME", default_value_t)]
    variant: Variant,
    /// Your own reduction: a command that reads DIMACS and prints an instance
    #[arg(long, value_name = "CMD", conflicts_with = "variant")]
    program: Option<String>,
    /// Its way back: a command that gets a formula file and an assignment file, and prints `v` lines
    #[arg(long, value_name = "CMD", requires = "program")]
    decoder: Option<String>,
    #[command(flatten)]
    limits: Limits,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.limits.apply_jobs()?;
    args.output.check(&args.replay)?;
    let timeout = args.limits.timeout.unwrap_or(DEFAULT_TIMEOUT);
    let options = HuntOptions { timeout: Some(timeout), shard: args.shard.unwrap_or_default() };
    let (report, seconds) = timed(|| match &args.program {
        Some(command) => {
            args.hunt(&Program { command: command.clone(), decoder: args.decoder.clone(), timeout }, &options)
        }
        None => args.hunt(&args.variant, &options),
    });
    let report = report?;
    if report.formulas == 0 {
        terminal::warn("this shard has no formulas, so nothing was checked");
    }
    args.output.write(|out| {
        if args.json { args.write_json(&report, seconds, out) } else { args.write_text(&report, seconds, out) }
    })?;
    Ok(match report {
        HuntReport { counterexample: Some(_), .. } => Exit::CheckFailed,
        HuntReport { undecided: 1.., .. } => Exit::Undecided,
        _ => Exit::Done,
    })
}

impl Args {
    fn sets(&self) -> Result<Vec<Formulas>, CliError> {
        let by_default = self.exhaustive.is_none() && self.random.is_none();
        let random = self.random.or(by_default.then_some(if self.program.is_some() {
            DEFAULT_RANDOM_FOR_PROGRAMS
        } else {
            DEFAULT_RANDOM
        }));
        if random.is_none() && self.variables.or(self.clauses).is_some() {
            return Err(CliError::usage("--variables and --clauses size random formulas").with_help("add --random N"));
        }
        let all = if self.up_to_symmetry { Formulas::up_to_symmetry } else { Formulas::exhaustive };
        let exhaustive = self.exhaustive.or(by_default.then_some(3)).map(all);
        let random = random.map(|count| Formulas::random(count, self.seed, self.variables, self.clauses));
        exhaustive.into_iter().chain(random).try_collect().map_err(CliError::usage)
    }

    fn hunt(&self, candidate: &impl Candidate, options: &HuntOptions) -> Result<HuntReport, CliError> {
        if let Some(path) = &self.replay {
            let formula = Source(Some(path)).read(|input| {
                let formula = read_dimacs(input, DimacsOptions::default())?.formula;
                if self.program.is_some() {
                    check_strict(&formula).map_err(|error| error.with_help("a program is promised strict 3-CNF"))?;
                }
                Ok(formula)
            })?;
            return Ok(verify::replay(candidate, formula, options));
        }
        let sets = self.sets()?;
        let bar = terminal::progress_bar(
            options.shard.share_of(sets.iter().map(Formulas::count).fold(0, u64::saturating_add)),
            "formulas",
        );
        Ok(verify::hunt_all(candidate, &sets, options, &|done| bar.set_position(done)))
    }

    fn replay_command(&self, found: &Counterexample) -> String {
        let options = [
            ("variant", self.program.is_none().then(|| self.variant.to_string())),
            ("program", self.program.clone()),
            ("decoder", self.decoder.clone()),
            ("timeout", self.limits.timeout.map(|timeout| timeout.as_secs_f64().to_string())),
        ];
        let options =
            options.into_iter().filter_map(|(name, value)| Some(format!("--{name} {}", shell_word(&value?)))).join(" ");
        format!("printf '{}' | sat2mcap hunt --replay - {options}", found.formula.to_dimacs().replace('\n', "\\n"))
    }

    fn write_json(&self, report: &HuntReport, seconds: f64, out: &mut dyn Write) -> io::Result<()> {
        let counterexample = report.counterexample.as_ref().map(|found| {
            let clauses =
                found.formula.clauses().map(|clause| clause.iter().map(|literal| literal.to_dimacs()).collect_vec());
            let assignment =
                found.failure.assignment.as_ref().zip(found.instance.as_ref()).map(|(assignment, instance)| {
                    let names = |row: &[_]| row.iter().map(|&campaign| instance.campaign_name(campaign)).collect();
                    assignment
                        .rows()
                        .map(|(customer, row)| (instance.customer_name(customer).to_owned(), names(row)))
                        .collect::<serde_json::Map<_, _>>()
                });
            json!({
                "variables": found.formula.variable_count(),
                "clauses": clauses.collect_vec(),
                "failed": found.failure.kind.to_string(),
                "explanation": found.failure.explanation,
                "valuation": found.failure.valuation.as_ref().map(Literals),
                "assignment": assignment,
                "stderr": found.failure.stderr,
                "replay": self.replay_command(found),
            })
        });
        let report = json!({
            "formulas": report.formulas,
            "satisfiable": report.satisfiable,
            "unsatisfiable": report.unsatisfiable,
            "undecided": report.undecided,
            "counterexample": counterexample,
            "seconds": (seconds * 1e3).round() / 1e3,
        });
        writeln!(out, "{report}")
    }

    fn write_text(&self, report: &HuntReport, seconds: f64, out: &mut dyn Write) -> io::Result<()> {
        let palette = Palette::for_output(self.output.path());
        let [satisfiable, unsatisfiable] = [report.satisfiable, report.unsatisfiable].map(grouped);
        let formulas = count(report.formulas, "formula");
        writeln!(out, "Tried {formulas} in {seconds:.2} s: {satisfiable} satisfiable, {unsatisfiable} unsatisfiable.")?;
        if report.undecided > 0 {
            writeln!(out, "On {} of them a solver left the question undecided.", grouped(report.undecided))?;
        }
        let Some(found) = &report.counterexample else {
            return match report.undecided {
                0 => writeln!(out, "{}", palette.paint(Tone::Good, "No counterexample.")),
                _ => writeln!(
                    out,
                    "{} Raise --timeout.",
                    palette.paint(Tone::Doubtful, "No counterexample, but not every formula was decided.")
                ),
            };
        };
        let Counterexample { formula, failure, instance, found_with } = found;
        let headline = match failure.kind {
            FailureKind::Answer => "a wrong answer, which refutes the reduction",
            FailureKind::Encode | FailureKind::Decode => {
                "a failed witness, which refutes the proof; no wrong answer turned up"
            }
            FailureKind::Program => "the program failed",
        };
        writeln!(out, "\n{}: {headline}.\n  {}\n", palette.paint(Tone::Bad, "Counterexample"), failure.explanation)?;
        if *found_with > formula.clause_count() {
            writeln!(out, "c shrunk from {}", count(*found_with, "clause"))?;
        }
        formula.write_dimacs(&mut *out)?;
        if let Some(valuation) = &failure.valuation {
            writeln!(out, "\nValuation: {}", readable_valuation(formula, valuation))?;
        }
        if let (Some(assignment), Some(instance)) = (&failure.assignment, instance) {
            writeln!(out, "\nAssignment:")?;
            write_assignment(instance, assignment, out)?;
        }
        if !failure.stderr.is_empty() {
            writeln!(out, "\nIts standard error:")?;
            failure.stderr.lines().try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
        }
        if self.program.is_none() && !self.variant.is_right() {
            writeln!(out, "\nWhy {} is broken: {}", self.variant, self.variant.reason())?;
        }
        writeln!(out, "\nReplay it:\n  {}", self.replay_command(found))
    }
}
