//! Whole numbers from decimals, exactly.

use crate::mcap::Decimal;

impl Decimal {
    /// `self / divisor` rounded down, unless the divisor is 0.
    pub(crate) fn whole_quotient(&self, divisor: &Self) -> Option<Self> {
        let unit = self.exponent().min(divisor.exponent());
        (!divisor.is_zero()).then(|| Self::from_big(self.in_units(unit) / divisor.in_units(unit), 0))
    }

    /// A whole number as the size of a row, saturating at `usize::MAX`.
    pub(crate) fn to_size(&self) -> usize {
        self.to_count().and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX)
    }
}
