//! The two directions of the proof, as maps between valuations and assignments.

use super::{Layout, Reduction};
use crate::cnf::Valuation;
use crate::mcap::{Assignment, Campaign};
use crate::rows::Rows;

impl Reduction {
    /// The assignment that the proof builds from a valuation: each true literal's customer gets all its
    /// campaigns, and slack customers fill up each clause as far as they can.
    ///
    /// It passes [`check`](crate::mcap::check()) exactly when the valuation satisfies the formula.
    pub fn encode(&self, valuation: &Valuation) -> Assignment {
        self.encode_values(&self.normal_form.extend(valuation))
    }

    /// [`encode`](Self::encode), from values for the variables of the normal form.
    pub(crate) fn encode_values(&self, values: &[bool]) -> Assignment {
        let (layout, instance) = (&self.layout, &self.instance);
        let mut rows: Rows<Campaign> = Rows::with_capacity(instance.customer_count(), instance.preference_count());
        for (variable, &value) in layout.variables().zip(values) {
            for positive in [true, false] {
                if positive == value {
                    rows.push_row(layout.campaigns_of(variable.literal(positive)));
                } else {
                    rows.close_row();
                }
            }
        }
        for (position, clause) in self.normal_form.clauses().iter().enumerate() {
            let taken =
                clause.iter().filter(|literal| values[literal.variable().index()] == literal.is_positive()).count();
            for slack in 0..layout.slack_customers {
                let needed = ((taken + slack) as u64) < layout.clause_places;
                rows.push_row(needed.then_some(Layout::clause_campaign(position)));
            }
        }
        Assignment::from_rows(rows)
    }

    /// The valuation that the proof reads from an assignment: x is true when its campaign goes to u.
    ///
    /// It satisfies the formula whenever the assignment passes [`check`](crate::mcap::check()). Variables that
    /// the normal form dropped are false.
    pub fn decode(&self, assignment: &Assignment) -> Valuation {
        self.normal_form.restrict(self.decode_values(assignment))
    }

    /// [`decode`](Self::decode), to values for the variables of the normal form.
    pub(crate) fn decode_values(&self, assignment: &Assignment) -> impl Iterator<Item = bool> {
        self.layout.variables().map(|variable| {
            assignment
                .contains(Layout::literal_customer(variable.literal(true)), self.layout.variable_campaign(variable))
        })
    }
}
