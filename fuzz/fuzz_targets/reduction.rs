//! A reduction through every check of a hunt. To fuzz your own, see `docs/fuzzing.md`.
#![no_main]

use sat2mcap::cnf::Formula;
use sat2mcap::fuzzing::{Case, Replay, Target, assert_reduces};
use sat2mcap::reduction::AnyVariant;

fn variant() -> AnyVariant {
    let Ok(name) = std::env::var("VARIANT") else { return AnyVariant::default() };
    name.parse().unwrap_or_else(|error| panic!("VARIANT={name}: {error}"))
}

struct Reduction;

impl Target for Reduction {
    type Input = Formula;

    fn check(formula: &Formula) {
        assert_reduces(&variant(), formula);
    }

    fn replay(formula: &Formula) -> Replay {
        Replay::of_formula(formula, format!("sat2mcap hunt --variant {} --replay finding.cnf", variant()))
    }
}

libfuzzer_sys::fuzz_target!(init: { variant(); }, |case: Case<Reduction>| case.run());
