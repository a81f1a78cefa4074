//! Right and wrong variations on the construction.
//!
//! A new variant needs its name in [`Variant`] and [`Variant::ALL`], and its definition. The commands, the playground
//! and the tests take it from there.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::numbers::Numbers;
use super::paper::{PAPER, Recipe};

/// A version of the reduction. The broken ones exist to be caught.
///
/// [`AnyVariant`](super::AnyVariant) also has numbers of one's own, and parses from text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Variant {
    /// Correct: Theorem 1 as published
    #[default]
    Paper,
    /// Correct: preferences are 0 or 1
    Unary,
    /// Correct: a campaign may leave places empty
    NoLowerBounds,
    /// Correct: a clause's campaign has three places, and two customers who only fill them
    ThreeSlots,
    /// Broken on purpose: a clause needs two true literals
    TwoSlack,
    /// Broken on purpose: a clause needs no true literal
    FourSlack,
    /// Broken on purpose: customers respond in full, however many campaigns they get
    NoSuppression,
    /// Broken on purpose: the target is 1 lower
    LowTarget,
    /// Broken on purpose: the customers of x and of not x trade their clauses
    SwappedLiterals,
    /// Correct, and not in the paper: more campaigns never make a customer respond more
    Falling,
}

/// All that there is to say of one variant.
struct Definition {
    design: Design,
    /// Whether the proof's direction from a valuation fails, and whether that from an assignment does.
    failing_directions: [bool; 2],
    /// There are none if only the numbers differ from the paper's, since the counting theorem then has them.
    sentences: Option<Sentences>,
}

#[derive(Clone, Copy)]
struct Sentences {
    change: &'static str,
    reason: &'static str,
}

/// The construction that a variant uses.
pub(super) enum Design {
    Paper(Recipe),
    Falling,
}

impl Variant {
    /// Every variant, the right ones first.
    pub const ALL: &[Self] = &[
        Self::Paper,
        Self::Unary,
        Self::NoLowerBounds,
        Self::ThreeSlots,
        Self::Falling,
        Self::TwoSlack,
        Self::FourSlack,
        Self::NoSuppression,
        Self::LowTarget,
        Self::SwappedLiterals,
    ];

    /// Whether the variant is a correct reduction with correct witness maps.
    pub fn is_right(self) -> bool {
        self.failing_directions() == [false; 2]
    }

    /// What the variant changes, in a sentence or two. They do not give away whether it is right.
    pub fn change(self) -> &'static str {
        self.definition().sentences.map_or_else(|| kept(self.numbers().change()), |sentences| sentences.change)
    }

    /// Why the variant is right or wrong.
    pub fn reason(self) -> &'static str {
        self.definition().sentences.map_or_else(|| kept(self.numbers().reason()), |sentences| sentences.reason)
    }

    /// Whether the proof's direction from a valuation fails, and whether that from an assignment does.
    pub(crate) fn failing_directions(self) -> [bool; 2] {
        self.definition().failing_directions
    }

    /// `falling` has none of its own.
    pub(crate) fn numbers(self) -> Numbers {
        match self.design() {
            Design::Paper(recipe) => recipe.numbers,
            Design::Falling => Numbers::PAPER,
        }
    }

    pub(super) fn design(self) -> Design {
        self.definition().design
    }

    fn definition(self) -> Definition {
        let with_numbers = |numbers: Numbers| Definition {
            design: Design::Paper(Recipe { numbers, ..PAPER }),
            failing_directions: numbers.failing_directions(),
            sentences: None,
        };
        match self {
            Self::Paper => with_numbers(Numbers::PAPER),
            Self::Unary => with_numbers(Numbers { base: 1, ..Numbers::PAPER }),
            Self::ThreeSlots => with_numbers(Numbers { places: 3, slack: 2, ..Numbers::PAPER }),
            Self::TwoSlack => with_numbers(Numbers { slack: 2, ..Numbers::PAPER }),
            Self::FourSlack => with_numbers(Numbers { slack: 4, ..Numbers::PAPER }),
            Self::NoLowerBounds => Definition {
                design: Design::Paper(Recipe { lower_bounds: false, ..PAPER }),
                failing_directions: [false, false],
                sentences: Some(Sentences {
                    change: "Every lower bound is 0, so a campaign may leave places empty.",
                    reason: "An empty place loses fitness, so the target alone fills every campaign.",
                }),
            },
            Self::Falling => Definition {
                design: Design::Falling,
                failing_directions: [false, false],
                sentences: Some(Sentences {
                    change: "All customers share one response function, which never rises, and none is slack.",
                    reason: "A clause pays in full only with a customer who also holds its variable, so MCAP is \
                             strongly NP-complete even with one shared response function that never rises.",
                }),
            },
            Self::NoSuppression => Definition {
                design: Design::Paper(Recipe { suppression: false, ..PAPER }),
                failing_directions: [false, true],
                sentences: Some(Sentences {
                    change: "Every customer responds in full, however many campaigns it gets.",
                    reason: "A literal's customer can serve a clause without taking its variable, so false literals \
                             count too.",
                }),
            },
            Self::LowTarget => Definition {
                design: Design::Paper(Recipe { target_discount: 1, ..PAPER }),
                failing_directions: [false, true],
                sentences: Some(Sentences {
                    change: "The target is 1 lower.",
                    reason: "A place in the first clause is worth 1, so one may be wasted. That clause can then stay \
                             false. So can any other, if a false literal's customer takes the wasted place instead of \
                             its variable, and still responds.",
                }),
            },
            Self::SwappedLiterals => Definition {
                design: Design::Paper(Recipe { swapped_literals: true, ..PAPER }),
                failing_directions: [true, true],
                sentences: Some(Sentences {
                    change: "A variable's two customers trade the clauses that they like.",
                    reason: "The instance is that of the formula with every sign flipped. So the answers agree, but the \
                             proof builds the wrong assignment and reads off the wrong valuation.",
                }),
            },
        }
    }
}

/// Keeps one copy of each sentence for good, as the signatures of `change` and `reason` promise.
fn kept(sentence: String) -> &'static str {
    static KEPT: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let sentence = kept.get(sentence.as_str()).copied().unwrap_or_else(|| sentence.leak());
    kept.insert(sentence);
    sentence
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use clap::ValueEnum;

    use super::Variant;

    #[test]
    fn a_variant_prints_as_the_name_that_selects_it() {
        for &variant in Variant::value_variants() {
            assert_eq!(Variant::from_str(&variant.to_string(), false), Ok(variant));
            assert_eq!(variant.to_string().parse(), Ok(crate::reduction::AnyVariant::from(variant)));
            assert!(Variant::ALL.contains(&variant));
        }
    }
}
