//! Where an assignment breaks a bound or wastes a place, in words. An instance of any size gets a few lines.

use itertools::Itertools;
use serde::Serialize;

use super::numbers::name;
use super::tally::{Fault, Tally};
use crate::mcap::{Campaign, Customer};
use crate::text::{count, grouped};

const SHOWN_CASES: usize = 10;

/// All cases of one kind.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Finding {
    label: &'static str,
    cases: Vec<Case>,
    /// What follows the cases that are shown.
    ending: String,
}

#[derive(Clone, Debug, Serialize)]
struct Case {
    words: String,
    /// Where to look in the table.
    row: Option<usize>,
    column: Option<usize>,
}

pub(super) fn of(tally: &Tally) -> Vec<Finding> {
    let instance = tally.instance;
    let campaigns = |label, fault| {
        let faulty = instance.campaigns().filter(|&campaign| tally.fault(campaign) == Some(fault));
        Finding::new(label, faulty, |campaign| campaign_case(tally, campaign, fault))
    };
    let cells = tally.assignment.cells();
    let zero_cells = cells.filter(|&(customer, campaign)| instance.preference(customer, campaign).is_zero());
    let silent = instance.customers().filter(|&customer| tally.assignment.earns_nothing(instance, customer));
    let findings = [
        campaigns("Campaigns that overflow", Fault::AboveMax),
        campaigns("Campaigns below their min", Fault::BelowMin),
        campaigns("Campaigns that stay short", Fault::Short),
        Finding::new("Assigned cells of preference 0, which count towards h", zero_cells, |(customer, campaign)| {
            Case {
                words: format!(
                    "{} has {}",
                    name(instance.customer_name(customer)),
                    name(instance.campaign_name(campaign))
                ),
                row: Some(customer.index()),
                column: Some(campaign.index()),
            }
        }),
        Finding::new("Customers who earn nothing", silent, |customer| customer_case(tally, customer)),
    ];
    findings.into_iter().filter(|finding| !finding.cases.is_empty()).collect()
}

fn campaign_case(tally: &Tally, campaign: Campaign, fault: Fault) -> Case {
    let (instance, index) = (tally.instance, campaign.index());
    let (name, made) = (name(instance.campaign_name(campaign)), grouped(tally.counts[index]));
    let words = match fault {
        Fault::AboveMax => format!("{name} has {made} and allows {}", grouped(instance.max(campaign))),
        Fault::BelowMin => format!("{name} has {made} and needs {}", grouped(instance.min(campaign))),
        Fault::Short => {
            format!(
                "{name} earns from {} of its {}",
                grouped(tally.paying[index]),
                count(instance.max(campaign), "place")
            )
        }
    };
    Case { words, row: None, column: Some(index) }
}

fn customer_case(tally: &Tally, customer: Customer) -> Case {
    let name = name(tally.instance.customer_name(customer));
    let words = if tally.rate(customer).is_zero() {
        format!("{name} has r({}) = 0", tally.size(customer))
    } else {
        format!("{name} has only cells that are worth 0")
    };
    Case { words, row: Some(customer.index()), column: None }
}

impl Finding {
    fn new<T>(label: &'static str, mut all: impl Iterator<Item = T>, describe: impl Fn(T) -> Case) -> Self {
        let cases = all.by_ref().take(SHOWN_CASES).map(describe).collect();
        let ending = match all.count() {
            0 => ".".into(),
            more => format!("; and {} more.", grouped(more)),
        };
        Self { label, cases, ending }
    }

    pub(super) fn sentence(&self) -> String {
        format!("{}: {}{}", self.label, self.cases.iter().map(|case| &case.words).join("; "), self.ending)
    }
}
