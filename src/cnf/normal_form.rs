//! Brings any formula within the assumptions of Theorem 1, keeping its satisfiability.
//!
//! Clauses of fewer than three literals stay as they are, because the construction is right for them.
//! A wide clause `a ∨ b ∨ c ∨ d` becomes `a ∨ b ∨ y` and `¬y ∨ c ∨ d`.

use std::fmt;

use itertools::Itertools;

use super::{Formula, Literal, Renumbering, Valuation, Variable};
use crate::rows::Rows;
use crate::text::{ReadError, count};

/// A formula with at most three distinct variables in each clause, and no unused variable, unless it was left
/// [unchanged](Self::unchanged).
#[derive(Clone, Debug)]
pub(crate) struct NormalForm {
    /// Over dense variables 1, 2, ...; the fresh ones come last.
    clauses: Rows<Literal>,
    /// The input's number for each clause. Pieces split off are numbered after the input's last clause.
    clause_numbers: Vec<u32>,
    /// The input's variable for each dense one. Fresh ones are numbered after the input's last variable.
    variables: Vec<Variable>,
    /// For each fresh variable, the clause that ends in it.
    introduced_by: Vec<u32>,
    input_variables: usize,
    changes: Changes,
}

/// What normalising did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Changes {
    pub(crate) repeated_literals: usize,
    pub(crate) tautologies: usize,
    pub(crate) unused_variables: usize,
    pub(crate) split_clauses: usize,
    pub(crate) fresh_variables: usize,
    /// Whether the user asked for the formula as it is.
    pub(crate) is_skipped: bool,
}

impl NormalForm {
    pub(crate) fn of(formula: &Formula) -> Self {
        let mut changes = Changes::default();
        let (mut clean, mut clause_numbers) = without_repeats(formula, &mut changes);
        let dense = Renumbering::of(clean.items());
        clean.items_mut().iter_mut().for_each(|literal| *literal = dense.apply(*literal));
        let mut variables = dense.used().to_vec();
        changes.unused_variables = formula.variable_count() - variables.len();

        let mut clauses = Rows::with_capacity(clean.len(), clean.items().len());
        let mut pieces = Rows::default();
        let mut introduced_by = Vec::new();
        let mut fresh = |clause: usize| {
            variables.push(Variable::from_index(formula.variable_count() + introduced_by.len()));
            introduced_by.push(clause as u32);
            Variable::from_index(variables.len() - 1).literal(true)
        };
        for clause in clean.iter() {
            let [first, second, middle @ .., penultimate, last] = clause else {
                clauses.push_row(clause.iter().copied());
                continue;
            };
            changes.split_clauses += 1;
            let mut link = fresh(clauses.len());
            clauses.push_row([*first, *second, link]);
            for &literal in middle {
                let next = fresh(clean.len() + pieces.len());
                pieces.push_row([!link, literal, next]);
                link = next;
            }
            pieces.push_row([!link, *penultimate, *last]);
        }
        changes.fresh_variables = introduced_by.len();
        clause_numbers.extend((1..=pieces.len()).map(|piece| (formula.clause_count() + piece) as u32));
        clauses.append(pieces);
        Self { clauses, clause_numbers, variables, introduced_by, input_variables: formula.variable_count(), changes }
    }

    /// The formula as it is, but for repeated literals.
    pub(crate) fn unchanged(formula: &Formula) -> Self {
        let mut clauses = Rows::with_capacity(formula.clause_count(), formula.rows().items().len());
        formula.clauses().for_each(|clause| clauses.push_row(clause.iter().copied().unique()));
        let repeated_literals = formula.rows().items().len() - clauses.items().len();
        Self {
            clauses,
            clause_numbers: (1..=formula.clause_count() as u32).collect(),
            variables: (0..formula.variable_count()).map(Variable::from_index).collect(),
            introduced_by: Vec::new(),
            input_variables: formula.variable_count(),
            changes: Changes { repeated_literals, is_skipped: true, ..Changes::default() },
        }
    }

    pub(crate) fn clauses(&self) -> &Rows<Literal> {
        &self.clauses
    }

    pub(crate) fn clause_numbers(&self) -> &[u32] {
        &self.clause_numbers
    }

    pub(crate) fn variables(&self) -> &[Variable] {
        &self.variables
    }

    pub(crate) fn changes(&self) -> Changes {
        self.changes
    }

