//! The engine in pure Rust, for WebAssembly, where `CaDiCaL` does not compile.
//!
//! It is `batsat` and not varisat, because the two sides of a cross-check share no solver.

use std::cell::RefCell;

use batsat::{SolverInterface, lbool};

use super::Lit;
use super::encoding::{Origin, Sink};
use super::reply::Reply;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;

/// `batsat` asks whether to stop before each decision.
const WORK_PER_CALLBACK: usize = 900;

pub(super) struct Engine {
    solver: batsat::Solver<Watch>,
    /// Those that a solution gives values to. The counters follow.
    own_variables: usize,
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
    pub(super) fn new(variables: usize) -> Self {
        let mut engine = Self { solver: batsat::Solver::default(), own_variables: variables };
        for _ in 0..variables {
            engine.solver.new_var_default();
        }
        engine
    }

    /// Tries to satisfy the clauses under `assumptions`, until `allowance` runs out.
    pub(super) fn solve(&mut self, assumptions: &[Lit], allowance: u64, budget: &mut Budget) -> Result<Reply, Limit> {
        budget.spend(WORK_PER_CALLBACK + 4 * (self.solver.num_vars() as usize + assumptions.len()))?;
        *self.solver.cb_mut() = Watch { budget: RefCell::new(budget.fork()), end: allowance };
        let answer = self.solver.solve_limited(&assumptions.iter().copied().map(native).collect::<Vec<_>>());
        // A long search does more work than a 32-bit `usize` can count.
        budget.spend(usize::try_from(self.solver.cb().budget.borrow().spent()).unwrap_or(usize::MAX))?;
        if answer == lbool::TRUE {
            let value = |index| self.solver.value_lit(native(Lit::of(index))) == lbool::TRUE;
            Ok(Reply::Solution((0..self.own_variables).map(value).collect()))
        } else if answer == lbool::FALSE {
            // The core is a clause, so it holds the assumptions negated.
            let is_blamed = |&literal: &Lit| self.solver.unsat_core_contains_lit(!native(literal));
            Ok(Reply::Conflict(assumptions.iter().copied().filter(is_blamed).collect()))
        } else {
            budget.check().map(|()| Reply::Paused)
        }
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
