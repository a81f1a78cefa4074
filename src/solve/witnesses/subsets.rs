//! The subsets of some numbers that reach a given sum, with no search for any that does not.

use std::ops::RangeInclusive;

use dashu_int::IBig;

/// Yields each subset whose size is in range and whose sum is at least `least`, once.
pub(super) struct Subsets<T> {
    /// The largest number first.
    items: Vec<T>,
    /// `sums[i]` is the sum of the first i numbers.
    sums: Vec<IBig>,
    least: IBig,
    /// The sizes that are yet to be started.
    sizes: RangeInclusive<usize>,
    /// The positions of the last subset, ascending.
    chosen: Vec<usize>,
}

impl<T: Copy> Subsets<T> {
    pub(super) fn new(mut numbers: Vec<(IBig, T)>, sizes: RangeInclusive<usize>, least: IBig) -> Self {
        numbers.sort_by(|one, other| other.0.cmp(&one.0));
        let mut sums = vec![IBig::ZERO];
        for (position, (number, _)) in numbers.iter().enumerate() {
            sums.push(&sums[position] + number);
        }
        let sizes = *sizes.start()..=numbers.len().min(*sizes.end());
        Self { items: numbers.into_iter().map(|(_, item)| item).collect(), sums, least, sizes, chosen: Vec::new() }
    }

    fn sum_of(&self, start: usize, length: usize) -> IBig {
        &self.sums[start + length] - &self.sums[start]
    }

    /// Moves to the next subset of the same size. The best way to go on from a position is with its neighbours, so
    /// if they fall short, every later choice does.
    fn advance(&mut self) -> bool {
        let size = self.chosen.len();
        let mut kept: IBig = self.chosen.iter().map(|&position| self.sum_of(position, 1)).sum();
        while let Some(dropped) = self.chosen.pop() {
            kept -= self.sum_of(dropped, 1);
            let (start, missing) = (dropped + 1, size - self.chosen.len());
            if start + missing <= self.items.len() && &kept + self.sum_of(start, missing) >= self.least {
                self.chosen.extend(start..start + missing);
                return true;
            }
        }
        false
    }
}

impl<T: Copy> Iterator for Subsets<T> {
    type Item = Vec<T>;

    fn next(&mut self) -> Option<Vec<T>> {
        if !self.advance() {
            let size = self.sizes.find(|&size| self.sums[size] >= self.least)?;
            self.chosen.extend(0..size);
        }
        Some(self.chosen.iter().map(|&position| self.items[position]).collect())
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn the_subsets_are_those_of_the_definition() {
        let numbers = [3, -2, 0, 7, 3, -5];
        for (least, sizes) in (-8..15).cartesian_product([0..=9, 2..=3, 0..=0, 7..=8]) {
            let reaches = |subset: &Vec<usize>| subset.iter().map(|&item| numbers[item]).sum::<i32>() >= least;
            let expected = (0..6).powerset().filter(|subset| sizes.contains(&subset.len())).filter(reaches);
            let listed =
                Subsets::new(numbers.map(IBig::from).into_iter().zip(0..).collect(), sizes.clone(), least.into());
            let listed = listed.map(|subset| subset.into_iter().sorted().collect_vec());
            assert_eq!(listed.sorted().collect_vec(), expected.sorted().collect_vec());
        }
    }
}
