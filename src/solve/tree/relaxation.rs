//! A node's linear programme. It yields prices, a place to branch and sometimes an assignment, never a bound.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use itertools::Itertools;

use super::columns::{self, Pools};
use super::node::{Branch, Node, Question, Seating, Subject};
use super::simplex::Vertex;
use crate::solve::budget::Budget;
use crate::solve::core::Choice;
use crate::solve::outcome::Limit;
use crate::solve::problem::Problem;

/// A value and the rows that reach it.
pub(super) type Solution = (IBig, Vec<Seating>);

pub(super) struct Relaxation {
    pools: Pools,
    optimum: Vertex,
}

impl Relaxation {
    /// Solves the programme and leaves its prices in the node, unless they show that the node cannot reach `floor`.
    pub(super) fn solve(
        problem: &Problem,
        node: &mut Node,
        floor: Option<&IBig>,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Limit> {
        Ok(columns::generate(problem, node, floor, budget)?.map(|(pools, optimum)| Self { pools, optimum }))
    }

    fn used(&self, group: usize) -> impl Iterator<Item = (&Choice, &IBig)> + Clone {
        self.optimum.amounts[group].iter().map(move |(column, amount)| (&self.pools[group][*column], amount))
    }

    /// The programme's solution, if it is whole and meets the bounds.
    pub(super) fn solution(&self, node: &Node) -> Option<Solution> {
        let denominator = &self.optimum.denominator;
        if self.optimum.amounts.iter().flatten().any(|(_, amount)| !(amount % denominator).is_zero()) {
            return None;
        }
        let (mut value, mut rows) = (node.value.clone(), node.decided.iter().cloned().collect_vec());
        let mut taken = vec![0; node.places.len()];
        for (index, group) in node.groups.iter().enumerate() {
            let mut next = group.members.start;
            for (row, amount) in self.used(index) {
                let count = usize::try_from(amount / denominator).ok()?;
                value += &row.value * count;
                row.taken.iter().for_each(|&cell| taken[cell as usize] += count as i64);
                rows.push((next..next + count, row.band, row.taken.clone()));
                next += count;
            }
        }
        let meets_bounds = taken.iter().zip(&node.places).all(|(taken, (least, most))| (least..=most).contains(&taken));
        meets_bounds.then_some((value, rows))
    }

    /// The most fractional count of the first kind that has one.
    ///
    /// Totals over all customers come first. Where rows tie, a fraction that is forbidden to one customer only moves
    /// to another, but a total pins it: five rows of two cannot fill nine places, and four leave one empty. Then come
    /// one group's bands. Once those are fixed a transportation problem is left, whose programme has a whole optimum.
    pub(super) fn branch(&self, node: &Node) -> Option<Branch> {
        let groups = 0..node.groups.len();
        let split = groups.clone().filter(|&group| self.optimum.amounts[group].len() > 1);
        let rows = || split.clone().flat_map(|group| self.used(group).map(move |(row, _)| (group, row)));
        let count = |group: usize, question: Question| -> IBig {
            let says_yes = |row: &Choice| match question {
                Question::BandFrom(size) => row.band >= size,
                Question::Has(cell) => row.taken.contains(&cell),
            };
            self.used(group).filter(|(row, _)| says_yes(row)).map(|(_, amount)| amount).sum()
        };
        let total = |size| (Subject::Total(size), groups.clone().map(|it| count(it, Question::BandFrom(size))).sum());
        let ask = |group, question| (Subject::Group(group, question), count(group, question));
        let cells = rows().flat_map(|(group, row)| row.taken.iter().map(move |&cell| ask(group, Question::Has(cell))));
        self.most_fractional(rows().map(|(_, row)| row.band).unique().map(total))
            .or_else(|| self.most_fractional(rows().map(|(group, row)| ask(group, Question::BandFrom(row.band)))))
            .or_else(|| self.most_fractional(cells))
    }

    fn most_fractional(&self, counts: impl Iterator<Item = (Subject, IBig)>) -> Option<Branch> {
        let denominator = &self.optimum.denominator;
        let fractional = counts.filter_map(|(subject, count)| {
            let (at_most, rest) = (usize::try_from(&count / denominator).ok()?, count % denominator);
            let from_half: IBig = &rest * 2 - denominator;
            let branch = Branch { subject, at_most, leans_up: from_half >= IBig::ZERO };
            (!rest.is_zero()).then(|| (from_half.abs(), branch))
        });
        fractional.min_by(|a, b| a.0.cmp(&b.0)).map(|(_, branch)| branch)
    }
}
