//! The cross-check: both answers, both witnesses carried across, and what they add up to.

use super::candidate::Trouble;
use super::properties::{Breaches, Properties};
use super::reference::SatAnswer;
use super::{ProgramError, Reduced};
use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, Check, Instance, check};
use crate::solve::{Answer, Outcome};

/// The result of a cross-check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// Both solvers decided, and every check held.
    Agree,
    /// A check failed.
    Disagree,
    /// No check failed, but not all could be made.
    Undecided,
}

/// What a failed check refutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum FailureKind {
    /// The answers differ, which refutes the reduction, or a solver's own witness is wrong.
    Answer,
    /// The map from valuations to assignments is wrong, which refutes the proof.
    Encode,
    /// The map from assignments to valuations is wrong, which refutes the proof.
    Decode,
    /// The candidate gave no usable result.
    Program,
    /// A valid assignment breaks one of the [`Properties`] that the proof rests on, which refutes the proof.
    Property,
}

/// A failed check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// What it refutes.
    pub kind: FailureKind,
    /// Which direction of the proof failed and how, for people to read.
    pub explanation: String,
    /// The offending valuation.
    pub valuation: Option<Valuation>,
    /// The offending assignment.
    pub assignment: Option<Assignment>,
    /// The end of a program's standard error on this formula.
    pub stderr: String,
    /// For a false NO, the invalid assignment that the encoder made of the valuation.
    pub(super) encoded: Option<Assignment>,
    /// For a failed program or solver.
    pub(super) trouble: Option<Trouble>,
}

impl Failure {
    pub(super) fn new(
        kind: FailureKind,
        explanation: impl Into<String>,
        valuation: Option<&Valuation>,
        assignment: Option<&Assignment>,
    ) -> Self {
        Self {
            kind,
            explanation: explanation.into(),
            valuation: valuation.cloned(),
            assignment: assignment.cloned(),
            stderr: String::new(),
            encoded: None,
            trouble: None,
        }
    }

    /// Clears the reduction: the fault is a solver's.
    pub(super) fn of_solver(
        explanation: impl Into<String>,
        valuation: Option<&Valuation>,
        assignment: Option<&Assignment>,
    ) -> Self {
        Self {
            trouble: Some(Trouble::SolverFault),
            ..Self::new(FailureKind::Answer, explanation, valuation, assignment)
        }
    }

    /// The decoder gave no valuation for a valid assignment.
    pub(super) fn of_decoder(error: ProgramError, assignment: Option<&Assignment>) -> Self {
        Self { assignment: assignment.cloned(), ..error.into() }
    }

    /// A valid assignment whose valuation leaves `clause`, from 0, false.
    pub(super) fn false_decoding(valuation: &Valuation, clause: usize, assignment: Option<&Assignment>) -> Self {
        let explanation = format!(
            "the proof's valuation fails: a valid assignment decodes to one that leaves clause {} false",
            clause + 1
        );
        Self::new(FailureKind::Decode, explanation, Some(valuation), assignment)
    }

    /// A satisfying valuation whose assignment fails the check.
    pub(super) fn rejected_encoding(
        instance: &Instance,
        valuation: &Valuation,
        assignment: &Assignment,
        found: &Check,
    ) -> Self {
        let fault = found.sentences(instance).next().unwrap_or_default();
        let explanation =
            format!("the proof's assignment fails: a satisfying valuation encodes to one in which {fault}");
        Self::new(FailureKind::Encode, explanation, Some(valuation), Some(assignment))
    }

    /// There is none if the valid assignment breaks no Property.
    pub(super) fn broken_property(
        instance: &Instance,
        breaches: &Breaches,
        assignment: Option<&Assignment>,
    ) -> Option<Self> {
        let explanation =
            format!("a step of the proof fails: a valid assignment breaks {}", breaches.describe(instance)?);
        Some(Self::new(FailureKind::Property, explanation, None, assignment))
    }
}

impl From<ProgramError> for Failure {
    fn from(error: ProgramError) -> Self {
        Self {
            stderr: error.stderr,
            trouble: Some(error.trouble),
            ..Self::new(FailureKind::Program, error.message, None, None)
        }
    }
}

const FORWARD: &str = "\"satisfiable implies YES\" fails";
const BACKWARD: &str = "\"YES implies satisfiable\" fails";

/// A valuation, tried on the formula as read.
#[derive(Clone, Debug)]
pub(crate) struct Tried {
    pub(crate) valuation: Valuation,
    /// From 0.
    pub(crate) false_clause: Option<usize>,
}

impl Tried {
    fn on(formula: &Formula, valuation: Valuation) -> Self {
        Self { false_clause: formula.first_false_clause(&valuation), valuation }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub(crate) outcome: Outcome,
    /// The verifier on the assignment behind a YES.
    pub(crate) checked: Option<Check>,
    /// Of that assignment, if it is valid.
    pub(crate) breaches: Option<Breaches>,
    claims_properties: bool,
    pub(crate) decoded: Option<Result<Tried, ProgramError>>,
    pub(crate) reference: Reference,
}

/// The SAT solver's answer, and its model carried across to the instance.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reference {
    pub(crate) sat: Option<bool>,
    pub(crate) model: Option<Tried>,
    /// The verifier on the model's assignment, which is kept only if it fails.
    pub(crate) encoded: Option<(Option<Assignment>, Check)>,
}

