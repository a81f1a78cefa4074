//! `sat2mcap verify`.

mod page;
mod report;
mod summary;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use super::certificate::{self, Stems};
use super::exit::{CliError, Exit};
use super::input::{self, FormulaFiles, FormulaOptions, Source};
use super::options::Limits;
use super::output::{self, Output};
use super::terminal::{self, Palette};
use crate::solve::{Deadline, Method};
use crate::verify::{self, ReorderBuffer, Verdict, timed};
use report::Checked;
use summary::{Entry, Setting};

#[derive(clap::Args)]
pub(super) struct Args {
    /// DIMACS files, or folders to search for .cnf and .dimacs files [default: standard input]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    formula: FormulaOptions,
    /// How to solve the MCAP instance. Only `exact` and `dp` can answer NO
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Use this SAT solver instead of the built-in varisat and Kissat, such as minisat or clasp
    #[arg(long, value_name = "CMD")]
    sat_solver: Option<String>,
    /// Write each instance into this folder, with an assignment that shows its YES or a proof of its NO
    #[arg(long, value_name = "DIR")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    /// Also write a printable report, which says what was checked, with what, and what is left to trust
    #[arg(long, value_name = "FILE.html")]
    page: Option<PathBuf>,
    /// Print one line of JSON for each formula
    #[arg(long)]
    json: bool,
    /// Act as a SAT solver: print `s` and `v` lines, and exit with 10 or 20
    #[arg(long, conflicts_with = "json")]
    competition: bool,
    #[command(flatten)]
    output: Output,
}

struct Job {
    path: Option<PathBuf>,
    /// Set if the search of a folder already failed.
    error: Option<CliError>,
    name: String,
    stem: String,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    let FormulaFiles { files, skipped } = input::formula_files(&args.paths);
    args.output.check(files.iter().map(|(path, _)| path))?;
    args.output.check_report_name(args.json);
    if let Some(page) = &args.page {
        args.output.check_page(page, files.iter().map(|(path, _)| path))?;
    }
    let names_standard_input = files.is_empty() || files.iter().any(|(path, _)| path.as_os_str() == "-");
    if names_standard_input && args.formula.inline_name().is_none() {
        output::protect_input(None)?;
    }
    let skipped = summary::skipped_sentence(&skipped);
    // These two formats have no table in which to say it.
    if let Some(sentence) = &skipped
        && (args.json || args.competition)
    {
        terminal::note(sentence);
    }

    let jobs = jobs(args, files);
    if args.competition && jobs.len() > 1 {
        return Err(CliError::usage("--competition takes one formula"));
    }
    let palette = Palette::for_output(args.output.path());
    // A folder gets a table, even if it holds one formula.
    let is_single = jobs.len() == 1 && !args.paths.iter().any(|path| path.is_dir());
    if args.competition || (is_single && !args.json) {
        let checked = check(args, &jobs[0])?;
        let exit = report_on_one(args, &checked, palette)?;
        return write_page(args, &[Entry::new(&jobs[0].name, Ok(checked))], None).map(|()| exit);
    }
    let mut entries = Vec::new();
    args.output.write(|out| {
        entries = check_all(args, &jobs, out)?;
        if args.json {
            Ok(())
        } else {
            summary::write_summary(&entries, &args.setting(), skipped.as_deref(), palette, out)
        }
    })?;
    write_page(args, &entries, skipped.as_deref())?;
    Ok(entries.iter().map(|entry| entry.exit).min().unwrap_or(Exit::Done))
}

impl Args {
    fn setting(&self) -> Setting<'_> {
        Setting { blueprint: self.formula.blueprint(), method: self.method, sat_solver: self.sat_solver.as_deref() }
    }
}

fn write_page(args: &Args, entries: &[Entry], skipped: Option<&str>) -> Result<(), CliError> {
    let Some(path) = &args.page else { return Ok(()) };
    output::write(Some(path), |out| out.write_all(page::render(entries, &args.setting(), skipped).as_bytes()))
}

