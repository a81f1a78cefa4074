//! The engine in pure Rust, for WebAssembly, where `CaDiCaL` does not compile.
//!
//! It is `batsat` and not varisat, because the two sides of a cross-check share no solver.

use std::cell::RefCell;

use batsat::{SolverInterface, lbool};

use super::Lit;
use super::encoding::{Origin, Sink};
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;

/// `batsat` asks whether to stop before each decision.
const WORK_PER_CALLBACK: usize = 900;

pub(super) struct Engine {
    solver: batsat::Solver<Watch>,
}

#[derive(Default)]
struct Watch {
    budget: RefCell<Budget>,
    /// The work at which the turn ends.
    end: u64,
}

impl batsat::Callbacks for Watch {
    fn stop(&self) -> bool {
        let mut budget = self.budget.borrow_mut();
        budget.spend(WORK_PER_CALLBACK).is_err() || budget.spent() >= self.end
    }
}

fn native(literal: Lit) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::unsafe_from_idx(literal.index() as u32), literal.is_positive())
}

impl Engine {
    /// `batsat` has one configuration for all clauses.
    pub(super) fn new(variables: usize, _is_structured: bool) -> Self {
        let mut engine = Self { solver: batsat::Solver::default() };
        for _ in 0..variables {
            engine.solver.new_var_default();
        }
        engine
    }

    /// Whether the clauses can be satisfied under `assumptions`, unless `allowance` runs out first.
    pub(super) fn solve(
        &mut self,
        assumptions: &[Lit],
        allowance: u64,
        budget: &mut Budget,
    ) -> Result<Option<bool>, Limit> {
        budget.spend(WORK_PER_CALLBACK + 4 * (self.solver.num_vars() as usize + assumptions.len()))?;
        *self.solver.cb_mut() = Watch { budget: RefCell::new(budget.fork()), end: allowance };
        let assumptions: Vec<_> = assumptions.iter().copied().map(native).collect();
        let answer = self.solver.solve_limited(&assumptions);
        // A long search does more work than a 32-bit `usize` can count.
        budget.spend(usize::try_from(self.solver.cb().budget.borrow().spent()).unwrap_or(usize::MAX))?;
        if answer == lbool::UNDEF {
            return budget.check().map(|()| None);
        }
        Ok(Some(answer == lbool::TRUE))
    }

    /// The literal's value after a satisfiable call.
    pub(super) fn value(&self, literal: Lit) -> bool {
        self.solver.value_lit(native(literal)) == lbool::TRUE
    }

    /// Whether the assumption is to blame for an unsatisfiable call.
    pub(super) fn failed(&self, assumption: Lit) -> bool {
        // The core is a clause, so it holds the assumptions negated.
        self.solver.unsat_core_contains_lit(!native(assumption))
    }
}

impl Sink for Engine {
    fn clause(&mut self, literals: &[Lit], _: Origin) {
        self.solver.add_clause_reuse(&mut literals.iter().copied().map(native).collect());
    }

    fn counter(&mut self, _: &[Lit], _: usize) -> Lit {
        Lit::of(self.solver.new_var_default().idx() as usize)
    }
}
