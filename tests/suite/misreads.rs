//! A file that could mean something else is refused or warned of, and never silently misread.

use crate::support::{Ran, Sandbox, numbers};
use sat2mcap::cnf::{DimacsOptions, DimacsWarning, ParsedDimacs, read_dimacs};

/// Its export has the cells x1 to x4, and each could earn something.
const INSTANCE: &str = r#"{
  "campaigns": [{"name": "mail", "weight": 1, "min": 0, "max": 1}, {"name": "call", "weight": 1, "min": 0, "max": 1}],
  "customers": [
    {"name": "north", "preferences": {"mail": 1, "call": 5}, "response": [1]},
    {"name": "south", "preferences": {"mail": 3, "call": 2}, "response": [1]}
  ]}"#;

const RATINGS: &str = "customer,mail,call\nnorth,4,2\nsouth,1,5\neast,3,3\nwest,2,4\n";

fn read(text: &str) -> Result<ParsedDimacs, String> {
    read_dimacs(text.as_bytes(), DimacsOptions::default()).map_err(|error| error.to_string())
}

#[test]
fn without_a_header_what_could_be_another_notation_is_refused() {
    for (text, place, words) in [
        ("2 1\n1 0\n-1 0\n", "line 1,", "counts"),
        ("c mine\n3\n1 -2 0\n-1 3 0\n", "line 2,", "counts"),
        ("3 2 9\n1 -2 0\n-1 3 0\n", "line 1,", "counts"),
        ("2 1 0\n1 0\n-1 0\n", "line 1,", "counts"),
        ("4 2 0\n1 2 -3 0\n-1 -2 4 0\n", "line 1,", "counts"),
        ("3 2 1 -2 0 -1 0 2 0\n", "line 1,", "counts"),
        ("9 1 2 0\n4 -1 0\n4 -2 0\n", "line 1,", "weighted CNF"),
        ("1 1 0\n1 -1 2 0\n1 -2 0\n", "line 1,", "weighted CNF"),
        ("1 -2 3 0\n2 2 0\n3 -3 0\n", "line 1,", "its number"),
        ("3 1 2 0\n1 -2 0\n2 -3 0\n1 3 0\n3 -1 0\n2 -1 0\n", "line 1,", "weighted CNF"),
        ("1 -2 0 5\n-1 0 7\n2 0\n", "line 1, column 8", "a weight or a remark"),
        ("-1 2\n1 2\n-2 0\n", "line 1,", "lost its 0"),
        ("1 -2 0\n0 1 2 0\n", "line 2,", "lone 0"),
        ("1 -1 0\n-1 -1 0\n", "line 1,", "matrix"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.starts_with(place) && error.contains(words) && error.contains("p cnf"), "{text:?}: {error}");
    }
}

#[test]
fn plain_clauses_need_no_header() {
    for text in [
        "1 0\n-1 0\n",
        "3 1 2 0\n",
        "1 2 0\n-1 -2 0\n",
        "1 2 0\n1 -2 0\n",
        "2 3 0\n1 -2 0\n-1 3 0\n",
        "1 -2 0\n2 3 0\n3 -1 0\n",
        "1 2 0\n1 3 0\n1 4 0\n2 3 0\n2 4 0\n3 4 0\n",
        "5 1 0\n-7 -1 0\n",
    ] {
        let parsed = read(text).unwrap();
        assert_eq!(
            (parsed.formula.clause_count(), parsed.warnings),
            (text.lines().count(), vec![DimacsWarning::NoHeader])
        );
    }
    let wrapped = read("1 0\n-1 2\n3 0\n").unwrap();
    assert_eq!(numbers(&wrapped.formula), [vec![1], vec![-1, 2, 3]]);
    assert_eq!(wrapped.warnings, [DimacsWarning::NoHeader, DimacsWarning::UncheckedWrap { line: 2 }]);
}

#[test]
fn a_typed_formula_in_a_file_is_sent_to_its_option() {
    for text in ["x3 & !x1", "a or b", "e | f", "p ∨ q", "w v z", "s&t", "1 | -2", "c | d", "[[1, -2], [2]]", "!rain"]
    {
        assert!(read(text).is_err_and(|error| error.contains("--formula")), "{text}: {:?}", read(text));
    }
    assert!(read("p cnf 1 1 c one (or two)\n1 0").is_ok());
}

#[test]
fn a_maxsat_answer_is_named() {
    for answer in ["c found\no 2\ns OPTIMUM FOUND\nv 1 2 -3\n", "o 1\ns SATISFIABLE\nv 001\n"] {
        Sandbox::new().pipe(answer, "encode --example").exits(2).tells("MaxSAT");
    }
}

