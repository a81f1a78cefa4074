//! The lesson in a terminal: one step at a time, and along a student's valuation.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::support::{InTime, Sandbox};

fn unwrapped(line: &str) -> String {
    Sandbox::new().run(line).exits(0).stdout.split_whitespace().join(" ")
}

#[test]
fn each_step_fits_100_by_30_with_the_formula_and_the_table_so_far() {
    for (input, step) in ["--example", "@/cnf/all-eight.cnf"].into_iter().cartesian_product(0..=7) {
        let text = Sandbox::new().run(&format!("explain {input} --step {step} --width 100")).exits(0).stdout;
        // The last line is the prompt's.
        assert!(text.lines().count() < 30 && text.lines().all(|line| line.width() <= 100), "{text}");
        assert!(text.starts_with(&format!("{step}. ")), "{text}");
        assert_eq!(text.contains("C1 = (x1 ∨ x2 ∨ x3)"), step > 0, "{text}");
    }
    let table = |step| unwrapped(&format!("explain --example --valuation 111 --width 100 --step {step}"));
    assert!(table(2).contains("x1 x2 x3 u1 10000 . . u1'"));
    assert!(table(3).contains("slack h = 1 1 10 100 1000 . . .") && !table(3).contains("places ="));
    assert!(table(4).contains("places = 4 = 4") && !table(4).contains('['));
    assert!(table(5).contains("slack h = 1 1×[1] 2×[10] 2×[100] 3×[1000]") && table(5).contains("F = 1114444"));
}

#[test]
fn a_step_works_for_every_kind_of_lesson_but_only_as_text() {
    let sandbox = Sandbox::new();
    let kinds = ["--exercise", "--variant falling", "--variant slack=0", "--response 'gaussian 2'"];
    for (kind, step) in kinds.into_iter().cartesian_product(0..=7) {
        let text = sandbox.run(&format!("explain --example {kind} --step {step}")).exits(0).stdout;
        assert!(text.contains(&format!("{step}. ")) && text.contains("What is MCAP?") == (step == 0), "{text}");
    }
    for step in 0..=7 {
        sandbox.pipe("p cnf 0 0", &format!("explain --step {step}")).exits(0);
    }
    sandbox.run("explain --example --step 8").exits(2);
    sandbox.run("explain --example --step 5 -o page.html").exits(2).tells("lesson.html#5");
}

#[test]
fn every_format_follows_a_valuation_and_marks_the_short_campaign() {
    for (format, words) in [
        ("text", "count 4 3! 4 4"),
        ("markdown", "| 4 | **✗ 3** | 4 |"),
        ("latex", r"4 & \faulty{3} & 4"),
        ("svg", "The framed cells follow x1=0, x2=1 and x3=0, but"),
        ("dot", "F = 1114434"),
        ("html", r#""values":[false,true,false]"#),
    ] {
        assert!(unwrapped(&format!("explain --example --valuation 010 --format {format}")).contains(words), "{format}");
    }
    let typed = unwrapped("explain --formula '(a | b) & !b' --valuation 'b=1, a=false'");
    assert!(typed.contains("The valuation a=0 and b=1 leaves C2 false"));
    assert!(unwrapped("explain --example --valuation 010 --response 'gaussian 2'").contains("leaves clause 2 false"));
}

#[test]
fn encode_reads_the_same_spellings_as_an_option_or_as_its_input() {
    let sandbox = Sandbox::new();
    let encode = "encode --formula '(a | \"wet grass\") & (!a | c)'";
    let expected = sandbox.pipe("v -1 2 3 0", encode).exits(0).stdout;
    for text in ["011", r#"a=0 "wet grass"=1 c=1"#, "c = T; wet grass = true; a = F"] {
        assert_eq!(sandbox.run(&format!("{encode} --valuation '{text}'")).exits(0).stdout, expected);
        assert_eq!(sandbox.pipe(&format!("{text}\n"), encode).exits(0).stdout, expected);
    }
    sandbox.run("encode @/cnf/figure-1.cnf --valuation 'x1=1 2=1'").exits(0).tells("sets 2 of 3 variables");
    for (text, cause) in [
        ("01", "2 digits, and the formula 3 variables"),
        ("a=1 b=0", "no variable `b`"),
        ("a=2", "the value of `a` must be 1 or 0"),
        ("a=1 a=0", "`a` is given twice"),
    ] {
        sandbox.run(&format!("{encode} --valuation '{text}'")).exits(2).tells(cause);
        sandbox.pipe(text, encode).exits(2).tells(cause);
    }
}

#[test]
fn a_small_unsatisfiable_formula_shows_every_valuation() {
    let explain = |options: &str| unwrapped(&format!("explain --formula '(a | b) & (a | !b) & !a' {options}"));
    assert!(explain("").contains("a 0 0 1 1 b 0 1 0 1 short C1 C2 C3 C3"));
    assert!(explain("--variant falling --step 6").contains("short C1 C2 C3 C3"));
    assert!(explain("--variant four-slack").contains("short none none none none"));
    assert!(explain("--format markdown").contains("| short | C1 | C2 | C3 | C3 |"));
    assert!(explain("--format latex").contains("short & C1 & C2 & C3 & C3"));
}

#[test]
fn the_handout_labels_its_clauses() {
    assert!(unwrapped("explain --example --format latex").contains(r"\neg x_{3})}_{C_{4}}"));
}

#[test]
fn colour_repeats_the_marks_and_moves_nothing() {
    let sandbox = Sandbox::new();
    let line = "explain @/cnf/all-eight.cnf --step 5 --width 100";
    let coloured = sandbox.command(line).env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR").output_in_time().stdout;
    let coloured = String::from_utf8(coloured).unwrap();
    assert!(coloured.contains("\x1b[31m3!") && coloured.contains("\x1b[36m["), "{coloured}");
    let mut pieces = coloured.split('\x1b');
    let plain = pieces.next().into_iter().chain(pieces.map(|piece| piece.split_once('m').unwrap().1)).join("");
    assert_eq!(plain, sandbox.run(line).stdout);
}
