//! `verify`, as a user runs it.

use crate::support::Sandbox;

const UNSAT: &str = "p cnf 1 2\n1 0\n-1 0\n";

#[test]
fn every_bundled_formula_gets_the_answer_in_its_comment() {
    let lines = Sandbox::new().run("verify @/cnf --json --jobs 3").exits(0).json_lines();
    assert!(lines.len() >= 12 && lines.is_sorted_by_key(|line| line["file"].as_str()));
    for line in lines {
        let satisfiable = std::fs::read_to_string(line["file"].as_str().unwrap()).unwrap().starts_with("c SAT");
        let expected = if satisfiable { ["agree", "sat", "yes"] } else { ["agree", "unsat", "no"] };
        assert_eq!(["verdict", "sat", "mcap"].map(|field| line[field].as_str().unwrap()), expected, "{line}");
    }
}

#[test]
fn the_report_shows_each_step_without_colour() {
    let ran = Sandbox::new().run("verify --example").exits(0).prints("18 customers, 7 campaigns, t = 1114444");
    assert_eq!((ran.stdout.matches(" ok: ").count(), ran.stdout.contains('\x1b')), (5, false));
    Sandbox::new().run("verify @/cnf/colour-wheel.cnf").prints("t = 1111111111...4444444444 (54 digits)");
}

#[test]
fn the_valuation_lists_every_declared_variable() {
    let line = Sandbox::new().pipe("p cnf 4 1\n3 0\n", "verify --json").exits(0).json();
    assert_eq!(line["valuation"], serde_json::json!([-1, -2, 3, -4]));
}

#[test]
fn strict_refuses_what_the_normal_form_mends() {
    let sandbox = Sandbox::new();
    sandbox
        .run("verify @/cnf/untidy.cnf")
        .exits(0)
        .prints("dropped 1 repeated literal, dropped 1 tautological clause, dropped 4 unused");
    sandbox.run("verify --strict --example").exits(0);
    for (clause, cause) in
        [("1 2 1", "repeats"), ("1 2 -1", "tautology"), ("1 2", "2 literals"), ("1 2 4", "variable 3 is unused")]
    {
        sandbox.pipe(&format!("{clause} 0"), "verify --strict").exits(2).tells(cause);
    }
}

#[test]
fn a_wrong_instance_or_witness_map_disagrees() {
    let sandbox = Sandbox::new();
    sandbox
        .run("verify @/cnf/all-eight.cnf --variant low-target")
        .exits(1)
        .prints("disagree: \"YES implies satisfiable\" fails");
    sandbox.run("verify --example --variant swapped-literals").exits(1).prints("SAT and YES match").prints("FAILED");
}

#[test]
fn one_bad_file_stops_nothing_and_the_lowest_code_wins() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.cnf", "what").write("in/deep/b.CNF.gz", UNSAT).write("in/notes.txt", "no formula");
    sandbox.run("verify in").exits(2).prints("2 formulas: 1 agree, 0 disagree, 0 undecided, 1 error");
    let lines =
        sandbox.run("verify in missing.cnf @/cnf/all-eight.cnf --variant four-slack --json").exits(1).json_lines();
    assert_eq!(
        lines.iter().map(|line| line["verdict"].as_str().unwrap()).collect::<Vec<_>>(),
        ["error", "disagree", "error", "disagree"]
    );
    assert!(lines[0]["error"].as_str().unwrap().contains("line 1, column 1"));
    sandbox.run("verify @/src").exits(2).tells("no .cnf file");
}

#[test]
fn competition_mode_is_a_sat_solver_that_verify_can_use() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.run("verify --competition @/cnf/one-solution.cnf").exits(10).stdout,
        "s SATISFIABLE\nv 1 2 3 0\n"
    );
    assert_eq!(sandbox.pipe(UNSAT, "verify --competition").exits(20).stdout, "s UNSATISFIABLE\n");
    sandbox.run(&format!("verify @/cnf --sat-solver \"'{}' verify --competition\"", crate::support::BINARY)).exits(0);
}

#[test]
fn a_wrong_or_broken_sat_solver_never_agrees() {
    for (script, code, words) in [
        ("echo s UNSATISFIABLE", 1, "the formula is UNSAT"),
        ("echo s SATISFIABLE; echo v -1 -2 -3 0", 1, "the SAT solver is at fault"),
        ("echo s SATISFIABLE", 3, "no `v` lines"),
        ("echo s UNKNOWN", 3, "did not decide"),
        ("echo s SATISFIABLE; echo v -1; kill -9 $$", 2, "cut off"),
        ("echo s SATISFIABLE; printf 'v 1 -'; kill -9 $$", 2, "cut off"),
        ("echo s SATISFIABLE; echo v 1 2; exit 137", 2, "cut off"),
        ("echo s SATISFIABLE; kill -9 $$", 2, "cut off"),
        ("echo s SATISFIABLE; echo v -1", 2, "cut off"),
        ("echo s SATISFIABLE; echo v 9 0", 2, "beyond the formula"),
        ("echo out of memory >&2; exit 7", 2, "out of memory"),
    ] {
        Sandbox::new()
            .write("solver.sh", script)
            .run("verify --example --json --sat-solver 'sh solver.sh'")
            .exits(code)
            .prints(words);
    }
}

