//! `sat2mcap hunt`.

mod json;
mod watch;

use std::io::Read;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::exit::{CliError, Exit};
use super::input::{self, Source};
use super::options::{Limits, seconds};
use super::output::{self, Output};
use super::terminal::{self, Palette, shell_word};
use super::variant::VariantParser;
use crate::ReadError;
use crate::cnf::{Changes, DimacsOptions, Formula, ParsedDimacs, check_strict, read_dimacs};
use crate::explain::feedback_page;
use crate::interrupt;
use crate::reduction::{AnyVariant, Blueprint, HardCurve};
use crate::text::quoted;
use crate::verify::{Candidate, Debrief, Ending, Formulas, Grade, HuntOptions, HuntReport, Plan, Program, Shard};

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
                        A decoder or encoder gets its files as two more arguments, or in place of {formula} and \
                        {assignment} or {model}.\n\n\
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
    /// Also try this DIMACS file, or those in this folder; may be repeated
    #[arg(long, value_name = "PATH")]
    also: Vec<PathBuf>,
    /// The version of the reduction: a name, or numbers of your own such as places=5,slack=4,base=2
    #[arg(long, value_parser = VariantParser, value_name = "NAME", default_value_t)]
    variant: AnyVariant,
    /// Reduce the formula of --replay as it is, instead of first splitting wide clauses and dropping what is needless
    #[arg(long, conflicts_with_all = ["response", "program", "also"])]
    no_normalise: bool,
    /// Another reduction, in which all customers respond at these rates, such as '1, 0.5, else 0.5'; see `classify`
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["variant", "program"], allow_hyphen_values = true)]
    response: Option<HardCurve>,
    /// Your own reduction: a command that reads DIMACS and prints an instance
    #[arg(long, value_name = "CMD", conflicts_with = "variant")]
    program: Option<String>,
    /// A command that turns a valid assignment into a valuation: it gets a formula file and an assignment file, and prints `v` lines
    #[arg(long, value_name = "CMD", requires = "program")]
    decoder: Option<String>,
    /// A command that turns a satisfying valuation into an assignment: it gets a formula file and a file of `v` lines, and prints JSON
    #[arg(long, value_name = "CMD", requires = "program")]
    encoder: Option<String>,
    #[command(flatten)]
    limits: Limits,
    /// End the whole hunt after this long, with what it has
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    budget: Option<Duration>,
    /// Also write the result as a page to hand back
    #[arg(long, value_name = "FILE.html")]
    page: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.limits.apply_jobs()?;
    args.output.check(args.replay.iter().chain(&args.also))?;
    args.output.check_report_name(args.json);
    if let Some(path) = &args.page {
        args.output.check_page(path, args.replay.iter().chain(&args.also))?;
    }
    let replayed = args.replayed_formula()?;
    let start = Instant::now();
    let report = match args.program()? {
        Some(program) => args.hunt(program, replayed.clone())?,
        None => args.hunt(args.blueprint(), replayed.clone())?,
    };
    let elapsed = start.elapsed();
    if let Ending::NotStarted(error) = &report.ending {
        return Err(
            CliError::usage(error).with_help("nothing was graded; check the command, and the folder it runs in")
        );
    } else if report.planned == 0 {
        terminal::warn("this shard has no formulas, so nothing was checked");
    }

    let debrief = args.debrief(&report, elapsed, replayed.as_ref());
    args.output.write(|out| {
        if args.json {
            json::write(&debrief, out)
        } else {
            out.write_all(debrief.paint(Palette::for_output(args.output.path())).as_bytes())
        }
    })?;
    if let Some(path) = &args.page {
        output::write(Some(path), |out| out.write_all(feedback_page(&debrief).as_bytes()))?;
    }
    Ok(match report.grade() {
        Grade::Pass => Exit::Done,
        Grade::Fail => Exit::CheckFailed,
        Grade::Suspect | Grade::Unfinished => Exit::Undecided,
    })
}

/// Leaves out any advice about an option that `hunt` lacks.
fn read_formula(input: &mut dyn Read) -> Result<ParsedDimacs, ReadError> {
    read_dimacs(input, DimacsOptions::default()).map_err(|mut error| {
        error.help.take_if(|help| help.contains("--ignore-header") || help.contains("--formula"));
        error
    })
}

impl Args {
    fn timeout(&self) -> Duration {
        self.limits.timeout.unwrap_or(DEFAULT_TIMEOUT)
    }

    fn blueprint(&self) -> Blueprint {
        Blueprint::new(self.variant, self.response.clone(), self.no_normalise)
    }

    fn replayed_formula(&self) -> Result<Option<Formula>, CliError> {
        let Some(path) = &self.replay else { return Ok(None) };
        let source = Source(Some(path));
        let parsed = source.read(|input| {
            let parsed = read_formula(input)?;
            if self.program.is_some() {
                let help = "a program is promised strict 3-CNF, and --also turns a formula into one";
                check_strict(&parsed.formula).map_err(|error| error.with_help(help))?;
            }
            Ok(parsed)
        })?;
        let too_large = |error| CliError::limit(format!("{}: {error}", source.label()));
        self.blueprint().check_size(&parsed.formula).map_err(too_large)?;
        Ok(Some(parsed.formula))
    }

