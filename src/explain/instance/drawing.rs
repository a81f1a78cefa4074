//! The view model of an instance.

use serde::Serialize;

use super::findings::Finding;
use super::table::Table;
use crate::explain::narrative::Step;
use crate::mcap::{Check, Instance};

/// What every format draws, with no markup in it.
#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Drawing {
    pub(super) title: String,
    pub(super) steps: Vec<Step>,
    pub(super) notes: Vec<String>,
    pub(super) size: String,
    /// t and F, where there are any.
    pub(super) totals: Vec<(&'static str, String)>,
    pub(super) verdict: Option<String>,
    pub(super) findings: Vec<Finding>,
    pub(super) table: Option<Table>,
    /// Whether another assignment would have served as well, so that the findings are no faults.
    pub(super) is_only_an_example: bool,
    /// Only the page has these.
    pub(super) footnotes: Vec<String>,
}

impl Drawing {
    /// The notes, the size, t and F, the verdict and the findings.
    pub(super) fn sentences(&self) -> Vec<String> {
        let mut sentences = self.notes.clone();
        sentences.push(self.size.clone());
        sentences.extend(self.totals.iter().map(|(label, number)| format!("{label} = {number}")));
        sentences.extend(self.verdict.clone());
        sentences.extend(self.findings.iter().map(Finding::sentence));
        sentences
    }
}

/// Whether the assignment is valid, and why.
pub(super) fn verdict(instance: &Instance, found: &Check) -> String {
    let bounds = if found.meets_bounds() { "every bound holds" } else { "a bound is broken" };
    let shortfall = instance.target().map(|target| target.minus(&found.fitness).filter(|gap| !gap.is_zero()));
    let joint = if found.meets_bounds() == matches!(shortfall, Some(None)) { "and" } else { "but" };
    let target = match shortfall {
        None => String::new(),
        Some(None) => format!(", {joint} F reaches t"),
        Some(Some(gap)) => format!(", {joint} F is short of t by {}", gap.abbreviated()),
    };
    format!("The assignment is {}: {bounds}{target}.", if found.is_valid() { "valid" } else { "not valid" })
}
