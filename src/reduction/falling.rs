//! Our own construction, in which all customers share one response function that never rises. `proof/Falling.v`
//! proves it.
//!
//! Every positive preference is 2, and the rate is 1 for one campaign and ½ for more. So a customer who holds c
//! clause campaigns earns at most 2 + c, and F ≤ 4l + m = t. To reach t every clause must be held, by a customer who
//! likes it and also holds `news` and its own variable. Only one of u and u' can hold that variable.

use super::labels::Labels;
use super::layout::Layout;
use crate::cnf::{Formula, Literal, NormalForm};
use crate::mcap::{Assignment, Decimal, Instance, InstanceBuilder, Response};
use crate::rows::Rows;

const NEWS: &str = "news";
const VALID: &str = "the construction gives valid bounds and rates, and names each campaign once in a row";

pub(super) fn construct(input: &Formula, formula: &NormalForm, layout: &Layout) -> Instance {
    let mut builder = InstanceBuilder::new();
    let mut labels = Labels::new(input, &[NEWS]);
    let (variables, clauses) = (formula.variables().len() as u64, formula.clauses().len() as u64);

    let mut add_campaign = |name: &str, max: u64| builder.add_campaign(name, Decimal::ONE, 0, max).expect(VALID);
    for &number in formula.clause_numbers() {
        add_campaign(labels.numbered('C', number, 0), 1);
    }
    for &variable in formula.variables() {
        add_campaign(labels.variable_campaign(variable), 1);
    }
    let news = add_campaign(NEWS, 2 * variables);

    let half = Decimal::new(5, -1);
    let response = builder.add_response(Some("falling"), Response::new([(1, Decimal::ONE)], half).expect(VALID));
    for (variable, &original) in layout.variables().zip(formula.variables()) {
        for positive in [true, false] {
            let liked = layout.campaigns_of(variable.literal(positive)).chain([news]);
            let preferences = liked.map(|campaign| (campaign, Decimal::from(2)));
            builder.add_customer(labels.literal_customer(original, positive), preferences, response).expect(VALID);
        }
    }

    let mut instance = builder.finish_unchecked();
    instance.set_target(Some(Decimal::from(4 * variables + clauses)));
    instance
}

/// A clause goes to its first true literal, a variable to its true literal, and `news` to everyone.
pub(super) fn encode(formula: &NormalForm, layout: &Layout, values: &[bool]) -> Assignment {
    let is_true = |literal: &&Literal| values[literal.variable().index()] == literal.is_positive();
    let row = |literal: Literal| Layout::literal_customer(literal).index();
    Assignment::from_rows(Rows::grouped(layout.customer_count(), || {
        let clauses = formula.clauses().iter().enumerate().filter_map(|(position, clause)| {
            clause.iter().find(is_true).map(|&literal| (row(literal), Layout::clause_campaign(position)))
        });
        let variables = layout
            .variables()
            .zip(values)
            .map(|(variable, &value)| (row(variable.literal(value)), layout.variable_campaign(variable)));
        let news = (0..layout.customer_count()).map(|customer| (customer, layout.news_campaign()));
        clauses.chain(variables).chain(news)
    }))
}
