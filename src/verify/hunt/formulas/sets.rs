//! The formulas of a hunt. Each has a small ticket, from which any thread can build it.

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::symmetry::{self, Clause};
use crate::cnf::{Formula, generate};

const MAX_RANDOM_SIZE: u32 = 1_000_000;

/// A hunt that cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HuntError {
    /// An exhaustive search was asked for this many variables.
    #[error(
        "an exhaustive search takes 3 or 4 variables, not {0}: fewer have no 3-clause, and 5 have 2^80 sets of clauses"
    )]
    ExhaustiveSize(u32),
    /// The size of random formulas is out of range.
    #[error("a random formula takes 3 to 1,000,000 variables and at most 1,000,000 clauses")]
    RandomSize,
    /// A shard is not one of its parts.
    #[error("expected I/N with I at most N, such as 3/8")]
    Shard,
}

/// A set of strict 3-CNF formulas, in a fixed order.
#[derive(Clone, Debug)]
pub struct Formulas(Source);

#[derive(Clone, Debug)]
enum Source {
    /// A ticket has one bit for each of the clauses.
    Exhaustive { clauses: Vec<Clause>, up_to_symmetry: bool },
    /// A ticket is a stream of the seed.
    Random { count: u64, seed: u64, variables: Option<u32>, clauses: Option<u32> },
    /// A ticket is a position. Each formula comes with the name of its kind.
    Listed(Vec<(&'static str, Formula)>),
}

impl Formulas {
    /// Every set of 3-clauses over this many variables.
    ///
    /// # Errors
    /// Unless there are 3 or 4 variables.
    pub fn exhaustive(variables: u32) -> Result<Self, HuntError> {
        Self::all_sets(variables, false)
    }

    /// One set of 3-clauses from each class under renaming variables and flipping signs.
    ///
    /// # Errors
    /// Unless there are 3 or 4 variables.
    pub fn up_to_symmetry(variables: u32) -> Result<Self, HuntError> {
        Self::all_sets(variables, true)
    }

    fn all_sets(variables: u32, up_to_symmetry: bool) -> Result<Self, HuntError> {
        match variables {
            3 | 4 => {
                Ok(Self(Source::Exhaustive { clauses: symmetry::all_clauses(variables as usize), up_to_symmetry }))
            }
            _ => Err(HuntError::ExhaustiveSize(variables)),
        }
    }

    /// Random formulas. Sizes that are left open vary, so that about half are satisfiable.
    ///
    /// # Errors
    /// If a size is out of range.
    pub fn random(count: u64, seed: u64, variables: Option<u32>, clauses: Option<u32>) -> Result<Self, HuntError> {
        if variables.is_some_and(|variables| variables < 3) || variables.max(clauses) > Some(MAX_RANDOM_SIZE) {
            return Err(HuntError::RandomSize);
        }
        Ok(Self(Source::Random { count, seed, variables, clauses }))
    }

    pub(crate) fn listed(formulas: Vec<(&'static str, Formula)>) -> Self {
        Self(Source::Listed(formulas))
    }

    /// How many formulas there are.
    pub(crate) fn count(&self) -> u64 {
        match &self.0 {
            Source::Exhaustive { clauses, up_to_symmetry: true } => symmetry::class_count(clauses),
            Source::Exhaustive { clauses, .. } => 1 << clauses.len(),
            Source::Random { count, .. } => *count,
            Source::Listed(formulas) => formulas.len() as u64,
        }
    }

    pub(crate) fn tickets(&self) -> Box<dyn Iterator<Item = u64> + Send> {
        let Source::Exhaustive { clauses, up_to_symmetry } = &self.0 else {
            return Box::new(0..self.count());
        };
        let sets: Box<dyn Iterator<Item = u64> + Send> = if *up_to_symmetry {
            Box::new(symmetry::representatives(clauses).map(u64::from))
        } else {
            Box::new(0..self.count())
        };
        // Where the sets are few, the smallest go first, so that the first counterexample is a smallest one.
        if clauses.len() <= 8 { Box::new(sets.sorted_by_key(|set| set.count_ones())) } else { sets }
    }

    pub(crate) fn kind(&self, ticket: u64) -> &'static str {
        match &self.0 {
            Source::Exhaustive { .. } => "exhaustive",
            Source::Random { .. } => "random",
            Source::Listed(formulas) => formulas[ticket as usize].0,
        }
    }

    pub(crate) fn formula(&self, ticket: u64) -> Formula {
        let formula = match self.0 {
            Source::Listed(ref formulas) => return formulas[ticket as usize].1.clone(),
            Source::Exhaustive { ref clauses, .. } => Formula::new(
                clauses.iter().enumerate().filter(|(bit, _)| ticket >> bit & 1 == 1).map(|(_, clause)| *clause),
            ),
            Source::Random { seed, variables, clauses, .. } => {
                let mut rng = ChaCha8Rng::seed_from_u64(seed);
                rng.set_stream(ticket);
                let variables = variables.unwrap_or_else(|| rng.random_range(3..=8));
                // Small formulas turn unsatisfiable at about 4.3 clauses a variable, and 8 more.
                let clauses = clauses.unwrap_or_else(|| rng.random_range(1..=2 * (variables * 43 / 10 + 8)));
                generate::random(variables, clauses as usize, &mut rng)
            }
        };
        formula.compacted()
    }

    /// The formulas over three variables, the smallest first: all 256, or one from each of the 22 classes.
    pub(crate) fn over_three_variables(up_to_symmetry: bool) -> Vec<Formula> {
        let all = Self(Source::Exhaustive { clauses: symmetry::all_clauses(3), up_to_symmetry });
        all.tickets().map(|ticket| all.formula(ticket)).collect()
    }
}
