//! Dense numbers for the variables in use, so that memory follows the content and not the highest number.

use super::{Literal, Variable};

#[derive(Clone, Debug)]
pub(crate) struct Renumbering {
    used: Vec<Variable>,
    /// The position in `used` by variable index. Left empty when the numbers are too sparse for a table.
    positions: Vec<u32>,
}

impl Renumbering {
    pub(crate) fn of(literals: &[Literal]) -> Self {
        let variables = || literals.iter().map(|literal| literal.variable());
        let highest = variables().map(Variable::number).max().unwrap_or(0) as usize;
        if highest > 4 * literals.len() {
            let mut used: Vec<_> = variables().collect();
            used.sort_unstable();
            used.dedup();
            return Self { used, positions: Vec::new() };
        }
        let mut positions = vec![0; highest];
        variables().for_each(|variable| positions[variable.index()] = 1);
        let used: Vec<_> = (0..highest).filter(|&index| positions[index] == 1).map(Variable::from_index).collect();
        for (position, variable) in used.iter().enumerate() {
            positions[variable.index()] = position as u32;
        }
        Self { used, positions }
    }

    /// The variables in use, ascending. Position `i` becomes variable `i + 1`.
    pub(crate) fn used(&self) -> &[Variable] {
        &self.used
    }

    /// Renumbers a literal whose variable is in use.
    pub(crate) fn apply(&self, literal: Literal) -> Literal {
        let variable = literal.variable();
        let position = match self.positions.get(variable.index()) {
            Some(&position) => position as usize,
            None => self.used.partition_point(|&used| used < variable),
        };
        Variable::from_index(position).literal(literal.is_positive())
    }
}
