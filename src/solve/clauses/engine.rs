//! The embedded CaDiCaL, under a budget.
//!
//! It keeps its default configuration. That for satisfiable formulas halves the time on random ones, but takes a hundred
//! times as long on the ordering principle, and nothing in the clauses tells the two kinds apart.

use std::num::NonZeroI32;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use pindakaas::solver::cadical::Cadical;
use pindakaas::solver::{Assumptions, FailedAssumptions, SolveResult, TermSignal, TerminateCallback};
use pindakaas::{ClauseDatabase, Valuation};
use smallvec::SmallVec;

use super::Lit;
use super::encoding::{Origin, Sink};
use super::reply::Reply;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;

/// CaDiCaL passes two checkpoints for each decision, and skips this many before it asks whether to stop.
const SKIPPED_CHECKPOINTS: i32 = 21;
/// That is about ten decisions.
const WORK_PER_CALLBACK: usize = 9000;

pub(super) struct Engine {
    solver: Cadical,
    /// Those that a solution gives values to. The counters follow.
    own_variables: usize,
    variables: usize,
}

fn native(literal: Lit) -> pindakaas::Lit {
    pindakaas::Lit::from_raw(NonZeroI32::from(literal))
}

impl Engine {
    pub(super) fn new(variables: usize) -> Self {
        let mut solver = Cadical::default();
        solver.set_option("terminateint", SKIPPED_CHECKPOINTS);
        let _ = solver.new_var_range(variables);
        Self { solver, own_variables: variables, variables }
    }

    /// Tries to satisfy the clauses under `assumptions`, until `allowance` runs out.
    pub(super) fn solve(&mut self, assumptions: &[Lit], allowance: u64, budget: &mut Budget) -> Result<Reply, Limit> {
        budget.spend(WORK_PER_CALLBACK + 4 * (self.variables + assumptions.len()))?;
        let spent = self.stop_after(allowance, budget.fork());
        let reply = match self.solver.solve_assuming(assumptions.iter().copied().map(native)) {
            SolveResult::Satisfied(solution) => {
                Reply::Solution((0..self.own_variables).map(|index| solution.value(native(Lit::of(index)))).collect())
            }
            SolveResult::Unsatisfiable(blamed) => {
                Reply::Conflict(assumptions.iter().copied().filter(|&literal| blamed.fail(native(literal))).collect())
            }
            SolveResult::Unknown => Reply::Paused,
        };
        budget.spend(spent.load(Ordering::Relaxed) as usize)?;
        if let Reply::Paused = reply {
            budget.check()?;
        }
        Ok(reply)
    }

    /// Returns the count of the work that the next call does.
    fn stop_after(&mut self, allowance: u64, mut budget: Budget) -> Arc<AtomicU64> {
        let spent = Arc::new(AtomicU64::new(0));
        let count = Arc::clone(&spent);
        self.solver.set_terminate_callback(Some(move || {
            let is_over = budget.spend(WORK_PER_CALLBACK).is_err() || budget.spent() >= allowance;
            count.store(budget.spent(), Ordering::Relaxed);
            if is_over { TermSignal::Terminate } else { TermSignal::Continue }
        }));
        spent
    }
}

impl Sink for Engine {
    fn clause(&mut self, literals: &[Lit], _: Origin) {
        let clause: SmallVec<[_; 8]> = literals.iter().copied().map(native).collect();
        // The error only says that the clause is empty. The solver has it all the same.
        let _ = self.solver.add_clause_from_slice(&clause);
    }

    fn counter(&mut self, _: &[Lit], _: usize) -> Lit {
        self.variables += 1;
        Lit::of(self.variables - 1)
    }
}
