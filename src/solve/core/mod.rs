//! The core: the rows and the counts that fit a room. Clause learning, the tree and the proofs all read this one form.
//!
//! At any prices, U − F is a sum of losses that are never negative. A customer loses what its row's surplus falls short
//! of its best. A campaign loses its price for each place that it stays away from the bound at which the price applies.
//! So an assignment with U − F within the room has no row and no count that loses more than the room alone.

mod choice;
mod pricing;

use dashu_int::IBig;
use dashu_int::ops::Abs;
use smallvec::SmallVec;

use super::budget::Budget;
use super::outcome::Limit;
use super::prices::{ExactPrices, Market};
use super::problem::{Band, Problem};
use crate::mcap::{Campaign, Customer, Decimal};
pub(super) use choice::{Cells, Choice, Ranking};
pub(super) use pricing::Pricing;

/// One customer's choices, or a core's prices, may take this many machine words: 256 MiB.
const MAX_WORDS: usize = 1 << 25;
/// About how many zero cells a campaign has under [`ZeroCells::Few`].
const FEW: usize = 12;

/// Which zero cells a core has. They can outnumber the instance's own cells by far, so they come as a class.
///
/// A zero cell is of use in only two ways: it pads a row past a dip in the rate, or it fills a lower bound. Any other
/// can be dropped from an assignment without lowering F.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ZeroCells {
    /// A relaxation: lower bounds without a negative price are dropped, and so are the zero cells that would fill them.
    Relaxed,
    /// A restriction: each campaign has a handful of those that are of use.
    Few,
    /// All that are of use.
    Useful,
    /// Every one, for a proof, which cannot argue that a cell is of no use.
    All,
}

pub(super) struct Core<'a> {
    pub(super) problem: &'a Problem<'a>,
    pricing: Pricing,
    pub(super) room: IBig,
    /// The room as a fitness.
    wide: Decimal,
    zero_cells: ZeroCells,
    /// A campaign whose ceiling price is above the room must be full, so its price is a constant. It is taken off the
    /// price and the values, which keeps the numbers no longer than the room.
    market: Market<IBig>,
    /// The campaigns whose lower bound zero cells may have to fill, from the cheapest up.
    demanding: Vec<u32>,
    /// By campaign: the fewest and the most customers who choose it.
    pub(super) places: Vec<(i64, i64)>,
    /// Whether some lower bound is missing from `places`.
    pub(super) is_relaxed: bool,
}

/// What a customer can earn, in the numbers of the core's pricing.
enum Worths {
    Ceiling(SmallVec<[(Campaign, Decimal); 12]>),
    /// The cells that it can choose, and the sum of the compulsory ones.
    Optimised(Vec<(u32, IBig)>, IBig),
}

