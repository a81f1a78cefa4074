//! Shrinks the counting constraints, as a MIP presolver would.
//!
//! A variable that occurs in one campaign and nowhere else can always fill up that campaign, so it goes and
//! the lower bound drops by one. An upper bound goes if any of its literals can be switched off without harm. A
//! constraint `a + b = 1` makes `b` the negation of `a`. Then clauses that one variable links are joined, and large counts
//! give way to the [`groups`] that use them up.
//!
//! Each step only weakens or combines constraints, so a proof can derive what is left.

use smallvec::SmallVec;

use super::Lit;
use super::encoding::counters_work;
use super::groups::{self, UsedUp};
use super::joins::Joins;
use super::model::{Bounds, Model};
use crate::invariant::invariant;
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;

pub(super) struct Presolved {
    /// For each variable of the model, the literal of its class of equal ones. A filler has none.
    classes: Vec<Option<Lit>>,
    joins: Joins,
    /// For each class, its variable among those that remain.
    remaining: Vec<Option<Lit>>,
    /// For each remaining variable, one of the model's that equals it.
    pub(super) originals: Vec<Lit>,
    /// The model's constraints in order, over the remaining variables. Those that are not needed are emptied. Those
    /// of groups follow.
    pub(super) constraints: Rows<Lit>,
    pub(super) bounds: Vec<Bounds>,
    pub(super) used_up: Vec<UsedUp>,
    /// The work of writing the totalizers that the constraints need.
    pub(super) counters_work: u64,
}

/// The literal that a table by variable gives for `literal`.
fn look_up(table: &[Option<Lit>], literal: Lit) -> Option<Lit> {
    table[literal.index()].map(|image| image.signed(literal.is_positive()))
}

impl Presolved {
    pub(super) fn of(model: &Model, budget: &mut Budget) -> Result<Self, Limit> {
        let mut bounds = model.bounds.clone();
        drop_needless_maxima(model, &mut bounds);
        let (classes, roots) = merge_equal_variables(model, &mut bounds);
        let mut constraints = Rows::with_capacity(bounds.len(), 0);
        for (literals, bounds) in model.constraints.iter().zip(&mut bounds) {
            literals.iter().filter_map(|&literal| look_up(&classes, literal)).for_each(|class| constraints.push(class));
            let mapped = constraints.open_row();
            let opposites = matches!(*mapped, [a, b] if a == !b) && (bounds.least..=bounds.most).contains(&1);
            if opposites || (bounds.least == 0 && bounds.most as usize >= mapped.len()) {
                constraints.clear_open_row();
                bounds.least = 0;
            }
            constraints.close_row();
            bounds.guard = bounds.guard.and_then(|guard| look_up(&classes, guard));
        }
        let pinned = model.literals_in_penalties().filter_map(|literal| look_up(&classes, literal));
        let joins = Joins::make(roots.len(), &mut constraints, &mut bounds, pinned);

        let mut originals = Vec::new();
        let number = |(&root, &resolved): (&Lit, &bool)| {
            originals.extend((!resolved).then_some(root));
            (!resolved).then(|| Lit::of(originals.len() - 1))
        };
        let remaining: Vec<_> = roots.iter().zip(&joins.resolved).map(number).collect();
        for literal in
            constraints.items_mut().iter_mut().chain(bounds.iter_mut().filter_map(|bounds| bounds.guard.as_mut()))
        {
            *literal = look_up(&remaining, *literal).expect("a resolved variable occurs nowhere");
        }
        let used_up = groups::use_up_counts(originals.len(), &mut constraints, &mut bounds, budget)?;
        let counters_work = counters_work(&constraints, &bounds)?;
        Ok(Self { classes, joins, remaining, originals, constraints, bounds, used_up, counters_work })
    }

    /// The remaining literal that equals one of the model's, unless that was eliminated.
    pub(super) fn image(&self, literal: Lit) -> Option<Lit> {
        look_up(&self.remaining, look_up(&self.classes, literal)?)
    }

    pub(super) fn variable_count(&self) -> usize {
        self.originals.len()
    }

