//! A hunt's result as one line of JSON.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Map, Value, json};

use crate::cli::witness::Literals;
use crate::mcap::{Assignment, Instance};
use crate::verify::{Counterexample, Debrief, Ending, Feedback, GaveUp, Growth, GrowthSample, OpenFormula, Size};

pub(super) fn write(debrief: &Debrief, out: &mut dyn Write) -> io::Result<()> {
    let report = debrief.report;
    let ended = match report.ending {
        Ending::Finished => "finished",
        Ending::BudgetSpent => "budget",
        Ending::Interrupted => "interrupted",
        Ending::Undecided => "undecided",
        Ending::NotStarted(_) => "not-started",
    };
    let report = json!({
        "verdict": report.grade().to_string(),
        "reason": debrief.reason(),
        "ended": ended,
        "planned": report.planned,
        "formulas": report.formulas,
        "satisfiable": report.satisfiable,
        "unsatisfiable": report.unsatisfiable,
        "undecided": report.undecided,
        "undecided_formulas": report.undecided_formulas.iter().map(open_formula).collect_vec(),
        "left_open": report.left_open.iter().map(open_formula).collect_vec(),
        "too_large": report.too_large,
        "witnesses": report.witnesses,
        "encodings": report.encodings,
        "strength": {
            "satisfiable": report.strength.satisfiable.map(size),
            "unsatisfiable": report.strength.unsatisfiable.map(size),
            "encoded": report.strength.encoded.map(size),
        },
        "unrepeated": report.unrepeated,
        "erratic": report.erratic,
        "growth": report.growth.as_ref().map(growth),
        "counterexample": report.counterexample.as_ref().map(|found| counterexample(debrief, found)),
        "seconds": rounded(debrief.elapsed.as_secs_f64()),
    });
    writeln!(out, "{report}")
}

fn rounded(number: f64) -> f64 {
    (number * 1e3).round() / 1e3
}

fn size(size: Size) -> Value {
    json!({"variables": size.variables, "clauses": size.clauses})
}

fn open_formula(open: &OpenFormula) -> Value {
    let gave_up = match open.gave_up {
        GaveUp::Sat => "sat",
        GaveUp::Mcap => "mcap",
        GaveUp::Both => "both",
    };
    json!({
        "number": open.number,
        "kind": open.kind,
        "variables": open.variables,
        "clauses": open.clauses,
        "gave_up": gave_up,
    })
}

fn growth(growth: &Growth) -> Value {
    let sample = |sample: &GrowthSample| {
        json!({
            "variables": sample.variables,
            "clauses": sample.clauses,
            "bytes": sample.bytes,
            "easy_seconds": rounded(sample.easy_seconds),
            "hard_seconds": rounded(sample.hard_seconds),
        })
    };
    json!({
        "degree": growth.degree.map(rounded),
        "time_degree": growth.time_degree.map(rounded),
        "suspect": growth.suspect,
        "explanation": growth.explanation,
        "samples": growth.samples.iter().map(sample).collect_vec(),
    })
}

fn counterexample(debrief: &Debrief, found: &Counterexample) -> Value {
    let instance = found.instance.as_ref();
    let clauses = found.formula.clauses().map(|clause| clause.iter().map(|literal| literal.to_dimacs()).collect_vec());
    json!({
        "variables": found.formula.variable_count(),
        "clauses": clauses.collect_vec(),
        "failed": found.failure.kind.to_string(),
        "explanation": found.failure.explanation,
        "valuation": found.failure.valuation.as_ref().map(Literals),
        "assignment": instance.zip(found.failure.assignment.as_ref()).map(|(instance, shown)| rows(instance, shown)),
        "feedback": instance.zip(debrief.feedback.as_ref()).map(|(instance, found)| feedback(instance, found)),
        "stderr": found.failure.stderr,
        "shrinking_cut_short": found.shrinking_cut_short,
        "replay": debrief.replay,
    })
}

fn rows(instance: &Instance, assignment: &Assignment) -> Map<String, Value> {
    let names = |row: &[_]| row.iter().map(|&campaign| instance.campaign_name(campaign)).collect();
    assignment.rows().map(|(customer, row)| (instance.customer_name(customer).to_owned(), names(row))).collect()
}

fn feedback(instance: &Instance, feedback: &Feedback) -> Value {
    let zero_cells = feedback.zero_cells.iter().map(|&(customer, campaign)| {
        json!({"customer": instance.customer_name(customer), "campaign": instance.campaign_name(campaign)})
    });
    let short = feedback.short_campaigns.iter().map(|&(campaign, paying)| {
        json!({"campaign": instance.campaign_name(campaign), "paying": paying, "max": instance.max(campaign)})
    });
    json!({
        "fitness": feedback.fitness.as_ref().map(ToString::to_string),
        "target": instance.target().map(ToString::to_string),
        "proved_best": feedback.proved_best,
        "assignment": feedback.assignment.as_ref().map(|shown| rows(instance, shown)),
        "zero_cells": zero_cells.collect_vec(),
        "earn_nothing": feedback.earn_nothing.iter().map(|&customer| instance.customer_name(customer)).collect_vec(),
        "short_campaigns": short.collect_vec(),
        "notes": feedback.notes,
    })
}
