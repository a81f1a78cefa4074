//! `hunt` passes what is right, catches what is broken, and blames the right party.

use crate::support::{BINARY, InTime, Sandbox};
use sat2mcap::reduction::Variant;
use serde_json::Value;

fn counts(report: &Value) -> [u64; 4] {
    ["formulas", "satisfiable", "unsatisfiable", "undecided"].map(|field| report[field].as_u64().unwrap())
}

fn finding(report: &Value) -> (&str, usize) {
    let found = &report["counterexample"];
    (found["failed"].as_str().unwrap(), found["clauses"].as_array().unwrap().len())
}

#[test]
fn right_variants_survive() {
    for variant in Variant::ALL.iter().filter(|variant| variant.is_right()) {
        let report =
            Sandbox::new().run(&format!("hunt --exhaustive 3 --random 300 --json --variant {variant}")).exits(0).json();
        let [formulas, satisfiable, unsatisfiable, undecided] = counts(&report);
        assert!(
            formulas == 556
                && satisfiable > 350
                && unsatisfiable > 100
                && undecided == 0
                && report["counterexample"].is_null(),
            "{report}"
        );
    }
}

#[test]
fn the_reduction_for_a_hard_curve_survives_and_an_easy_one_is_refused() {
    let sandbox = Sandbox::new();
    let report = sandbox.run("hunt --exhaustive 3 --up-to-symmetry --json --response '1, 0.6'").exits(0).json();
    assert_eq!(counts(&report), [22, 21, 1, 0]);
    sandbox.run("hunt --response '1, 0.5'").exits(2).tells("easy");
}

#[test]
fn broken_variants_shrink_to_their_true_minimum_and_replay() {
    let sandbox = Sandbox::new();
    for variant in Variant::ALL.iter().filter(|variant| !variant.is_right()) {
        let expected = match variant {
            Variant::TwoSlack => ("answer", 2),
            Variant::SwappedLiterals => ("encode", 1),
            // A false YES needs an unsatisfiable formula.
            _ => ("answer", 8),
        };
        for formulas in ["--exhaustive 3", "--random 60 --variables 6"] {
            let report = sandbox.run(&format!("hunt {formulas} --json --variant {variant}")).exits(1).json();
            assert_eq!(
                (finding(&report), report["counterexample"]["variables"].as_u64()),
                (expected, Some(3)),
                "{variant} {formulas}"
            );
            let replay =
                report["counterexample"]["replay"].as_str().unwrap().replace("sat2mcap", &format!("'{BINARY}'"));
            assert_eq!(std::process::Command::new("sh").args(["-c", &replay]).output_in_time().status.code(), Some(1));
        }
    }
}

#[test]
fn exhaustive_hunts_have_the_known_counts_and_shards_add_up() {
    let sandbox = Sandbox::new();
    assert_eq!(counts(&sandbox.run("hunt --exhaustive 3 --up-to-symmetry --json").json()), [22, 21, 1, 0]);
    let shards =
        [1, 2, 3].map(|part| counts(&sandbox.run(&format!("hunt --exhaustive 3 --json --shard {part}/3")).json()));
    assert_eq!([0, 1, 2].map(|field| shards.iter().map(|shard| shard[field]).sum::<u64>()), [256, 255, 1]);
    sandbox.run("hunt --exhaustive 5").exits(2).tells("3 or 4 variables");
    sandbox.run("hunt --shard 4/3").exits(2);
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let [one, four] = [1, 4].map(|jobs| {
        let mut report = Sandbox::new()
            .run(&format!("hunt --random 500 --seed 7 --clauses 14 --variant four-slack --json --jobs {jobs}"))
            .json();
        report["seconds"].take();
        report
    });
    assert_eq!(one, four);
}

#[test]
fn a_program_and_its_decoder_are_checked() {
    let sandbox = Sandbox::new();
    let hunt = |program: &str, decoder: &str| {
        sandbox.run(&format!(
            "hunt --exhaustive 3 --up-to-symmetry --json --program \"'{BINARY}' {program}\" --decoder \"{decoder}\""
        ))
    };
    hunt("reduce", &format!("'{BINARY}' decode")).exits(0);
    assert_eq!(finding(&hunt("reduce", "echo v 0; true").exits(1).json()), ("decode", 1));
    assert_eq!(finding(&hunt("reduce --variant two-slack", "echo v 0; true").exits(1).json()), ("answer", 2));
    assert_eq!(finding(&hunt("reduce", "false").exits(1).json()).0, "program");
}

#[test]
fn a_programs_own_failures_are_reported_with_its_standard_error() {
    for (program, words) in [
        ("exit 3", "failed with exit status: 3"),
        ("sleep 600", "did not finish"),
        ("yes", "printed more than"),
        ("true", "printed nothing"),
        ("echo [", "invalid output"),
        (r#"echo '{"campaigns": [], "customers": []}'"#, "no `target`"),
    ] {
        let timeout = if program.starts_with("sleep") { 3 } else { 60 };
        let ran = Sandbox::new()
            .write("program.sh", format!("echo my last words >&2; {program}"))
            .run(&format!("hunt --program 'sh program.sh' --timeout {timeout}"));
        let ran = ran.exits(1).prints("the program failed").prints(words).prints("p cnf");
        assert!(ran.stdout.contains("my last words"), "{program}");
    }
}

#[test]
fn undecided_formulas_never_pass() {
    let report =
        Sandbox::new().run("hunt --random 2 --variables 900 --clauses 3900 --timeout 0.05 --json").exits(3).json();
    assert_eq!((counts(&report), &report["counterexample"]), ([2, 0, 0, 2], &Value::Null));
}
