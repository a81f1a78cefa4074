//! Operators and conversions that let a program compute with [`Decimal`]s.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, MulAssign, Sub, SubAssign};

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
        let mut sum = super::Sum::default();
        terms.for_each(|term| sum.add(&term));
        sum.total()
    }
}

impl<'a> Sum<&'a Self> for Decimal {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.cloned().sum()
    }
}
