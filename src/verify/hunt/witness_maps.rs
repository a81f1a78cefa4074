//! The checks of a candidate's two witness maps on one formula.

use super::decodings::{self, Thoroughness};
use super::models;
use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, check, is_witness};
use crate::solve::Deadline;
use crate::verify::evidence::BACKWARD;
use crate::verify::{Failure, FailureKind, Reduced};

/// Up to this many variables, every valuation is encoded and checked.
const MAX_SWEPT_VARIABLES: usize = 10;

/// A failure is large, and rare.
pub(super) type Checked = Result<(), Box<Failure>>;

pub(super) struct WitnessMaps<'a, R> {
    formula: &'a Formula,
    reduced: &'a R,
    /// How many models were encoded to valid assignments.
    pub(super) encoded: u64,
    /// How many valid assignments were decoded.
    pub(super) decoded: u64,
}

impl<'a, R: Reduced> WitnessMaps<'a, R> {
    pub(super) fn new(formula: &'a Formula, reduced: &'a R) -> Self {
        Self { formula, reduced, encoded: 0, decoded: 0 }
    }

    /// Encodes several models, and decodes each result again. No instance is solved for this.
    pub(super) fn encode_models(&mut self, first: Valuation, deadline: Deadline) -> Checked {
        let instance = self.reduced.instance();
        for model in models::several(self.formula, first, deadline) {
            let Some(encoded) = self.reduced.encode_model(&model) else { break };
            let assignment = encoded.map_err(|error| Failure { valuation: Some(model.clone()), ..error.into() })?;
            let found = check(instance, &assignment);
            if !found.is_valid() {
                return Err(Failure::rejected_encoding(instance, &model, &assignment, &found).into());
            }
            self.encoded += 1;
            self.decode(&assignment)?;
        }
        Ok(())
    }

    /// Holds a map for all valuations to being valid exactly on those that satisfy.
    pub(super) fn sweep(&self) -> Checked {
        if self.formula.variable_count() > MAX_SWEPT_VARIABLES {
            return Ok(());
        }
        let instance = self.reduced.instance();
        for valuation in Valuation::all(self.formula.variable_count()) {
            let Some(assignment) = self.reduced.encode(&valuation) else { break };
            let failure = match (self.formula.first_false_clause(&valuation), is_witness(instance, &assignment)) {
                (None, false) => {
                    Failure::rejected_encoding(instance, &valuation, &assignment, &check(instance, &assignment))
                }
                (Some(clause), true) => {
                    let explanation = format!(
                        "{BACKWARD}: a valuation that leaves clause {} false encodes to a valid assignment",
                        clause + 1
                    );
                    Failure::new(FailureKind::Encode, explanation, Some(&valuation), Some(&assignment))
                }
                _ => continue,
            };
            return Err(failure.into());
        }
        Ok(())
    }

    /// Decodes valid assignments other than the `known` one.
    pub(super) fn decode_others(
        &mut self,
        known: Assignment,
        thoroughness: Thoroughness,
        deadline: Deadline,
    ) -> Checked {
        decodings::others(self.formula, self.reduced.instance(), known, thoroughness, deadline)
            .try_for_each(|assignment| self.decode(&assignment))
    }

    fn decode(&mut self, assignment: &Assignment) -> Checked {
        let Some(decoded) = self.reduced.decode(assignment) else { return Ok(()) };
        self.decoded += 1;
        let valuation = decoded.map_err(|error| Failure::of_decoder(error, Some(assignment)))?;
        match self.formula.first_false_clause(&valuation) {
            Some(clause) => Err(Failure::false_decoding(&valuation, clause, Some(assignment)).into()),
            None => Ok(()),
        }
    }
}
