//! What other solvers say comes back: answers to an export, and models of a formula.

use crate::support::Sandbox;
use sat2mcap::mcap::{Assignment, Instance, check};

/// Its export has the cells x1 to x4, and x5 to x9 besides. The best assignment is x2 and x3.
const INSTANCE: &str = r#"{
  "campaigns": [{"name": "mail", "weight": 1, "min": 1, "max": 1}, {"name": "call", "weight": 1, "min": 0, "max": 1}],
  "customers": [
    {"name": "north", "preferences": {"mail": 1, "call": 5}, "response": [1]},
    {"name": "south", "preferences": {"mail": 3}, "response": [1]}
  ]}"#;

const HIGHS: &str = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 8\n# Columns 9\n\
    x6 0\nx7 1\nx9 1\nx1 -0\nx3 0.9999999999\nx2 1\nx4 1e-12\nx5 1\nx8 1\n# Rows 1\nr1 1\n\n\
    # Dual solution values\nInfeasible\n# Columns 9\nx1 -4\n";

const SCIP_LOG: &str = "SCIP Status        : problem is solved [optimal solution found]\n\
    Conflict Analysis  :  Time  Calls\n  infeasible LP    :  0.00  0\n";

/// A pool, whose second solution is worse.
const CPLEX: &str = r#"<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolutions version="1.2"><CPLEXSolution version="1.2">
 <header solutionName="incumbent" objectiveValue="8"/>
 <linearConstraints><constraint name="r1" index="0" slack="0"/></linearConstraints>
 <variables>
  <variable name="x1" index="0" value="-0"/>
  <variable name="x3" index="1" value="0.99999999999999989"/>
  <variable value="1" name="x2"></variable>
 </variables>
</CPLEXSolution>
<CPLEXSolution version="1.2"><variables><variable name="x1" index="0" value="1"/></variables></CPLEXSolution>
</CPLEXSolutions>"#;

const GUROBI: &str = r#"{"SolutionInfo": {"Status": 2, "ObjVal": 8},
 "Vars": [{"VarName": "x3", "X": 1}, {"VarName": "x2", "X": "1.0e+00"}, {"VarName": "x1", "X": -0}]}"#;

fn read(answer: &str) -> Result<String, String> {
    let instance = Instance::read_json(INSTANCE.as_bytes()).unwrap();
    let assignment = Assignment::read(&instance, answer.as_bytes()).map_err(|error| error.to_string())?;
    let mut plan = Vec::new();
    assignment.write_csv(&instance, &mut plan).unwrap();
    let rows = String::from_utf8(plan).unwrap().replace("customer,campaign\n", "").replace('\n', " ");
    Ok(format!("{rows}F = {}", check(&instance, &assignment).fitness))
}

#[test]
fn each_solvers_layout_gives_the_same_assignment() {
    for answer in [
        "c a solver\no -8\ns OPTIMUM FOUND\nv -x1 x2 x3\nv -x4 x5 -x6 x7 x8 x9\n",
        "\x1b[1;32ms SATISFIABLE\x1b[0m\r\n\x1b[mv x3 ~x4 x2 ~x1\x1b(B\x1b[m\r\n",
        "v x2 x3",
        "c Answer: 1\nv x1 -x2 -x3 -x4\no -1\nc Answer: 2\nv -x1 x2\nv x3 -x4\no -8\ns UNKNOWN\n",
        HIGHS,
        CPLEX,
        GUROBI,
        &format!("{SCIP_LOG}objective value: 8\nx2 1 \t(obj:0)\nx3 1 \t(obj:0)\n{SCIP_LOG}"),
        "x1 = 0.0\nx2=1.0\nx3: 1\n",
        "Objective 1\n# Columns -1 sparse\nx1 1 0\nObjective 8\n# Columns -2 sparse\nx2 1 1\nx3 1 2\n",
        "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 8\n# Columns -2 sparse\nx3 1 4\nx2 1 5\n",
        "Columns\n Index Status Lower Upper Primal Dual Type Name\n 0 0 1 -0 Integer x1\n 1 0 1 1 Integer x3\n\
            2 0 1 1 Integer x2\nRows\n 0 1 inf 1 r1\n\nModel status: Optimal\n",
        "Optimal - objective value 8.00000000\n 0 r1 1 -0\n 3 x1 0 1\n 4 x3 1 0\n** 5 x2 1.0000001 0\n",
        "Stopped on time - objective value 8.00000000\n 0 x3 1 3\n 1 x2 1 0\n",
        "objective value: 1\nx1 1\n\nobjective value: 8\nx2 1\nx3 1\n",
        "name,solution\nx1,0\nx2,1\nx3,1\n",
        "solution status: optimal solution found\nobjective value: 99\nx2 1 \t(obj:0)\nx3 1 \t(obj:0)\nx7 0.5 \t(obj:5)\n",
        "Status: INTEGER OPTIMAL\n No. Column name Activity\n 1 x1 * 0 0 1\n 2 x2 * 1 0 1\n 3 x3 * 1 0 1\n",
    ] {
        assert_eq!(read(answer).as_deref(), Ok("north,call south,mail F = 8"), "{answer}");
    }
    assert_eq!(read("objective value: 0\n").as_deref(), Ok("F = 0"));
    assert_eq!(read("objective value: 1\nx1 1\nobjective value: 0\n").as_deref(), Ok("F = 0"));
}

