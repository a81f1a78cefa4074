//! A cross-check as JSON. The command and the playground share these fields, so a new one is added here alone.

use serde::{Serialize, Serializer};

use super::{Properties, Report, Verdict, word};
use crate::cnf::{Changes, Formula, Literals, Valuation};

/// A [`Report`] without its instance. It serialises to a line of `sat2mcap verify --json`.
#[derive(Clone, Debug, Serialize)]
pub struct Summary {
    file: String,
    #[serde(serialize_with = "as_word")]
    pub(crate) verdict: Verdict,
    pub(crate) sat: &'static str,
    pub(crate) mcap: &'static str,
    pub(crate) sat_solver: String,
    /// How the MCAP solver decided, in its own terms.
    mcap_reason: String,
    construction: String,
    pub(crate) customers: usize,
    pub(crate) campaigns: usize,
    #[serde(serialize_with = "as_literals")]
    valuation: Option<Valuation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    names: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reason: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) normal_form: Option<String>,
    pub(crate) properties: Properties,
    pub(crate) seconds: RoundedSeconds,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RoundedSeconds {
    pub(crate) read: f64,
    pub(crate) reduce: f64,
    pub(crate) mcap: f64,
    pub(crate) sat: f64,
}

impl Summary {
    /// The summary of `report` on `formula`, which was read from `file` in `read_seconds` and with `warnings`.
    pub fn new(report: &Report, formula: &Formula, file: &str, warnings: &[String], read_seconds: f64) -> Self {
        let instance = report.reduction().instance();
        let changes = report.reduction().normal_form().changes();
        Self {
            file: file.to_owned(),
            verdict: report.verdict(),
            sat: word(report.sat(), ["sat", "unsat"]),
            mcap: word(report.mcap(), ["yes", "no"]),
            sat_solver: report.sat_solver().name().to_owned(),
            mcap_reason: report.evidence.outcome.reason.clone(),
            construction: report.blueprint.option(),
            customers: instance.customer_count(),
            campaigns: instance.campaign_count(),
            valuation: report.valuation().cloned(),
            names: formula.names().to_vec(),
            reason: report.trouble(),
            warnings: warnings.to_vec(),
            normal_form: (changes != Changes::default()).then(|| changes.to_string()),
            properties: report.properties(),
            seconds: RoundedSeconds {
                read: rounded(read_seconds),
                reduce: rounded(report.seconds.reduce),
                mcap: rounded(report.seconds.mcap),
                sat: rounded(report.seconds.sat),
            },
        }
    }

    /// Leaves out the valuation, which lists every declared variable and so can be very long.
    pub fn drop_valuation(&mut self) {
        self.valuation = None;
    }
}

fn rounded(seconds: f64) -> f64 {
    (seconds * 1e4).round() / 1e4
}

#[expect(clippy::trivially_copy_pass_by_ref, reason = "serde passes the field by reference")]
fn as_word<S: Serializer>(verdict: &Verdict, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(verdict)
}

#[expect(clippy::ref_option, reason = "serde passes the field by reference")]
fn as_literals<S: Serializer>(valuation: &Option<Valuation>, serializer: S) -> Result<S::Ok, S::Error> {
    valuation.as_ref().map(Literals).serialize(serializer)
}
