//! One exact pass over the customers at given prices: the bound U, each best row, and how close the next is.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::market::{Market, RowFinder};
use super::table::Table;
use crate::mcap::{Campaign, Customer, Decimal};
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::chunks::map_chunks;
use crate::solve::outcome::Limit;
use crate::solve::problem::{Band, Problem};

/// The numbers that a pass keeps may take this many machine words: 1 GiB.
const MAX_WORDS: usize = 1 << 27;
/// A float has 53 bits, so this keeps all of them for any price above 2^−27 of the table's unit.
const FLOAT_BITS: usize = 80;

/// All numbers count the problem's units.
pub(in crate::solve) struct ExactPrices {
    pub(in crate::solve) market: Market<IBig>,
    /// By response function. A rate times a worth in its own units is a value in the problem's.
    bands: Vec<Vec<Band<IBig>>>,
    /// U.
    pub(in crate::solve) bound: IBig,
    /// By customer: its best row, ascending and without the compulsory cells.
    pub(in crate::solve) rows: Rows<u32>,
    /// By customer: how good that row is.
    pub(in crate::solve) optima: Vec<Optimum>,
}

pub(in crate::solve) struct Optimum {
    /// The row's value less its price.
    pub(in crate::solve) surplus: IBig,
    /// The first size of its band.
    pub(in crate::solve) band: usize,
    /// Every other row loses at least this. There is none if there is no other row.
    pub(in crate::solve) margin: Option<IBig>,
}

impl ExactPrices {
    pub(in crate::solve) fn new(
        problem: &Problem,
        prices: impl Iterator<Item = IBig>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        Self::without_customers(problem, prices, budget)?.add_customers(problem, |_| None, budget)
    }

    /// The pass at other prices. Where they are near these, most customers are known to keep their best row.
    pub(in crate::solve) fn moved_to(
        &self,
        problem: &Problem,
        prices: impl Iterator<Item = IBig>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let moved = Self::without_customers(problem, prices, budget)?;
        let rises: Vec<_> = moved.market.prices.iter().zip(&self.market.prices).map(|(new, old)| new - old).collect();
        // No row gains more than this on another.
        let shift: IBig = rises.iter().map(Abs::abs).sum();
        let unmoved = |customer: Customer| {
            let (row, old) = (&self.rows[customer.index()], &self.optima[customer.index()]);
            let margin = old.margin.as_ref().map(|margin| margin - &shift);
            // A margin that has lost over half is found afresh, or its customer would crowd the next core.
            if margin.as_ref().is_some_and(|margin| *margin <= shift) {
                return None;
            }
            let rise: IBig = row.iter().map(|&cell| &rises[cell as usize]).sum();
            Some((row, Optimum { surplus: &old.surplus - rise, band: old.band, margin }))
        };
        moved.add_customers(problem, unmoved, budget)
    }

    /// The campaigns' part of U.
    fn without_customers(
        problem: &Problem,
        prices: impl Iterator<Item = IBig>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let instance = problem.instance;
        let rates: usize = instance.responses().map(|response| response.listed().len() + 2).sum();
        let numbers = 2 * instance.customer_count() + 6 * instance.campaign_count() + rates;
        if numbers.saturating_mul(problem.words) > MAX_WORDS {
            let digits = 19 * problem.words;
            return Err(Limit::Size(format!("exact prices of about {digits} digits would take over 1 GiB")));
        }
        let work = problem.exact_work;
        let mut prices: Vec<_> = prices.map(|price| budget.spend(work).map(|()| price)).collect::<Result<_, _>>()?;
        let rate_unit = problem.unit - problem.worth_unit;
        let bands = problem.bands_in(|rate| budget.spend(work).map(|()| rate.in_units(rate_unit).into()))?;
        let mut bound = IBig::ZERO;
        for (campaign, price) in instance.campaigns().zip(&mut prices) {
            let (least, most) = problem.places(campaign);
            // Without a lower bound, a negative price can only raise U.
            if most == 0 || (least == 0 && *price < IBig::ZERO) {
                *price = IBig::ZERO;
            }
            bound += (&*price * least).max(&*price * most);
        }
        Ok(Self { market: Market::new(problem, prices), bands, bound, rows: Rows::default(), optima: Vec::new() })
    }

