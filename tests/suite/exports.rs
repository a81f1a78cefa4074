//! The OPB and LP files keep to what their readers take.

use crate::support::Sandbox;
use sat2mcap::mcap::Instance;
use sat2mcap::mcap::export::{Export, LpWarning, OpbWarning};
use serde_json::json;

/// One campaign, and a customer for each preference.
fn instance(preferences: &[&str], target: Option<&str>) -> Instance {
    let customer =
        |(name, value): (usize, _)| json!({"name": name.to_string(), "preferences": {"m": value}, "response": [1]});
    let customers: Vec<_> = preferences.iter().enumerate().map(customer).collect();
    let mut file = json!({"campaigns": [{"name": "m", "weight": 1, "min": 0, "max": 1}], "customers": customers});
    target.inspect(|target| file["target"] = json!(target));
    Instance::read_json(file.to_string().as_bytes()).unwrap()
}

fn lp(instance: &Instance) -> String {
    let mut text = Vec::new();
    Export::new(instance).unwrap().write_lp(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn the_short_header_changes_only_the_first_line() {
    let sandbox = Sandbox::new();
    let [full, short] = ["", "--short-header"]
        .map(|option| sandbox.run(&format!("reduce --example --format opb {option}")).exits(0).stdout);
    let [(full_header, full_rest), (short_header, short_rest)] =
        [&full, &short].map(|text| text.split_once('\n').unwrap());
    assert_eq!((short_header, short_rest), (full_header.split_once(" #equal=").unwrap().0, full_rest));
    sandbox.run("reduce --example --short-header").exits(2).tells("only to OPB");
}

#[test]
fn lp_lines_and_numbers_stay_within_their_limits() {
    let [long, too_long] = [250, 900].map(|digits| "7".repeat(digits));
    let text = lp(&instance(&[long.as_str(); 20], Some(&too_long)));
    assert!(text.lines().all(|line| line.len() <= 560) && text.split_whitespace().all(|word| word.len() <= 255));
    assert_eq!(text.matches(&format!("+ {long} x")).count(), 40);
    assert!(text.contains(&format!(">= {}e870\n", &long[..30])));
}

#[test]
fn an_lp_file_always_has_a_row() {
    let empty = Instance::read_json(r#"{"campaigns": [], "customers": []}"#.as_bytes()).unwrap();
    assert!(lp(&empty).contains("Subject To\n r1: 0 x1 >= 0\nBinary"));
}

#[test]
fn the_warning_follows_the_ratio_of_the_numbers_to_their_last_digit() {
    for (preferences, target, warning) in [
        (["25", "0.5"], Some("25.5"), None),
        (["3e9", "5e9"], None, None),
        (["0", "0"], None, None),
        (["1", "1e6"], None, Some(LpWarning::WithinTolerances)),
        (["1", "2"], Some("2.000001"), Some(LpWarning::WithinTolerances)),
        (["1e-9", "2e-9"], Some("3e-9"), Some(LpWarning::WithinTolerances)),
        (["1e15", "2e15"], None, Some(LpWarning::HugeCoefficient)),
        (["1", "1e16"], None, Some(LpWarning::BeyondDoubles)),
    ] {
        assert_eq!(Export::new(&instance(&preferences, target)).unwrap().lp_warning(), warning, "{preferences:?}");
    }
    Sandbox::new().run("reduce @/cnf/all-eight.cnf --format lp").exits(0).tells("tolerances");
}

#[test]
fn an_opb_export_warns_once_a_double_would_round_it() {
    for (preferences, target, warns) in [
        (["9007199254740991", "1"], None, false),
        (["9007199254740992", "1"], None, true),
        (["1", "2"], Some("9007199254740993"), true),
        (["1", "1e-16"], None, true),
        (["1e-400", "2e-400"], None, false),
    ] {
        let warning = Export::new(&instance(&preferences, target)).unwrap().opb_warning();
        assert_eq!(warning, warns.then_some(OpbWarning::BeyondDoubles), "{preferences:?}");
    }
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("reduce --example --format opb").exits(0).stderr, "");
    let formula = sandbox.run("generate random --variables 6 --clauses 14").stdout;
    sandbox.pipe(&formula, "reduce --format opb").exits(0).tells("a reader that uses doubles");
}
