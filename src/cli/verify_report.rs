//! What `verify` prints: the steps for one formula.

use std::io::{self, Write};

use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::certificate::Certificate;
use super::exit::Exit;
use super::input::LoadedFormula;
use super::terminal::{Palette, Tone};
use crate::cnf::{Formula, Literal, Valuation};
use crate::mcap::{Check, Decimal, Instance};
use crate::reduction::Variant;
use crate::text::{count, printable, quoted};
use crate::verify::{Report, Verdict};

const SHOWN_VARIABLES: usize = 20;

pub(super) struct Checked {
    pub(super) loaded: LoadedFormula,
    pub(super) report: Report,
    /// The command that stood in for varisat.
    pub(super) sat_solver: Option<String>,
    pub(super) certificate: Option<Certificate>,
    pub(super) read_seconds: f64,
}

/// A valuation as a JSON list, written without building the list.
pub(super) struct Literals<'a>(pub(super) &'a Valuation);

impl Serialize for Literals<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.literals().map(Literal::to_dimacs))
    }
}

/// The first values of a valuation, by name if the formula has names.
pub(super) fn readable_valuation(formula: &Formula, valuation: &Valuation) -> String {
    let shown = valuation.literals().take(SHOWN_VARIABLES).map(|literal| match formula.name(literal.variable()) {
        Some(name) => format!("{}={}", printable(name), u8::from(literal.is_positive())),
        None => literal.to_string(),
    });
    let more = valuation.literals().len() > SHOWN_VARIABLES;
    shown.chain(more.then(|| "... (--json lists all)".into())).join(" ")
}

