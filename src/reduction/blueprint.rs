//! All that a user chooses about how a formula is reduced.

use std::fmt;

use super::{AnyVariant, Construction, HardCurve, Reduction, Variant};
use crate::cnf::Formula;

#[derive(Clone, Debug)]
pub(crate) enum Blueprint {
    Variant {
        variant: AnyVariant,
        skips_normalising: bool,
    },
    /// It always normalises, since it names its customers after a clause's variables.
    Curve(HardCurve),
}

impl Blueprint {
    /// A curve, if there is one, takes the variant's place.
    pub(crate) fn new(variant: AnyVariant, curve: Option<HardCurve>, skips_normalising: bool) -> Self {
        curve.map_or(Self::Variant { variant, skips_normalising }, Self::Curve)
    }

    pub(crate) fn variant(&self) -> Option<AnyVariant> {
        if let Self::Variant { variant, .. } = self { Some(*variant) } else { None }
    }

    pub(crate) fn skips_normalising(&self) -> bool {
        matches!(self, Self::Variant { skips_normalising: true, .. })
    }

    pub(crate) fn reduce(&self, formula: &Formula) -> Reduction {
        match self {
            Self::Variant { variant, skips_normalising: true } => Reduction::without_normalising(formula, *variant),
            Self::Variant { variant, .. } => Reduction::with_any_variant(formula, *variant),
            Self::Curve(curve) => Reduction::of_curve(formula, curve),
        }
    }

    /// Says why the formula's instance would be too large to build.
    pub(crate) fn check_size(&self, formula: &Formula) -> Result<(), String> {
        match self {
            Self::Variant { variant, .. } => variant.check_size(formula).map_err(|error| error.to_string()),
            Self::Curve(curve) => curve.check_size(formula).map_err(|error| error.to_string()),
        }
    }

    /// As the JSON names it: `variant unary`, or `response gaussian 2`.
    pub(crate) fn option(&self) -> String {
        match self {
            Self::Variant { variant, .. } => format!("variant {variant}"),
            Self::Curve(curve) => Construction::from(curve.clone()).to_string(),
        }
    }
}

impl From<AnyVariant> for Blueprint {
    fn from(variant: AnyVariant) -> Self {
        Self::Variant { variant, skips_normalising: false }
    }
}

impl From<Construction> for Blueprint {
    fn from(construction: Construction) -> Self {
        match construction {
            Construction::Variant(variant) => AnyVariant::from(variant).into(),
            Construction::Curve(curve) => Self::Curve(curve),
        }
    }
}

/// As a report names what it checked.
impl fmt::Display for Blueprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variant { variant, .. } if *variant == Variant::Paper => f.write_str("the paper's construction")?,
            Self::Variant { variant, .. } => write!(f, "the variant {variant}")?,
            Self::Curve(hard) => write!(f, "the construction for the response {}", hard.curve())?,
        }
        if self.skips_normalising() { f.write_str(", without normalising") } else { Ok(()) }
    }
}
