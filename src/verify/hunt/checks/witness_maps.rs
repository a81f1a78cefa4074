//! The checks of a candidate's two witness maps on one formula, and of the Properties on each valid assignment.

use super::decodings::{self, Thoroughness};
use super::models;
use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, check, is_witness};
use crate::solve::Deadline;
use crate::verify::properties::Breaches;
use crate::verify::{Failure, FailureKind, Properties, Reduced};

/// Up to this many variables, every valuation is encoded and checked.
const MAX_SWEPT_VARIABLES: usize = 10;

/// A failure is large, and rare.
pub(crate) type Checked = Result<(), Box<Failure>>;

/// The solvers' witnesses for a formula, and how far the maps have come with them.
#[derive(Clone, Default)]
pub(crate) struct Witnesses {
    /// The SAT solver's model, unless there proves to be no encoder for it.
    pub(crate) model: Option<Valuation>,
    /// The valid assignment that the encoder made of it.
    encoded_model: Option<Assignment>,
    /// The MCAP solver's assignment.
    pub(crate) solution: Option<Assignment>,
    /// Whether the decoder has had it, or there has proved to be none.
    has_decoder: Option<bool>,
    /// The first valid assignment that breaks a Property which the proof claims.
    broken_property: Option<Box<Failure>>,
    /// What the decoder has had, if it is to get nothing twice.
    already_decoded: Option<Vec<Assignment>>,
}

impl Witnesses {
    pub(crate) fn new(skips_repeats: bool) -> Self {
        Self { already_decoded: skips_repeats.then(Vec::new), ..Self::default() }
    }
}

pub(crate) struct WitnessMaps<'a> {
    formula: &'a Formula,
    pub(crate) reduced: &'a dyn Reduced,
    pub(crate) witnesses: Witnesses,
    /// How many models were encoded to valid assignments.
    pub(crate) encoded: u64,
    /// How many valid assignments were decoded.
    pub(crate) decoded: u64,
    pub(crate) properties: Properties,
}

impl<'a> WitnessMaps<'a> {
    pub(crate) fn new(formula: &'a Formula, reduced: &'a dyn Reduced, witnesses: Witnesses) -> Self {
        Self { formula, reduced, witnesses, encoded: 0, decoded: 0, properties: Properties::default() }
    }

    /// Encodes the SAT solver's model, unless that has been done.
    pub(crate) fn encode_first(&mut self) -> Checked {
        if self.witnesses.encoded_model.is_none()
            && let Some(model) = self.witnesses.model.take()
            && let Some(assignment) = self.encode(&model)?
        {
            self.witnesses.model = Some(model);
            self.witnesses.encoded_model = Some(assignment);
        }
        Ok(())
    }

    /// Decodes the MCAP solver's assignment, unless that has been done.
    pub(crate) fn decode_first(&mut self) -> Checked {
        if self.witnesses.has_decoder.is_none()
            && let Some(solution) = self.witnesses.solution.take()
        {
            self.witnesses.has_decoder = Some(self.decode(&solution)?);
            self.witnesses.solution = Some(solution);
        }
        Ok(())
    }

    /// Encodes further models, and decodes what the encoder made of each. The deadline is for finding them.
    pub(crate) fn encode_others(&mut self, deadline: Deadline) -> Checked {
        let Some((first, assignment)) = self.witnesses.model.take().zip(self.witnesses.encoded_model.take()) else {
            return Ok(());
        };
        self.decode(&assignment)?;
        for model in models::several(self.formula, first, deadline).skip(1) {
            let Some(assignment) = self.encode(&model)? else { break };
            self.decode(&assignment)?;
        }
        Ok(())
    }

    /// Decodes valid assignments other than the MCAP solver's. The deadline is for finding them.
    pub(crate) fn decode_others(&mut self, thoroughness: Thoroughness, deadline: Deadline) -> Checked {
        let Some(known) = self.witnesses.solution.take().filter(|_| self.witnesses.has_decoder == Some(true)) else {
            return Ok(());
        };
        for assignment in decodings::others(self.formula, self.reduced.instance(), known, thoroughness, deadline) {
            self.decode(&assignment)?;
        }
        Ok(())
    }

    /// Holds a map for all valuations to being valid exactly on those that satisfy.
    pub(crate) fn sweep(&self) -> Checked {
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
                        "the proof's assignment fails: a valuation that leaves clause {} false encodes to a valid one",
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

    /// The model's valid assignment, if there is an encoder.
    fn encode(&mut self, model: &Valuation) -> Result<Option<Assignment>, Box<Failure>> {
        let Some(encoded) = self.reduced.encode_model(model) else { return Ok(None) };
        let assignment = encoded.map_err(|error| Failure { valuation: Some(model.clone()), ..error.into() })?;
        let instance = self.reduced.instance();
        let found = check(instance, &assignment);
        if !found.is_valid() {
            return Err(self.with_log(Failure::rejected_encoding(instance, model, &assignment, &found)));
        }
        self.encoded += 1;
        Ok(Some(assignment))
    }

    /// Says whether there is a decoder.
    fn decode(&mut self, assignment: &Assignment) -> Result<bool, Box<Failure>> {
        if self.witnesses.already_decoded.as_ref().is_some_and(|known| known.contains(assignment)) {
            return Ok(true);
        }
        self.note_properties(assignment);
        let Some(decoded) = self.reduced.decode(assignment) else { return Ok(false) };
        self.decoded += 1;
        if let Some(known) = &mut self.witnesses.already_decoded {
            known.push(assignment.clone());
        }
        let valuation = decoded.map_err(|error| Failure::of_decoder(error, Some(assignment)))?;
        match self.formula.first_false_clause(&valuation) {
            Some(clause) => Err(self.with_log(Failure::false_decoding(&valuation, clause, Some(assignment)))),
            None => Ok(true),
        }
    }

    fn note_properties(&mut self, assignment: &Assignment) {
        let instance = self.reduced.instance();
        let breaches = Breaches::of(instance, assignment);
        let found = Properties::of_one(&breaches, self.reduced.claims_properties());
        self.properties += found;
        if found.claimed && !found.all_hold() && self.witnesses.broken_property.is_none() {
            self.witnesses.broken_property =
                Failure::broken_property(instance, &breaches, Some(assignment)).map(Box::new);
        }
    }

    /// This comes last, since a map that fails shows more than a step of the proof that does.
    pub(crate) fn check_properties(&mut self) -> Checked {
        self.witnesses.broken_property.take().map_or(Ok(()), Err)
    }

    fn with_log(&self, failure: Failure) -> Box<Failure> {
        Box::new(Failure { stderr: self.reduced.log(), ..failure })
    }
}
