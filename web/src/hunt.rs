//! The default hunt, on a variant or on a student's script, and a trial of the script on one formula.

mod watch;

use std::time::Duration;

use sat2mcap::cnf::Formula;
use sat2mcap::explain::{feedback_page, trial_page};
use sat2mcap::reduction::{AnyVariant, Reduction};
use sat2mcap::verify::{Candidate, Debrief, HuntOptions, HuntReport, Plan, ProgramError, Trial, hunt_by_plan};
use serde_json::json;
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::script::{Program, Script};

/// The command's default.
const TIMEOUT: Duration = Duration::from_secs(10);
const BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// The verdict, its reason and the feedback page.
#[wasm_bindgen]
pub fn hunt_variant(name: &str) -> Result<String, String> {
    let variant = crate::variant(name)?;
    Ok(hunt(&Watched(variant), move |report, debrief| describe(report, &debrief.of_any_variant(variant))))
}

/// As [`hunt_variant`].
#[wasm_bindgen]
pub fn hunt_program(program: Program) -> String {
    // A script may never return, so each of its calls is reported.
    let script = Script::install(program, || watch::report(Duration::ZERO));
    hunt(&script, |report, debrief| describe(report, &debrief))
}

/// The same for one formula, as it was typed, with the reader's warnings.
#[wasm_bindgen]
pub fn try_program(program: Program, formula: &str) -> Result<String, String> {
    let (formula, warnings) = crate::teach::read(formula)?;
    let trial = Trial::run(&Script::install(program, || {}), &formula, Some(TIMEOUT));
    let reason = trial.counterexample.as_ref().map_or("", |found| &found.failure.explanation);
    let (verdict, page) = (trial.verdict().to_string(), trial_page(&trial));
    Ok(json!({"verdict": verdict, "reason": reason, "page": page, "warnings": warnings}).to_string())
}

fn describe(report: &HuntReport, debrief: &Debrief) -> String {
    json!({"verdict": report.grade().to_string(), "reason": debrief.reason(), "page": feedback_page(debrief)})
        .to_string()
}

fn hunt(candidate: &impl Candidate, describe: impl Fn(&HuntReport, Debrief) -> String + Copy + 'static) -> String {
    let start = Instant::now();
    let mut options = HuntOptions::default();
    options.timeout = Some(TIMEOUT);
    let progress = watch::begin(describe);
    let report = hunt_by_plan(candidate, &Plan::standard(candidate, 0), &options, &progress);
    describe(&report, Debrief::new(&report, start.elapsed(), Some(TIMEOUT)))
}

/// A variant that reports on its hunt.
struct Watched(AnyVariant);

impl Candidate for Watched {
    type Output = Reduction;

    fn reduce(&self, formula: &Formula) -> Result<Reduction, ProgramError> {
        watch::report(BETWEEN_REPORTS);
        self.0.reduce(formula)
    }
}
