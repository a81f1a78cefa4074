//! The embedded `CaDiCaL`, under a budget.

use super::Lit;
use super::clauses::{Origin, Sink};
use crate::solve::budget::{Budget, Stop};

/// `CaDiCaL` asks whether to stop about every ten decisions.
const WORK_PER_CALLBACK: usize = 1500;
/// A solver with more is freed on a thread of its own.
const MANY_CLAUSES: usize = 20_000;

pub(super) struct Engine {
    solver: cadical::Solver<Watch>,
    variables: usize,
}

struct Watch {
    budget: Budget,
    stop: Option<Stop>,
}

impl cadical::Callbacks for Watch {
    fn terminate(&mut self) -> bool {
        self.stop = self.budget.spend(WORK_PER_CALLBACK).err();
        self.stop.is_some()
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

    /// Whether the clauses can be satisfied under `assumptions`.
    pub(super) fn solve(&mut self, assumptions: &[Lit], budget: &mut Budget) -> Result<bool, Stop> {
        self.solver.set_callbacks(Some(Watch { budget: *budget, stop: None }));
        let answer = self.solver.solve_with(assumptions.iter().map(|literal| literal.to_dimacs()));
        let stop = self.solver.get_callbacks().and_then(|watch| {
            *budget = watch.budget;
            watch.stop.take()
        });
        answer.ok_or(stop.unwrap_or(Stop::OutOfWork))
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
