//! A variant with a name, or the paper's construction with numbers of one's own.

use std::fmt;
use std::str::FromStr;

use super::paper::{self, PAPER, Recipe};
use super::variant::Design;
use super::{Numbers, Variant, VariantError};
use crate::cnf::Formula;

/// All that `--variant` takes. It parses from a name, such as `two-slack`, or from numbers, such as `places=5,slack=4`.
///
/// ```
/// use sat2mcap::reduction::AnyVariant;
///
/// assert!("places=5,slack=4".parse::<AnyVariant>()?.is_right());
/// assert!(!"two-slack".parse::<AnyVariant>()?.is_right());
/// # Ok::<(), sat2mcap::reduction::VariantError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct AnyVariant {
    named: Variant,
    /// They go only with [`Variant::Paper`], and are not the paper's.
    own_numbers: Option<Numbers>,
}

impl AnyVariant {
    /// The variant of that name. For numbers of one's own it is [`Variant::Paper`], whose construction they change.
    pub fn named(self) -> Variant {
        self.named
    }

    /// The numbers, if they are given in place of a name and are not the paper's.
    pub fn own_numbers(self) -> Option<Numbers> {
        self.own_numbers
    }

    /// Whether it is a correct reduction with correct witness maps.
    pub fn is_right(self) -> bool {
        self.failing_directions() == [false; 2]
    }

    /// What it changes, in a sentence or two. They do not give away whether it is right.
    pub fn change(self) -> String {
        self.own_numbers.map_or_else(|| self.named.change().into(), Numbers::change)
    }

    /// Why it is right or wrong.
    pub fn reason(self) -> String {
        self.own_numbers.map_or_else(|| self.named.reason().into(), Numbers::reason)
    }

    /// Call this before you reduce a large formula under numbers that a user chose.
    ///
    /// # Errors
    /// If the base or the slack customers would make the formula's instance too large for memory.
    pub fn check_size(self, formula: &Formula) -> Result<(), VariantError> {
        self.own_numbers.map_or(Ok(()), |numbers| paper::check_size(formula, numbers))
    }

    /// Whether the proof's direction from a valuation fails, and whether that from an assignment does.
    pub(crate) fn failing_directions(self) -> [bool; 2] {
        self.own_numbers.map_or_else(|| self.named.failing_directions(), Numbers::failing_directions)
    }

    pub(crate) fn numbers(self) -> Numbers {
        self.own_numbers.unwrap_or_else(|| self.named.numbers())
    }

    pub(super) fn design(self) -> Design {
        self.own_numbers.map_or_else(|| self.named.design(), |numbers| Design::Paper(Recipe { numbers, ..PAPER }))
    }
}

impl From<Variant> for AnyVariant {
    fn from(named: Variant) -> Self {
        Self { named, own_numbers: None }
    }
}

impl From<Numbers> for AnyVariant {
    fn from(numbers: Numbers) -> Self {
        Self { named: Variant::Paper, own_numbers: (numbers != Numbers::PAPER).then_some(numbers) }
    }
}

impl PartialEq<Variant> for AnyVariant {
    fn eq(&self, named: &Variant) -> bool {
        *self == Self::from(*named)
    }
}

impl fmt::Display for AnyVariant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.own_numbers {
            Some(numbers) => numbers.fmt(f),
            None => self.named.fmt(f),
        }
    }
}

impl FromStr for AnyVariant {
    type Err = VariantError;

    fn from_str(text: &str) -> Result<Self, VariantError> {
        if text.contains('=') {
            return text.parse::<Numbers>().map(Self::from);
        }
        let named = Variant::ALL.iter().find(|variant| variant.to_string() == text);
        named.map(|&variant| variant.into()).ok_or_else(|| VariantError::UnknownName(text.into()))
    }
}
