//! Each customer's best row at given prices, in floats.

use super::table::{Cell, Table};
use crate::solve::noise::noise;

/// Prices as multiples of the table's unit.
#[derive(Clone)]
pub(in crate::solve) struct Quote {
    pub(in crate::solve) prices: Vec<f64>,
    /// Each customer sees each price off by up to this share of the campaign's scale, which splits up ties.
    pub(in crate::solve) blur: f64,
}

impl Quote {
    pub(in crate::solve) fn sharp(prices: Vec<f64>) -> Self {
        Self { prices, blur: 0.0 }
    }
}

/// Prices, and the campaigns from the cheapest up.
pub(super) struct Market<'a> {
    quote: &'a Quote,
    by_price: Vec<u32>,
}

impl<'a> Market<'a> {
    pub(super) fn new(quote: &'a Quote) -> Self {
        let prices = &quote.prices;
        let mut by_price: Vec<u32> = (0..prices.len() as u32).collect();
        by_price.sort_by(|&a, &b| prices[a as usize].total_cmp(&prices[b as usize]));
        Self { quote, by_price }
    }
}

/// Buffers for finding best rows.
#[derive(Default)]
pub(super) struct Shopper {
    cells: Vec<Cell>,
    gains: Vec<f64>,
    blurred: Vec<f64>,
}

impl Shopper {
    /// The customer's best row, and its value less its price.
    pub(super) fn best_row(&mut self, table: &Table, market: &Market, customer: usize) -> (f64, &[Cell]) {
        let (row, curve) = (&table.rows[customer], table.curve(customer));
        let Quote { prices, blur } = market.quote;
        let is_blurred = *blur > 0.0;
        if is_blurred {
            let offset =
                |campaign| blur * table.scales[campaign] * f64::from(noise(customer, campaign) as i32) / 2_f64.powi(31);
            self.blurred.clear();
            self.blurred.extend(prices.iter().enumerate().map(|(campaign, price)| price + offset(campaign)));
        }
        let prices = if is_blurred { &self.blurred } else { prices };
        self.cells.clear();
        self.cells.extend_from_slice(row);
        if row.len() < prices.len() {
            // Zero cells differ only in price, so the cheapest stand for all.
            let needed = curve.iter().rfind(|&&(.., rate)| rate > 0.0).map_or(0, |&(from, ..)| from);
            let zeros = market.by_price.iter().filter(|&&campaign| row.iter().all(|cell| cell.0 != campaign));
            let useful = zeros
                .enumerate()
                .take_while(|&(rank, &campaign)| is_blurred || rank < needed || prices[campaign as usize] < 0.0);
            self.cells.extend(useful.map(|(_, &campaign)| (campaign, 0.0)));
        }
        let gain = |rate: f64, &(campaign, worth): &Cell| rate * f64::from(worth) - prices[campaign as usize];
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
