//! `sat2mcap solve --compare`.

use std::io::{self, Write};

use itertools::Itertools;

use super::report::{gap, log_gap};
use crate::cli::terminal;
use crate::mcap::Decimal;
use crate::solve::{Method, Outcome};

pub(super) struct Comparison<'a> {
    /// Each method, what it found, and its time in seconds.
    pub(super) results: Vec<(Method, Outcome, f64)>,
    pub(super) target: Option<&'a Decimal>,
}

impl Comparison<'_> {
    /// The best bound that any method proved.
    fn bound(&self) -> Option<&Decimal> {
        self.results.iter().filter_map(|(_, outcome, _)| outcome.bound.as_ref()).min()
    }

    fn reaches_target(&self, outcome: &Outcome) -> Option<bool> {
        self.target.map(|target| outcome.fitness.as_ref().is_some_and(|fitness| fitness >= target))
    }

    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        self.results.iter().try_for_each(|(method, outcome, seconds)| {
            let share = |(fitness, bound)| log_gap(fitness, bound).map_or(0.0, |log| 10_f64.powf(log));
            let line = serde_json::json!({
                "method": method.to_string(),
                "answer": outcome.answer.to_string(),
                "fitness": outcome.fitness.as_ref().map(ToString::to_string),
                "bound": self.bound().map(ToString::to_string),
                "gap": outcome.fitness.as_ref().zip(self.bound()).map(share),
                "reaches_target": self.reaches_target(outcome),
                "seconds": seconds,
            });
            writeln!(out, "{line}")
        })
    }

    pub(super) fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let header =
            ["method", "answer", "fitness", "gap", "seconds"].into_iter().chain(self.target.map(|_| "reaches t"));
        let rows = self.results.iter().map(|(method, outcome, seconds)| {
            let fitness = outcome.fitness.as_ref().map_or("-".into(), Decimal::abbreviated);
            let gap =
                outcome.fitness.as_ref().zip(self.bound()).map_or("-".into(), |(fitness, bound)| gap(fitness, bound));
            let reached = self.reaches_target(outcome).map(|reached| if reached { "yes" } else { "no" }.to_owned());
            [method.to_string(), outcome.answer.to_string(), fitness, gap, format!("{seconds:.3}")]
                .into_iter()
                .chain(reached)
                .collect()
        });
        terminal::write_table(
            out,
            &std::iter::once(header.map(Into::into).collect()).chain(rows).collect_vec(),
            |_, cell| cell,
        )?;
        self.bound().map_or(Ok(()), |bound| writeln!(out, "Gaps are to the proved bound, {}.", bound.abbreviated()))
    }
}
