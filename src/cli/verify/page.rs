//! The report of `--page`: one printable file that says all that a referee needs to know of a run.

use itertools::Itertools;
use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;

use super::summary::{self, Entry, Line, Setting};
use crate::cli::certificate::Certificate;
use crate::cli::terminal::shell_word;
use crate::explain::fill;
use crate::reduction::AnyVariant;
use crate::text::{grouped, printable};
use crate::verify::Properties;

#[derive(Default, Serialize)]
struct Row {
    file: String,
    verdict: String,
    checksum: Option<String>,
    /// Variables, clauses, customers and campaigns. A file that could not be read has none.
    sizes: Vec<String>,
    sat: String,
    mcap: String,
    is_certified: bool,
    /// Each with its label.
    remarks: Vec<(&'static str, String)>,
}

impl Row {
    fn of(entry: &Entry) -> Self {
        let blank = Self { file: printable(&entry.file), verdict: entry.verdict(), ..Self::default() };
        let Line { summary, certificate, size, checksum } = match &entry.result {
            Ok(line) => line,
            Err(error) => return Self { remarks: vec![("Error", error.summary())], ..blank },
        };
        let broken_properties =
            Some(&summary.properties).filter(|found| !found.all_hold()).and_then(Properties::sentence);
        let remarks = [
            ("Reason", summary.reason.clone()),
            ("Normal form", summary.normal_form.clone()),
            ("Properties", broken_properties),
            ("Certificate", certificate.as_ref().map(Certificate::sentence)),
        ];
        let remarks = remarks.into_iter().filter_map(|(label, remark)| Some((label, remark?)));
        Self {
            checksum: checksum.clone(),
            sizes: [size.variables, size.clauses, summary.customers, summary.campaigns].map(grouped).into(),
            sat: format!("{} ({})", summary.sat.to_uppercase(), printable(&summary.sat_solver)),
            mcap: summary.mcap.to_uppercase(),
            is_certified: certificate.as_ref().is_some_and(|certificate| certificate.certified),
            remarks: remarks.chain(summary.warnings.iter().map(|warning| ("Warning", warning.clone()))).collect(),
            ..blank
        }
    }
}

pub(super) fn render(entries: &[Entry], setting: &Setting, skipped: Option<&str>) -> String {
    let rows = entries.iter().map(Row::of).collect_vec();
    let arguments = std::env::args_os().skip(1).map(|word| shell_word(&word.to_string_lossy())).join(" ");
    let variant = setting.blueprint.variant();
    let is_no = |row: &&Row| row.mcap == "NO";
    let context = context! {
        version => env!("CARGO_PKG_VERSION"),
        command => printable(&format!("sat2mcap {arguments}")),
        construction => setting.blueprint.to_string(),
        change => variant.map(AnyVariant::change),
        flaw => variant.filter(|variant| !variant.is_right()).map(AnyVariant::reason),
        normalises => !setting.blueprint.skips_normalising(),
        method => setting.method.to_string(),
        own_sat_solver => setting.sat_solver.map(printable),
        has_kissat => cfg!(unix),
        tally => summary::tally(entries),
        properties => summary::properties(entries).sentence(),
        noes => rows.iter().filter(is_no).count(),
        certified_noes => rows.iter().filter(is_no).filter(|row| row.is_certified).count(),
        skipped,
        rows => Serde(&rows),
    };
    fill(include_str!("page.html"), context)
}
