//! The core: the rows and the counts that fit a room. Clause learning, the tree and the proofs all read this one form.
//!
//! At any prices, U − F is a sum of losses that are never negative. A customer loses what its row's surplus falls short
//! of its best. A campaign loses its price for each place that it stays away from the bound at which the price applies.
//! So an assignment with U − F within the room has no row and no count that loses more than the room alone.

mod choice;
mod dominance;
mod pricing;
mod values;
mod zero_cells;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::budget::Budget;
use super::outcome::Limit;
use super::prices::Market;
use super::problem::Problem;
use crate::mcap::{Campaign, Customer, Decimal};
pub(super) use choice::{Cells, Choice, Ranking, total};
pub(super) use pricing::Pricing;
pub(super) use zero_cells::ZeroCells;
use zero_cells::padded;

/// One customer's choices, or a core's prices, may take this many machine words: 256 MiB.
const MAX_WORDS: usize = 1 << 25;

pub(super) struct Core<'a> {
    pub(super) problem: &'a Problem<'a>,
    pricing: Pricing,
    pub(super) room: IBig,
    /// The room as a fitness.
    wide: Decimal,
    pub(super) zero_cells: ZeroCells,
    /// A campaign whose ceiling price is above the room must be full, so its price is a constant. It is taken off the
    /// price and the values, which keeps the numbers no longer than the room.
    market: Market<IBig>,
    /// A price of 0 for each campaign, at which a surplus is a value. At the ceiling there is no use for it.
    no_prices: Vec<IBig>,
    /// The campaigns whose lower bound zero cells may have to fill, from the cheapest up.
    demanding: Vec<u32>,
    /// By campaign: the fewest and the most customers who choose it.
    pub(super) places: Vec<(i64, i64)>,
    /// Whether some lower bound is missing from `places`.
    pub(super) is_relaxed: bool,
}

impl<'a> Core<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        pricing: &Pricing,
        room: IBig,
        zero_cells: ZeroCells,
    ) -> Result<Self, Limit> {
        let campaigns = problem.instance.campaigns();
        check_words(campaigns.len().saturating_mul(room.as_sign_words().1.len()))?;
        let wide = problem.fitness_below(&room);
        let must_be_full = |it: Campaign| matches!(pricing, Pricing::Ceiling) && problem.ceilings[it.index()] > wide;
        let market = match pricing {
            Pricing::Optimised(prices) => prices.market.clone(),
            Pricing::Ceiling => {
                let affordable =
                    campaigns.clone().filter(|&campaign| problem.is_open(campaign) && !must_be_full(campaign));
                let mut prices = vec![IBig::ZERO; campaigns.len()];
                affordable.clone().for_each(|it| prices[it.index()] = problem.to_units(&problem.ceilings[it.index()]));
                Market::of(affordable.map(|campaign| campaign.index() as u32).collect(), prices)
            }
        };
        let minimum = |campaign: Campaign| {
            let is_dropped = matches!(zero_cells, ZeroCells::Relaxed | ZeroCells::Unpadded)
                && market.prices[campaign.index()] >= IBig::ZERO;
            if is_dropped { 0 } else { problem.places(campaign).0 as i64 }
        };
        let places = campaigns.clone().zip(&market.prices).map(|(campaign, price)| {
            let (least, most) = (minimum(campaign), problem.places(campaign).1 as i64);
            let affordable = || i64::try_from(&room / price.abs()).unwrap_or(most).min(most);
            match price.cmp(&IBig::ZERO) {
                _ if must_be_full(campaign) => (most, most),
                std::cmp::Ordering::Greater => (least.max(most - affordable()), most),
                std::cmp::Ordering::Less => (least, most.min(least + affordable())),
                std::cmp::Ordering::Equal => (least, most),
            }
        });
        let places: Vec<_> = places.collect();
        let is_relaxed = campaigns.zip(&places).any(|(campaign, places)| places.0 < problem.places(campaign).0 as i64);
        let demanding =
            market.by_price.iter().copied().filter(|&cell| minimum(Campaign::from_index(cell as usize)) > 0).collect();
        let no_prices = vec![IBig::ZERO; if let Pricing::Ceiling = pricing { 0 } else { places.len() }];
        Ok(Self {
            problem,
            pricing: pricing.clone(),
            room,
            wide,
            zero_cells,
            market,
            no_prices,
            demanding,
            places,
            is_relaxed,
        })
    }

    pub(super) fn is_at_ceiling(&self) -> bool {
        matches!(self.pricing, Pricing::Ceiling)
    }

    /// By campaign.
    pub(super) fn prices(&self) -> &[IBig] {
        &self.market.prices
    }

    /// The surplus that the customer's losses are measured from.
    pub(super) fn surplus(&self, customer: Customer) -> &IBig {
        match &self.pricing {
            Pricing::Ceiling => const { &IBig::ZERO },
            Pricing::Optimised(prices) => &prices.optima[customer.index()].surplus,
        }
    }

    /// Lists the customer's rows that fit the room, as one choice for each band that has any.
    pub(super) fn choices(
        &self,
        customer: Customer,
        choices: &mut Vec<Choice>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        choices.clear();
        if let Some(row) = self.only_row(customer) {
            choices.push(row);
            return budget.spend(16);
        }
        let cutoff = self.surplus(customer) - &self.room;
        let fallback = self.fallback(customer, budget)?;
        let mut words = 0;
        self.for_each_band(customer, budget, |band, liked| {
            let undominated = fallback.as_ref().and_then(|fallback| self.undominated(band, &liked, fallback).ok());
            let choice = undominated.unwrap_or_else(|| self.with_zero_cells(band, liked, &cutoff));
            let choice =
                if self.is_lossless() { choice } else { choice.and_then(|it| it.narrowed(self.prices(), &cutoff)) };
            words += self.words(choice.as_slice());
            choices.extend(choice);
            check_words(words)
        })
    }

    /// All the customer's rows, whatever they lose.
    pub(super) fn all_choices(&self, customer: Customer, budget: &mut Budget) -> Result<Vec<Choice>, Limit> {
        let mut choices = Vec::new();
        self.for_each_band(customer, budget, |_, liked| {
            choices.extend(padded(liked, self.market.by_price.iter().copied(), usize::MAX).tidied());
            Ok(())
        })?;
        Ok(choices)
    }

    /// Whether every value and every price is 0, as at the ceiling with no room. No row then needs weighing.
    pub(super) fn is_lossless(&self) -> bool {
        self.room.is_zero() && self.is_at_ceiling()
    }

    /// The machine words that the choices take.
    pub(super) fn words(&self, choices: &[Choice]) -> usize {
        choices.iter().map(|choice| 16 + choice.taken.len() / 2 + choice.free.len() * self.words_per_cell()).sum()
    }

    /// The machine words that a free cell takes.
    pub(super) fn words_per_cell(&self) -> usize {
        4 + if self.is_at_ceiling() { self.room.as_sign_words().1.len() } else { self.problem.words }
    }

    /// The customer's best row, if it is known that no other fits the room.
    fn only_row(&self, customer: Customer) -> Option<Choice> {
        let Pricing::Optimised(prices) = &self.pricing else { return None };
        let (optimum, row) = (&prices.optima[customer.index()], &prices.rows[customer.index()]);
        optimum.margin.as_ref().is_none_or(|margin| *margin > self.room).then(|| {
            let value = &optimum.surplus + total(row, self.prices());
            Choice::only(optimum.band, value, Cells::from_slice(row))
        })
    }
}

