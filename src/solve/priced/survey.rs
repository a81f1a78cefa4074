//! One exact pass over the customers at given prices: the bound U, each best row, and how close the next is.

use dashu_int::IBig;

use super::scaled::Scaled;
use super::shape::Shape;
use crate::mcap::{Campaign, Customer};
use crate::rows::Rows;
use crate::solve::chunks::map_chunks;
use crate::solve::{Deadline, Limit};

pub(in crate::solve) struct Survey {
    pub(in crate::solve) prices: Vec<IBig>,
    pub(in crate::solve) bound: IBig,
    /// By customer: its best row, ascending.
    pub(in crate::solve) rows: Rows<Campaign>,
    /// By customer: the value of that row less its price.
    pub(in crate::solve) surpluses: Vec<IBig>,
    /// By customer: what its second-best row loses, if it has one.
    pub(super) margins: Vec<Option<IBig>>,
    /// The lowest price of any h campaigns, by h.
    cheapest: Vec<IBig>,
}

impl Survey {
    pub(in crate::solve) fn new(scaled: &Scaled, mut prices: Vec<IBig>, deadline: Deadline) -> Result<Self, Limit> {
        let instance = scaled.instance;
        let mut bound = IBig::ZERO;
        for (campaign, price) in instance.campaigns().zip(&mut prices) {
            // Without a lower bound, a negative price can only raise U.
            if instance.min(campaign) == 0 && *price < IBig::ZERO {
                *price = IBig::ZERO;
            }
            bound += (&*price * instance.min(campaign)).max(&*price * instance.capacity(campaign));
        }
        let mut ascending = prices.clone();
        ascending.sort_unstable();
        let cheapest = running_totals(&ascending).collect();
        let mut survey =
            Self { prices, bound, rows: Rows::default(), surpluses: Vec::new(), margins: Vec::new(), cheapest };
        let chunks = map_chunks(instance.customer_count(), deadline, |chunk| {
            let (mut scan, mut rows) = (Scan::default(), Rows::default());
            let ranked: Vec<_> =
                chunk.map(|index| survey.rank(scaled, Customer::from_index(index), &mut scan, &mut rows)).collect();
            (rows, ranked)
        })?;
        for (rows, ranked) in chunks {
            survey.rows.append(rows);
            for (surplus, margin) in ranked {
                survey.bound += &surplus;
                survey.surpluses.push(surplus);
                survey.margins.push(margin);
            }
        }
        Ok(survey)
    }

    /// The value of the customer's best row.
    pub(super) fn value(&self, customer: Customer) -> IBig {
        let prices = self.rows[customer.index()].iter().map(|campaign| &self.prices[campaign.index()]);
        prices.fold(self.surpluses[customer.index()].clone(), |value, price| value + price)
    }

    /// The margin within which `rank` customers have a second row, or all that have one.
    pub(super) fn margin_at_rank(&self, rank: usize) -> IBig {
        let mut margins: Vec<_> = self.margins.iter().flatten().collect();
        margins
            .len()
            .checked_sub(1)
            .map_or(IBig::ZERO, |last| IBig::clone(margins.select_nth_unstable(rank.min(last)).1))
    }

    /// The customer's rows that lose at most `room`, and perhaps some more, as one shape for each size.
    pub(super) fn shapes(&self, scaled: &Scaled, customer: Customer, room: &IBig) -> Vec<Shape> {
        let cutoff = &self.surpluses[customer.index()] - room;
        let mut shapes = Vec::new();
        Scan::default().for_each_size(self, scaled, customer, Some(cutoff.clone()), |size, surplus, gains| {
            if surplus >= cutoff {
                let cells = gains
                    .iter()
                    .map(|(gain, campaign)| (campaign.index() as u32, gain + &self.prices[campaign.index()]));
                shapes.push(Shape::choosing(size, cells.collect()).narrowed(&self.prices, &(surplus - &cutoff)));
            }
            Some(cutoff.clone())
        });
        shapes
    }

    /// Pushes the customer's best row, and returns its surplus and margin.
    fn rank(
        &self,
        scaled: &Scaled,
        customer: Customer,
        scan: &mut Scan,
        rows: &mut Rows<Campaign>,
    ) -> (IBig, Option<IBig>) {
        let (mut best, mut second) = (None::<IBig>, None::<IBig>);
        scan.for_each_size(self, scaled, customer, None, |size, surplus, gains| {
            if best.as_ref().is_none_or(|best| surplus > *best) {
                let swapped = (0 < size && size < gains.len()).then(|| &surplus - &gains[size - 1].0 + &gains[size].0);
                second = best.replace(surplus).max(swapped);
                rows.retain_open(|_| false);
                gains[..size].iter().for_each(|&(_, campaign)| rows.push(campaign));
            } else {
                second = second.take().max(Some(surplus));
            }
            second.clone()
        });
        rows.open_row().sort_unstable();
        rows.close_row();
        let best = best.unwrap_or_default();
        let margin = second.map(|second| &best - second);
        (best, margin)
    }
}

/// 0, then the sum of each prefix.
fn running_totals<'a>(numbers: impl IntoIterator<Item = &'a IBig>) -> impl Iterator<Item = IBig> {
    let totals = numbers.into_iter().scan(IBig::ZERO, |total, number| {
        *total += number;
        Some(total.clone())
    });
    std::iter::once(IBig::ZERO).chain(totals)
}

/// Buffers for going through a customer's row sizes.
#[derive(Default)]
struct Scan {
    worths: Vec<(Campaign, IBig)>,
    /// The highest worth of any h cells, by h.
    richest: Vec<IBig>,
    /// Each cell's value less its price at the current rate, descending.
    gains: Vec<(IBig, Campaign)>,
}

impl Scan {
    /// Calls `visit` with each size, its best surplus and the ranked cells. It skips sizes that cannot reach
    /// the cutoff, which `visit` returns anew.
    fn for_each_size(
        &mut self,
        survey: &Survey,
        scaled: &Scaled,
        customer: Customer,
        cutoff: Option<IBig>,
        mut visit: impl FnMut(usize, IBig, &[(IBig, Campaign)]) -> Option<IBig>,
    ) {
        scaled.worths(customer, &mut self.worths);
        self.worths.sort_unstable_by(|a, b| b.1.cmp(&a.1));
        self.richest.clear();
        self.richest.extend(running_totals(self.worths.iter().map(|(_, worth)| worth)));
        let mut cutoff = visit(0, IBig::ZERO, &[]).or(cutoff);
        let mut from = 1;
        for (to, rate) in &scaled.curve(customer).runs {
            let (mut counted, mut surplus) = (0, IBig::ZERO);
            for size in from..=self.worths.len().min(*to) {
                if cutoff.as_ref().is_some_and(|cutoff| rate * &self.richest[size] - &survey.cheapest[size] < *cutoff) {
                    continue;
                }
                if counted == 0 {
                    self.gains.clear();
                    let gain = |(campaign, worth): &(Campaign, IBig)| {
                        (rate * worth - &survey.prices[campaign.index()], *campaign)
                    };
                    self.gains.extend(self.worths.iter().map(gain));
                    self.gains.sort_unstable_by(|a, b| b.0.cmp(&a.0));
                }
                self.gains[counted..size].iter().for_each(|(gain, _)| surplus += gain);
                counted = size;
                cutoff = visit(size, surplus.clone(), &self.gains);
            }
            from = to + 1;
        }
    }
}
