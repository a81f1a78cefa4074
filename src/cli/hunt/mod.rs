//! `sat2mcap hunt`.

mod json;
mod page;
mod text;
mod watch;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::exit::{CliError, Exit};
use super::input::Source;
use super::options::{Limits, seconds};
use super::output::Output;
use super::terminal::{self, Palette, shell_word};
use crate::cnf::{DimacsOptions, check_strict, read_dimacs};
use crate::interrupt;
use crate::reduction::Variant;
use crate::verify::{
    Candidate, Counterexample, Ending, Feedback, Formulas, Grade, HuntOptions, HuntReport, Plan, Program, Shard,
};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// For --variables or --clauses without --random. Each is a few seconds' worth.
const DEFAULT_RANDOM: u64 = 10_000;
const DEFAULT_RANDOM_FOR_PROGRAMS: u64 = 200;
/// The time to find the best assignment of a false NO, and that time once the hunt has to end.
const FEEDBACK_TIME: Duration = Duration::from_secs(5);
const HURRIED_FEEDBACK_TIME: Duration = Duration::from_millis(200);

#[derive(clap::Args)]
#[command(
    after_help = "With neither --exhaustive nor --random, a hunt tries small formulas, checks that the reduction \
                        grows like a polynomial, and then tries formulas that are made to expose mistakes. The timeout \
                        is 10 seconds unless given.\n\n\
                        Exit codes: 0 pass, 1 counterexample, 2 bad usage, 3 suspect or unfinished."
)]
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
    /// The seed of the formulas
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
    /// End the whole hunt after this long, with what it has
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    budget: Option<Duration>,
    /// Also write a counterexample as a page to hand back
    #[arg(long, value_name = "FILE.html")]
    page: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

/// A counterexample, with all that is told about it.
struct Case<'a> {
    found: &'a Counterexample,
    feedback: Option<Feedback>,
    /// Why the variant is broken.
    known_reason: Option<String>,
    replay: String,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.limits.apply_jobs()?;
    args.output.check(&args.replay)?;
    if let Some(path) = &args.page {
        page::check(path, args.output.path())?;
    }
    let start = Instant::now();
    let report = match &args.program {
        Some(command) => args.hunt(Program::new(command, args.decoder.as_deref(), args.timeout()))?,
        None => args.hunt(args.variant)?,
    };
    let elapsed = start.elapsed();
    if let Ending::NotStarted(error) = &report.ending {
        return Err(
            CliError::usage(error).with_help("nothing was graded; check the command, and the folder it runs in")
        );
    } else if report.planned == 0 {
        terminal::warn("this shard has no formulas, so nothing was checked");
    }

    let case = report.counterexample.as_ref().map(|found| args.case(found, elapsed));
    args.output.write(|out| {
        if args.json {
            json::write(&report, case.as_ref(), elapsed, out)
        } else {
            text::write(&report, case.as_ref(), elapsed, Palette::for_output(args.output.path()), out)
        }
    })?;
    match (&args.page, &case) {
        (Some(path), Some(case)) => page::write(case, path)?,
        (Some(path), None) => page::tell_of_none(path),
        (None, _) => {}
    }
    Ok(match report.grade() {
        Grade::Pass => Exit::Done,
        Grade::Fail => Exit::CheckFailed,
        Grade::Suspect | Grade::Unfinished => Exit::Undecided,
    })
}

impl Args {
    fn timeout(&self) -> Duration {
        self.limits.timeout.unwrap_or(DEFAULT_TIMEOUT)
    }

    fn hunt(&self, candidate: impl Candidate + Send + 'static) -> Result<HuntReport, CliError> {
        if [&self.program, &self.decoder].into_iter().flatten().any(|command| command.trim().is_empty()) {
            return Err(CliError::usage("--program and --decoder take a command, and this one is empty"));
        }
        let plan = self.plan(&candidate)?;
        let shard = self.shard.unwrap_or_default();
        Ok(watch::hunt(candidate, plan, HuntOptions { timeout: Some(self.timeout()), shard, budget: self.budget }))
    }

    fn plan(&self, candidate: &impl Candidate) -> Result<Plan, CliError> {
        if let Some(path) = &self.replay {
            return Source(Some(path)).read(|input| {
                let formula = read_dimacs(input, DimacsOptions::default())?.formula;
                if self.program.is_some() {
                    check_strict(&formula).map_err(|error| error.with_help("a program is promised strict 3-CNF"))?;
                }
                Ok(Plan::replay(formula))
            });
        }
        let is_sized = self.variables.or(self.clauses).is_some();
        let (exhaustive, random) = match (self.exhaustive, self.random) {
            (None, None) if !is_sized => return Ok(Plan::standard(candidate, self.seed)),
            (None, None) if candidate.is_slow() => (Some(3), Some(DEFAULT_RANDOM_FOR_PROGRAMS)),
            (None, None) => (Some(3), Some(DEFAULT_RANDOM)),
            (Some(_), None) if is_sized => {
                return Err(
                    CliError::usage("--variables and --clauses size random formulas").with_help("add --random N")
                );
            }
            chosen => chosen,
        };
        let all = if self.up_to_symmetry { Formulas::up_to_symmetry } else { Formulas::exhaustive };
        let random = random.map(|count| Formulas::random(count, self.seed, self.variables, self.clauses));
        let sets: Vec<_> = exhaustive.map(all).into_iter().chain(random).try_collect().map_err(CliError::usage)?;
        Ok(Plan::of(sets))
    }

    fn case<'a>(&self, found: &'a Counterexample, elapsed: Duration) -> Case<'a> {
        let budget = if interrupt::ctrl_c_pressed() { Some(Duration::ZERO) } else { self.budget };
        let left = budget.unwrap_or(Duration::MAX).saturating_sub(elapsed).min(self.timeout());
        let is_broken_variant = self.program.is_none() && !self.variant.is_right();
        Case {
            found,
            feedback: Feedback::of(found, Some(left.clamp(HURRIED_FEEDBACK_TIME, FEEDBACK_TIME))),
            known_reason: is_broken_variant
                .then(|| format!("Why {} is broken: {}", self.variant, self.variant.reason())),
            replay: self.replay_command(found),
        }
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
}