impl Reference {
    pub(super) fn new(formula: &Formula, reduced: &dyn Reduced, answer: SatAnswer) -> Self {
        let model = match answer {
            SatAnswer::Unknown => return Self::default(),
            SatAnswer::Unsatisfiable => return Self { sat: Some(false), ..Self::default() },
            SatAnswer::Satisfiable(model) => model,
        };
        let encoded = model.as_ref().and_then(|model| reduced.encode(model)).map(|assignment| {
            let found = check(reduced.instance(), &assignment);
            ((!found.is_valid()).then_some(assignment), found)
        });
        Self { sat: Some(true), model: model.map(|model| Tried::on(formula, model)), encoded }
    }
}

impl Evidence {
    pub(super) fn new(formula: &Formula, reduced: &dyn Reduced, outcome: Outcome, reference: Reference) -> Self {
        let nothing = Assignment::default();
        let witness = (outcome.answer == Answer::Yes).then(|| outcome.assignment.as_ref().unwrap_or(&nothing));
        let checked = witness.map(|assignment| check(reduced.instance(), assignment));
        let decoded = witness.and_then(|assignment| reduced.decode(assignment));
        let decoded = decoded.map(|decoded| decoded.map(|valuation| Tried::on(formula, valuation)));
        let valid = witness.filter(|_| checked.as_ref().is_some_and(Check::is_valid));
        let breaches = valid.map(|assignment| Breaches::of(reduced.instance(), assignment));
        Self { outcome, checked, breaches, claims_properties: reduced.claims_properties(), decoded, reference }
    }

    pub(super) fn properties(&self) -> Properties {
        let none = Properties { claimed: self.claims_properties, ..Properties::default() };
        self.breaches.as_ref().map_or(none, |breaches| Properties::of_one(breaches, self.claims_properties))
    }

    pub(crate) fn mcap(&self) -> Option<bool> {
        match self.outcome.answer {
            Answer::Yes => Some(true),
            Answer::No => Some(false),
            _ => None,
        }
    }

    /// Whether the SAT solver said yes without the model that one check needs.
    pub(crate) fn lacks_model(&self) -> bool {
        self.reference.sat == Some(true) && self.reference.model.is_none()
    }

    pub(super) fn verdict(&self, instance: &Instance) -> Verdict {
        if self.failure(instance).is_some() {
            Verdict::Disagree
        } else if self.reference.sat.is_none() || self.mcap().is_none() || self.lacks_model() {
            Verdict::Undecided
        } else {
            Verdict::Agree
        }
    }

    /// The gravest failure. A solver's own bad witness comes first, because it clears the reduction.
    pub(super) fn failure(&self, instance: &Instance) -> Option<Failure> {
        (self.bad_witness(instance).or_else(|| self.wrong_answer()))
            .or_else(|| self.failed_map(instance))
            .or_else(|| self.broken_property(instance))
    }

    fn broken_property(&self, instance: &Instance) -> Option<Failure> {
        let breaches = self.breaches.as_ref().filter(|_| self.claims_properties)?;
        Failure::broken_property(instance, breaches, self.outcome.assignment.as_ref())
    }

    fn bad_witness(&self, instance: &Instance) -> Option<Failure> {
        if let Some(fault) = self.checked.as_ref().and_then(|found| found.sentences(instance).next()) {
            let explanation = format!("the MCAP solver is at fault: in its assignment, {fault}");
            return Some(Failure::of_solver(explanation, None, self.outcome.assignment.as_ref()));
        }
        let clause = self.reference.model.as_ref()?.false_clause?;
        let explanation = format!("the SAT solver is at fault: its model leaves clause {} false", clause + 1);
        Some(Failure::of_solver(explanation, self.model(), None))
    }

    fn wrong_answer(&self) -> Option<Failure> {
        match (self.reference.sat?, self.mcap()?) {
            (true, false) => {
                let explanation = format!("{FORWARD}: the formula is SAT, but the instance is a NO");
                Some(Failure::new(FailureKind::Answer, explanation, self.model(), None))
            }
            (false, true) => {
                let explanation = format!("{BACKWARD}: the instance is a YES, but the formula is UNSAT");
                Some(Failure::new(FailureKind::Answer, explanation, None, self.outcome.assignment.as_ref()))
            }
            _ => None,
        }
    }

    fn failed_map(&self, instance: &Instance) -> Option<Failure> {
        let assignment = self.outcome.assignment.as_ref();
        match (&self.reference.encoded, self.model(), &self.decoded) {
            (_, _, Some(Err(error))) => Some(Failure::of_decoder(error.clone(), assignment)),
            (Some((Some(encoded), found)), Some(model), _) => {
                Some(Failure::rejected_encoding(instance, model, encoded, found))
            }
            (_, _, Some(Ok(Tried { valuation, false_clause: Some(clause) }))) => {
                Some(Failure::false_decoding(valuation, *clause, assignment))
            }
            _ => None,
        }
    }

    fn model(&self) -> Option<&Valuation> {
        self.reference.model.as_ref().map(|model| &model.valuation)
    }
}

#[cfg(test)]
mod tests;
