//! The formulas of a hunt. Each has a small ticket, from which any thread can build it.

use std::str::FromStr;

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::symmetry::{self, Clause};
use crate::cnf::{Formula, generate};

const MAX_RANDOM_SIZE: u32 = 1_000_000;

/// A set of formulas that cannot be searched.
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

    /// How many formulas there are.
    pub(crate) fn count(&self) -> u64 {
        match &self.0 {
            Source::Exhaustive { clauses, up_to_symmetry: true } => symmetry::class_count(clauses),
            Source::Exhaustive { clauses, .. } => 1 << clauses.len(),
            Source::Random { count, .. } => *count,
        }
    }

    pub(super) fn tickets(&self) -> Box<dyn Iterator<Item = u64>> {
        let Source::Exhaustive { clauses, up_to_symmetry } = &self.0 else {
            return Box::new(0..self.count());
        };
        let sets: Box<dyn Iterator<Item = u64>> = if *up_to_symmetry {
            Box::new(symmetry::representatives(clauses).map(u64::from))
        } else {
            Box::new(0..self.count())
        };
        // Where the sets are few, the smallest go first, so that the first counterexample is a smallest one.
        if clauses.len() <= 8 { Box::new(sets.sorted_by_key(|set| set.count_ones())) } else { sets }
    }

    pub(super) fn formula(&self, ticket: u64) -> Formula {
        let formula = match self.0 {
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
}

/// One of several equal parts of a hunt.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    offset: usize,
    parts: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Self { offset: 0, parts: 1 }
    }
}

impl Shard {
    pub(super) fn select<T>(self, all: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        all.skip(self.offset).step_by(self.parts)
    }

    pub(crate) fn share_of(self, total: u64) -> u64 {
        total.saturating_sub(self.offset as u64).div_ceil(self.parts as u64)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Part 0 is part N, so that job arrays may count from 0 or from 1.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(part, parts)| (part.parse::<usize>(), parts.parse())) {
            Some((Ok(part), Ok(parts @ 1..))) if part <= parts => {
                Ok(Self { offset: part.checked_sub(1).unwrap_or(parts - 1), parts })
            }
            _ => Err("expected I/N with I at most N, such as 3/8"),
        }
    }
}
