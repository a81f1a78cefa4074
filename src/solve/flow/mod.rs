//! Easy curves with no lower bounds, as a minimum-cost flow.
//!
//! A curve is easy if it keeps its first rate up to some size c, and h·r(h) never passes c·r(1). The c best cells of a
//! longer row then earn no less than the whole row, so what is left is a maximum-weight b-matching. The flow's
//! potentials are optimal prices. Their bound is computed afresh, so no answer rests on the flow being right.

mod network;

use dashu_int::UBig;

use super::budget::Budget;
use super::gap::Gap;
use super::outcome::Limit;
use super::prices::ExactPrices;
use super::problem::{Band, Problem};
use crate::invariant::invariant;
use crate::mcap::{Assignment, Campaign, Customer, Decimal};
use network::Edge;

/// The network may take this many machine words: 1 GiB.
const MAX_WORDS: usize = 1 << 27;
const WORDS_PER_EDGE: usize = 10;

pub(super) fn applies(problem: &Problem) -> bool {
    let instance = problem.instance;
    instance.customers().all(|customer| longest_useful_row(problem.bands(customer)).is_some())
        && instance.campaigns().all(|campaign| instance.min(campaign) == 0)
}

/// The size c, if the curve is easy.
fn longest_useful_row(bands: &[Band<Decimal>]) -> Option<usize> {
    let [_unpaid, plateau, later @ ..] = bands else { return Some(0) };
    let earnings = |band: &Band<Decimal>| band.rate.times(&Decimal::from(band.to as u64));
    let is_easy = plateau.from == 1 && later.iter().all(|band| earnings(band) <= earnings(plateau));
    is_easy.then_some(plateau.to)
}

/// Flow goes round from a hub to the customers, on to the campaigns that they like, and back to the hub.
pub(super) fn solve(problem: &Problem, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
    let (instance, unit) = (problem.instance, problem.step.exponent());
    let edge_count = instance.preference_count() + instance.customer_count() + instance.campaign_count();
    if edge_count.saturating_mul(WORDS_PER_EDGE + problem.words) > MAX_WORDS {
        return Err(Limit::Size("the flow's network is over its limit of 1 GiB".into()));
    }
    // The campaigns come first among the nodes, then the hub, and then the customers.
    let hub = instance.campaign_count();
    let (mut edges, mut columns) = (Vec::new(), vec![Vec::new(); instance.campaign_count()]);
    let mut shortest_row = usize::MAX;
    for customer in instance.customers() {
        let (node, rate) = (hub + 1 + customer.index(), instance.response(customer).at(1));
        let Some(row_size @ 1..) = longest_useful_row(problem.bands(customer)) else { continue };
        shortest_row = shortest_row.min(row_size);
        edges.push(Edge::new(hub, node, row_size, UBig::ZERO));
        for (campaign, worth) in instance.worths(customer) {
            budget.spend(problem.exact_work)?;
            columns[campaign.index()].push(Edge::new(node, campaign.index(), 1, worth.times(rate).in_units(unit)));
        }
    }
    let places = instance.campaigns().map(|campaign| instance.capacity(campaign)).fold(0, usize::saturating_add);
    for (campaign, column) in instance.campaigns().zip(columns) {
        // The other campaigns can fill only so many rows. With one customer more than that and its own places, a
        // campaign always has a free one waiting, who is as good as any that was left out.
        let capacity = instance.capacity(campaign);
        edges.extend(most_profitable(column, capacity + (places - capacity) / shortest_row + 1));
        edges.push(Edge::new(campaign.index(), hub, capacity, UBig::ZERO));
    }
    let best = network::most_profitable_circulation(hub + 1 + instance.customer_count(), &edges, budget)?;

    let mut cells = Vec::new();
    for (edge, flow) in edges.into_iter().zip(best.flows) {
        if flow > 0 && edge.tail as usize > hub {
            cells.push((Customer::from_index(edge.tail as usize - hub - 1), Campaign::from_index(edge.head as usize)));
        }
    }
    gap.offer_unrated(Assignment::new(cells));
    let one_unit = problem.to_units(&Decimal::new(1, unit));
    let prices = best.potentials[..hub].iter().map(|potential| (&best.potentials[hub] - potential) * &one_unit);
    gap.offer_prices(ExactPrices::new(problem, prices, budget)?);
    invariant!(gap.is_closed(), "the flow's potentials do not prove it best");
    Ok(())
}

/// The best `count` cells of a campaign, in the order of their customers.
fn most_profitable(mut column: Vec<Edge>, count: usize) -> Vec<Edge> {
    if column.len() > count {
        column.select_nth_unstable_by(count, |a, b| b.profit.cmp(&a.profit).then(a.tail.cmp(&b.tail)));
        column.truncate(count);
        column.sort_unstable_by_key(|edge| edge.tail);
    }
    column
}
