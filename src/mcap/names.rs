//! The names of millions of customers or campaigns, in one allocation.

use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    pub(super) fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    pub(super) fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[index]]
    }

    /// Each name's position, or else the position of the first repeated name.
    pub(super) fn positions(&self) -> Result<FxHashMap<&str, usize>, usize> {
        let mut positions = FxHashMap::with_capacity_and_hasher(self.ends.len(), FxBuildHasher);
        match (0..self.ends.len()).find(|&index| positions.insert(self.get(index), index).is_some()) {
            Some(repeated) => Err(repeated),
            None => Ok(positions),
        }
    }
}
