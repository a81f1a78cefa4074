//! Makes a counterexample smaller, keeping its kind of failure and keeping it a strict 3-CNF.
//!
//! No step but the last reorders clauses or literals, and the last is kept only if the failure survives it.

use std::ops::{ControlFlow, Range};

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::already_tried::{AlreadyTried, Key};
use super::examiner::Examiner;
use crate::cnf::{Formula, Literal, Variable};
use crate::verify::candidate::Trouble;
use crate::verify::hunt::checks::cross_check::{Checks, Witnessing};
use crate::verify::hunt::checks::examination::Examination;
use crate::verify::in_order::in_order;
use crate::verify::{Counterexample, Ending, FailureKind, Formulas, Size, Stage};

/// Beyond this, trying every pair of variables would take longer than the hunt.
const MAX_MERGED_VARIABLES: usize = 30;

struct Shrinker<'a> {
    examiner: Examiner<'a>,
    already_tried: &'a AlreadyTried,
    best: Counterexample,
    tried: u64,
}

/// Shrinks `found`. The report has the smallest counterexample at every moment.
pub(crate) fn shrink(mut examiner: Examiner, already_tried: &AlreadyTried, found: Counterexample) {
    let three_timeouts = examiner.timeout.map(|timeout| timeout.saturating_mul(3));
    if let Some(limit) = three_timeouts.filter(|_| found.failure.trouble == Some(Trouble::OverLimit)) {
        // A program that hangs takes its whole timeout on each try, and again on the repeat.
        examiner.end_within(limit);
    } else if let Some(time) = examiner.policy.shrinking_time.filter(|_| !examiner.end().is_set()) {
        examiner.end_within(three_timeouts.unwrap_or_default().max(time));
    }
    let best = Counterexample { shrinking_cut_short: true, ..found };
    let mut shrinker = Shrinker { examiner, already_tried, best, tried: 0 };
    shrinker.publish();
    shrinker.best.shrinking_cut_short = shrinker.run().is_err();
    shrinker.publish();
}

impl Shrinker<'_> {
    fn run(&mut self) -> Result<(), Ending> {
        loop {
            let before = Size::of(&self.best.formula);
            self.in_ever_smaller_parts(Formula::clause_count, without_clauses)?;
            self.in_ever_smaller_parts(Formula::variable_count, with_variables_resolved)?;
            while self.take_smaller(merges(&self.best.formula.clone()))?.is_some() {}
            if Size::of(&self.best.formula) == before {
                // Local steps can get stuck, and most faults already show on three variables.
                let smallest = Formulas::over_three_variables(!self.examiner.policy.tries_every_small_formula);
                if self.take_smaller(smallest.into_iter())?.is_none() {
                    break;
                }
            }
        }
        for tidy in [with_sorted_literals, with_sorted_clauses] {
            let tidied = Some(tidy(&self.best.formula)).filter(|tidied| *tidied != self.best.formula);
            self.take_first(tidied.into_iter().enumerate())?;
        }
        Ok(())
    }

    /// Tries `cut` on each half of the formula's `count` clauses or variables, then on each quarter, and so on.
    fn in_ever_smaller_parts(
        &mut self,
        count: fn(&Formula) -> usize,
        cut: fn(&Formula, Range<usize>) -> Formula,
    ) -> Result<(), Ending> {
        let mut length = usize::MAX;
        while length > 1 {
            length = length.min(count(&self.best.formula)).div_ceil(2).max(1);
            let mut from = 0;
            loop {
                let current = self.best.formula.clone();
                let cuts = (from..count(&current)).step_by(length).map(|start| cut(&current, start..start + length));
                let Some(position) = self.take_smaller(cuts)? else { break };
                from += position * length;
            }
        }
        Ok(())
    }

    fn take_smaller(&mut self, formulas: impl Iterator<Item = Formula> + Send) -> Result<Option<usize>, Ending> {
        let current = Size::of(&self.best.formula);
        let compact = formulas.map(|formula| formula.compacted()).enumerate();
        self.take_first(compact.filter(|(_, formula)| Size::of(formula) < current))
    }

    /// Makes the first formula that fails in the same way the best, and returns its position.
    fn take_first(&mut self, formulas: impl Iterator<Item = (usize, Formula)> + Send) -> Result<Option<usize>, Ending> {
        let (examiner, already_tried) = (&self.examiner, self.already_tried);
        let way = (self.best.failure.kind, self.best.failure.trouble);
        let fails_alike = |found: &Counterexample| (found.failure.kind, found.failure.trouble) == way;
        let mut checks = Checks::to_show(&self.best.failure);
        if examiner.policy.answers_first && self.best.failure.kind == FailureKind::Answer {
            checks.witnessing = Witnessing::Later;
        }
        let try_one = |(position, formula): (usize, Formula)| {
            let key = Key::of(&formula);
            let examine =
                || examiner.examine(&formula, checks).inspect(|examination| already_tried.record(key, examination));
            let Examination { counterexample, .. } = already_tried.recall(key).map_or_else(examine, Ok)?;
            Ok(counterexample.filter(|found| fails_alike(found)).map(|found| (position, found)))
        };
        let repeated = |tried: Result<Option<_>, Ending>| {
            let Some((position, found)) = tried? else { return Ok(None) };
            Ok(examiner.repeat(found)?.filter(|again| fails_alike(again)).map(|again| (position, again)))
        };
        let mut started = FxHashSet::default();
        let distinct = formulas.filter(|(_, formula)| started.insert(Key::of(formula)));
        let outcome = in_order(
            distinct,
            try_one,
            |tried| !matches!(tried, Ok(None)),
            |tried| -> ControlFlow<Result<_, Ending>> {
                self.tried += 1;
                examiner.progress.state().stage = Stage::Shrinking { tried: self.tried };
                repeated(tried).transpose().map_or(ControlFlow::Continue(()), ControlFlow::Break)
            },
        );
        let Some((position, found)) = outcome.break_value().transpose()? else { return Ok(None) };
        self.best = Counterexample { found_with: self.best.found_with, shrinking_cut_short: true, ..*found };
        self.publish();
        Ok(Some(position))
    }

    fn publish(&self) {
        let mut state = self.examiner.progress.state();
        state.stage = Stage::Shrinking { tried: self.tried };
        state.report.counterexample = Some(self.best.clone());
    }
}

