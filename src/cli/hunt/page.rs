//! A counterexample as a page to hand back.

use std::io;
use std::path::{self, Path};

use itertools::Itertools;

use super::Case;
use super::text::headline;
use crate::cli::exit::CliError;
use crate::cli::{output, terminal};
use crate::explain::InstanceView;
use crate::mcap::Instance;
use crate::text::{count, printable};
use crate::verify::FailureKind;
use crate::verify::readable_valuation;

/// Fails before the hunt, and not after it, if the page could not be written.
pub(super) fn check(path: &Path, report: Option<&Path>) -> Result<(), CliError> {
    let absolute = |path: &Path| path::absolute(path).ok();
    let problem = if !matches!(output::extension(Some(path)).as_deref(), Some("html" | "htm")) {
        "the name of a page ends in .html"
    } else if path.is_dir() {
        "it is a folder"
    } else if !absolute(path).is_some_and(|path| path.parent().is_some_and(Path::is_dir)) {
        "its folder does not exist"
    } else if report.and_then(absolute) == absolute(path) {
        "--output names the same file"
    } else {
        return Ok(());
    };
    Err(output::cannot_write(path, &io::Error::other(problem)))
}

pub(super) fn write(case: &Case, path: &Path) -> Result<(), CliError> {
    let title = format!("Counterexample: {}", headline(case.found.failure.kind));
    let nothing = Instance::default();
    let assignment = case.feedback.as_ref().and_then(|feedback| feedback.assignment.as_ref());
    let view = InstanceView::new(&title, case.found.instance.as_ref().unwrap_or(&nothing), assignment);
    output::write(Some(path), |out| out.write_all(view.with_notes(notes(case)).to_html().as_bytes()))
}

/// An earlier page must not pass for this hunt's.
pub(super) fn tell_of_none(path: &Path) {
    let name = printable(&path.to_string_lossy());
    if path.exists() {
        terminal::warn(&format!("there is no counterexample, so {name} is still the page of an earlier hunt"));
    } else {
        terminal::note(&format!("there is no counterexample, so {name} was not written"));
    }
}

/// The view itself tells of F, t and the weak spots.
fn notes(case: &Case) -> Vec<String> {
    let (formula, failure) = (&case.found.formula, &case.found.failure);
    // No-break spaces keep a clause on one line.
    let numbered = |(clause, number): (&[_], usize)| format!("{number}:\u{a0}({})", clause.iter().join("\u{a0}"));
    let size =
        format!("{} and {}", count(formula.variable_count(), "variable"), count(formula.clause_count(), "clause"));
    let best = case.feedback.as_ref().filter(|feedback| feedback.proved_best.is_some());
    let whose = if failure.kind == FailureKind::Decode { "The decoder's valuation" } else { "Valuation" };
    let notes = [
        Some(as_sentence(&failure.explanation)),
        Some(format!("The formula has {size}.\n{}", formula.clauses().zip(1..).map(numbered).join(",  "))),
        failure.valuation.as_ref().map(|valuation| format!("{whose}: {}", readable_valuation(formula, valuation))),
        best.and_then(|feedback| feedback.notes.first().cloned()),
        (!failure.stderr.is_empty()).then(|| format!("Its standard error:\n{}", failure.stderr)),
        case.known_reason.clone(),
        Some(format!("Replay it:\n{}", case.replay)),
        case.found.instance.is_none().then(|| "The program gave no instance, so the one below is empty.".to_owned()),
    ];
    notes.into_iter().flatten().collect()
}

fn as_sentence(explanation: &str) -> String {
    let capitalised =
        explanation.strip_prefix("the ").map_or_else(|| explanation.to_owned(), |rest| format!("The {rest}"));
    format!("{}.", capitalised.trim_end_matches('.'))
}
