//! The instance as every method reads it: its bands of row sizes, its ceiling prices, and the step of F.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use smallvec::SmallVec;

use super::tuning::CHUNK;
use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance, Response};
use crate::rows::Rows;

/// Prices are finer than the step by so many digits at least, which the simplex method needs to break ties.
const FINE_DIGITS: u32 = 8;
/// The ceilings of so many campaigns fit a processor's cache.
const CACHED_CAMPAIGNS: usize = 1 << 16;

/// The rows whose size is from `from` to `to`, paid at one rate.
///
/// A customer's first band is the unpaid one, which has every size at the rate 0. It counts some rows too low, but
/// those are also in the band of their own size. The others are the runs of its response function that pay.
#[derive(Clone, Debug)]
pub(super) struct Band<N> {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) rate: N,
    /// The largest smaller size with a lower rate, or 0. A row that is longer than this needs no padding.
    pub(super) dip: usize,
}

pub(super) struct Problem<'a> {
    pub(super) instance: &'a Instance,
    /// By response function.
    bands: Vec<Vec<Band<Decimal>>>,
    /// By campaign: the most that any customer could earn with it. No row is then worth more than its price.
    pub(super) ceilings: Vec<Decimal>,
    /// The bound U at those prices.
    pub(super) ceiling_bound: Decimal,
    /// The campaigns that every customer must take. Searches leave them out of rows, and add them at the end.
    pub(super) compulsory: Vec<Campaign>,
    /// By campaign: whether it is neither compulsory nor without places.
    is_open: Vec<bool>,
    /// Every fitness is a multiple of this.
    pub(super) step: Decimal,
    /// Every product w·p is a multiple of ten to this power.
    pub(super) worth_unit: i32,
    /// Exact prices are whole multiples of ten to this power.
    pub(super) unit: i32,
    /// The step in those units.
    pub(super) step_units: IBig,
    /// The machine words of the largest fitness in those units.
    pub(super) words: usize,
    /// The work of one exact operation. Up to two words need no allocation, and Karatsuba's exponent is 1.6.
    pub(super) exact_work: usize,
    /// A best assignment and its fitness, if a test knows one. Only invariants look at it.
    pub(super) known_best: Option<(Decimal, Assignment)>,
}

