//! Finds the least loss within a room, by the core-guided OLL method of Andres, Kaufmann, Matheis and Schaub.
//!
//! Each unit of a penalty is a soft literal, which loses a weight when false. A set of them that cannot all hold
//! proves that the smallest of their weights is lost, and gives way to soft literals that say that no more of them fail.

use std::collections::BTreeMap;

use dashu_int::IBig;
use itertools::Itertools;

use super::Lit;
use super::encoding::{self, Origin, Sink};
use super::engine::Engine;
use super::model::{Model, Penalty, check_size};
use super::presolve::Presolved;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;

/// Invariant: every solution within the room loses `proved_loss`, plus the weights of the soft literals that it fails.
pub(super) struct Minimiser {
    engine: Engine,
    soft: BTreeMap<Lit, IBig>,
    pub(super) proved_loss: IBig,
    /// The literals of all counters so far.
    size: usize,
}

pub(super) enum Step {
    /// The values of the model's variables.
    Solution(Vec<bool>),
    /// No solution is within the room.
    Exhausted,
    Unfinished,
}

impl Minimiser {
    pub(super) fn new(model: &Model, presolved: &Presolved, budget: &mut Budget) -> Result<Self, Limit> {
        let mut engine =
            Engine::new(presolved.variable_count(), !model.penalties.is_empty() || presolved.is_structured());
        encoding::encode(presolved, &mut engine, budget)?;
        let mut minimiser = Self { engine, soft: BTreeMap::new(), proved_loss: IBig::ZERO, size: 0 };
        model.penalties.iter().try_for_each(|penalty| minimiser.add_penalty(penalty, presolved, budget))?;
        Ok(minimiser)
    }

    /// One call of the solver. `room` may shrink from step to step.
    pub(super) fn step(
        &mut self,
        (model, presolved): (&Model, &Presolved),
        room: &IBig,
        allowance: u64,
        budget: &mut Budget,
    ) -> Result<Step, Limit> {
        let slack = room - &self.proved_loss;
        if slack < IBig::ZERO {
            return Ok(Step::Exhausted);
        }
        for (literal, _) in self.soft.extract_if(.., |_, weight| *weight > slack) {
            self.engine.clause(&[literal], Origin::Other);
        }
        let assumed = self.soft.keys().copied().collect_vec();
        Ok(match self.engine.solve(&assumed, allowance, budget)? {
            None => Step::Unfinished,
            Some(true) => Step::Solution(presolved.restore(model, |literal| self.engine.value(literal))),
            Some(false) => {
                let conflict = assumed.into_iter().filter(|&literal| self.engine.failed(literal)).collect_vec();
                let Some(weight) = conflict.iter().map(|literal| &self.soft[literal]).min().cloned() else {
                    return Ok(Step::Exhausted);
                };
                self.relax(&conflict, &weight, &slack, budget)?;
                Step::Unfinished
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
                let kept = self.engine.fresh_variable();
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

    /// Accounts for a set of soft literals of which one must fail, and of which the lightest has `weight`.
    fn relax(&mut self, conflict: &[Lit], weight: &IBig, slack: &IBig, budget: &mut Budget) -> Result<(), Limit> {
        self.proved_loss += weight;
        for literal in conflict {
            let rest = self.soft.remove(literal).unwrap_or_default() - weight;
            self.add_soft(*literal, &rest);
        }
        // Counting stops at the first number of failures that the slack cannot pay for.
        let unaffordable = (1..conflict.len()).find(|&failures| weight * failures > *slack);
        let reach = unaffordable.unwrap_or(conflict.len());
        let failed = self.counter(&conflict.iter().map(|&literal| !literal).collect_vec(), reach, budget)?;
        self.engine.clause(&failed[..1], Origin::Other);
        failed[1..].iter().for_each(|&more| self.add_soft(!more, weight));
        if unaffordable.is_some() {
            self.engine.clause(&[!failed[reach - 1]], Origin::Other);
        }
        Ok(())
    }
}
