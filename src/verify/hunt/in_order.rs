//! Works on all cores and judges in order, so that a result does not depend on the threads.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Queue<R, J, B> {
    /// Results that are ahead of their turn.
    waiting: BTreeMap<u64, R>,
    next: u64,
    judge: J,
    ending: ControlFlow<B>,
}

/// Hands each item's result to `judge`, in the items' order, until it breaks. No item is started once any result
/// `is_last`, so that a program that hangs on everything is not started again while an earlier run still hangs.
pub(super) fn in_order<T: Send, R: Send, B: Send>(
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
    is_last: impl Fn(&R) -> bool + Sync,
    judge: impl FnMut(R) -> ControlFlow<B> + Send,
) -> ControlFlow<B> {
    let stop = AtomicBool::new(false);
    let queue = Mutex::new(Queue { waiting: BTreeMap::new(), next: 0, judge, ending: ControlFlow::Continue(()) });
    (0..).zip(items).take_while(|_| !stop.load(Relaxed)).par_bridge().for_each(|(position, item)| {
        let result = work(item);
        let was_last = is_last(&result);
        let queue = &mut *lock(&queue);
        queue.waiting.insert(position, result);
        while queue.ending.is_continue()
            && let Some(result) = queue.waiting.remove(&queue.next)
        {
            queue.ending = (queue.judge)(result);
            queue.next += 1;
        }
        if was_last || queue.ending.is_break() {
            stop.store(true, Relaxed);
        }
    });
    queue.into_inner().unwrap_or_else(PoisonError::into_inner).ending
}
