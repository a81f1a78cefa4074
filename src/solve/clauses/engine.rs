//! The embedded `CaDiCaL`, under a budget.

use super::Lit;
use super::encoding::{Origin, Sink};
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;

/// `CaDiCaL` asks whether to stop about every ten decisions.
const WORK_PER_CALLBACK: usize = 9000;
/// A solver with more is freed on a thread of its own.
const MANY_CLAUSES: usize = 20_000;

pub(super) struct Engine {
    solver: cadical::Solver<Watch>,
    variables: usize,
}

struct Watch {
    budget: Budget,
    /// The work at which the turn ends.
    end: u64,
}

impl cadical::Callbacks for Watch {
    fn terminate(&mut self) -> bool {
        self.budget.spend(WORK_PER_CALLBACK).is_err() || self.budget.spent() >= self.end
    }
}

impl Engine {
    /// CaDiCaL alternates between rapid restarts, which pay on circuits, parities and other encodings,
    /// and a steady search. Without such structure the steady search alone takes about half the time.
    pub(super) fn new(variables: usize, is_structured: bool) -> Self {
        let steady = (!is_structured).then(|| cadical::Solver::with_config("sat").ok());
        let mut solver = steady.flatten().unwrap_or_default();
        solver.reserve(variables as i32);
        Self { solver, variables }
    }

    /// Whether the clauses can be satisfied under `assumptions`, unless `allowance` runs out first.
    pub(super) fn solve(
        &mut self,
        assumptions: &[Lit],
        allowance: u64,
        budget: &mut Budget,
    ) -> Result<Option<bool>, Limit> {
        budget.spend(WORK_PER_CALLBACK + 4 * (self.variables + assumptions.len()))?;
        self.solver.set_callbacks(Some(Watch { budget: budget.fork(), end: allowance }));
        let answer = self.solver.solve_with(assumptions.iter().map(|literal| literal.to_dimacs()));
        budget.spend(self.solver.get_callbacks().map_or(0, |watch| watch.budget.spent() as usize))?;
        if answer.is_none() {
            budget.check()?;
        }
        Ok(answer)
    }

    /// The literal's value after a satisfiable call.
    pub(super) fn value(&self, literal: Lit) -> bool {
        (self.solver.value(Lit::of(literal.index()).to_dimacs()) == Some(true)) == literal.is_positive()
    }

    /// Whether the assumption is to blame for an unsatisfiable call.
    pub(super) fn failed(&self, assumption: Lit) -> bool {
        self.solver.failed(assumption.to_dimacs())
    }
}

impl Drop for Engine {
    /// Freeing a large solver clause by clause is slow, and nobody need wait for that.
    fn drop(&mut self) {
        if self.solver.num_clauses() > MANY_CLAUSES {
            let solver = std::mem::take(&mut self.solver);
            // If no thread starts, the closure frees the solver here.
            let _ = std::thread::Builder::new().spawn(move || drop(solver));
        }
    }
}

impl Sink for Engine {
    fn clause(&mut self, literals: &[Lit], _: Origin) {
        self.solver.add_clause(literals.iter().map(|literal| literal.to_dimacs()));
    }

    fn counter(&mut self, _: &[Lit], _: usize) -> Lit {
        self.variables += 1;
        Lit::of(self.variables - 1)
    }
}
