//! A report says what was checked, on how much, and with what.

use serde_json::json;

use crate::support::Sandbox;

#[test]
fn the_page_of_verify_stands_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("set/<b>.cnf", "p cnf 4 1\n1 2 3 4 0\n").write("set/broken.cnf", "p cnf 1 1\nx 0\n");
    sandbox.write("set/no.cnf", "p cnf 1 2\n1 0\n-1 0\n");
    sandbox.run("verify set --variant base=2 --certificate proofs --page report.html").exits(2);
    let page = sandbox.read("report.html");
    let expected = [
        env!("CARGO_PKG_VERSION"),
        "sat2mcap verify set --variant",
        "places=4,slack=3,base=2",
        "varisat",
        // sha256sum of no.cnf
        "ac42a371b5a12428",
        "split 1 wide clause",
        "veripb",
        "must still trust",
        "&lt;b&gt;.cnf",
    ];
    for words in expected {
        assert!(page.contains(words), "no {words:?} in\n{page}");
    }
    assert!(!page.contains("<b>.cnf") && !page.contains("<script"));
    sandbox.run("verify set/no.cnf --page set/no.cnf").exits(2);
}

#[test]
fn summaries_name_what_was_checked() {
    let sandbox = Sandbox::new();
    let version = env!("CARGO_PKG_VERSION");
    let table = sandbox.run("verify @/cnf/figure-1.cnf @/cnf/all-eight.cnf --variant unary").exits(0);
    table.prints("the variant unary").prints(version).prints("varisat");
    sandbox.run("hunt --exhaustive 3 --variant falling --page page.html").prints("the variant falling").prints(version);
    assert!(sandbox.read("page.html").contains("the variant falling"));
}

#[test]
fn a_failed_encoding_is_not_called_a_wrong_answer() {
    let ran = Sandbox::new().run("verify --formula '(a | b | c) & (!a | !b | d)' --variant swapped-literals").exits(1);
    assert!(ran.stdout.contains("the proof's") && !ran.stdout.contains("\"satisfiable implies YES\" fails"), "{ran:?}");
}

#[test]
fn the_properties_are_counted() {
    let sandbox = Sandbox::new();
    sandbox.run("verify --example").exits(0).prints("Properties 1 to 3");
    // Figure 1 has 72 valid assignments.
    sandbox.run("hunt --replay @/cnf/figure-1.cnf").exits(0).prints("Properties 1 to 3").prints("72");
    // The proof of `falling` does not claim them.
    sandbox.run("verify --example --variant falling").exits(0).prints("Property 2");
}

#[test]
fn a_hunt_gives_the_extremes_of_its_instances() {
    let sandbox = Sandbox::new();
    let extremes = |variant| {
        sandbox.run(&format!("hunt --replay @/cnf/figure-1.cnf --json --variant {variant}")).json()["extremes"].clone()
    };
    // Figure 1's customers respond at h = 1, 2, 3 or 4, and t = 1114444.
    let paper = json!({"largest_max": 4, "largest_min": 4, "most_liked": 4, "response_functions": 4,
        "response_rises": true, "longest_number": 7});
    let falling = json!({"largest_max": 6, "largest_min": 0, "most_liked": 5, "response_functions": 1,
        "response_rises": false, "longest_number": 2});
    assert_eq!([extremes("paper"), extremes("falling")], [paper, falling]);
}