#[test]
fn a_solver_may_chatter_and_write_its_model_to_a_file() {
    let sandbox = Sandbox::new();
    let chatter = "SAT solver 2.1\nSAT 2009\nUnknown option\n12 34\n50 % done\n| restarts |\n";
    for answer in ["s SATISFIABLE\nv 1 2\nc half\nv 3 0\n7 conflicts\n", "SATISFIABLE\n1 2 3 0\n", "SAT\nv 1 2 3\n"] {
        sandbox.write("answer.txt", format!("{chatter}{answer}")).write("solver.sh", "cat answer.txt");
        sandbox.run("verify @/cnf/one-solution.cnf --sat-solver 'sh solver.sh'").exits(0);
        assert_eq!(sandbox.run("encode @/cnf/one-solution.cnf answer.txt").exits(0).stderr, "");
    }
    sandbox.write("answer.txt", format!("{chatter}s UNSATISFIABLE\n"));
    sandbox.run("verify @/cnf/all-eight.cnf --sat-solver 'sh solver.sh'").exits(0);
    sandbox.write("solver.sh", r#"echo SATISFIABLE; [ -z "$2" ] || printf 'SAT\n1 2 3 0\n' > "$2""#);
    sandbox.run("verify @/cnf/one-solution.cnf --sat-solver 'sh solver.sh'").exits(0);

    sandbox.pipe("1 2\n3 0\n", "encode @/cnf/one-solution.cnf").exits(0);
    sandbox.pipe("v 1 2", "encode --example").exits(0).tells("may be cut off");
    sandbox.pipe("v 1 2x 0", "encode --example").exits(2).tells("line 1, column 5: expected a literal");
    sandbox.run("encode --example @/cnf/one-clause.cnf").exits(2).tells("looks like a DIMACS formula");
}

#[test]
fn a_folder_counts_what_it_skips() {
    let sandbox = Sandbox::new();
    for name in ["a.dimacs", "b.cnf.lzma", "c.DIMACS.gz", "d.lzma", "e.tar.lzma", "deep/f.txt"] {
        sandbox.write(&format!("in/{name}"), UNSAT);
    }
    sandbox.run("verify in").exits(0).prints("4 formulas: 4 agree").prints("2 files skipped");
    assert_eq!(sandbox.run("verify in --json").exits(0).tells("2 files skipped").json_lines().len(), 4);
}

#[test]
fn an_undecided_sat_solver_leaves_the_mcap_answer_standing() {
    let sandbox = Sandbox::new();
    let ran = sandbox.write("solver.sh", "echo s UNKNOWN").run("verify --example --sat-solver 'sh solver.sh'");
    ran.exits(3).prints("the MCAP side decided (YES), but the SAT solver did not");
}

#[test]
fn dp_is_a_second_opinion_on_small_formulas_only() {
    let sandbox = Sandbox::new();
    sandbox.run("verify --method dp @/cnf/figure-1.cnf @/cnf/short-clauses.cnf").exits(0);
    sandbox.run("verify --method dp @/cnf/twenty-clauses.cnf").exits(3).prints("over the limit of 2 GiB");
}

#[test]
fn a_timeout_stops_both_solvers() {
    let sandbox = Sandbox::new();
    sandbox.run("generate pigeonhole --holes 20 -o hard.cnf").exits(0);
    let line = sandbox.run("verify hard.cnf --timeout 0.3 --json").exits(3).json();
    assert_eq!(
        ["verdict", "sat", "mcap"].map(|field| line[field].as_str().unwrap()),
        ["undecided", "unknown", "unknown"]
    );
    let reason = line["reason"].as_str().unwrap();
    assert!(reason.contains("the MCAP solver did not") && reason.contains("the SAT solver did not"), "{reason}");
}

/// Says that an order of so many elements has no least one. varisat needs minutes from 30 on.
#[cfg(unix)]
pub(crate) fn ordering_principle(size: i32) -> sat2mcap::cnf::Formula {
    use itertools::Itertools;

    let below = |a: i32, b: i32| a * size + b + 1;
    let has_one_below = (0..size).map(|b| (0..size).filter(|&a| a != b).map(|a| below(a, b)).collect());
    let transitive =
        (0..size).permutations(3).map(|it| vec![-below(it[0], it[1]), -below(it[1], it[2]), below(it[0], it[2])]);
    let antisymmetric = (0..size).combinations(2).map(|it| vec![-below(it[0], it[1]), -below(it[1], it[0])]);
    crate::support::formula(&has_one_below.chain(transitive).chain(antisymmetric).collect_vec())
}

#[cfg(unix)]
#[test]
fn kissat_decides_where_varisat_is_stuck() {
    let (sandbox, mut dimacs) = (Sandbox::new(), Vec::new());
    ordering_principle(30).write_dimacs(&mut dimacs).unwrap();
    sandbox.write("order.cnf", dimacs);
    sandbox.run("verify order.cnf").exits(0).prints("Kissat");
    // Under a timeout, Kissat is another process.
    let lines = sandbox.run("verify order.cnf @/cnf/all-eight.cnf --timeout 600 --json").exits(0).json_lines();
    assert_eq!([&lines[0]["sat_solver"], &lines[1]["sat_solver"]], ["kissat", "varisat"]);
    sandbox.run("hunt --replay order.cnf --timeout 600").exits(0);
}

#[cfg(unix)]
#[test]
fn the_library_has_kissat_under_a_timeout_too() {
    use sat2mcap::verify::{Options, SatSolver, Verdict, verify};

    let mut options = Options::default();
    options.timeout = Some(std::time::Duration::from_mins(10));
    let report = verify(&ordering_principle(30), &options).unwrap();
    assert_eq!((report.verdict(), report.sat_solver()), (Verdict::Agree, &SatSolver::Kissat));
}
