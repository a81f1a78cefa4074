//! `Decimal` against big rationals from another crate, drawn at the edges of its representation.

use num_bigint::BigInt;
use num_rational::BigRational;
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use sat2mcap::mcap::Decimal;

/// A sum keeps this many digits in one machine word.
const BLOCK_DIGITS: i32 = 16;

/// Reads `12`, `0.5` or `12e-3`.
pub(crate) fn rational(text: &str) -> BigRational {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i32>().unwrap() - i32::try_from(fraction.len()).unwrap();
    let mantissa: BigInt = format!("{whole}{fraction}").parse().unwrap();
    let power = BigInt::from(10).pow(exponent.unsigned_abs());
    if exponent < 0 { BigRational::new_raw(mantissa, power) } else { (mantissa * power).into() }
}

pub(crate) fn rational_of(number: &Decimal) -> BigRational {
    rational(&number.to_string())
}

fn mantissa(rng: &mut impl Rng) -> BigInt {
    let nearby = rng.random_range(-2..=2);
    match rng.random_range(0..7) {
        0 => rng.random_range(0..30).into(),
        1 => rng.next_u64().into(),
        2 | 3 => BigInt::from(2).pow(*[32, 53, 63, 64, 64, 127, 128].choose(rng).unwrap()) + nearby,
        4 => BigInt::from(10).pow(*[15, 16, 17, 19, 20, 32, 38, 39].choose(rng).unwrap()) + nearby,
        // Times a power of two, it ends in a run of zeros.
        5 => BigInt::from(5).pow(rng.random_range(1..60)),
        _ => BigInt::from(rng.next_u64()).pow(rng.random_range(2..5)),
    }
}

fn exponent(rng: &mut impl Rng) -> i32 {
    match rng.random_range(0..8) {
        0..3 => rng.random_range(-3..=3),
        3..6 => BLOCK_DIGITS * rng.random_range(-3..=3) + rng.random_range(-1..=1),
        6 => rng.random_range(-45..=45),
        _ => rng.random_range(-400..=100),
    }
}

/// One of the ways to write `mantissa × 10^exponent`.
fn spelled(mantissa: &BigInt, exponent: i32, rng: &mut impl Rng) -> String {
    let zeros = rng.random_range(0..3_u8);
    let (digits, exponent) = (format!("{mantissa}{}", "0".repeat(zeros.into())), exponent - i32::from(zeros));
    let (whole, fraction) = digits.split_at(rng.random_range(1..=digits.len()));
    match rng.random_range(0..3) {
        0 => format!("{digits}e{exponent}"),
        1 => format!("{whole}.{fraction}0E{:+}", exponent + i32::try_from(fraction.len()).unwrap()),
        _ if exponent >= 0 => format!("{digits}{}", "0".repeat(exponent.unsigned_abs() as usize)),
        _ => {
            let places = exponent.unsigned_abs() as usize;
            let padded = format!("{digits:0>width$}", width = places + 1);
            format!("{}.{}", &padded[..padded.len() - places], &padded[padded.len() - places..])
        }
    }
}

pub(crate) fn edge_number(rng: &mut impl Rng) -> String {
    spelled(&mantissa(rng), exponent(rng), rng)
}

/// The second is often the first to within its last digit, or what the first lacks of a power of ten.
fn pair(rng: &mut impl Rng) -> [String; 2] {
    let (mantissa, exponent) = (mantissa(rng), exponent(rng));
    let first = spelled(&mantissa, exponent, rng);
    let second = match rng.random_range(0..4) {
        0 => {
            let finer = rng.random_range(0..42_u8);
            let close = mantissa * BigInt::from(10).pow(finer.into()) + rng.random_range(-1..=1);
            spelled(&BigInt::max(close, BigInt::ZERO), exponent - i32::from(finer), rng)
        }
        1 => spelled(&(BigInt::from(10).pow(mantissa.to_string().len().try_into().unwrap()) - mantissa), exponent, rng),
        _ => edge_number(rng),
    };
    if rng.random() { [first, second] } else { [second, first] }
}

#[track_caller]
fn assert_same(found: &Decimal, expected: &BigRational, what: &str) {
    assert!(rational_of(found) == *expected, "{what} is {expected}, and not {found}");
    // Equality compares representations, so each number must have only one.
    assert!(found.to_string().parse().as_ref() == Ok(found), "{what} differs from the same number when it is read");
}

pub(crate) fn assert_arithmetic(rng: &mut impl Rng) {
    let [left, right] = pair(rng);
    let [a, b] = [&left, &right].map(|text| text.parse::<Decimal>().unwrap());
    let [x, y] = [&left, &right].map(|text| rational(text));
    assert_same(&a, &x, &left);
    assert_eq!((a.cmp(&b), a == b), (x.cmp(&y), x == y), "{left} against {right}");
    assert_same(&(&a + &b), &(&x + &y), &format!("{left} + {right}"));
    assert_same(&(&a * &b), &(&x * &y), &format!("{left} * {right}"));
    match a.checked_sub(&b) {
        Some(difference) => assert_same(&difference, &(x - y), &format!("{left} - {right}")),
        None => assert!(x < y, "{left} - {right} is not negative"),
    }
}

/// Up to some tens of thousands of terms, which is what it takes to overflow a block of 128 bits.
pub(crate) fn assert_sum(rng: &mut impl Rng) {
    let mut terms = Vec::new();
    for _ in 0..rng.random_range(0..8) {
        if rng.random_ratio(1, 8) {
            let top_of_a_block = BLOCK_DIGITS * rng.random_range(-2..=2) - 1;
            let longest = format!("{}e{top_of_a_block}", u64::MAX - rng.random_range(0..1000));
            terms.push((longest, rng.random_range(15_000..40_000_usize)));
        } else {
            terms.push((edge_number(rng), rng.random_range(1..30)));
        }
    }
    let each_time = |(text, times): &(String, usize)| std::iter::repeat_n(text.parse::<Decimal>().unwrap(), *times);
    let expected = terms.iter().map(|(text, times)| rational(text) * BigInt::from(*times)).sum();
    assert_same(&terms.iter().flat_map(each_time).sum(), &expected, &format!("the sum of {terms:?}"));
}
