//! A cross-check of one formula, step by step, for people to read.

use itertools::Itertools;

use super::{Report, Size, Verdict};
use crate::cnf::{Formula, Valuation};
use crate::mcap::{Check, Decimal, Instance};
use crate::reduction::{Construction, Variant};
use crate::text::{Palette, Tone, count, printable};

const SHOWN_VARIABLES: usize = 20;

/// The first values of a valuation, by name if the formula has names.
pub(super) fn readable_valuation(formula: &Formula, valuation: &Valuation) -> String {
    let shown = valuation.literals().take(SHOWN_VARIABLES).map(|literal| match formula.name(literal.variable()) {
        Some(name) => format!("{}={}", printable(name), u8::from(literal.is_positive())),
        None => literal.to_string(),
    });
    let more = valuation.literals().len() > SHOWN_VARIABLES;
    shown.chain(more.then(|| "... (--json lists all)".into())).join(" ")
}

pub(crate) fn word(answer: Option<bool>, [yes, no]: [&'static str; 2]) -> &'static str {
    answer.map_or("unknown", |answer| if answer { yes } else { no })
}

impl Verdict {
    pub(crate) fn tone(self) -> Tone {
        match self {
            Self::Agree => Tone::Good,
            Self::Disagree => Tone::Bad,
            Self::Undecided => Tone::Doubtful,
        }
    }
}

/// Whether a check passed, and a sentence on it.
type Outcome = (bool, String);

fn of_assignment(subject: &str, instance: &Instance, found: &Check) -> Outcome {
    match found.sentences(instance).next() {
        None => (true, format!("{subject} meets every bound, and F = {} reaches t", found.fitness.abbreviated())),
        Some(fault) => (false, format!("{subject} is invalid: {fault}")),
    }
}

impl Report {
    /// What `sat2mcap verify` prints, under `title`, for the `formula` that was checked.
    pub fn to_text(&self, title: &str, formula: &Formula) -> String {
        self.paint_steps(&printable(title), formula, None, Palette::PLAIN)
    }

    pub(crate) fn paint_steps(
        &self,
        title: &str,
        formula: &Formula,
        certificate: Option<String>,
        palette: Palette,
    ) -> String {
        let checks = self.checks().map(|(label, (passed, sentence))| {
            let mark = if passed { palette.paint(Tone::Good, "ok") } else { palette.paint(Tone::Bad, "FAILED") };
            (label, format!("{mark}: {sentence}"))
        });
        let valuation = self.valuation().filter(|_| formula.variable_count() > 0);
        let steps = (self.facts(formula).into_iter().chain(checks))
            .chain(valuation.map(|valuation| ("valuation", readable_valuation(formula, valuation))))
            .chain(certificate.map(|sentence| ("certificate", sentence)))
            .map(|(label, step)| format!("  {label:<12} {step}"))
            .join("\n");
        let verdict = palette.paint(self.verdict().tone(), self.verdict());
        let trouble = self.trouble().map_or(String::new(), |trouble| format!(": {trouble}"));
        format!("{}\n{steps}\n{verdict}{trouble}\n", palette.paint(Tone::Strong, title))
    }

    /// Why the verdict is not `agree`.
    pub(crate) fn trouble(&self) -> Option<String> {
        self.failure().map(|failure| failure.explanation).or_else(|| self.why_undecided())
    }

    /// Names each side that gave up.
    fn why_undecided(&self) -> Option<String> {
        let mcap_gave_up = || format!("the MCAP solver did not decide ({})", self.evidence.outcome.reason);
        let sat_gave_up = || format!("the SAT solver did not decide in time ({})", self.sat_solver);
        match (self.mcap(), self.sat()) {
            (None, None) => Some(format!("{}, and {}", mcap_gave_up(), sat_gave_up())),
            (None, sat) => {
                Some(format!("the SAT side decided ({}), but {}", word(sat, ["SAT", "UNSAT"]), mcap_gave_up()))
            }
            (mcap, None) => {
                Some(format!("the MCAP side decided ({}), but {}", word(mcap, ["YES", "NO"]), sat_gave_up()))
            }
            _ => self
                .evidence
                .lacks_model()
                .then(|| "the SAT solver printed no `v` lines, so its model could not be encoded".into()),
        }
    }

    fn facts(&self, formula: &Formula) -> [(&'static str, String); 5] {
        let instance = self.reduction.instance();
        let customers = count(instance.customer_count(), "customer");
        let campaigns = count(instance.campaign_count(), "campaign");
        let target = instance.target().map(Decimal::abbreviated).unwrap_or_default();
        let version = match self.reduction.construction() {
            Construction::Variant(Variant::Paper) => String::new(),
            other => format!(" ({other})"),
        };
        let (mcap, sat) = (word(self.mcap(), ["YES", "NO"]), word(self.sat(), ["SAT", "UNSAT"]));
        let solver = &self.sat_solver;
        [
            ("formula", Size::of(formula).to_string()),
            ("normal form", self.reduction.normal_form().changes().to_string()),
            ("instance", format!("{customers}, {campaigns}, t = {target}{version}")),
            ("MCAP solver", format!("{mcap} in {:.3} s; {}", self.seconds.mcap, self.evidence.outcome.reason)),
            ("SAT solver", format!("{sat} in {:.3} s; {solver} on the formula as read", self.seconds.sat)),
        ]
    }

    /// Each check that was made, with its label.
    fn checks(&self) -> impl Iterator<Item = (&'static str, Outcome)> {
        let (instance, evidence) = (self.reduction.instance(), &self.evidence);
        let answers = self.sat().zip(self.mcap()).map(|(sat, mcap)| {
            let both = format!("{} and {}", word(Some(sat), ["SAT", "UNSAT"]), word(Some(mcap), ["YES", "NO"]));
            (sat == mcap, format!("{both} {}", if sat == mcap { "match" } else { "differ" }))
        });
        let checked = evidence.checked.as_ref().map(|found| of_assignment("the MCAP assignment", instance, found));
        let decoded =
            evidence.decoded.as_ref().and_then(|decoded| decoded.as_ref().ok()).map(|tried| match tried.false_clause {
                None => (true, "its valuation satisfies every original clause".to_owned()),
                Some(clause) => (false, format!("its valuation leaves clause {} false", clause + 1)),
            });
        let encoded = evidence.reference.encoded.as_ref();
        let encoded = encoded.map(|(_, found)| of_assignment("the SAT model's assignment", instance, found));
        let steps = [("answers", answers), ("check", checked), ("decode", decoded), ("encode", encoded)];
        steps.into_iter().filter_map(|(label, step)| Some((label, step?)))
    }
}
