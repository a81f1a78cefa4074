//! The paper's construction of ⟨w, P, r, b*, b_*, t⟩, to be read beside the proof of Theorem 1 or `proof/Paper.v`.

use rustc_hash::FxHashMap;

use super::labels::Labels;
use super::layout::Layout;
use crate::cnf::{Formula, NormalForm};
use crate::mcap::{Assignment, Campaign, Decimal, Instance, InstanceBuilder, Response, Sum};
use crate::rows::Rows;

const VALID: &str = "the construction gives valid bounds and names each campaign once in a row";

/// The choices that the construction leaves open.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent switch")]
pub(super) struct Recipe {
    pub(super) clause_places: u64,
    pub(super) slack_customers: usize,
    pub(super) powers_of_ten: bool,
    pub(super) lower_bounds: bool,
    pub(super) suppression: bool,
    pub(super) target_discount: u64,
    pub(super) swapped_literals: bool,
}

pub(super) const PAPER: Recipe = Recipe {
    clause_places: 4,
    slack_customers: 3,
    powers_of_ten: true,
    lower_bounds: true,
    suppression: true,
    target_discount: 0,
    swapped_literals: false,
};

pub(super) fn construct(input: &Formula, formula: &NormalForm, layout: &Layout, recipe: &Recipe) -> Instance {
    let (customers, campaigns) = (layout.customer_count(), formula.clauses().len() + formula.variables().len());
    let mut builder = InstanceBuilder::with_capacity(customers, campaigns, customers + formula.clauses().items().len());
    let mut labels = Labels::new(input, &[]);
    // Every positive preference for the j-th campaign is 10^(j − 1).
    let digit = |campaign: Campaign| Decimal::new(1, if recipe.powers_of_ten { campaign.index() as i32 } else { 0 });

    // w = 1, b* = b_* = (4 ... 4 1 ... 1), and t is b* read as the digits of a number.
    let mut target = Sum::default();
    let mut add_campaign = |name: &str, places: u64| {
        let min = if recipe.lower_bounds { places } else { 0 };
        let campaign = builder.add_campaign(name, Decimal::ONE, min, places).expect(VALID);
        target.add(&digit(campaign).times(&places.into()));
    };
    for &number in formula.clause_numbers() {
        add_campaign(labels.numbered('C', number, 0), recipe.clause_places);
    }
    for &variable in formula.variables() {
        add_campaign(labels.variable_campaign(variable), 1);
    }

    // A customer responds only when it gets exactly as many campaigns as it has positive preferences.
    let mut responses = FxHashMap::default();
    let mut add_customer = |name: &str, campaigns: &[Campaign]| {
        let alpha = campaigns.len();
        let response = *responses.entry(alpha).or_insert_with(|| {
            let response = if recipe.suppression { Response::indicator(alpha) } else { Response::unsuppressed() };
            builder.add_response(None, response)
        });
        let preferences = campaigns.iter().map(|&campaign| (campaign, digit(campaign)));
        builder.add_customer(name, preferences, response).expect(VALID);
    };
    let mut campaigns = Vec::new();
    for (variable, &original) in layout.variables().zip(formula.variables()) {
        for positive in [true, false] {
            campaigns.clear();
            campaigns.extend(layout.campaigns_of(variable.literal(positive != recipe.swapped_literals)));
            add_customer(labels.literal_customer(original, positive), &campaigns);
        }
    }
    for (position, &number) in formula.clause_numbers().iter().enumerate() {
        for primes in 0..recipe.slack_customers {
            add_customer(labels.numbered('s', number, primes), &[Layout::clause_campaign(position)]);
        }
    }

    let mut instance = builder.finish_unchecked();
    instance.set_target(Some(target.total().minus(&recipe.target_discount.into()).unwrap_or_default()));
    instance
}

/// Each true literal's customer gets all its campaigns, and slack customers fill up each clause as far as they can.
pub(super) fn encode(formula: &NormalForm, layout: &Layout, recipe: &Recipe, values: &[bool]) -> Assignment {
    let places = recipe.clause_places as usize * formula.clauses().len() + values.len();
    let mut rows: Rows<Campaign> = Rows::with_capacity(layout.customer_count(), places);
    for (variable, &value) in layout.variables().zip(values) {
        for positive in [true, false] {
            if positive == value {
                rows.push_row(layout.campaigns_of(variable.literal(positive)));
            } else {
                rows.close_row();
            }
        }
    }
    for (position, clause) in formula.clauses().iter().enumerate() {
        let taken = clause.iter().filter(|literal| values[literal.variable().index()] == literal.is_positive()).count();
        for slack in 0..recipe.slack_customers {
            let needed = ((taken + slack) as u64) < recipe.clause_places;
            rows.push_row(needed.then_some(Layout::clause_campaign(position)));
        }
    }
    Assignment::from_rows(rows)
}
