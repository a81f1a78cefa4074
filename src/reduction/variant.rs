//! Right and wrong variations on the construction.

use std::fmt;

/// A version of the reduction. The broken ones exist to be caught.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Variant {
    /// Right: Theorem 1 as published
    #[default]
    Paper,
    /// Right: preferences are 0 or 1
    Unary,
    /// Right: every lower bound is 0
    NoLowerBounds,
    /// Right: a clause has three places and two slack customers
    ThreeSlots,
    /// Broken: two slack customers for four places
    TwoSlack,
    /// Broken: four slack customers for four places
    FourSlack,
    /// Broken: every response function is 1
    NoSuppression,
    /// Broken: the target is t - 1
    LowTarget,
    /// Broken: u and u' trade their clause preferences, and the witness maps do not
    SwappedLiterals,
}

/// The choices that the construction leaves open.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent switch")]
pub(super) struct Recipe {
    pub(super) clause_places: u64,
    pub(super) slack_customers: usize,
    pub(super) powers_of_ten: bool,
    pub(super) lower_bounds: bool,
    pub(super) suppression: bool,
    pub(super) target_discount: u64,
    pub(super) swapped_literals: bool,
}

const PAPER: Recipe = Recipe {
    clause_places: 4,
    slack_customers: 3,
    powers_of_ten: true,
    lower_bounds: true,
    suppression: true,
    target_discount: 0,
    swapped_literals: false,
};

impl Variant {
    pub(super) fn recipe(self) -> Recipe {
        match self {
            Self::Paper => PAPER,
            Self::Unary => Recipe { powers_of_ten: false, ..PAPER },
            Self::NoLowerBounds => Recipe { lower_bounds: false, ..PAPER },
            Self::ThreeSlots => Recipe { clause_places: 3, slack_customers: 2, ..PAPER },
            Self::TwoSlack => Recipe { slack_customers: 2, ..PAPER },
            Self::FourSlack => Recipe { slack_customers: 4, ..PAPER },
            Self::NoSuppression => Recipe { suppression: false, ..PAPER },
            Self::LowTarget => Recipe { target_discount: 1, ..PAPER },
            Self::SwappedLiterals => Recipe { swapped_literals: true, ..PAPER },
        }
    }

    /// Whether the variant is a correct reduction with correct witness maps.
    pub fn is_right(self) -> bool {
        matches!(self, Self::Paper | Self::Unary | Self::NoLowerBounds | Self::ThreeSlots)
    }

    /// A sentence on why the variant is right or wrong.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Paper => "Three slack customers leave one of a clause's four places to a true literal.",
            Self::Unary => {
                "No campaign can earn more than its bound, so t = 4m + l still needs every place to pay, and MCAP is \
                 strongly NP-complete."
            }
            Self::NoLowerBounds => "An empty place loses fitness, so the target alone fills every campaign.",
            Self::ThreeSlots => {
                "Two slack customers leave one of three places to a true literal, and three true literals still fit."
            }
            Self::TwoSlack => "A clause now needs two true literals, so a satisfiable formula can become a NO.",
            Self::FourSlack => "Slack customers can fill a clause alone, so every formula becomes a YES.",
            Self::NoSuppression => {
                "A literal's customer can serve a clause without taking its variable, so false literals count too."
            }
            Self::LowTarget => "The first clause is worth 1 a place, so it may stay false and the target is still met.",
            Self::SwappedLiterals => {
                "The instance is that of the formula with every sign flipped, so the answers agree but the witness \
                 maps give the wrong values."
            }
        }
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        clap::ValueEnum::to_possible_value(self).map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}
