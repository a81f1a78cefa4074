//! Instance and assignment files, and the verifier on them.

mod support;

use proptest::prelude::*;
use sat2mcap::mcap::{Assignment, Decimal, Instance, Violation, check};

const INSTANCE: &str = include_str!("fixtures/instance-v1.json");
const ASSIGNMENT: &str = include_str!("fixtures/assignment-v1.json");

fn instance(text: &str) -> Instance {
    Instance::read_json(text.as_bytes()).unwrap()
}

fn written(instance: &Instance) -> String {
    let mut bytes = Vec::new();
    instance.write_json(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn assignment(rows: &str) -> Result<Assignment, String> {
    Assignment::read_json(&instance(INSTANCE), format!(r#"{{"assignment": {{{rows}}}}}"#).as_bytes())
        .map_err(|error| error.to_string())
}

#[test]
fn version_1_files_open_and_survive_rewriting() {
    for instance in [instance(INSTANCE), instance(&written(&instance(INSTANCE)))] {
        let found = check(&instance, &Assignment::read_json(&instance, ASSIGNMENT.as_bytes()).unwrap());
        // 0.75 × (3 × 4 + 1.5 × 20) + 0.2 × 3 × 7
        assert_eq!((found.is_valid(), found.fitness.to_string()), (true, "35.7".into()));
        assert_eq!(instance.response(instance.customers().nth(1).unwrap()).at(2), &Decimal::ONE);
    }
}

#[test]
fn the_order_of_fields_does_not_matter() {
    let fields: serde_json::Map<_, _> = serde_json::from_str(INSTANCE).unwrap();
    let reversed = serde_json::Value::Object(fields.into_iter().rev().collect()).to_string();
    assert_eq!(written(&instance(&reversed)), written(&instance(INSTANCE)));
}

#[test]
fn no_number_passes_through_a_float() {
    for (given, kept) in [
        ("9007199254740992", "9007199254740992"),
        ("9007199254740993", "\"9007199254740993\""),
        ("10e899", "\"1e900\""),
        ("0.1000000000000000000001", "\"1000000000000000000001e-22\""),
    ] {
        let text = written(&instance(&INSTANCE.replace("\"35.7\"", given)));
        assert!(text.contains(&format!("\"target\": {kept}\n")), "{text}");
    }
}

#[test]
fn each_way_to_be_invalid_is_named() {
    let instance = instance(INSTANCE);
    let [letter, coupon] = [0, 1].map(|index| instance.campaigns().nth(index).unwrap());
    let violations = |rows| check(&instance, &assignment(rows).unwrap()).violations;
    assert_eq!(violations(r#""north": ["letter"]"#), [Violation::BelowTarget]);
    assert_eq!(violations(""), [Violation::BelowMin { campaign: letter, count: 0 }, Violation::BelowTarget]);
    assert_eq!(
        violations(r#""north": ["coupon"], "south": ["coupon", "letter"]"#),
        [Violation::AboveMax { campaign: coupon, count: 2 }]
    );
}

#[test]
fn invalid_instances_get_a_located_error() {
    for (right, wrong, line, cause) in [
        ("0.75", "1.01", 7, "outside [0, 1]"),
        ("\"min\": 1", "\"min\": 3", 4, "min above max"),
        ("\"max\": 2", "\"max\": 2.5", 4, "whole number"),
        ("\"weight\": 3", "\"weight\": -3", 4, "negative"),
        ("\"weight\": 3", "\"wieght\": 3", 4, "unknown field `wieght`"),
        ("\"weight\": 3", "\"weight\": 3, \"weight\": 4", 4, "duplicate field"),
        ("\"weight\": 3, ", "", 4, "missing field `weight`"),
        ("\"name\": \"coupon\"", "\"name\": \"letter\"", 5, "name `letter` is repeated"),
        ("\"west\"", "\"north\"", 11, "name `north` is repeated"),
        ("\"letter\": 7", "\"leter\": 7", 10, "unknown campaign `leter`"),
        ("\"letter\": 7", "\"letter\": 7, \"letter\": 0", 10, "`letter` is repeated"),
        (": \"patient\"}", ": \"eager\"}", 9, "unknown response `eager`"),
        ("\"else\"", "\"01\"", 10, "given twice"),
        ("\"else\"", "\"0\"", 10, "r(0) is always 0"),
        ("\"2e1\"", "\"2e999999\"", 9, "exponent"),
        ("\"2e1\"", "2e-99999999999999999999", 9, "exponent"),
        ("\"2e1\"", "\"NaN\"", 9, "not a decimal"),
        ("\"2e1\"", "null", 9, "not a decimal"),
        ("\"35.7\"", "\"35.7\",", 14, "invalid JSON"),
        ("\"version\": 1", "\"version\": 2, \"novelty\": 0", 2, "version `2` is not supported"),
        ("mcap-instance", "mcap-assignment", 2, "not `mcap-instance`"),
    ] {
        let error = Instance::read_json(INSTANCE.replace(right, wrong).as_bytes()).unwrap_err();
        assert!(error.cause.contains(cause) && error.place.unwrap().line == line, "{wrong}: {error}");
    }
}

#[test]
fn invalid_assignments_are_refused() {
    for (rows, cause) in [
        (r#""east": []"#, "unknown customer `east`"),
        (r#""west": ["fax"]"#, "unknown campaign `fax`"),
        (r#""west": [], "west": []"#, "repeated customer"),
        (r#""west": ["letter", "letter"]"#, "repeated campaign"),
        (r#""west": "letter""#, "expected a list"),
    ] {
        assert!(assignment(rows).unwrap_err().contains(cause), "{rows}");
    }
}

proptest! {
    #![proptest_config(support::seeded(1000))]

    #[test]
    fn decimals_print_and_compare_as_integers_do(a: u64, b in prop_oneof![0..100_u64, any::<u64>()], shifts in [0..19_u32, 0..19], point in 0..50_usize) {
        let [a, b] = [(a, shifts[0]), (b, shifts[1])].map(|(digits, shift)| u128::from(digits) * 10_u128.pow(shift) + u128::from(digits % 2));
        let [x, y] = [a, b].map(|number| format!("{number}e-{point}").parse::<Decimal>().unwrap());
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        prop_assert_eq!(format!("{x}e{point}").parse::<Decimal>().unwrap().to_string(), a.to_string());
    }
}
