//! Any formula through every check of `verify`. The first byte picks a right variant; each other byte is a
//! literal, or ends a clause.
#![no_main]

use sat2mcap::cnf::{Formula, Literal};
use sat2mcap::reduction::Variant;
use sat2mcap::verify::{Options, Verdict, verify};

const RIGHT_VARIANTS: [Variant; 5] =
    [Variant::Paper, Variant::Unary, Variant::NoLowerBounds, Variant::ThreeSlots, Variant::Falling];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((variant, literals)) = bytes.split_first() else { return };
    let clauses = literals.split(|byte| *byte >= 192 || *byte == b'\n');
    let literal =
        |byte: &u8| Literal::from_dimacs(i32::from(byte / 2 % 16 + 1) * if byte.is_multiple_of(2) { 1 } else { -1 });
    let formula = Formula::new(clauses.map(|clause| clause.iter().filter_map(literal)));
    let mut options = Options::default();
    options.variant = RIGHT_VARIANTS[usize::from(*variant) % RIGHT_VARIANTS.len()];
    let report = verify(&formula, &options).unwrap();
    assert_eq!(report.verdict(), Verdict::Agree, "{:?}", report.failure());
});
