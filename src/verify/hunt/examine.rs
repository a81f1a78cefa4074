//! Every check on one formula of a hunt.

use std::time::Duration;

use super::decodings::Thoroughness;
use super::patience::{Patience, Stake};
use super::turns::Turns;
use super::witness_maps::WitnessMaps;
use super::{Counterexample, Ending, GaveUp, Progress};
use crate::cnf::Formula;
use crate::interrupt;
use crate::solve::{self, Deadline};
use crate::verify::candidate::Trouble;
use crate::verify::evidence::Reference;
use crate::verify::reference::{self, SatAnswer};
use crate::verify::{Candidate, Evidence, Failure, FailureKind, ProgramError, Reduced};

/// A candidate, the time that it and the solvers have, and what a hunt's examinations share.
pub(super) struct Examiner<'a, C> {
    pub(super) candidate: &'a C,
    pub(super) progress: &'a Progress,
    /// For each solver on each formula.
    pub(super) timeout: Option<Duration>,
    /// Of all examinations.
    pub(super) end: Deadline,
    pub(super) thoroughness: Thoroughness,
    pub(super) patience: Patience,
    pub(super) turns: Turns,
}

/// Whether and for how long an examination solves the instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Solving {
    Never,
    /// As long as [`Patience`] allows.
    For(Stake),
    /// With the whole timeout.
    Fully,
}

impl Solving {
    /// What it takes to see such a failure again.
    pub(super) fn to_show(failure: &Failure) -> Self {
        match failure.kind {
            FailureKind::Encode => Self::Never,
            FailureKind::Program if failure.assignment.is_none() => Self::Never,
            _ => Self::Fully,
        }
    }
}

#[derive(Default)]
pub(super) struct Finding {
    pub(super) sat: Option<bool>,
    pub(super) gave_up: Option<GaveUp>,
    /// How many models were encoded to valid assignments.
    pub(super) encodings: u64,
    /// How many assignments were decoded.
    pub(super) witnesses: u64,
    pub(super) counterexample: Option<Box<Counterexample>>,
    /// Whether no other examination can have disturbed this one.
    pub(super) was_alone: bool,
}

impl Finding {
    /// A failed witness refutes only the proof, so the hunt goes on for a wrong answer.
    pub(super) fn is_decisive(&self) -> bool {
        self.counterexample
            .as_ref()
            .is_some_and(|found| matches!(found.failure.kind, FailureKind::Answer | FailureKind::Program))
    }

    pub(super) fn trouble(&self) -> Option<Trouble> {
        self.counterexample.as_ref()?.failure.trouble
    }
}

impl Counterexample {
    pub(super) fn new(formula: Formula, failure: Failure, instance: Option<crate::mcap::Instance>) -> Self {
        Self { found_with: formula.clause_count(), formula, failure, instance, shrinking_cut_short: false }
    }
}

