//! `reduce`, `solve`, `check`, `encode`, `decode` and `generate`, as a user runs them.

use crate::support::{Sandbox, without_hanging};
use serde_json::json;

#[test]
fn witnesses_go_there_and_back_through_files() {
    let sandbox = Sandbox::new();
    sandbox.run("reduce @/cnf/one-solution.cnf -o instance.json").exits(0);
    sandbox.run("solve instance.json -o found.json").exits(0).prints("yes");
    sandbox.run("check instance.json found.json").exits(0).prints("valid");
    assert_eq!(sandbox.run("decode @/cnf/one-solution.cnf found.json").exits(0).stdout, "v 1 2 3 0\n");
    for model in ["c solver 1.0\ns SATISFIABLE\nv 1 2\nv 3 0\n", "SAT\n1 2 3 0\n"] {
        let assignment = sandbox.pipe(model, "encode @/cnf/one-solution.cnf").exits(0).stdout;
        assert_eq!(sandbox.pipe(&assignment, "check instance.json --json").exits(0).json()["fitness"], "1114444444");
    }
}

#[test]
fn a_false_valuation_fails_its_checks() {
    let sandbox = Sandbox::new();
    let assignment = sandbox.pipe("v -1 -2 -3 0", "encode --example").exits(1).tells("clause 1 false").stdout;
    sandbox
        .pipe(&assignment, "check --example")
        .exits(1)
        .prints("campaign C1 makes 3 recommendations, below its min of 4");
    sandbox.pipe(&assignment, "decode --example").exits(1);
    sandbox.pipe("s UNSATISFIABLE", "encode --example").exits(2).tells("no model");
    sandbox.pipe("v 1 -1 0", "encode --example").exits(2).tells("both true and false");
}

#[test]
fn all_eight_clauses_miss_the_target_by_one() {
    let sandbox = Sandbox::new();
    let instance = sandbox.run("reduce @/cnf/all-eight.cnf").prints("\"target\": 11144444444").stdout;
    assert_eq!(sandbox.pipe(&instance, "solve --json").exits(0).json()["answer"], "no");
    let best = sandbox.pipe(&instance, "solve --optimize --json").exits(0).json();
    assert_eq!([&best["answer"], &best["fitness"], &best["bound"]], ["optimal", "11144444443", "11144444443"]);
    assert_eq!(sandbox.pipe(&instance, "solve --method greedy --json").exits(3).json()["answer"], "unknown");
}

#[test]
fn counting_that_defeats_clause_learning_is_still_decided() {
    // 29 customers who take one campaign each cannot fill 30 campaigns, and the prices leave no room.
    let campaigns: Vec<_> = (0..30).map(|j| json!({"name": j.to_string(), "weight": 1, "min": 0, "max": 1})).collect();
    let ones: serde_json::Map<_, _> = (0..30).map(|j| (j.to_string(), json!(1))).collect();
    let customers: Vec<_> =
        (0..29).map(|i| json!({"name": i.to_string(), "preferences": ones, "response": [1]})).collect();
    let instance = json!({"campaigns": campaigns, "customers": customers, "target": 30});
    assert_eq!(Sandbox::new().pipe(&instance.to_string(), "solve --json").exits(0).json()["answer"], "no");
}

#[test]
fn seeds_decide_everything_and_threads_nothing() {
    let sandbox = Sandbox::new();
    for kind in ["random", "planted", "marketing --customers 9"] {
        let [first, again, other] =
            [1, 1, 2].map(|seed| sandbox.run(&format!("generate {kind} --seed {seed}")).exits(0).stdout);
        assert!(first == again && first != other, "{kind}");
    }
    sandbox.run("generate marketing --customers 1100 --campaigns 4 -o m.json").exits(0);
    for method in ["exact", "swarm"] {
        let [one, three] = [1, 3]
            .map(|jobs| sandbox.run(&format!("solve m.json --json --method {method} --jobs {jobs}")).exits(0).stdout);
        assert_eq!(one, three, "{method}");
    }
}

#[test]
fn generated_formulas_have_their_known_answers() {
    let sandbox = Sandbox::new();
    for (kind, code) in
        [("planted --variables 8 --clauses 200", 10), ("random --variables 8 --clauses 200", 20), ("pigeonhole", 20)]
    {
        sandbox.pipe(&sandbox.run(&format!("generate {kind}")).stdout, "verify --competition").exits(code);
    }
}

