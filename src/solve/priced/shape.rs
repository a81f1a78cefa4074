//! A customer's rows of one size, without listing them: some cells for sure, and any `pick` of some others.
//!
//! Campaigns are plain indices here, because each component of a core numbers its own.

use dashu_int::IBig;
use smallvec::SmallVec;

pub(super) type Cells = SmallVec<[u32; 4]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub(super) value: IBig,
    pub(super) cells: Cells,
}

impl Row {
    pub(super) fn surplus(&self, prices: &[IBig]) -> IBig {
        self.cells.iter().fold(self.value.clone(), |surplus, &cell| surplus - &prices[cell as usize])
    }
}

/// Either `free` is empty, or `pick` is strictly between 0 and its length. Both lists ascend.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    /// The value of the row, less that of the free cells picked.
    pub(super) value: IBig,
    pub(super) taken: Cells,
    pub(super) free: Vec<(u32, IBig)>,
    pick: usize,
}

/// A property of rows to branch on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Question {
    SizeAtMost(usize),
    Has(u32),
}

impl Question {
    pub(super) fn holds_for(self, row: &Row) -> bool {
        match self {
            Self::SizeAtMost(size) => row.cells.len() <= size,
            Self::Has(cell) => row.cells.contains(&cell),
        }
    }
}

impl Shape {
    /// Any `pick` of these cells, each with its value.
    pub(super) fn choosing(pick: usize, free: Vec<(u32, IBig)>) -> Self {
        Self { value: IBig::ZERO, taken: Cells::new(), free, pick }.tidied()
    }

    pub(super) fn of_row(row: &Row) -> Self {
        Self { value: row.value.clone(), taken: row.cells.clone(), free: Vec::new(), pick: 0 }.tidied()
    }

    fn tidied(mut self) -> Self {
        if self.pick == self.free.len() {
            for (cell, value) in self.free.drain(..) {
                self.taken.push(cell);
                self.value += value;
            }
            self.pick = 0;
        } else if self.pick == 0 {
            self.free.clear();
        }
        self.taken.sort_unstable();
        self.free.sort_unstable_by_key(|&(cell, _)| cell);
        self
    }

    pub(super) fn size(&self) -> usize {
        self.taken.len() + self.pick
    }

    /// Every cell that some row has.
    pub(super) fn cells(&self) -> impl Iterator<Item = u32> {
        self.taken.iter().copied().chain(self.free.iter().map(|&(cell, _)| cell))
    }

    /// Moves the first free cell's value into the shape's, so that equal choices look equal.
    pub(super) fn level(&mut self) {
        if let Some((_, base)) = self.free.first().cloned() {
            self.free.iter_mut().for_each(|(_, value)| *value -= &base);
            self.value += base * self.pick;
        }
    }

    /// The free cells' gains and positions, best first.
    fn ranked(&self, prices: &[IBig]) -> Vec<(IBig, usize)> {
        let mut gains: Vec<_> =
            self.free.iter().map(|(cell, value)| value - &prices[*cell as usize]).zip(0..).collect();
        gains.sort_unstable_by(|a, b| b.cmp(a));
        gains
    }

    fn row(&self, picked: impl Iterator<Item = usize>) -> Row {
        let mut row = Row { value: self.value.clone(), cells: self.taken.clone() };
        for (cell, value) in picked.map(|position| &self.free[position]) {
            row.cells.push(*cell);
            row.value += value;
        }
        row
    }

    pub(super) fn best_row(&self, prices: &[IBig]) -> Row {
        self.row(self.ranked(prices)[..self.pick].iter().map(|&(_, position)| position))
    }

    /// The best row, and for each free cell the best row that treats it the other way.
    pub(super) fn nearby_rows(&self, prices: &[IBig]) -> impl Iterator<Item = Row> {
        let (ranked, pick) = (self.ranked(prices), self.pick);
        let drops = (0..pick).map(move |out| (out, pick));
        let additions = (pick + 1..ranked.len()).map(move |into| (pick - 1, into));
        std::iter::once((0, 0))
            .chain(drops)
            .chain(additions)
            .map(move |(out, into)| self.row((0..pick).map(|rank| ranked[if rank == out { into } else { rank }].1)))
    }

    /// Whether the nearby rows are all the rows.
    pub(super) fn is_small(&self) -> bool {
        self.free.len() <= 3
    }

    /// Decides each free cell that cannot be treated the other way without losing more than `room`.
    pub(super) fn narrowed(&self, prices: &[IBig], room: &IBig) -> Self {
        let ranked = self.ranked(prices);
        let mut shape = Self { free: Vec::new(), ..self.clone() };
        for (rank, (gain, position)) in ranked.iter().enumerate() {
            let (cell, value) = &self.free[*position];
            let loss = if rank < self.pick { gain - &ranked[self.pick].0 } else { &ranked[self.pick - 1].0 - gain };
            if loss <= *room {
                shape.free.push((*cell, value.clone()));
            } else if rank < self.pick {
                shape.taken.push(*cell);
                shape.value += value;
                shape.pick -= 1;
            }
        }
        shape.tidied()
    }

    /// The rows that give this answer to the question, if there are any.
    pub(super) fn restricted(&self, question: Question, answer: bool) -> Option<Self> {
        let cell = match question {
            Question::SizeAtMost(size) => {
                return ((self.size() <= size) == answer).then(|| self.clone());
            }
            Question::Has(cell) => cell,
        };
        let Ok(position) = self.free.binary_search_by_key(&cell, |&(free, _)| free) else {
            return (self.taken.contains(&cell) == answer).then(|| self.clone());
        };
        let mut shape = self.clone();
        let (_, value) = shape.free.remove(position);
        if answer {
            shape.taken.push(cell);
            shape.value += value;
            shape.pick -= 1;
        }
        Some(shape.tidied())
    }
}