fn check_words(words: usize) -> Result<(), Limit> {
    if words > MAX_WORDS {
        return Err(Limit::Size("one customer's rows, or the prices, are over the limit of 256 MiB".into()));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::examples::instance;

    /// The cells of each choice of the first customer, at the ceiling prices with no room.
    fn cells(bounds: &[(u64, u64)], rates: &[&str], zero_cells: ZeroCells) -> Vec<Vec<u32>> {
        let instance = instance(bounds, &[&["5", "0", "0"], &["0", "0", "0"]], rates);
        let problem = Problem::new(&instance);
        let core = Core::new(&problem, &Pricing::Ceiling, IBig::ZERO, zero_cells).unwrap();
        let mut choices = Vec::new();
        core.choices(Customer::from_index(0), &mut choices, &mut Budget::default()).unwrap();
        choices.iter().map(|choice| choice.cells().collect()).collect()
    }

    #[test]
    fn zero_cells_come_only_where_they_are_of_use() {
        let (idle, demanding) = ([(0, 1), (0, 1), (0, 0)], [(0, 1), (1, 1), (0, 0)]);
        assert_eq!(cells(&idle, &["1", "1"], ZeroCells::Useful), [vec![], vec![0]]);
        assert_eq!(cells(&idle, &["1", "1"], ZeroCells::All), [vec![1], vec![0, 1]]);
        assert_eq!(cells(&idle, &["0", "1"], ZeroCells::Relaxed), [vec![], vec![0, 1]]);
        assert_eq!(cells(&demanding, &["1", "1"], ZeroCells::Useful), [vec![1], vec![0, 1]]);
        assert_eq!(cells(&demanding, &["1", "1"], ZeroCells::Relaxed), [vec![], vec![0]]);
    }

    #[test]
    fn a_padded_row_that_earns_no_more_than_the_fallback_goes_unless_a_lower_bound_may_want_it() {
        let cells = |least| {
            let instance =
                instance(&[(0, 2), (0, 1), (0, 1), (least, 1)], &[&["2", "2", "2", "0"], &[]], &["1", "0", "0.5"]);
            let (problem, budget) = (Problem::new(&instance), &mut Budget::default());
            let pricing = Pricing::zero(&problem, budget).unwrap();
            let core = Core::new(&problem, &pricing, problem.to_units(&3.into()), ZeroCells::Useful).unwrap();
            let mut choices = Vec::new();
            core.choices(Customer::from_index(0), &mut choices, budget).unwrap();
            choices.iter().map(|choice| choice.cells().collect()).collect::<Vec<Vec<_>>>()
        };
        assert_eq!(cells(0), [vec![0], vec![0, 1, 2]]);
        assert_eq!(cells(1)[2], [0, 1, 2, 3]);
    }

    #[test]
    fn a_compulsory_campaign_counts_towards_the_size_and_is_in_no_choice() {
        assert_eq!(cells(&[(0, 1), (2, 2), (0, 0)], &["0", "1"], ZeroCells::Useful), [vec![], vec![0]]);
    }
}
