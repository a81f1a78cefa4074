//! A node's linear programme. It yields prices, a place to branch and sometimes an assignment, never a bound.

use std::ops::Range;

use dashu_int::IBig;
use dashu_int::ops::Abs;
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::node::Node;
use super::scaled::NOISE_BITS;
use super::shape::{Cells, Question, Row, Shape};
use super::simplex::{self, Block, Optimum};
use crate::solve::budget::{Budget, Stop};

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
    /// By group: the rows that the programme could use.
    pools: Vec<Vec<Row>>,
    optimum: Optimum,
}

impl Relaxation {
    /// Solves the programme, adding rows as the prices call for them, and leaves its prices in the node.
    pub(super) fn solve(
        node: &mut Node,
        step: &IBig,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        let mut pools: Vec<Vec<Row>> = node
            .groups
            .iter()
            .map(|group| {
                group.shapes.iter().flat_map(|shape| shape.nearby_rows(&node.prices)).collect()
            })
            .collect();
        let campaigns = campaign_blocks(node, step);
        loop {
            let Some(optimum) =
                simplex::solve(&with_noise(node, &pools, &campaigns), &node.prices, budget)?
            else {
                return Ok(None);
            };
            node.prices.clone_from(&optimum.prices);
            let mut complete = true;
            for (group, pool) in node.groups.iter().zip(&mut pools) {
                // The first nearby rows are all the rows, unless a shape picks several of several.
                for shape in group.shapes.iter().filter(|shape| shape.free.len() > 3) {
                    let row = shape.best_row(&node.prices);
                    let surplus = row.surplus(&node.prices) - (IBig::ONE << NOISE_BITS);
                    if pool.iter().all(|known| known.surplus(&node.prices) < surplus) {
                        pool.push(row);
                        complete = false;
                    }
                }
            }
            if complete {
                return Ok(Some(Self { pools, optimum }));
            }
        }
    }

    fn used(&self, group: usize) -> impl Iterator<Item = (&Row, &IBig)> {
        self.optimum.amounts[group]
            .iter()
            .map(move |(column, amount)| (&self.pools[group][*column], amount))
    }

    /// The programme's solution, if it is whole and meets the bounds.
    pub(super) fn solution(&self, node: &Node) -> Option<Solution> {
        let denominator = &self.optimum.denominator;
        if self
            .optimum
            .amounts
            .iter()
            .flatten()
            .any(|(_, amount)| !(amount % denominator).is_zero())
        {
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

    /// The most fractional answer. Sizes come first: once they are fixed, what is left is a transportation
    /// problem, whose programme has a whole optimum.
    pub(super) fn branch(&self, node: &Node) -> Option<Branch> {
        let denominator = &self.optimum.denominator;
        let split_groups =
            (0..node.groups.len()).filter(|&group| self.optimum.amounts[group].len() > 1);
        let questions = split_groups.flat_map(|group| {
            let rows = self.used(group).map(|(row, _)| row);
            let questions = rows.flat_map(|row| {
                row.cells
                    .iter()
                    .map(|&cell| Question::Has(cell))
                    .chain([Question::SizeAtMost(row.cells.len())])
            });
            questions.map(move |question| (group, question))
        });
        let fractional = questions.filter_map(|(group, question)| {
            let yes: IBig = self
                .used(group)
                .filter(|(row, _)| question.holds_for(row))
                .map(|(_, amount)| amount)
                .sum();
            let (at_most, rest) = (usize::try_from(&yes / denominator).ok()?, yes % denominator);
            let from_half: IBig = &rest * 2 - denominator;
            let branch = Branch { group, question, at_most, leans_up: from_half >= IBig::ZERO };
            (!rest.is_zero())
                .then(|| ((matches!(question, Question::Has(_)), from_half.abs()), branch))
        });
        fractional.min_by(|a, b| a.0.cmp(&b.0)).map(|(_, branch)| branch)
    }
}

/// Each campaign supplies from its fewest to its most places for nothing, and any other number at a penalty
/// beyond all that the customers could earn. So the programme is always feasible.
fn campaign_blocks(node: &Node, step: &IBig) -> Vec<Block> {
    let extent = |shape: &Shape| {
        shape.free.iter().fold((&shape.value).abs(), |total, (_, value)| total + value.abs())
    };
    let stakes = node.groups.iter().map(|group| {
        group.shapes.iter().map(extent).max().unwrap_or_default() * group.members.len()
    });
    let penalty: IBig = -(stakes.sum::<IBig>() + step) * 4;
    let mut blocks = Vec::new();
    for (cell, (&(least, most), takers)) in (0..).zip(node.places.iter().zip(node.takers())) {
        let free = &IBig::ZERO;
        for (count, unused, used) in
            [(least, &penalty, free), (most - least, free, free), (takers - most, free, &penalty)]
        {
            let columns = vec![
                Row { value: unused.clone(), cells: Cells::new() },
                Row { value: used.clone(), cells: Cells::from_slice(&[cell]) },
            ];
            blocks.extend((count > 0).then_some(Block { count, sign: -1, columns }));
        }
    }
    blocks
}

/// The groups' blocks, then the campaigns'. A little noise on each value keeps ties from stalling the simplex method.
fn with_noise(node: &Node, pools: &[Vec<Row>], campaigns: &[Block]) -> Vec<Block> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let customers =
        node.groups.iter().zip(pools).map(|(group, pool)| (group.members.len() as i64, 1, pool));
    let blocks =
        customers.chain(campaigns.iter().map(|block| (block.count, block.sign, &block.columns)));
    blocks
        .map(|(count, sign, columns)| {
            let mut columns = columns.clone();
            columns
                .iter_mut()
                .for_each(|column| column.value += rng.random_range(0..1_u32 << NOISE_BITS));
            Block { count, sign, columns }
        })
        .collect()
}
