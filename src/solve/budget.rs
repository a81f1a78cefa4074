//! When a search has to stop.

use std::time::{Duration, Instant};

use super::Limit;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Deadline(Option<Instant>);

impl Deadline {
    pub(crate) fn after(timeout: Option<Duration>) -> Self {
        Self(timeout.and_then(|timeout| Instant::now().checked_add(timeout)))
    }

    /// Halfway from now to this deadline.
    pub(super) fn halved(self) -> Self {
        Self::after(self.remaining().map(|remaining| remaining / 2))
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

/// Why a search engine gave up.
#[derive(Clone, Debug)]
pub(super) enum Stop {
    /// Its turn is over, and another engine may try.
    OutOfWork,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// A deadline and a turn. Turns count work and not time, so that a result never depends on the machine's load.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub(super) deadline: Deadline,
    /// In operations on big integers, roughly.
    work: u64,
}

impl Budget {
    pub(super) fn new(deadline: Deadline, work: u64) -> Self {
        Self { deadline, work }
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.deadline.check()?;
        self.work = self.work.saturating_sub(work as u64);
        if self.work == 0 { Err(Stop::OutOfWork) } else { Ok(()) }
    }
}
