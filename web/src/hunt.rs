//! The default hunt, on a variant or on a student's script.

use std::sync::Mutex;
use std::time::Duration;

use sat2mcap::cnf::Formula;
use sat2mcap::explain::feedback_page;
use sat2mcap::verify::{Candidate, Debrief, HuntOptions, HuntReport, Plan, ProgramError, Progress, hunt_by_plan};
use serde_json::json;
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::script::{Program, Script};
use crate::tell;

/// The command's default.
const TIMEOUT: Duration = Duration::from_secs(10);
const BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// The verdict, its reason and the feedback page.
#[wasm_bindgen]
pub fn hunt_variant(name: &str) -> Result<String, String> {
    let variant = crate::variant(name)?;
    let (report, elapsed) = hunt(variant);
    Ok(result(&report, &Debrief::new(&report, elapsed, Some(TIMEOUT)).of_variant(variant)))
}

/// As [`hunt_variant`].
#[wasm_bindgen]
pub fn hunt_program(program: Program) -> String {
    let (report, elapsed) = hunt(Script::install(program));
    result(&report, &Debrief::new(&report, elapsed, Some(TIMEOUT)))
}

fn result(report: &HuntReport, debrief: &Debrief) -> String {
    json!({"verdict": report.grade().to_string(), "reason": debrief.reason(), "page": feedback_page(debrief)})
        .to_string()
}

fn hunt(candidate: impl Candidate) -> (HuntReport, Duration) {
    let start = Instant::now();
    let mut options = HuntOptions::default();
    options.timeout = Some(TIMEOUT);
    let watched = Watched { candidate, progress: Progress::default(), last_report: Mutex::new(None) };
    (hunt_by_plan(&watched, &Plan::standard(&watched, 0), &options, &watched.progress), start.elapsed())
}

/// With no second thread to watch a hunt, the candidate reports the progress whenever it is called.
struct Watched<C> {
    candidate: C,
    progress: Progress,
    last_report: Mutex<Option<Instant>>,
}

impl<C: Candidate> Candidate for Watched<C> {
    type Output = C::Output;

    fn reduce(&self, formula: &Formula) -> Result<C::Output, ProgramError> {
        // A script may never return, and the last report must then say where.
        if let Ok(mut last) = self.last_report.lock()
            && (self.is_slow() || last.is_none_or(|last| last.elapsed() >= BETWEEN_REPORTS))
        {
            *last = Some(Instant::now());
            self.progress.read(|stage, report| match report.activity(stage) {
                Some(activity) => tell(&activity, None),
                None => tell_of_formula(report),
            });
        }
        self.candidate.reduce(formula)
    }

    fn is_slow(&self) -> bool {
        self.candidate.is_slow()
    }
}

fn tell_of_formula(report: &HuntReport) {
    let done = report.formulas + report.too_large;
    let words = format!("formula {} of {}", report.planned.min(done + 1), report.planned);
    tell(&words, Some(done as f64 / report.planned as f64));
}
