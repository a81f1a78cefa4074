//! A node's linear programme. It yields prices, a place to branch and sometimes an assignment, never a bound.

use std::ops::Range;

use dashu_int::IBig;
use dashu_int::ops::Abs;
use itertools::Itertools;

use super::node::Node;
use super::pricing::{self, Pools};
use super::shape::{Cells, Question, Row, Shape};
use super::simplex::Optimum;
use crate::solve::budget::{Budget, Stop};
use crate::solve::noise::noise;

/// Either more than `at_most` members of the group say yes to the question, or at most that many do.
pub(super) struct Branch {
    pub(super) group: usize,
    pub(super) question: Question,
    pub(super) at_most: usize,
    pub(super) leans_up: bool,
}

/// A value and the rows that reach it.
pub(super) type Solution = (IBig, Vec<(Range<usize>, Cells)>);

pub(super) struct Relaxation {
    pools: Pools,
    optimum: Optimum,
}

impl Relaxation {
    /// Solves the programme and leaves its prices in the node, unless they show that the node cannot reach `floor`.
    pub(super) fn solve(
        node: &mut Node,
        step: &IBig,
        floor: Option<&IBig>,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        Ok(pricing::solve(node, step, floor, budget)?.map(|(pools, optimum)| Self { pools, optimum }))
    }

    fn used(&self, group: usize) -> impl Iterator<Item = (&Row, &IBig)> {
        self.optimum.amounts[group].iter().map(move |(column, amount)| (&self.pools[group][*column], amount))
    }

    /// The programme's solution, if it is whole and meets the bounds.
    pub(super) fn solution(&self, node: &Node) -> Option<Solution> {
        let denominator = &self.optimum.denominator;
        if self.optimum.amounts.iter().flatten().any(|(_, amount)| !(amount % denominator).is_zero()) {
            return None;
        }
        let (mut value, mut rows) = (node.value.clone(), node.decided_rows().collect_vec());
        let mut taken = vec![0; node.places.len()];
        for (index, group) in node.groups.iter().enumerate() {
            let mut next = group.members.start;
            for (row, amount) in self.used(index) {
                let count = usize::try_from(amount / denominator).ok()?;
                value += &row.value * count;
                row.cells.iter().for_each(|&cell| taken[cell as usize] += count as i64);
                rows.push((next..next + count, row.cells.clone()));
                next += count;
            }
        }
        taken
            .iter()
            .zip(&node.places)
            .all(|(taken, (least, most))| (least..=most).contains(&taken))
            .then_some((value, rows))
    }

    /// The subproblem that leaves `free` groups open, and holds the others to the programme's rows. The open ones
    /// are those that it splits, and then those that lose least by a change. `seed` breaks ties.
    pub(super) fn neighbourhood(&self, node: &Node, free: usize, step: &IBig, seed: usize) -> Node {
        let firmness = |&group: &usize| {
            let &[(used, _)] = &self.optimum.amounts[group][..] else { return None };
            let surplus = |column: usize| self.pools[group][column].surplus(&node.prices);
            let second = (0..self.pools[group].len()).filter(|&column| column != used).map(surplus).max();
            Some((second.map_or(IBig::ZERO, |second| (surplus(used) - second) / step), noise(seed, group)))
        };
        let mut near = node.clone();
        for group in (0..node.groups.len()).sorted_by_cached_key(firmness).skip(free) {
            near.groups[group].shapes = self.used(group).take(1).map(|(row, _)| Shape::of_row(row)).collect();
        }
        near
    }

    /// The most fractional answer. Sizes come first: once they are fixed, what is left is a transportation
    /// problem, whose programme has a whole optimum.
    pub(super) fn branch(&self, node: &Node) -> Option<Branch> {
        let denominator = &self.optimum.denominator;
        let split_groups = (0..node.groups.len()).filter(|&group| self.optimum.amounts[group].len() > 1);
        let questions = split_groups.flat_map(|group| {
            let rows = self.used(group).map(|(row, _)| row);
            let questions = rows.flat_map(|row| {
                row.cells.iter().map(|&cell| Question::Has(cell)).chain([Question::SizeAtMost(row.cells.len())])
            });
            questions.map(move |question| (group, question))
        });
        let fractional = questions.filter_map(|(group, question)| {
            let yes: IBig = self.used(group).filter(|(row, _)| question.holds_for(row)).map(|(_, amount)| amount).sum();
            let (at_most, rest) = (usize::try_from(&yes / denominator).ok()?, yes % denominator);
            let from_half: IBig = &rest * 2 - denominator;
            let branch = Branch { group, question, at_most, leans_up: from_half >= IBig::ZERO };
            (!rest.is_zero()).then(|| ((matches!(question, Question::Has(_)), from_half.abs()), branch))
        });
        fractional.min_by(|a, b| a.0.cmp(&b.0)).map(|(_, branch)| branch)
    }
}