    /// Values for the dense variables, which satisfy this form exactly when `valuation` satisfies the input.
    pub(crate) fn extend(&self, valuation: &Valuation) -> Vec<bool> {
        let original = &self.variables[..self.variables.len() - self.introduced_by.len()];
        let mut values: Vec<bool> = original.iter().map(|&variable| valuation.value(variable)).collect();
        for &clause in &self.introduced_by {
            let others = &self.clauses[clause as usize][..2];
            let needed = others.iter().all(|literal| values[literal.variable().index()] != literal.is_positive());
            values.push(needed);
        }
        values
    }

    /// The input's valuation for values of the dense variables. Unused variables become false.
    pub(crate) fn restrict(&self, values: impl IntoIterator<Item = bool>) -> Valuation {
        let true_variables = self.variables.iter().zip(values).filter(|(_, value)| *value);
        Valuation::new(self.input_variables, true_variables.map(|(&variable, _)| variable))
    }
}

/// The clauses that are no tautologies, each literal once, and their numbers.
fn without_repeats(formula: &Formula, changes: &mut Changes) -> (Rows<Literal>, Vec<u32>) {
    let mut clean = Rows::with_capacity(formula.clause_count(), formula.rows().items().len());
    let mut numbers = Vec::with_capacity(formula.clause_count());
    let mut sorted = Vec::new();
    for (clause, number) in formula.clauses().zip(1..) {
        sorted.clear();
        sorted.extend_from_slice(clause);
        sorted.sort_unstable_by_key(|literal| (literal.variable(), literal.is_positive()));
        sorted.dedup();
        if sorted.windows(2).any(|pair| pair[0] == !pair[1]) {
            changes.tautologies += 1;
            continue;
        }
        changes.repeated_literals += clause.len() - sorted.len();
        if sorted.len() == clause.len() {
            clean.push_row(clause.iter().copied());
        } else {
            clean.push_row(clause.iter().copied().unique());
        }
        numbers.push(number);
    }
    (clean, numbers)
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.is_skipped, self.repeated_literals) {
            (false, _) => {}
            (true, 0) => return f.write_str("not normalised"),
            (true, repeats) => return write!(f, "not normalised, but for {}", count(repeats, "repeated literal")),
        }
        let dropped = [
            (self.repeated_literals, "repeated literal"),
            (self.tautologies, "tautological clause"),
            (self.unused_variables, "unused variable"),
        ];
        let mut steps: Vec<_> = dropped
            .into_iter()
            .filter(|&(number, _)| number > 0)
            .map(|(number, noun)| format!("dropped {}", count(number, noun)))
            .collect();
        if self.split_clauses > 0 {
            let (clauses, variables) = (self.split_clauses, self.fresh_variables);
            steps.push(format!("split {} with {}", count(clauses, "wide clause"), count(variables, "fresh variable")));
        }
        if steps.is_empty() { f.write_str("nothing to change") } else { f.write_str(&steps.join(", ")) }
    }
}

/// Refuses a formula outside the paper's assumptions: three distinct variables a clause, every variable used.
///
/// # Errors
/// Names the first clause or variable that departs from them.
pub fn check_strict(formula: &Formula) -> Result<(), ReadError> {
    let refuse = |cause: String| Err(ReadError::new(cause).with_help("without --strict the formula is accepted"));
    for (clause, number) in formula.clauses().zip(1_usize..) {
        let &[a, b, c] = clause else {
            return refuse(format!("clause {number} has {}, and the paper assumes 3", count(clause.len(), "literal")));
        };
        for (one, other) in [(a, b), (a, c), (b, c)] {
            if one == other {
                return refuse(format!("clause {number} repeats the literal {}", formula.spell(one)));
            } else if one == !other {
                let [one, other] = [one, other].map(|literal| formula.spell(literal));
                return refuse(format!("clause {number} is a tautology: it holds both {one} and {other}"));
            }
        }
    }
    let dense = Renumbering::of(formula.rows().items());
    let used = dense.used().iter().enumerate().take_while(|(index, variable)| variable.index() == *index).count();
    if used < formula.variable_count() {
        let unused = formula.spell(Variable::from_index(used).literal(true));
        return refuse(format!("variable {unused} is unused, and the paper assumes each is in a clause"));
    }
    Ok(())
}
