//! Operators and conversions that let a program compute with [`Decimal`]s.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, MulAssign, Sub, SubAssign};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Decimal;

impl Decimal {
    /// `self − other`, unless that is negative. The operator `-` panics then, as it does for unsigned integers.
    ///
    /// ```
    /// # use sat2mcap::mcap::Decimal;
    /// let (price, rate): (Decimal, Decimal) = ("1e30".parse()?, "0.1".parse()?);
    /// assert_eq!((&price * &rate + Decimal::ONE - &rate).to_string(), "100000000000000000000000000000.9");
    /// assert_eq!(rate.checked_sub(&price), None);
    /// # Ok::<(), sat2mcap::mcap::ParseDecimalError>(())
    /// ```
    pub fn checked_sub(&self, other: &Self) -> Option<Self> {
        self.minus(other)
    }

    /// The nearest double. It is infinite for a number above about 1.8e308.
    pub fn to_f64(&self) -> f64 {
        // The standard parser rounds correctly, however many digits it gets.
        self.compact().parse().unwrap_or(f64::INFINITY)
    }
}

fn difference(left: &Decimal, right: &Decimal) -> Decimal {
    left.minus(right).expect("a Decimal cannot be negative; use checked_sub")
}

fn product(left: &Decimal, right: &Decimal) -> Decimal {
    let exponent = i64::from(left.exponent()) + i64::from(right.exponent());
    assert!(exponent.abs() < 1 << 30, "the exponent of a Decimal overflowed");
    left.times(right)
}

/// Implements an operator for values and references on both sides, and its assigning form.
macro_rules! operator {
    ($trait:ident, $method:ident, $assign_trait:ident, $assign_method:ident, $function:path) => {
        impl<Other: std::borrow::Borrow<Decimal>> $trait<Other> for &Decimal {
            type Output = Decimal;

            fn $method(self, other: Other) -> Decimal {
                $function(self, other.borrow())
            }
        }

        impl<Other: std::borrow::Borrow<Decimal>> $trait<Other> for Decimal {
            type Output = Decimal;

            fn $method(self, other: Other) -> Decimal {
                $function(&self, other.borrow())
            }
        }

        impl<Other: std::borrow::Borrow<Decimal>> $assign_trait<Other> for Decimal {
            fn $assign_method(&mut self, other: Other) {
                *self = $function(self, other.borrow());
            }
        }
    };
}

operator!(Add, add, AddAssign, add_assign, Decimal::plus);
operator!(Sub, sub, SubAssign, sub_assign, difference);
operator!(Mul, mul, MulAssign, mul_assign, product);

impl Sum for Decimal {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        super::Sum::of(terms)
    }
}

impl<'a> Sum<&'a Self> for Decimal {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.cloned().sum()
    }
}

/// As a string, which no reader rounds.
impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.compact())
    }
}

/// From a string, a whole number, or a float of up to 15 digits. A longer float may have been rounded, and is refused.
impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Visitor)
        } else {
            deserializer.deserialize_str(Visitor)
        }
    }
}

struct Visitor;

impl de::Visitor<'_> for Visitor {
    type Value = Decimal;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a decimal that is not negative")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Decimal, E> {
        text.parse().map_err(|error| E::custom(format!("{} {error}", crate::text::quoted(text))))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Decimal, E> {
        Ok(number.into())
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Decimal, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Decimal, E> {
        let decimal = self.visit_str(&format!("{number:e}"))?;
        if decimal.small_mantissa().is_none_or(|digits| digits >= 10_u64.pow(f64::DIGITS)) {
            return Err(E::custom(format!("{number} may have been rounded; give it as a string")));
        }
        Ok(decimal)
    }
}
