//! Which reduction to build.

use std::fmt;

use super::{HardCurve, Variant};

/// A variant of the reduction, or the reduction for a hard curve.
#[derive(Clone, Debug)]
pub enum Construction {
    /// What `--variant` names.
    Variant(Variant),
    /// What `--response` gives: all customers share this function.
    Curve(HardCurve),
}

impl Default for Construction {
    fn default() -> Self {
        Variant::default().into()
    }
}

impl From<Variant> for Construction {
    fn from(variant: Variant) -> Self {
        Self::Variant(variant)
    }
}

impl From<HardCurve> for Construction {
    fn from(curve: HardCurve) -> Self {
        Self::Curve(curve)
    }
}

/// `variant unary`, or `response gaussian 2`.
impl fmt::Display for Construction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variant(variant) => write!(f, "variant {variant}"),
            Self::Curve(hard) => write!(f, "response {}", hard.curve()),
        }
    }
}