#[test]
fn compare_runs_every_heuristic_against_the_proved_bound() {
    let sandbox = Sandbox::new();
    let lines = sandbox
        .pipe(&sandbox.run("generate marketing --customers 200").stdout, "solve --compare --json")
        .exits(0)
        .json_lines();
    assert_eq!(
        lines.iter().map(|line| line["method"].as_str().unwrap()).collect::<Vec<_>>(),
        ["greedy", "improve", "lagrange", "genetic", "swarm", "exact"]
    );
    assert!(
        lines.iter().all(|line| line["gap"].as_f64().unwrap() < 0.05 && line["bound"] == lines[5]["fitness"]),
        "{lines:?}"
    );
}

#[test]
fn a_plan_keeps_names_as_text() {
    let sandbox = Sandbox::new();
    let names = ["=1+1", " @x", "a;-b", "plain, \"quoted\""];
    let customers = names.map(|name| json!({"name": name, "preferences": {"+mail": 1}, "response": [1]}));
    let instance = json!({"campaigns": [{"name": "+mail", "weight": 1, "min": 0, "max": 9}], "customers": customers});
    sandbox.pipe(&instance.to_string(), "solve -o plan.csv").exits(0);
    assert_eq!(
        sandbox.read("plan.csv"),
        "customer,campaign\n'=1+1,'+mail\n' @x,'+mail\na;'-b,'+mail\n\"plain, \"\"quoted\"\"\",'+mail\n"
    );
}

#[test]
fn a_plan_reads_back_as_written_and_as_a_spreadsheet_saves_it() {
    let sandbox = Sandbox::new();
    let solve = |names: &[&str]| {
        let customer = |name| json!({"name": name, "preferences": {"+mail": 1}, "response": [1]});
        let campaigns = [json!({"name": "+mail", "weight": 1, "min": 0, "max": 99})];
        let instance = json!({"campaigns": campaigns, "customers": names.iter().map(customer).collect::<Vec<_>>()});
        sandbox.write("it.json", instance.to_string()).run("solve it.json -o plan.csv").exits(0);
    };
    solve(&["=1+1", "a", " a", "A", "\"a\"", "a;-b", "two\r\nlines,", "", "é", "e\u{301}", "customer", "total"]);
    sandbox.run("check it.json plan.csv").exits(0).prints("F = 12");

    solve(&["=1+1", "crème"]);
    sandbox.write("plan.csv", b"Plan\r\nCampaign;Customer\r\n+mail;=1+1\r\n;\r\n'+mail;cr\xe8me\r\n");
    sandbox.run("check it.json plan.csv").exits(0).prints("F = 2");
    for (rows, cause) in [("x,+mail", "line 2, column 1: unknown customer `x`"), ("crème,+mail\ncrème,+mail", "line 3")]
    {
        sandbox.pipe(&format!("customer,campaign\n{rows}"), "check it.json").exits(2).tells(cause);
    }
    solve(&["=a", "'=a"]);
    sandbox.run("check it.json plan.csv").exits(2).tells("more than one customer");

    let plan = sandbox.pipe(&sandbox.run("reduce @/cnf/one-solution.cnf").stdout, "solve -o plan.csv");
    plan.exits(0);
    assert_eq!(sandbox.run("decode @/cnf/one-solution.cnf plan.csv").exits(0).stdout, "v 1 2 3 0\n");
}

#[test]
fn a_solvers_output_is_not_called_a_formula() {
    for output in ["c solver 1.0\ns SATISFIABLE\nv 1 2 3 0\n", "SAT\n1 2 3 0\n", "c opb\nv x1 -x2\n"] {
        for command in ["check", "decode"] {
            Sandbox::new().pipe(output, &format!("{command} --example")).exits(2).tells("a solver's output");
        }
    }
    Sandbox::new().run("check --example @/cnf/figure-1.cnf").exits(2).tells("a DIMACS formula");
}

