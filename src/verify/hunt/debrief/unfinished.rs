//! How far an unfinished hunt came, why it has no verdict, and what would give it one.

use super::Debrief;
use crate::text::{count, grouped};
use crate::verify::{Ending, GaveUp};

/// About this share of the default hunt's formulas is satisfiable, and so has witnesses.
const SATISFIABLE_SHARE: f64 = 0.6;
/// The mean calls of each map for such a formula. The decoder also gets what the encoder made.
const ENCODER_CALLS: f64 = 2.5;
const DECODER_CALLS: f64 = 2.5;
/// Later formulas are larger, and the MCAP solver may spend its timeout on a few.
const MARGIN: f64 = 1.5;
const EXTRA_SECONDS: f64 = 90.0;

impl Debrief<'_> {
    pub(super) fn why_unfinished(&self) -> String {
        let report = self.report;
        let (done, planned) = (grouped(report.got_through()), count(report.planned, "formula"));
        let mut sentences = Vec::new();
        if report.got_through() < report.planned {
            sentences.push(format!("It got through {done} of {planned}."));
        }
        if report.witnesses_waiting > 0 {
            let waiting = count(report.witnesses_waiting, "formula");
            sentences.push(format!("The encoder or decoder is still untried on {waiting} whose answers were checked."));
        }
        if let Some(cause) = self.time_ran_out() {
            sentences.push(format!("{cause} after {:.1} s.", self.elapsed.as_secs_f64()));
            sentences.push(match self.suggested_budget() {
                Some(seconds) => format!("At this pace, --budget {seconds} should do."),
                None => "That was too soon to tell what budget would do.".into(),
            });
        }
        if let Ending::SolverFault(fault) = &report.ending {
            sentences.push(format!("{fault}. This is a bug in sat2mcap, and none in the reduction; please report it."));
        }
        if report.undecided > 0 {
            sentences.push(format!("A solver gave up on {}.", grouped(report.undecided)));
            sentences.push(self.advice_on_undecided().into());
        }
        if report.erratic > 0 {
            sentences.push("Make the program give the same output for the same formula, and in good time.".into());
        }
        sentences.join(" ")
    }

    /// Seconds in which a hunt that was cut short would finish, by the calls that it made and those that are left.
    pub(crate) fn suggested_budget(&self) -> Option<u64> {
        let report = self.report;
        if self.time_ran_out().is_none() || report.formulas == 0 || report.counterexample.is_some() {
            return None;
        }
        let formulas_left = report.planned.saturating_sub(report.got_through()) as f64;
        let (mut calls_made, mut calls_left) = (report.formulas as f64, formulas_left);
        if report.witnesses_waiting > 0 {
            let encoder_calls = if report.encodings > 0 { ENCODER_CALLS } else { 0.0 };
            let decoder_calls = if report.witnesses > 0 { DECODER_CALLS + encoder_calls } else { 0.0 };
            let with_witnesses = report.witnesses_waiting as f64 + SATISFIABLE_SHARE * formulas_left;
            calls_made += (report.encodings + report.witnesses) as f64;
            calls_left += with_witnesses * (encoder_calls + decoder_calls);
        }
        let whole = self.elapsed.as_secs_f64() * (calls_made + calls_left) / calls_made;
        let minutes = ((MARGIN * whole + EXTRA_SECONDS) / 60.0).ceil();
        Some((minutes * 60.0) as u64)
    }

    fn time_ran_out(&self) -> Option<&'static str> {
        match self.report.ending {
            Ending::BudgetSpent => Some("The budget ran out"),
            Ending::Interrupted => Some("It was interrupted"),
            _ => None,
        }
    }

    fn advice_on_undecided(&self) -> &'static str {
        let only_mcap_gave_up = self.report.undecided_formulas.iter().all(|open| open.gave_up == GaveUp::Mcap);
        if only_mcap_gave_up && self.report.encodings == 0 {
            "The MCAP solver cannot follow this route. Bring an encoder (--encoder, or a script's `encode`), which \
             checks \"satisfiable implies YES\" with no solving, or raise --timeout."
        } else {
            "Raise --timeout."
        }
    }
}
