//! Shrinks the counting constraints, as a MIP presolver would.
//!
//! A variable that occurs in one campaign and nowhere else can always fill up that campaign, so it goes and
//! the lower bound drops by one. A constraint `a + b = 1` makes `b` the negation of `a`.

use smallvec::SmallVec;

use super::Lit;
use super::model::{Bounds, Model};
use crate::rows::Rows;

pub(in crate::solve) struct Presolved {
    /// For each variable of the model, the literal that replaces it. There is none if it was eliminated.
    images: Vec<Option<Lit>>,
    /// For each remaining variable, one of the model's that equals it.
    pub(in crate::solve) originals: Vec<Lit>,
    /// The model's constraints in order, over the remaining variables. Those that always hold are emptied.
    pub(super) constraints: Rows<Lit>,
    pub(super) bounds: Vec<Bounds>,
}

impl Presolved {
    pub(in crate::solve) fn of(model: &Model) -> Self {
        let fillers = fillers(model);
        let kept = |literals: &[Lit]| -> SmallVec<[Lit; 8]> {
            literals.iter().copied().filter(|literal| !fillers[literal.index()]).collect()
        };
        let mut classes = Classes((0..model.meanings.len()).map(Lit::of).collect());
        let mut bounds = model.bounds.clone();
        for (literals, bounds) in model.constraints.iter().zip(&mut bounds) {
            let kept = kept(literals);
            bounds.least = bounds.least.saturating_sub((literals.len() - kept.len()) as u32);
            if let (&[a, b], None, 1, 1) = (&kept[..], bounds.guard, bounds.least, bounds.most) {
                classes.merge(a, !b);
            }
        }

        let mut images: Vec<Option<Lit>> = vec![None; model.meanings.len()];
        let mut originals = Vec::new();
        for index in (0..images.len()).filter(|&index| !fillers[index]) {
            let root = classes.root(Lit::of(index));
            if root.index() == index {
                originals.push(root);
                images[index] = Some(Lit::of(originals.len() - 1));
            } else {
                images[index] = images[root.index()].map(|image| image.signed(root.is_positive()));
            }
        }
        let mut presolved =
            Self { images, originals, constraints: Rows::default(), bounds: Vec::new() };
        for (literals, mut bounds) in model.constraints.iter().zip(bounds) {
            let mut mapped: SmallVec<[Lit; 8]> =
                literals.iter().filter_map(|&literal| presolved.image(literal)).collect();
            let opposites = matches!(mapped[..], [a, b] if a == !b)
                && (bounds.least..=bounds.most).contains(&1);
            if opposites || (bounds.least == 0 && bounds.most as usize >= mapped.len()) {
                mapped.clear();
                bounds.least = 0;
            }
            presolved.constraints.push_row(mapped);
            bounds.guard = bounds.guard.and_then(|guard| presolved.image(guard));
            presolved.bounds.push(bounds);
        }
        presolved
    }

    pub(in crate::solve) fn image(&self, literal: Lit) -> Option<Lit> {
        self.images[literal.index()].map(|image| image.signed(literal.is_positive()))
    }

    pub(in crate::solve) fn variable_count(&self) -> usize {
        self.originals.len()
    }

    pub(super) fn constraint_count(&self) -> usize {
        self.constraints
            .iter()
            .zip(&self.bounds)
            .filter(|(literals, bounds)| !literals.is_empty() || bounds.least > 0)
            .count()
    }

    /// Values for the model's variables, from those of the remaining ones.
    pub(super) fn restore(&self, model: &Model, value: impl Fn(Lit) -> bool) -> Vec<bool> {
        let remaining: Vec<bool> =
            (0..self.variable_count()).map(|index| value(Lit::of(index))).collect();
        let mut values: Vec<bool> = self
            .images
            .iter()
            .map(|image| image.is_some_and(|image| remaining[image.index()] == image.is_positive()))
            .collect();
        for (literals, bounds) in model.constraints.iter().zip(&model.bounds) {
            let missing = (bounds.least as usize)
                .saturating_sub(literals.iter().filter(|literal| values[literal.index()]).count());
            for filler in literals
                .iter()
                .filter(|literal| self.images[literal.index()].is_none())
                .take(missing)
            {
                values[filler.index()] = true;
            }
        }
        values
    }
}

/// Marks the variables whose only occurrence is in one constraint without a guard.
fn fillers(model: &Model) -> Vec<bool> {
    let mut uses = vec![0_u8; model.meanings.len()];
    let mut count = |literal: &Lit, times: u8| {
        uses[literal.index()] = uses[literal.index()].saturating_add(times)
    };
    for (literals, bounds) in model.constraints.iter().zip(&model.bounds) {
        let times = if bounds.guard.is_some() { 2 } else { 1 };
        literals.iter().chain(&bounds.guard).for_each(|literal| count(literal, times));
    }
    let tallied = model.tallies.iter().flat_map(|tally| &tally.literals);
    model.clauses.items().iter().chain(tallied).for_each(|literal| count(literal, 2));
    uses.into_iter().map(|uses| uses == 1).collect()
}

/// Union-find with signs. Each variable points to an equal literal; the first of a class points to itself.
struct Classes(Vec<Lit>);

impl Classes {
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
