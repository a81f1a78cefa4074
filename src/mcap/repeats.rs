//! A list in which equal neighbours share one value, as most of a reduction's weights and bounds do.

use std::ops::Index;

#[derive(Clone, Debug, Default)]
pub(super) struct Repeats<T> {
    pub(super) values: Vec<T>,
    /// By item: the position of its value.
    ids: Vec<u32>,
}

impl<T: PartialEq> Repeats<T> {
    pub(super) fn len(&self) -> usize {
        self.ids.len()
    }

    pub(super) fn push(&mut self, value: T) {
        if self.values.last() != Some(&value) {
            self.values.push(value);
        }
        self.ids.push(self.values.len() as u32 - 1);
    }
}

impl<T> Index<usize> for Repeats<T> {
    type Output = T;

    fn index(&self, item: usize) -> &T {
        // Every cell looks its weight up, and reading an id that cannot matter would miss the cache.
        let id = &self.ids[item];
        if let [only] = &self.values[..] { only } else { &self.values[*id as usize] }
    }
}
