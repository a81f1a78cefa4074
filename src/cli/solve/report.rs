//! What `solve` prints about one outcome.

use std::io::{self, Write};

use itertools::Itertools;

use crate::cli::certificate::Certificate;
use crate::cli::exit::Exit;
use crate::cli::terminal::{Palette, Tone};
use crate::mcap::{Assignment, Decimal, Instance, Summary};
use crate::solve::{Answer, Outcome, Technique};
use crate::text::{count, grouped, printable};

const SHOWN_ROWS: usize = 25;

pub(super) fn exit_of(outcome: &Outcome) -> Exit {
    if outcome.limit.is_some() || outcome.answer == Answer::Unknown { Exit::Undecided } else { Exit::Done }
}

/// The base-ten logarithm of the share of the bound that the fitness misses, unless it misses nothing.
pub(super) fn log_gap(fitness: &Decimal, bound: &Decimal) -> Option<f64> {
    let missing = bound.minus(fitness).filter(|missing| !missing.is_zero())?;
    Some(missing.approximate_log10() - bound.approximate_log10())
}

/// The gap in percent. Only a gap of exactly nothing reads as 0.
pub(super) fn gap(fitness: &Decimal, bound: &Decimal) -> String {
    match log_gap(fitness, bound).map(|log| log + 2.0) {
        None => "0".into(),
        Some(log) if log >= -3.0 => format!("{:.4}%", 10_f64.powf(log)),
        Some(log) => format!("{:.1}e{}%", 10_f64.powf(log - log.floor()), log.floor()),
    }
}

pub(super) fn summary(outcome: &Outcome, maximising: bool, certificate: Option<&Certificate>) -> Summary {
    let bound = outcome.bound.as_ref().filter(|_| maximising || outcome.answer == Answer::Unknown);
    let fields = [
        ("answer", Some(outcome.answer.to_string())),
        ("fitness", outcome.fitness.as_ref().map(ToString::to_string)),
        ("bound", bound.map(ToString::to_string)),
        ("reason", Some(outcome.reason.clone())),
        ("certificate", certificate.map(Certificate::sentence)),
    ];
    Summary(fields.into_iter().filter_map(|(field, value)| Some((field, value?))).collect())
}

fn in_plain_words(outcome: &Outcome) -> String {
    if let Some(limit) = &outcome.limit {
        return format!("stopped, since {limit}");
    }
    let words = match (outcome.technique, outcome.answer) {
        (Some(Technique::Counting), _) => &outcome.reason,
        (Some(Technique::Polynomial), _) => "an easy case, which needs no search",
        (Some(Technique::Prices), Answer::Yes) => "a quick first try reaches the target",
        (Some(Technique::Prices), Answer::No) => "an upper bound on the fitness is below the target",
        (Some(Technique::Prices), _) => "the assignment meets an upper bound on the fitness",
        (Some(Technique::ClauseLearning | Technique::BranchAndBound), _) => "an exact search",
        (Some(Technique::DynamicProgramme), _) => "the paper's dynamic programme",
        (None, _) => "a heuristic, so a better assignment may exist",
    };
    words.into()
}

pub(super) struct Report<'a> {
    pub(super) instance: &'a Instance,
    pub(super) outcome: &'a Outcome,
    pub(super) maximising: bool,
    /// A reader of the trace gets the solver's own terms.
    pub(super) is_traced: bool,
    pub(super) seconds: f64,
    pub(super) certificate: Option<&'a Certificate>,
}

impl Report<'_> {
    pub(super) fn write(&self, with_assignment: bool, out: &mut dyn Write) -> io::Result<()> {
        let Self { instance, outcome, .. } = *self;
        let tone = if exit_of(outcome) == Exit::Done { Tone::Good } else { Tone::Doubtful };
        let bound = outcome.bound.as_ref().filter(|_| self.maximising || outcome.answer == Answer::Unknown);
        let lines = [
            ("answer", Some(Palette::for_output(None).paint(tone, outcome.answer))),
            (
                "instance",
                Some(format!(
                    "{}, {}",
                    count(instance.customer_count(), "customer"),
                    count(instance.campaign_count(), "campaign")
                )),
            ),
            ("fitness", outcome.fitness.as_ref().map(Decimal::abbreviated)),
            ("target", instance.target().filter(|_| !self.maximising).map(Decimal::abbreviated)),
            ("bound", bound.map(Decimal::abbreviated)),
            ("gap", outcome.fitness.as_ref().zip(bound).map(|(fitness, bound)| gap(fitness, bound))),
            ("method", Some(if self.is_traced { outcome.reason.clone() } else { in_plain_words(outcome) })),
            ("time", Some(format!("{:.3} s", self.seconds))),
            ("certificate", self.certificate.map(Certificate::sentence)),
        ];
        for (label, value) in lines {
            value.map_or(Ok(()), |value| writeln!(out, "{label:<12} {value}"))?;
        }
        match outcome.assignment.as_ref().filter(|_| with_assignment) {
            Some(assignment)
                if assignment.rows().count() <= SHOWN_ROWS && assignment.cell_count() <= 8 * SHOWN_ROWS =>
            {
                writeln!(out, "{:<12} {}", "assignment", count(assignment.cell_count(), "recommendation"))?;
                write_assignment(instance, assignment, out)
            }
            Some(assignment) => {
                let cells = grouped(assignment.cell_count());
                writeln!(
                    out,
                    "{:<12} {cells} recommendations; save them with -o plan.json or -o plan.csv",
                    "assignment"
                )
            }
            None => Ok(()),
        }
    }
}

pub(super) fn write_assignment(instance: &Instance, assignment: &Assignment, out: &mut dyn Write) -> io::Result<()> {
    assignment.rows().try_for_each(|(customer, row)| {
        let campaigns = row.iter().map(|&campaign| printable(instance.campaign_name(campaign))).join(", ");
        writeln!(out, "  {}: {campaigns}", printable(instance.customer_name(customer)))
    })
}
