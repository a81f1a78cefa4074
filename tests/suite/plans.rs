//! A plan as it was stored, and one that has been through a spreadsheet or a database.

use sat2mcap::mcap::{Assignment, Instance};
use serde_json::json;

/// How many customers the rows give something, or the error.
fn read(rows: &str) -> Result<usize, String> {
    let customers = ["00417", "1.10", "+4930123", "12345678901234567", "Ann", "---"]
        .map(|name| json!({"name": name, "response": [1]}));
    let file = json!({"campaigns": [{"name": "--", "weight": 1, "min": 0, "max": 9}], "customers": customers});
    let instance = Instance::read_json(file.to_string().as_bytes()).unwrap();
    let plan = Assignment::read(&instance, format!("customer;campaign\n{rows}").as_bytes());
    plan.map(|plan| plan.rows().count()).map_err(|error| error.to_string())
}

#[test]
fn a_plan_of_the_first_release_opens_whole() {
    let stored = include_bytes!("../fixtures/plan-b5ff774.csv");
    let customers = ["Müller, Ada", "=1+1", "say \"hi\";@all", " 007", "007"];
    let file = json!({
        "campaigns": (["letter", "-10%"].map(|name| json!({"name": name, "weight": 1, "min": 0, "max": 9}))),
        "customers": (customers.map(|name| json!({"name": name, "response": [1]}))),
    });
    let instance = Instance::read_json(file.to_string().as_bytes()).unwrap();
    let plan = Assignment::read(&instance, &stored[..]).unwrap();
    let mut cells = Vec::new();
    for (customer, row) in plan.rows() {
        cells.extend(row.iter().map(|campaign| (customer.index(), campaign.index())));
    }
    assert_eq!(cells, [(0, 0), (0, 1), (1, 0), (2, 1), (3, 0)]);
}

#[test]
fn a_stray_byte_is_placed_and_the_remedy_names_no_option() {
    let instance = Instance::read_json(&include_bytes!("../fixtures/instance-v1.json")[..]).unwrap();
    let error = |plan: &[u8]| Assignment::read(&instance, plan).unwrap_err().to_string();
    assert!(error(b"customer,campaign\nnor\0th,letter\n").starts_with("line 2, column 4: found a zero byte"));
    let mixed = error(b"caf\xc3\xa9\ncustomer,campaign\nnorth,\xffletter\n");
    assert!(mixed.starts_with("line 3, column 7") && !mixed.contains("--"), "{mixed}");
}

#[test]
fn a_name_that_a_spreadsheet_rewrote_gets_a_hint() {
    for (name, hint) in [
        ("417", "the instance has `00417`, and a spreadsheet drops leading zeros"),
        ("1,1", "the instance has `1.10`"),
        ("4930123", "the instance has `+4930123`"),
        ("1.23457E+16", "a spreadsheet rounds long IDs"),
        ("ANN", "the instance has `Ann`, and letter case counts"),
    ] {
        let error = read(&format!("{name};--")).unwrap_err();
        assert!(error.starts_with("line 2, column 1: unknown customer") && error.contains(hint), "{error}");
    }
    assert_eq!(read("Bob;--").unwrap_err(), "line 2, column 1: unknown customer `Bob`");
}

#[test]
fn rules_and_row_counts_are_skipped_unless_they_are_names() {
    assert_eq!(read("--------;--------\nAnn;--\n\n(1 row affected)\n"), Ok(1));
    assert_eq!(read("Ann;--\n---;--\n"), Ok(2));
}

#[test]
fn a_name_in_quotes_of_its_own_is_never_taken_for_its_twin() {
    let customers = ["a", "\"a\""].map(|name| json!({"name": name, "response": [1]}));
    let file = json!({"campaigns": [{"name": "m", "weight": 1, "min": 0, "max": 1}], "customers": customers});
    let instance = Instance::read_json(file.to_string().as_bytes()).unwrap();
    let error = Assignment::read(&instance, &b"customer;campaign\n\"\"\"a\"\"\";m\n"[..]).unwrap_err();
    assert!(error.cause.contains("more than one customer"), "{error}");
}