    pub(super) fn constraint_count(&self) -> usize {
        self.constraints
            .iter()
            .zip(&self.bounds)
            .filter(|(literals, bounds)| !literals.is_empty() || bounds.least > 0)
            .count()
    }

    /// A solution of the model, by trying every valuation of the remaining variables.
    pub(super) fn try_all(&self, model: &Model) -> Option<Vec<bool>> {
        let values = valuations(self.variable_count()).find(|values| holds(&self.constraints, &self.bounds, values))?;
        Some(self.restore(model, &values))
    }

    /// Values for the model's variables, from those of the remaining ones.
    pub(super) fn restore(&self, model: &Model, remaining: &[bool]) -> Vec<bool> {
        let value = |literal: Lit| remaining[literal.index()] == literal.is_positive();
        let mut by_class: Vec<bool> = self.remaining.iter().map(|variable| variable.is_some_and(value)).collect();
        self.joins.restore(&mut by_class);
        let mut values: Vec<bool> = self
            .classes
            .iter()
            .map(|class| class.is_some_and(|class| by_class[class.index()] == class.is_positive()))
            .collect();
        for (literals, bounds) in model.constraints.iter().zip(&model.bounds) {
            if bounds.guard.is_some() {
                continue;
            }
            let is_filler = |literal: &Lit| self.classes[literal.index()].is_none();
            let mut count = 0;
            for literal in literals.iter().filter(|literal| !is_filler(literal)) {
                let stays = values[literal.index()] == literal.is_positive() && count < bounds.most;
                values[literal.index()] = stays == literal.is_positive();
                count += u32::from(stays);
            }
            for filler in literals.iter().filter(|literal| is_filler(literal)) {
                values[filler.index()] = (count < bounds.least) == filler.is_positive();
                count += u32::from(count < bounds.least);
            }
        }
        invariant!(holds(&model.constraints, &model.bounds, &values), "a restored solution breaks the model");
        values
    }
}

pub(super) fn holds(constraints: &Rows<Lit>, bounds: &[Bounds], values: &[bool]) -> bool {
    let is_true = |literal: &Lit| values[literal.index()] == literal.is_positive();
    constraints.iter().zip(bounds).all(|(literals, bounds)| {
        let count = literals.iter().filter(|literal| is_true(literal)).count() as u32;
        bounds.guard.is_some_and(|guard| !is_true(&guard)) || (bounds.least..=bounds.most).contains(&count)
    })
}

pub(super) fn valuations(variables: usize) -> impl Iterator<Item = SmallVec<[bool; 16]>> {
    (0..1 << variables).map(move |bits: u32| (0..variables).map(|bit| bits >> bit & 1 == 1).collect())
}

/// Drops each upper bound whose literals no other constraint needs to be true. Restoring switches off the excess.
fn drop_needless_maxima(model: &Model, bounds: &mut [Bounds]) {
    // By variable and sign: how many constraints may need that literal.
    let mut needs = vec![[0_u8; 2]; model.variables];
    let mut need = |literal: Lit, times: u8| {
        let count = &mut needs[literal.index()][usize::from(literal.is_positive())];
        *count = count.saturating_add(times);
    };
    for (literals, bounds) in model.constraints.iter().zip(&model.bounds) {
        for &literal in literals {
            need(literal, u8::from(bounds.least > 0));
            need(!literal, u8::from((bounds.most as usize) < literals.len()));
        }
        bounds.guard.into_iter().for_each(|guard| need(!guard, 1));
    }
    model.literals_in_penalties().flat_map(|literal| [literal, !literal]).for_each(|literal| need(literal, 2));
    for (literals, bounds) in model.constraints.iter().zip(bounds) {
        let own = u8::from(bounds.least > 0);
        let is_spare = |literal: &Lit| needs[literal.index()][usize::from(literal.is_positive())] == own;
        if bounds.guard.is_none() && bounds.least <= bounds.most && literals.iter().all(is_spare) {
            bounds.most = u32::MAX;
        }
    }
}

