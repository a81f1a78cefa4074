//! Which valid assignments a decoder gets beside the solver's. A proof must decode any of them.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::cnf::Formula;
use crate::mcap::{Assignment, Campaign, Customer, Instance};
use crate::solve::{Deadline, Witnesses, sample_witnesses};

/// No built-in variant has more on a formula over three variables. One idle customer can multiply the number.
const MAX_LISTED: usize = 5000;
const QUICK_ROUNDS: usize = 2;
const SPARING_ROUNDS: usize = 16;
const SHORT_ROUND: usize = 8;
/// Enough to reach most assignments of a small instance.
const LONG_ROUND: usize = 64;
const REPLAYED: usize = 32;
/// A zero cell is what a decoder is most likely to overlook.
const ZERO_CELL_INTEREST: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Thoroughness {
    /// Decoding is cheap but formulas are many: all of them over three variables, and a sample on short formulas.
    Quick,
    /// Each decoding starts a process: the few that differ most.
    Sparing,
    /// As `Sparing`, and then some more.
    Replay,
}

/// A limit only makes them fewer.
pub(crate) fn others<'a>(
    formula: &Formula,
    instance: &'a Instance,
    known: Assignment,
    thoroughness: Thoroughness,
    deadline: Deadline,
) -> Box<dyn Iterator<Item = Assignment> + 'a> {
    let sample =
        |rounds, per_round| sample_witnesses(instance, &known, rounds, per_round, deadline).unwrap_or_default();
    let per_round = if formula.clause_count() <= 8 { LONG_ROUND } else { SHORT_ROUND };
    let best = |count| most_different(instance, &known, sample(SPARING_ROUNDS, per_round), count);
    let chosen = match (thoroughness, formula.clause_count()) {
        (Thoroughness::Quick, ..=8) if is_set_over_three_variables(formula) => {
            return Box::new(Witnesses::other_than(instance, known, deadline).map_while(Result::ok).take(MAX_LISTED));
        }
        (Thoroughness::Quick, ..=8) => sample(QUICK_ROUNDS, SHORT_ROUND),
        (Thoroughness::Sparing, ..=2) => best(4),
        (Thoroughness::Sparing, 3..=8) => best(2),
        (Thoroughness::Sparing, 9..=40) => best(1),
        (Thoroughness::Replay, _) => best(REPLAYED),
        _ => Vec::new(),
    };
    Box::new(chosen.into_iter())
}

fn is_set_over_three_variables(formula: &Formula) -> bool {
    let as_set = |clause: &[_]| clause.iter().copied().map(crate::cnf::Literal::to_dimacs).sorted().collect_vec();
    formula.variable_count() <= 3 && formula.clauses().map(as_set).all_unique()
}

/// Something about an assignment that a decoder could rely on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Feature {
    Cell(Customer, Campaign),
    RowSize(Customer, usize),
}

fn features(instance: &Instance, assignment: &Assignment) -> impl Iterator<Item = Feature> {
    instance.customers().flat_map(|customer| {
        let row = assignment.campaigns(customer);
        row.iter()
            .map(move |&campaign| Feature::Cell(customer, campaign))
            .chain([Feature::RowSize(customer, row.len())])
    })
}

/// Takes, again and again, the assignment with the most features that none before it had.
fn most_different(instance: &Instance, known: &Assignment, mut pool: Vec<Assignment>, count: usize) -> Vec<Assignment> {
    let mut seen: FxHashSet<_> = features(instance, known).collect();
    let interest = |feature| match feature {
        Feature::Cell(customer, campaign) if instance.preference(customer, campaign).is_zero() => ZERO_CELL_INTEREST,
        _ => 1,
    };
    let mut chosen = Vec::new();
    while chosen.len() < count {
        let novelty = |assignment: &Assignment| -> usize {
            features(instance, assignment).filter(|feature| !seen.contains(feature)).map(interest).sum()
        };
        let Some(position) = pool.iter().map(novelty).position_max() else { break };
        seen.extend(features(instance, &pool[position]));
        chosen.push(pool.swap_remove(position));
    }
    chosen
}