/// A job for each file. Without a path there is one, for the formula of an option or of standard input.
fn jobs(args: &Args, files: Vec<(PathBuf, Option<CliError>)>) -> Vec<Job> {
    let mut stems = Stems::default();
    let mut jobs = Vec::new();
    for (path, error) in files {
        let name = Source(Some(&path)).name();
        jobs.push(Job { stem: stems.next(&name), path: Some(path), error, name });
    }
    if args.paths.is_empty() {
        let name = args.formula.inline_name().map_or(Source(None).name(), String::from);
        jobs.push(Job { stem: stems.next(&name), path: None, error: None, name });
    }
    jobs
}

/// Reports on one formula step by step, or as a SAT solver would.
fn report_on_one(args: &Args, checked: &Checked, palette: Palette) -> Result<Exit, CliError> {
    input::warn_about(&checked.loaded.label, &checked.loaded.warnings);
    if !args.competition {
        args.output.write(|out| checked.write_steps(palette, out))?;
        return Ok(checked.exit());
    }
    args.output.write(|out| checked.write_competition(out))?;
    Ok(match (checked.report.verdict(), checked.report.mcap()) {
        (Verdict::Agree, Some(true)) => Exit::Satisfiable,
        (Verdict::Agree, Some(false)) => Exit::Unsatisfiable,
        _ => checked.exit(),
    })
}

fn check(args: &Args, job: &Job) -> Result<Checked, CliError> {
    if let Some(error) = &job.error {
        return Err(error.clone());
    }
    let (loaded, read_seconds) = timed(|| args.formula.load_quietly(Source(job.path.as_deref()), args.page.is_some()));
    let loaded = loaded?;
    let timeout = args.limits.timeout;
    let deadline = Deadline::after(timeout);
    let options = verify::Options {
        method: args.method,
        timeout,
        sat_solver: args.sat_solver.clone(),
        ..verify::Options::default()
    };
    let report = verify::verify_blueprint(&loaded.formula, args.formula.blueprint(), &options, &|_| {})
        .map_err(|error| CliError::usage(format!("{}: {error}", loaded.label)))?;
    let certify = |folder: &PathBuf| {
        certificate::write(folder, &job.stem, report.reduction().instance(), &report.evidence.outcome, deadline)
    };
    let certificate = args.certificate.as_ref().map(certify).transpose()?;
    Ok(Checked { loaded, report, certificate, read_seconds })
}

/// Checks several formulas at a time, and announces them in their order.
fn check_all(args: &Args, jobs: &[Job], out: &mut dyn Write) -> io::Result<Vec<Entry>> {
    let bar = if jobs.len() > 1 {
        terminal::progress_bar(jobs.len() as u64, "formulas")
    } else {
        indicatif::ProgressBar::hidden()
    };
    let next = &AtomicUsize::new(0);
    let (sender, results) = mpsc::channel();
    let mut entries = Vec::new();
    std::thread::scope(|scope| {
        let mut workers = Vec::new();
        for sender in std::iter::repeat_n(sender, args.limits.jobs().min(jobs.len())) {
            workers.push(scope.spawn(move || work_through(args, jobs, next, &sender)));
        }
        let mut waiting = ReorderBuffer::new();
        for (index, entry) in results {
            bar.inc(1);
            waiting.insert(index, entry);
            while let Some(mut entry) = waiting.pop() {
                let written = bar.suspend(|| entry.announce(args.json.then_some(&mut *out)));
                // Waiting for the other solvers could take hours, and nobody is left to read their results.
                if written.as_ref().is_err_and(output::is_closed_pipe) {
                    output::end_on_closed_pipe();
                }
                written?;
                entries.push(entry);
            }
        }
        // The scope waits only for their work, and Wine can crash if a thread is still ending when the process does.
        for worker in workers {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
        io::Result::Ok(())
    })?;
    bar.finish_and_clear();
    Ok(entries)
}

/// Takes the `next` job and sends its entry, until no job is left or nobody listens.
fn work_through(args: &Args, jobs: &[Job], next: &AtomicUsize, sender: &mpsc::Sender<(usize, Entry)>) {
    loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(job) = jobs.get(index) else { return };
        let entry = Entry::new(&job.name, check(args, job));
        if sender.send((index, entry)).is_err() {
            return;
        }
    }
}
