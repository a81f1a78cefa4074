//! A curve that the reduction can be built for, and the numbers that the reduction takes from it.

use std::str::FromStr;
use std::sync::Arc;

use crate::ReadError;
use crate::cnf::Formula;
use crate::curve::{Curve, Side};
use crate::mcap::Decimal;
use crate::text::grouped;

/// They take several gigabytes.
const MAX_PREFERENCES: u64 = 100_000_000;

/// A [`Curve`] on the hard side, whose d is at most [`MAX_D`](Self::MAX_D).
///
/// ```
/// use sat2mcap::cnf::Formula;
/// use sat2mcap::reduction::{HardCurve, Reduction};
///
/// let curve: HardCurve = "gaussian 2".parse()?;
/// let reduction = Reduction::with_construction(&Formula::example(), &curve.into());
/// assert_eq!(reduction.instance().customer_count(), 24);
/// assert!("1, 0.5".parse::<HardCurve>().is_err());
/// # Ok::<(), sat2mcap::reduction::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct HardCurve {
    curve: Arc<Curve>,
    pub(crate) c: usize,
    pub(crate) d: usize,
    /// p, the least whole number that makes c·r(1)·p and d·r(d)·p whole.
    pub(crate) cheap: Decimal,
    /// P, the least multiple of p with c·(r(1) − r(c + 1))·P > d·r(d)·p.
    pub(crate) dear: Decimal,
}

/// Why there is no reduction for a curve.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CurveError {
    /// The text is no curve.
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    /// The curve is on the easy side, for this reason.
    #[error("this curve is easy, so there is no reduction for it. {0}")]
    Easy(String),
    /// The curve rises, as this sentence says.
    #[error("there is no reduction for a curve that rises. {0}")]
    Rises(String),
    /// The curve is hard, but this d is above [`HardCurve::MAX_D`].
    #[error(
        "this curve is hard, but its reduction needs rows of d = {} campaigns, and the limit is {}",
        .0.abbreviated(),
        grouped(HardCurve::MAX_D)
    )]
    RowsTooLong(Decimal),
    /// A formula's instance would have about this many positive preferences.
    #[error("with this curve the instance would have {} preferences, and the limit is {}", grouped(*.0), grouped(MAX_PREFERENCES))]
    TooLarge(u64),
}

impl HardCurve {
    /// The largest d. Each customer of the reduction likes c + d campaigns.
    pub const MAX_D: usize = 1000;

    /// The curve itself.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// Refuses a formula whose instance would fill the memory: a large d makes it far larger than the formula.
    ///
    /// # Errors
    /// If the formula's literals would give over 100 million positive preferences.
    pub fn check_size(&self, formula: &Formula) -> Result<(), CurveError> {
        // The normal form splits a clause of n > 3 literals into n − 2 clauses of three.
        let after_splitting = |literals: u64| if literals > 3 { 3 * (literals - 2) } else { literals };
        let occurrences: u64 = formula.clauses().map(|clause| after_splitting(clause.len() as u64)).sum();
        let preferences = 2 * occurrences * (self.c + self.d) as u64;
        if preferences > MAX_PREFERENCES { Err(CurveError::TooLarge(preferences)) } else { Ok(()) }
    }

    /// c·r(1)·P, which a customer earns from the prizes alone.
    pub(crate) fn prize_earnings(&self) -> Decimal {
        self.curve.earnings(self.c) * &self.dear
    }

    /// u = d·r(d)·p, which a customer earns by speaking.
    pub(crate) fn speaking_earnings(&self) -> Decimal {
        self.curve.earnings(self.d) * &self.cheap
    }

    /// The most that the two customers of each of so many occurrences can earn together.
    pub(crate) fn share(&self, occurrences: usize) -> Decimal {
        (self.prize_earnings() + self.speaking_earnings()) * Decimal::from(occurrences as u64)
    }
}

impl TryFrom<Curve> for HardCurve {
    type Error = CurveError;

    fn try_from(curve: Curve) -> Result<Self, CurveError> {
        let (c, d) = match curve.c().zip(curve.d()) {
            Some((c, d)) if d.to_size() <= Self::MAX_D => (c, d.to_size()),
            Some((_, d)) => return Err(CurveError::RowsTooLong(d.clone())),
            None if curve.side() == Side::Rises => return Err(CurveError::Rises(curve.reason())),
            None => return Err(CurveError::Easy(curve.reason())),
        };
        let (at_c, at_d) = (curve.earnings(c), curve.earnings(d));
        let unit = Decimal::ONE.common_divisor(&at_c).common_divisor(&at_d);
        let cheap = Decimal::ONE.whole_quotient(&unit).expect("a divisor of 1 is not 0");
        let fall = at_c - curve.response().at(c + 1) * Decimal::from(c as u64);
        let dear = (at_d.whole_quotient(&fall).expect("the rate falls after c") + Decimal::ONE) * &cheap;
        Ok(Self { curve: Arc::new(curve), c, d, cheap, dear })
    }
}

impl FromStr for HardCurve {
    type Err = CurveError;

    fn from_str(text: &str) -> Result<Self, CurveError> {
        text.parse::<Curve>()?.try_into()
    }
}
