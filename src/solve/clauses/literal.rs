//! The search's own Boolean variables. They stand for cells and rows, never for a formula's variables.

use std::num::NonZeroI32;
use std::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::solve) struct Lit(NonZeroI32);

impl Lit {
    /// The positive literal of the variable at `index`.
    pub(in crate::solve) fn of(index: usize) -> Self {
        Self::from_dimacs(index as i32 + 1)
    }

    pub(in crate::solve) fn from_dimacs(number: i32) -> Self {
        Self(NonZeroI32::new(number).expect("variables count from 1"))
    }

    pub(in crate::solve) fn index(self) -> usize {
        self.0.unsigned_abs().get() as usize - 1
    }

    pub(in crate::solve) fn is_positive(self) -> bool {
        self.0.is_positive()
    }

    /// This literal if `keep` holds, and otherwise its negation.
    pub(in crate::solve) fn signed(self, keep: bool) -> Self {
        if keep { self } else { !self }
    }

    pub(in crate::solve) fn to_dimacs(self) -> i32 {
        self.0.get()
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

impl From<Lit> for NonZeroI32 {
    fn from(literal: Lit) -> Self {
        literal.0
    }
}
