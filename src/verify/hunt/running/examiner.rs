//! Runs a hunt's candidate on one formula, and sees that only its own failures count against it.

use std::time::Duration;

use super::isolation::Isolation;
use super::policy::Policy;
use crate::cnf::Formula;
use crate::interrupt;
use crate::solve::Deadline;
use crate::verify::candidate::Trouble;
use crate::verify::hunt::checks::cross_check::{Checks, CrossChecker};
use crate::verify::hunt::checks::examination::{Examination, Postponed};
use crate::verify::{Candidate, Counterexample, Ending, Failure, HuntOptions, ProgramError, Progress, Reduced};

/// A [`Candidate`] whatever its output's type, so that a hunt is compiled once and not for each kind of candidate.
trait AnyCandidate: Sync {
    fn reduce_boxed(&self, formula: &Formula, limit: Option<Duration>) -> Result<Box<dyn Reduced + '_>, ProgramError>;
}

impl<C: Candidate> AnyCandidate for C {
    fn reduce_boxed(&self, formula: &Formula, limit: Option<Duration>) -> Result<Box<dyn Reduced + '_>, ProgramError> {
        Ok(Box::new(self.reduce_within(formula, limit)?))
    }
}

/// A candidate, and what a hunt's examinations of it share.
pub(crate) struct Examiner<'a> {
    candidate: &'a dyn AnyCandidate,
    pub(crate) policy: Policy,
    pub(crate) progress: &'a Progress,
    /// For each solver on each formula.
    pub(crate) timeout: Option<Duration>,
    checker: CrossChecker,
    isolation: Isolation,
}

impl<'a> Examiner<'a> {
    pub(crate) fn new(
        candidate: &'a impl Candidate,
        policy: Policy,
        options: &HuntOptions,
        progress: &'a Progress,
    ) -> Self {
        let checker = CrossChecker::new(policy, options.timeout, Deadline::after(options.budget));
        Self { candidate, policy, progress, timeout: options.timeout, checker, isolation: Isolation::default() }
    }

    /// When all examinations end.
    pub(crate) fn end(&self) -> Deadline {
        self.checker.end
    }

    pub(crate) fn end_within(&mut self, limit: Duration) {
        self.checker.end = self.end().at_most(limit);
    }

    pub(crate) fn reduce(&self, formula: &Formula) -> Result<Box<dyn Reduced + 'a>, ProgramError> {
        self.candidate.reduce_boxed(formula, self.end().remaining())
    }

    /// Fails once the hunt has to end.
    pub(crate) fn check_time(&self) -> Result<(), Ending> {
        if interrupt::ctrl_c_pressed() {
            Err(Ending::Interrupted)
        } else if self.end().has_passed() {
            Err(Ending::BudgetSpent)
        } else {
            Ok(())
        }
    }

    /// Fails if the hunt's own end or a mistyped command is to blame for a program's failure.
    pub(crate) fn blame(&self, failure: &Failure) -> Result<(), Ending> {
        let Some(trouble) = failure.trouble else { return Ok(()) };
        self.check_time()?;
        if trouble == Trouble::NotStarted {
            return Err(Ending::NotStarted(ProgramError { trouble, ..ProgramError::new(&failure.explanation) }));
        }
        Ok(())
    }

    /// Fails if the hunt has to end before the examination does.
    pub(crate) fn examine(&self, formula: &Formula, checks: Checks) -> Result<Examination, Ending> {
        let (examination, was_alone) = self.isolation.beside_others(|| self.examine_now(formula, checks));
        Ok(Examination { was_alone, ..examination? })
    }

    /// The same for the witnesses that an examination left for later.
    pub(crate) fn examine_postponed(&self, postponed: Postponed) -> Result<Examination, Ending> {
        self.check_time()?;
        let (examination, was_alone) = self.isolation.beside_others(|| self.checker.check_postponed(postponed));
        self.accept(Examination { was_alone, ..examination })
    }

    /// A program's failure as it shows when nothing else runs, if it does. Its copies may share a file, or the machine
    /// may have been busy.
    pub(crate) fn repeat(&self, found: Box<Counterexample>) -> Result<Option<Box<Counterexample>>, Ending> {
        if !self.policy.repeats_failures {
            return Ok(Some(found));
        }
        let again = self.isolation.alone(|| self.examine_now(&found.formula, Checks::to_show(&found.failure)))?;
        if again.counterexample.is_none() {
            self.note_unrepeated(&found.failure.explanation);
        }
        Ok(again.counterexample)
    }

    pub(crate) fn note_unrepeated(&self, explanation: &str) {
        self.isolation.go_on_with_one_job();
        self.progress.state().report.unrepeated.get_or_insert_with(|| explanation.to_owned());
    }

    fn examine_now(&self, formula: &Formula, checks: Checks) -> Result<Examination, Ending> {
        self.check_time()?;
        self.accept(self.checker.check(formula, self.reduce(formula).as_deref(), checks))
    }

    /// Fails if the hunt's end may have cut the checks short.
    fn accept(&self, examination: Examination) -> Result<Examination, Ending> {
        if let Some(found) = &examination.counterexample {
            self.blame(&found.failure)?;
        } else if examination.gave_up.is_some() {
            self.check_time()?;
        }
        Ok(examination)
    }
}
