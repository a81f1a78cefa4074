//! Finds the least loss within a room, by the core-guided OLL method of Andres, Kaufmann, Matheis and Schaub.
//!
//! Each place of a tally is a wish: a literal that loses a weight when false. A set of wishes that cannot all
//! hold proves that the smallest of their weights is lost, and gives way to wishes that no more of them fail.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Lit;
use super::clauses::{self, Origin, Sink};
use super::engine::Engine;
use super::model::{Model, check_size};
use super::presolve::Presolved;
use crate::mcap::{Decimal, Sum};
use crate::solve::budget::{Budget, Stop};
use crate::solve::standing::Standing;

/// Searches until the standing is settled, or no assignment within `room` can improve it.
pub(super) fn minimise(
    model: &Model,
    presolved: &Presolved,
    room: &Decimal,
    standing: &mut Standing,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let ceiling = &standing.ceiling.bound;
    let fitness_at = |loss: &Decimal| ceiling.minus(loss).unwrap_or_default();
    let mut search = Search::new(model, presolved, budget)?;
    // Heavy wishes go first, so that their conflicts are not cut into many light ones.
    let mut threshold = search.next_threshold(None);
    while let Some(slack) = room.minus(&search.proved_loss) {
        let at_best = fitness_at(&search.proved_loss);
        if !model.is_partial {
            standing.lower_bound_to(at_best.clone());
        }
        if standing.is_settled() || at_best < standing.floor() {
            return Ok(());
        }
        search.insist_on_wishes_above(&slack);
        let assumed =
            search.wishes.iter().filter(|(_, weight)| **weight >= threshold).map(|(&wish, _)| wish).collect_vec();
        if search.engine.solve(&assumed, budget)? {
            let values = presolved.restore(model, |literal| search.engine.value(literal));
            standing.offer(fitness_at(&loss(model, &values)), || model.assignment(&values));
            threshold = search.next_threshold(Some(&threshold));
        } else {
            let conflict = assumed.into_iter().filter(|&wish| search.engine.failed(wish)).collect_vec();
            if !search.relax(&conflict, &slack)? {
                break;
            }
        }
    }
    if !model.is_partial {
        standing.rule_out(&fitness_at(room));
    }
    Ok(())
}

fn loss(model: &Model, values: &[bool]) -> Decimal {
    Sum::of(model.tallies.iter().map(|tally| {
        let filled = tally.literals.iter().filter(|literal| values[literal.index()]).count();
        tally.weight.times(&(tally.places.saturating_sub(filled) as u64).into())
    }))
}

struct Search {
    engine: Engine,
    wishes: BTreeMap<Lit, Decimal>,
    /// Every assignment within the room loses this, plus the weights of the wishes it fails.
    proved_loss: Decimal,
}

impl Search {
    fn new(model: &Model, presolved: &Presolved, budget: &Budget) -> Result<Self, Stop> {
        let mut engine =
            Engine::new(presolved.variable_count(), !model.tallies.is_empty() || presolved.is_structured());
        clauses::encode(model, presolved, &mut engine, budget.deadline)?;
        let mut search = Self { engine, wishes: BTreeMap::new(), proved_loss: Decimal::ZERO };
        for tally in &model.tallies {
            budget.deadline.check()?;
            let literals = tally.literals.iter().filter_map(|&literal| presolved.image(literal)).collect_vec();
            let filled = clauses::totalizer(&literals, tally.places, &mut search.engine);
            let unfillable = (tally.places - filled.len()) as u64;
            search.proved_loss = search.proved_loss.plus(&tally.weight.times(&unfillable.into()));
            filled.into_iter().for_each(|place| search.wish(place, &tally.weight));
        }
        Ok(search)
    }

    fn wish(&mut self, literal: Lit, weight: &Decimal) {
        let total = self.wishes.entry(literal).or_default();
        *total = total.plus(weight);
    }

    /// Half the heaviest weight below the last threshold, or 0 if there is none.
    fn next_threshold(&self, last: Option<&Decimal>) -> Decimal {
        let lighter = self.wishes.values().filter(|&weight| last.is_none_or(|last| weight < last));
        lighter.max().map_or(Decimal::ZERO, |weight| weight.times(&Decimal::new(5, -1)))
    }

    fn insist_on_wishes_above(&mut self, slack: &Decimal) {
        for (wish, _) in self.wishes.extract_if(.., |_, weight| *weight > *slack) {
            self.engine.clause(&[wish], Origin::Other);
        }
    }

    /// Accounts for a set of wishes of which one must fail. Returns false if the set is empty.
    fn relax(&mut self, conflict: &[Lit], slack: &Decimal) -> Result<bool, Stop> {
        let Some(weight) = conflict.iter().map(|wish| &self.wishes[wish]).min().cloned() else {
            return Ok(false);
        };
        self.proved_loss = self.proved_loss.plus(&weight);
        for wish in conflict {
            let rest = self.wishes.remove(wish).and_then(|before| before.minus(&weight));
            self.wishes.extend(rest.filter(|rest| !rest.is_zero()).map(|rest| (*wish, rest)));
        }
        // Counting stops at the first number of failures that the slack cannot pay for.
        let unaffordable = (1..conflict.len()).find(|&failures| weight.times(&(failures as u64).into()) > *slack);
        let reach = unaffordable.unwrap_or(conflict.len());
        check_size(conflict.len() * reach)?;
        let failed = clauses::totalizer(&conflict.iter().map(|&wish| !wish).collect_vec(), reach, &mut self.engine);
        self.engine.clause(&failed[..1], Origin::Other);
        failed[1..].iter().for_each(|&more| self.wish(!more, &weight));
        if unaffordable.is_some() {
            self.engine.clause(&[!failed[reach - 1]], Origin::Other);
        }
        Ok(true)
    }
}
