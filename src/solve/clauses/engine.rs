//! The embedded CaDiCaL, under a budget.
//!
//! CaDiCaL alternates between rapid restarts and a stable search. The stable search alone halves the time on random
//! formulas, but takes a hundred times as long on the ordering principle, and nothing in the clauses tells the two kinds
//! apart. So it gets only an *opening*, a counted amount of work on a small formula. The default then starts afresh.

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
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;
use crate::solve::tuning::{OPENING_LITERALS, OPENING_WORK};

/// CaDiCaL passes two checkpoints for each decision, and skips this many before it asks whether to stop.
const SKIPPED_CHECKPOINTS: i32 = 21;
/// That is about ten decisions.
const WORK_PER_CALLBACK: usize = 9000;

pub(super) struct Engine {
    solver: Cadical,
    /// Those that a solution gives values to. The counters follow.
    own_variables: usize,
    variables: usize,
    /// There is none once the default configuration has taken over.
    opening: Option<Opening>,
}

struct Opening {
    /// CaDiCaL takes options only before its first clause, so the next solver needs them all again.
    clauses: Rows<Lit>,
    work_left: u64,
}

fn native(literal: Lit) -> pindakaas::Lit {
    pindakaas::Lit::from_raw(NonZeroI32::from(literal))
}

fn new_solver(variables: usize, is_stable_only: bool) -> Cadical {
    let mut solver = Cadical::default();
    solver.set_option("terminateint", SKIPPED_CHECKPOINTS);
    solver.set_option("stabilizeonly", is_stable_only.into());
    let _ = solver.new_var_range(variables);
    solver
}

impl Engine {
    pub(super) fn new(variables: usize) -> Self {
        let opening = (variables <= OPENING_LITERALS.get())
            .then(|| Opening { clauses: Rows::default(), work_left: OPENING_WORK.get() as u64 });
        Self { solver: new_solver(variables, opening.is_some()), own_variables: variables, variables, opening }
    }

    /// Tries to satisfy the clauses under `assumptions`, until `allowance` or the opening runs out.
    pub(super) fn solve(&mut self, assumptions: &[Lit], allowance: u64, budget: &mut Budget) -> Result<Reply, Limit> {
        budget.spend(WORK_PER_CALLBACK + 4 * (self.variables + assumptions.len()))?;
        self.end_opening_if(|opening| opening.work_left == 0);
        let allowance = self.opening.as_ref().map_or(allowance, |opening| opening.work_left.min(allowance));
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
        let spent = spent.load(Ordering::Relaxed);
        if let Some(opening) = &mut self.opening {
            opening.work_left = opening.work_left.saturating_sub(spent);
        }
        budget.spend(spent as usize)?;
        if let Reply::Paused = reply {
            budget.check()?;
        }
        Ok(reply)
    }

    fn end_opening_if(&mut self, is_over: impl FnOnce(&mut Opening) -> bool) {
        if let Some(opening) = self.opening.take_if(is_over) {
            self.solver = new_solver(self.own_variables, false);
            opening.clauses.iter().for_each(|clause| self.clause(clause, Origin::Other));
        }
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
        if let Some(opening) = &mut self.opening {
            opening.clauses.push_row(literals.iter().copied());
        }
        self.end_opening_if(|opening| opening.clauses.items().len() > OPENING_LITERALS.get());
    }

    fn counter(&mut self, _: &[Lit], _: usize) -> Lit {
        self.variables += 1;
        Lit::of(self.variables - 1)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::solve::tuning::{LOWERED, Threshold};

    /// Seven pigeons in six holes, which have a solution as soon as any one clause is lost.
    fn pigeonhole(lowered: Threshold) -> Engine {
        LOWERED.set(1 << lowered.switch);
        let sits = |pigeon: usize, hole: usize| Lit::of(6 * pigeon + hole);
        let mut engine = Engine::new(42);
        for pigeon in 0..7 {
            engine.clause(&(0..6).map(|hole| sits(pigeon, hole)).collect_vec(), Origin::Other);
            for (other, hole) in (0..pigeon).cartesian_product(0..6) {
                engine.clause(&[!sits(pigeon, hole), !sits(other, hole)], Origin::Other);
            }
        }
        LOWERED.set(0);
        engine
    }

    fn reply(engine: &mut Engine) -> Reply {
        engine.solve(&[], u64::MAX, &mut Budget::default()).unwrap()
    }

    #[test]
    fn the_opening_ends_with_its_work_and_loses_no_clause() {
        let mut engine = pigeonhole(OPENING_WORK);
        assert!(matches!(reply(&mut engine), Reply::Paused));
        assert!(matches!(reply(&mut engine), Reply::Conflict(_)));
        assert!(engine.opening.is_none());
    }

    #[test]
    fn the_opening_ends_with_too_many_literals_and_loses_no_clause() {
        let mut engine = pigeonhole(OPENING_LITERALS);
        assert!(engine.opening.is_none());
        assert!(matches!(reply(&mut engine), Reply::Conflict(_)));
    }
}
