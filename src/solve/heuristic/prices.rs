//! Searches for the prices with the lowest bound U.
//!
//! Each price moves against the sign of its campaign's slope, by a step of its own that grows while the sign
//! holds and halves when it flips (Riedmiller and Braun's Rprop). That needs no common scale for the
//! campaigns. Large instances start from the prices of a sample.

use super::table::{Market, Shopper, Table};
use crate::solve::chunks::map_chunks;
use crate::solve::{Deadline, Limit};

const SAMPLE: usize = 10_000;

pub(super) fn sample_stride(table: &Table) -> usize {
    (table.rows.len() / SAMPLE).max(1)
}

pub(super) fn optimise(table: &Table, deadline: Deadline) -> Vec<f64> {
    let mut prices: Vec<_> = table.ceilings.iter().map(|ceiling| ceiling / 4.0).collect();
    let stride = sample_stride(table);
    // An early stop leaves the best prices so far, which are all that is asked for.
    if stride > 1 {
        let _ = descend(table, &mut prices, stride, (0.1, 100), deadline)
            .and_then(|()| descend(table, &mut prices, 1, (0.001, 30), deadline));
    } else {
        let _ = descend(table, &mut prices, 1, (0.1, 120), deadline);
    }
    prices
}

/// Improves `best` on every `stride`-th customer. The first step is a share of each campaign's ceiling.
fn descend(
    table: &Table,
    best: &mut Vec<f64>,
    stride: usize,
    (first_step, rounds): (f64, usize),
    deadline: Deadline,
) -> Result<(), Limit> {
    let typical = table.ceilings.iter().sum::<f64>() / table.ceilings.len() as f64;
    let scale = |ceiling: f64| if ceiling > 0.0 { ceiling } else { typical };
    let mut steps: Vec<_> = table.ceilings.iter().map(|&ceiling| first_step * scale(ceiling)).collect();
    let mut directions = vec![0.0; steps.len()];
    let (mut prices, mut lowest) = (best.clone(), f64::INFINITY);
    for _ in 0..rounds {
        let (bound, demands) = evaluate(table, &prices, stride, deadline)?;
        if bound < lowest {
            lowest = bound;
            best.clone_from(&prices);
        }
        let mut balanced = true;
        for (campaign, price) in prices.iter_mut().enumerate() {
            let (least, most) = table.places[campaign];
            let demand = demands[campaign];
            let supply = if *price > 0.0 {
                most as f64
            } else if *price < 0.0 {
                least as f64
            } else {
                demand.clamp(least as f64, most as f64)
            };
            let direction = if (demand - supply).abs() < 0.5 { 0.0 } else { (demand - supply).signum() };
            let agreement = direction * std::mem::replace(&mut directions[campaign], direction);
            steps[campaign] *= if agreement > 0.0 {
                1.2
            } else if agreement < 0.0 {
                0.5
            } else {
                1.0
            };
            let moved = *price + direction * steps[campaign];
            // U has a corner at 0, where the bound that counts changes.
            *price = if moved * *price < 0.0 { 0.0 } else { moved };
            balanced &= direction == 0.0;
        }
        if balanced {
            break;
        }
    }
    Ok(())
}

/// U, and how many customers want each campaign, both estimated from every `stride`-th customer.
pub(super) fn evaluate(
    table: &Table,
    prices: &[f64],
    stride: usize,
    deadline: Deadline,
) -> Result<(f64, Vec<f64>), Limit> {
    let market = Market::new(prices);
    let sampled = table.rows.len() / stride;
    let chunks = map_chunks(sampled, deadline, |chunk| {
        let (mut shopper, mut total, mut wanted) = (Shopper::default(), 0.0, Vec::new());
        for index in chunk {
            let (surplus, row) = shopper.best_row(table, &market, index * stride);
            total += surplus;
            wanted.extend(row.iter().map(|&(campaign, _)| campaign));
        }
        (total, wanted)
    })?;
    let weight = table.rows.len() as f64 / sampled.max(1) as f64;
    let mut bound: f64 = prices
        .iter()
        .zip(&table.places)
        .map(|(price, &(least, most))| (price * least as f64).max(price * most as f64))
        .sum();
    let mut demands = vec![0.0; prices.len()];
    for (total, wanted) in chunks {
        bound += weight * total;
        wanted.into_iter().for_each(|campaign| demands[campaign as usize] += weight);
    }
    Ok((bound, demands))
}
