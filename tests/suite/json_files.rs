//! Instance and assignment files, and the verifier on them.

use itertools::Itertools;
use proptest::prelude::*;
use sat2mcap::mcap::{Assignment, Decimal, Instance, Violation, check};
use serde_json::Value;

const INSTANCE: &str = include_str!("../fixtures/instance-v1.json");
const ASSIGNMENT: &str = include_str!("../fixtures/assignment-v1.json");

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
fn an_accent_may_be_saved_in_either_form() {
    let instance = instance(&INSTANCE.replacen("letter", "e\u{301}te\u{301}", 1).replace("letter", "été"));
    let assignment = Assignment::read_json(&instance, ASSIGNMENT.replace("letter", "été").as_bytes()).unwrap();
    assert_eq!(check(&instance, &assignment).fitness.to_string(), "35.7");
}

#[test]
fn the_order_of_fields_does_not_matter() {
    let fields: serde_json::Map<_, _> = serde_json::from_str(INSTANCE).unwrap();
    for order in fields.iter().permutations(fields.len()) {
        let shuffled: Value = order.into_iter().map(|(key, value)| (key.clone(), value.clone())).collect();
        assert_eq!(written(&instance(&shuffled.to_string())), written(&instance(INSTANCE)));
    }
}

#[test]
fn escapes_nulls_and_long_bare_numbers_are_read() {
    let escaped = INSTANCE.replacen("letter", r"l\u0065tter", 2).replace("weight", r"w\u0065ight");
    assert_eq!(written(&instance(&escaped)), written(&instance(INSTANCE)));
    assert_eq!(instance(&INSTANCE.replace("\"35.7\"", "null")).target(), None);
    let long = "7".repeat(20_000);
    assert_eq!(instance(&INSTANCE.replace("\"35.7\"", &long)).target().unwrap().to_string(), long);
}

#[test]
fn a_file_is_invalid_json_to_us_only_if_it_is_to_serde_json() {
    let mut refused = 0;
    for (position, _) in INSTANCE.char_indices() {
        let (before, after) = INSTANCE.split_at(position);
        let changed =
            ["", ",", "\"", "\\", "0", "-", "}", "]", ":", "\n"].map(|new| format!("{before}{new}{}", &after[1..]));
        for text in changed.iter().map(String::as_str).chain([before]).filter(|text| !text.trim().is_empty()) {
            let is_json = serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok();
            match Instance::read_json(text.as_bytes()) {
                Ok(_) => assert!(is_json, "{text}"),
                Err(error) => {
                    assert!(error.place.is_some() && !(is_json && error.cause.contains("invalid JSON")), "{text}");
                }
            }
            refused += usize::from(!is_json);
        }
    }
    assert!(refused > 1000, "{refused}");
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
        ("\"35.7\"", &"[".repeat(100_000), 13, "nested more than"),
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
    #![proptest_config(crate::support::seeded(1000))]

    #[test]
    fn decimals_print_and_compare_as_integers_do(a: u64, b in prop_oneof![0..100_u64, any::<u64>()], shifts in [0..19_u32, 0..19], point in 0..50_usize) {
        let [a, b] = [(a, shifts[0]), (b, shifts[1])].map(|(digits, shift)| u128::from(digits) * 10_u128.pow(shift) + u128::from(digits % 2));
        let [x, y] = [a, b].map(|number| format!("{number}e-{point}").parse::<Decimal>().unwrap());
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        prop_assert_eq!(format!("{x}e{point}").parse::<Decimal>().unwrap().to_string(), a.to_string());
    }
}

#[test]
fn a_markdown_fence_around_the_json_is_passed_over() {
    let sandbox = crate::support::Sandbox::new();
    let instance = sandbox.run("reduce --example").stdout;
    let assignment = sandbox.run("solve --example --json").stdout;
    for (opening, closing) in [("```json\n", "```\n"), ("\n````\r\n", "````"), ("```", "```"), ("```JSON\n", "")] {
        sandbox.write("it.json", format!("{opening}{instance}{closing}"));
        sandbox.pipe(&format!("{opening}{assignment}{closing}"), "check it.json").exits(0);
    }
    for (text, words) in [
        (format!("Here it is:\n```json\n{instance}```"), "line 2, column 1: text stands before this Markdown fence"),
        ("```json\n{}\n```\nEnjoy!".into(), "line 3, column 1: text follows this Markdown fence"),
        ("```json\n{\"campaigns\": 3}\n```".into(), "line 2, column 15: expected a list"),
        (format!("// mine\n{instance}"), "JSON has no comments"),
        ("{'campaigns': []}".into(), "json.dumps"),
    ] {
        sandbox.pipe(&text, "solve").exits(2).tells(words);
    }
}

#[test]
fn an_error_names_the_field_and_its_owner() {
    let campaign = r#"{"name": "mail", "weight": 1, "min": 0, "max": 1}"#;
    for (campaigns, customers, wanted) in [
        (r#"{"name": 7}"#, "", "expected a string, in `campaigns[0].name`"),
        (r#"{"weight": "NaN", "name": "call"}"#, "", "in `campaigns[0].weight` of campaign `call`"),
        (r#"{"name": "call", "weight": NaN}"#, "", "in `campaigns[0].weight` of campaign `call`"),
        (
            &format!(r#"{campaign}, {{"name": "call", "weight": 1, "min": 0}}"#),
            "",
            "missing field `max`, in `campaigns[1]` of campaign `call`",
        ),
        (campaign, r#"{"name": "north", "response": [1, 2]}"#, "in `customers[0].response[1]` of customer `north`"),
        (campaign, r#"{"name": "north", "preferences": {"mail": []}}"#, "`customers[0].preferences.mail` of customer"),
    ] {
        let text = format!(r#"{{"campaigns": [{campaigns}], "customers": [{customers}]}}"#);
        let error = Instance::read_json(text.as_bytes()).unwrap_err();
        assert!(error.cause.contains(wanted), "{error}");
    }
}

#[test]
fn bounds_and_counts_hold_beyond_16_32_and_64_bits() {
    let customers = (0..70_000).map(|name| format!(r#"{{"name": "{name}", "response": []}}"#)).join(",");
    let bounds = ["69999", "70000", "4294967297", "18446744073709551617", "2e19", "1e30"];
    let campaigns = bounds.map(|it| format!(r#"{{"name": "{it}", "weight": 1, "min": {it}, "max": {it}}}"#)).join(",");
    let instance = instance(&format!(r#"{{"campaigns": [{campaigns}], "customers": [{customers}]}}"#));
    let read = instance.campaigns().map(|campaign| instance.max(campaign)).collect_vec();
    assert_eq!(read, [69_999, 70_000, (1 << 32) + 1, u64::MAX, u64::MAX, u64::MAX]);

    let everything = Assignment::new(instance.customers().cartesian_product(instance.campaigns()));
    let (campaigns, count) = (instance.campaigns().collect_vec(), 70_000);
    let mut expected = vec![Violation::AboveMax { campaign: campaigns[0], count }];
    expected.extend(campaigns[2..].iter().map(|&campaign| Violation::BelowMin { campaign, count }));
    assert_eq!(check(&instance, &everything).violations, expected);
}
