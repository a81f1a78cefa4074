//! What the tables say about each campaign and customer, and what looks odd in it as a whole.

use itertools::Itertools;

use super::cells::{is_rounded_id, look};
use super::profile::Trait;
use super::report::{ProfileColumn, Warning};
use crate::mcap::Decimal;
use crate::text::{count, quoted};

pub(super) struct Data {
    pub(super) campaigns: Vec<CampaignData>,
    /// In the order of their names, so that the order of rows does not change the result.
    pub(super) customers: Vec<CustomerData>,
    /// `None` without a customers' table.
    pub(super) profile: Option<Vec<ProfileColumn>>,
    pub(super) warnings: Vec<Warning>,
}

pub(super) struct CampaignData {
    pub(super) name: String,
    pub(super) weight: Decimal,
    pub(super) min: u64,
    pub(super) max: u64,
}

#[derive(Default)]
pub(super) struct CustomerData {
    pub(super) name: String,
    /// Ascending by campaign.
    pub(super) ratings: Vec<(usize, Decimal)>,
    /// Each recommendation's campaign, and whether the customer responded.
    pub(super) history: Vec<(usize, bool)>,
    pub(super) category: Option<String>,
    /// By column. It is empty unless the customer is `listed`.
    pub(super) profile: Vec<Trait>,
    /// Whether the customers' table has this customer.
    pub(super) listed: bool,
}

impl Data {
    /// The warnings that no single row gives rise to.
    pub(super) fn doubts(&self) -> Vec<Warning> {
        let customers = |affected: &dyn Fn(&CustomerData) -> bool| {
            self.customers
                .iter()
                .filter(|customer| affected(customer))
                .map(|customer| customer.name.as_str())
                .collect_vec()
        };
        let mut rated = vec![false; self.campaigns.len()];
        self.customers.iter().flat_map(|customer| &customer.ratings).for_each(|&(campaign, _)| rated[campaign] = true);
        let campaigns = |affected: &dyn Fn(usize) -> bool| {
            (0..rated.len())
                .filter(|&index| affected(index))
                .map(|index| self.campaigns[index].name.as_str())
                .collect_vec()
        };
        let categories = self.customers.iter().filter_map(|customer| customer.category.as_deref()).unique();
        let doubts = [
            (
                customers(&|_| true).into_iter().duplicates_by(|name| look(name)).collect(),
                "name",
                "differs from another only in case, punctuation or leading zeros, and counts as another customer",
            ),
            (
                customers(&|customer| is_rounded_id(&customer.name)),
                "name",
                "a spreadsheet has rounded this ID, so it may stand for several customers",
            ),
            (
                categories.duplicates_by(|name| look(name)).collect(),
                "category name",
                "differs from another only in case, punctuation or leading zeros, and counts as another category",
            ),
            (
                customers(&|customer| self.profile.is_some() && !customer.listed),
                "customer",
                "not in the customers' file",
            ),
            (
                customers(&|customer| !customer.history.iter().map(|&(campaign, _)| campaign).all_unique()),
                "customer",
                "sent the same campaign more than once, and each row counts",
            ),
            (
                customers(&|customer| customer.ratings.is_empty()),
                "customer",
                "no rating, so the campaigns' means stand in",
            ),
            (campaigns(&|index| !rated[index]), "campaign", "no rating, so the mean of all ratings stands in"),
            (
                campaigns(&|index| self.campaigns[index].min > self.customers.len() as u64),
                "campaign",
                "min is above the number of customers, so the instance is infeasible",
            ),
        ];
        let warning = |(affected, noun, what): (Vec<&str>, &str, &str)| {
            let message = format!("{}, such as {}: {what}", count(affected.len(), noun), quoted(affected.first()?));
            Some(Warning { table: None, message })
        };
        doubts.into_iter().filter_map(warning).collect()
    }
}
