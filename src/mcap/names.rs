//! The names of millions of customers or campaigns, in one allocation.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    text: String,
    ends: Vec<usize>,
    /// Built at the first lookup, when no more names are pushed.
    index: OnceLock<NameIndex>,
}

impl Names {
    pub(super) fn with_capacity(names: usize) -> Self {
        Self { ends: Vec::with_capacity(names), ..Self::default() }
    }

    pub(super) fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[index]]
    }

    pub(super) fn position(&self, name: &str) -> Option<usize> {
        self.index.get_or_init(|| self.index().unwrap_or_default()).look_up(self, name)
    }

    /// An index of the names, or else the position of the first repeated one.
    pub(super) fn index(&self) -> Result<NameIndex, usize> {
        let mut positions = HashTable::with_capacity(self.ends.len());
        let name_at = |&position: &u32| self.get(position as usize);
        for position in 0..self.ends.len() {
            let name = self.get(position);
            match positions.entry(hash(name), |other| name_at(other) == name, |other| hash(name_at(other))) {
                Entry::Occupied(_) => return Err(position),
                Entry::Vacant(entry) => entry.insert(position as u32),
            };
        }
        Ok(NameIndex { positions, last: 0 })
    }
}

/// Holds only positions, so that it stays small.
#[derive(Clone, Debug, Default)]
pub(super) struct NameIndex {
    positions: HashTable<u32>,
    last: usize,
}

impl NameIndex {
    /// The position of `name` among the names that this index was made of.
    pub(super) fn find(&mut self, names: &Names, name: &str) -> Option<usize> {
        // Files mostly name things in order, and a lookup in a large table misses the cache three times.
        let is_at = |position: usize| position < names.ends.len() && names.get(position) == name;
        let nearby = [self.last + 1, self.last].into_iter().find(|&position| is_at(position));
        self.last = nearby.or_else(|| self.look_up(names, name))?;
        Some(self.last)
    }

    fn look_up(&self, names: &Names, name: &str) -> Option<usize> {
        self.positions.find(hash(name), |&other| names.get(other as usize) == name).map(|&position| position as usize)
    }
}

fn hash(name: &str) -> u64 {
    FxBuildHasher.hash_one(name)
}
