//! What `verify` prints for many formulas: JSON lines, or a table.

use std::io::{self, Write};
use std::path::PathBuf;

use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::report::Checked;
use crate::cli::certificate::Certificate;
use crate::cli::exit::{CliError, Exit};
use crate::cli::input;
use crate::cli::terminal::{self, Palette, Tone};
use crate::cli::witness::Literals;
use crate::cnf::{Changes, Valuation};
use crate::text::{count, grouped, printable};
use crate::verify::word;

/// One formula of many. It keeps no instance, so that memory does not grow with the files.
#[derive(Serialize)]
pub(super) struct Entry {
    file: String,
    verdict: String,
    sat: &'static str,
    mcap: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(flatten)]
    details: Option<Details>,
    #[serde(skip)]
    failed: Option<CliError>,
    #[serde(skip)]
    pub(super) exit: Exit,
}

#[derive(Serialize)]
struct Details {
    customers: usize,
    campaigns: usize,
    #[serde(serialize_with = "optional_literals")]
    valuation: Option<Valuation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    names: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    normal_form: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<Certificate>,
    seconds: Seconds,
}

#[derive(Serialize)]
struct Seconds {
    read: f64,
    reduce: f64,
    mcap: f64,
    sat: f64,
}

#[expect(clippy::ref_option, reason = "serde passes the field by reference")]
fn optional_literals<S: Serializer>(valuation: &Option<Valuation>, serializer: S) -> Result<S::Ok, S::Error> {
    valuation.as_ref().map(Literals).serialize(serializer)
}

impl Entry {
    pub(super) fn new(name: &str, result: Result<Checked, CliError>) -> Self {
        let file = name.to_owned();
        let checked = match result {
            Ok(checked) => checked,
            Err(error) => {
                let (verdict, exit) = ("error".into(), error.exit);
                return Self {
                    file,
                    verdict,
                    sat: "unknown",
                    mcap: "unknown",
                    error: Some(error.summary()),
                    details: None,
                    failed: Some(error),
                    exit,
                };
            }
        };
        let (report, exit) = (&checked.report, checked.exit());
        let (instance, changes) = (report.reduction().instance(), report.reduction().normal_form().changes());
        let [read, reduce, mcap, sat] =
            [checked.read_seconds, report.seconds.reduce, report.seconds.mcap, report.seconds.sat]
                .map(|seconds| (seconds * 1e4).round() / 1e4);
        let details = Details {
            customers: instance.customer_count(),
            campaigns: instance.campaign_count(),
            valuation: report.valuation().cloned(),
            names: checked.loaded.formula.names().to_vec(),
            reason: report.trouble(),
            warnings: checked.loaded.warnings.clone(),
            normal_form: (changes != Changes::default()).then(|| changes.to_string()),
            certificate: checked.certificate.clone(),
            seconds: Seconds { read, reduce, mcap, sat },
        };
        let (sat, mcap) = (word(report.sat(), ["sat", "unsat"]), word(report.mcap(), ["yes", "no"]));
        Self {
            file,
            verdict: report.verdict().to_string(),
            sat,
            mcap,
            error: None,
            details: Some(details),
            failed: None,
            exit,
        }
    }

    /// Shows the warnings or the error, and writes the JSON line if asked to.
    pub(super) fn announce(&mut self, json: Option<&mut dyn Write>) -> io::Result<()> {
        self.failed.as_ref().map(CliError::report);
        if let Some(details) = &self.details {
            input::warn_about(&printable(&self.file), &details.warnings);
        }
        if let Some(out) = json {
            serde_json::to_writer(&mut *out, self)?;
            writeln!(out)?;
            out.flush()?;
        }
        self.details.iter_mut().for_each(|details| details.valuation = None);
        Ok(())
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
    skipped: Option<&str>,
    palette: Palette,
    out: &mut dyn Write,
) -> io::Result<()> {
    let header = ["file", "verdict", "sat", "mcap", "customers", "campaigns", "seconds"].map(String::from).to_vec();
    let rows = entries.iter().map(|entry| {
        let sizes = entry.details.iter().flat_map(|Details { customers, campaigns, seconds, .. }| {
            let total = seconds.read + seconds.sat.max(seconds.reduce + seconds.mcap);
            [entry.sat.into(), entry.mcap.into(), grouped(*customers), grouped(*campaigns), format!("{total:.3}")]
        });
        [printable(&entry.file), entry.verdict.clone()].into_iter().chain(sizes).collect()
    });
    let paint = |column, cell: String| if column == 1 { palette.paint(tone_of(&cell), cell) } else { cell };
    terminal::write_table(out, &std::iter::once(header).chain(rows).collect_vec(), paint)?;
    writeln!(out)?;
    for (entry, details) in entries.iter().filter_map(|entry| Some((entry, entry.details.as_ref()?))) {
        for remark in details.reason.iter().cloned().chain(details.certificate.iter().map(Certificate::sentence)) {
            writeln!(out, "{}: {remark}", printable(&entry.file))?;
        }
    }
    skipped.iter().try_for_each(|sentence| writeln!(out, "{sentence}"))?;
    let tally = |verdict: &str| entries.iter().filter(|entry| entry.verdict == verdict).count();
    let tallies = ["agree", "disagree", "undecided"].map(|verdict| format!("{} {verdict}", grouped(tally(verdict))));
    writeln!(out, "{}: {}, {}", count(entries.len(), "formula"), tallies.join(", "), count(tally("error"), "error"))
}
