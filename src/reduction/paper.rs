//! The paper's construction of ⟨w, P, r, b*, b_*, t⟩, to be read beside the proof of Theorem 1 or `proof/Counting.v`.

use std::iter::successors;

use rustc_hash::FxHashMap;

use super::labels::Labels;
use super::layout::Layout;
use super::numbers::{Numbers, VariantError};
use crate::cnf::{Formula, NormalForm};
use crate::mcap::{Assignment, Campaign, Decimal, Instance, InstanceBuilder, Response, Sum};
use crate::rows::Rows;
use crate::text::grouped;

const VALID: &str = "the construction gives valid bounds and names each campaign once in a row";
/// The preferences of a sum take about 400 MB at this length. Powers of ten take no room, whatever their length.
const MAX_DIGITS: u64 = 1_000_000_000;
/// As many as the paper's construction has for the largest formula.
const MAX_SLACK_CUSTOMERS: u64 = 150_000_000;

/// The choices that the construction leaves open.
#[derive(Clone, Copy, Debug)]
pub(super) struct Recipe {
    pub(super) numbers: Numbers,
    pub(super) lower_bounds: bool,
    pub(super) suppression: bool,
    pub(super) target_discount: u64,
    pub(super) swapped_literals: bool,
}

pub(super) const PAPER: Recipe = Recipe {
    numbers: Numbers::PAPER,
    lower_bounds: true,
    suppression: true,
    target_discount: 0,
    swapped_literals: false,
};

pub(super) fn construct(input: &Formula, formula: &NormalForm, layout: &Layout, recipe: &Recipe) -> Instance {
    let (customers, campaigns) = (layout.customer_count(), formula.clauses().len() + formula.variables().len());
    let mut builder = InstanceBuilder::with_capacity(customers, campaigns, customers + formula.clauses().items().len());
    let mut labels = Labels::new(input, &[]);
    // Every positive preference for the j-th campaign is 10^(j − 1), or that power of another base.
    let base = Decimal::from(u64::from(recipe.numbers.base));
    let powers: Vec<_> = successors(Some(Decimal::ONE), |power| Some(power.times(&base))).take(campaigns).collect();
    let digit = |campaign: Campaign| powers[campaign.index()].clone();

    // w = 1, b* = b_* = (4 ... 4 1 ... 1), and t is b* read as the digits of a number.
    let mut target = Sum::default();
    let mut add_campaign = |name: &str, places: u64| {
        let min = if recipe.lower_bounds { places } else { 0 };
        let campaign = builder.add_campaign(name, Decimal::ONE, min, places).expect(VALID);
        target.add(&digit(campaign).times(&places.into()));
    };
    for &number in formula.clause_numbers() {
        add_campaign(labels.numbered('C', number, 0), recipe.numbers.places.into());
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
        for primes in 0..recipe.numbers.slack as usize {
            add_customer(labels.numbered('s', number, primes), &[Layout::clause_campaign(position)]);
        }
    }

    let mut instance = builder.finish_unchecked();
    instance.set_target(Some(target.total().minus(&recipe.target_discount.into()).unwrap_or_default()));
    instance
}

/// Each true literal's customer gets all its campaigns, and slack customers fill up each clause as far as they can.
pub(super) fn encode(formula: &NormalForm, layout: &Layout, recipe: &Recipe, values: &[bool]) -> Assignment {
    let Numbers { places, slack, .. } = recipe.numbers;
    let cells = places as usize * formula.clauses().len() + values.len();
    let mut rows: Rows<Campaign> = Rows::with_capacity(layout.customer_count(), cells);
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
        for rank in 0..slack as usize {
            let needed = taken + rank < places as usize;
            rows.push_row(needed.then_some(Layout::clause_campaign(position)));
        }
    }
    Assignment::from_rows(rows)
}

/// Estimates from the formula as read, so that nothing large is built first.
pub(super) fn check_size(formula: &Formula, numbers: Numbers) -> Result<(), VariantError> {
    // Each literal beyond the third of a clause adds a clause and a variable.
    let pieces: usize = formula.clauses().map(|clause| clause.len().saturating_sub(3)).sum();
    let (clauses, variables) = ((formula.clause_count() + pieces) as u64, (formula.variable_count() + pieces) as u64);
    let slack_customers = clauses * u64::from(numbers.slack);
    if slack_customers > MAX_SLACK_CUSTOMERS {
        let [wanted, limit] = [slack_customers, MAX_SLACK_CUSTOMERS].map(grouped);
        return Err(VariantError::TooLarge(format!(
            "it would have {wanted} slack customers, over the limit of {limit}"
        )));
    }
    let base = Decimal::from(u64::from(numbers.base));
    let digits_per_power = base.approximate_log10() - f64::from(base.exponent());
    let preferences = 3 * clauses + slack_customers + 2 * variables;
    let digits = (preferences as f64 * (clauses + variables) as f64 / 2.0 * digits_per_power) as u64;
    if digits > MAX_DIGITS {
        let [base, digits, limit] = [numbers.base.into(), digits, MAX_DIGITS].map(grouped);
        return Err(VariantError::TooLarge(format!(
            "in base {base} its preferences would have about {digits} digits in all, over the limit of {limit}; \
             the bases 1 and 10 have no such limit"
        )));
    }
    Ok(())
}
