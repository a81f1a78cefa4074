//! A hunt's result as a page to hand back.

use itertools::Itertools;

use super::InstanceView;
use crate::verify::{Counterexample, Debrief, FailureKind, Grade, Size, as_sentence, headline, in_symbols};

/// One page that needs no network and no script. It draws a counterexample, or says how far a pass was checked.
pub fn feedback_page(debrief: &Debrief) -> String {
    let summary = debrief.summary().join("\n");
    let Some(found) = &debrief.report.counterexample else {
        let title = match debrief.report.grade() {
            Grade::Pass => "Pass: evidence for the reduction, and no proof",
            Grade::Suspect => "Suspect: it may be no polynomial reduction",
            _ => "Unfinished: there is no verdict",
        };
        return InstanceView::blank(title).with_notes(vec![debrief.reason(), summary]).to_html();
    };
    let title = format!("Counterexample: {}", headline(found.failure.kind));
    let view = match (&found.instance, debrief.feedback.as_ref().and_then(|feedback| feedback.assignment.as_ref())) {
        (None, _) => InstanceView::blank(&title),
        (Some(instance), None) => InstanceView::new(&title, instance, None),
        (Some(instance), Some(assignment)) => {
            let is_only_an_example = found.failure.assignment.is_none();
            InstanceView::findings_first(&title, instance, assignment, is_only_an_example)
        }
    };
    let replay = debrief.replay.as_ref().map(|command| format!("Replay it:\n{command}"));
    view.with_notes(notes(debrief, found)).with_footnotes(&replay.into_iter().chain([summary]).collect_vec()).to_html()
}

/// The view itself tells of F, t and the weak spots.
fn notes(debrief: &Debrief, found: &Counterexample) -> Vec<String> {
    let (formula, failure) = (&found.formula, &found.failure);
    // No-break spaces keep a clause on one line.
    let numbered = |(clause, number): (&[_], usize)| {
        format!("{number}:\u{a0}({})", in_symbols(clause.iter().copied(), "\u{a0}∨\u{a0}"))
    };
    let clauses = formula.clauses().zip(1..).map(numbered).join("  ∧  ");
    let best = debrief.feedback.as_ref().filter(|feedback| feedback.proved_best.is_some());
    let whose = if failure.kind == FailureKind::Decode { "The decoder's valuation" } else { "The valuation" };
    let valuation = failure.valuation.as_ref().filter(|_| formula.variable_count() > 0);
    let notes = [
        Some(as_sentence(&failure.explanation)),
        Some(format!("The formula has {}.\n{clauses}", Size::of(formula))),
        valuation.map(|valuation| format!("{whose} makes these true: {}", in_symbols(valuation.literals(), ", "))),
        best.and_then(|feedback| feedback.notes.first().cloned()),
        (!failure.stderr.is_empty()).then(|| format!("Its debugging output:\n{}", failure.stderr)),
        debrief.known_reason.clone(),
    ];
    notes.into_iter().flatten().collect()
}
