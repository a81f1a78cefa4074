//! The README's first screen is true, and the first things that a newcomer reads are plain.

use itertools::Itertools;

use crate::support::{Sandbox, project_file};

fn without_times(report: &str) -> String {
    report
        .lines()
        .map(|line| line.strip_suffix(" s)").map_or(line, |rest| rest.trim_end_matches(is_in_number)))
        .join("\n")
}

fn is_in_number(character: char) -> bool {
    character.is_ascii_digit() || character == '.'
}

#[test]
fn the_first_command_prints_what_the_readme_shows() {
    let readme = std::fs::read_to_string(project_file("README.md")).unwrap();
    let command = readme.lines().find_map(|line| line.strip_prefix("cargo run -- ")).unwrap();
    let (_, shown) = readme.split_once("```text\n").unwrap();
    let (shown, _) = shown.split_once("```").unwrap();
    assert_eq!(without_times(&Sandbox::new().run(command).exits(0).stdout), without_times(shown));
}

#[test]
fn the_solvers_own_terms_are_only_in_the_trace_and_the_json() {
    let sandbox = Sandbox::new();
    let commands = ["", "verify", "reduce", "solve", "check", "encode", "decode", "hunt", "explain", "classify"];
    let helps = commands.map(|command| format!("{command} --help"));
    let runs = ["verify --example", "solve --example", "solve --example --optimize", "solve --formula 'a & !a'"];
    for line in helps.iter().map(String::as_str).chain(runs) {
        let text = sandbox.run(line).exits(0).stdout;
        for term in ["prices", "presolve", "witness", "clause learning", "Right:"] {
            assert!(!text.contains(term), "{line}: {term}");
        }
    }
    sandbox.run("solve --example --trace").prints("presolve");
    sandbox.run("solve --example --json").prints("presolve");
}

#[test]
fn a_typed_formula_keeps_its_names_and_is_no_example() {
    let sandbox = Sandbox::new();
    sandbox.run("verify --strict --formula 'rain | !rain | sun'").exits(2).tells("both rain and !rain");
    assert!(!sandbox.run("explain --formula 'rain | sun' --width 500").stdout.contains("example formula"));
}
