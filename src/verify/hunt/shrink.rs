//! Makes a counterexample smaller, keeping its kind of failure and keeping it a strict 3-CNF.

use std::time::Duration;

use itertools::{Itertools, iproduct};

use super::examine::examine;
use super::{Counterexample, Formulas};
use crate::cnf::{Formula, Literal, Variable};
use crate::solve::Deadline;
use crate::verify::{Candidate, FailureKind};

/// Beyond this, trying every pair of variables would take longer than the hunt.
const MAX_MERGED_VARIABLES: usize = 30;

pub(super) fn shrink(
    candidate: &impl Candidate,
    mut best: Counterexample,
    timeout: Option<Duration>,
) -> Counterexample {
    let (kind, found_with) = (best.failure.kind, best.found_with);
    // A program that hangs takes its whole timeout on each try.
    let deadline =
        Deadline::after(timeout.filter(|_| kind == FailureKind::Program).map(|timeout| timeout.saturating_mul(2)));
    let size = |formula: &Formula| (formula.clause_count(), formula.variable_count());
    loop {
        let current = best.formula.clone();
        let smaller = deletions(&current).chain(merges(&current)).chain(three_variable_formulas());
        let mut smaller = smaller
            .map(|formula| formula.compacted())
            .filter(|formula| size(formula) < size(&current))
            .take_while(|_| !deadline.has_passed());
        let same_failure =
            |formula| examine(candidate, formula, timeout).counterexample.filter(|found| found.failure.kind == kind);
        match smaller.find_map(same_failure) {
            Some(found) => best = Counterexample { found_with, ..*found },
            None => return best,
        }
    }
}

/// The formula without a half of its clauses, then without a quarter, and so on down to one.
fn deletions(formula: &Formula) -> impl Iterator<Item = Formula> {
    let clauses = formula.clause_count();
    let lengths =
        std::iter::successors(Some(clauses.div_ceil(2).max(1)), |&length| (length > 1).then(|| length.div_ceil(2)));
    lengths.flat_map(move |length| (0..clauses).step_by(length).map(move |start| start..start + length)).map(|gap| {
        Formula::new(
            formula
                .clauses()
                .enumerate()
                .filter(|(position, _)| !gap.contains(position))
                .map(|(_, clause)| clause.iter().copied()),
        )
    })
}

/// The formula with one variable replaced by another or its negation. Clauses that lose a variable go.
fn merges(formula: &Formula) -> impl Iterator<Item = Formula> {
    let variables = if formula.variable_count() > MAX_MERGED_VARIABLES { 0 } else { formula.variable_count() };
    iproduct!((0..variables).map(Variable::from_index).array_combinations(), [true, false]).map(
        |([kept, gone], same)| {
            let replace = move |&literal: &Literal| {
                if literal.variable() == gone { kept.literal(literal.is_positive() == same) } else { literal }
            };
            let clauses = formula
                .clauses()
                .map(|clause| clause.iter().map(replace).sorted_by_key(|literal| literal.variable()).collect_vec());
            Formula::new(clauses.filter(|clause| clause.iter().map(|literal| literal.variable()).all_unique()))
        },
    )
}

/// Local steps can get stuck, and most faults already show on three variables.
fn three_variable_formulas() -> impl Iterator<Item = Formula> {
    Formulas::exhaustive(3).into_iter().flat_map(|all| all.tickets().map(move |ticket| all.formula(ticket)))
}