    /// Adds each customer's best row, which is searched for unless it is `known`.
    fn add_customers<'a>(
        mut self,
        problem: &Problem,
        known: impl Fn(Customer) -> Option<(&'a [u32], Optimum)> + Sync,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let chunks = map_chunks(0..problem.instance.customer_count(), budget, |chunk, budget| {
            let mut finder = RowFinder::new(problem, true, problem.exact_work);
            let (mut rows, mut optima, mut liked) = (Rows::default(), Vec::new(), Vec::new());
            for customer in chunk.map(Customer::from_index) {
                if let Some((row, optimum)) = known(customer) {
                    budget.spend(problem.exact_work * (row.len() + 2))?;
                    rows.push_row(row.iter().copied());
                    optima.push(optimum);
                    continue;
                }
                let compulsory = Self::worths(problem, customer, &mut liked, budget)?;
                let bands = self.bands(problem, customer);
                let demand = finder.demand(&self.market, bands, (liked.drain(..), &compulsory), budget)?;
                finder.row().for_each(|cell| rows.push(cell.campaign));
                rows.open_row().sort_unstable();
                rows.close_row();
                let margin = demand.runner_up.map(|second| &demand.surplus - second);
                optima.push(Optimum { surplus: demand.surplus, band: demand.band, margin });
            }
            Ok((rows, optima))
        })?;
        for (rows, optima) in chunks {
            self.rows.append(rows);
            self.bound += optima.iter().map(|optimum| &optimum.surplus).sum::<IBig>();
            self.optima.extend(optima);
        }
        Ok(self)
    }

    pub(in crate::solve) fn zero(problem: &Problem, budget: &mut Budget) -> Result<Self, Limit> {
        Self::new(problem, problem.instance.campaigns().map(|_| IBig::ZERO), budget)
    }

    /// Whole prices near those of a float search. Any prices give a true bound, so rounding only affects speed.
    pub(in crate::solve) fn near(table: &Table, prices: &[f64], budget: &mut Budget) -> Result<Self, Limit> {
        let unit = table.problem.to_units(&Decimal::new(1, table.unit));
        let exact = |price: &f64| {
            (IBig::try_from((price * 2_f64.powi(FLOAT_BITS as i32)).round()).unwrap_or_default() * &unit) >> FLOAT_BITS
        };
        Self::new(table.problem, prices.iter().map(exact), budget)
    }

    pub(in crate::solve) fn bands(&self, problem: &Problem, customer: Customer) -> &[Band<IBig>] {
        &self.bands[problem.instance.response_id(customer).index()]
    }

    /// Lists the cells that the customer can choose and that are not zero, ascending, each with its w·p. Returns the
    /// sum of that over the compulsory cells.
    pub(in crate::solve) fn worths(
        problem: &Problem,
        customer: Customer,
        liked: &mut Vec<(u32, IBig)>,
        budget: &mut Budget,
    ) -> Result<IBig, Limit> {
        let (mut compulsory, work) = (IBig::ZERO, problem.exact_work);
        let is_compulsory = |campaign: Campaign| problem.compulsory.binary_search(&campaign).is_ok();
        liked.clear();
        for (campaign, worth) in problem.instance.worths(customer) {
            budget.spend(work)?;
            let worth = IBig::from(worth.in_units(problem.worth_unit));
            if problem.is_open(campaign) {
                liked.push((campaign.index() as u32, worth));
            } else if is_compulsory(campaign) {
                compulsory += worth;
            }
        }
        Ok(compulsory)
    }

    /// The margin within which `rank` customers have a second row, or all that have one.
    pub(in crate::solve) fn margin_at_rank(&self, rank: usize) -> IBig {
        let mut margins: Vec<_> = self.optima.iter().filter_map(|optimum| optimum.margin.as_ref()).collect();
        let last = margins.len().checked_sub(1);
        last.map_or(IBig::ZERO, |last| IBig::clone(margins.select_nth_unstable(rank.min(last)).1))
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::rngs::ChaCha8Rng;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::solve::examples::{awkward_instance, instance, number};

    /// The value less the price of every row that the customer can take, from the best down.
    fn all_surpluses(problem: &Problem, prices: &[IBig], customer: Customer) -> Vec<IBig> {
        let instance = problem.instance;
        let open: Vec<_> = instance.campaigns().filter(|&campaign| problem.is_open(campaign)).collect();
        let surplus = |subset: u32| {
            let chosen = open.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, &cell)| cell);
            let row: Vec<_> = chosen.chain(problem.compulsory.iter().copied()).collect();
            let rate = instance.response(customer).at(row.len());
            let value = |cell| instance.weight(cell).times(instance.preference(customer, cell)).times(rate);
            row.iter().map(|&cell| problem.to_units(&value(cell)) - &prices[cell.index()]).sum::<IBig>()
        };
        let mut surpluses: Vec<_> = (0..1 << open.len()).map(surplus).collect();
        surpluses.sort_by(|a, b| b.cmp(a));
        surpluses
    }

    fn assert_best_rows_and_margins(problem: &Problem, exact: &ExactPrices, seed: u64) {
        for (customer, optimum) in problem.instance.customers().zip(&exact.optima) {
            let surpluses = all_surpluses(problem, &exact.market.prices, customer);
            assert_eq!(optimum.surplus, surpluses[0], "seed {seed}");
            if let Some(second) = surpluses.get(1) {
                let margin = optimum.margin.as_ref().expect("there is another row");
                assert!(*margin <= &surpluses[0] - second, "seed {seed}");
            }
        }
    }

    #[test]
    fn at_any_prices_the_best_row_is_best_and_no_other_is_within_the_margin() {
        let sizes: [Decimal; 6] = ["0", "0.5", "1", "2", "5", "20"].map(number);
        let mut spared_some = 0;
        for seed in 0..600 {
            let rng = &mut ChaCha8Rng::seed_from_u64(seed);
            let instance = awkward_instance(seed, 6, 1 + seed % 7);
            let problem = Problem::new(&instance);
            let mut draw = || problem.to_units(sizes.choose(rng).unwrap()) * [1, 1, -1].choose(rng).unwrap();
            let (mut afresh, mut moving) = (Budget::default(), Budget::default());
            let first = ExactPrices::new(&problem, instance.campaigns().map(|_| draw()), &mut afresh).unwrap();
            assert_best_rows_and_margins(&problem, &first, seed);

            let nearby = first.market.prices.iter().map(|price| price + draw() / 8);
            assert_best_rows_and_margins(&problem, &first.moved_to(&problem, nearby, &mut moving).unwrap(), seed);
            spared_some += usize::from(4 * moving.spent() < 3 * afresh.spent());
        }
        assert!(spared_some > 100, "{spared_some}");
    }

    #[test]
    fn the_bound_adds_the_surpluses_and_the_places() {
        let instance = instance(&[(0, 1), (1, 1), (2, 2)], &[&["8", "0", "2"], &["6", "0", "0"]], &["1", "1", "0.5"]);
        let problem = Problem::new(&instance);
        let units = |text| problem.to_units(&number(text));
        let prices = [units("6"), -units("1"), units("99")];
        let exact = ExactPrices::new(&problem, prices.into_iter(), &mut Budget::default()).unwrap();
        // The first customer earns 10 − 6 with m0 and the compulsory m2. The second takes m1 for its negative price.
        assert_eq!([&exact.rows[0], &exact.rows[1]], [[0], [1]]);
        assert_eq!((&exact.optima[0].surplus, &exact.optima[0].margin), (&units("4"), &Some(units("1"))));
        assert_eq!(exact.bound, units("10"));
    }
}
