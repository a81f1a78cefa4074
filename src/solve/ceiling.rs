//! The simplest prices: each campaign costs the most that any customer could earn with it.
//!
//! No customer then profits from any row, so F is at most U = Σ price × capacity. The bound needs no search,
//! and no arithmetic on long numbers except that one sum.

use crate::mcap::{Decimal, Instance, Run, Sum};

pub(super) struct Ceiling {
    /// By campaign.
    pub(super) prices: Vec<Decimal>,
    pub(super) bound: Decimal,
    /// By response function: its runs over the sizes from 1 to k.
    pub(super) runs: Vec<Vec<Run>>,
    /// By response function: its highest rate.
    pub(super) peaks: Vec<Decimal>,
    /// Every product w·p is a multiple of ten to this power.
    pub(super) worth_unit: i32,
    /// Every rate is a multiple of ten to this power.
    pub(super) rate_unit: i32,
}

impl Ceiling {
    pub(super) fn of(instance: &Instance) -> Self {
        let runs: Vec<_> = instance.responses().map(|response| response.runs(instance.campaign_count())).collect();
        let peaks: Vec<_> =
            runs.iter().map(|runs| runs.iter().map(|run| &run.rate).max().cloned().unwrap_or_default()).collect();
        let mut prices = vec![Decimal::ZERO; instance.campaign_count()];
        let mut worth_unit = None::<i32>;
        for customer in instance.customers() {
            let peak = &peaks[instance.response_id(customer).index()];
            for (campaign, worth) in instance.worths(customer) {
                worth_unit = Some(worth_unit.map_or(worth.exponent(), |unit| unit.min(worth.exponent())));
                let (best, price) = (worth.times(peak), &mut prices[campaign.index()]);
                if best > *price {
                    *price = best;
                }
            }
        }
        let earnings = instance
            .campaigns()
            .zip(&prices)
            .map(|(campaign, price)| price.times(&(instance.capacity(campaign) as u64).into()));
        let bound = Sum::of(earnings);
        let rate_unit = runs.iter().flatten().map(|run| run.rate.exponent()).min().unwrap_or(0);
        Self { prices, bound, runs, peaks, worth_unit: worth_unit.unwrap_or(0), rate_unit }
    }

    /// Every fitness is a multiple of ten to this power.
    pub(super) fn unit(&self) -> i32 {
        self.worth_unit + self.rate_unit
    }

    /// The lowest possible fitness that is at least `number`.
    pub(super) fn round_up(&self, number: &Decimal) -> Decimal {
        if number.exponent() >= self.unit() {
            number.clone()
        } else {
            Decimal::from_big(number.in_units(self.unit()), self.unit())
        }
    }
}
