//! A part of an instance as an instance of its own.

use super::outcome::{Outcome, Price};
use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance, InstanceBuilder};

const VALID: &str = "a part of a valid instance is valid";

pub(super) struct Part<'a> {
    whole: &'a Instance,
    /// It has no names, and no target yet.
    pub(super) instance: Instance,
    /// By customer and by campaign of the part: that of the whole.
    customers: Vec<Customer>,
    campaigns: Vec<Campaign>,
}

impl<'a> Part<'a> {
    /// These customers, and the campaigns that have a place left once others have `taken` so many.
    pub(super) fn new(whole: &'a Instance, customers: Vec<Customer>, taken: impl Fn(Campaign) -> u64) -> Self {
        let campaigns: Vec<_> = whole.campaigns().filter(|&campaign| whole.max(campaign) > taken(campaign)).collect();
        let mut builder = InstanceBuilder::new();
        let mut images = vec![None; whole.campaign_count()];
        for &campaign in &campaigns {
            let [min, max] = [whole.min(campaign), whole.max(campaign)].map(|it| it.saturating_sub(taken(campaign)));
            images[campaign.index()] =
                Some(builder.add_campaign("", whole.weight(campaign).clone(), min, max).expect(VALID));
        }
        let responses: Vec<_> =
            whole.responses().map(|response| builder.add_response(None, response.clone())).collect();
        for &customer in &customers {
            let cells = whole.nonzero_preferences(customer);
            let cells = cells.filter_map(|(campaign, value)| Some((images[campaign.index()]?, value.clone())));
            builder.add_customer("", cells, responses[whole.response_id(customer).index()]).expect(VALID);
        }
        Self { whole, instance: builder.finish_unchecked(), customers, campaigns }
    }

    /// An outcome of the part, in terms of the whole.
    pub(super) fn restore(&self, mut outcome: Outcome) -> Outcome {
        let original = |(customer, campaign): (Customer, Campaign)| {
            (self.customers[customer.index()], self.campaigns[campaign.index()])
        };
        outcome.assignment = outcome.assignment.map(|assignment| Assignment::new(assignment.cells().map(original)));
        let mut prices = vec![Price::from(Decimal::ZERO); self.whole.campaign_count()];
        self.campaigns.iter().zip(outcome.prices).for_each(|(campaign, price)| prices[campaign.index()] = price);
        Outcome { prices, ..outcome }
    }
}