/// Lowers `bounds` by the fillers. Returns each other variable's class, and each class's first variable.
fn merge_equal_variables(model: &Model, bounds: &mut [Bounds]) -> (Vec<Option<Lit>>, Vec<Lit>) {
    let fillers = fillers(model);
    let mut equalities = Equalities((0..fillers.len()).map(Lit::of).collect());
    for (literals, bounds) in model.constraints.iter().zip(bounds) {
        let kept: SmallVec<[Lit; 8]> = literals.iter().copied().filter(|literal| !fillers[literal.index()]).collect();
        bounds.least = bounds.least.saturating_sub((literals.len() - kept.len()) as u32);
        if let (&[a, b], None, 1, 1) = (&kept[..], bounds.guard, bounds.least, bounds.most) {
            equalities.merge(a, !b);
        }
    }
    let (mut classes, mut roots) = (vec![None; fillers.len()], Vec::new());
    for index in (0..fillers.len()).filter(|&index| !fillers[index]) {
        let root = equalities.root(Lit::of(index));
        if root.index() == index {
            classes[index] = Some(Lit::of(roots.len()));
            roots.push(root);
        } else {
            classes[index] = look_up(&classes, root);
        }
    }
    (classes, roots)
}

/// Marks the variables whose only occurrence is in one constraint without a guard.
fn fillers(model: &Model) -> Vec<bool> {
    let mut uses = vec![0_u8; model.variables];
    let mut count = |literal: &Lit, times: u8| uses[literal.index()] = uses[literal.index()].saturating_add(times);
    for (literals, bounds) in model.constraints.iter().zip(&model.bounds) {
        let times = if bounds.guard.is_some() { 2 } else { 1 };
        literals.iter().chain(&bounds.guard).for_each(|literal| count(literal, times));
    }
    model.literals_in_penalties().for_each(|literal| count(&literal, 2));
    uses.into_iter().map(|uses| uses == 1).collect()
}

/// Union-find with signs. Each variable points to an equal literal; the first of a class points to itself.
struct Equalities(Vec<Lit>);

impl Equalities {
    fn parent(&self, literal: Lit) -> Lit {
        self.0[literal.index()].signed(literal.is_positive())
    }

    fn root(&mut self, mut literal: Lit) -> Lit {
        while self.parent(literal) != literal {
            let grandparent = self.parent(self.parent(literal));
            self.0[literal.index()] = grandparent.signed(literal.is_positive());
            literal = grandparent;
        }
        literal
    }

    /// Within one class nothing changes: the constraint stays, and refutes itself if it is contradictory.
    fn merge(&mut self, a: Lit, b: Lit) {
        let (a, b) = (self.root(a), self.root(b));
        let (first, second) = if a.index() < b.index() { (a, b) } else { (b, a) };
        if first.index() != second.index() {
            self.0[second.index()] = first.signed(second.is_positive());
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn presolve_keeps_satisfiability_and_restores_every_solution() {
        let mut shrunk = 0;
        for seed in 0..3000 {
            let rng = &mut ChaCha8Rng::seed_from_u64(seed);
            let mut model = Model::default();
            model.variables = 7;
            for _ in 0..rng.random_range(2..6) {
                let variables = rand::seq::index::sample(rng, 7, 4).into_iter();
                let mut literals = variables.map(|index| Lit::of(index).signed(rng.random_bool(0.7))).collect_vec();
                let guard = literals.pop().filter(|_| rng.random_bool(0.15));
                model.constraints.push_row(literals.into_iter().take(rng.random_range(2..=3)));
                let least = rng.random_range(0..=1) + u32::from(rng.random_bool(0.2));
                model.bounds.push(Bounds { guard, least, most: least + rng.random_range(0..=2) });
            }
            let presolved = Presolved::of(&model, &mut Budget::default()).unwrap();
            let left = valuations(presolved.variable_count());
            let solutions =
                left.filter(|values| holds(&presolved.constraints, &presolved.bounds, values)).collect_vec();
            let is_satisfiable = valuations(7).any(|values| holds(&model.constraints, &model.bounds, &values));
            assert_eq!(!solutions.is_empty(), is_satisfiable, "seed {seed}");
            for values in solutions {
                let restored = presolved.restore(&model, &values);
                assert!(holds(&model.constraints, &model.bounds, &restored), "seed {seed}");
            }
            shrunk += usize::from(presolved.variable_count() < 5);
        }
        assert!(shrunk > 500, "{shrunk}");
    }
}
