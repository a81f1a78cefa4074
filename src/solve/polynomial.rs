//! The two cases that section 4 shows to be in P.
//!
//! The paper sorts by p in the second case. With weights, the order must be that of w·p.

use std::cmp::Reverse;

use super::standing::{Ending, Standing};
use super::{Deadline, Limit};
use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance, Sum};
use crate::rows::Rows;

/// Solves the instance if it is one of the two cases.
pub(super) fn run(instance: &Instance, standing: &mut Standing, deadline: Deadline) -> Option<Ending> {
    let runs = &standing.ceiling.runs;
    let unbounded = |campaign| instance.min(campaign) == 0 && instance.capacity(campaign) == instance.customer_count();
    let (solved, reason) =
        if instance.customers().all(|customer| runs[instance.response_id(customer).index()].len() <= 1) {
            let reason = "polynomial case: every response is constant, so each campaign takes its best customers";
            (campaign_by_campaign(instance, deadline), reason)
        } else if instance.campaigns().all(unbounded) {
            let reason = "polynomial case: there are no bounds, so each customer takes its best campaigns";
            (customer_by_customer(instance, standing, deadline), reason)
        } else {
            return None;
        };
    Some(solved.map(|(fitness, assignment)| {
        standing.offer_optimum(fitness, assignment);
        reason.to_owned()
    }))
}

/// O(nk log n).
fn campaign_by_campaign(instance: &Instance, deadline: Deadline) -> Result<(Decimal, Assignment), Limit> {
    let columns = Rows::grouped(instance.campaign_count(), || {
        instance.customers().flat_map(|customer| {
            let rate = instance.response(customer).at(1);
            let paying = instance.worths(customer).filter(|_| !rate.is_zero());
            paying.map(move |(campaign, worth)| (campaign.index(), (Reverse(worth.times(rate)), customer)))
        })
    });
    let (mut fitness, mut cells) = (Sum::default(), Vec::new());
    for (campaign, column) in instance.campaigns().zip(columns.iter()) {
        deadline.check()?;
        let mut ranked: Vec<_> = column.iter().collect();
        ranked.sort_unstable();
        for (Reverse(value), customer) in ranked.into_iter().take(instance.capacity(campaign)) {
            fitness.add(value);
            cells.push((*customer, campaign));
        }
        let is_zero = |customer: &Customer| column.binary_search_by_key(customer, |&(_, paying)| paying).is_err();
        let padding = (instance.min(campaign) as usize).saturating_sub(column.len());
        cells.extend(instance.customers().filter(is_zero).take(padding).map(|customer| (customer, campaign)));
    }
    Ok((fitness.total(), Assignment::new(cells)))
}

/// O(nk log k).
fn customer_by_customer(
    instance: &Instance,
    standing: &Standing,
    deadline: Deadline,
) -> Result<(Decimal, Assignment), Limit> {
    let (mut fitness, mut rows) = (Sum::default(), Rows::default());
    for customer in instance.customers() {
        deadline.check()?;
        let mut ranked: Vec<_> =
            instance.worths(customer).map(|(campaign, worth)| (Reverse(worth), campaign)).collect();
        ranked.sort_unstable();
        let (mut best, mut best_size) = (Decimal::ZERO, 0);
        let (mut total, mut counted) = (Decimal::ZERO, 0);
        for run in &standing.ceiling.runs[instance.response_id(customer).index()] {
            let size = ranked.len().clamp(run.from, run.to);
            for (Reverse(worth), _) in ranked.iter().take(size).skip(counted) {
                total = total.plus(worth);
            }
            counted = size;
            let value = total.times(&run.rate);
            if value > best {
                (best, best_size) = (value, size);
            }
        }
        let is_zero = |&campaign: &Campaign| {
            instance.weight(campaign).is_zero() || instance.preference(customer, campaign).is_zero()
        };
        let campaigns = ranked.iter().map(|&(_, campaign)| campaign).chain(instance.campaigns().filter(is_zero));
        campaigns.take(best_size).for_each(|campaign| rows.push(campaign));
        rows.open_row().sort_unstable();
        rows.close_row();
        fitness.add(&best);
    }
    Ok((fitness.total(), Assignment::from_rows(rows)))
}
