//! Column generation for a node's linear programme.
//!
//! A group may have astronomically many rows, so the programme starts with a few, and gets those that its
//! prices call for. With few columns the prices would swing wildly, so they are held in a box around the best
//! so far (Marsten's boxstep), which widens for as long as it binds.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use itertools::Itertools;

use super::node::{Group, Node};
use super::scaled::NOISE_BITS;
use super::shape::{Cells, Row, Shape};
use super::simplex::{self, Block, Optimum};
use crate::solve::budget::{Budget, Stop};
use crate::solve::noise::noise;

/// The rows that a group of one starts with.
const FIRST_ROWS: usize = 12;

/// By group: the rows that the programme may use.
pub(super) type Pools = Vec<Vec<Row>>;

/// Solves the programme, and leaves the best prices in the node. Stops with `None` once the node's bound is
/// below `floor`, or below every value that it could have.
pub(super) fn solve(
    node: &mut Node,
    step: &IBig,
    floor: Option<&IBig>,
    budget: &mut Budget,
) -> Result<Option<(Pools, Optimum)>, Stop> {
    let stakes = stakes(node) + step;
    let floor = floor.cloned().unwrap_or_else(|| &node.value - &stakes);
    let mut pools: Pools = node.groups.iter().map(|group| first_rows(group, &node.prices)).collect();
    let has_all_rows = node
        .groups
        .iter()
        .zip(&pools)
        .all(|(group, pool)| pool.len() < FIRST_ROWS && group.shapes.iter().all(Shape::is_small));
    let mut radius = if has_all_rows { &stakes * 4 } else { typical_loss(&pools, &node.prices).max(step / 16) };
    let (mut bound, mut growth) = (node.bound(), 1);
    loop {
        let (blocks, walls) = blocks(node, &pools, &radius);
        let Some(mut optimum) = simplex::solve(&blocks, &node.prices, budget)? else {
            return Ok(None);
        };
        let binds = optimum.amounts.drain(walls..).flatten().any(|(column, _)| column == 1);
        let mut added = false;
        for (group, pool) in node.groups.iter().zip(&mut pools).filter(|_| !has_all_rows) {
            budget.spend(group.shapes.iter().map(|shape| 8 * (shape.taken.len() + shape.free.len())).sum())?;
            added |= add_better_rows(group, pool, &optimum.prices);
        }
        let centre = std::mem::replace(&mut node.prices, optimum.prices.clone());
        let reached = node.bound();
        if reached < floor {
            return Ok(None);
        } else if !added && !binds {
            return Ok(Some((pools, optimum)));
        } else if reached < bound {
            bound = reached;
            radius <<= 2 * usize::from(binds);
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
fn stakes(node: &Node) -> IBig {
    let extent = |shape: &Shape| shape.free.iter().fold((&shape.value).abs(), |total, (_, value)| total + value.abs());
    node.groups
        .iter()
        .map(|group| group.shapes.iter().map(extent).max().unwrap_or_default() * group.members.len())
        .sum()
}

fn row_allowance(group: &Group, prices: &[IBig]) -> usize {
    group.members.len().min(prices.len())
}

/// The group's best rows, best first.
fn first_rows(group: &Group, prices: &[IBig]) -> Vec<Row> {
    let wanted = FIRST_ROWS + 2 * row_allowance(group, prices);
    let shapes = group.shapes.iter().sorted_by_cached_key(|shape| -shape.best_row(prices).surplus(prices));
    let rows = shapes.take(wanted).flat_map(|shape| shape.nearby_rows(prices));
    rows.sorted_by_cached_key(|row| -row.surplus(prices)).take(wanted).collect()
}

/// The median loss of the groups' second rows.
fn typical_loss(pools: &Pools, prices: &[IBig]) -> IBig {
    let losses = pools.iter().filter_map(|pool| Some(pool.first()?.surplus(prices) - pool.get(1)?.surplus(prices)));
    losses.sorted_unstable().nth(pools.len() / 2).unwrap_or_default()
}

/// Adds rows that beat the whole pool by more than the noise, and says whether there were any.
fn add_better_rows(group: &Group, pool: &mut Vec<Row>, prices: &[IBig]) -> bool {
    let known = pool.iter().map(|row| row.surplus(prices)).max().unwrap_or_default() + (IBig::ONE << NOISE_BITS);
    let better = group.shapes.iter().map(|shape| shape.best_row(prices)).filter(|row| row.surplus(prices) > known);
    let before = pool.len();
    pool.extend(better.sorted_by_cached_key(|row| -row.surplus(prices)).take(row_allowance(group, prices)));
    pool.len() > before
}

/// The groups' blocks, the campaigns', and from the returned position the box's. Its walls buy and sell places
/// without limit, so the programme is always feasible.
fn blocks(node: &Node, pools: &Pools, radius: &IBig) -> (Vec<Block>, usize) {
    let nothing = || Row { value: IBig::ZERO, cells: Cells::new() };
    let place = |cell: u32, value: IBig| Row { value, cells: Cells::from_slice(&[cell]) };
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
    let walls = blocks.len();
    for ((cell, price), takers) in (0..).zip(&node.prices).zip(node.takers()) {
        for (sign, value) in [(-1, -(price + radius)), (1, price - radius)] {
            blocks.push(Block { count: takers + 1, sign, columns: vec![nothing(), place(cell, value)] });
        }
    }
    // A little noise on each value keeps ties from stalling the simplex method.
    for (index, block) in blocks[..walls].iter_mut().enumerate() {
        for (position, column) in block.columns.iter_mut().enumerate() {
            column.value += noise(index, position) % (1 << NOISE_BITS);
        }
    }
    (blocks, walls)
}
