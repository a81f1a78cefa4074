//! Counting constraints as clauses: directly where few will do, and otherwise through a totalizer
//! (Bailleux and Boufkhad, "Efficient CNF Encoding of Boolean Cardinality Constraints", 2003), a tree of unary counters.

use itertools::Itertools;
use smallvec::SmallVec;

use super::Lit;
use super::model::{Bounds, check_size};
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;
use crate::solve::tuning::MAX_DIRECT_CLAUSES;

/// The work of handing a literal to the solver.
const WORK_PER_LITERAL: usize = 16;

/// The bound of the model that a clause enforces, by the position of its constraint.
#[derive(Clone, Copy, Debug)]
pub(in crate::solve) enum Origin {
    Least(usize),
    Most(usize),
    /// A link between counters.
    Other,
}

/// Takes clauses: a solver, or a proof.
pub(in crate::solve) trait Sink {
    fn clause(&mut self, literals: &[Lit], origin: Origin);

    /// A fresh variable that is to mean that at least `count` of `leaves` are true.
    fn counter(&mut self, leaves: &[Lit], count: usize) -> Lit;
}

pub(super) fn encode(
    constraints: &Rows<Lit>,
    bounds: &[Bounds],
    sink: &mut impl Sink,
    budget: &mut Budget,
) -> Result<(), Limit> {
    for (position, (literals, bounds)) in constraints.iter().zip(bounds).enumerate() {
        budget.spend(WORK_PER_LITERAL * literals.len())?;
        encode_constraint(position, literals, bounds, sink, budget)?;
    }
    Ok(())
}

/// The work of writing all totalizers that the constraints need, unless they are over the limit.
pub(super) fn counters_work(constraints: &Rows<Lit>, bounds: &[Bounds]) -> Result<u64, Limit> {
    let size = |(literals, bounds): (&[Lit], _)| totalizer_size(literals.len(), counter_plan(literals.len(), bounds).1);
    let literals = constraints.iter().zip(bounds).map(size).sum();
    check_size(literals)?;
    Ok((WORK_PER_LITERAL * literals) as u64)
}

/// Each bound as "no `size` of the literals all have this sign", where that can fail.
pub(super) fn forbidden_sets(length: usize, bounds: &Bounds) -> impl Iterator<Item = (usize, bool)> + use<> {
    let too_few = (bounds.least > 0).then(|| ((length + 1).saturating_sub(bounds.least as usize), false));
    let too_many = ((bounds.most as usize) < length).then(|| (bounds.most as usize + 1, true));
    too_few.into_iter().chain(too_many)
}

pub(super) fn is_direct(length: usize, size: usize) -> bool {
    let subsets = (0..size.min(length - size)).try_fold(1, |subsets: usize, step| {
        Some(subsets * (length - step) / (step + 1)).filter(|&subsets| subsets <= MAX_DIRECT_CLAUSES.get().max(length))
    });
    subsets.is_some_and(|subsets| subsets * size <= MAX_DIRECT_CLAUSES.get() * length.max(4))
}

/// Which sign of the literals to count, and how far. The reach is 0 if no counter is needed.
fn counter_plan(length: usize, bounds: &Bounds) -> (bool, usize) {
    let reach = |counted: bool| {
        let indirect = forbidden_sets(length, bounds).filter(|&(size, _)| !is_direct(length, size));
        indirect.map(|(size, sign)| if sign == counted { size } else { length + 1 - size }).max().unwrap_or(0)
    };
    let (positive, negative) = (reach(true), reach(false));
    (positive <= negative, positive.min(negative))
}

fn encode_constraint(
    position: usize,
    literals: &[Lit],
    bounds: &Bounds,
    sink: &mut impl Sink,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let length = literals.len();
    let (counted, reach) = counter_plan(length, bounds);
    let at_least = if reach == 0 {
        Vec::new()
    } else {
        totalizer(&literals.iter().map(|literal| literal.signed(counted)).collect_vec(), reach, sink, budget)?
    };
    for (size, sign) in forbidden_sets(length, bounds) {
        let origin = if sign { Origin::Most(position) } else { Origin::Least(position) };
        let mut add = |literals: &mut dyn Iterator<Item = Lit>| {
            let clause: SmallVec<[Lit; 8]> = literals.chain(bounds.guard.map(|guard| !guard)).collect();
            sink.clause(&clause, origin);
        };
        if size == length {
            add(&mut literals.iter().map(|literal| literal.signed(!sign)));
        } else if is_direct(length, size) {
            literals
                .iter()
                .combinations(size)
                .for_each(|set| add(&mut set.iter().map(|literal| literal.signed(!sign))));
        } else {
            add(&mut std::iter::once(if sign == counted { !at_least[size - 1] } else { at_least[length - size] }));
        }
    }
    Ok(())
}

/// A totalizer has about two clauses for each leaf and count, and each takes the memory of more than one literal.
pub(super) fn totalizer_size(leaves: usize, reach: usize) -> usize {
    3 * leaves * reach.min(leaves)
}

/// Literals that say "at least 1", "at least 2", ... of `leaves` are true, up to `reach`.
pub(super) fn totalizer(
    leaves: &[Lit],
    reach: usize,
    sink: &mut impl Sink,
    budget: &mut Budget,
) -> Result<Vec<Lit>, Limit> {
    if leaves.len() <= 1 || reach == 0 {
        return Ok(leaves[..leaves.len().min(reach)].to_vec());
    }
    let (left, right) = leaves.split_at(leaves.len() / 2);
    let (left, right) = (totalizer(left, reach, sink, budget)?, totalizer(right, reach, sink, budget)?);
    let sum = (1..=reach.min(leaves.len())).map(|count| sink.counter(leaves, count)).collect_vec();
    let at_least = |counter: &[Lit], count: usize| counter.get(count.checked_sub(1)?).copied();
    let mut add = |literals: [Option<Lit>; 3]| {
        sink.clause(&literals.into_iter().flatten().collect::<SmallVec<[Lit; 3]>>(), Origin::Other);
    };
    for (a, b) in (0..=left.len()).cartesian_product(0..=right.len()) {
        budget.spend(6 * WORK_PER_LITERAL)?;
        if let Some(reached) = at_least(&sum, a + b) {
            add([at_least(&left, a).map(|lit| !lit), at_least(&right, b).map(|lit| !lit), Some(reached)]);
        }
        if let Some(exceeded) = at_least(&sum, a + b + 1) {
            add([at_least(&left, a + 1), at_least(&right, b + 1), Some(!exceeded)]);
        }
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::clauses::engine::Engine;
    use crate::solve::clauses::reply::Reply;

    #[test]
    fn the_clauses_allow_exactly_the_counts_within_the_bounds() {
        let literals = (0..10).map(Lit::of).collect_vec();
        for (least, most) in (0..=11).cartesian_product(0..=10) {
            let mut engine = Engine::new(literals.len());
            encode_constraint(0, &literals, &Bounds { guard: None, least, most }, &mut engine, &mut Budget::default())
                .unwrap();
            for count in 0..=10 {
                let values =
                    literals.iter().map(|literal| literal.signed(literal.index() * 7 % 10 < count)).collect_vec();
                let allowed = match engine.solve(&values, u64::MAX, &mut Budget::default()).unwrap() {
                    Reply::Solution(_) => true,
                    Reply::Conflict(_) => false,
                    Reply::Paused => panic!("there is no limit"),
                };
                assert_eq!(allowed, (least..=most).contains(&(count as u32)), "{count} in {least}..={most}");
            }
        }
    }
}
