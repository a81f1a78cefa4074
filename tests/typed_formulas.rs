//! `--formula`.

mod support;

use sat2mcap::cnf::Formula;
use support::{Sandbox, numbers};

#[test]
fn every_spelling_gives_the_same_formula() {
    for text in [
        "(a | !b | c) & (b | c) & !a",
        "(a || ~b || c) && (b || c) && -a",
        "(a ∨ ¬b ∨ c) ∧ (b ∨ c) ∧ (−a)",
        "(a OR not b or c) AND ((b or !!c) and NOT (a))",
        r"$\left(a \lor \neg b \vee c\right) \land (b \/ c) \wedge \lnot a$",
    ] {
        let formula: Formula = text.parse().unwrap();
        assert_eq!(numbers(&formula), [vec![1, -2, 3], vec![2, 3], vec![-1]], "{text}");
    }
}

#[test]
fn numbered_variables_keep_their_numbers() {
    for text in ["(x3 | !x1) & x7", "(3 | -1) & 7"] {
        assert_eq!(numbers(&text.parse().unwrap()), [vec![3, -1], vec![7]]);
    }
}

#[test]
fn a_mistake_is_located() {
    for (text, column, cause) in [
        ("a | b & c", 3, "not in CNF"),
        ("a & !(b | c)", 5, "not in CNF"),
        ("(a ∨ b) (c)", 9, "operator is missing"),
        ("a & (b | c", 5, "never closed"),
        ("a)", 2, "closes nothing"),
        ("a |", 4, "expected a variable"),
        ("", 1, "expected a variable"),
        ("a -> b", 3, "not a connective"),
        ("a ^ b", 3, "unexpected `^`"),
        (&"(".repeat(100_000), 102, "too deeply"),
    ] {
        let error = text.parse::<Formula>().unwrap_err();
        assert!(
            error.cause.contains(cause) && error.place.unwrap().column == column && error.help.is_some(),
            "{text}: {error}"
        );
    }
}

#[test]
fn commands_show_a_caret_and_keep_the_names() {
    let sandbox = Sandbox::new();
    sandbox.run("verify --formula '(a ∨ b) ∧ ∧ c'").exits(2).tells("  (a ∨ b) ∧ ∧ c\n            ^\n  help: ");
    sandbox.run("verify --formula '-rain & (rain | \"wet grass\")'").exits(0).prints("rain=0 wet grass=1");
    sandbox.run("reduce --formula 'rain | sun'").exits(0).prints(r#""name": "u[sun]'", "preferences": {"sun": 100}"#);
}
