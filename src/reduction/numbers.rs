//! The paper's construction with other numbers, and what the counting theorem of `proof/Counting.v` says of it.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::cnf::{Formula, Literal};
use crate::text::{count, grouped, quoted};

const PLACES: RangeInclusive<u32> = 1..=100;
const SLACK: RangeInclusive<u32> = 0..=100;
const BASES: RangeInclusive<u32> = 1..=1_000_000;

/// A clause's places and slack customers, and the base of the preferences.
///
/// With p places and s slack customers, the instance is a YES exactly if some valuation makes between p − s and p
/// literals of every clause true. The base makes no difference.
///
/// ```
/// use sat2mcap::reduction::{AnyVariant, Numbers};
///
/// let numbers: Numbers = "places=5,slack=3".parse()?;
/// assert_eq!((numbers.base(), numbers.true_literals()), (10, 2..=5));
/// assert!(!AnyVariant::from(numbers).is_right());
/// # Ok::<(), sat2mcap::reduction::VariantError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numbers {
    pub(super) places: u32,
    pub(super) slack: u32,
    pub(super) base: u32,
}

/// Why there is no such variant, or no instance under it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VariantError {
    /// The text is neither a variant's name nor a list of numbers.
    #[error("there is no variant {}; name one such as two-slack, or give numbers as in places=5,slack=4,base=2", quoted(.0))]
    UnknownName(String),
    /// A part of the list is not `places=N`, `slack=N` or `base=N`.
    #[error("{} is not places=N, slack=N or base=N", quoted(.0))]
    UnknownKey(String),
    /// A key is given twice.
    #[error("{0} is given twice")]
    RepeatedKey(&'static str),
    /// A number is not whole, or is beyond its limits.
    #[error("{key} must be a whole number from {} to {}", .limits.start(), grouped(*.limits.end()))]
    OutOfRange {
        /// `places`, `slack` or `base`.
        key: &'static str,
        /// What it may be.
        limits: RangeInclusive<u32>,
    },
    /// The instance of a formula would not fit in memory, as described.
    #[error("{0}")]
    TooLarge(String),
}

impl Numbers {
    /// Four places, three slack customers, and powers of ten.
    pub const PAPER: Self = Self { places: 4, slack: 3, base: 10 };

    /// The j-th campaign's positive preferences are `base` to the power j − 1.
    ///
    /// # Errors
    /// Unless there are 1 to 100 places and 0 to 100 slack customers, and the base is from 1 to a million.
    pub fn new(places: u32, slack: u32, base: u32) -> Result<Self, VariantError> {
        for (key, number, limits) in [("places", places, PLACES), ("slack", slack, SLACK), ("base", base, BASES)] {
            if !limits.contains(&number) {
                return Err(VariantError::OutOfRange { key, limits });
            }
        }
        Ok(Self { places, slack, base })
    }

    /// The places of each clause's campaign.
    pub fn places(self) -> u32 {
        self.places
    }

    /// The slack customers of each clause.
    pub fn slack(self) -> u32 {
        self.slack
    }

    /// The base of the preferences.
    pub fn base(self) -> u32 {
        self.base
    }

    /// How many true literals the instance asks of each clause.
    pub fn true_literals(self) -> RangeInclusive<u32> {
        self.places.saturating_sub(self.slack)..=self.places
    }

    /// The fewest and the most true literals that a clause of three may have. The first is 4 if none will do.
    fn of_three(self) -> (u32, u32) {
        ((*self.true_literals().start()).min(4), self.places.min(3))
    }

    /// Whether a satisfying valuation can give an invalid assignment, and whether a valid assignment can give a
    /// valuation that does not satisfy.
    pub(super) fn failing_directions(self) -> [bool; 2] {
        let (fewest, most) = self.of_three();
        [fewest > 1 || most < 3, fewest == 0]
    }

    /// A 3-CNF formula on which the proof fails with these numbers, if there is one.
    pub fn counterexample(self) -> Option<Formula> {
        let clauses: &[[i32; 3]] = match self.of_three() {
            (1, 3) => return None,
            (0, 3) => {
                &[[1, 2, 3], [1, 2, -3], [1, -2, 3], [1, -2, -3], [-1, 2, 3], [-1, 2, -3], [-1, -2, 3], [-1, -2, -3]]
            }
            (0, 2) => &[[1, 2, 3]],
            (0 | 1, _) => &[[1, 2, 3], [1, 2, -3], [1, -2, 3], [1, -2, -3]],
            _ => &[[1, 2, 3], [-1, -2, -3]],
        };
        Some(Formula::new(clauses.iter().map(|clause| clause.iter().copied().filter_map(Literal::from_dimacs))))
    }

