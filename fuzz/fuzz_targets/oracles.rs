//! What both sides of a cross-check share, against the oracles of the tests. The first draw picks one of them.
#![no_main]

#[path = "../../tests/suite/oracles/mod.rs"]
mod oracles;

use oracles::{definition, model, normal_form, numbers};
use rand::RngExt;
use sat2mcap::fuzzing::{Case, Replay, Target};
use sat2mcap_fuzz::{Bytes, Draws};

enum Drawn {
    Arithmetic,
    Sum,
    Check(definition::Case),
    NormalForm(normal_form::Case),
    Export(definition::Plain),
}

fn draw(draws: &mut Draws) -> Drawn {
    match draws.random_range(0..8) {
        0..4 => Drawn::Arithmetic,
        4 => Drawn::Sum,
        5 => Drawn::Check(definition::Case::draw(draws)),
        6 => Drawn::NormalForm(normal_form::Case::draw(draws)),
        _ => Drawn::Export(model::draw(draws)),
    }
}

struct Oracles;

impl Target for Oracles {
    type Input = Bytes;

    fn check(Bytes(bytes): &Bytes) {
        let draws = &mut Draws::new(bytes);
        match draw(draws) {
            Drawn::Arithmetic => numbers::assert_arithmetic(draws),
            Drawn::Sum => numbers::assert_sum(draws),
            Drawn::Check(case) => case.assert_holds(),
            Drawn::NormalForm(case) => case.assert_holds(),
            Drawn::Export(plain) => model::assert_exports(&plain),
        }
    }

    fn replay(Bytes(bytes): &Bytes) -> Replay {
        match draw(&mut Draws::new(bytes)) {
            Drawn::Arithmetic | Drawn::Sum => {
                Replay::new("# No command computes with bare numbers: the failure has them.")
            }
            Drawn::Check(case) => Replay::new("# Give `sat2mcap check finding.json` the matrix that the failure has.")
                .with_file("finding.json", case.plain.file()),
            Drawn::NormalForm(case) => Replay::of_formula(&case.formula(), "sat2mcap reduce finding.cnf"),
            Drawn::Export(plain) => {
                Replay::new("sat2mcap solve finding.json --export finding.lp").with_file("finding.json", plain.file())
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(|case: Case<Oracles>| case.run());