#[test]
fn an_answer_without_a_solution_is_refused() {
    for answer in [
        "c a solver\ns UNSATISFIABLE\n",
        "s UNKNOWN\n",
        "s OPTIMUM FOUND\n",
        "c a solver\ns SATISFIABLE\n",
        "SCIP Status        : problem is solved [infeasible]\n",
        r#"{"SolutionInfo": {"Status": 3, "SolCount": 0}}"#,
        "Model status\nInfeasible\n\n# Primal solution values\nNone\n",
        "Model status\nTime limit reached\n\n# Primal solution values\nNone\n",
        "Columns\n 0 0 1 Integer x1\n\nModel status: Time limit reached\n",
        "Infeasible - objective value 8.00000000\n 0 x3 1 3\n",
        "Integer infeasible - objective value 8.00000000\n 0 x3 1 3\n",
        "Stopped on time (no integer solution - continuous used) - objective value 8.00000000\n 0 x3 1 3\n",
        "solution status: time limit reached\nno solution available\n",
        "Status: INTEGER EMPTY\n 1 x1 * 0 0 1\n",
    ] {
        assert!(read(answer).is_err_and(|error| error.contains("no solution")), "{answer}");
    }
}

#[test]
fn a_damaged_or_foreign_answer_is_refused() {
    for (answer, words) in [
        ("v x1 -x2 x3 -x4 x10", "line 1, column 17: the export has 9 variables, and no x10"),
        ("objective value: 1\nx0 1", "line 2, column 1: the export has 9 variables, and no x0"),
        ("v x1 -x2\nv -x1", "line 2, column 3: x1 is both 0 and 1"),
        ("v x1 -x2 y3", "line 1, column 10: expected a literal"),
        ("v x1 -x2 x3", "with no value for x4; it is cut off"),
        (&HIGHS[..HIGHS.find("x2").unwrap()], "the solution has 5 values, not 9"),
        ("objective value: 8\nx2 1\nx3", "line 3, column 1: x3 has no value"),
        ("Optimal - objective value 8\n 0 x2 0.5 0", "line 2, column 7: x2 is `0.5`, which is neither 0 nor 1"),
        ("Columns:    9 (9 integer, 9 binary)\n 1 x1 * 0 0 1\n 2 x2 * 1 0 1\n", "the solution has 2 values, not 9"),
        ("Result - Optimal solution found\n\nObjective value:  0.00000000\n", "and not its log"),
        ("Optimal - objective value 8\n 0 C0000001 1 0\n", "no value for any of x1"),
        ("* #variable= 9 #constraint= 1\n+1 x1 +1 x3 >= 1 ;\n", "an export"),
        ("s SATISFIABLE\n", "--print-sol=1"),
        (SCIP_LOG, "and not its log"),
        ("x2 = 1 x3 = 1", "line 1, column 8: this is a second variable"),
        (&CPLEX[..CPLEX.find("<variable value").unwrap()], "cut off"),
        (&CPLEX[..CPLEX.find("x3").unwrap()], "line 7, column 12: this CPLEX solution is cut off"),
        (&CPLEX.replace("-0", "0.5"), "line 6, column 40: x1 is `0.5`"),
        (&GUROBI.replace("x3", "C3"), "line 2, column 24: the export has no variable `C3`"),
        (&GUROBI.replace("VarName", "VTag"), "no `VarName`"),
        ("x2 -1", "x2 is `-1`"),
        ("objective value: 1\nx2 0,5", "x2 is `0,5`"),
        ("x2,1\nx3,1\n", "invalid JSON"),
        ("s mip 5 9 o 8\nj 1 1\n", "glpsol -o"),
        ("s SATISFIABLE\nv 1 -2 0\n", "sat2mcap encode"),
    ] {
        assert!(read(answer).is_err_and(|error| error.contains(words)), "{answer}: {:?}", read(answer));
    }
}

