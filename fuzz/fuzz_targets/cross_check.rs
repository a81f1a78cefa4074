//! Any formula through every check of `verify`. The first byte picks a right variant or, from 128 on, a curve whose
//! rates are the next few bytes. Each other byte is a literal, or ends a clause.
#![no_main]

use sat2mcap::cnf::{Formula, Literal};
use sat2mcap::curve::Curve;
use sat2mcap::mcap::{Decimal, Response};
use sat2mcap::reduction::{Construction, HardCurve, Variant};
use sat2mcap::verify::{Options, Verdict, verify};

const RIGHT_VARIANTS: [Variant; 5] =
    [Variant::Paper, Variant::Unary, Variant::NoLowerBounds, Variant::ThreeSlots, Variant::Falling];

/// A larger d only makes each run slower.
const MAX_D: u64 = 12;

/// Each byte is a rate in 128ths, and the last one is the floor. Sorting them makes a curve that never rises.
fn hard_curve(bytes: &[u8]) -> Option<HardCurve> {
    let step: Decimal = "0.0078125".parse().unwrap();
    let mut rates: Vec<_> = bytes.iter().map(|byte| &step * Decimal::from(u64::from(byte.div_ceil(2)))).collect();
    rates.sort_by(|a, b| b.cmp(a));
    let floor = rates.pop()?;
    let curve = Curve::from(Response::new((1..).zip(rates), floor).unwrap());
    (*curve.d()? <= MAX_D.into()).then(|| curve.try_into().unwrap())
}

/// The reduction that the first bytes pick, and the bytes that are left.
fn construction(bytes: &[u8]) -> Option<(Construction, &[u8])> {
    let (&choice, rest) = bytes.split_first()?;
    if choice < 128 {
        return Some((RIGHT_VARIANTS[usize::from(choice) % RIGHT_VARIANTS.len()].into(), rest));
    }
    let (rates, rest) = rest.split_at_checked(2 + usize::from(choice % 8))?;
    Some((hard_curve(rates)?.into(), rest))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((construction, literals)) = construction(bytes) else { return };
    let clauses = literals.split(|byte| *byte >= 192 || *byte == b'\n');
    let literal =
        |byte: &u8| Literal::from_dimacs(i32::from(byte / 2 % 16 + 1) * if byte.is_multiple_of(2) { 1 } else { -1 });
    let formula = Formula::new(clauses.map(|clause| clause.iter().filter_map(literal)));
    let mut options = Options::default();
    options.construction = Some(construction);
    let report = verify(&formula, &options).unwrap();
    assert_eq!(report.verdict(), Verdict::Agree, "{:?}", report.failure());
});
