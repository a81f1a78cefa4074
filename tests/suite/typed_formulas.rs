//! `--formula`.

use crate::support::{Sandbox, numbers};
use sat2mcap::cnf::{Formula, read_typed};

#[test]
fn every_spelling_gives_the_same_formula() {
    for text in [
        "(a | !b | c) & (b | c) & !a",
        "(a || ~b || c) && (b || c) && -a",
        "(a ∨ ¬b ∨ c) ∧ (b ∨ c) ∧ (−a)",
        "(a OR not b or c) AND ((b or !!c) and NOT (a))",
        r"$\left(a \lor \neg b \vee c\right) \land (b \/ c) \wedge \lnot a$",
        "(a v ~b v c) ^ (b V c)^~a",
        "(u v ~v v w) ^ (v v w) ^ ~u",
        "(a + b' + c)(b + c'')a’",
        "(a + (b)′ + c) (b + c) (a')",
        "(a ∨ b\u{305} ∨ c)·(b ∨ c)a\u{304}",
        "(y₁ ∨ y\u{304}₂ ∨ y₃) ∧ (y₂ ∨ y₃) ∧ y\u{305}₁\u{305}",
        r"(y_1 \lor \overline{y_{2}} \lor y_3) \cdot \big(y_2 \lor y_{3}\big) \land \bar{y}_{1}",
        r"\[(a + \bar b + c)(b + c) \wedge a^{\prime}\]",
        "(y1 ∨ y\u{2c9}2\u{200b} ∨ y3) ∧ (y2 ∨ y3) ∧ y\u{2c9}1",
        "(a + b\u{2bc} + c)(b + c\u{2b9}\u{2b9})(a)\u{2bc}",
        "(a \u{475} !b \u{1d20} c) \u{245} (b ν c) Λ !a",
        "[[1,-2,3],[2,3],[-1]]",
        "{{y_1,¬y_2,y_3},{y_2,y_3},{¬y_1}}",
        "[[1, -2, 3], [2, 3], [-1]]",
        "[(1, -2, 3), (2, 3), (-1,),]",
        "{{a, ¬b, c}, {b, c}, {a'}}",
        r"\left\{\{a, \bar{b}, c\}, \{b, c\}, \{\neg a\}\right\}",
        "{a, !b, c} {b, c} ∧ {!a}",
        "{a ∨ ¬b ∨ c, b v c, ¬a}",
    ] {
        let parsed = read_typed(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(numbers(&parsed.formula), [vec![1, -2, 3], vec![2, 3], vec![-1]], "{text}");
        assert_eq!(parsed.warnings, [], "{text}");
    }
}

#[test]
fn numbered_variables_keep_their_numbers() {
    for text in ["(x3 | !x1) & x7", "(3 | -1) & 7"] {
        assert_eq!(numbers(&text.parse().unwrap()), [vec![3, -1], vec![7]]);
    }
}

#[test]
fn products_and_sets_have_their_edge_cases() {
    for (text, clauses) in [
        ("a'(b + c)", vec![vec![-1], vec![2, 3]]),
        ("(a) v (b)", vec![vec![1, 2]]),
        ("1^2", vec![vec![1], vec![2]]),
        ("[[1, 2]]", vec![vec![1, 2]]),
        ("[[1], []]", vec![vec![1], vec![]]),
        ("{{a}, □}", vec![vec![1], vec![]]),
    ] {
        assert_eq!(numbers(&text.parse().unwrap()), clauses, "{text}");
    }
}

#[test]
fn a_doubtful_name_keeps_its_reading_and_gets_a_warning() {
    for (text, variables, names) in [
        ("ē & e", 2, ["`ē`", "`e`"]),
        ("(AvB) & ~A", 2, ["`AvB`", "`A` and `B`"]),
        ("p1vq & ~q", 2, ["`p1vq`", "`p1` and `q`"]),
        ("(ab + c) & a' & b", 4, ["`ab`", "`a` and `b`"]),
        ("y2 & !Y2", 2, ["`y2`", "`Y2`"]),
        ("y_{2} & !y₂", 2, ["`y_{2}`", "`y₂`"]),
        ("p & !\u{440}", 2, ["`p` and `\u{440}`", "U+0440"]),
        ("\u{392}_1 & !B1", 2, ["`\u{392}_1` and `B1`", "U+0392"]),
        ("χ2 & !x2", 2, ["`χ2` and `x2`", "U+03C7"]),
        ("k & !\u{43a}", 2, ["`k` and `\u{43a}`", "U+043A"]),
        ("(p\u{1c0}q) & !p & !q", 3, ["is one variable", "`p` and `q`"]),
        ("(pνq) & !p", 2, ["`pνq`", "`p` and `q`"]),
        ("rainΛsun", 1, ["`rainΛsun`", "`rain` and `sun`"]),
        ("Pᶜ & P", 2, ["`Pᶜ`", "`!P`"]),
        ("q\u{2bb}", 1, ["`q\u{2bb}`", "`!q`"]),
        ("\u{1c3}q & q", 2, ["`\u{1c3}q`", "`!q`"]),
        ("!q & q\u{3164}", 2, ["two variables", "U+3164"]),
        ("(p2,3) & (!p2,3)", 2, ["`p2,3`", "`p2` and `3`"]),
        ("(p₂,₃) & (!p₂,₃)", 2, ["`p₂,₃`", "`p₂` and `₃`"]),
        ("(p_i,j) & (!p_i,j)", 2, ["`p_i,j`", "`p_i` and `j`"]),
    ] {
        let parsed = read_typed(text).unwrap();
        let [warning] = &parsed.warnings[..] else { panic!("{text}: {:?}", parsed.warnings) };
        assert!(names.iter().all(|name| warning.to_string().contains(name)), "{warning}");
        assert_eq!(parsed.formula.variable_count(), variables);
    }
    for text in ["eve & love & ivy & Eva & tv", "x_1_12 & x_11_2 & x1 & x11", "a & \"A\"", "1 & 2 & 12", "māori | b"] {
        assert_eq!(read_typed(text).unwrap().warnings, [], "{text}");
    }
    for text in [
        "l1 & I1 & rn & m",
        "β & b & μ & M",
        "дождь & !снег",
        "νερό | ήλιος",
        "コーヒー | b",
        "yᵢ | yⱼ",
        "{y1, 2} {y_{1,2}}",
    ] {
        assert_eq!(read_typed(text).unwrap().warnings, [], "{text}");
    }
    Sandbox::new().run("verify --formula 'y2 & !Y2'").exits(0).prints("y2=1 Y2=0").tells("`y2` and `Y2` are two");
}

#[test]
fn a_mistake_is_located() {
    for (text, column, cause) in [
        ("a | b & c", 3, "not in CNF"),
        ("a & !(b | c)", 5, "not in CNF"),
        ("(a, b) & c | d", 10, "needs brackets"),
        ("(a b)", 4, "operator is missing"),
        ("P(x) & !P(y)", 2, "operator is missing"),
        ("p(1,2) & !p(2,1)", 2, "operator is missing"),
        ("(a | b) implies (c | d)", 9, "operator is missing"),
        ("(P)vQ", 4, "operator is missing"),
        (r"(a) \leftrightarrow (b | c)", 5, "unknown command"),
        ("(a + b)'", 8, "not in CNF"),
        (r"\overline{a \lor b}", 1, "not in CNF"),
        ("a\u{304}b", 1, "only part"),
        ("{a, ¬a}", 1, "could be one clause"),
        ("[]", 1, "could be an empty clause"),
        ("[[[1], [2]]]", 3, "expected a literal"),
        ("{{a & b}, {c}}", 5, "not in CNF"),
        ("[[1, 2], [3]", 1, "never closed"),
        ("a & (b | c", 5, "never closed"),
        ("(a | b & (!a | b) & (c | d)", 1, "never closed"),
        ("(a | b) & !a | c) & (c | d)", 17, "closes nothing"),
        ("a)", 2, "closes nothing"),
        ("a |", 4, "expected a variable"),
        ("", 1, "expected a variable"),
        ("a -> b", 3, "not a connective"),
        ("x^1 & x^2", 2, "superscript"),
        ("a ? b", 3, "unexpected `?`"),
        (&format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000)), 102, "too deeply"),
    ] {
        let error = text.parse::<Formula>().unwrap_err();
        assert!(
            error.cause.contains(cause) && error.place.unwrap().column == column && error.help.is_some(),
            "{text:.80}: {error}"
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
