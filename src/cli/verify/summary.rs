//! What `verify` prints for many formulas: JSON lines, or a table.

use std::io::{self, Write};
use std::path::PathBuf;

use itertools::Itertools;
use serde::Serialize;
use serde_json::json;

use super::report::Checked;
use crate::cli::certificate::Certificate;
use crate::cli::exit::{CliError, Exit};
use crate::cli::input;
use crate::cli::terminal::{self, Palette, Tone};
use crate::reduction::Blueprint;
use crate::solve::Method;
use crate::text::{count, grouped, printable, quoted};
use crate::verify::{BUILT_IN_SAT_SOLVERS, Properties, Size, Summary};

/// One formula of many. It keeps no instance, so that memory does not grow with the files.
pub(super) struct Entry {
    pub(super) file: String,
    pub(super) result: Result<Line, CliError>,
    pub(super) exit: Exit,
}

#[derive(Serialize)]
pub(super) struct Line {
    #[serde(flatten)]
    pub(super) summary: Summary,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) certificate: Option<Certificate>,
    #[serde(skip)]
    pub(super) size: Size,
    #[serde(skip)]
    pub(super) checksum: Option<String>,
}

/// What every formula of a run was checked with.
pub(super) struct Setting<'a> {
    pub(super) blueprint: Blueprint,
    pub(super) method: Method,
    pub(super) sat_solver: Option<&'a str>,
}

impl Setting<'_> {
    pub(super) fn sat_solvers(&self) -> String {
        self.sat_solver.map_or(BUILT_IN_SAT_SOLVERS.into(), quoted)
    }
}

impl Entry {
    pub(super) fn new(name: &str, result: Result<Checked, CliError>) -> Self {
        let exit = result.as_ref().map_or_else(|error| error.exit, Checked::exit);
        let result = result.map(|Checked { loaded, report, certificate, read_seconds }| Line {
            summary: Summary::new(&report, &loaded.formula, name, &loaded.warnings, read_seconds),
            certificate,
            size: Size::of(&loaded.formula),
            checksum: loaded.checksum,
        });
        Self { file: name.to_owned(), result, exit }
    }

    /// Shows the warnings or the error, and writes the JSON line if asked to.
    pub(super) fn announce(&mut self, json: Option<&mut dyn Write>) -> io::Result<()> {
        match &self.result {
            Ok(line) => input::warn_about(&printable(&self.file), &line.summary.warnings),
            Err(error) => _ = error.report(),
        }
        if let Some(out) = json {
            self.write_json(out)?;
        }
        if let Ok(line) = &mut self.result {
            line.summary.drop_valuation();
        }
        Ok(())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.result {
            Ok(line) => serde_json::to_writer(&mut *out, line)?,
            Err(error) => {
                let (file, error) = (&self.file, error.summary());
                let line =
                    json!({"file": file, "verdict": "error", "sat": "unknown", "mcap": "unknown", "error": error});
                serde_json::to_writer(&mut *out, &line)?;
            }
        }
        writeln!(out)?;
        out.flush()
    }

    pub(super) fn verdict(&self) -> String {
        self.result.as_ref().map_or("error".into(), |line| line.summary.verdict.to_string())
    }

    fn row(&self) -> Vec<String> {
        let mut cells = vec![printable(&self.file), self.verdict()];
        if let Ok(Line { summary, .. }) = &self.result {
            let seconds = &summary.seconds;
            // The SAT solver runs beside the reduction and the MCAP solver.
            let total = seconds.read + seconds.sat.max(seconds.reduce + seconds.mcap);
            // The summary's last lines have a command in full.
            let solver = summary.sat_solver.split_whitespace().next().unwrap_or_default();
            cells.extend([summary.sat.into(), summary.mcap.into()]);
            cells.extend([
                grouped(summary.customers),
                grouped(summary.campaigns),
                format!("{total:.3}"),
                printable(solver),
            ]);
        }
        cells
    }
}

/// What to say of the files that a folder's search passed over.
pub(super) fn skipped_sentence(skipped: &[PathBuf]) -> Option<String> {
    let first = printable(&skipped.first()?.to_string_lossy());
    let more = if skipped.len() > 1 { ", ..." } else { "" };
    Some(format!("{} skipped, not named .cnf or .dimacs: {first}{more}", count(skipped.len(), "file")))
}

fn tone_of(verdict: &str) -> Tone {
    match verdict {
        "agree" => Tone::Good,
        "undecided" => Tone::Doubtful,
        "verdict" => Tone::Strong,
        _ => Tone::Bad,
    }
}

pub(super) fn write_summary(
    entries: &[Entry],
    setting: &Setting,
    skipped: Option<&str>,
    palette: Palette,
    out: &mut dyn Write,
) -> io::Result<()> {
    let header = ["file", "verdict", "sat", "mcap", "customers", "campaigns", "seconds", "SAT solver"]
        .map(String::from)
        .to_vec();
    let rows = entries.iter().map(Entry::row);
    let paint = |column, cell: String| if column == 1 { palette.paint(tone_of(&cell), cell) } else { cell };
    terminal::write_table(out, &std::iter::once(header).chain(rows).collect_vec(), paint)?;
    writeln!(out)?;
    for entry in entries {
        let Ok(line) = &entry.result else { continue };
        for remark in line.summary.reason.iter().cloned().chain(line.certificate.iter().map(Certificate::sentence)) {
            writeln!(out, "{}: {remark}", printable(&entry.file))?;
        }
    }
    skipped.iter().try_for_each(|sentence| writeln!(out, "{sentence}"))?;
    let (version, Setting { blueprint, method, .. }) = (env!("CARGO_PKG_VERSION"), setting);
    let sat_solvers = setting.sat_solvers();
    writeln!(out, "Checked {blueprint} with sat2mcap {version}: its {method} MCAP solver against {sat_solvers}.")?;
    for sentence in normalising(entries, blueprint).into_iter().chain(properties(entries).sentence()) {
        writeln!(out, "{sentence}")?;
    }
    writeln!(out, "{}", tally(entries))
}

fn summaries(entries: &[Entry]) -> impl Iterator<Item = &Summary> {
    entries.iter().filter_map(|entry| entry.result.as_ref().ok()).map(|line| &line.summary)
}

fn normalising(entries: &[Entry], blueprint: &Blueprint) -> Option<String> {
    let changed = summaries(entries).filter(|summary| summary.normal_form.is_some()).count();
    let formulas = count(changed, "formula");
    (changed > 0 && !blueprint.skips_normalising()).then(|| {
        format!("It first brought {formulas} into the form that the paper assumes; --json and --page say how.")
    })
}

pub(super) fn properties(entries: &[Entry]) -> Properties {
    let mut all = Properties::default();
    summaries(entries).for_each(|summary| all += summary.properties);
    all
}

pub(super) fn tally(entries: &[Entry]) -> String {
    let tally = |verdict: &str| entries.iter().filter(|entry| entry.verdict() == verdict).count();
    let tallies = ["agree", "disagree", "undecided"].map(|verdict| format!("{} {verdict}", grouped(tally(verdict))));
    format!("{}: {}, {}", count(entries.len(), "formula"), tallies.join(", "), count(tally("error"), "error"))
}
