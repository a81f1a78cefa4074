//! The table as a grid of marked texts, so that the formats differ only in how they draw a mark.

use itertools::Itertools;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::numbers::{self, name, short};
use super::selection::Selection;
use super::tally::{Fault, Tally};
use crate::mcap::{Campaign, Customer, Decimal, Instance};

/// A longer description of a response function moves from its row to the key.
const MAX_RESPONSE_WIDTH: usize = 26;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Table {
    pub(super) header: Line,
    pub(super) customers: Vec<Line>,
    pub(super) footer: Vec<Line>,
    /// The response functions that are too long for their rows.
    pub(super) key: Vec<String>,
    /// The instance's index of each row and column, to which the findings refer.
    rows: Vec<usize>,
    columns: Vec<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Line {
    pub(super) name: Cell,
    pub(super) response: String,
    /// One for each campaign.
    pub(super) cells: Vec<Cell>,
    /// h, r(h) and the earnings, if there is an assignment.
    pub(super) outcome: Vec<Cell>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Cell {
    pub(super) text: String,
    pub(super) mark: Mark,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Mark {
    #[default]
    Plain,
    /// A preference of 0 that is not assigned.
    Zero,
    /// Assigned, and it earns something.
    Chosen,
    /// Assigned, and it earns nothing.
    Wasted,
    /// The name or the number of a row or column that a finding is about.
    Faulty,
}

impl Cell {
    fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), mark: Mark::Plain }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.mark == Mark::Zero || self.text.is_empty()
    }

    fn faulty_if(faulty: bool, text: String) -> Self {
        Self { text, mark: if faulty { Mark::Faulty } else { Mark::Plain } }
    }
}

impl Line {
    pub(super) fn numbers(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().chain(&self.outcome)
    }
}

impl Table {
    pub(super) fn new(instance: &Instance, tally: Option<&Tally>, selection: &Selection) -> Self {
        let campaigns = &selection.campaigns[..];
        let is_faulty = |campaign| tally.is_some_and(|tally| tally.fault(campaign).is_some());
        let header = Line {
            name: Cell::default(),
            response: "response r".into(),
            cells: campaigns
                .iter()
                .map(|&campaign| Cell::faulty_if(is_faulty(campaign), name(instance.campaign_name(campaign))))
                .collect(),
            outcome: tally.iter().flat_map(|_| ["h", "r(h)", "earns"]).map(Cell::plain).collect(),
        };
        let mut customers = selection
            .customers
            .iter()
            .map(|&customer| customer_line(instance, tally, customer, campaigns))
            .collect_vec();
        let key = move_long_responses(&mut customers);
        Self {
            footer: footer(instance, tally, campaigns, header.outcome.len()),
            header,
            customers,
            key,
            rows: selection.customers.iter().map(|customer| customer.index()).collect(),
            columns: campaigns.iter().map(|campaign| campaign.index()).collect(),
        }
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = &Line> {
        std::iter::once(&self.header).chain(&self.customers).chain(&self.footer)
    }

    pub(super) fn has_assignment(&self) -> bool {
        !self.header.outcome.is_empty()
    }
}

fn customer_line(instance: &Instance, tally: Option<&Tally>, customer: Customer, campaigns: &[Campaign]) -> Line {
    let cell = |campaign| {
        let preference = instance.preference(customer, campaign);
        let mark = match tally.filter(|tally| tally.assignment.contains(customer, campaign)) {
            Some(tally) if tally.assignment.pays(instance, customer, campaign) => Mark::Chosen,
            Some(_) => Mark::Wasted,
            None if preference.is_zero() => Mark::Zero,
            None => Mark::Plain,
        };
        Cell { text: short(preference), mark }
    };
    let earns_nothing = tally.is_some_and(|tally| tally.assignment.earns_nothing(instance, customer));
    let outcome = tally.map(|tally| match tally.size(customer) {
        0 => vec![Cell::default(); 3],
        size => vec![
            Cell::plain(size.to_string()),
            Cell::faulty_if(tally.rate(customer).is_zero(), short(tally.rate(customer))),
            Cell::faulty_if(earns_nothing, short(&tally.earnings(customer))),
        ],
    });
    Line {
        name: Cell::faulty_if(earns_nothing, name(instance.customer_name(customer))),
        response: numbers::response(instance.response(customer), instance.campaign_count()),
        cells: campaigns.iter().copied().map(cell).collect(),
        outcome: outcome.unwrap_or_default(),
    }
}

fn move_long_responses(customers: &mut [Line]) -> Vec<String> {
    let mut long = Vec::new();
    for line in customers.iter_mut().filter(|line| line.response.width() > MAX_RESPONSE_WIDTH) {
        let index = long.iter().position(|known| *known == line.response).unwrap_or_else(|| {
            long.push(line.response.clone());
            long.len() - 1
        });
        line.response = format!("curve {}", index + 1);
    }
    long.iter().zip(1..).map(|(words, number)| format!("Curve {number} is {words}.")).collect()
}

fn footer(instance: &Instance, tally: Option<&Tally>, campaigns: &[Campaign], outcomes: usize) -> Vec<Line> {
    let line = |label: &str, cell: &dyn Fn(Campaign) -> Cell| Line {
        name: Cell::plain(label),
        response: String::new(),
        cells: campaigns.iter().copied().map(cell).collect(),
        outcome: vec![Cell::default(); outcomes],
    };
    let mut lines = Vec::new();
    if instance.campaigns().any(|campaign| *instance.weight(campaign) != Decimal::ONE) {
        lines.push(line("weight", &|campaign| Cell::plain(short(instance.weight(campaign)))));
    }
    lines.push(line("min", &|campaign| Cell::plain(instance.min(campaign).to_string())));
    lines.push(line("max", &|campaign| Cell::plain(instance.max(campaign).to_string())));
    if let Some(tally) = tally {
        lines.push(line("count", &|campaign| {
            let broken = matches!(tally.fault(campaign), Some(Fault::AboveMax | Fault::BelowMin));
            Cell::faulty_if(broken, tally.counts[campaign.index()].to_string())
        }));
        lines.push(line("paying", &|campaign| {
            Cell::faulty_if(tally.fault(campaign) == Some(Fault::Short), tally.paying[campaign.index()].to_string())
        }));
    }
    lines
}
