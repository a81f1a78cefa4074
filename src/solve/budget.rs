//! When a search has to stop, and how much work it has done.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

use super::outcome::Limit;
use super::tuning::WORK_BETWEEN_CHECKS;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Deadline(Option<Instant>);

impl Deadline {
    pub(crate) fn after(timeout: Option<Duration>) -> Self {
        Self(timeout.and_then(|timeout| Instant::now().checked_add(timeout)))
    }

    /// This deadline, or `limit` from now if that is sooner.
    pub(crate) fn at_most(self, limit: Duration) -> Self {
        Self::after(Some(self.remaining().map_or(limit, |remaining| remaining.min(limit))))
    }

    pub(crate) fn remaining(self) -> Option<Duration> {
        self.0.map(|end| end.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn is_set(self) -> bool {
        self.0.is_some()
    }

    pub(crate) fn has_passed(self) -> bool {
        self.0.is_some_and(|end| Instant::now() >= end)
    }

    pub(crate) fn check(self) -> Result<(), Limit> {
        if self.has_passed() { Err(Limit::Time) } else { Ok(()) }
    }
}

/// Stops a running [`solve_with`](super::solve_with), from any thread. Its clones stop the same runs.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes the solver return soon, with what it has and [`Limit::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Counts work, and ends it at the deadline.
///
/// A unit of work is about one float operation on a cell, or 5 ns. Every choice between methods rests on this count
/// and none on the clock, so a run that finishes does not depend on the machine or on the timeout.
#[derive(Clone, Debug, Default)]
pub(super) struct Budget {
    deadline: Deadline,
    cancel: Option<Cancel>,
    spent: u64,
    next_check: u64,
}

impl Budget {
    pub(super) fn new(deadline: Deadline, cancel: Option<Cancel>) -> Self {
        Self { deadline, cancel, ..Self::default() }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.spent = self.spent.saturating_add(work as u64);
        if self.spent >= self.next_check {
            self.check()?;
            self.next_check = self.spent.saturating_add(WORK_BETWEEN_CHECKS);
        }
        Ok(())
    }

    pub(super) fn check(&self) -> Result<(), Limit> {
        if self.cancel.as_ref().is_some_and(|cancel| cancel.0.load(Ordering::Relaxed)) {
            return Err(Limit::Cancelled);
        }
        self.deadline.check()
    }

    /// The same limits with nothing spent, for another thread.
    pub(super) fn fork(&self) -> Self {
        Self::new(self.deadline, self.cancel.clone())
    }

    /// The same deadline, for a thread that its starter stops.
    pub(super) fn fork_with(&self, cancel: Cancel) -> Self {
        Self::new(self.deadline, Some(cancel))
    }
}
