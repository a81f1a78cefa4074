//! Resolves away each variable that only links two clauses: `a ∨ y` and `¬y ∨ b` become `a ∨ b`.
//!
//! `CaDiCaL` would find these too, but only after thousands of conflicts spent deciding on the links.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::Lit;
use super::model::Bounds;
use crate::rows::Rows;

#[derive(Default)]
pub(super) struct Joins {
    /// By variable.
    pub(super) resolved: Vec<bool>,
    /// In order: the link, and then the other literals of one of its two clauses.
    undo: Rows<Lit>,
}

impl Joins {
    /// Joins clauses in place; one that went into another is left empty, with no lower bound. The variables
    /// in `pinned` occur elsewhere, and stay.
    pub(super) fn make(
        variables: usize,
        constraints: &mut Rows<Lit>,
        bounds: &mut [Bounds],
        pinned: impl Iterator<Item = Lit>,
    ) -> Self {
        let mut joins = Self { resolved: vec![false; variables], undo: Rows::default() };
        let mut merged = UnionFind::<u32>::new(constraints.len());
        let mut grown: FxHashMap<u32, Vec<Lit>> = FxHashMap::default();
        for (variable, sides) in links(variables, constraints, bounds, pinned) {
            let owners = sides.map(|clause| merged.find_mut(clause));
            if !merged.union(owners[0], owners[1]) {
                continue;
            }
            let [positive, negative] =
                owners.map(|owner| grown.remove(&owner).unwrap_or_else(|| constraints[owner as usize].to_vec()));
            let link = Lit::of(variable).signed(positive.len() < negative.len());
            let (mut short, mut long) = if link.is_positive() { (positive, negative) } else { (negative, positive) };
            joins.resolved[variable] = true;
            short.retain(|literal| !joins.resolved[literal.index()]);
            joins.undo.push_row(std::iter::once(link).chain(short.iter().copied()));
            long.append(&mut short);
            grown.insert(merged.find_mut(owners[0]), long);
        }
        if joins.undo.len() == 0 {
            return joins;
        }
        let mut joined = Rows::with_capacity(constraints.len(), constraints.items().len());
        for ((position, literals), bounds) in (0..).zip(constraints.iter()).zip(bounds) {
            if let Some(clause) = grown.get(&position) {
                joined.push_row(clause.iter().copied().filter(|literal| !joins.resolved[literal.index()]));
                bounds.most = u32::MAX;
            } else if merged.find_mut(position) == position {
                joined.push_row(literals.iter().copied());
            } else {
                joined.close_row();
                bounds.least = 0;
            }
        }
        *constraints = joined;
        joins
    }

    /// Gives each link the value that its two clauses need.
    pub(super) fn restore(&self, values: &mut [bool]) {
        for clause in self.undo.iter().rev() {
            let needed = clause[1..].iter().all(|literal| values[literal.index()] != literal.is_positive());
            values[clause[0].index()] = needed == clause[0].is_positive();
        }
    }
}

/// Each variable whose only occurrences are once positive and once negative in clauses, with those clauses.
fn links(
    variables: usize,
    constraints: &Rows<Lit>,
    bounds: &[Bounds],
    pinned: impl Iterator<Item = Lit>,
) -> Vec<(usize, [u32; 2])> {
    const NOWHERE: u32 = u32::MAX;
    const ELSEWHERE: u32 = u32::MAX - 1;
    let mut sides = vec![[NOWHERE; 2]; variables];
    for ((position, literals), bounds) in (0..).zip(constraints.iter()).zip(bounds) {
        let is_clause = bounds.guard.is_none() && bounds.least == 1 && bounds.most as usize >= literals.len();
        for literal in literals.iter().chain(&bounds.guard) {
            let side = &mut sides[literal.index()][usize::from(!literal.is_positive())];
            *side = if is_clause && *side == NOWHERE { position } else { ELSEWHERE };
        }
    }
    pinned.for_each(|literal| sides[literal.index()] = [ELSEWHERE; 2]);
    sides.into_iter().enumerate().filter(|(_, sides)| sides.iter().all(|&side| side < ELSEWHERE)).collect()
}