impl<'a> Problem<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let (customers, campaigns) = (instance.customer_count(), instance.campaign_count());
        let bands: Vec<_> = instance.responses().map(|response| bands_of(response, campaigns)).collect();
        let rates = || bands.iter().map(|bands| bands.iter().map(|band| &band.rate));
        let peaks: Vec<_> = rates().map(|rates| rates.max().cloned().unwrap_or_default()).collect();
        let (mut ceilings, mut worth_step) = (vec![Decimal::ZERO; campaigns], Decimal::ZERO);
        for customer in instance.customers() {
            if campaigns > CACHED_CAMPAIGNS && customer.index().is_multiple_of(CHUNK.get()) {
                // In so short a loop the cache misses overlap, which halves this pass on a million campaigns.
                let ahead = (customer.index()..customers)
                    .take(CHUNK.get())
                    .flat_map(|it| instance.liked(Customer::from_index(it)));
                std::hint::black_box(ahead.fold(0, |mix, campaign| mix ^ ceilings[campaign.index()].exponent()));
            }
            let peak = &peaks[instance.response_id(customer).index()];
            for (campaign, worth) in instance.worths(customer) {
                worth_step = worth_step.common_divisor(&worth);
                let (best, ceiling) = (worth.times(peak), &mut ceilings[campaign.index()]);
                if best > *ceiling {
                    *ceiling = best;
                }
            }
        }
        let rate_step = rates().flatten().fold(Decimal::ZERO, |step, rate| step.common_divisor(rate));
        let [worth_step, rate_step] =
            [worth_step, rate_step].map(|step| if step.is_zero() { Decimal::ONE } else { step });
        let step = worth_step.times(&rate_step);
        // Rounding in every cell and row at once then stays far below a step.
        let fine_digits = FINE_DIGITS + (customers as u64 * (campaigns as u64 + 1)).max(1).ilog10();
        let unit = worth_step.exponent() + rate_step.exponent() - fine_digits as i32;
        let earnings =
            |campaign: Campaign| ceilings[campaign.index()].times(&(instance.capacity(campaign) as u64).into());
        let ceiling_bound: Decimal = instance.campaigns().map(earnings).sum();
        let words = ((ceiling_bound.approximate_log10() - f64::from(unit)) / 19.0).max(1.0).ceil();
        Self {
            instance,
            words: words as usize,
            exact_work: 3 + words.powf(1.6) as usize / 4,
            known_best: None,
            bands,
            ceiling_bound,
            ceilings,
            compulsory: instance.campaigns().filter(|&campaign| is_compulsory(instance, campaign)).collect(),
            is_open: instance.campaigns().map(|it| !is_compulsory(instance, it) && instance.max(it) > 0).collect(),
            step_units: step.in_units(unit).into(),
            step,
            worth_unit: worth_step.exponent(),
            unit,
        }
    }

    pub(super) fn bands(&self, customer: Customer) -> &[Band<Decimal>] {
        &self.bands[self.instance.response_id(customer).index()]
    }

    /// By response function: its bands, with the rates in another kind of number.
    pub(super) fn bands_in<N, E>(
        &self,
        mut convert: impl FnMut(&Decimal) -> Result<N, E>,
    ) -> Result<Vec<Vec<Band<N>>>, E> {
        let mut converted = |&Band { from, to, ref rate, dip }| Ok(Band { from, to, rate: convert(rate)?, dip });
        self.bands.iter().map(|bands| bands.iter().map(&mut converted).collect()).collect()
    }

    /// Whether a customer has any say in taking the campaign.
    pub(super) fn is_open(&self, campaign: Campaign) -> bool {
        self.is_open[campaign.index()]
    }

    /// The fewest and the most customers who can choose the campaign. Nobody chooses a compulsory one.
    pub(super) fn places(&self, campaign: Campaign) -> (usize, usize) {
        let instance = self.instance;
        if self.is_open(campaign) { (instance.min(campaign) as usize, instance.capacity(campaign)) } else { (0, 0) }
    }

    /// The fewest and the most cells that a row of the band has beside the compulsory ones, if it can hold those.
    pub(super) fn picks<N>(&self, band: &Band<N>) -> Option<(usize, usize)> {
        Some((band.from.saturating_sub(self.compulsory.len()), band.to.checked_sub(self.compulsory.len())?))
    }

    /// The assignment with these rows and the compulsory cells.
    pub(super) fn assignment<Row: Iterator<Item = u32>>(&self, rows: impl Iterator<Item = Row>) -> Assignment {
        let mut all = Rows::with_capacity(self.instance.customer_count(), self.instance.customer_count());
        for row in rows {
            row.for_each(|cell| all.push(Campaign::from_index(cell as usize)));
            self.compulsory.iter().for_each(|&campaign| all.push(campaign));
            all.open_row().sort_unstable();
            all.close_row();
        }
        Assignment::from_rows(all)
    }

    /// How many more recommendations the lower bounds need than the instance has preferences.
    pub(super) fn extra_required_cells(&self) -> u64 {
        let required: u64 = self.instance.campaigns().map(|campaign| self.instance.min(campaign)).sum();
        required.saturating_sub(self.instance.preference_count() as u64)
    }

    /// Whether there is still time to meet the lower bounds once the deadline has passed: about a tenth of a second.
    pub(super) fn can_finish_in_a_hurry(&self) -> bool {
        self.extra_required_cells() <= 2_000_000
    }

    /// The work of trying every band of every customer in floats.
    pub(super) fn pass_work(&self) -> u64 {
        let instance = self.instance;
        let work = |customer| self.bands(customer).len() * (instance.liked(customer).len() + 8);
        instance.customers().map(work).sum::<usize>() as u64
    }

    pub(super) fn to_units(&self, fitness: &Decimal) -> IBig {
        fitness.in_units(self.unit).into()
    }

    /// The highest possible fitness that is at most `units`, or 0.
    pub(super) fn fitness_below(&self, units: &IBig) -> Decimal {
        let steps: UBig = (units.max(&IBig::ZERO) / &self.step_units).unsigned_abs();
        Decimal::from_big(steps, 0).times(&self.step)
    }

    /// The lowest possible fitness that is at least `number`.
    pub(super) fn round_up(&self, number: &Decimal) -> Decimal {
        if self.step.common_divisor(number) == self.step {
            return number.clone();
        }
        self.fitness_below(&(self.to_units(number) + &self.step_units - 1))
    }
}

fn is_compulsory(instance: &Instance, campaign: Campaign) -> bool {
    instance.min(campaign) >= instance.customer_count() as u64
}

fn bands_of(response: &Response, campaigns: usize) -> Vec<Band<Decimal>> {
    let mut bands = Vec::with_capacity(2);
    bands.push(Band { from: 0, to: campaigns, rate: Decimal::ZERO, dip: 0 });
    // The last size and the rate of earlier runs, with rates ascending.
    let mut lower: SmallVec<[(usize, Decimal); 4]> = SmallVec::new();
    for run in response.runs(campaigns) {
        lower.truncate(lower.partition_point(|(_, rate)| *rate < run.rate));
        let dip = lower.last().map_or(0, |&(size, _)| size);
        lower.push((run.to, run.rate.clone()));
        if !run.rate.is_zero() {
            bands.push(Band { from: run.from, to: run.to, rate: run.rate, dip });
        }
    }
    bands
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::examples::{instance, number};

    #[test]
    fn a_band_knows_the_last_size_that_pays_less() {
        let response = Response::from_list(["0.5", "0", "1", "1", "0.5", "0.7"].map(number)).unwrap();
        let bands: Vec<_> = bands_of(&response, 8).iter().map(|band| (band.from, band.to, band.dip)).collect();
        assert_eq!(bands, [(0, 8, 0), (1, 1, 0), (3, 4, 2), (5, 5, 2), (6, 6, 5)]);
    }

    #[test]
    fn the_step_divides_every_fitness() {
        let instance = instance(&[(0, 1), (0, 2)], &[&["6", "15"], &["9", "0"]], &["1", "0.5"]);
        let problem = Problem::new(&instance);
        assert_eq!((&problem.step, &problem.ceiling_bound), (&number("1.5"), &number("39")));
        assert_eq!(["4.5", "4.50001", "0"].map(|t| problem.round_up(&number(t))), ["4.5", "6", "0"].map(number));
    }
}
