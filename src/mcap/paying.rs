//! Which recommendations of an assignment earn something.

use super::{Assignment, Campaign, Customer, Decimal, Instance};

impl Instance {
    /// What the customer earns with exactly these campaigns.
    pub(crate) fn earnings(&self, customer: Customer, row: &[Campaign]) -> Decimal {
        let rate = self.response(customer).at(row.len());
        row.iter().map(|&campaign| self.weight(campaign).times(rate).times(self.preference(customer, campaign))).sum()
    }
}

impl Assignment {
    /// Whether an assigned cell earns something: none of w, r(h) and p is 0.
    pub(crate) fn pays(&self, instance: &Instance, customer: Customer, campaign: Campaign) -> bool {
        let rate = instance.response(customer).at(self.campaigns(customer).len());
        !rate.is_zero() && !instance.weight(campaign).is_zero() && !instance.preference(customer, campaign).is_zero()
    }

    /// Whether the customer gets something, and yet earns nothing.
    pub(crate) fn earns_nothing(&self, instance: &Instance, customer: Customer) -> bool {
        let row = self.campaigns(customer);
        !row.is_empty() && !row.iter().any(|&campaign| self.pays(instance, customer, campaign))
    }

    /// By campaign: how many of its recommendations earn something.
    pub(crate) fn paying_counts(&self, instance: &Instance) -> Vec<usize> {
        let mut counts = vec![0; instance.campaign_count()];
        for (customer, campaign) in self.cells() {
            counts[campaign.index()] += usize::from(self.pays(instance, customer, campaign));
        }
        counts
    }
}
