//! A formula exactly as it was given.

use std::io::{self, Write};

use super::{Literal, Renumbering, Valuation, Variable};
use crate::rows::Rows;

/// A conjunction of clauses. Clauses may be empty or wide, and may repeat literals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula {
    variables: u32,
    clauses: Rows<Literal>,
    /// Empty unless the formula was typed with names.
    names: Vec<String>,
}

impl Formula {
    /// A formula of these clauses, over the variables up to the highest they use.
    pub fn new<C: IntoIterator<Item = Literal>>(clauses: impl IntoIterator<Item = C>) -> Self {
        Self::from_rows(0, clauses.into_iter().collect())
    }

    /// The example in Figure 1 of the paper.
    pub fn example() -> Self {
        let clauses = [[1, 2, 3], [1, -2, 3], [-1, 2, 3], [-1, 2, -3]];
        Self::new(clauses.map(|clause| clause.into_iter().filter_map(Literal::from_dimacs)))
    }

    pub(crate) fn from_rows(declared_variables: u32, clauses: Rows<Literal>) -> Self {
        let highest = clauses.items().iter().map(|literal| literal.variable().number()).max();
        Self { variables: declared_variables.max(highest.unwrap_or(0)), clauses, names: Vec::new() }
    }

    pub(crate) fn with_names(self, names: Vec<String>) -> Self {
        Self { names, ..self }
    }

    /// The number of variables, unused ones included.
    pub fn variable_count(&self) -> usize {
        self.variables as usize
    }

    /// The number of clauses.
    pub fn clause_count(&self) -> usize {
        self.clauses.len()
    }

    /// The clauses, in order.
    pub fn clauses(&self) -> impl ExactSizeIterator<Item = &[Literal]> + Clone {
        self.clauses.iter()
    }

    pub(crate) fn rows(&self) -> &Rows<Literal> {
        &self.clauses
    }

    /// The name that a typed formula gave the variable.
    pub fn name(&self, variable: Variable) -> Option<&str> {
        self.names.get(variable.index()).map(String::as_str)
    }

    /// A literal as its user wrote it, for a message: `!rain`, or `-3`.
    pub(crate) fn spell(&self, literal: Literal) -> String {
        let sign = if literal.is_positive() { "" } else { "!" };
        self.name(literal.variable())
            .map_or(literal.to_string(), |name| format!("{sign}{}", crate::text::printable(name)))
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    /// The position, from 0, of the first clause that `valuation` makes false.
    pub fn first_false_clause(&self, valuation: &Valuation) -> Option<usize> {
        self.clauses().position(|clause| !clause.iter().any(|&literal| valuation.satisfies(literal)))
    }

    /// Whether `valuation` makes every clause true.
    pub fn is_satisfied_by(&self, valuation: &Valuation) -> bool {
        self.first_false_clause(valuation).is_none()
    }

    /// The same clauses over variables 1, 2, ... with none unused.
    pub(crate) fn compacted(&self) -> Self {
        let dense = Renumbering::of(self.clauses.items());
        Self::new(self.clauses().map(|clause| clause.iter().map(|&literal| dense.apply(literal))))
    }

    /// Writes the formula as DIMACS. Names of variables become comments.
    ///
    /// # Errors
    /// Passes on the errors of `out`.
    pub fn write_dimacs(&self, mut out: impl Write) -> io::Result<()> {
        for (index, name) in self.names.iter().enumerate() {
            writeln!(out, "c {} = {}", index + 1, crate::text::printable(name))?;
        }
        writeln!(out, "p cnf {} {}", self.variables, self.clause_count())?;
        let mut digits = itoa::Buffer::new();
        for clause in self.clauses() {
            for literal in clause {
                out.write_all(digits.format(literal.to_dimacs()).as_bytes())?;
                out.write_all(b" ")?;
            }
            out.write_all(b"0\n")?;
        }
        Ok(())
    }

    pub(crate) fn to_dimacs(&self) -> String {
        let mut bytes = Vec::new();
        self.write_dimacs(&mut bytes).expect("writing to memory cannot fail");
        String::from_utf8_lossy(&bytes).into_owned()
    }
}
