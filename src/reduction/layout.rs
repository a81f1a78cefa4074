//! Which row and column stands for which part of the normal form.

use crate::cnf::{Literal, NormalForm, Variable};
use crate::mcap::{Assignment, Campaign, Customer};
use crate::rows::Rows;

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// l
    variables: usize,
    /// m
    clauses: usize,
    /// For each clause.
    slack_customers: usize,
    /// For each literal's customer, the campaigns of the clauses that hold the literal.
    occurrences: Rows<Campaign>,
}

impl Layout {
    pub(super) fn new(formula: &NormalForm, slack_customers: usize) -> Self {
        let variables = formula.variables().len();
        let occurrences = Rows::grouped(2 * variables, || {
            formula.clauses().iter().enumerate().flat_map(|(position, clause)| {
                clause
                    .iter()
                    .map(move |&literal| (Self::literal_customer(literal).index(), Self::clause_campaign(position)))
            })
        });
        Self { variables, clauses: formula.clauses().len(), slack_customers, occurrences }
    }

    /// n
    pub(super) fn customer_count(&self) -> usize {
        2 * self.variables + self.clauses * self.slack_customers
    }

    /// The variables of the normal form.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.variables).map(Variable::from_index)
    }

    /// `C_j`, for the clause at `position` from 0.
    pub(crate) fn clause_campaign(position: usize) -> Campaign {
        Campaign::from_index(position)
    }

    /// `x_i`
    pub(crate) fn variable_campaign(&self, variable: Variable) -> Campaign {
        Campaign::from_index(self.clauses + variable.index())
    }

    /// `news`, which only the falling construction has.
    pub(crate) fn news_campaign(&self) -> Campaign {
        Campaign::from_index(self.clauses + self.variables)
    }

    /// `u_i` for a positive literal, and `u_i'` for a negative one.
    pub(crate) fn literal_customer(literal: Literal) -> Customer {
        Customer::from_index(2 * literal.variable().index() + usize::from(!literal.is_positive()))
    }

    /// `s_j`, `s_j'`, ..., for the clause at `position` from 0.
    pub(crate) fn slack_customers_of(&self, position: usize) -> impl Iterator<Item = Customer> + use<> {
        let first = 2 * self.variables + position * self.slack_customers;
        (first..first + self.slack_customers).map(Customer::from_index)
    }

    /// The campaigns of the clauses that hold `literal`, then that of its variable.
    pub(crate) fn campaigns_of(&self, literal: Literal) -> impl Iterator<Item = Campaign> {
        let clauses = self.occurrences[Self::literal_customer(literal).index()].iter().copied();
        clauses.chain([self.variable_campaign(literal.variable())])
    }

    /// A variable is true when its campaign goes to `u_i`.
    pub(super) fn decode(&self, assignment: &Assignment) -> Vec<bool> {
        let is_true = |variable: Variable| {
            assignment.contains(Self::literal_customer(variable.literal(true)), self.variable_campaign(variable))
        };
        self.variables().map(is_true).collect()
    }
}