    fn program(&self) -> Result<Option<Program>, CliError> {
        let Some(command) = &self.program else { return Ok(None) };
        if [&self.program, &self.decoder, &self.encoder].into_iter().flatten().any(|line| line.trim().is_empty()) {
            return Err(CliError::usage("--program, --decoder and --encoder take a command, and this one is empty"));
        }
        let program = Program::new(command, self.decoder.as_deref(), self.timeout());
        Ok(Some(self.encoder.iter().fold(program, |program, encoder| program.with_encoder(encoder))))
    }

    fn own_formulas(&self) -> Result<Vec<Formula>, CliError> {
        let read = |(path, error): (PathBuf, Option<CliError>)| {
            error.map_or(Ok(()), Err)?;
            let source = Source(Some(&path));
            let parsed = source.read(read_formula)?;
            input::warn_about(&source.label(), &parsed.warnings.iter().map(ToString::to_string).collect_vec());
            if check_strict(&parsed.formula).is_err() {
                terminal::note(&format!("{}: tried as a strict 3-CNF with the same answer", source.label()));
            }
            Ok(parsed.formula)
        };
        input::formula_files(&self.also).files.into_iter().map(read).collect()
    }

    fn hunt(
        &self,
        candidate: impl Candidate + Send + 'static,
        replayed: Option<Formula>,
    ) -> Result<HuntReport, CliError> {
        let plan = replayed.map_or_else(|| self.plan(&candidate), |formula| Ok(Plan::replay(formula)))?;
        let plan = plan.also(self.own_formulas()?);
        let shard = self.shard.unwrap_or_default();
        Ok(watch::hunt(candidate, plan, HuntOptions { timeout: Some(self.timeout()), shard, budget: self.budget }))
    }

    fn plan(&self, candidate: &impl Candidate) -> Result<Plan, CliError> {
        let is_sized = self.variables.or(self.clauses).is_some();
        let (exhaustive, random) = match (self.exhaustive, self.random) {
            (None, None) if !is_sized => return Ok(Plan::standard(candidate, self.seed)),
            (None, None) if self.program.is_some() => (Some(3), Some(DEFAULT_RANDOM_FOR_PROGRAMS)),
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

    fn debrief<'a>(&self, report: &'a HuntReport, elapsed: Duration, replayed: Option<&Formula>) -> Debrief<'a> {
        let budget = if interrupt::ctrl_c_pressed() { Some(Duration::ZERO) } else { self.budget };
        let left = budget.unwrap_or(Duration::MAX).saturating_sub(elapsed).min(self.timeout());
        let debrief = Debrief::new(report, elapsed, Some(left.clamp(HURRIED_FEEDBACK_TIME, FEEDBACK_TIME)));
        let replay = report.counterexample.as_ref().map(|found| self.replay_command(&found.formula));
        if let Some(command) = &self.program {
            return Debrief { subject: Some(format!("the program {}", quoted(command))), replay, ..debrief };
        }
        let mut debrief = Debrief { replay, ..debrief.of_blueprint(&self.blueprint()) };
        if let Some(reduction) = replayed.map(|formula| self.blueprint().reduce(formula)) {
            let changes = reduction.normal_form().changes();
            debrief.normal_form = (changes != Changes::default()).then(|| changes.to_string());
            let flaw = reduction.flaw().filter(|_| report.counterexample.is_some());
            debrief.known_reason = debrief.known_reason.or(flaw.map(|flaw| flaw.reason));
        }
        debrief
    }

    /// For `sh`, or for `cmd` on Windows.
    fn replay_command(&self, formula: &Formula) -> String {
        let options = [
            ("variant", (self.program.is_none() && self.response.is_none()).then(|| self.variant.to_string())),
            ("response", self.response.as_ref().map(|hard| hard.curve().to_string())),
            ("program", self.program.clone()),
            ("decoder", self.decoder.clone()),
            ("encoder", self.encoder.clone()),
            ("timeout", self.limits.timeout.map(|timeout| timeout.as_secs_f64().to_string())),
        ];
        let options =
            options.into_iter().filter_map(|(name, value)| Some(format!("--{name} {}", shell_word(&value?)))).join(" ");
        let dimacs = formula.to_dimacs();
        let source = if cfg!(windows) {
            // `echo` prints one line, and only the empty formula needs its header.
            format!("echo {}", dimacs.lines().skip(usize::from(formula.clause_count() > 0)).join(" "))
        } else {
            format!("printf '{}'", dimacs.replace('\n', "\\n"))
        };
        let flag = if self.no_normalise { " --no-normalise" } else { "" };
        format!("{source} | sat2mcap hunt --replay - {options}{flag}")
    }
}
