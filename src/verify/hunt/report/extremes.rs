//! The extremes of a hunt's instances, which show whether a reduction stays within a restricted class.

use itertools::Itertools;
use serde::Serialize;
use smallvec::SmallVec;

use crate::mcap::{Decimal, Instance, Response};
use crate::text::{count, grouped};

/// The most that any one of the examined instances had.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Extremes {
    /// The largest upper bound of a campaign.
    pub largest_max: u64,
    /// The largest lower bound of a campaign.
    pub largest_min: u64,
    /// The most campaigns for which one customer's preference is not 0.
    pub most_liked: usize,
    /// The most response functions in use. Those that agree on every h that can occur count as one.
    pub response_functions: usize,
    /// Whether a customer's rate ever rises with h, from h = 1 on.
    pub response_rises: bool,
    /// The digits of the longest weight, preference, rate or target, written out in full.
    pub longest_number: u64,
}

impl Extremes {
    pub(crate) fn of(instance: &Instance) -> Self {
        let mut extremes = Self::default();
        for campaign in instance.campaigns() {
            extremes.largest_max = extremes.largest_max.max(instance.max(campaign));
            extremes.largest_min = extremes.largest_min.max(instance.min(campaign));
        }
        let mut is_used: SmallVec<[bool; 32]> = instance.responses().map(|_| false).collect();
        for customer in instance.customers() {
            extremes.most_liked = extremes.most_liked.max(instance.liked(customer).len());
            is_used[instance.response_id(customer).index()] = true;
        }
        let used = instance.responses().zip(is_used).filter_map(|(response, is_used)| is_used.then_some(response));
        let mut functions = used.map(|response: &Response| response.runs(instance.campaign_count())).collect_vec();
        functions.sort_unstable();
        functions.dedup();
        extremes.response_functions = functions.len();
        extremes.response_rises = functions.iter().any(|runs| !runs.is_sorted_by(|run, next| run.rate >= next.rate));

        let rates = functions.iter().flatten().map(|run| &run.rate);
        let numbers = instance.weights_and_preferences().chain(rates).chain(instance.target());
        extremes.longest_number = numbers.map(Decimal::digit_count).max().unwrap_or(0);
        extremes
    }

    pub(crate) fn widened(self, other: Self) -> Self {
        Self {
            largest_max: self.largest_max.max(other.largest_max),
            largest_min: self.largest_min.max(other.largest_min),
            most_liked: self.most_liked.max(other.most_liked),
            response_functions: self.response_functions.max(other.response_functions),
            response_rises: self.response_rises || other.response_rises,
            longest_number: self.longest_number.max(other.longest_number),
        }
    }

    pub(crate) fn lines(&self) -> [String; 4] {
        let rising = if self.response_rises { "some of which rise" } else { "none of which rises" };
        [
            "The most that an instance had:".into(),
            format!(
                "  a campaign with a max of {}, and one with a min of {}",
                grouped(self.largest_max),
                grouped(self.largest_min)
            ),
            format!(
                "  a customer who likes {}, and a number of {}",
                count(self.most_liked, "campaign"),
                count(self.longest_number, "digit")
            ),
            format!("  {}, {rising}", count(self.response_functions, "response function")),
        ]
    }
}
