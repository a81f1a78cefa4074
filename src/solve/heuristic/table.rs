//! The instance in floats.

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
    /// By campaign: its ceiling, or a typical one if it earns nothing.
    pub(super) scales: Vec<f64>,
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
        let ceilings: Vec<_> = ceiling.prices.iter().map(|price| price.approximate(unit)).collect();
        let typical = ceilings.iter().sum::<f64>() / ceilings.len() as f64;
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
            scales: ceilings.iter().map(|&ceiling| if ceiling > 0.0 { ceiling } else { typical }).collect(),
            ceilings,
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

    pub(super) fn curve(&self, customer: usize) -> &[(usize, usize, f64)] {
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
