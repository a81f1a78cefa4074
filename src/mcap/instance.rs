//! An instance ⟨w, P, r, b*, b_*, t⟩ of Definition 1.

use super::names::Names;
use super::repeats::Repeats;
use super::{Decimal, Response};
use crate::rows::Rows;

/// A row of the matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Customer(u32);

/// A column of the matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Campaign(u32);

impl Customer {
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// The position among the instance's customers, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Campaign {
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// The position among the instance's campaigns, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A response function that an [`InstanceBuilder`](super::InstanceBuilder) holds for its customers to share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResponseId(u32);

impl ResponseId {
    pub(super) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// An MCAP instance. Build one with [`InstanceBuilder`](super::InstanceBuilder) or [`Instance::read_json`].
///
/// Methods that take a [`Customer`] or a [`Campaign`] panic if it is beyond this instance's.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    pub(super) campaign_names: Names,
    pub(super) weights: Repeats<Decimal>,
    /// By campaign: its min and its max.
    pub(super) bounds: Repeats<(u64, u64)>,
    pub(super) customer_names: Names,
    /// By customer: the campaigns whose preference is not zero, ascending.
    pub(super) liked: Rows<Campaign>,
    /// By item of `liked`. Stored in pairs with their campaigns, these would take a fifth more memory.
    pub(super) preferences: Vec<Decimal>,
    pub(super) response_ids: Vec<ResponseId>,
    /// Customers share these, and a file refers to the named ones by name.
    pub(super) responses: Vec<(Option<String>, Response)>,
    pub(super) target: Option<Decimal>,
}

impl Instance {
    /// The number n of customers.
    pub fn customer_count(&self) -> usize {
        self.response_ids.len()
    }

    /// The number k of campaigns.
    pub fn campaign_count(&self) -> usize {
        self.bounds.len()
    }

    /// The customers, in order.
    pub fn customers(&self) -> impl ExactSizeIterator<Item = Customer> + Clone + use<> {
        (0..self.customer_count()).map(Customer::from_index)
    }

    /// The campaigns, in order.
    pub fn campaigns(&self) -> impl ExactSizeIterator<Item = Campaign> + Clone + use<> {
        (0..self.campaign_count()).map(Campaign::from_index)
    }

    /// The customer's name.
    pub fn customer_name(&self, customer: Customer) -> &str {
        self.customer_names.get(customer.index())
    }

    /// The campaign's name.
    pub fn campaign_name(&self, campaign: Campaign) -> &str {
        self.campaign_names.get(campaign.index())
    }

    /// The customer with this name. The first call builds an index.
    pub fn find_customer(&self, name: &str) -> Option<Customer> {
        self.customer_names.position(name).map(Customer::from_index)
    }

    /// The campaign with this name. The first call builds an index.
    pub fn find_campaign(&self, name: &str) -> Option<Campaign> {
        self.campaign_names.position(name).map(Campaign::from_index)
    }

    /// The campaign's weight w.
    pub fn weight(&self, campaign: Campaign) -> &Decimal {
        &self.weights[campaign.index()]
    }

    /// The fewest recommendations that the campaign may make.
    pub fn min(&self, campaign: Campaign) -> u64 {
        self.bounds[campaign.index()].0
    }

    /// The most recommendations that the campaign may make.
    pub fn max(&self, campaign: Campaign) -> u64 {
        self.bounds[campaign.index()].1
    }

    /// The most recommendations that the campaign can make: its maximum, or one to every customer.
    pub(crate) fn capacity(&self, campaign: Campaign) -> usize {
        self.max(campaign).min(self.customer_count() as u64) as usize
    }

    /// The cell p of the preference matrix.
    pub fn preference(&self, customer: Customer, campaign: Campaign) -> &Decimal {
        let found = self.liked(customer).binary_search(&campaign);
        found.map_or(&Decimal::ZERO, |found| &self.preferences[self.liked.span(customer.index())][found])
    }

    /// The customer's preferences that are not zero, ascending by campaign. A reduction has few of these in a row of
    /// millions of cells.
    pub fn nonzero_preferences(&self, customer: Customer) -> impl ExactSizeIterator<Item = (Campaign, &Decimal)> {
        self.liked(customer).iter().copied().zip(&self.preferences[self.liked.span(customer.index())])
    }

    /// The campaigns of those cells.
    pub(crate) fn liked(&self, customer: Customer) -> &[Campaign] {
        &self.liked[customer.index()]
    }

    /// Whether the two have the same preferences, and share their response function.
    pub(crate) fn are_alike(&self, one: Customer, other: Customer) -> bool {
        self.response_id(one) == self.response_id(other)
            && self.nonzero_preferences(one).eq(self.nonzero_preferences(other))
    }

    /// The products w·p of the customer that are not zero, ascending by campaign.
    pub(crate) fn worths(&self, customer: Customer) -> impl Iterator<Item = (Campaign, Decimal)> {
        let worth = |(campaign, value): (_, &Decimal)| (campaign, value.times(self.weight(campaign)));
        self.nonzero_preferences(customer).map(worth).filter(|(_, worth)| !worth.is_zero())
    }

    /// Each at least once.
    pub(crate) fn weights_and_preferences(&self) -> impl Iterator<Item = &Decimal> {
        self.weights.values.iter().chain(&self.preferences)
    }

    /// The number of cells that are not zero.
    pub(crate) fn preference_count(&self) -> usize {
        self.preferences.len()
    }

    /// The customer's response suppression function.
    pub fn response(&self, customer: Customer) -> &Response {
        &self.responses[self.response_id(customer).index()].1
    }

    pub(crate) fn response_id(&self, customer: Customer) -> ResponseId {
        self.response_ids[customer.index()]
    }

    /// The response functions, in the order of [`ResponseId::index`].
    pub(crate) fn responses(&self) -> impl Iterator<Item = &Response> {
        self.responses.iter().map(|(_, response)| response)
    }

    /// The [`responses`](Self::responses), each with its name if it has one.
    pub(crate) fn named_responses(&self) -> impl Iterator<Item = (Option<&str>, &Response)> {
        self.responses.iter().map(|(name, response)| (name.as_deref(), response))
    }

    /// The fitness t that a decision asks for.
    pub fn target(&self) -> Option<&Decimal> {
        self.target.as_ref()
    }

    /// Sets or removes the target.
    pub fn set_target(&mut self, target: Option<Decimal>) {
        self.target = target;
    }
}
