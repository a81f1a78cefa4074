//! The two directions of the proof, as maps between valuations and assignments.

use super::{Gadgets, Reduction, falling, paper};
use crate::cnf::Valuation;
use crate::mcap::Assignment;

impl Reduction {
    /// The assignment that the proof builds from a valuation, in which the customers of true literals take their
    /// variables and serve the clauses. Under a curve, the customers who say their variable's value speak.
    ///
    /// It passes [`check`](crate::mcap::check()) exactly when the valuation satisfies the formula.
    pub fn encode(&self, valuation: &Valuation) -> Assignment {
        self.encode_values(&self.normal_form.extend(valuation))
    }

    /// [`encode`](Self::encode), from values for the variables of the normal form.
    pub(crate) fn encode_values(&self, values: &[bool]) -> Assignment {
        match &self.gadgets {
            Gadgets::Paper(layout, recipe) => paper::encode(&self.normal_form, layout, recipe, values),
            Gadgets::Falling(layout) => falling::encode(&self.normal_form, layout, values),
            Gadgets::Rings(rings) => rings.encode(&self.normal_form, values),
        }
    }

    /// The valuation that the proof reads from an assignment: x is true when its campaign goes to u. Under a curve, it
    /// is true when the customer who says so at its last occurrence holds the link.
    ///
    /// It satisfies the formula whenever the assignment passes [`check`](crate::mcap::check()). Variables that
    /// the normal form dropped are false.
    pub fn decode(&self, assignment: &Assignment) -> Valuation {
        self.normal_form.restrict(self.decode_values(assignment))
    }

    /// [`decode`](Self::decode), to values for the variables of the normal form.
    pub(crate) fn decode_values(&self, assignment: &Assignment) -> Vec<bool> {
        match &self.gadgets {
            Gadgets::Paper(layout, _) | Gadgets::Falling(layout) => layout.decode(assignment),
            Gadgets::Rings(rings) => rings.decode(assignment),
        }
    }
}
