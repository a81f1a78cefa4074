//! `explain` in each format. `tests/outside/` compiles, renders and drives the same output with other programs.

mod support;

use support::Sandbox;
use unicode_width::UnicodeWidthStr;

const FORMATS: [&str; 6] = ["text", "html", "svg", "latex", "markdown", "dot"];

fn unwrapped(line: &str) -> String {
    Sandbox::new().run(line).exits(0).stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_text_has_figure_1_and_both_directions() {
    let text = unwrapped("explain --example");
    for words in [
        "C1 C2 C3 C4 x1 x2 x3",
        "max 4 4 4 4 1 1 1",
        "t = 1114444",
        "4 × 10³ 4000",
        "satisfies the formula",
        "satisfies every clause",
    ] {
        assert!(text.contains(words), "{words}");
    }
}

#[test]
fn a_no_shows_the_best_attempt_and_the_short_campaign() {
    let text = unwrapped("explain @/cnf/all-eight.cnf");
    for words in
        ["No valuation satisfies", "campaign C1 makes 3 recommendations", "within the bounds does is F = 11144444443"]
    {
        assert!(text.contains(words), "{words}");
    }
}

#[test]
fn a_broken_variant_shows_where_the_proof_fails() {
    assert!(
        unwrapped("explain @/cnf/not-all-equal.cnf --variant two-slack").contains("\"satisfiable implies YES\" fails")
    );
    assert!(
        unwrapped("explain @/cnf/all-eight.cnf --variant no-suppression").contains("\"YES implies satisfiable\" fails")
    );
    assert!(unwrapped("explain --formula 'a | b | c' --variant four-slack").contains("leaves clause 1 false"));
    assert!(unwrapped("explain --formula 'a | !a' --variant low-target").contains("does not expose"));
}

#[test]
fn text_fits_the_terminal() {
    for (file, width) in [("figure-1", 40), ("twenty-clauses", 80), ("colour-wheel", 60), ("twenty-clauses", 200)] {
        for options in ["", "--exercise"] {
            let ran = Sandbox::new().run(&format!("explain @/cnf/{file}.cnf --width {width} {options}")).exits(0);
            assert!(ran.stdout.lines().all(|line| line.width() <= width), "{}", ran.stdout);
        }
    }
}

#[test]
fn an_exercise_holds_no_answer() {
    for format in FORMATS {
        let explain =
            |options| Sandbox::new().run(&format!("explain --example --format {format} {options}")).exits(0).stdout;
        assert!(explain("").contains("1114444") && !explain("--exercise").contains("1114444"), "{format}");
    }
}

#[test]
fn a_big_formula_gets_a_short_summary_and_an_empty_one_no_error() {
    let sandbox = Sandbox::new();
    sandbox.run("generate random --variables 2000 -o big.cnf");
    for format in FORMATS {
        assert!(
            sandbox.run(&format!("explain big.cnf --format {format}")).exits(0).prints("limit").stdout.len() < 10_000,
            "{format}"
        );
        for empty in ["p cnf 0 0", "p cnf 0 1\n0"] {
            sandbox.pipe(empty, &format!("explain --format {format}")).exits(0);
        }
    }
}

#[test]
fn markup_in_names_stays_text() {
    let sandbox = Sandbox::new();
    let markup = r"<script>*a*\input{x}|&amp;";
    sandbox.write(&format!("{markup}.cnf"), format!("c {markup}\n1 0"));
    for (format, escaped, raw) in [
        ("html", r"&lt;script&gt;*a*", "<script>*a*"),
        ("svg", r"&lt;script&gt;*a*\input{x}|&amp;amp;", "<script"),
        ("latex", r"input\{x\}\ensuremath{|}\&amp;", r"\input"),
        ("markdown", r"&lt;script&gt;\*a\*\\input\{x\}\|&amp;amp;", "<script"),
        ("dot", r"&lt;script&gt;*a*\\input{x}|&amp;amp;", "<script"),
    ] {
        for input in [format!("'{markup}.cnf'"), format!("--formula '\"{markup}\" | b'")] {
            let ran = sandbox.run(&format!("explain {input} --format {format}")).exits(0).prints(escaped);
            assert!(!ran.stdout.contains(raw), "{format}");
        }
    }
    assert!(!sandbox.run("explain --formula '\"\x1b[2J\" | b'").exits(0).stdout.contains('\x1b'));
}
