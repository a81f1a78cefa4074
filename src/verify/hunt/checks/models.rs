//! Which models an encoder gets. A proof must encode any of them.

use crate::cnf::{Formula, Literal, Valuation, Variable};
use crate::solve::Deadline;
use crate::verify::model_of;

/// The valuations that further models lean towards. They differ in how many literals of a clause are true.
const LEANINGS: [fn(Variable) -> bool; 2] = [|_| true, |variable| variable.number() % 2 == 1];

/// `first`, and then different ones while there are any. A deadline only makes them fewer.
pub(crate) fn several(formula: &Formula, first: Valuation, deadline: Deadline) -> impl Iterator<Item = Valuation> {
    let mut known = vec![first.clone()];
    let others = LEANINGS.into_iter().map_while(move |leaning| {
        let model = another(formula, &known, leaning, deadline)?;
        known.push(model.clone());
        Some(model)
    });
    std::iter::once(first).chain(others)
}

/// varisat tries false first, so the variables that should lean to true are negated for it.
fn another(
    formula: &Formula,
    known: &[Valuation],
    leaning: fn(Variable) -> bool,
    deadline: Deadline,
) -> Option<Valuation> {
    let turned = |literal: Literal| if leaning(literal.variable()) { !literal } else { literal };
    let excluded = known.iter().map(|model| model.literals().map(|literal| !literal).collect::<Vec<_>>());
    let clauses = formula.clauses().map(<[_]>::to_vec).chain(excluded);
    let model = model_of(&Formula::new(clauses.map(|clause| clause.into_iter().map(turned))), deadline)?;
    let true_literals = model.literals().map(turned).filter(|literal| literal.is_positive());
    Some(Valuation::new(formula.variable_count(), true_literals.map(Literal::variable)))
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn the_models_satisfy_and_differ() {
        for (text, expected) in [("(a | b | c) & (!a | !b | !c)", 3), ("(a | b) & (!a | !b)", 2), ("a & !b", 1)] {
            let formula: Formula = text.parse().unwrap();
            let first = model_of(&formula, Deadline::default()).unwrap();
            let models = several(&formula, first, Deadline::default()).collect_vec();
            assert!(models.iter().all(|model| formula.is_satisfied_by(model)), "{text}");
            assert_eq!(models.iter().map(|model| model.literals().collect_vec()).unique().count(), expected, "{text}");
        }
    }
}