fn without_clauses(formula: &Formula, gap: Range<usize>) -> Formula {
    let kept = formula.clauses().enumerate().filter(|(position, _)| !gap.contains(position));
    Formula::new(kept.map(|(_, clause)| clause.iter().copied()))
}

/// Replaces the only two clauses of a variable by their resolvent, where that is a 3-clause. This keeps the answer,
/// so it shrinks a minimally unsatisfiable formula, which can spare no clause.
fn with_variables_resolved(formula: &Formula, indices: Range<usize>) -> Formula {
    let mut clauses = formula.clauses().map(<[_]>::to_vec).collect_vec();
    for variable in indices.map(Variable::from_index) {
        let holding =
            |sign| clauses.iter().positions(|clause| clause.contains(&variable.literal(sign))).exactly_one().ok();
        let (Some(one), Some(other)) = (holding(true), holding(false)) else { continue };
        let both = clauses[one].iter().chain(&clauses[other]).copied();
        let resolvent = both.filter(|literal| literal.variable() != variable).unique().collect_vec();
        if resolvent.len() == 3 && has_distinct_variables(&resolvent) {
            clauses[one] = resolvent;
            clauses.remove(other);
        }
    }
    Formula::new(clauses)
}

/// The formula with one variable replaced by another or its negation. Clauses that lose a variable go.
fn merges(formula: &Formula) -> impl Iterator<Item = Formula> + Send {
    let variables = if formula.variable_count() > MAX_MERGED_VARIABLES { 0 } else { formula.variable_count() };
    iproduct!((0..variables).map(Variable::from_index).array_combinations(), [true, false]).map(
        |([kept, gone], same)| {
            let replace = move |&literal: &Literal| {
                if literal.variable() == gone { kept.literal(literal.is_positive() == same) } else { literal }
            };
            let clauses = formula.clauses().map(|clause| clause.iter().map(replace).collect_vec());
            Formula::new(clauses.filter(|clause| has_distinct_variables(clause)))
        },
    )
}

fn has_distinct_variables(clause: &[Literal]) -> bool {
    clause.iter().map(|literal| literal.variable()).all_unique()
}

fn with_sorted_literals(formula: &Formula) -> Formula {
    Formula::new(formula.clauses().map(|clause| clause.iter().copied().sorted_by_key(|literal| literal.variable())))
}

fn with_sorted_clauses(formula: &Formula) -> Formula {
    let key =
        |clause: &&[Literal]| clause.iter().map(|literal| (literal.variable(), !literal.is_positive())).collect_vec();
    Formula::new(formula.clauses().sorted_by_key(key).map(|clause| clause.iter().copied()))
}
