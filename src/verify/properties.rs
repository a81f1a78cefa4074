//! Properties 1 to 3, on which the paper's proof rests. This code uses their definitions, and no solver.

use std::ops::AddAssign;

use itertools::Itertools;
use serde::Serialize;

use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance};
use crate::text::{count, grouped, printable};

/// For each Property, the first place at which a valid assignment breaks it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Breaches {
    /// Property 1: a customer has a campaign for which its preference is 0.
    zero_cell: Option<(Customer, Campaign)>,
    /// Property 2: a customer has so many campaigns, and does not respond in full.
    suppressed: Option<(Customer, usize)>,
    /// Property 3: a customer has a campaign, and lacks this one that it likes.
    lacking: Option<(Customer, Campaign)>,
}

impl Breaches {
    pub(super) fn of(instance: &Instance, assignment: &Assignment) -> Self {
        let mut breaches = Self::default();
        for (customer, row) in assignment.rows() {
            if *instance.response(customer).at(row.len()) != Decimal::ONE {
                breaches.suppressed.get_or_insert((customer, row.len()));
            }
            let liked = instance.liked(customer);
            if row != liked {
                let first_not_in = |some: &[Campaign], others: &[Campaign]| {
                    some.iter().find(|campaign| others.binary_search(campaign).is_err()).map(|&it| (customer, it))
                };
                breaches.zero_cell = breaches.zero_cell.or_else(|| first_not_in(row, liked));
                breaches.lacking = breaches.lacking.or_else(|| first_not_in(liked, row));
            }
        }
        breaches
    }

    fn by_property(&self) -> [bool; 3] {
        [self.zero_cell.is_some(), self.suppressed.is_some(), self.lacking.is_some()]
    }

    /// What is broken and where, if anything is.
    pub(super) fn describe(&self, instance: &Instance) -> Option<String> {
        let customer = |customer| printable(instance.customer_name(customer));
        let campaign = |campaign| printable(instance.campaign_name(campaign));
        let parts = [
            self.zero_cell.map(|(who, what)| {
                format!("Property 1, since {} gets {} and does not like it", customer(who), campaign(what))
            }),
            self.suppressed.map(|(who, size)| {
                format!(
                    "Property 2, since {} gets {} and does not respond in full",
                    customer(who),
                    count(size, "campaign")
                )
            }),
            self.lacking.map(|(who, what)| {
                format!("Property 3, since {} gets something but not {}, which it likes", customer(who), campaign(what))
            }),
        ];
        Some(parts.into_iter().flatten().join("; and ")).filter(|parts| !parts.is_empty())
    }
}

/// How many valid assignments were held to Properties 1 to 3 of the paper's proof, and how many broke each.
///
/// In the paper's instance, no cell of preference 0 is used (1), whoever gets a campaign responds in full (2), and
/// gets every campaign that it likes (3). Another right reduction may well break them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Properties {
    /// The valid assignments that were examined.
    pub assignments: u64,
    /// How many of them break Property 1, Property 2 and Property 3.
    pub broken: [u64; 3],
    /// Whether the reduction's proof rests on them, so that a broken one refutes it.
    pub claimed: bool,
}

impl Properties {
    pub(super) fn of_one(breaches: &Breaches, claimed: bool) -> Self {
        Self { assignments: 1, broken: breaches.by_property().map(u64::from), claimed }
    }

    /// Whether no assignment broke any of the three.
    pub fn all_hold(&self) -> bool {
        self.broken == [0; 3]
    }

    /// There is none if no assignment was examined.
    pub(crate) fn sentence(&self) -> Option<String> {
        let examined = count(self.assignments, "valid assignment");
        if self.all_hold() {
            return (self.assignments > 0)
                .then(|| format!("Properties 1 to 3 of the paper's proof held on {examined}."));
        }
        let broken = self.broken.iter().zip(1..).filter(|(times, _)| **times > 0);
        let broken = broken.map(|(&times, number)| format!("Property {number} did not hold on {}", grouped(times)));
        let excuse = if self.claimed { "" } else { " That is no fault: only the paper's own proof needs them." };
        Some(format!("Of {examined}, the paper's {}.{excuse}", broken.format(", and ")))
    }
}

impl AddAssign for Properties {
    fn add_assign(&mut self, other: Self) {
        self.assignments += other.assignments;
        self.broken.iter_mut().zip(other.broken).for_each(|(own, more)| *own += more);
        self.claimed |= other.claimed;
    }
}
