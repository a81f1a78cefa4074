//! An instance in whole numbers, and the most that a customer can profit at given prices.

use dashu_int::IBig;

use crate::mcap::{Campaign, Decimal, Instance};
use crate::solve::Limit;

/// Prices have this many more digits than a fitness, so that rounding them costs next to no room.
pub(super) const PRICE_DIGITS: i32 = 6;
/// The most memory for one table of numbers or cells.
const MAX_BYTES: f64 = 512e6;
const BYTES_PER_NUMBER: f64 = 32.0;

/// A product of a worth and a rate, a price and the target are all in the same unit.
pub(super) struct Table {
    pub(super) customers: Vec<Likes>,
    /// By response function.
    responses: Vec<Vec<Run>>,
    /// By campaign: its max, or the number of customers if that is less.
    pub(super) capacities: Vec<usize>,
    pub(super) minima: Vec<usize>,
    pub(super) target: IBig,
}

pub(super) struct Likes {
    /// The products w·p that are not zero, ascending by campaign. Campaigns with no place are left out.
    pub(super) worths: Vec<(Campaign, IBig)>,
    response: usize,
}

/// Row sizes with the same rate.
pub(super) struct Run {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) rate: IBig,
}

/// A price of at least 0 for each campaign.
pub(super) struct Prices {
    by_campaign: Vec<IBig>,
    /// The campaigns that have a place.
    pub(super) cheapest_first: Vec<Campaign>,
}

impl Prices {
    pub(super) fn new(table: &Table, by_campaign: Vec<IBig>) -> Self {
        let open = (0..by_campaign.len()).filter(|&campaign| table.capacities[campaign] > 0);
        let mut cheapest_first: Vec<_> = open.map(Campaign::from_index).collect();
        cheapest_first.sort_by_key(|campaign| &by_campaign[campaign.index()]);
        Self { by_campaign, cheapest_first }
    }

    pub(super) fn of(&self, campaign: Campaign) -> &IBig {
        &self.by_campaign[campaign.index()]
    }

    pub(super) fn all(&self) -> &[IBig] {
        &self.by_campaign
    }
}

/// Refuses to hold so many items if they would not fit.
pub(super) fn check_size(items: usize, bytes_each: f64) -> Result<(), Limit> {
    if items as f64 * bytes_each > MAX_BYTES {
        return Err(Limit::Size("the instance is too large to list more of its assignments".into()));
    }
    Ok(())
}

impl Table {
    /// For an instance that has a valid assignment.
    pub(super) fn new(instance: &Instance) -> Result<Self, Limit> {
        let runs: Vec<_> = instance.responses().map(|response| response.runs(instance.campaign_count())).collect();
        let rates = || runs.iter().flatten().map(|run| &run.rate).filter(|rate| !rate.is_zero());
        let worths = || instance.customers().flat_map(|customer| instance.worths(customer)).map(|(_, worth)| worth);
        let rate_unit = rates().map(Decimal::exponent).min().unwrap_or(0);
        let worth_unit = worths().map(|worth| worth.exponent()).min().unwrap_or(0) - PRICE_DIGITS;
        let largest = worths().map(|worth| worth.approximate_log10()).fold(f64::from(worth_unit), f64::max);
        let numbers = instance.preference_count() + instance.campaign_count() + rates().count();
        let digits = largest - f64::from(worth_unit + rate_unit);
        check_size(numbers, BYTES_PER_NUMBER + digits / 2.0)?;

        let capacities: Vec<_> = instance.campaigns().map(|campaign| instance.capacity(campaign)).collect();
        let likes = |customer| {
            let open = instance.worths(customer).filter(|(campaign, _)| capacities[campaign.index()] > 0);
            let worths = open.map(|(campaign, worth)| (campaign, worth.in_units(worth_unit).into())).collect();
            Likes { worths, response: instance.response_id(customer).index() }
        };
        let whole =
            |run: &crate::mcap::Run| Run { from: run.from, to: run.to, rate: run.rate.in_units(rate_unit).into() };
        Ok(Self {
            customers: instance.customers().map(likes).collect(),
            responses: runs.iter().map(|runs| runs.iter().map(whole).collect()).collect(),
            minima: instance.campaigns().map(|campaign| instance.min(campaign) as usize).collect(),
            // Rounding up changes nothing, because every fitness is a whole number of units.
            target: instance.target().map_or(IBig::ZERO, |target| target.in_units(worth_unit + rate_unit).into()),
            capacities,
        })
    }

    /// The customer's runs, which cover the sizes from 1 to k in order.
    pub(super) fn runs(&self, likes: &Likes) -> &[Run] {
        &self.responses[likes.response]
    }

    /// The row whose earnings exceed its prices most, and by how much. The empty row profits 0.
    pub(super) fn best_row(&self, likes: &Likes, prices: &Prices) -> (IBig, Vec<Campaign>) {
        let mut best = (IBig::ZERO, Vec::new());
        for run in self.runs(likes).iter().filter(|run| !run.rate.is_zero()) {
            let padding = likes.zero_cells(prices).take(run.from).map(|campaign| (-prices.of(campaign), campaign));
            let mut gains: Vec<_> = likes.gains(run, prices).chain(padding).collect();
            gains.sort_by(|one, other| other.0.cmp(&one.0));
            let size = gains.partition_point(|(gain, _)| *gain > IBig::ZERO).clamp(run.from, run.to);
            let Some(row) = gains.get(..size) else { break };
            let profit = row.iter().map(|(gain, _)| gain).sum();
            if profit > best.0 {
                best = (profit, row.iter().map(|&(_, campaign)| campaign).collect());
            }
        }
        best
    }
}

impl Likes {
    /// What each liked cell earns at the run's rate, less its price.
    pub(super) fn gains(&self, run: &Run, prices: &Prices) -> impl Iterator<Item = (IBig, Campaign)> {
        self.worths.iter().map(|(campaign, worth)| (&run.rate * worth - prices.of(*campaign), *campaign))
    }

    /// The campaigns that are worth nothing with this customer, cheapest first.
    pub(super) fn zero_cells(&self, prices: &Prices) -> impl Iterator<Item = Campaign> {
        prices.cheapest_first.iter().copied().filter(|&campaign| self.worth(campaign).is_none())
    }

    pub(super) fn worth(&self, campaign: Campaign) -> Option<&IBig> {
        self.worths.binary_search_by_key(&campaign, |&(liked, _)| liked).ok().map(|found| &self.worths[found].1)
    }
}
