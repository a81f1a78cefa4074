//! A cross-check of one formula, step by step, for people to read.

use itertools::Itertools;

use super::{Report, Size, Verdict};
use crate::cnf::{Changes, Formula, Valuation};
use crate::mcap::{Check, Decimal, Instance};
use crate::solve::Method;
use crate::text::{Palette, Tone, count, printable};

const SHOWN_VARIABLES: usize = 20;

/// The first values of a valuation, by name if the formula has names.
pub(super) fn readable_valuation(formula: &Formula, valuation: &Valuation) -> String {
    let shown = valuation.literals().take(SHOWN_VARIABLES).map(|literal| match formula.name(literal.variable()) {
        Some(name) => format!("{}={}", printable(name), u8::from(literal.is_positive())),
        None => format!("x{}={}", literal.variable().number(), u8::from(literal.is_positive())),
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

/// Whether a check passed, and a sentence on it. A remark that decides nothing has neither passed nor failed.
type Outcome = (Option<bool>, String);

fn of_assignment(subject: &str, instance: &Instance, found: &Check) -> Outcome {
    match found.sentences(instance).next() {
        None => (Some(true), format!("{subject} keeps every bound and reaches t")),
        Some(fault) => (Some(false), format!("{subject} is invalid: {fault}")),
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
            let mark = match passed {
                Some(true) => palette.paint(Tone::Good, "ok"),
                Some(false) => palette.paint(Tone::Bad, "FAILED"),
                None => "note".into(),
            };
            (label, format!("{mark}: {sentence}"))
        });
        let valuation = self.valuation().filter(|_| formula.variable_count() > 0);
        let steps = (self.facts(formula).into_iter().chain(checks))
            .chain(valuation.map(|valuation| ("valuation", readable_valuation(formula, valuation))))
            .chain(self.why().map(|reason| ("why", reason)))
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

    /// What the theory says of a variant that has failed, or of numbers that a user is trying out.
    fn why(&self) -> Option<String> {
        let flaw = self.reduction.flaw().map(|flaw| flaw.reason);
        match (self.verdict(), self.blueprint.variant().filter(|variant| variant.own_numbers().is_some())) {
            (Verdict::Disagree, _) => flaw,
            (_, Some(variant)) if variant.is_right() => {
                Some(format!("These numbers are correct for 3-SAT. {}", variant.reason()))
            }
            (_, Some(_)) => flaw.map(|reason| format!("These numbers fail on other formulas. {reason}")),
            (_, None) => None,
        }
    }

    fn facts(&self, formula: &Formula) -> Vec<(&'static str, String)> {
        let instance = self.reduction.instance();
        let customers = count(instance.customer_count(), "customer");
        let campaigns = count(instance.campaign_count(), "campaign");
        let target = instance.target().map(Decimal::abbreviated).unwrap_or_default();
        let mcap = word(self.mcap(), ["YES, an assignment reaches t", "NO, no assignment reaches t"]);
        let method = if self.method == Method::Exact { String::new() } else { format!("{}, ", self.method) };
        let sat = word(self.sat(), ["SAT, the formula is satisfiable", "UNSAT, the formula is unsatisfiable"]);

        let mut facts = vec![("formula", Size::of(formula).to_string())];
        let changes = self.reduction.normal_form().changes();
        if changes != Changes::default() {
            facts.push(("normal form", changes.to_string()));
        }
        facts.extend([
            ("reduction", self.blueprint.to_string()),
            ("instance", format!("{customers}, {campaigns}, t = {target}")),
            ("MCAP solver", format!("{mcap} ({method}{:.3} s)", self.seconds.mcap)),
            ("SAT solver", format!("{sat} ({}, {:.3} s)", self.sat_solver, self.seconds.sat)),
        ]);
        facts
    }

    /// Each check that was made, with its label.
    fn checks(&self) -> impl Iterator<Item = (&'static str, Outcome)> {
        let (instance, evidence) = (self.reduction.instance(), &self.evidence);
        let answers = self.sat().zip(self.mcap()).map(|(sat, mcap)| {
            let both = format!("{} and {}", word(Some(sat), ["SAT", "UNSAT"]), word(Some(mcap), ["YES", "NO"]));
            (Some(sat == mcap), format!("{both} {}", if sat == mcap { "match" } else { "differ" }))
        });
        let checked =
            evidence.checked.as_ref().map(|found| of_assignment("the MCAP solver's assignment", instance, found));
        let properties = evidence.breaches.as_ref().map(|breaches| match breaches.describe(instance) {
            None => (Some(true), "that one assignment has Properties 1 to 3 of the paper's proof".to_owned()),
            Some(broken) if self.properties().claimed => (Some(false), format!("that one assignment breaks {broken}")),
            Some(broken) => {
                (None, format!("that one assignment breaks the paper's {broken}; this proof does not need that"))
            }
        });
        let decoded = evidence.decoded.as_ref().and_then(|decoded| decoded.as_ref().ok());
        let decoded = decoded.map(|tried| match tried.false_clause {
            None => (Some(true), "the valuation read from it satisfies the formula".to_owned()),
            Some(clause) => (Some(false), format!("the valuation read from it leaves clause {} false", clause + 1)),
        });
        let encoded = evidence.reference.encoded.as_ref();
        let encoded = encoded
            .map(|(_, found)| of_assignment("the assignment built from the SAT solver's valuation", instance, found));
        let steps = [
            ("answers", answers),
            ("check", checked),
            ("properties", properties),
            ("decode", decoded),
            ("encode", encoded),
        ];
        steps.into_iter().filter_map(|(label, step)| Some((label, step?)))
    }
}
