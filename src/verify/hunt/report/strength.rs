//! How far a hunt's evidence reaches.

use std::fmt;

use serde::Serialize;

use crate::cnf::Formula;
use crate::text::count;

/// The largest formulas on which every check held. A pass says nothing of larger ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Strength {
    /// The largest satisfiable formula that both solvers decided.
    pub satisfiable: Option<Size>,
    /// The largest unsatisfiable formula that both solvers decided.
    pub unsatisfiable: Option<Size>,
    /// The largest formula whose encoded witness was checked.
    pub encoded: Option<Size>,
}

/// The size of a formula. More clauses make it larger, and then more variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[non_exhaustive]
pub struct Size {
    /// Its number of clauses.
    pub clauses: usize,
    /// Its number of variables.
    pub variables: usize,
}

impl Size {
    pub(crate) fn of(formula: &Formula) -> Self {
        Self { clauses: formula.clause_count(), variables: formula.variable_count() }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}, {}", count(self.variables, "variable"), count(self.clauses, "clause")))
    }
}
