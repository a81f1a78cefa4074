//! Runs a hunt's candidate on one formula, and sees that only its own failures count against it.

use std::time::Duration;

use itertools::Itertools;

use super::guard::{self, Guarded};
use super::isolation::Isolation;
use super::policy::Policy;
use crate::cnf::Formula;
use crate::interrupt;
use crate::solve::Deadline;
use crate::verify::candidate::Trouble;
use crate::verify::hunt::checks::cross_check::{Checks, CrossChecker};
use crate::verify::hunt::checks::examination::{Examination, Postponed};
use crate::verify::hunt::in_symbols;
use crate::verify::{Candidate, Counterexample, Ending, Failure, HuntOptions, ProgramError, Progress, Reduced};

/// A program gets this long beyond the budget for its first formula and for the repeat of a failure, so that no budget
/// hides a crash.
pub(crate) const OVERTIME: Duration = Duration::from_secs(2);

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
    /// Ends [`OVERTIME`] later. There is none without a budget, or for a quick candidate.
    overtime: Option<CrossChecker>,
    isolation: Isolation,
}

impl<'a> Examiner<'a> {
    pub(crate) fn new(
        candidate: &'a impl Candidate,
        policy: Policy,
        options: &HuntOptions,
        progress: &'a Progress,
    ) -> Self {
        let ending_after = |budget| CrossChecker::new(policy, options.timeout, Deadline::after(budget));
        let checker = ending_after(options.budget);
        let longer_budget =
            options.budget.filter(|_| policy.repeats_failures).map(|time| time.saturating_add(OVERTIME));
        let overtime = longer_budget.map(|budget| ending_after(Some(budget)));
        Self {
            candidate,
            policy,
            progress,
            timeout: options.timeout,
            checker,
            overtime,
            isolation: Isolation::default(),
        }
    }

    /// When all examinations end.
    pub(crate) fn end(&self) -> Deadline {
        self.checker.end
    }

    pub(crate) fn end_within(&mut self, limit: Duration) {
        self.checker.end = self.end().at_most(limit);
        self.overtime = None;
    }

    pub(crate) fn reduce(&self, formula: &Formula) -> Result<Box<dyn Reduced + 'a>, ProgramError> {
        self.reduce_until(formula, self.end())
    }

    fn reduce_until(&self, formula: &Formula, end: Deadline) -> Result<Box<dyn Reduced + 'a>, ProgramError> {
        let reduced = guard::call("reduce", || self.candidate.reduce_boxed(formula, end.remaining()))??;
        Ok(Box::new(Guarded(reduced)))
    }

    /// Fails once the hunt has to end.
    pub(crate) fn check_time(&self) -> Result<(), Ending> {
        check_time(self.end())
    }

    /// Fails if anything but the candidate is to blame for its failure on `formula`.
    pub(crate) fn blame(&self, formula: &Formula, failure: &Failure) -> Result<(), Ending> {
        let Some(trouble) = failure.trouble else { return Ok(()) };
        if interrupt::ctrl_c_pressed() {
            return Err(Ending::Interrupted);
        }
        match trouble {
            Trouble::Broke => Ok(()),
            Trouble::OverLimit => self.check_time(),
            Trouble::NotStarted => {
                Err(Ending::NotStarted(ProgramError { trouble, ..ProgramError::new(&failure.explanation) }))
            }
            Trouble::SolverFault => {
                let mut clauses = formula.clauses().map(|clause| format!("({})", in_symbols(clause.to_vec(), " ∨ ")));
                Err(Ending::SolverFault(format!("On the formula [{}], {}", clauses.join(" ∧ "), failure.explanation)))
            }
        }
    }

    /// Fails if the hunt has to end before the examination does.
    pub(crate) fn examine(&self, formula: &Formula, checks: Checks) -> Result<Examination, Ending> {
        let overtime = self.overtime.as_ref().filter(|_| self.progress.read(|_, report| report.formulas == 0));
        let checker = overtime.unwrap_or(&self.checker);
        let (examination, was_alone) = self.isolation.beside_others(|| self.examine_now(checker, formula, checks));
        Ok(Examination { was_alone, ..examination? })
    }

    /// The same for the witnesses that an examination left for later.
    pub(crate) fn examine_postponed(&self, postponed: Postponed) -> Result<Examination, Ending> {
        self.check_time()?;
        let formula = postponed.formula.clone();
        let check = || guard::examination(&formula, || self.checker.check_postponed(postponed));
        let (examination, was_alone) = self.isolation.beside_others(check);
        self.accept(Examination { was_alone, ..examination })
    }

    /// A program's failure as it shows when nothing else runs, if it does. Its copies may share a file, or the machine
    /// may have been busy.
    pub(crate) fn repeat(&self, found: Box<Counterexample>) -> Result<Option<Box<Counterexample>>, Ending> {
        if !self.policy.repeats_failures {
            return Ok(Some(found));
        }
        let checker = self.overtime.as_ref().unwrap_or(&self.checker);
        let again =
            self.isolation.alone(|| self.examine_now(checker, &found.formula, Checks::to_show(&found.failure)))?;
        if again.counterexample.is_none() {
            self.note_unrepeated(&found.failure.explanation);
        }
        Ok(again.counterexample)
    }

    pub(crate) fn note_unrepeated(&self, explanation: &str) {
        self.isolation.go_on_with_one_job();
        self.progress.state().report.unrepeated.get_or_insert_with(|| explanation.to_owned());
    }

    fn examine_now(&self, checker: &CrossChecker, formula: &Formula, checks: Checks) -> Result<Examination, Ending> {
        check_time(checker.end)?;
        let reduced = self.reduce_until(formula, checker.end);
        self.accept(guard::examination(formula, || checker.check(formula, reduced.as_deref(), checks)))
    }

    /// Fails if the hunt's end may have cut the checks short.
    fn accept(&self, examination: Examination) -> Result<Examination, Ending> {
        if let Some(found) = &examination.counterexample {
            self.blame(&found.formula, &found.failure)?;
        } else if examination.gave_up.is_some() {
            self.check_time()?;
        }
        Ok(examination)
    }
}

fn check_time(end: Deadline) -> Result<(), Ending> {
    if interrupt::ctrl_c_pressed() {
        Err(Ending::Interrupted)
    } else if end.has_passed() {
        Err(Ending::BudgetSpent)
    } else {
        Ok(())
    }
}
