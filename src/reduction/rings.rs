//! Our construction for any hard curve, which all customers share. `proof/Rings.v` proves it.
//!
//! Each occurrence of a variable has two customers: one says true, and one says false. Both like its c prizes dearly,
//! and each likes d campaigns cheaply. The pair earns its share of t only if one takes the prizes and the other
//! *speaks*, by taking all its cheap campaigns. The one who says true needs the occurrence's link to speak, and the one
//! who says false needs the link of the variable's previous occurrence, so round that ring all say the same. Whoever
//! calls a literal false also needs a place in its clause, which has one place fewer than literals.
//!
//! The campaigns are the clauses, the links, the prizes and the news, in that order.

use std::ops::Range;

use super::HardCurve;
use super::labels::Labels;
use super::layout::Layout;
use crate::cnf::{Formula, Literal, NormalForm, Variable};
use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance, InstanceBuilder};
use crate::rows::Rows;

const VALID: &str = "the construction gives valid bounds, and names each campaign once in a row";

/// Which row and column stands for which part of the normal form.
#[derive(Clone, Debug)]
pub(super) struct Rings {
    curve: HardCurve,
    /// m
    clauses: usize,
    /// By occurrence: the one before it in its variable's ring.
    previous: Vec<usize>,
    /// By variable: its last occurrence.
    last: Vec<usize>,
}

/// A literal in a clause.
#[derive(Clone, Copy)]
struct Occurrence {
    /// Its position among all occurrences, from 0.
    index: usize,
    /// Its clause's position, from 0.
    clause: usize,
    literal: Literal,
}

fn occurrences(formula: &NormalForm) -> impl Iterator<Item = Occurrence> {
    let clauses = formula.clauses().iter().enumerate();
    let literals = clauses.flat_map(|(clause, literals)| literals.iter().map(move |&literal| (clause, literal)));
    literals.enumerate().map(|(index, (clause, literal))| Occurrence { index, clause, literal })
}

/// The customer of an occurrence who says `value`.
fn customer(occurrence: usize, value: bool) -> Customer {
    Customer::from_index(2 * occurrence + usize::from(!value))
}

/// The customers of a variable's ring, in its order.
pub(crate) fn ring_of(formula: &NormalForm, variable: Variable) -> impl Iterator<Item = Customer> {
    let ring = occurrences(formula).filter(move |occurrence| occurrence.literal.variable() == variable);
    ring.flat_map(|occurrence| [true, false].map(|value| customer(occurrence.index, value)))
}

impl Rings {
    pub(super) fn new(formula: &NormalForm, curve: &HardCurve) -> Self {
        let mut last = vec![0; formula.variables().len()];
        for Occurrence { index, literal, .. } in occurrences(formula) {
            last[literal.variable().index()] = index;
        }
        // A second lap starts from the last occurrences, and so closes each ring.
        let previous = occurrences(formula)
            .map(|Occurrence { index, literal, .. }| std::mem::replace(&mut last[literal.variable().index()], index))
            .collect();
        Self { curve: curve.clone(), clauses: formula.clauses().len(), previous, last }
    }

    /// q
    fn occurrence_count(&self) -> usize {
        self.previous.len()
    }

    fn link(&self, occurrence: usize) -> Campaign {
        Campaign::from_index(self.clauses + occurrence)
    }

    /// The campaigns at these positions after the links.
    fn after_links(&self, positions: Range<usize>) -> impl Iterator<Item = Campaign> + use<> {
        let first = self.clauses + self.occurrence_count();
        positions.map(move |position| Campaign::from_index(first + position))
    }

    fn prizes(&self, occurrence: usize) -> impl Iterator<Item = Campaign> + use<> {
        self.after_links(occurrence * self.curve.c..(occurrence + 1) * self.curve.c)
    }

    fn news(&self) -> impl Iterator<Item = Campaign> + use<> {
        let prizes = self.occurrence_count() * self.curve.c;
        self.after_links(prizes..prizes + self.curve.d - 1)
    }

    /// The d campaigns that a customer likes cheaply, ascending.
    fn cheap_campaigns(&self, occurrence: Occurrence, value: bool) -> impl Iterator<Item = Campaign> + use<> {
        let calls_it_false = value != occurrence.literal.is_positive();
        let clause = calls_it_false.then(|| Layout::clause_campaign(occurrence.clause));
        let link = self.link(if value { occurrence.index } else { self.previous[occurrence.index] });
        clause.into_iter().chain([link]).chain(self.news()).take(self.curve.d)
    }

    pub(super) fn construct(&self, input: &Formula, formula: &NormalForm) -> Instance {
        let (curve, mut builder) = (&self.curve, InstanceBuilder::new());
        let mut labels = Labels::new(input, &[]);
        let place = |occurrence: Occurrence| {
            let variable = formula.variables()[occurrence.literal.variable().index()];
            format!("[{}@C{}]", labels.variable_campaign(variable), formula.clause_numbers()[occurrence.clause])
        };
        let places: Vec<String> = occurrences(formula).map(place).collect();

        let mut add_campaign = |name: String, max: usize| {
            builder.add_campaign(&name, Decimal::ONE, 0, max as u64).expect(VALID);
        };
        for (clause, number) in formula.clauses().iter().zip(formula.clause_numbers()) {
            add_campaign(format!("C{number}"), clause.len().saturating_sub(1));
        }
        for place in &places {
            add_campaign(format!("link{place}"), 1);
        }
        for place in &places {
            numbered("prize", curve.c).for_each(|prize| add_campaign(prize + place, 1));
        }
        numbered("news", curve.d - 1).for_each(|news| add_campaign(news, 2 * self.occurrence_count()));

        let response = builder.add_response(Some("curve"), curve.curve().response().clone());
        for (occurrence, place) in occurrences(formula).zip(&places) {
            for value in [true, false] {
                let cheap = self.cheap_campaigns(occurrence, value).map(|campaign| (campaign, curve.cheap.clone()));
                let dear = self.prizes(occurrence.index).map(|prize| (prize, curve.dear.clone()));
                builder.add_customer(&format!("{value}{place}"), cheap.chain(dear), response).expect(VALID);
            }
        }

        // No customer answers for an empty clause, so the target itself must be out of reach.
        let has_empty_clause = formula.clauses().iter().any(<[Literal]>::is_empty);
        let mut instance = builder.finish_unchecked();
        instance.set_target(Some(curve.share(self.occurrence_count()) + Decimal::from(u64::from(has_empty_clause))));
        instance
    }

    /// At each occurrence, the customer who says the variable's value speaks, and the other takes the prizes.
    pub(super) fn encode(&self, formula: &NormalForm, values: &[bool]) -> Assignment {
        let mut rows = Rows::default();
        for occurrence in occurrences(formula) {
            for value in [true, false] {
                if value == values[occurrence.literal.variable().index()] {
                    rows.push_row(self.cheap_campaigns(occurrence, value));
                } else {
                    rows.push_row(self.prizes(occurrence.index));
                }
            }
        }
        Assignment::from_rows(rows)
    }

    /// A variable is true when, at its last occurrence, the customer who says so holds the link.
    pub(super) fn decode(&self, assignment: &Assignment) -> Vec<bool> {
        self.last.iter().map(|&last| assignment.contains(customer(last, true), self.link(last))).collect()
    }
}

/// `prize` if there is one, and otherwise `prize1`, `prize2`, ...
fn numbered(name: &str, count: usize) -> impl Iterator<Item = String> {
    (1..=count).map(move |number| if count == 1 { name.to_owned() } else { format!("{name}{number}") })
}
