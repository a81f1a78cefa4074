//! Finds the least loss within a room, by the MaxSAT method OLL (Andres, Kaufmann, Matheis and Schaub,
//! "Unsatisfiability-based optimization in clasp", 2012).
//!
//! Each unit of a penalty is a soft literal, which loses a weight when false. A set of them that cannot all hold is a
//! *conflict*; the literature says unsatisfiable core, but "core" means the core problem here. A conflict proves that
//! the smallest of its weights is lost, and gives way to soft literals that say that no more of them fail.
//! The first conflicts are [groups](super::groups), in which several may have to fail.

use std::collections::BTreeMap;

use dashu_int::IBig;
use itertools::Itertools;

use super::Lit;
use super::encoding::{self, Origin, Sink};
use super::engine::Engine;
use super::groups::Structure;
use super::model::{Model, Penalty, check_size};
use super::presolve::Presolved;
use super::reply::Reply;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;

/// Invariant: every solution within the room loses `proved_loss`, plus the weights of the soft literals that it fails.
pub(super) struct Minimiser {
    engine: Engine,
    soft: BTreeMap<Lit, IBig>,
    pub(super) proved_loss: IBig,
    /// Only soft literals of this weight or more are assumed. Heavy ones go first, so that their conflicts are not cut
    /// into many light ones.
    stratum: IBig,
    /// The literals of all counters so far.
    size: usize,
}

pub(super) enum Finding {
    /// The values of the model's variables.
    Solution(Vec<bool>),
    /// No solution is within the room.
    Exhausted,
    Unfinished,
}

impl Minimiser {
    pub(super) fn new(model: &Model, presolved: &Presolved, room: &IBig, budget: &mut Budget) -> Result<Self, Limit> {
        let mut engine = Engine::new(presolved.variable_count());
        encoding::encode(&presolved.constraints, &presolved.bounds, &mut engine, budget)?;
        let mut minimiser =
            Self { engine, soft: BTreeMap::new(), proved_loss: IBig::ZERO, stratum: IBig::ZERO, size: 0 };
        model.penalties.iter().try_for_each(|penalty| minimiser.add_penalty(penalty, presolved, budget))?;
        let variables = presolved.variable_count();
        let soft = minimiser.soft.keys().copied().filter(|literal| literal.index() < variables).collect_vec();
        if !soft.is_empty() {
            let structure = Structure::of(variables, &presolved.constraints, &presolved.bounds, budget);
            for group in structure.partition(&soft, budget)?.iter().filter(|group| group.literals.len() > 1) {
                minimiser.relax(&group.literals, group.literals.len() - group.most, room, budget)?;
            }
        }
        minimiser.stratum = minimiser.stratum_below(None);
        Ok(minimiser)
    }

    /// One call of the solver. `room` may shrink from step to step.
    pub(super) fn step(
        &mut self,
        (model, presolved): (&Model, &Presolved),
        room: &IBig,
        allowance: u64,
        budget: &mut Budget,
    ) -> Result<Finding, Limit> {
        let slack = room - &self.proved_loss;
        if slack < IBig::ZERO {
            return Ok(Finding::Exhausted);
        }
        for (literal, _) in self.soft.extract_if(.., |_, weight| *weight > slack) {
            self.engine.clause(&[literal], Origin::Other);
        }
        let assumed = self.soft.iter().filter(|(_, weight)| **weight >= self.stratum).map(|(&it, _)| it).collect_vec();
        Ok(match self.engine.solve(&assumed, allowance, budget)? {
            Reply::Paused => Finding::Unfinished,
            Reply::Solution(values) => {
                self.stratum = self.stratum_below(Some(&self.stratum));
                Finding::Solution(presolved.restore(model, &values))
            }
            Reply::Conflict(conflict) if conflict.is_empty() => Finding::Exhausted,
            Reply::Conflict(conflict) => {
                self.relax(&conflict, 1, room, budget)?;
                Finding::Unfinished
            }
        })
    }

    fn add_penalty(&mut self, penalty: &Penalty, presolved: &Presolved, budget: &mut Budget) -> Result<(), Limit> {
        let guard = penalty.guard.and_then(|guard| presolved.image(guard));
        let literals = penalty.literals.iter().filter_map(|&literal| presolved.image(literal)).collect_vec();
        let reached = self.counter(&literals, penalty.wanted, budget)?;
        let unreachable = &penalty.weight * (penalty.wanted - reached.len());
        match guard {
            Some(guard) => self.add_soft(!guard, &unreachable),
            None => self.proved_loss += unreachable,
        }
        for count in reached {
            let soft = guard.map_or(count, |guard| {
                let kept = self.engine.counter(&[!guard, count], 1);
                self.engine.clause(&[!kept, !guard, count], Origin::Other);
                kept
            });
            self.add_soft(soft, &penalty.weight);
        }
        Ok(())
    }

    fn counter(&mut self, literals: &[Lit], reach: usize, budget: &mut Budget) -> Result<Vec<Lit>, Limit> {
        self.size += encoding::totalizer_size(literals.len(), reach);
        check_size(self.size)?;
        budget.spend(64)?;
        encoding::totalizer(literals, reach, &mut self.engine, budget)
    }

    fn add_soft(&mut self, literal: Lit, weight: &IBig) {
        if !weight.is_zero() {
            *self.soft.entry(literal).or_default() += weight;
        }
    }

    /// Half the heaviest weight below the last stratum, or 0 if there is none.
    fn stratum_below(&self, last: Option<&IBig>) -> IBig {
        let lighter = self.soft.values().filter(|&weight| last.is_none_or(|last| weight < last));
        lighter.max().map_or(IBig::ZERO, |weight| weight / 2)
    }

    /// Accounts for a set of soft literals of which at least `failures` must fail.
    fn relax(&mut self, conflict: &[Lit], failures: usize, room: &IBig, budget: &mut Budget) -> Result<(), Limit> {
        let weight = conflict.iter().map(|literal| &self.soft[literal]).min().cloned().unwrap_or_default();
        self.proved_loss += &weight * failures;
        for literal in conflict {
            let rest = self.soft.remove(literal).unwrap_or_default() - &weight;
            self.add_soft(*literal, &rest);
        }
        // Counting stops at the first number of failures that the room cannot pay for.
        let slack = room - &self.proved_loss;
        let unaffordable = (failures + 1..=conflict.len()).find(|&count| &weight * (count - failures) > slack);
        let reach = unaffordable.unwrap_or(conflict.len());
        let failed = self.counter(&conflict.iter().map(|&literal| !literal).collect_vec(), reach, budget)?;
        self.engine.clause(&[failed[failures - 1]], Origin::Other);
        failed[failures..].iter().for_each(|&more| self.add_soft(!more, &weight));
        if unaffordable.is_some() {
            self.engine.clause(&[!failed[reach - 1]], Origin::Other);
        }
        Ok(())
    }
}
