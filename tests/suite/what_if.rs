//! The paper's construction with other numbers, and on formulas as they are, held to the counting theorem.

use itertools::{Itertools, iproduct};
use proptest::prelude::*;
use sat2mcap::reduction::{AnyVariant, Numbers, Reduction};
use sat2mcap::solve::{Answer, Options, solve};
use sat2mcap::verify::Trial;

use crate::reduction::{VARIABLES, clauses};
use crate::support::{Sandbox, formula, seeded};

fn true_literals(clause: &[i32], row: u32) -> u32 {
    clause.iter().unique().filter(|&&literal| (row >> (literal.abs() - 1) & 1 == 1) == (literal > 0)).count() as u32
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_instance_asks_for_what_the_counting_theorem_says(
        mut clauses in prop_oneof![clauses(0..9), clauses(2..6)],
        most_clauses in 1..9_usize,
        places in 1..7_u32,
        slack in 0..7_u32,
        base in prop::sample::select(vec![1, 2, 3, 10, 1000]),
    ) {
        clauses.truncate(most_clauses);
        let wanted = places.saturating_sub(slack)..=places;
        let meets = |row| clauses.iter().all(|clause| wanted.contains(&true_literals(clause, row)));
        let variant = Numbers::new(places, slack, base).unwrap().into();
        let reduction = Reduction::without_normalising(&formula(&clauses), variant);
        let outcome = solve(reduction.instance(), &Options::default()).unwrap();
        prop_assert_eq!(outcome.answer, if (0..1 << VARIABLES).any(meets) { Answer::Yes } else { Answer::No });
        if let (Answer::Yes, Some(assignment)) = (outcome.answer, &outcome.assignment) {
            let true_variables = reduction.decode(assignment).literals().filter(|literal| literal.is_positive()).collect_vec();
            prop_assert!(meets(true_variables.iter().map(|literal| 1 << (literal.to_dimacs() - 1)).sum()));
        }
    }
}

#[test]
fn a_hunt_passes_exactly_the_pairs_that_ask_for_one_true_literal() {
    let sandbox = Sandbox::new();
    for (places, slack) in iproduct!(1..=6, 0..=6) {
        let is_right = places >= 3 && slack + 1 == places;
        let name = format!("places={places},slack={slack}");
        sandbox.run(&format!("hunt --exhaustive 3 --up-to-symmetry --variant {name}")).exits(i32::from(!is_right));

        let numbers: Numbers = name.parse().unwrap();
        assert_eq!((AnyVariant::from(numbers).is_right(), numbers.counterexample().is_none()), (is_right, is_right));
        if let Some(formula) = numbers.counterexample() {
            assert!(Trial::run(&AnyVariant::from(numbers), &formula, None).counterexample.is_some(), "{name}");
        }
    }
}

#[test]
fn a_named_variant_that_is_only_numbers_is_those_numbers() {
    let sandbox = Sandbox::new();
    let instance = |variant| sandbox.run(&format!("reduce @/cnf/untidy.cnf --variant {variant}")).exits(0).stdout;
    let pairs = [
        ("paper", "base=10"),
        ("unary", "base=1"),
        ("three-slots", "slack=2,places=3"),
        ("two-slack", "slack=2"),
        ("four-slack", "slack=4"),
    ];
    for (name, numbers) in pairs {
        assert_eq!(instance(name), instance(numbers));
        assert_eq!(name.parse::<AnyVariant>().unwrap().reason(), numbers.parse::<AnyVariant>().unwrap().reason());
    }
    // Four clauses of 5 places and three variables, in powers of 2.
    assert_eq!(sandbox.run("reduce --example --variant places=5,base=2").json()["target"], 5 * 15 + 16 + 32 + 64);
}

#[test]
fn bad_numbers_are_refused_with_the_cause() {
    let sandbox = Sandbox::new();
    let cases = [
        ("places=0", "places must be a whole number from 1 to 100"),
        ("slack=-1", "slack must be a whole number from 0 to 100"),
        ("base=2.5", "base must be a whole number from 1 to 1,000,000"),
        ("slots=3", "is not places=N, slack=N or base=N"),
        ("slack=1,slack=2", "slack is given twice"),
    ];
    for (numbers, cause) in cases {
        sandbox.run(&format!("verify --example --variant {numbers}")).exits(2).tells(cause);
    }
    sandbox.run("generate random --variables 10000 -o large.cnf").exits(0);
    sandbox.run("reduce large.cnf --variant base=7").exits(3).tells("the bases 1 and 10 have no such limit");
}

#[test]
fn four_places_serve_four_literals_and_not_five() {
    let sandbox = Sandbox::new();
    let all_true = |names: &str| format!("'({}) & {}'", names.chars().join(" | "), names.chars().join(" & "));
    let verify = |names, options| sandbox.run(&format!("verify --formula {} {options}", all_true(names)));
    verify("abcd", "--no-normalise").exits(0);
    verify("abcde", "--no-normalise").exits(1);
    verify("abcde", "--no-normalise --variant places=5,slack=4").exits(0);
    verify("abcde", "").exits(0).prints("split 1 wide clause");
    sandbox
        .run(&format!("explain --formula {} --no-normalise --width 300", all_true("abcde")))
        .prints("Clause 1 has 5 literals and its campaign only 4 places");
}

#[test]
fn a_replay_says_that_it_normalised() {
    let sandbox = Sandbox::new();
    sandbox.write("wide.cnf", "p cnf 5 1\n1 2 3 4 5 0\n");
    sandbox.run("hunt --replay wide.cnf").exits(0).prints("split 1 wide clause");
    assert!(sandbox.run("hunt --replay wide.cnf --json").json()["normal_form"].is_string());
    sandbox.run("hunt --replay wide.cnf --no-normalise").exits(1).prints("--replay - --variant paper --no-normalise");
}

#[test]
fn the_lesson_follows_the_numbers() {
    let lesson = Sandbox::new().run("explain --example --variant places=2,slack=1,base=3 --width 300").exits(0);
    let lesson = lesson.prints("not-all-equal 3-SAT").prints("then 3, 9 and so on").prints("2 × 3³");
    assert!(!lesson.stdout.contains("each digit of F"));
}

#[test]
fn the_library_takes_numbers_where_it_takes_a_variant() {
    let (formula, numbers) = ("(a | b | c) & (!a | !b | !c)".parse().unwrap(), "slack=1".parse().ok());
    let mut options = sat2mcap::verify::Options::default();
    options.numbers = numbers;
    assert_eq!(sat2mcap::verify::verify(&formula, &options).unwrap().mcap(), Some(false));
    let mut options = sat2mcap::explain::Options::default();
    options.numbers = numbers;
    let lesson =
        sat2mcap::explain::Explanation::new("", &formula, &options).render(sat2mcap::explain::Format::Markdown);
    assert!(lesson.contains("places=4,slack=1"));
    // Released programs may use a variant as a number.
    assert_eq!(sat2mcap::reduction::Variant::Unary as usize, 1);
}
