//! A counterexample as text: the formula, the witness, and where it goes wrong.

use itertools::Itertools;

use super::Debrief;
use crate::cnf::Literal;
use crate::mcap::{Assignment, Instance};
use crate::text::{Palette, Tone, count, printable};
use crate::verify::steps::readable_valuation;
use crate::verify::{Counterexample, FailureKind, Feedback};

/// Of a longer assignment, only the rows with a mark are shown.
const SHOWN_ROWS: usize = 60;

pub(crate) fn headline(kind: FailureKind) -> &'static str {
    match kind {
        FailureKind::Answer => "a wrong answer, which refutes the reduction",
        FailureKind::Encode | FailureKind::Decode | FailureKind::Property => {
            "a failed step, which refutes the proof; no wrong answer turned up"
        }
        FailureKind::Program => "the program failed",
    }
}

/// Literals as a textbook writes them, with `joint` between them.
pub(crate) fn in_symbols(literals: impl IntoIterator<Item = Literal>, joint: &str) -> String {
    let symbol =
        |literal: Literal| format!("{}x{}", if literal.is_positive() { "" } else { "¬" }, literal.variable().number());
    literals.into_iter().map(symbol).join(joint)
}

impl Debrief<'_> {
    pub(super) fn paragraphs_on(&self, found: &Counterexample, palette: Palette) -> Vec<String> {
        let failure = &found.failure;
        let label = palette.paint(Tone::Bad, "Counterexample");
        let mut paragraphs =
            vec![format!("{label}: {}.\n  {}", headline(failure.kind), failure.explanation), dimacs(found)];
        if let Some(valuation) = &failure.valuation {
            paragraphs.push(format!("Valuation: {}", readable_valuation(&found.formula, valuation)));
        }
        if let (Some(instance), Some(feedback)) = (&found.instance, &self.feedback) {
            let (title, subject) = match &feedback.encoded {
                Some(encoded) => ("The encoder's assignment", &**encoded),
                None if feedback.proved_best.is_some() => ("Best assignment", feedback),
                None => ("Assignment", feedback),
            };
            if let Some(assignment) = feedback.shown() {
                paragraphs.push(format!("{title}:\n  {}", marked_rows(instance, assignment, subject).join("\n  ")));
            }
            paragraphs.push(subject.notes.join("\n"));
            if feedback.encoded.is_some() {
                paragraphs.extend(feedback.notes.first().cloned());
            }
        }
        if !failure.stderr.is_empty() {
            paragraphs.push(format!("Its standard error:\n  {}", failure.stderr.lines().map(printable).join("\n  ")));
        }
        paragraphs.extend(self.known_reason.clone());
        paragraphs.extend(self.replay.as_ref().map(|command| format!("Replay it:\n  {command}")));
        paragraphs
    }
}

/// All that is said of the formula is a comment, so that the paragraph can be saved as a file.
fn dimacs(found: &Counterexample) -> String {
    const CLAUSES_IN_A_LINE: usize = 4;
    let mut comments = Vec::new();
    if found.found_with > found.formula.clause_count() {
        comments.push(format!("shrunk from {}", count(found.found_with, "clause")));
    }
    if found.shrinking_cut_short {
        comments.push("the time for shrinking ran out; a longer --budget may find a smaller one".into());
    }
    let clauses = found.formula.clauses().map(|clause| format!("({})", in_symbols(clause.iter().copied(), " ∨ ")));
    let lines = clauses.chunks(CLAUSES_IN_A_LINE).into_iter().map(|mut line| line.join(" ∧ ")).join(" ∧\nc ");
    comments.extend(Some(lines).filter(|lines| !lines.is_empty()));
    let comments = comments.iter().map(|comment| format!("c {comment}"));
    comments.chain([found.formula.to_dimacs().trim_end().to_owned()]).join("\n")
}

/// The rows with a mark come first.
fn marked_rows(instance: &Instance, assignment: &Assignment, feedback: &Feedback) -> Vec<String> {
    let is_zero = |customer, campaign| feedback.zero_cells.binary_search(&(customer, campaign)).is_ok();
    let earns_nothing = |customer| feedback.earn_nothing.binary_search(&customer).is_ok();
    let (marked, plain): (Vec<_>, Vec<_>) = assignment.rows().partition(|&(customer, row)| {
        earns_nothing(customer) || row.iter().any(|&campaign| is_zero(customer, campaign))
    });
    let total = marked.len() + plain.len();
    let shown = marked.into_iter().chain(plain.into_iter().filter(|_| total <= SHOWN_ROWS)).take(SHOWN_ROWS);
    let mut lines = Vec::new();
    for (customer, row) in shown {
        let cell = |&campaign| {
            printable(instance.campaign_name(campaign)) + if is_zero(customer, campaign) { " (zero cell)" } else { "" }
        };
        let mark = if earns_nothing(customer) { "  <- earns nothing" } else { "" };
        lines.push(format!(
            "{}: {}{mark}",
            printable(instance.customer_name(customer)),
            row.iter().map(cell).join(", ")
        ));
    }
    match total - lines.len() {
        0 if total == 0 => lines.push("nobody gets anything".into()),
        0 => {}
        hidden => lines.push(format!("{} not shown; --json has them all", count(hidden, "row"))),
    }
    lines
}
