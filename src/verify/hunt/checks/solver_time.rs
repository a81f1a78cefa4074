//! How long the MCAP solver gets on each formula. Some right reductions turn easy formulas into hard instances, and a
//! hunt must not spend its whole timeout on each of those.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

/// Once the solver has run out of time a few times, a formula gets the timeout divided by this.
const HASTY: u32 = 30;
/// After giving up on this many formulas that an encoder has settled, the solver tries no more of them.
const MAX_WITNESSED_TRIES: usize = 8;

/// What hangs on the solver's answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stake {
    /// The user asked for this very formula.
    Chosen,
    /// A small formula of a program's default hunt.
    Small,
    /// A larger one, which may be left open.
    Optional,
    /// A program's encoder can show that the answer is YES.
    Witnessed,
}

/// How often the solver has given up, for each [`Stake`].
#[derive(Default)]
pub(crate) struct SolverTime([AtomicUsize; 4]);

impl SolverTime {
    /// `Duration::ZERO` means that the solver is not to try.
    pub(crate) fn allowed(&self, stake: Stake, timeout: Duration) -> Duration {
        match (stake, self.0[stake as usize].load(Relaxed)) {
            (Stake::Chosen, _) | (Stake::Small, ..2) => timeout,
            (Stake::Optional, ..4) | (Stake::Witnessed, ..2) => timeout / 3,
            (Stake::Witnessed, MAX_WITNESSED_TRIES..) => Duration::ZERO,
            _ => timeout / HASTY,
        }
    }

    pub(crate) fn note_timeout(&self, stake: Stake) {
        self.0[stake as usize].fetch_add(1, Relaxed);
    }
}
