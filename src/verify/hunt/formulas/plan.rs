//! What a hunt tries, and which share of it one process takes.

use std::str::FromStr;

use itertools::Itertools;

use super::stress;
use crate::cnf::{Formula, NormalForm, Variable};
use crate::verify::hunt::running::policy::{Policy, Purpose};
use crate::verify::{Candidate, Formulas, HuntError};

pub(crate) const OWN_KIND: &str = "your own";

/// The course of a hunt.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) course: Course,
    /// From [`Plan::also`].
    pub(crate) own: Vec<(&'static str, Formula)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Course {
    /// Every formula must be decided.
    Sets(Vec<Formulas>),
    Standard(Box<Standard>),
    Single(Formula),
}

/// The parts of the default hunt, in their order.
#[derive(Clone, Debug)]
pub(crate) struct Standard {
    pub(crate) opening: Formulas,
    /// For measuring the growth, which lets the later formulas suit the candidate.
    pub(crate) seed: u64,
    /// It has one stress formula of each kind.
    pub(crate) first_round: Formulas,
    pub(crate) stress: Formulas,
    pub(crate) random: Option<Formulas>,
}

impl Course {
    pub(crate) fn purpose(&self) -> Purpose {
        match self {
            Self::Sets(_) => Purpose::Chosen,
            Self::Standard(_) => Purpose::Standard,
            Self::Single(_) => Purpose::Replay,
        }
    }
}

impl Plan {
    /// The default hunt: small formulas, a check of the [`Growth`](crate::verify::Growth), and then formulas that are made to
    /// expose mistakes, of up to 300 variables. A candidate that [is slow](Candidate::is_slow) gets far fewer.
    ///
    /// Give it a [timeout](crate::verify::HuntOptions::timeout): a right reduction may make the large formulas hard.
    pub fn standard(candidate: &impl Candidate, seed: u64) -> Self {
        let policy = Policy::new(candidate, Purpose::Standard);
        let (first_round, rest) = stress::first_round_and_rest(seed, policy.stress_rounds);
        Self::along(Course::Standard(Box::new(Standard {
            opening: Formulas::listed(stress::opening(seed, policy.tries_every_small_formula)),
            seed,
            first_round: Formulas::listed(first_round),
            stress: Formulas::listed(rest),
            random: Formulas::random(policy.random_formulas, seed, None, None).ok(),
        })))
    }

    /// Exactly these formulas, in order.
    pub fn of(sets: impl IntoIterator<Item = Formulas>) -> Self {
        Self::along(Course::Sets(sets.into_iter().collect()))
    }

    /// One formula, with every witness that a hunt would try and more. A counterexample is not shrunk.
    pub fn replay(formula: Formula) -> Self {
        Self::along(Course::Single(formula))
    }

    /// Adds formulas of your own. One that is no strict 3-CNF is turned into one with the same answer.
    #[must_use]
    pub fn also(mut self, formulas: impl IntoIterator<Item = Formula>) -> Self {
        self.own.extend(formulas.into_iter().map(|formula| (OWN_KIND, strict(&formula))));
        self
    }

    fn along(course: Course) -> Self {
        Self { course, own: Vec::new() }
    }
}

/// The normal form, with each short clause filled up with spare variables in every combination of signs.
pub(crate) fn strict(formula: &Formula) -> Formula {
    let normal = NormalForm::of(formula);
    let spare =
        |position| [true, false].map(|sign| Variable::from_index(normal.variables().len() + position).literal(sign));
    let filled = normal.clauses().iter().flat_map(|clause| {
        let fillings = (0..3 - clause.len()).map(spare).multi_cartesian_product();
        fillings.map(move |filling| [clause, &filling].concat())
    });
    Formula::new(filled)
}

/// One of several equal parts of a hunt: every N-th formula. The default is the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    offset: usize,
    parts: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Self { offset: 0, parts: 1 }
    }
}

impl Shard {
    /// Part 0 is the last part, so that job arrays may count from 0 or from 1.
    ///
    /// # Errors
    /// If there are no parts, or `part` is above `parts`.
    pub fn new(part: usize, parts: usize) -> Result<Self, HuntError> {
        if parts == 0 || part > parts {
            return Err(HuntError::Shard);
        }
        Ok(Self { offset: part.checked_sub(1).unwrap_or(parts - 1), parts })
    }

    pub(crate) fn select<T>(self, all: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        all.skip(self.offset).step_by(self.parts)
    }

    pub(crate) fn share_of(self, total: u64) -> u64 {
        total.saturating_sub(self.offset as u64).div_ceil(self.parts as u64)
    }
}

impl FromStr for Shard {
    type Err = HuntError;

    /// Reads `I/N`.
    fn from_str(text: &str) -> Result<Self, HuntError> {
        match text.split_once('/').map(|(part, parts)| (part.parse(), parts.parse())) {
            Some((Ok(part), Ok(parts))) => Self::new(part, parts),
            _ => Err(HuntError::Shard),
        }
    }
}