pub(super) fn word(answer: Option<bool>, [yes, no]: [&'static str; 2]) -> &'static str {
    answer.map_or("unknown", |answer| if answer { yes } else { no })
}

pub(super) fn tone_of(verdict: &str) -> Tone {
    match verdict {
        "agree" => Tone::Good,
        "undecided" => Tone::Doubtful,
        "verdict" => Tone::Strong,
        _ => Tone::Bad,
    }
}

/// Whether an assignment passed, and a sentence on it.
fn check_step(subject: &str, instance: &Instance, found: &Check) -> (bool, String) {
    match found.sentences(instance).next() {
        None => (true, format!("{subject} meets every bound, and F = {} reaches t", found.fitness.abbreviated())),
        Some(fault) => (false, format!("{subject} is invalid: {fault}")),
    }
}

impl Checked {
    pub(super) fn exit(&self) -> Exit {
        let exit = match self.report.verdict() {
            Verdict::Agree => Exit::Done,
            Verdict::Disagree => Exit::CheckFailed,
            Verdict::Undecided => Exit::Undecided,
        };
        self.certificate.as_ref().map_or(exit, |certificate| exit.min(certificate.exit))
    }

    /// Why the verdict is not `agree`.
    pub(super) fn trouble(&self) -> Option<String> {
        let report = &self.report;
        report.failure().map(|failure| failure.explanation).or_else(|| match (report.mcap(), report.sat()) {
            (None, _) => Some(format!("the MCAP solver did not decide ({})", report.evidence.outcome.reason)),
            (mcap, None) => {
                let decided = format!("the MCAP side decided ({})", word(mcap, ["YES", "NO"]));
                Some(match self.sat_solver {
                    Some(_) => format!("{decided}, but the SAT solver did not decide in time"),
                    None => {
                        format!("{decided}, but varisat did not decide in time; name a faster solver with --sat-solver")
                    }
                })
            }
            _ => report
                .evidence
                .lacks_model()
                .then(|| "the SAT solver printed no `v` lines, so its model could not be encoded".into()),
        })
    }

    /// Each check that was made: its label, whether it passed, and a sentence.
    fn checks(&self) -> impl Iterator<Item = (&'static str, (bool, String))> {
        let report = &self.report;
        let (instance, evidence) = (report.reduction().instance(), &report.evidence);
        let answers = report.sat().zip(report.mcap()).map(|(sat, mcap)| {
            (
                sat == mcap,
                format!(
                    "{} and {} {}",
                    word(Some(sat), ["SAT", "UNSAT"]),
                    word(Some(mcap), ["YES", "NO"]),
                    if sat == mcap { "match" } else { "differ" }
                ),
            )
        });
        let decoded =
            evidence.decoded.as_ref().and_then(|decoded| decoded.as_ref().ok()).map(|tried| match tried.false_clause {
                None => (true, "its valuation satisfies every original clause".to_owned()),
                Some(clause) => (false, format!("its valuation leaves clause {} false", clause + 1)),
            });
        let steps = [
            ("answers", answers),
            ("check", evidence.checked.as_ref().map(|found| check_step("the MCAP assignment", instance, found))),
            ("decode", decoded),
            (
                "encode",
                evidence
                    .reference
                    .encoded
                    .as_ref()
                    .map(|(_, found)| check_step("the SAT model's assignment", instance, found)),
            ),
        ];
        steps.into_iter().filter_map(|(label, step)| Some((label, step?)))
    }

    pub(super) fn write_steps(&self, variant: Variant, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
        let (formula, report) = (&self.loaded.formula, &self.report);
        let (instance, evidence) = (report.reduction().instance(), &report.evidence);
        let target = instance.target().map(Decimal::abbreviated).unwrap_or_default();
        let version = if variant == Variant::Paper { String::new() } else { format!(" (variant {variant})") };
        let solver = self.sat_solver.as_deref().map_or("varisat".into(), quoted);
        let facts = [
            (
                "formula",
                format!("{}, {}", count(formula.variable_count(), "variable"), count(formula.clause_count(), "clause")),
            ),
            ("normal form", report.reduction().normal_form().changes().to_string()),
            (
                "instance",
                format!(
                    "{}, {}, t = {target}{version}",
                    count(instance.customer_count(), "customer"),
                    count(instance.campaign_count(), "campaign")
                ),
            ),
            (
                "MCAP solver",
                format!(
                    "{} in {:.3} s; {}",
                    word(report.mcap(), ["YES", "NO"]),
                    report.seconds.mcap,
                    evidence.outcome.reason
                ),
            ),
            (
                "SAT solver",
                format!(
                    "{} in {:.3} s; {solver} on the formula as read",
                    word(report.sat(), ["SAT", "UNSAT"]),
                    report.seconds.sat
                ),
            ),
        ];
        writeln!(out, "{}", palette.paint(Tone::Strong, &self.loaded.label))?;
        facts.iter().try_for_each(|(label, fact)| writeln!(out, "  {label:<12} {fact}"))?;

        for (label, (passed, sentence)) in self.checks() {
            let mark = if passed { palette.paint(Tone::Good, "ok") } else { palette.paint(Tone::Bad, "FAILED") };
            writeln!(out, "  {label:<12} {mark}: {sentence}")?;
        }
        if let Some(valuation) = report.valuation().filter(|_| formula.variable_count() > 0) {
            writeln!(out, "  {:<12} {}", "valuation", readable_valuation(formula, valuation))?;
        }
        if let Some(certificate) = &self.certificate {
            writeln!(out, "  {:<12} {}", "certificate", certificate.sentence())?;
        }
        let verdict = report.verdict().to_string();
        writeln!(
            out,
            "{}{}",
            palette.paint(tone_of(&verdict), &verdict),
            self.trouble().map_or(String::new(), |trouble| format!(": {trouble}"))
        )
    }

    pub(super) fn write_competition(&self, out: &mut dyn Write) -> io::Result<()> {
        for remark in self.certificate.iter().map(Certificate::sentence).chain(self.trouble()) {
            writeln!(out, "c {}", printable(&remark))?;
        }
        let answer = self.report.mcap().filter(|_| self.report.verdict() == Verdict::Agree);
        writeln!(out, "s {}", word(answer, ["SATISFIABLE", "UNSATISFIABLE"]).to_uppercase())?;
        self.report.valuation().filter(|_| answer.is_some()).map_or(Ok(()), |valuation| valuation.write_v_lines(out))
    }
}
