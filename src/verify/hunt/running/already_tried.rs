//! The formulas that a candidate has already had, so that shrinking gives it none twice.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::cnf::Formula;
use crate::verify::Counterexample;
use crate::verify::hunt::checks::examination::Examination;
use crate::verify::in_order::lock;

/// A hunt goes on after a failed witness, and may find millions. Beyond this many cells, they are only noted as seen.
const MAX_KEPT_CELLS: usize = 4_000_000;

#[derive(Default)]
pub(crate) struct AlreadyTried(Mutex<Entries>);

#[derive(Default)]
struct Entries {
    /// By the formula's hash. A collision would only cost a step of shrinking.
    findings: FxHashMap<u64, Option<Box<Counterexample>>>,
    cells: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Key(u64);

impl Key {
    /// For a formula whose clauses all have three literals.
    pub(crate) fn of(formula: &Formula) -> Self {
        Self(BuildHasherDefault::<DefaultHasher>::default().hash_one(formula.rows().items()))
    }
}

impl AlreadyTried {
    pub(crate) fn record(&self, key: Key, examination: &Examination) {
        let entries = &mut *lock(&self.0);
        let kept = examination.counterexample.as_ref().filter(|_| entries.cells < MAX_KEPT_CELLS).cloned();
        if let Some(found) = &kept {
            entries.cells += found.instance.as_ref().map_or(0, crate::mcap::Instance::preference_count) + 1;
        }
        entries.findings.insert(key.0, kept);
    }

    pub(crate) fn recall(&self, key: Key) -> Option<Examination> {
        let counterexample = lock(&self.0).findings.get(&key.0)?.clone();
        Some(Examination { counterexample, ..Examination::default() })
    }
}
