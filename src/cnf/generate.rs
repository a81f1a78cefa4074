//! Seeded formulas: random, planted and pigeonhole. The same seed gives the same formula on every machine.
//!
//! ```
//! let formula = sat2mcap::cnf::generate::planted_formula(20, 85, 1)?;
//! assert_eq!((formula.variable_count(), formula.clause_count()), (20, 85));
//! # Ok::<(), sat2mcap::cnf::generate::SizeError>(())
//! ```

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::{Rng, RngExt, SeedableRng};

use super::{Formula, Literal, Valuation, Variable};
use crate::rows::Rows;

const MAX_VARIABLES: usize = 10_000_000;
const MAX_CLAUSES: usize = 50_000_000;
const MAX_HOLES: usize = 400;

/// A size that no formula is generated for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SizeError {
    /// The number of variables is out of range.
    #[error("a formula takes 3 to {MAX_VARIABLES} variables, not {0}")]
    Variables(usize),
    /// There are too many clauses.
    #[error("a formula takes at most {MAX_CLAUSES} clauses, not {0}")]
    Clauses(usize),
    /// The number of holes is out of range.
    #[error("a pigeonhole formula takes 1 to {MAX_HOLES} holes, not {0}")]
    Holes(usize),
}

/// Uniform 3-CNF.
///
/// # Errors
/// Unless there are 3 to 10 million variables and at most 50 million clauses.
pub fn random_formula(variables: usize, clauses: usize, seed: u64) -> Result<Formula, SizeError> {
    check_size(variables, clauses)?;
    Ok(random(variables as u32, clauses, &mut ChaCha8Rng::seed_from_u64(seed)))
}

/// Uniform among the 3-clauses that a hidden valuation satisfies, so satisfiable by construction.
///
/// # Errors
/// Unless there are 3 to 10 million variables and at most 50 million clauses.
pub fn planted_formula(variables: usize, clauses: usize, seed: u64) -> Result<Formula, SizeError> {
    check_size(variables, clauses)?;
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let hidden = Valuation::new(variables, (0..variables).filter(|_| rng.random()).map(Variable::from_index));
    let satisfied = std::iter::repeat_with(|| random_clause(variables as u32, &mut rng))
        .filter(|clause| clause.iter().any(|&literal| hidden.satisfies(literal)));
    Ok(Formula::from_rows(variables as u32, satisfied.take(clauses).collect()))
}

/// One more pigeon than holes, and no hole shared: unsatisfiable by construction.
///
/// # Errors
/// Unless there are 1 to 400 holes.
pub fn pigeonhole_formula(holes: usize) -> Result<Formula, SizeError> {
    if !(1..=MAX_HOLES).contains(&holes) {
        return Err(SizeError::Holes(holes));
    }
    let sits = |pigeon: usize, hole: usize| Variable::from_index(pigeon * holes + hole).literal(true);
    let mut clauses: Rows<_> = (0..=holes).map(|pigeon| (0..holes).map(move |hole| sits(pigeon, hole))).collect();
    for hole in 0..holes {
        for [one, other] in (0..=holes).array_combinations() {
            clauses.push_row([!sits(one, hole), !sits(other, hole)]);
        }
    }
    Ok(Formula::from_rows(0, clauses))
}

fn check_size(variables: usize, clauses: usize) -> Result<(), SizeError> {
    if !(3..=MAX_VARIABLES).contains(&variables) {
        Err(SizeError::Variables(variables))
    } else if clauses > MAX_CLAUSES {
        Err(SizeError::Clauses(clauses))
    } else {
        Ok(())
    }
}

/// Uniform 3-CNF over at least three variables.
pub(crate) fn random(variables: u32, clauses: usize, rng: &mut impl Rng) -> Formula {
    Formula::from_rows(variables, (0..clauses).map(|_| random_clause(variables, rng)).collect())
}

pub(crate) fn random_clause(variables: u32, rng: &mut impl Rng) -> [Literal; 3] {
    assert!(variables >= 3, "a 3-clause needs three variables");
    loop {
        let mut chosen = [(); 3].map(|()| rng.random_range(0..variables));
        chosen.sort_unstable();
        if chosen[0] != chosen[1] && chosen[1] != chosen[2] {
            return chosen.map(|index| Variable::from_index(index as usize).literal(rng.random()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bad_sizes_are_errors() {
        assert_eq!(random_formula(2, 1, 0), Err(SizeError::Variables(2)));
        assert_eq!(planted_formula(3, usize::MAX, 0), Err(SizeError::Clauses(usize::MAX)));
        assert_eq!(pigeonhole_formula(0), Err(SizeError::Holes(0)));
    }
}
