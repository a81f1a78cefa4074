//! What an assignment makes of each row and column.

use crate::mcap::{Assignment, Campaign, Check, Customer, Decimal, Instance, Sum, Violation};

pub(super) struct Tally<'a> {
    pub(super) instance: &'a Instance,
    pub(super) assignment: &'a Assignment,
    /// By campaign: its recommendations.
    pub(super) counts: Vec<u64>,
    /// By campaign: those of them that earn something.
    pub(super) paying: Vec<u64>,
    misses_target: bool,
}

/// What is amiss with a campaign.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    AboveMax,
    BelowMin,
    /// It is within its bounds, but F misses t and some of its places are empty or earn nothing.
    Short,
}

impl<'a> Tally<'a> {
    pub(super) fn new(instance: &'a Instance, assignment: &'a Assignment, found: &Check) -> Self {
        let none = vec![0; instance.campaign_count()];
        let misses_target = found.violations.contains(&Violation::BelowTarget);
        let mut tally = Self { instance, assignment, counts: none.clone(), paying: none, misses_target };
        for (customer, row) in assignment.rows() {
            for &campaign in row {
                tally.counts[campaign.index()] += 1;
                tally.paying[campaign.index()] += u64::from(tally.pays(customer, campaign));
            }
        }
        tally
    }

    /// h
    pub(super) fn size(&self, customer: Customer) -> usize {
        self.assignment.campaigns(customer).len()
    }

    /// r(h)
    pub(super) fn rate(&self, customer: Customer) -> &Decimal {
        self.instance.response(customer).at(self.size(customer))
    }

    fn factors(&self, customer: Customer, campaign: Campaign) -> [&Decimal; 3] {
        [self.instance.weight(campaign), self.rate(customer), self.instance.preference(customer, campaign)]
    }

    /// Whether an assigned cell earns something.
    pub(super) fn pays(&self, customer: Customer, campaign: Campaign) -> bool {
        !self.factors(customer, campaign).iter().any(|factor| factor.is_zero())
    }

    pub(super) fn earnings(&self, customer: Customer) -> Decimal {
        Sum::of(self.assignment.campaigns(customer).iter().map(|&campaign| {
            let [weight, rate, preference] = self.factors(customer, campaign);
            weight.times(rate).times(preference)
        }))
    }

    /// Whether the customer gets something, and yet earns nothing.
    pub(super) fn earns_nothing(&self, customer: Customer) -> bool {
        let row = self.assignment.campaigns(customer);
        !row.is_empty() && !row.iter().any(|&campaign| self.pays(customer, campaign))
    }

    pub(super) fn fault(&self, campaign: Campaign) -> Option<Fault> {
        let count = self.counts[campaign.index()];
        if count > self.instance.max(campaign) {
            Some(Fault::AboveMax)
        } else if count < self.instance.min(campaign) {
            Some(Fault::BelowMin)
        } else {
            (self.misses_target && self.paying[campaign.index()] < self.instance.max(campaign)).then_some(Fault::Short)
        }
    }
}
