//! A hunt's result in words, for the terminal, the page and the JSON alike.

mod counterexample;
mod summary;
mod unfinished;

use std::time::Duration;

use super::{Feedback, Grade, HuntReport};
use crate::reduction::{AnyVariant, Blueprint, Variant};
use crate::text::{Palette, Tone, printable};
use crate::verify::FailureKind;
pub(crate) use counterexample::{headline, in_symbols};

/// All that is told about a finished hunt. [`explain::feedback_page`](crate::explain::feedback_page) draws it.
#[derive(Clone, Debug)]
pub struct Debrief<'a> {
    pub(crate) report: &'a HuntReport,
    pub(crate) elapsed: Duration,
    pub(crate) feedback: Option<Feedback>,
    /// What was hunted, such as "the variant two-slack".
    pub(crate) subject: Option<String>,
    /// What normalising did to a formula that was replayed.
    pub(crate) normal_form: Option<String>,
    /// Why the variant is broken.
    pub(crate) known_reason: Option<String>,
    /// A command that examines the counterexample again.
    pub(crate) replay: Option<String>,
}

impl<'a> Debrief<'a> {
    /// For a hunt that took `elapsed`. Finding the best assignment of a false NO takes at most `timeout`.
    pub fn new(report: &'a HuntReport, elapsed: Duration, timeout: Option<Duration>) -> Self {
        let feedback = report.counterexample.as_ref().and_then(|found| Feedback::of(found, timeout));
        Self { report, elapsed, feedback, subject: None, normal_form: None, known_reason: None, replay: None }
    }

    /// Names the variant that was hunted, and adds why it is broken, if it is.
    #[must_use]
    pub fn of_variant(self, variant: Variant) -> Self {
        self.of_any_variant(variant.into())
    }

    /// The same for a variant that may have numbers of one's own.
    #[must_use]
    pub fn of_any_variant(self, variant: AnyVariant) -> Self {
        self.of_blueprint(&variant.into())
    }

    pub(crate) fn of_blueprint(self, blueprint: &Blueprint) -> Self {
        let broken = blueprint.variant().filter(|variant| !variant.is_right());
        let known_reason = broken.map(|variant| format!("Why {variant} is broken: {}", variant.reason()));
        Self { subject: Some(blueprint.to_string()), known_reason, ..self }
    }

    /// Why the hunt has its verdict, in a few sentences.
    pub fn reason(&self) -> String {
        if let Some(found) = &self.report.counterexample {
            let mut reason = as_sentence(&found.failure.explanation);
            if found.shrinking_cut_short {
                reason += " Shrinking was cut short, so a smaller formula may fail too.";
            }
            if found.failure.kind == FailureKind::Program
                && let Some(line) = found.failure.stderr.lines().next_back()
            {
                reason = format!("{reason} Its last words: {}", printable(line));
            }
            return reason;
        }
        let (verdict, advice) = self.verdict();
        format!("{verdict} {advice}").trim_end().to_owned()
    }

    /// What `sat2mcap hunt` prints.
    pub fn to_text(&self) -> String {
        self.paint(Palette::PLAIN)
    }

    pub(crate) fn paint(&self, palette: Palette) -> String {
        let mut lines = self.summary();
        if let Some(found) = &self.report.counterexample {
            lines.extend(
                self.paragraphs_on(found, palette).into_iter().flat_map(|paragraph| [String::new(), paragraph]),
            );
        } else {
            lines.extend(
                self.known_reason.as_ref().map(|reason| format!("These formulas do not show its fault. {reason}")),
            );
            let (verdict, advice) = self.verdict();
            let tone = if self.report.grade() == Grade::Pass { Tone::Good } else { Tone::Doubtful };
            lines.push(format!("{} {advice}", palette.paint(tone, verdict)).trim_end().to_owned());
        }
        lines.join("\n") + "\n"
    }

    /// The verdict of a hunt without a counterexample, and what follows from it.
    fn verdict(&self) -> (&'static str, String) {
        let report = self.report;
        match (report.grade(), &report.growth) {
            (Grade::Pass, _) => ("No counterexample.", self.unexamined()),
            (Grade::Suspect, Some(growth)) => {
                let advice = format!("{} It may be no polynomial reduction: read the code.", growth.explanation);
                ("No counterexample, but the growth is suspect.", advice)
            }
            _ if report.erratic > 0 => (
                "No counterexample, but the program also fails now and then when it runs alone.",
                self.why_unfinished(),
            ),
            _ if report.undecided > 0 => {
                ("No counterexample, but not every formula was decided.", self.why_unfinished())
            }
            _ => ("No counterexample so far, but the hunt is unfinished.", self.why_unfinished()),
        }
    }

    /// What a pass does not cover because the MCAP solver gave up.
    fn unexamined(&self) -> String {
        let strength = self.report.strength;
        if self.report.left_open.is_empty() {
            return String::new();
        }
        let backward = match strength.unsatisfiable {
            None => "\"YES implies satisfiable\" was not examined: no unsatisfiable formula was decided.".into(),
            Some(size) => {
                format!("\"YES implies satisfiable\" was not examined on the open formulas, nor beyond {size}.")
            }
        };
        let advice =
            " An encoder (--encoder, or a script's `encode`) would check the other direction on the open formulas too.";
        backward + if strength.encoded.is_none() { advice } else { "" }
    }
}

pub(crate) fn as_sentence(explanation: &str) -> String {
    let capitalised =
        explanation.strip_prefix("the ").map_or_else(|| explanation.to_owned(), |rest| format!("The {rest}"));
    // It may end in a line of code.
    if capitalised.ends_with([';', '{', '}']) {
        return capitalised;
    }
    format!("{}.", capitalised.trim_end_matches('.'))
}
