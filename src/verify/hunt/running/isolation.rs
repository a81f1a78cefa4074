//! Lets a program's runs overlap, until that proves to disturb them.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{PoisonError, RwLock};

#[derive(Default)]
pub(crate) struct Isolation {
    gate: RwLock<()>,
    one_job: AtomicBool,
}

impl Isolation {
    /// Says also whether the work was sure to be alone.
    pub(crate) fn beside_others<T>(&self, work: impl FnOnce() -> T) -> (T, bool) {
        let shared = self.gate.read().unwrap_or_else(PoisonError::into_inner);
        if self.one_job.load(Relaxed) {
            drop(shared);
            return (self.alone(work), true);
        }
        (work(), false)
    }

    /// Waits for all other work to end, and lets none begin meanwhile.
    pub(crate) fn alone<T>(&self, work: impl FnOnce() -> T) -> T {
        let _alone = self.gate.write().unwrap_or_else(PoisonError::into_inner);
        work()
    }

    pub(crate) fn go_on_with_one_job(&self) {
        self.one_job.store(true, Relaxed);
    }
}