#[test]
fn the_commands_check_an_answer_and_trust_none_of_its_claims() {
    let sandbox = Sandbox::new();
    sandbox.write("it.json", INSTANCE);
    sandbox.pipe(HIGHS, "check it.json").exits(0).prints("F = 8");
    sandbox.pipe("s OPTIMUM FOUND\nv x1 x3", "check it.json").exits(1).prints("above its max");

    sandbox.pipe("objective value: 1114444\nx1 1", "decode --example").exits(1).tells("below its min");
    let reduction = sat2mcap::reduction::Reduction::new(&"(a | b | c)".parse().unwrap());
    let instance = reduction.instance();
    let found = sat2mcap::solve::witnesses(instance, None).next().unwrap().unwrap();
    let cells = instance.customers().flat_map(|customer| instance.campaigns().map(move |it| (customer, it)));
    let literals = cells.zip(1..).map(|((customer, campaign), number)| {
        format!(" {}x{number}", if found.contains(customer, campaign) { "" } else { "-" })
    });
    let answer = format!("s SATISFIABLE\nv{}", literals.collect::<Vec<_>>().concat());
    let decoded = sandbox.pipe(&answer, "decode --formula '(a | b | c)' --json").exits(0).json();
    assert_eq!(decoded["satisfies"], true);
}

#[test]
fn encode_reads_colours_lists_and_banners() {
    let sandbox = Sandbox::new();
    let encode = |model: &str| sandbox.pipe(model, "encode --example");
    let clean = encode("v 1 2 -3 0").exits(0).stdout;
    for model in [
        "\x1b[32ms SATISFIABLE\x1b[0m\n\x1b[1;38;5;2mv 1 \x1b[K2 -3 0\x1b[0m\n",
        "[1, 2, -3]",
        "[1,2,−3,0]\r\n",
        "SAT\n[\n  1,\n  2,\n  -3\n]\n",
        "True [ 1  2\n -3]\n",
        "c seen: [3]\nrestarts (all) [7]\nmodel = (1, 2, -3)\n",
        "{1, 2, -3}",
        "Threads (1)\nsolve()\n[3]\n1 2 -3\n",
        "Solving (1)\n[1, 2, -3]\n",
        "[42]\ns SATISFIABLE\nv 1 2 -3 0\n",
        "% a solver, version 2\n%\n%%%%\ns SATISFIABLE\nv 1 2\n% half\nv -3 0\n%\n0\n",
        "50 %\nv 1\nv 2 -3 0\n",
        "% a script\n1 2 -3 0\n%\n0\n",
    ] {
        let ran = encode(model).exits(0);
        assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), (clean.as_str(), ""), "{model}");
    }
    for (model, words) in [
        ("[1, 1, 0]", "holds no literals"),
        ("[1, 2, -3]\n[1, 2, 3]", "line 2, column 1: this is a second list"),
        ("ok\n  [1, 2, 9]", "line 2, column 3: literal 9 is beyond"),
        ("[1, 2, -3", "no model"),
        ("False\ncore: [1, 2]\n", "no model"),
        ("s SATISFIABLE\nrestarts (2)\n", "no model"),
        ("UNSAT\n[]", "UNSATISFIABLE"),
    ] {
        encode(model).exits(2).tells(words);
    }
}
