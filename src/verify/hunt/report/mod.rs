//! What a hunt has found, at its end and on the way.

pub(super) mod counting;
pub(super) mod extremes;
pub(super) mod feedback;
pub(super) mod grade;
pub(super) mod growth;
pub(super) mod strength;

use std::sync::{Mutex, MutexGuard};

use crate::cnf::Formula;
use crate::mcap::Instance;
use crate::text::{count, grouped};
use crate::verify::in_order::lock;
use crate::verify::{Extremes, Failure, Growth, ProgramError, Properties, Size, Strength};
use grade::{Facts, GaveUp, Grade};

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
    /// The larger formulas of the [standard plan](crate::verify::Plan::standard) that were not decided in their short time,
    /// and those for which a program's encoder stands in.
    /// They are no evidence either, but a pass does not need them: some right reductions give hard instances.
    pub left_open: Vec<OpenFormula>,
    /// How many formulas of the standard plan were left out, because the candidate grows too fast for them.
    pub too_large: u64,
    /// How many of those came from [`Plan::also`](crate::verify::Plan::also).
    pub(crate) own_too_large: u64,
    /// How many valid assignments were decoded.
    pub witnesses: u64,
    /// How many models were encoded to valid assignments.
    pub encodings: u64,
    /// Whether the valid assignments have the Properties of the paper's proof.
    pub properties: Properties,
    /// The extremes of the instances, if there were any.
    pub extremes: Option<Extremes>,
    /// How many of the examined formulas still wait for the check of their witnesses.
    pub witnesses_waiting: u64,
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

impl Counterexample {
    pub(crate) fn boxed(formula: &Formula, failure: Failure, instance: Option<&Instance>) -> Box<Self> {
        Box::new(Self {
            formula: formula.clone(),
            failure,
            instance: instance.cloned(),
            found_with: formula.clause_count(),
            shrinking_cut_short: false,
        })
    }
}

/// Why a hunt ended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It went through its plan, or to a counterexample that settles the matter.
    #[default]
    Finished,
    /// Its [budget](crate::verify::HuntOptions::budget) ran out.
    BudgetSpent,
    /// The user pressed Ctrl-C.
    Interrupted,
    /// So many formulas in a short run were undecided that more would only cost time.
    Undecided,
    /// A command of a [`Program`](crate::verify::Program) could not be started, which says nothing about the reduction.
    NotStarted(ProgramError),
    /// A solver's answer did not stand its check, as described. That is a bug of sat2mcap, and says nothing about the
    /// reduction.
    SolverFault(String),
}

/// A formula that was not decided.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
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
    /// Checking the witnesses of formulas whose answers have been checked.
    Witnessing,
}

/// A window on one running hunt, for another thread.
#[derive(Debug, Default)]
pub struct Progress(Mutex<State>);

#[derive(Debug, Default)]
pub(crate) struct State {
    pub(crate) stage: Stage,
    pub(crate) report: HuntReport,
}

impl Progress {
    /// Calls `look` with the stage and the findings so far. The hunt waits meanwhile.
    pub fn read<T>(&self, look: impl FnOnce(Stage, &HuntReport) -> T) -> T {
        let state = self.state();
        look(state.stage, &state.report)
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.0)
    }
}

impl HuntReport {
    /// The verdict.
    pub fn grade(&self) -> Grade {
        grade::grade(Facts {
            has_counterexample: self.counterexample.is_some(),
            growth_is_suspect: self.growth.as_ref().is_some_and(|growth| growth.suspect),
            ended_early: self.ending != Ending::Finished,
            undecided: self.undecided,
            erratic: self.erratic,
        })
    }

    /// How many of the planned formulas are behind it: examined, or left out as too large.
    pub(crate) fn got_through(&self) -> u64 {
        self.formulas + self.too_large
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
            (Stage::Witnessing, _) => {
                Some(format!("checking witnesses: {} to go", count(self.witnesses_waiting, "formula")))
            }
            _ => None,
        }
    }
}
