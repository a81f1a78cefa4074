//! A hunt's result as one line of JSON. These structs are its fields, in their order.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::cnf::{Literal, Literals};
use crate::mcap::{Assignment, Campaign, Customer, Instance};
use crate::verify::{self, Debrief, Ending};

pub(super) fn write(debrief: &Debrief, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, &Report::of(debrief))?;
    writeln!(out)
}

#[derive(Serialize)]
struct Report<'a> {
    verdict: String,
    reason: String,
    version: &'static str,
    checked: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    normal_form: Option<&'a str>,
    ended: &'static str,
    planned: u64,
    formulas: u64,
    satisfiable: u64,
    unsatisfiable: u64,
    undecided: u64,
    undecided_formulas: &'a [verify::OpenFormula],
    left_open: &'a [verify::OpenFormula],
    too_large: u64,
    witnesses: u64,
    encodings: u64,
    witnesses_waiting: u64,
    properties: verify::Properties,
    extremes: Option<verify::Extremes>,
    strength: verify::Strength,
    unrepeated: Option<&'a str>,
    erratic: u64,
    growth: Option<&'a verify::Growth>,
    counterexample: Option<Counterexample<'a>>,
    suggested_budget: Option<u64>,
    seconds: f64,
}

#[derive(Serialize)]
struct Counterexample<'a> {
    variables: usize,
    clauses: Vec<Vec<i32>>,
    failed: String,
    explanation: &'a str,
    valuation: Option<Literals<'a>>,
    assignment: Option<Rows<'a>>,
    feedback: Option<Feedback<'a>>,
    stderr: &'a str,
    shrinking_cut_short: bool,
    replay: Option<&'a str>,
}

#[derive(Serialize)]
struct Feedback<'a> {
    fitness: Option<String>,
    target: Option<String>,
    proved_best: Option<bool>,
    assignment: Option<Rows<'a>>,
    zero_cells: Vec<Cell<'a>>,
    earn_nothing: Vec<&'a str>,
    short_campaigns: Vec<ShortCampaign<'a>>,
    notes: &'a [String],
    encoded: Option<Box<Self>>,
}

#[derive(Serialize)]
struct Cell<'a> {
    customer: &'a str,
    campaign: &'a str,
}

#[derive(Serialize)]
struct ShortCampaign<'a> {
    campaign: &'a str,
    paying: usize,
    max: u64,
}

/// Each customer's campaigns, by name.
struct Rows<'a>(&'a Instance, &'a Assignment);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(instance, assignment) = self;
        let names =
            |row: &[Campaign]| -> Vec<_> { row.iter().map(|&campaign| instance.campaign_name(campaign)).collect() };
        serializer.collect_map(assignment.rows().map(|(customer, row)| (instance.customer_name(customer), names(row))))
    }
}

impl<'a> Report<'a> {
    fn of(debrief: &'a Debrief) -> Self {
        let report = debrief.report;
        Self {
            verdict: report.grade().to_string(),
            reason: debrief.reason(),
            version: env!("CARGO_PKG_VERSION"),
            checked: debrief.subject.as_deref(),
            normal_form: debrief.normal_form.as_deref(),
            ended: match report.ending {
                Ending::Finished => "finished",
                Ending::BudgetSpent => "budget",
                Ending::Interrupted => "interrupted",
                Ending::Undecided => "undecided",
                Ending::NotStarted(_) => "not-started",
                Ending::SolverFault(_) => "solver-fault",
            },
            planned: report.planned,
            formulas: report.formulas,
            satisfiable: report.satisfiable,
            unsatisfiable: report.unsatisfiable,
            undecided: report.undecided,
            undecided_formulas: &report.undecided_formulas,
            left_open: &report.left_open,
            too_large: report.too_large,
            witnesses: report.witnesses,
            encodings: report.encodings,
            witnesses_waiting: report.witnesses_waiting,
            properties: report.properties,
            extremes: report.extremes,
            strength: report.strength,
            unrepeated: report.unrepeated.as_deref(),
            erratic: report.erratic,
            growth: report.growth.as_ref(),
            counterexample: report.counterexample.as_ref().map(|found| Counterexample::of(debrief, found)),
            suggested_budget: debrief.suggested_budget(),
            seconds: debrief.elapsed.as_millis() as f64 / 1e3,
        }
    }
}

impl<'a> Counterexample<'a> {
    fn of(debrief: &'a Debrief, found: &'a verify::Counterexample) -> Self {
        let (instance, failure) = (found.instance.as_ref(), &found.failure);
        let numbers = |clause: &[Literal]| clause.iter().map(|literal| literal.to_dimacs()).collect();
        Self {
            variables: found.formula.variable_count(),
            clauses: found.formula.clauses().map(numbers).collect(),
            failed: failure.kind.to_string(),
            explanation: &failure.explanation,
            valuation: failure.valuation.as_ref().map(Literals),
            assignment: instance.zip(failure.assignment.as_ref()).map(|(instance, shown)| Rows(instance, shown)),
            feedback: instance.zip(debrief.feedback.as_ref()).map(|(instance, given)| Feedback::of(instance, given)),
            stderr: &failure.stderr,
            shrinking_cut_short: found.shrinking_cut_short,
            replay: debrief.replay.as_deref(),
        }
    }
}

impl<'a> Feedback<'a> {
    fn of(instance: &'a Instance, feedback: &'a verify::Feedback) -> Self {
        let cell = |&(customer, campaign): &(Customer, Campaign)| Cell {
            customer: instance.customer_name(customer),
            campaign: instance.campaign_name(campaign),
        };
        let short = |&(campaign, paying): &(Campaign, usize)| ShortCampaign {
            campaign: instance.campaign_name(campaign),
            paying,
            max: instance.max(campaign),
        };
        Self {
            fitness: feedback.fitness.as_ref().map(ToString::to_string),
            target: instance.target().map(ToString::to_string),
            proved_best: feedback.proved_best,
            assignment: feedback.assignment.as_ref().map(|shown| Rows(instance, shown)),
            zero_cells: feedback.zero_cells.iter().map(cell).collect(),
            earn_nothing: feedback.earn_nothing.iter().map(|&customer| instance.customer_name(customer)).collect(),
            short_campaigns: feedback.short_campaigns.iter().map(short).collect(),
            notes: &feedback.notes,
            encoded: feedback.encoded.as_ref().map(|encoded| Box::new(Self::of(instance, encoded))),
        }
    }
}
