//! The two sides of a cross-check share no SAT solver.

use proc_macro2::{TokenStream, TokenTree};

use super::imports::Sources;
use super::{assert_none, small_crate, sources};

/// Each solver's name in code, and the files that may use it. A proof is written after the answer is known, and VeriPB
/// checks it, so varisat decides nothing there.
const USERS: [(&str, &[&str]); 4] = [
    ("varisat", &["verify/reference/", "solve/certificate/replay.rs"]),
    ("kissat", &["verify/reference/"]),
    ("cadical", &["solve/clauses/engine.rs"]),
    ("batsat", &["solve/clauses/batsat_engine.rs"]),
];

fn identifiers(tokens: TokenStream) -> Vec<String> {
    let of_token = |token| match token {
        TokenTree::Ident(name) => vec![name.to_string().trim_start_matches("r#").to_owned()],
        TokenTree::Group(group) => identifiers(group.stream()),
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(of_token).collect()
}

fn solvers_out_of_place(sources: &Sources) -> Vec<String> {
    let mut breaches = Vec::new();
    for (file, source) in sources {
        let names = identifiers(source.parse().unwrap());
        for (solver, users) in USERS {
            if names.iter().any(|name| name == solver) && !users.iter().any(|user| file.starts_with(user)) {
                breaches.push(format!("{file} uses {solver}"));
            }
        }
    }
    breaches
}

#[test]
fn each_sat_solver_serves_one_side() {
    assert_none(&solvers_out_of_place(&sources()));
}

#[test]
fn a_solver_on_the_other_side_is_found() {
    for file in [
        ("solve/dp.rs", "use pindakaas::solver::{kissat::Kissat as Engine};"),
        ("solve/clauses/engine.rs", "fn f() { varisat::Solver::new(); }"),
        ("verify/reference/mod.rs", "use pindakaas::solver::cadical::Cadical;"),
        ("verify/reference/mod.rs", "use batsat as other;"),
    ] {
        assert_eq!(solvers_out_of_place(&small_crate(&[file])).len(), 1, "{file:?}");
    }
}
