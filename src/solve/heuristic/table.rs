//! The instance in floats, and each customer's best row at given prices.

use std::sync::OnceLock;

use crate::mcap::{Customer, Instance};
use crate::rows::Rows;
use crate::solve::ceiling::Ceiling;
use crate::solve::chunks::map_chunks;
use crate::solve::{Deadline, Limit};

/// The index of a campaign in a row, or of a customer in a column, and the cell's w·p.
pub(super) type Cell = (u32, f32);

pub(super) struct Table<'a> {
    instance: &'a Instance,
    /// Worths are divided by ten to this power, which brings the largest near 1.
    pub(super) unit: i32,
    /// By customer: the cells that are not zero, richest first.
    pub(super) rows: Rows<Cell>,
    columns: OnceLock<Rows<Cell>>,
    /// By response function: the first size, the last size and the rate of each run.
    curves: Vec<Vec<(usize, usize, f64)>>,
    /// By campaign: the fewest and the most recommendations.
    pub(super) places: Vec<(usize, usize)>,
    /// By campaign: the most that one of its cells earns.
    pub(super) ceilings: Vec<f64>,
}

impl<'a> Table<'a> {
    pub(super) fn new(instance: &'a Instance, ceiling: &Ceiling, deadline: Deadline) -> Result<Self, Limit> {
        let highest = ceiling.prices.iter().max().filter(|price| !price.is_zero());
        let unit = highest.map_or(0, |price| price.approximate_log10().ceil() as i32);
        let chunks = map_chunks(instance.customer_count(), deadline, |chunk| {
            let mut rows = Rows::default();
            for index in chunk {
                for (campaign, worth) in instance.worths(Customer::from_index(index)) {
                    rows.push((
                        campaign.index() as u32,
                        (worth.approximate(unit) as f32).clamp(f32::MIN_POSITIVE, f32::MAX),
                    ));
                }
                rows.open_row().sort_unstable_by(|a: &Cell, b| b.1.total_cmp(&a.1));
                rows.close_row();
            }
            rows
        })?;
        let mut rows = Rows::with_capacity(instance.customer_count(), instance.preference_count());
        chunks.into_iter().for_each(|chunk| rows.append(chunk));
        Ok(Self {
            instance,
            unit,
            rows,
            columns: OnceLock::new(),
            curves: ceiling
                .runs
                .iter()
                .map(|runs| runs.iter().map(|run| (run.from, run.to, run.rate.approximate(0))).collect())
                .collect(),
            places: instance
                .campaigns()
                .map(|campaign| (instance.min(campaign) as usize, instance.capacity(campaign)))
                .collect(),
            ceilings: ceiling.prices.iter().map(|price| price.approximate(unit)).collect(),
        })
    }

    /// The campaign's cells that are not zero, ascending by customer.
    pub(super) fn column(&self, campaign: usize) -> &[Cell] {
        let cells = || {
            (0..).zip(self.rows.iter()).flat_map(|(customer, row)| {
                row.iter().map(move |&(campaign, worth)| (campaign as usize, (customer, worth)))
            })
        };
        &self.columns.get_or_init(|| Rows::grouped(self.places.len(), cells))[campaign]
    }

    fn curve(&self, customer: usize) -> &[(usize, usize, f64)] {
        &self.curves[self.instance.response_id(Customer::from_index(customer)).index()]
    }

    pub(super) fn rate(&self, customer: usize, size: usize) -> f64 {
        let curve = self.curve(customer);
        // Most curves have one run for each size.
        let guess = curve.get(size.wrapping_sub(1)).filter(|&&(from, ..)| from == size);
        let run = guess.or_else(|| curve.get(curve.partition_point(|&(_, to, _)| to < size)));
        run.filter(|_| size > 0).map_or(0.0, |&(.., rate)| rate)
    }
}

/// Prices, and the campaigns from the cheapest up.
pub(super) struct Market<'a> {
    prices: &'a [f64],
    by_price: Vec<u32>,
}

impl<'a> Market<'a> {
    pub(super) fn new(prices: &'a [f64]) -> Self {
        let mut by_price: Vec<u32> = (0..prices.len() as u32).collect();
        by_price.sort_by(|&a, &b| prices[a as usize].total_cmp(&prices[b as usize]));
        Self { prices, by_price }
    }
}

/// Buffers for finding best rows.
#[derive(Default)]
pub(super) struct Shopper {
    cells: Vec<Cell>,
    gains: Vec<f64>,
}

impl Shopper {
    /// The customer's best row, and its value less its price.
    pub(super) fn best_row(&mut self, table: &Table, market: &Market, customer: usize) -> (f64, &[Cell]) {
        let (row, curve) = (&table.rows[customer], table.curve(customer));
        self.cells.clear();
        self.cells.extend_from_slice(row);
        if row.len() < market.prices.len() {
            // Zero cells differ only in price, so the cheapest stand for all.
            let needed = curve.iter().rfind(|&&(.., rate)| rate > 0.0).map_or(0, |&(from, ..)| from);
            let zeros = market.by_price.iter().filter(|&&campaign| row.iter().all(|cell| cell.0 != campaign));
            let useful = zeros
                .enumerate()
                .take_while(|&(rank, &campaign)| rank < needed || market.prices[campaign as usize] < 0.0);
            self.cells.extend(useful.map(|(_, &campaign)| (campaign, 0.0)));
        }
        let gain = |rate: f64, &(campaign, worth): &Cell| rate * f64::from(worth) - market.prices[campaign as usize];
        let (mut best, mut best_size, mut best_rate) = (0.0, 0, 0.0);
        for &(from, to, rate) in curve.iter().take_while(|&&(from, ..)| from <= self.cells.len()) {
            self.gains.clear();
            self.gains.extend(self.cells.iter().map(|cell| gain(rate, cell)));
            let mut surplus: f64 = self.gains.iter().map(|gain| gain.max(0.0)).sum();
            if surplus <= best {
                continue;
            }
            let paying = self.gains.iter().filter(|&&gain| gain > 0.0).count();
            let size = paying.clamp(from, to);
            if size != paying {
                self.gains.select_nth_unstable_by(size - 1, |a, b| b.total_cmp(a));
                surplus = self.gains[..size].iter().sum();
            }
            if surplus > best {
                (best, best_size, best_rate) = (surplus, size, rate);
            }
        }
        if best_size > 0 {
            self.cells.select_nth_unstable_by(best_size - 1, |a, b| gain(best_rate, b).total_cmp(&gain(best_rate, a)));
        }
        (best, &self.cells[..best_size])
    }
}