#[test]
fn an_answer_with_no_solution_or_a_part_of_one_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("it.json", INSTANCE);
    for (answer, words) in [
        ("x1  0.0\n   ...\nx4  0.0\nLength: 4\n", "line 2, column 1: the list is cut off"),
        ("x2 1\n…\nx9 1\n", "the list is cut off"),
        ("x2 1\n [ reached max.print -- omitted 3 entries ]\n", "the list is cut off"),
        ("x1 0\nx2 1\n", "no value for x3"),
        ("objective value: 8\nx7 1\n", "only part of one"),
        ("o -8\nv x7\n", "only part of one"),
        (r#"{"SolutionInfo": {"Status": 9, "ObjVal": "1e+100", "SolCount": 0}}"#, "holds no solution"),
        (r#"{"SolutionInfo": {"Status": 9, "ObjVal": 0, "SolCount": "0"}}"#, "holds no solution"),
        (r#"{"SolutionInfo": {"Status": 2, "ObjVal": 8, "SolCount": 1}}"#, "holds no solution"),
        ("<CPLEXSolution><variables></variables></CPLEXSolution>", "holds no solution"),
    ] {
        sandbox.pipe(answer, "check it.json").exits(2).tells(words);
    }
    for nothing in [
        "x1 0\nx2 0\nx3 0\nx4 0\n",
        "o 0\nv x5\n",
        "# Primal solution values\nFeasible\n# Columns -1 sparse\nx5 1 0\n",
        r#"{"SolutionInfo": {"Status": 2, "ObjVal": 0, "SolCount": 1}}"#,
    ] {
        sandbox.pipe(nothing, "check it.json").exits(0).prints("F = 0");
    }
}

fn learn(ratings: &str, customers: &str) -> Ran {
    let sandbox = Sandbox::new();
    sandbox.write("campaigns.csv", "campaign,weight,min,max\nmail,1,0,1\ncall,1,0,1\n");
    sandbox.write("history.csv", "customer,campaign,responded\nnorth,mail,1\n");
    sandbox.write("ratings.csv", ratings).write("customers.csv", format!("customer,category\n{customers}north,a\n"));
    sandbox.run("learn --campaigns campaigns.csv --history history.csv --ratings ratings.csv --customers customers.csv")
}

#[test]
fn margins_and_further_titles_are_no_customers() {
    for title in ["All", "(all)", "Mean", "Overall", "Gesamtergebnis"] {
        learn(&format!("{RATINGS}{title},10,14\n"), "")
            .exits(2)
            .tells("line 6, column 1: this looks like a row of totals");
    }
    let internal = "\"{\"\"ImportId\"\":\"\"a\"\"}\",\"{\"\"ImportId\"\":\"\"b\"\"}\"\n";
    learn(RATINGS, &format!("Member,Region\n{internal}")).exits(2).tells("on lines 2 and 3");
    learn(RATINGS, "Member,Where do you live?\n").exits(2).tells("on line 2:");
}

#[test]
fn a_rating_far_outside_the_rest_gets_a_warning() {
    let warned = learn(&format!("{RATINGS}inland,98,99\n"), "").exits(0);
    warned.tells("line 6, column 2: the rating `98`, with 1 more cell like it").tells("which reach `5`");
    for ratings in [RATINGS, "customer,mail,call\nnorth,1,1\nsouth,1,5\n"] {
        assert!(!learn(ratings, "").exits(0).stderr.contains("far outside"));
    }
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let sandbox = Sandbox::new();
    for (line, words) in [
        (
            "solve --example -o a.XLSX",
            "a.XLSX is written as JSON, and is no .xlsx file; the extensions known here are .json, .csv",
        ),
        ("solve --example --compare -o a.csv", "written as plain text"),
        ("verify --example -o a.pdf", "written as plain text"),
        ("verify --example -o a.json", ".json with --json"),
        ("hunt --exhaustive 3 -o a.html", "written as plain text"),
        ("explain --example -o a.docx", ".html, .svg, .tex"),
        ("explain --example --format svg -o a.html", "written as SVG"),
        ("reduce --example -o a.mps", ".json, .opb, .lp"),
        ("encode --example --valuation 110 -o a.csv", "written as JSON"),
        ("generate pigeonhole --holes 2 -o a.cnf.gz", "written as DIMACS"),
        ("classify --response 1 -o a.png", "written as plain text"),
    ] {
        sandbox.run(line).exits(0).tells(words);
    }
    for line in ["solve -o a.csv", "solve -o a.txt", "solve -o plan", "verify --json -o a.jsonl", "verify -o a.log"] {
        assert_eq!(sandbox.run(&format!("{line} --example")).exits(0).stderr, "", "{line}");
    }
}