impl<'a> Core<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        pricing: &Pricing,
        room: IBig,
        zero_cells: ZeroCells,
    ) -> Result<Self, Limit> {
        let campaigns = problem.instance.campaigns();
        check_words(campaigns.len() * room.as_sign_words().1.len())?;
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
            let is_dropped = zero_cells == ZeroCells::Relaxed && market.prices[campaign.index()] >= IBig::ZERO;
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
        Ok(Self { problem, pricing: pricing.clone(), room, wide, zero_cells, market, demanding, places, is_relaxed })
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
        let mut words = 0;
        self.for_each_band(customer, budget, |band, liked| {
            let choice = self.with_zero_cells(customer, band, liked, &cutoff);
            let choice =
                if self.is_lossless() { choice } else { choice.and_then(|it| it.narrowed(self.prices(), &cutoff)) };
            words +=
                choice.as_ref().map_or(0, |choice| choice.taken.len() / 2 + choice.free.len() * self.words_per_cell());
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
        self.room.is_zero() && matches!(self.pricing, Pricing::Ceiling)
    }

    /// Whether customers with the same preferences and response may have different choices.
    pub(super) fn tells_customers_apart(&self) -> bool {
        self.zero_cells == ZeroCells::Few
    }

    /// The machine words that a free cell takes.
    pub(super) fn words_per_cell(&self) -> usize {
        4 + if let Pricing::Ceiling = self.pricing { self.room.as_sign_words().1.len() } else { self.problem.words }
    }

    /// The customer's best row, if it is known that no other fits the room.
    fn only_row(&self, customer: Customer) -> Option<Choice> {
        let Pricing::Optimised(prices) = &self.pricing else { return None };
        let (optimum, row) = (&prices.optima[customer.index()], &prices.rows[customer.index()]);
        optimum.margin.as_ref().is_none_or(|margin| *margin > self.room).then(|| {
            let value = row.iter().fold(optimum.surplus.clone(), |value, &cell| value + &self.prices()[cell as usize]);
            Choice::only(optimum.band, value, Cells::from_slice(row))
        })
    }

    /// Calls `visit` with each band, and with the customer's own cells at its rate as a choice that is not yet tidied.
    /// In the unpaid band every cell is a zero cell.
    fn for_each_band(
        &self,
        customer: Customer,
        budget: &mut Budget,
        mut visit: impl FnMut(&Band<Decimal>, Choice) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let problem = self.problem;
        let worths = if let Pricing::Ceiling = self.pricing {
            Worths::Ceiling(problem.instance.worths(customer).collect())
        } else {
            let mut liked = Vec::new();
            let compulsory = ExactPrices::worths(problem, customer, &mut liked, budget)?;
            Worths::Optimised(liked, compulsory)
        };
        let can_earn = problem.instance.worths(customer).next().is_some();
        for (index, band) in problem.bands(customer).iter().enumerate().take(if can_earn { usize::MAX } else { 1 }) {
            let Some((least, most)) = problem.picks(band) else { continue };
            let values = match (&worths, &self.pricing) {
                (Worths::Optimised(liked, compulsory), Pricing::Optimised(prices)) => {
                    let rate = &prices.bands(problem, customer)[index].rate;
                    budget.spend(problem.exact_work * liked.len())?;
                    let paying = liked.iter().filter(|_| index > 0);
                    Some((rate * compulsory, paying.map(|(cell, worth)| (*cell, rate * worth)).collect()))
                }
                (Worths::Ceiling(worths), _) => self.values_at_ceiling(worths, &band.rate),
                (Worths::Optimised(..), Pricing::Ceiling) => unreachable!("the worths were made for this pricing"),
            };
            let Some((value, free)) = values else { continue };
            budget.spend(4 * self.words_per_cell() * (free.len() + least + 1))?;
            visit(band, Choice { free, least, most, ..Choice::only(band.from, value, Cells::new()) })?;
        }
        Ok(())
    }

    /// What the compulsory cells gain, and the value of each other cell that fits the room. There is nothing if a
    /// compulsory cell does not fit.
    fn values_at_ceiling(&self, worths: &[(Campaign, Decimal)], rate: &Decimal) -> Option<(IBig, Vec<(u32, IBig)>)> {
        let problem = self.problem;
        let gain = |campaign: Campaign, worth: &Decimal| {
            let (ceiling, value) = (&problem.ceilings[campaign.index()], worth.times(rate));
            if self.room.is_zero() {
                return (value == *ceiling).then_some(IBig::ZERO);
            }
            ceiling.minus(&value).filter(|loss| *loss <= self.wide).map(|loss| -problem.to_units(&loss))
        };
        let compulsory = problem.compulsory.iter().map(|&campaign| {
            let found = worths.binary_search_by_key(&campaign, |cell| cell.0);
            gain(campaign, found.map_or(&Decimal::ZERO, |position| &worths[position].1))
        });
        let paying = if rate.is_zero() { &[] } else { worths };
        let mut values = Vec::with_capacity(paying.len());
        for (campaign, worth) in paying.iter().filter(|(campaign, _)| problem.is_open(*campaign)) {
            let value = |gain| if self.room.is_zero() { gain } else { gain + &self.prices()[campaign.index()] };
            values.extend(gain(*campaign, worth).map(|gain| (campaign.index() as u32, value(gain))));
        }
        Some((compulsory.sum::<Option<IBig>>()?, values))
    }

    /// Adds the zero cells that are of use to a band's rows, and that a row with a surplus of `cutoff` could have.
    fn with_zero_cells(
        &self,
        customer: Customer,
        band: &Band<Decimal>,
        liked: Choice,
        cutoff: &IBig,
    ) -> Option<Choice> {
        let (own, all) = (liked.free.len(), &self.market.by_price);
        if all.is_empty() {
            return liked.tidied();
        }
        // The cheapest are enough to find the best row, and that tells how dear a zero cell may be.
        let enough = self.market.negative + liked.least + 1;
        let mut choice = padded(liked, all.iter().copied(), enough);
        if choice.least > choice.most.min(choice.free.len()) {
            return None;
        }
        let Ranking { gains, row } = choice.ranking(self.prices());
        let slack = &row.surplus - cutoff;
        let is_certain = |&(rank, (gain, position)): &(usize, &(IBig, usize))| {
            *position < own && row.flip_loss(rank, gain).is_none_or(|loss| loss > slack)
        };
        let certain = gains[..row.size].iter().enumerate().filter(is_certain).count() + self.problem.compulsory.len();
        let may_pad = band.dip > 0 && certain <= band.dip;
        let useful = if may_pad || self.zero_cells == ZeroCells::All { all } else { &self.demanding };
        let spacing =
            if self.zero_cells == ZeroCells::Few { (self.problem.instance.customer_count() / FEW).max(1) } else { 1 };
        let dearest = row.displaced.as_ref().map(|displaced| &slack - displaced);
        let offered = useful.iter().copied().skip(customer.index() % spacing).step_by(spacing);
        choice.free.truncate(own);
        padded(choice, offered.take_while(|&cell| Some(&self.prices()[cell as usize]) <= dearest.as_ref()), usize::MAX)
            .tidied()
    }
}

/// The choice, whose free cells ascend, with up to `count` more from `campaigns` that are worth nothing.
fn padded(mut choice: Choice, campaigns: impl Iterator<Item = u32>, count: usize) -> Choice {
    let own = &choice.free;
    let zeros = campaigns.filter(|cell| own.binary_search_by_key(cell, |&(liked, _)| liked).is_err());
    let zeros: Cells = zeros.take(count).collect();
    choice.free.extend(zeros.into_iter().map(|cell| (cell, IBig::ZERO)));
    choice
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
    fn a_compulsory_campaign_counts_towards_the_size_and_is_in_no_choice() {
        assert_eq!(cells(&[(0, 1), (2, 2), (0, 0)], &["0", "1"], ZeroCells::Useful), [vec![], vec![0]]);
    }
}
