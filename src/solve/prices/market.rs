//! A customer's best row over all its bands, at given prices, in floats or exactly.
//!
//! Zero cells differ only in price, so the cheapest stand for all. And if the rate never rises, a cell that gains nothing
//! in one band is in no best row of that band or a later one, since the row would do as well without it.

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
}

impl<N: Amount> Market<N> {
    pub(super) fn new(problem: &Problem, prices: Vec<N>) -> Self {
        let open = problem.instance.campaigns().filter(|&campaign| problem.is_open(campaign));
        Self::of(open.map(|campaign| campaign.index() as u32).collect(), prices)
    }

    /// A market in which only these campaigns are on offer as zero cells.
    pub(in crate::solve) fn of(by_price: Vec<u32>, prices: Vec<N>) -> Self {
        let mut market = Self { prices, by_price, negative: 0 };
        market.sort();
        market
    }

    pub(super) fn sort(&mut self) {
        let price = |campaign: &u32| &self.prices[*campaign as usize];
        self.by_price.sort_by(|a, b| price(a).order(price(b)));
        self.negative = self.by_price.partition_point(|campaign| *price(campaign) < N::default());
    }
}

/// A customer's best row, less the compulsory cells.
pub(super) struct Demand<N> {
    /// Its value less its price.
    pub(super) surplus: N,
    /// The first size of its band.
    pub(super) band: usize,
    /// No other row has a higher surplus. There is none if it was not asked for, or there is no other row.
    pub(super) runner_up: Option<N>,
}

/// A cell that a best row, or its runner-up, may have.
pub(super) struct PricedCell<N> {
    pub(super) campaign: u32,
    pub(super) worth: N,
    price: N,
}

impl<N: Amount> PricedCell<N> {
    fn gain(&self, rate: &N) -> N {
        rate.clone() * &self.worth - &self.price
    }
}

/// Finds best rows, and keeps its buffers from one customer to the next.
pub(super) struct RowFinder<'a, N> {
    problem: &'a Problem<'a>,
    wants_runner_up: bool,
    /// The work of one operation on an `N`.
    work: usize,
    cells: Vec<PricedCell<N>>,
    /// By campaign: whether it is among the customer's own cells.
    is_liked: Vec<bool>,
    /// Gains and positions in `cells`.
    gains: Vec<(N, u32)>,
    row: Vec<u32>,
}

impl<'a, N: Amount> RowFinder<'a, N> {
    pub(super) fn new(problem: &'a Problem<'a>, wants_runner_up: bool, work: usize) -> Self {
        let is_liked = vec![false; problem.instance.campaign_count()];
        let (cells, gains, row) = Default::default();
        Self { problem, wants_runner_up, work, cells, is_liked, gains, row }
    }

    /// The cells of the row that [`RowFinder::demand`] found last.
    pub(super) fn row(&self) -> impl Iterator<Item = &PricedCell<N>> {
        self.row.iter().map(|&position| &self.cells[position as usize])
    }

    /// `liked` has the cells that the customer can choose and that are not zero. `compulsory` is the
    /// worth of those that it must take.
    pub(super) fn demand(
        &mut self,
        market: &Market<N>,
        bands: &[Band<N>],
        (liked, compulsory): (impl Iterator<Item = (u32, N)>, &N),
        budget: &mut Budget,
    ) -> Result<Demand<N>, Limit> {
        let never_rises = bands.iter().all(|band| band.dip == 0);
        self.load(market, liked, if never_rises { 0 } else { bands[bands.len() - 1].from });
        budget.spend(self.work * (self.cells.len() + bands.len()))?;
        self.row.clear();
        self.gains.clear();
        self.gains.extend((0..self.cells.len() as u32).map(|position| (N::default(), position)));
        // The empty row is the best so far. Where it matters that it is also a runner-up, its band finds it.
        let mut best = (!self.wants_runner_up).then(N::default);
        let (mut best_band, mut runner_up) = (0, None::<N>);
        let mut stand_in = None;
        // The unpaid band has the lowest rate, so it comes last.
        for band in bands[1..].iter().chain(&bands[..1]) {
            let Some((least, most)) = self.problem.picks(band).filter(|&(least, _)| least <= self.gains.len()) else {
                continue;
            };
            let earned = band.rate.clone() * compulsory;
            budget.spend(self.work * self.gains.len())?;
            for (gain, position) in &mut self.gains {
                *gain = self.cells[*position as usize].gain(&band.rate);
            }
            if never_rises {
                self.drop_unprofitable(&mut stand_in);
            }
            let to_beat = if self.wants_runner_up { &runner_up } else { &best };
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
    /// the last band left makes this θ nearly the best, which spares most bands their selection, and a
    /// marketing instance of 30 campaigns nearly a tenth of its time.
    fn gain_bound(&self, most: usize) -> N {
        let zero = N::default();
        let threshold = self.gains.get(most).map(|cell| &cell.0).filter(|gain| **gain > zero).unwrap_or(&zero);
        let inside = self.gains.iter().take(most).map(|cell| if cell.0 > *threshold { &cell.0 } else { threshold });
        let excess = |cell: &(N, u32)| if cell.0 > *threshold { cell.0.clone() - threshold } else { N::default() };
        let outside = self.gains.iter().skip(most).fold(N::default(), |sum, cell| sum + &excess(cell));
        inside.fold(outside, |sum, gain| sum + gain)
    }

    /// Lists the customer's own cells, and the zero cells that a best row can have: those with a negative price, and
    /// enough to pad a row to `longest`. One more serves the runner-up.
    fn load(&mut self, market: &Market<N>, liked: impl Iterator<Item = (u32, N)>, longest: usize) {
        let offer =
            |campaign: u32, worth| PricedCell { campaign, worth, price: market.prices[campaign as usize].clone() };
        self.cells.clear();
        self.cells.extend(liked.map(|(campaign, worth)| offer(campaign, worth)));
        let liked = self.cells.len();
        let wanted = market.negative + longest + usize::from(self.wants_runner_up);
        if liked < market.by_price.len() && wanted > 0 {
            self.cells.iter().for_each(|cell| self.is_liked[cell.campaign as usize] = true);
            let zeros = market.by_price.iter().filter(|&&campaign| !self.is_liked[campaign as usize]);
            self.cells.extend(zeros.take(wanted).map(|&campaign| offer(campaign, N::default())));
            self.cells[..liked].iter().for_each(|cell| self.is_liked[cell.campaign as usize] = false);
        }
    }

    /// Drops the cells that gain nothing. For the runner-up, the best that any of them gained stands in for them all.
    fn drop_unprofitable(&mut self, stand_in: &mut Option<(N, u32)>) {
        let zero = N::default();
        let mut kept = 0;
        for index in 0..self.gains.len() {
            let is_profitable = self.gains[index].0 > zero;
            self.gains.swap(kept, index);
            kept += usize::from(is_profitable);
        }
        let dropped = self.gains.drain(kept..).filter(|_| self.wants_runner_up);
        *stand_in = dropped.chain(stand_in.take()).max_by(|a, b| a.0.order(&b.0));
        self.gains.extend(stand_in.clone());
    }
}
