//! A customer's best row over all its bands, at given prices, in floats or exactly.
//!
//! Zero cells differ only in price, so the cheapest stand for all.

use super::best_row::{Amount, best_row};
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;
use crate::solve::problem::{Band, Problem};

/// Prices, and the campaigns in their order.
#[derive(Clone)]
pub(in crate::solve) struct Market<N> {
    /// By campaign. After a change, [`Market::sort`] restores the other fields.
    pub(in crate::solve) prices: Vec<N>,
    /// The campaigns that a customer can choose, from the cheapest up.
    pub(in crate::solve) by_price: Vec<u32>,
    /// How many of those have a negative price.
    pub(in crate::solve) negative: usize,
    /// The lowest price of any h of them, by h.
    cheapest: Vec<N>,
}

impl<N: Amount> Market<N> {
    pub(super) fn new(problem: &Problem, prices: Vec<N>) -> Self {
        let open = problem.instance.campaigns().filter(|&campaign| problem.is_open(campaign));
        Self::of(open.map(|campaign| campaign.index() as u32).collect(), prices)
    }

    /// A market in which only these campaigns are on offer as zero cells.
    pub(in crate::solve) fn of(by_price: Vec<u32>, prices: Vec<N>) -> Self {
        let mut market = Self { prices, by_price, negative: 0, cheapest: Vec::new() };
        market.sort();
        market
    }

    pub(super) fn sort(&mut self) {
        let price = |campaign: &u32| &self.prices[*campaign as usize];
        self.by_price.sort_by(|a, b| price(a).order(price(b)));
        self.negative = self.by_price.partition_point(|campaign| *price(campaign) < N::default());
        fill_running_totals(&mut self.cheapest, self.by_price.iter().map(price));
    }
}

/// 0, then the sum of each prefix.
fn fill_running_totals<'a, N: Amount + 'a>(totals: &mut Vec<N>, numbers: impl Iterator<Item = &'a N>) {
    totals.clear();
    totals.push(N::default());
    for number in numbers {
        totals.push(totals[totals.len() - 1].clone() + number);
    }
}

/// A customer's best row, less the compulsory cells.
pub(super) struct Demand<N> {
    /// Its value less its price.
    pub(super) surplus: N,
    /// The first size of its band.
    pub(super) band: usize,
    /// At most the surplus of the second-best row, if that was asked for and there is one.
    pub(super) runner_up: Option<N>,
}

/// Finds best rows, and keeps its buffers from one customer to the next.
pub(super) struct Shopper<'a, N> {
    problem: &'a Problem<'a>,
    wants_runner_up: bool,
    /// The work of one operation on an `N`.
    work: usize,
    /// Campaigns and worths: the customer's own cells, richest first, and then zero cells, cheapest first.
    cells: Vec<(u32, N)>,
    /// The highest worth of any h cells, by h.
    richest: Vec<N>,
    /// By campaign: whether it is among the customer's own cells.
    is_liked: Vec<bool>,
    /// Gains and positions in `cells`.
    gains: Vec<(N, u32)>,
    row: Vec<u32>,
}

impl<'a, N: Amount> Shopper<'a, N> {
    pub(super) fn new(problem: &'a Problem<'a>, wants_runner_up: bool, work: usize) -> Self {
        let is_liked = vec![false; problem.instance.campaign_count()];
        let (cells, richest, gains, row) = Default::default();
        Self { problem, wants_runner_up, work, cells, richest, is_liked, gains, row }
    }

    /// The campaigns and worths of the row that [`Shopper::shop`] found last.
    pub(super) fn row(&self) -> impl Iterator<Item = &(u32, N)> {
        self.row.iter().map(|&position| &self.cells[position as usize])
    }

