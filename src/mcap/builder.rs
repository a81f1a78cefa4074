//! Builds instances, and refuses invalid ones.

use itertools::Itertools;

use super::names::Names;
use super::{Campaign, Customer, Decimal, Instance, InstanceError, Response, ResponseId};
use crate::rows::Rows;

/// Refuses exponents that would make sums far longer than the instance. A reduction needs about one digit
/// for each campaign.
pub(super) fn check_exponent(number: &Decimal, campaigns: usize) -> Result<(), InstanceError> {
    let limit = 100_000 + 10 * campaigns as u64;
    if u64::from(number.exponent().unsigned_abs()) > limit {
        Err(InstanceError::ExponentTooLarge(limit))
    } else {
        Ok(())
    }
}

/// Collects campaigns, response functions and customers into an [`Instance`].
///
/// ```
/// # use sat2mcap::mcap::{Decimal, InstanceBuilder, Response};
/// let mut builder = InstanceBuilder::new();
/// let mail = builder.add_campaign("mail", Decimal::ONE, 0, 1)?;
/// let once = builder.add_response(None, Response::from_list([Decimal::ONE])?);
/// builder.add_customer("a", [(mail, Decimal::from(10))], once)?;
/// assert_eq!(builder.finish()?.customer_count(), 1);
/// # Ok::<(), sat2mcap::mcap::InstanceError>(())
/// ```
#[derive(Debug, Default)]
pub struct InstanceBuilder {
    pub(super) instance: Instance,
    /// The row that is being added.
    row: Vec<(Campaign, Decimal)>,
}

impl InstanceBuilder {
    /// A builder with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// A builder with room for an instance of this size, which saves copying its lists as they grow.
    pub(crate) fn with_capacity(customers: usize, campaigns: usize, cells: usize) -> Self {
        let instance = Instance {
            campaign_names: Names::with_capacity(campaigns),
            customer_names: Names::with_capacity(customers),
            liked: Rows::with_capacity(customers, cells),
            preferences: Vec::with_capacity(cells),
            response_ids: Vec::with_capacity(customers),
            ..Instance::default()
        };
        Self { instance, row: Vec::new() }
    }

    /// Adds a campaign that must make from `min` to `max` recommendations.
    ///
    /// # Errors
    /// If `min` is above `max`.
    pub fn add_campaign(&mut self, name: &str, weight: Decimal, min: u64, max: u64) -> Result<Campaign, InstanceError> {
        if min > max {
            return Err(InstanceError::MinAboveMax(name.to_owned()));
        }
        let instance = &mut self.instance;
        instance.weights.push(weight);
        instance.campaign_names.push(name);
        instance.bounds.push((min, max));
        Ok(Campaign::from_index(instance.bounds.len() - 1))
    }

    /// Adds a response function. One with a name is written once, under `responses`.
    pub fn add_response(&mut self, name: Option<&str>, response: Response) -> ResponseId {
        self.instance.responses.push((name.map(str::to_owned), response));
        ResponseId::from_index(self.instance.responses.len() - 1)
    }

    /// Adds a customer, whose other preferences are 0.
    ///
    /// # Errors
    /// If a campaign is given twice, or an id is beyond this builder's.
    pub fn add_customer(
        &mut self,
        name: &str,
        preferences: impl IntoIterator<Item = (Campaign, Decimal)>,
        response: ResponseId,
    ) -> Result<Customer, InstanceError> {
        let Self { instance, row } = self;
        row.clear();
        row.extend(preferences);
        row.sort_unstable_by_key(|cell| cell.0);
        if response.index() >= instance.responses.len()
            || row.last().is_some_and(|cell| cell.0.index() >= instance.bounds.len())
        {
            return Err(InstanceError::ForeignId);
        } else if let Some(pair) = row.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(InstanceError::RepeatedPreference(instance.campaign_name(pair[0].0).into()));
        }
        for (campaign, value) in row.drain(..).filter(|(_, value)| !value.is_zero()) {
            instance.liked.push(campaign);
            instance.preferences.push(value);
        }
        instance.liked.close_row();
        instance.customer_names.push(name);
        instance.response_ids.push(response);
        Ok(Customer::from_index(instance.response_ids.len() - 1))
    }

    /// The instance, without a target; see [`Instance::set_target`].
    ///
    /// # Errors
    /// If a name is repeated, or an exponent is absurd.
    pub fn finish(self) -> Result<Instance, InstanceError> {
        let instance = self.instance;
        let (campaigns, customers) = (&instance.campaign_names, &instance.customer_names);
        campaigns.index().map_err(|index| InstanceError::RepeatedCampaign(campaigns.get(index).into()))?;
        customers.index().map_err(|index| InstanceError::RepeatedCustomer(customers.get(index).into()))?;
        if let Some(name) = instance.responses.iter().filter_map(|(name, _)| name.as_ref()).duplicates().next() {
            return Err(InstanceError::RepeatedResponse(name.clone()));
        }
        let rates = instance
            .responses()
            .flat_map(|response| response.listed().iter().map(|(_, rate)| rate).chain([response.otherwise()]));
        instance
            .weights_and_preferences()
            .chain(rates)
            .try_for_each(|number| check_exponent(number, instance.campaign_count()))?;
        Ok(instance)
    }

    /// Skips the checks of [`finish`](Self::finish), for a caller whose names and numbers pass by construction.
    pub(crate) fn finish_unchecked(self) -> Instance {
        self.instance
    }
}
