//! Formulas in conjunctive normal form: reading, writing, normalising and generating them.

mod dimacs;
mod formula;
pub mod generate;
mod literal;
mod normal_form;
mod renumbering;
pub(crate) mod solver_output;
#[cfg(feature = "cli")]
pub(crate) mod spelled;
mod typed;
mod valuation;

pub use dimacs::{DimacsOptions, DimacsWarning, ParsedDimacs, read_dimacs};
pub use formula::Formula;
pub use literal::{Literal, Variable};
pub use normal_form::check_strict;
pub(crate) use normal_form::{Changes, NormalForm};
pub(crate) use renumbering::Renumbering;
pub use typed::{ParsedTyped, TypedWarning, read_typed};
pub(crate) use valuation::Literals;
pub use valuation::Valuation;
