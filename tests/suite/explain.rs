//! `explain` in each format. `tests/outside/` compiles, renders and drives the same output with other programs.

use crate::support::Sandbox;
use sat2mcap::cnf::Formula;
use sat2mcap::explain::{Explanation, Format, InstanceView, Options};
use sat2mcap::mcap::Instance;
use sat2mcap::reduction::Variant;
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
fn every_format_with_prose_opens_with_the_problem_and_closes_the_proof() {
    for options in
        ["--format text", "--format markdown", "--format latex", "--variant falling", "--response 'gaussian 2'"]
    {
        let text = unwrapped(&format!("explain --example {options}"));
        for words in
            ["What is MCAP?", "t = 9 is a NO", "if and only if", "Polynomial size: This instance has", "In NP:"]
        {
            assert!(text.contains(words), "{options}: {words}");
        }
    }
}

#[test]
fn the_size_in_general_gives_the_size_of_figure_1() {
    // Figure 1 has ℓ = 3, m = 4 and q = 12.
    for (options, here, in_general) in [
        ("", "18 customers and 7 campaigns", "2ℓ + 3m customers and ℓ + m campaigns"),
        ("--variant three-slots", "14 customers and 7 campaigns", "2ℓ + 2m customers"),
        ("--variant falling", "6 customers and 8 campaigns", "2ℓ customers and ℓ + m + 1 campaigns"),
        ("--response '1, else 0.5'", "24 customers and 30 campaigns", "2q customers and m + 2q + 2 campaigns"),
    ] {
        let text = unwrapped(&format!("explain --example {options}"));
        assert!(text.contains(here) && text.contains(in_general), "{options}");
    }
}