#[test]
fn saved_results_belong_to_the_last_run() {
    let sandbox = Sandbox::new();
    sandbox.run("solve --example -o plan.csv").exits(0);
    sandbox.run("solve --formula 'a & !a' -o plan.csv").exits(0).tells("no rows");
    assert_eq!(sandbox.read("plan.csv"), "customer,campaign\n");
    sandbox.run("solve --formula 'a & !a' --optimize --certificate .").exits(0);
    sandbox.run("check formula.instance.json formula.assignment.json").exits(0);
}

#[test]
fn exports_hold_every_cell_and_state_their_limits() {
    let sandbox = Sandbox::new();
    let opb = sandbox.run("reduce --example --format opb").exits(0).stdout;
    let rows = opb.lines().filter(|line| !line.starts_with('*')).count();
    // 18 × 7 cells, a size for each customer, and 30 cells that pay.
    assert!(
        opb.starts_with(&format!("* #variable= 174 #constraint= {rows} #equal= 0 intsize= "))
            && opb.ends_with(">= 1114444 ;\n")
    );
    assert_eq!(sandbox.run("solve --formula 'a | b | c' --export small.lp").exits(0).stderr, "");
    sandbox.run("reduce @/cnf/twenty-clauses.cnf --format lp").exits(0).tells("do not fit a double");
    sandbox.run("generate random --variables 5000 -o large.cnf").exits(0);
    sandbox
        .write("large.opb", "earlier")
        .run("reduce large.cnf -o large.opb")
        .exits(3)
        .tells("over the limit of 2,048 MiB");
    assert_eq!(sandbox.read("large.opb"), "earlier");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("generate random --variables 100000").spawn().unwrap();
    drop(child.stdout.take());
    let output = without_hanging(|| child.wait_with_output()).unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(141), Vec::new()));
}

#[test]
fn mistakes_on_the_command_line_get_a_remedy() {
    let sandbox = Sandbox::new();
    sandbox.run("solve @/cnf/figure-1.cnf").exits(2).tells("`sat2mcap reduce`");
    sandbox.run("verify @/tests/fixtures/instance-v1.json").exits(2).tells("goes to `solve`");
    sandbox.run("solve @/cnf/figure-1.cnf --variant falling").exits(2).tells("`sat2mcap reduce`");
    sandbox.pipe(&sandbox.run("solve --example").stdout, "decode --example").exits(2).tells("`solve --json`");
    for format in ["opb", "lp"] {
        let export = sandbox.run(&format!("reduce --example --format {format}")).stdout;
        sandbox.pipe(&export, "solve").exits(2).tells("an export");
    }
    for formula in ["p cnf 3 2\n1 2 3 0\n", "(a | b)"] {
        assert!(!sandbox.pipe(formula, "hunt --replay -").exits(2).stderr.contains("--"), "{formula}");
    }
    sandbox.run("verify --example @/cnf/figure-1.cnf").exits(2).tells("use one of them");
    sandbox.run("check - -").exits(2).tells("only one of");
    sandbox.run("solve --example --timeout nan").exits(2).tells("number of seconds");
    sandbox.run("solve --example -o missing/plan.json").exits(2).tells("folder does not exist");
    sandbox.write("own.cnf", "1 0").run("reduce own.cnf -o ./own.cnf").exits(2).tells("it is an input");
    sandbox.run("solve --example -o model.lp").exits(2).tells("--export");
    sandbox.run("explain --example -o lesson.htm").exits(0);
    assert!(sandbox.read("lesson.htm").contains("<html"));
    sandbox.run("explain --example -o lesson.pdf").exits(2).tells("convert");
    sandbox.run("hunt --replay @/cnf/wide-clause.cnf --program cat").exits(2).tells("strict 3-CNF");
    sandbox.run("completions bash").exits(0).prints("--sat-solver");
}

#[test]
fn a_missing_clause_is_accepted_only_with_ignore_header() {
    let (sandbox, cut_off) = (Sandbox::new(), "p cnf 3 2\n1 2 3 0\n");
    sandbox.pipe(cut_off, "reduce").exits(2).tells("pass --ignore-header");
    sandbox.pipe(cut_off, "reduce --ignore-header --output instance.json").exits(0).tells("warning");
    assert_eq!(sandbox.read("instance.json"), sandbox.pipe("p cnf 3 1\n1 2 3 0\n", "reduce").exits(0).stdout);
}