    pub(super) fn change(self) -> String {
        let mut sentences = Vec::new();
        if (self.places, self.slack) != (Self::PAPER.places, Self::PAPER.slack) {
            let (places, slack) = (count(self.places, "place"), count(self.slack, "slack customer"));
            sentences.push(format!("A clause has {places} and {slack}, where the paper has 4 and 3."));
        }
        match self.base {
            1 => sentences.push("Every positive preference is 1, and not a power of ten.".into()),
            10 if sentences.is_empty() => sentences.push("Nothing is changed: this is Theorem 1 as published.".into()),
            10 => {}
            base => {
                sentences.push(format!("The positive preferences are powers of {}, and not of ten.", grouped(base)));
            }
        }
        sentences.join(" ")
    }

    pub(super) fn reason(self) -> String {
        const BECOMES_NO: &str = "a satisfiable formula can become a NO";
        let (demand, consequence) = match self.of_three() {
            (1, 3) => ("at least one true literal", "That is just what 3-SAT asks.".into()),
            (0, 3) => ("no true literal", "So every formula becomes a YES.".into()),
            (2, 3) => ("at least two true literals", format!("That is 2-SAT in disguise, and {BECOMES_NO}.")),
            (3, 3) => ("all its literals true", format!("So {BECOMES_NO}.")),
            (0, 2) => (
                "at most two true literals",
                "That is 3-SAT with true and false swapped, so the answers agree but the proof's valuations are wrong."
                    .into(),
            ),
            (1, 2) => (
                "one or two true literals",
                format!("That is not-all-equal 3-SAT, which is NP-hard too, but {BECOMES_NO}."),
            ),
            (2, 2) => (
                "exactly one false literal",
                format!("That is 1-in-3-SAT in disguise, which is NP-hard too, but {BECOMES_NO}."),
            ),
            (0, 1) => ("at most one true literal", format!("That is 2-SAT in disguise, and {BECOMES_NO}.")),
            (1, 1) => {
                ("exactly one true literal", format!("That is 1-in-3-SAT, which is NP-hard too, but {BECOMES_NO}."))
            }
            _ => ("more true literals than it has", "So every formula with a clause becomes a NO.".into()),
        };
        let base = match self.base {
            10 => "",
            1 if self.of_three() == (1, 3) => {
                " The base does not matter, since t still needs every place to pay. So MCAP is strongly NP-complete."
            }
            _ => " The base does not matter, since t still needs every place to pay.",
        };
        let (places, slack) = (count(self.places, "place"), count(self.slack, "slack customer"));
        format!("With {places} and {slack}, a clause of three literals needs {demand}. {consequence}{base}")
    }
}

impl Default for Numbers {
    fn default() -> Self {
        Self::PAPER
    }
}

/// `places=5,slack=3`, and then the base unless it is 10.
impl fmt::Display for Numbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "places={},slack={}", self.places, self.slack)?;
        if self.base == Self::PAPER.base { Ok(()) } else { write!(f, ",base={}", self.base) }
    }
}

impl FromStr for Numbers {
    type Err = VariantError;

    /// Reads `places=5,slack=3,base=2`. A key that is left out keeps the paper's value.
    fn from_str(text: &str) -> Result<Self, VariantError> {
        let (mut places, mut slack, mut base) = (None, None, None);
        for part in text.split(',').map(str::trim) {
            let (key, slot, limits, digits) = match part.split_once('=').map(|(key, digits)| (key.trim(), digits)) {
                Some(("places", digits)) => ("places", &mut places, PLACES, digits),
                Some(("slack", digits)) => ("slack", &mut slack, SLACK, digits),
                Some(("base", digits)) => ("base", &mut base, BASES, digits),
                _ => return Err(VariantError::UnknownKey(part.into())),
            };
            let number = digits.trim().parse().map_err(|_| VariantError::OutOfRange { key, limits })?;
            if slot.replace(number).is_some() {
                return Err(VariantError::RepeatedKey(key));
            }
        }
        let paper = Self::PAPER;
        Self::new(places.unwrap_or(paper.places), slack.unwrap_or(paper.slack), base.unwrap_or(paper.base))
    }
}