    /// `liked` has the cells that the customer can choose and that are not zero, richest first. `compulsory` is the
    /// worth of those that it must take.
    pub(super) fn shop(
        &mut self,
        market: &Market<N>,
        bands: &[Band<N>],
        (liked, compulsory): (impl Iterator<Item = (u32, N)>, &N),
        budget: &mut Budget,
    ) -> Result<Demand<N>, Limit> {
        let liked = self.load(market, liked, bands[bands.len() - 1].from);
        budget.spend(self.work * (self.cells.len() + bands.len()))?;
        self.row.clear();
        self.gains.clear();
        self.gains.extend((0..self.cells.len() as u32).map(|position| (N::default(), position)));
        // The empty row is the best so far. Where it matters that it is also a runner-up, its band finds it.
        let mut best = (!self.wants_runner_up).then(N::default);
        let (mut best_band, mut runner_up) = (0, None::<N>);
        for band in bands {
            let Some((least, most)) = self.problem.picks(band).filter(|&(least, _)| least <= self.cells.len()) else {
                continue;
            };
            let earned = band.rate.clone() * compulsory;
            let to_beat = if self.wants_runner_up { &runner_up } else { &best };
            let price = &market.cheapest[market.negative.clamp(least, most)];
            let at_most = band.rate.clone() * &self.richest[most.min(liked)] + &earned - price;
            if to_beat.as_ref().is_some_and(|to_beat| at_most <= *to_beat) {
                continue;
            }
            budget.spend(self.work * self.cells.len())?;
            for (gain, position) in &mut self.gains {
                let (campaign, worth) = &self.cells[*position as usize];
                *gain = band.rate.clone() * worth - &market.prices[*campaign as usize];
            }
            if to_beat.as_ref().is_some_and(|to_beat| self.gain_bound(most) + &earned <= *to_beat) {
                continue;
            }
            let Some(row) = best_row(&mut self.gains, least, most) else { continue };
            let surplus = earned + &row.surplus;
            let is_best = best.as_ref().is_none_or(|best| surplus > *best);
            if self.wants_runner_up {
                let edge = (row.size.saturating_sub(1)..self.gains.len()).take(2);
                let flips = edge.filter_map(|rank| Some(surplus.clone() - &row.flip_loss(rank, &self.gains[rank].0)?));
                let beaten = if is_best { best.clone() } else { Some(surplus.clone()) };
                runner_up = flips.chain(beaten).chain(runner_up).max_by(N::order);
            }
            if is_best {
                (best, best_band) = (Some(surplus), band.from);
                self.row.clear();
                self.row.extend(self.gains[..row.size].iter().map(|&(_, position)| position));
            }
        }
        Ok(Demand { surplus: best.unwrap_or_default(), band: best_band, runner_up })
    }

    /// At any threshold θ ≥ 0, up to `most` cells gain at most θ each, plus what all cells have above θ. The order that
    /// the last band left makes this θ nearly the best, which spares most bands their selection.
    fn gain_bound(&self, most: usize) -> N {
        let zero = N::default();
        let threshold = self.gains.get(most).map(|cell| &cell.0).filter(|gain| **gain > zero).unwrap_or(&zero);
        let inside = self.gains.iter().take(most).map(|cell| if cell.0 > *threshold { &cell.0 } else { threshold });
        let excess = |cell: &(N, u32)| if cell.0 > *threshold { cell.0.clone() - threshold } else { N::default() };
        let outside = self.gains.iter().skip(most).fold(N::default(), |sum, cell| sum + &excess(cell));
        inside.fold(outside, |sum, gain| sum + gain)
    }

    /// Lists the customer's own cells and returns their number. Then come the zero cells that a best row can have:
    /// those with a negative price, and enough to pad a row to `longest`. One more serves the runner-up.
    fn load(&mut self, market: &Market<N>, liked: impl Iterator<Item = (u32, N)>, longest: usize) -> usize {
        self.cells.clear();
        self.cells.extend(liked);
        fill_running_totals(&mut self.richest, self.cells.iter().map(|cell| &cell.1));
        let liked = self.cells.len();
        if liked < market.by_price.len() {
            self.cells.iter().for_each(|cell| self.is_liked[cell.0 as usize] = true);
            let zeros = market.by_price.iter().filter(|&&campaign| !self.is_liked[campaign as usize]);
            self.cells.extend(zeros.take(market.negative + longest + 1).map(|&campaign| (campaign, N::default())));
            self.cells[..liked].iter().for_each(|cell| self.is_liked[cell.0 as usize] = false);
        }
        liked
    }
}