#[test]
fn the_line_that_fails_is_one_that_a_formula_refutes() {
    for variant in Variant::ALL {
        let texts = ["all-eight", "not-all-equal"]
            .map(|name| unwrapped(&format!("explain @/cnf/{name}.cnf --variant {variant}")));
        let text = texts.concat();
        assert!(text.contains(variant.change()) || *variant == Variant::Paper, "{variant}");
        assert_eq!(text.contains("This line fails"), !variant.is_right(), "{variant}");
        for (refuted, line) in [
            ("\"satisfiable implies YES\" fails", "⇒ YES: This line fails"),
            ("\"YES implies satisfiable\" fails", "⇒ satisfiable: This line fails"),
        ] {
            assert!(!text.contains(refuted) || text.contains(line), "{variant}");
        }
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
fn falling_tells_its_own_argument() {
    let yes = unwrapped("explain --example --variant falling");
    for words in
        ["C1 C2 C3 C4 x1 x2 x3 news", "max 1 1 1 1 1 1 1 6", "t = 16", "u1' C3 C4 x1 news 0.5 × 8 4", "Claim 4"]
    {
        assert!(yes.contains(words), "{words}");
    }
    let no = unwrapped("explain @/cnf/all-eight.cnf --variant falling");
    for words in ["No valuation satisfies", "What stays short is C1", "within the bounds does is F = 19"] {
        assert!(no.contains(words), "{words}");
    }
}

#[test]
fn falling_borrows_no_sentence_from_the_paper() {
    for format in ["text", "svg", "latex", "markdown", "dot"] {
        for input in ["--example", "--example --exercise", "@/cnf/all-eight.cnf"] {
            let text = unwrapped(&format!("explain {input} --variant falling --format {format}"));
            assert!(text.contains("news") && (text.contains("0.5") || input.contains("exercise")), "{format}");
            for words in ["Property", "slack customers fill", "or none", "digit", "h = 3", "any h"] {
                assert!(!text.contains(words), "{format}: {words}");
            }
        }
    }
}

#[test]
fn the_library_writes_what_the_command_writes() {
    let mut options = Options::default();
    options.variant = Variant::Falling;
    let explanation = Explanation::new("Figure 1", &Formula::example(), &options);
    assert!(!explanation.is_summary() && !explanation.is_undecided());
    let formats = [Format::Text, Format::Html, Format::Svg, Format::Latex, Format::Markdown, Format::Dot];
    for (format, name) in formats.into_iter().zip(FORMATS) {
        let ran = Sandbox::new().run(&format!("explain --example --variant falling --width 80 --format {name}"));
        assert_eq!(explanation.render(format), ran.stdout);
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
    assert!(unwrapped("explain --formula 'a | !a' --variant low-target").contains("tried here do not show"));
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
            sandbox.pipe(empty, &format!("explain --exercise --format {format}")).exits(0);
            sandbox.pipe(empty, &format!("explain --variant falling --format {format}")).exits(0);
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

const SHOP: &str = r#"{
  "campaigns": [{"name": "letter", "weight": 3, "min": 0, "max": 1}, {"name": "coupon", "weight": 1, "min": 3, "max": 3},
                {"name": "call", "weight": 1, "min": 0, "max": 2}],
  "customers": [{"name": "north", "preferences": {"letter": 4, "call": 1}, "response": {"1": 1, "else": 0.5}},
                {"name": "south", "preferences": {"letter": 7, "coupon": 2}, "response": [1]},
                {"name": "west", "preferences": {"call": "1e20"}, "response": [1]}],
  "target": 30
}"#;
const PLAN: &str =
    r#"{"assignment": {"north": ["letter", "call"], "south": ["letter", "coupon"], "west": ["coupon"]}}"#;

fn shop() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("shop.json", SHOP).write("plan.json", PLAN);
    sandbox
}

#[test]
fn an_instance_shows_f_and_t_and_every_kind_of_finding() {
    for format in ["text", "html", "svg"] {
        let ran = shop().run(&format!("explain --instance shop.json --assignment plan.json --format {format}"));
        let mut ran = ran.exits(0).prints("6.5").prints("not valid").prints("1e20");
        for words in [
            "letter has 2 and allows 1",
            "coupon has 2 and needs 3",
            "call earns from 1 of its 2 places",
            "west has coupon",
            "south has r(2) = 0",
        ] {
            ran = ran.prints(words);
        }
    }
    let ran = shop().run("explain --instance shop.json --assignment plan.json --width 100").exits(0);
    let table = ran.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    for line in [
        "north 1 at h = 1, 0.5 at h ≥ 2 [4] . [1] 2 0.5 6.5",
        "south! 1 at h = 1 <7> <2> . 2 0! 0!",
        "west! 1 at h = 1 . <0> 1e20 1 1 0!",
        "weight 3 1 1",
        "count 2! 2! 1 paying 1 0 1!",
        "t = 30 F = 6.5",
    ] {
        assert!(table.contains(line), "{line}\n{}", ran.stdout);
    }
}

#[test]
fn a_valid_assignment_or_none_has_no_finding() {
    let sandbox = shop();
    sandbox.run("reduce --example -o figure.json").exits(0);
    sandbox.run("solve figure.json -o found.json");
    let valid = sandbox.run("explain --instance figure.json --assignment found.json").exits(0);
    assert!(valid.stdout.trim_end().ends_with("is valid: every bound holds, and F reaches t."), "{}", valid.stdout);
    let bare = sandbox.pipe(SHOP, "explain --instance -").exits(0);
    assert!(bare.stdout.trim_end().ends_with("t = 30") && !bare.stdout.contains('!'), "{}", bare.stdout);
}

#[test]
fn an_instance_refuses_what_needs_a_formula() {
    let sandbox = shop();
    for (options, words) in [
        ("--instance shop.json --format markdown", "text, html, svg, latex and dot"),
        ("--instance shop.json --example", "cannot be used with"),
        ("--instance shop.json --exercise", "cannot be used with"),
        ("--instance shop.json --variant unary", "apply to a formula"),
        ("--assignment plan.json", "--instance"),
        ("--instance - --assignment -", "only one of"),
        ("--instance shop.json --assignment plan.json -o plan.json", "input"),
        ("--instance plan.json", "plan.json"),
    ] {
        sandbox.run(&format!("explain {options}")).exits(2).tells(words);
    }
}

#[test]
fn an_instance_of_any_size_fits_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.run("generate planted --variables 30 --clauses 120 -o wide.cnf");
    sandbox.run("generate planted --variables 300 -o huge.cnf");
    for (name, is_drawn) in [("wide", true), ("huge", false)] {
        sandbox.run(&format!("reduce {name}.cnf -o instance.json")).exits(0);
        sandbox.pipe("v 1 0", &format!("encode {name}.cnf -o plan.json")).exits(1);
        let ran = sandbox.run("explain --instance instance.json --assignment plan.json --width 60").exits(0);
        assert!(ran.stdout.lines().all(|line| line.width() <= 60), "{}", ran.stdout);
        assert_eq!((ran.stdout.contains("s120''"), ran.stdout.contains("too big")), (is_drawn, !is_drawn));
        ran.prints("Campaigns below their min");
    }
    for format in ["text", "html", "svg", "latex", "dot"] {
        let empty = r#"{"campaigns": [], "customers": []}"#;
        sandbox.pipe(empty, &format!("explain --instance - --format {format}")).exits(0).prints("0 customers");
    }
}

#[test]
fn markup_in_an_instances_title_notes_and_names_stays_text() {
    let instance = Instance::read_json(SHOP.replace("north", r"<b>\u001b").replace("call", "<i>").as_bytes()).unwrap();
    let view = InstanceView::new("<u>", &instance, None).with_notes(vec!["<script>\x1b\nsecond line".into()]);
    for document in [view.to_html(), view.to_svg()] {
        for tag in ["b", "i", "u", "script"] {
            assert!(document.contains(&format!("&lt;{tag}&gt;")) && !document.contains(&format!("<{tag}>")), "{tag}");
        }
    }
    assert!(view.to_text(80).contains("\nsecond line\n") && !view.to_text(80).contains('\x1b'));
}
