//! Decimals to and from text.

use std::f64::consts::LOG10_2;
use std::str::FromStr;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::{Decimal, power_of_ten};
use crate::text::grouped;

/// Keeps the product of a weight, a preference and a rate within an `i32` exponent.
const MAX_EXPONENT: i64 = 500_000_000;
/// The longest number that reports print in full.
const READABLE_DIGITS: usize = 40;

/// Why a text is no [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseDecimalError {
    /// It is not a number at all.
    #[error("is not a decimal number such as 12, 0.4 or 1e9")]
    Malformed,
    /// It is below zero.
    #[error("is negative, and no number of an instance may be")]
    Negative,
    /// Its exponent is beyond what any instance may hold.
    #[error("has an exponent beyond the limit")]
    ExponentTooLarge,
}

impl FromStr for Decimal {
    type Err = ParseDecimalError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Some(number) = short_form(text) {
            return Ok(number);
        }
        let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (number, power) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let power_digits = power.strip_prefix(['-', '+']).unwrap_or(power);
        let present = whole.len() + fraction.len() > 0 && !power_digits.is_empty();
        if !(present && all_digits(whole) && all_digits(fraction) && all_digits(power_digits)) {
            return Err(ParseDecimalError::Malformed);
        }
        let joined =
            if fraction.is_empty() { whole.into() } else { std::borrow::Cow::from([whole, fraction].concat()) };
        let digits = joined.trim_end_matches('0');
        if digits.is_empty() {
            return Ok(Self::ZERO);
        } else if text.starts_with('-') {
            return Err(ParseDecimalError::Negative);
        }
        let shift = (joined.len() - digits.len()) as i64 - fraction.len() as i64;
        let exponent = power.parse::<i32>().ok().map(|power| i64::from(power) + shift);
        let exponent = exponent.filter(|exponent| exponent.abs() <= MAX_EXPONENT);
        let exponent = exponent.ok_or(ParseDecimalError::ExponentTooLarge)? as i32;
        Ok(match digits.parse() {
            Ok(mantissa) => Self::new(mantissa, exponent),
            Err(_) => Self::from_big(digits.parse::<UBig>().map_err(|_| ParseDecimalError::Malformed)?, exponent),
        })
    }
}

/// The fast path, for `12` and `1e900`.
fn short_form(text: &str) -> Option<Decimal> {
    let Some(mark) = text.bytes().position(|byte| byte == b'e') else {
        return text.parse::<u64>().ok().map(Decimal::from);
    };
    let exponent =
        text[mark + 1..].parse::<i32>().ok().filter(|&exponent| i64::from(exponent).abs() < MAX_EXPONENT / 2)?;
    Some(Decimal::new(text[..mark].parse().ok()?, exponent))
}

impl Decimal {
    /// The exact number, with an exponent in place of a long run of zeros.
    pub(crate) fn compact(&self) -> String {
        if self.exponent().abs() <= 15 { self.to_string() } else { format!("{}e{}", self.mantissa(), self.exponent()) }
    }

    /// How many digits it has when written out, as 3 for both 120 and 0.05.
    pub(crate) fn digit_count(&self) -> u64 {
        let length = if let Some(mantissa) = self.small_mantissa() {
            mantissa.checked_ilog10().map_or(1, |log| u64::from(log) + 1)
        } else {
            // This estimate is never too high, and at most a few digits too low.
            let mantissa = self.mantissa();
            let dropped = ((mantissa.bit_len() as f64 * LOG10_2) as usize).saturating_sub(2);
            (dropped + (mantissa / power_of_ten(dropped)).to_string().len()) as u64
        };
        let shift = u64::from(self.exponent().unsigned_abs());
        if self.exponent() >= 0 { length + shift } else { length.max(shift + 1) }
    }

    /// Whether a reader that takes JSON numbers as doubles still prints this one unchanged.
    pub(crate) fn survives_a_double(&self) -> bool {
        match self.to_count() {
            Some(whole) => whole <= 1 << 53,
            None => self.exponent() >= -15 && self.small_mantissa().is_some_and(|digits| digits < 10_u64.pow(15)),
        }
    }

    /// The number for a report: a long one shows its ends and its length.
    pub(crate) fn abbreviated(&self) -> String {
        const END: usize = 10;
        let mantissa = self.mantissa();
        // A power this long is slow to compute, so one serves for both the length and the head.
        let dropped = ((mantissa.bit_len() as f64 * LOG10_2) as usize).saturating_sub(READABLE_DIGITS);
        let head = ((&mantissa >> dropped) / UBig::from(5_u8).pow(dropped)).to_string();
        let length = dropped + head.len();
        if length <= READABLE_DIGITS {
            let full = length + self.exponent().unsigned_abs() as usize <= READABLE_DIGITS;
            return if full { self.to_string() } else { self.compact() };
        }
        let (head, tail) = (&head[..END], &mantissa % power_of_ten(END));
        let power = if self.exponent() == 0 { String::new() } else { format!("e{}", self.exponent()) };
        format!("{head}...{tail:0END$}{power} ({} digits)", grouped(length))
    }
}
