//! What a SAT solver says of a formula.

use crate::cnf::Valuation;

pub(in crate::verify) enum SatAnswer {
    Satisfiable(Option<Valuation>),
    Unsatisfiable,
    Unknown,
}

impl SatAnswer {
    pub(in crate::verify) fn is_satisfiable(&self) -> Option<bool> {
        match self {
            Self::Satisfiable(_) => Some(true),
            Self::Unsatisfiable => Some(false),
            Self::Unknown => None,
        }
    }
}
