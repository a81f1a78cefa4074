//! Variables and literals, numbered as in DIMACS.

use std::{fmt, ops::Not};

/// A Boolean variable. Numbers start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(u32);

impl Variable {
    /// The highest number that an input may use.
    pub(crate) const LIMIT: u32 = 50_000_000;

    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32 + 1)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize - 1
    }

    /// The variable's number in DIMACS.
    pub fn number(self) -> u32 {
        self.0
    }

    /// The literal that is true when this variable has `value`.
    pub fn literal(self, value: bool) -> Literal {
        Literal(if value { self.0 as i32 } else { -(self.0 as i32) })
    }
}

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal(i32);

impl Literal {
    /// The literal that DIMACS writes as `number`, unless that is 0 or beyond the limit on variables.
    pub fn from_dimacs(number: i32) -> Option<Self> {
        (1..=Variable::LIMIT).contains(&number.unsigned_abs()).then_some(Self(number))
    }

    /// The signed number that DIMACS writes.
    pub fn to_dimacs(self) -> i32 {
        self.0
    }

    /// The variable, without the sign.
    pub fn variable(self) -> Variable {
        Variable(self.0.unsigned_abs())
    }

    /// Whether the literal is not negated.
    pub fn is_positive(self) -> bool {
        self.0 > 0
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
