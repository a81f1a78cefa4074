//! What a hunt has found, at its end and on the way.

use std::sync::{Mutex, MutexGuard};

use super::in_order::lock;
use super::{Growth, Size, Strength};
use crate::cnf::Formula;
use crate::mcap::Instance;
use crate::text::grouped;
use crate::verify::{Failure, ProgramError};

/// What a hunt found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HuntReport {
    /// How many formulas were examined.
    pub formulas: u64,
    /// How many of them the SAT solver found satisfiable.
    pub satisfiable: u64,
    /// How many of them it found unsatisfiable.
    pub unsatisfiable: u64,
    /// How many of them a solver could not decide. These are no evidence for the reduction.
    pub undecided: u64,
    /// The first wrong answer or failed program, or else the first failed witness.
    pub counterexample: Option<Counterexample>,
    /// How many formulas the plan has for this shard.
    pub planned: u64,
    /// The first of the undecided formulas.
    pub undecided_formulas: Vec<OpenFormula>,
    /// The larger formulas of the [standard plan](super::Plan::standard) that were not decided in their short time,
    /// and those for which a program's encoder stands in.
    /// They are no evidence either, but a pass does not need them: some right reductions give hard instances.
    pub left_open: Vec<OpenFormula>,
    /// How many formulas of the standard plan were left out, because the candidate grows too fast for them.
    pub too_large: u64,
    /// How many valid assignments were decoded.
    pub witnesses: u64,
    /// How many models were encoded to valid assignments.
    pub encodings: u64,
    /// The largest formulas on which every check held.
    pub strength: Strength,
    /// The explanation of the first failure that did not repeat when the program ran alone. From there on, the hunt
    /// examined one formula at a time.
    pub unrepeated: Option<String>,
    /// How many failures after that did not repeat either. Then there is no pass.
    pub erratic: u64,
    /// How the output and the time grow, if the plan measures that and the hunt got so far.
    pub growth: Option<Growth>,
    /// Why the hunt ended.
    pub ending: Ending,
}

/// A formula on which a reduction fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The formula, shrunk as far as the same kind of failure lasts.
    pub formula: Formula,
    /// How it fails.
    pub failure: Failure,
    /// The formula's instance, if the candidate gave one.
    pub instance: Option<Instance>,
    /// The number of clauses before shrinking.
    pub found_with: usize,
    /// Whether the time ran out before the shrinking was done.
    pub shrinking_cut_short: bool,
}

/// Why a hunt ended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It went through its plan, or to a counterexample that settles the matter.
    #[default]
    Finished,
    /// Its [budget](super::HuntOptions::budget) ran out.
    BudgetSpent,
    /// The user pressed Ctrl-C.
    Interrupted,
    /// So many formulas in a short run were undecided that more would only cost time.
    Undecided,
    /// A command of a [`Program`](crate::verify::Program) could not be started, which says nothing about the reduction.
    NotStarted(ProgramError),
}

/// What a hunt comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Grade {
    /// The hunt finished, and every check held.
    Pass,
    /// There is a counterexample.
    Fail,
    /// There is none, but the growth is not that of a polynomial reduction.
    Suspect,
    /// There is none, but the hunt ended early, a formula is undecided, or the program is erratic.
    Unfinished,
}

/// A formula that was not decided.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenFormula {
    /// Its position in the whole hunt, from 1, whatever the shard.
    pub number: u64,
    /// Its kind, such as `random` or `minimally unsatisfiable`.
    pub kind: &'static str,
    /// Its number of variables.
    pub variables: usize,
    /// Its number of clauses.
    pub clauses: usize,
    /// Who left it open.
    pub gave_up: GaveUp,
}

/// The side of a cross-check that gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GaveUp {
    /// The SAT solver, on the formula.
    Sat,
    /// The MCAP solver, on the instance.
    Mcap,
    /// Both of them.
    Both,
}

impl GaveUp {
    pub(super) fn of(sat: Option<bool>, mcap: Option<bool>) -> Option<Self> {
        match (sat, mcap) {
            (Some(_), Some(_)) => None,
            (None, Some(_)) => Some(Self::Sat),
            (Some(_), None) => Some(Self::Mcap),
            (None, None) => Some(Self::Both),
        }
    }
}

/// What a running hunt is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Examining formulas.
    #[default]
    Examining,
    /// Measuring the growth.
    Growing {
        /// The size that it has come to.
        variables: usize,
    },
    /// Shrinking the report's counterexample.
    Shrinking {
        /// How many smaller formulas it has tried.
        tried: u64,
    },
}

/// A window on one running hunt, for another thread.
#[derive(Debug, Default)]
pub struct Progress(Mutex<State>);

#[derive(Debug, Default)]
pub(super) struct State {
    pub(super) stage: Stage,
    pub(super) report: HuntReport,
}

impl Progress {
    /// Calls `look` with the stage and the findings so far. The hunt waits meanwhile.
    pub fn read<T>(&self, look: impl FnOnce(Stage, &HuntReport) -> T) -> T {
        let state = self.state();
        look(state.stage, &state.report)
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.0)
    }
}

impl HuntReport {
    /// The verdict.
    pub fn grade(&self) -> Grade {
        if self.counterexample.is_some() {
            Grade::Fail
        } else if self.growth.as_ref().is_some_and(|growth| growth.suspect) {
            Grade::Suspect
        } else if self.undecided > 0 || self.erratic > 0 || self.ending != Ending::Finished {
            Grade::Unfinished
        } else {
            Grade::Pass
        }
    }

    /// What a hunt with these findings so far is busy with, unless it is simply examining formulas.
    pub fn activity(&self, stage: Stage) -> Option<String> {
        match (stage, &self.counterexample) {
            (Stage::Growing { variables }, _) => Some(format!("measuring growth at {variables} variables")),
            (Stage::Shrinking { tried }, Some(found)) => Some(format!(
                "shrinking a counterexample: {}, after {} tried",
                Size::of(&found.formula),
                grouped(tried)
            )),
            _ => None,
        }
    }
}
