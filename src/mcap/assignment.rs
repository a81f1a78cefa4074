//! The assignment matrix M.

use super::{Campaign, Customer};
use crate::rows::Rows;

/// The campaigns that each customer is recommended. It need not meet any bound; see [`check`](super::check()).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assignment {
    /// Each row ascends. The last row is not empty, so that equal matrices are equal values.
    rows: Rows<Campaign>,
}

impl Assignment {
    /// The matrix with a 1 in each of these cells. A cell given twice counts once.
    pub fn new(cells: impl IntoIterator<Item = (Customer, Campaign)>) -> Self {
        let mut cells: Vec<_> = cells.into_iter().collect();
        cells.sort_unstable();
        cells.dedup();
        let customers = cells.last().map_or(0, |(customer, _)| customer.index() + 1);
        Self::from_rows(Rows::grouped(customers, || {
            cells.iter().map(|&(customer, campaign)| (customer.index(), campaign))
        }))
    }

    /// Takes one strictly ascending row for each customer.
    pub(crate) fn from_rows(mut rows: Rows<Campaign>) -> Self {
        // The verifier counts cells, so a solver must not be able to hand it one twice.
        assert!(rows.iter().all(|row| row.is_sorted_by(|a, b| a < b)), "rows of an assignment ascend strictly");
        let used = rows.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1);
        rows.truncate(used);
        Self { rows }
    }

    /// The customer's campaigns, ascending.
    pub fn campaigns(&self, customer: Customer) -> &[Campaign] {
        if customer.index() < self.rows.len() { &self.rows[customer.index()] } else { &[] }
    }

    /// Whether the customer is recommended the campaign.
    pub fn contains(&self, customer: Customer, campaign: Campaign) -> bool {
        self.campaigns(customer).binary_search(&campaign).is_ok()
    }

    /// The customers who get something, each with its campaigns.
    pub fn rows(&self) -> impl Iterator<Item = (Customer, &[Campaign])> {
        let rows = self.rows.iter().enumerate().filter(|(_, row)| !row.is_empty());
        rows.map(|(index, row)| (Customer::from_index(index), row))
    }

    /// Every recommendation, row by row.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (Customer, Campaign)> {
        self.rows().flat_map(|(customer, row)| row.iter().map(move |&campaign| (customer, campaign)))
    }

    /// For each of so many campaigns: how many recommendations it makes.
    pub(crate) fn counts(&self, campaigns: usize) -> Vec<u64> {
        let mut counts = vec![0; campaigns];
        for campaign in self.rows.items() {
            counts[campaign.index()] += 1;
        }
        counts
    }

    /// The number of recommendations.
    pub(crate) fn cell_count(&self) -> usize {
        self.rows.items().len()
    }
}
