//! Column generation for a node's linear programme.
//!
//! A group may have astronomically many rows, so the programme starts with a few, and gets those that its
//! prices call for. With few columns the prices would swing wildly, so they are held in a box around the best
//! so far (Marsten's boxstep), which widens for as long as it binds.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use itertools::Itertools;

use super::node::{Group, Node};
use super::simplex::{self, Block, Vertex};
use crate::solve::budget::Budget;
use crate::solve::core::{Cells, Choice, Ranking};
use crate::solve::noise::noise;
use crate::solve::outcome::Limit;
use crate::solve::problem::{NOISE_DIGITS, Problem};
use crate::solve::tuning::FIRST_ROWS;

const NOISE: u64 = 10_u64.pow(NOISE_DIGITS);

/// By group: the rows that the programme may use.
pub(super) type Pools = Vec<Vec<Choice>>;

/// Solves the programme, and leaves the best prices in the node. Stops with `None` once the node's bound is
/// below `floor`, or below every value that it could have.
///
/// Invariant: the node has the prices with the lowest bound so far, and they are the centre of the box.
pub(super) fn generate(
    problem: &Problem,
    node: &mut Node,
    floor: Option<&IBig>,
    budget: &mut Budget,
) -> Result<Option<(Pools, Vertex)>, Limit> {
    let (step, work) = (&problem.step_units, problem.exact_work);
    let span = value_span(node) + step;
    let floor = floor.cloned().unwrap_or_else(|| &node.value - &span);
    let mut pools = Pools::new();
    for group in &node.groups {
        budget.spend(16 * work * group.cell_count())?;
        pools.push(first_rows(group, &node.prices));
    }
    let mut radius = step.clone();
    let (mut bound, mut growth) = (node.bound(), 1);
    loop {
        let (blocks, first_of_box) = blocks(node, &pools, &radius);
        let Some(mut optimum) = simplex::solve(&blocks, &node.prices, work, budget)? else {
            return Ok(None);
        };
        let box_binds = optimum.amounts.drain(first_of_box..).flatten().any(|(column, _)| column == 1);
        let mut added = false;
        for (group, pool) in node.groups.iter().zip(&mut pools) {
            budget.spend(8 * work * group.cell_count())?;
            added |= add_better_rows(group, pool, &optimum.prices);
        }
        let centre = std::mem::replace(&mut node.prices, optimum.prices.clone());
        let reached = node.bound();
        if reached < floor {
            return Ok(None);
        } else if !added && !box_binds {
            return Ok(Some((pools, optimum)));
        } else if reached < bound {
            bound = reached;
            radius <<= 2 * usize::from(box_binds);
        } else {
            node.prices = centre;
        }
        if !added {
            radius <<= growth;
            growth *= 2;
        }
    }
}

/// More than the groups' value can be away from 0.
fn value_span(node: &Node) -> IBig {
    let extent = |it: &Choice| it.free.iter().fold((&it.value).abs(), |total, (_, value)| total + value.abs());
    let widest = |group: &Group| group.choices.iter().map(extent).max().unwrap_or_default() * group.members.len();
    node.groups.iter().map(widest).sum()
}

fn row_allowance(group: &Group, prices: &[IBig]) -> usize {
    group.members.len().min(prices.len())
}

/// The best of the group's rows that are best in their band or one flip away from it, best first.
fn first_rows(group: &Group, prices: &[IBig]) -> Vec<Choice> {
    let rankings = group.choices.iter().map(|choice| choice.ranking(prices)).collect_vec();
    let mut rows = Vec::new();
    for (index, Ranking { gains, row }) in rankings.iter().enumerate() {
        rows.push((-&row.surplus, index, (None, None)));
        for (rank, (gain, _)) in gains.iter().enumerate() {
            let Some(loss) = row.flip_loss(rank, gain) else { continue };
            // Its partner is the cell next to the edge of the row, unless the size changes.
            let change = if rank < row.size {
                (Some(rank), Some(row.size).filter(|&next| gains.get(next).map(|it| &it.0) == row.replacement.as_ref()))
            } else {
                (row.size.checked_sub(1).filter(|&last| Some(&gains[last].0) == row.displaced.as_ref()), Some(rank))
            };
            rows.push((loss - &row.surplus, index, change));
        }
    }
    let best = rows.into_iter().sorted_unstable().dedup().take(FIRST_ROWS + 2 * row_allowance(group, prices));
    let flipped = |(_, index, (out, into)): (_, usize, _)| {
        let kept = (0..rankings[index].row.size).filter(|&rank| Some(rank) != out);
        group.choices[index].row(&rankings[index], kept.chain(into))
    };
    best.map(flipped).collect()
}

/// Adds rows that beat the whole pool by more than the noise, and says whether there were any.
fn add_better_rows(group: &Group, pool: &mut Vec<Choice>, prices: &[IBig]) -> bool {
    let known = pool.iter().map(|row| row.surplus(prices)).max().unwrap_or_default() + NOISE;
    let better =
        group.choices.iter().map(|choice| (choice, choice.ranking(prices))).filter(|(_, it)| it.row.surplus > known);
    let best = better.sorted_by(|a, b| b.1.row.surplus.cmp(&a.1.row.surplus)).take(row_allowance(group, prices));
    let before = pool.len();
    pool.extend(best.map(|(choice, ranking)| choice.best_row(&ranking)));
    pool.len() > before
}

/// The groups' blocks, the campaigns', and from the returned position the box's. Those buy and sell places
/// without limit, so the programme is always feasible.
fn blocks(node: &Node, pools: &Pools, radius: &IBig) -> (Vec<Block>, usize) {
    let nothing = || Choice::only(0, IBig::ZERO, Cells::new());
    let place = |cell: u32, value: IBig| Choice::only(0, value, Cells::from_slice(&[cell]));
    let mut blocks: Vec<_> = node
        .groups
        .iter()
        .zip(pools)
        .map(|(group, pool)| Block { count: group.members.len() as i64, sign: 1, columns: pool.clone() })
        .collect();
    for (cell, &(least, most)) in (0..).zip(&node.places) {
        blocks.push(Block { count: least, sign: -1, columns: vec![place(cell, IBig::ZERO)] });
        blocks.extend((most > least).then(|| Block {
            count: most - least,
            sign: -1,
            columns: vec![nothing(), place(cell, IBig::ZERO)],
        }));
    }
    let first_of_box = blocks.len();
    for ((cell, price), takers) in (0..).zip(&node.prices).zip(node.takers()) {
        for (sign, value) in [(-1, -(price + radius)), (1, price - radius)] {
            blocks.push(Block { count: takers + 1, sign, columns: vec![nothing(), place(cell, value)] });
        }
    }
    // A little noise on each value keeps ties from stalling the simplex method.
    for (index, block) in blocks[..first_of_box].iter_mut().enumerate() {
        for (position, column) in block.columns.iter_mut().enumerate() {
            column.value += noise(index, position) % NOISE;
        }
    }
    (blocks, first_of_box)
}
