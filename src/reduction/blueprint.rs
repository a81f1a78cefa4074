//! All that a user chooses about how a formula is reduced.

use std::fmt;

use super::{Construction, Reduction, Variant};
use crate::cnf::Formula;

#[derive(Clone, Debug, Default)]
pub(crate) struct Blueprint {
    pub(crate) construction: Construction,
    /// The reduction for a curve always normalises, since it names its customers after a clause's variables.
    pub(crate) skips_normalising: bool,
}

impl Blueprint {
    pub(crate) fn reduce(&self, formula: &Formula) -> Reduction {
        match self.construction {
            Construction::Variant(variant) if self.skips_normalising => {
                Reduction::without_normalising(formula, variant)
            }
            _ => Reduction::with_construction(formula, &self.construction),
        }
    }

    /// Says why the formula's instance would be too large to build.
    pub(crate) fn check_size(&self, formula: &Formula) -> Result<(), String> {
        match &self.construction {
            Construction::Variant(variant) => variant.check_size(formula).map_err(|error| error.to_string()),
            Construction::Curve(curve) => curve.check_size(formula).map_err(|error| error.to_string()),
        }
    }
}

/// As a report names what it checked.
impl fmt::Display for Blueprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.construction {
            Construction::Variant(Variant::Paper) => f.write_str("the paper's construction")?,
            Construction::Variant(variant) => write!(f, "the variant {variant}")?,
            Construction::Curve(hard) => return write!(f, "the construction for the response {}", hard.curve()),
        }
        if self.skips_normalising { f.write_str(", without normalising") } else { Ok(()) }
    }
}
