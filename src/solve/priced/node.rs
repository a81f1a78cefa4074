//! A subproblem of branch and bound: groups of interchangeable customers, and the places left for them.

use std::ops::Range;
use std::rc::Rc;

use dashu_int::IBig;

use super::shape::{Cells, Question, Shape};

/// Customers with the same choices. Branching on how many of them do something, and not on which, keeps
/// ties from multiplying the tree.
#[derive(Clone)]
pub(super) struct Group {
    /// Positions in the core's list of customers.
    pub(super) members: Range<usize>,
    /// Not empty, and of distinct sizes.
    pub(super) shapes: Rc<[Shape]>,
}

impl Group {
    fn surpluses(&self, prices: &[IBig]) -> impl Iterator<Item = IBig> {
        self.shapes.iter().map(|shape| shape.best_row(prices).surplus(prices))
    }

    /// A question on which the group's rows differ, unless it has one row.
    pub(super) fn open_question(&self) -> Option<Question> {
        match &self.shapes[..] {
            [one, other, ..] => Some(Question::SizeAtMost(one.size().min(other.size()))),
            shapes => shapes.first()?.free.first().map(|&(cell, _)| Question::Has(cell)),
        }
    }
}

/// Rows that are decided, as a list that a node shares with its ancestors.
pub(super) struct Decided {
    rows: Vec<(Range<usize>, Cells)>,
    earlier: Option<Rc<Decided>>,
}

impl Drop for Decided {
    /// A deep tree would overflow the stack of the derived drop.
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(mut link) = earlier.and_then(Rc::into_inner) {
            earlier = link.earlier.take();
        }
    }
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) groups: Vec<Group>,
    /// By campaign: the fewest and the most places that the groups may take.
    pub(super) places: Vec<(i64, i64)>,
    pub(super) prices: Vec<IBig>,
    /// The value of the decided rows.
    pub(super) value: IBig,
    decided: Option<Rc<Decided>>,
}

impl Node {
    pub(super) fn new(groups: Vec<Group>, places: Vec<(i64, i64)>, prices: Vec<IBig>) -> Self {
        Self { groups, places, prices, value: IBig::ZERO, decided: None }
    }

    pub(super) fn decided_rows(&self) -> impl Iterator<Item = (Range<usize>, Cells)> {
        std::iter::successors(self.decided.as_deref(), |link| link.earlier.as_deref())
            .flat_map(|link| link.rows.iter().cloned())
    }

    /// By campaign: how many of the groups' customers could take it.
    pub(super) fn takers(&self) -> Vec<i64> {
        let mut takers = vec![0; self.places.len()];
        let mut last_group = vec![usize::MAX; self.places.len()];
        for (index, group) in self.groups.iter().enumerate() {
            for cell in group.shapes.iter().flat_map(Shape::cells).map(|cell| cell as usize) {
                if std::mem::replace(&mut last_group[cell], index) != index {
                    takers[cell] += group.members.len() as i64;
                }
            }
        }
        takers
    }

    /// Trims the places to what the groups can take. Returns false if some campaign cannot be satisfied.
    pub(super) fn trim_places(&mut self) -> bool {
        let takers = self.takers();
        for ((least, most), takers) in self.places.iter_mut().zip(takers) {
            (*least, *most) = ((*least).max(0), takers.min(*most));
        }
        self.places.iter().all(|(least, most)| least <= most)
    }

    /// The bound U at the node's prices. All pruning rests on this, and none on the simplex method.
    pub(super) fn bound(&self) -> IBig {
        let customers = self
            .groups
            .iter()
            .map(|group| group.surpluses(&self.prices).max().unwrap_or_default() * group.members.len());
        let campaigns =
            self.prices.iter().zip(&self.places).map(|(price, (least, most))| (price * least).max(price * most));
        customers.chain(campaigns).sum::<IBig>() + &self.value
    }

    /// Drops the rows that lose more than `room`, and decides the groups that have one row left.
    pub(super) fn narrow(&mut self, room: &IBig) {
        let mut rows = Vec::new();
        for mut group in std::mem::take(&mut self.groups) {
            let surpluses: Vec<_> = group.surpluses(&self.prices).collect();
            let cutoff = surpluses.iter().max().map_or(IBig::ZERO, |best| best - room);
            if surpluses.iter().any(|surplus| *surplus < cutoff)
                || group.shapes.iter().any(|shape| !shape.free.is_empty())
            {
                let kept = group.shapes.iter().zip(surpluses).filter(|(_, surplus)| *surplus >= cutoff);
                group.shapes =
                    kept.map(|(shape, surplus)| shape.narrowed(&self.prices, &(surplus - &cutoff))).collect();
            }
            if group.open_question().is_some() {
                self.groups.push(group);
                continue;
            }
            let (only, count) = (&group.shapes[0], group.members.len() as i64);
            self.value += &only.value * count;
            for &cell in &only.taken {
                let (least, most) = &mut self.places[cell as usize];
                (*least, *most) = (*least - count, *most - count);
            }
            rows.push((group.members, only.taken.clone()));
        }
        if !rows.is_empty() {
            self.decided = Some(Rc::new(Decided { rows, earlier: self.decided.take() }));
        }
    }

    /// The subproblem in which `count` members of a group give this answer to a question that splits its rows.
    pub(super) fn child(&self, group: usize, question: Question, answer: bool, count: usize) -> Self {
        let mut child = self.clone();
        let Group { members, shapes } = self.groups[group].clone();
        let cut = members.start + count;
        let restricted = shapes.iter().filter_map(|shape| shape.restricted(question, answer)).collect();
        child.groups[group] = Group { members: members.start..cut, shapes: restricted };
        if cut < members.end {
            child.groups.push(Group { members: cut..members.end, shapes });
        }
        child
    }
}
