//! Seeded formulas: random, planted and pigeonhole.

use itertools::Itertools;
use rand::{Rng, RngExt};

use super::{Formula, Literal, Valuation, Variable};
use crate::rows::Rows;

/// Uniform 3-CNF over at least three variables.
pub(crate) fn random(variables: u32, clauses: usize, rng: &mut impl Rng) -> Formula {
    Formula::from_rows(variables, (0..clauses).map(|_| random_clause(variables, rng)).collect())
}

/// Uniform among the 3-clauses that a hidden valuation satisfies, so satisfiable by construction.
pub(crate) fn planted(variables: u32, clauses: usize, rng: &mut impl Rng) -> Formula {
    let count = variables as usize;
    let hidden = Valuation::new(count, (0..count).filter(|_| rng.random()).map(Variable::from_index));
    let satisfied = std::iter::repeat_with(|| random_clause(variables, rng))
        .filter(|clause| clause.iter().any(|&literal| hidden.satisfies(literal)));
    Formula::from_rows(variables, satisfied.take(clauses).collect())
}

/// One more pigeon than holes, and no hole shared: unsatisfiable by construction.
pub(crate) fn pigeonhole(holes: usize) -> Formula {
    let sits = |pigeon: usize, hole: usize| Variable::from_index(pigeon * holes + hole).literal(true);
    let mut clauses: Rows<_> = (0..=holes).map(|pigeon| (0..holes).map(move |hole| sits(pigeon, hole))).collect();
    for hole in 0..holes {
        for [one, other] in (0..=holes).array_combinations() {
            clauses.push_row([!sits(one, hole), !sits(other, hole)]);
        }
    }
    Formula::from_rows(0, clauses)
}

fn random_clause(variables: u32, rng: &mut impl Rng) -> [Literal; 3] {
    assert!(variables >= 3, "a 3-clause needs three variables");
    loop {
        let mut chosen = [(); 3].map(|()| rng.random_range(0..variables));
        chosen.sort_unstable();
        if chosen[0] != chosen[1] && chosen[1] != chosen[2] {
            return chosen.map(|index| Variable::from_index(index as usize).literal(rng.random()));
        }
    }
}