impl<C: Candidate> Examiner<'_, C> {
    /// Fails once the hunt has to end.
    pub(super) fn check_time(&self) -> Result<(), Ending> {
        if interrupt::ctrl_c_pressed() {
            Err(Ending::Interrupted)
        } else if self.end.has_passed() {
            Err(Ending::BudgetSpent)
        } else {
            Ok(())
        }
    }

    /// Fails if the hunt's own end or a mistyped command is to blame for a program's failure.
    pub(super) fn blame(&self, failure: &Failure) -> Result<(), Ending> {
        let Some(trouble) = failure.trouble else { return Ok(()) };
        self.check_time()?;
        if trouble == Trouble::NotStarted {
            return Err(Ending::NotStarted(ProgramError { trouble, ..ProgramError::new(&failure.explanation) }));
        }
        Ok(())
    }

    fn deadline(&self, time: Option<Duration>) -> Deadline {
        time.map_or(self.end, |time| self.end.at_most(time))
    }

    /// Fails if the hunt has to end before there is a finding.
    pub(super) fn examine(&self, formula: Formula, solving: Solving) -> Result<Finding, Ending> {
        let (finding, was_alone) = self.turns.take(|| self.examine_now(formula, solving));
        Ok(Finding { was_alone, ..finding? })
    }

    /// A program's failure as it shows when nothing else runs, if it does. Its copies may share a file, or the machine
    /// may have been busy.
    pub(super) fn repeat(&self, found: Box<Counterexample>) -> Result<Option<Box<Counterexample>>, Ending> {
        if !self.candidate.is_slow() {
            return Ok(Some(found));
        }
        let Counterexample { formula, failure, .. } = *found;
        let again = self.turns.alone(|| self.examine_now(formula, Solving::to_show(&failure)))?;
        if again.counterexample.is_none() {
            self.note_unrepeated(&failure);
        }
        Ok(again.counterexample)
    }

    pub(super) fn note_unrepeated(&self, failure: &Failure) {
        self.turns.go_on_with_one_job();
        self.progress.state().report.unrepeated.get_or_insert_with(|| failure.explanation.clone());
    }

    fn examine_now(&self, formula: Formula, solving: Solving) -> Result<Finding, Ending> {
        self.check_time()?;
        let reduced = self.candidate.reduce_within(&formula, self.end.remaining());
        let answer = reference::varisat(&formula, self.deadline(self.timeout));
        let sat = match answer {
            SatAnswer::Unknown => None,
            SatAnswer::Unsatisfiable => Some(false),
            SatAnswer::Satisfiable(_) => Some(true),
        };
        let mut finding = Finding { sat, ..Finding::default() };
        let failed = match reduced {
            Err(error) => Some((error.into(), None)),
            Ok(reduced) if reduced.instance().target().is_none() => {
                Some((ProgramError::new("the instance has no `target`, so it asks no question").into(), None))
            }
            Ok(reduced) => {
                let mut maps = WitnessMaps::new(&formula, &reduced);
                let checked = self.cross_check(&formula, &reduced, answer, solving, &mut maps, &mut finding.gave_up);
                (finding.encodings, finding.witnesses) = (maps.encoded, maps.decoded);
                checked.err().map(|failure| (*failure, Some(reduced.instance().clone())))
            }
        };
        if let Some((failure, instance)) = failed {
            self.blame(&failure)?;
            finding.counterexample = Some(Box::new(Counterexample::new(formula, failure, instance)));
        } else if finding.gave_up.is_some() {
            self.check_time()?;
        }
        Ok(finding)
    }

    /// A wrong answer comes before a failed witness.
    fn cross_check<R: Reduced>(
        &self,
        formula: &Formula,
        reduced: &R,
        answer: SatAnswer,
        solving: Solving,
        maps: &mut WitnessMaps<R>,
        gave_up: &mut Option<GaveUp>,
    ) -> Result<(), Box<Failure>> {
        let reference = Reference::new(formula, reduced, answer);
        let encodings = match (&reference.encoded, &reference.model) {
            (Some((_, found)), _) => {
                maps.encoded += u64::from(found.is_valid());
                Ok(())
            }
            (None, Some(model)) => maps.encode_models(model.valuation.clone(), self.deadline(self.timeout)),
            (None, None) => Ok(()),
        };
        if encodings.as_ref().is_err_and(|failure| failure.kind == FailureKind::Program) {
            return encodings;
        }

        let is_witnessed = maps.encoded > 0 && self.candidate.is_slow();
        let stake = match solving {
            Solving::For(_) if is_witnessed => Stake::Witnessed,
            Solving::For(stake) => stake,
            Solving::Never | Solving::Fully => Stake::Chosen,
        };
        let time = match solving {
            Solving::Never => Some(Duration::ZERO),
            _ => self.timeout.map(|timeout| self.patience.time(stake, timeout)),
        };
        let outcome = solve::search(reduced.instance(), &solve::Options::default(), self.deadline(time), &|_| {});
        let evidence = Evidence::new(formula, reduced, outcome, reference);
        maps.decoded += u64::from(evidence.decoded.is_some());
        *gave_up = GaveUp::of(evidence.reference.sat, evidence.mcap());
        if evidence.mcap().is_none() {
            self.patience.wear(stake);
        } else if maps.encoded > 0 && evidence.mcap() == Some(false) {
            let explanation = "the MCAP solver is at fault: it says NO, but a model encodes to a valid assignment";
            return Err(Failure::new(FailureKind::Answer, explanation, None, None).into());
        }

        evidence.failure(reduced.instance()).map_or(encodings, |failure| Err(failure.into()))?;
        maps.sweep()?;
        match evidence.outcome.assignment.filter(|_| evidence.decoded.is_some()) {
            Some(known) => maps.decode_others(known, self.thoroughness, self.deadline(time)),
            None => Ok(()),
        }
    }
}
