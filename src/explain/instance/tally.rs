//! What an assignment makes of each row and column.

use crate::mcap::{Assignment, Campaign, Check, Customer, Decimal, Instance, Violation};

pub(super) struct Tally<'a> {
    pub(super) instance: &'a Instance,
    pub(super) assignment: &'a Assignment,
    /// By campaign: its recommendations.
    pub(super) counts: Vec<u64>,
    /// By campaign: those of them that earn something.
    pub(super) paying: Vec<usize>,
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
        Self {
            instance,
            assignment,
            counts: assignment.counts(instance.campaign_count()),
            paying: assignment.paying_counts(instance),
            misses_target: found.violations.contains(&Violation::BelowTarget),
        }
    }

    /// h
    pub(super) fn size(&self, customer: Customer) -> usize {
        self.assignment.campaigns(customer).len()
    }

    /// r(h)
    pub(super) fn rate(&self, customer: Customer) -> &Decimal {
        self.instance.response(customer).at(self.size(customer))
    }

    pub(super) fn earnings(&self, customer: Customer) -> Decimal {
        self.instance.earnings(customer, self.assignment.campaigns(customer))
    }

    pub(super) fn fault(&self, campaign: Campaign) -> Option<Fault> {
        let count = self.counts[campaign.index()];
        if count > self.instance.max(campaign) {
            Some(Fault::AboveMax)
        } else if count < self.instance.min(campaign) {
            Some(Fault::BelowMin)
        } else {
            let paying = self.paying[campaign.index()] as u64;
            (self.misses_target && paying < self.instance.max(campaign)).then_some(Fault::Short)
        }
    }
}
