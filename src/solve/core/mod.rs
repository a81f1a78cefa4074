//! The core problem that reduced-cost fixing leaves: the rows and the counts that fit a room. Clause learning, the tree
//! and the proofs all read this one form.
//!
//! At any prices, U − F is a sum of losses, or reduced costs, that are never negative. A customer loses what its row's
//! surplus falls short of its best.
//! A campaign loses its price for each place that it stays away from the bound at which the price applies.
//! So an assignment with U − F within the room has no row and no count that loses more than the room alone.

mod choice;
mod dominance;
mod known_best;
mod padded_rows;
mod pricing;
mod values;
mod zero_cells;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::budget::Budget;
use super::outcome::Limit;
use super::prices::Market;
use super::problem::Problem;
use crate::invariant::invariant;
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
    /// Rounded down to a multiple of the step.
    room_as_fitness: Decimal,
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
        let campaigns = problem.instance.campaign_count();
        check_words(campaigns.saturating_mul(room.as_sign_words().1.len()))?;
        let room_as_fitness = problem.fitness_below(&room);
        let (market, no_prices) = match pricing {
            Pricing::Ceiling => (market_at_ceiling(problem, &room_as_fitness), Vec::new()),
            Pricing::Optimised(prices) => (prices.market.clone(), vec![IBig::ZERO; campaigns]),
        };
        let mut core = Self {
            problem,
            pricing: pricing.clone(),
            room,
            room_as_fitness,
            zero_cells,
            market,
            no_prices,
            demanding: Vec::new(),
            places: Vec::with_capacity(campaigns),
            is_relaxed: false,
        };
        for campaign in problem.instance.campaigns() {
            let (least, most) = core.places_within_room(campaign);
            core.is_relaxed |= least < problem.places(campaign).0 as i64;
            core.places.push((least, most));
        }
        let is_demanding = |&cell: &u32| core.minimum(Campaign::from_index(cell as usize)) > 0;
        core.demanding = core.market.by_price.iter().copied().filter(is_demanding).collect();
        invariant!(core.keeps_known_counts(), "the core's counts lose a best assignment");
        Ok(core)
    }

    /// Admits every count within the campaigns' bounds, whatever it loses.
    pub(super) fn allow_any_counts(&mut self) {
        for campaign in self.problem.instance.campaigns() {
            self.places[campaign.index()] = self.places_within_bounds(campaign);
        }
    }

    fn places_within_bounds(&self, campaign: Campaign) -> (i64, i64) {
        (self.minimum(campaign), self.problem.places(campaign).1 as i64)
    }

    /// The campaign's lower bound, or 0 if this core drops it. One with a negative price binds, and so always stays.
    fn minimum(&self, campaign: Campaign) -> i64 {
        let drops_minimums = matches!(self.zero_cells, ZeroCells::Relaxed | ZeroCells::Unpadded);
        if drops_minimums && self.prices()[campaign.index()] >= IBig::ZERO {
            return 0;
        }
        self.problem.places(campaign).0 as i64
    }

    /// A campaign can be only as far from the bound at which its price applies as the room can pay for.
    fn places_within_room(&self, campaign: Campaign) -> (i64, i64) {
        let (least, most) = self.places_within_bounds(campaign);
        let price = &self.prices()[campaign.index()];
        if self.is_at_ceiling() && must_be_full(self.problem, campaign, &self.room_as_fitness) {
            return (most, most);
        } else if price.is_zero() {
            return (least, most);
        }
        let affordable = i64::try_from(&self.room / price.abs()).unwrap_or(most).min(most);
        if *price > IBig::ZERO { (least.max(most - affordable), most) } else { (least, most.min(least + affordable)) }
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
            invariant!(self.keeps_known_row(customer, choices), "a customer's margin loses a best assignment");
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
        })?;
        invariant!(fallback.is_some() || self.keeps_known_row(customer, choices), "the core loses a best assignment");
        Ok(())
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

/// At the ceiling, an empty place would lose more than the room.
fn must_be_full(problem: &Problem, campaign: Campaign, room: &Decimal) -> bool {
    problem.ceilings[campaign.index()] > *room
}

/// The ceiling prices of the campaigns that may leave a place empty, and 0 for the others.
fn market_at_ceiling(problem: &Problem, room: &Decimal) -> Market<IBig> {
    let (mut on_offer, mut prices) = (Vec::new(), vec![IBig::ZERO; problem.instance.campaign_count()]);
    for campaign in problem.instance.campaigns() {
        if problem.is_open(campaign) && !must_be_full(problem, campaign, room) {
            prices[campaign.index()] = problem.to_units(&problem.ceilings[campaign.index()]);
            on_offer.push(campaign.index() as u32);
        }
    }
    Market::of(on_offer, prices)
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
