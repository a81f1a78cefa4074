//! A right program is never blamed for the way that it runs, and its encoder is held to the proof.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::time::Duration;

use crate::support::{BINARY, InTime, Ran, Sandbox, formula};
use sat2mcap::verify::{Candidate, Program};

/// Job control gives it a process group of its own.
const STRAY: &str = "bash -c 'set -m; sleep 8 & wait'";

/// A hunt through the 22 classes over three variables, in which `US` stands for this binary.
fn hunt(sandbox: &Sandbox, commands: &[(&str, &str)], options: &str) -> Ran {
    let quote = |command: &str| shlex::try_quote(&command.replace("US", &format!("'{BINARY}'"))).unwrap().into_owned();
    let commands: Vec<_> = commands.iter().map(|(role, command)| format!("--{role} {}", quote(command))).collect();
    sandbox.run(&format!("hunt --exhaustive 3 --up-to-symmetry {} {options}", commands.join(" ")))
}

#[test]
fn copies_that_share_files_go_on_with_one_job() {
    let sharing = "cat > f.cnf; sleep 0.1; US reduce f.cnf > i.json; cat i.json";
    let ran = hunt(&Sandbox::new(), &[("program", sharing), ("encoder", "US encode")], "--jobs 4");
    ran.exits(0).prints("Tried 22 formulas").prints("did not repeat").prints("share a file");
}

#[test]
fn one_stray_failure_is_forgiven_and_more_are_not() {
    let failing_on = |runs: &str| {
        let program = format!("echo >> runs; case $(($(wc -l < runs))) in {runs}) exit 1;; esac; US reduce");
        hunt(&Sandbox::new(), &[("program", &program)], "--jobs 1 --json")
    };
    let once = failing_on("3").exits(0).json();
    assert!(once["unrepeated"].as_str().unwrap().contains("exit status: 1") && once["erratic"] == 0, "{once}");
    let twice = failing_on("3|9").exits(3).json();
    assert!(twice["verdict"] == "unfinished" && twice["erratic"] == 1, "{twice}");
    // Each of these comes just after a repeat that went well.
    for runs in ["3|5", "3|5|7|9"] {
        assert_eq!(failing_on(runs).exits(3).json()["verdict"], "unfinished");
    }
}

#[test]
fn a_tiny_budget_hides_no_crash() {
    hunt(&Sandbox::new(), &[("program", "echo broken >&2; exit 1")], "--budget 0.0001").exits(1).prints("broken");
}

#[test]
fn a_command_can_say_that_the_machine_lacks_something() {
    let program = "grep -q 'cnf 0' || { echo needs a later Node >&2; exit 69; }; echo p cnf 0 0 | US reduce";
    hunt(&Sandbox::new(), &[("program", program)], "").exits(2).tells("could not be started: needs a later Node");
}

#[test]
fn a_decoder_that_misses_a_campaign_was_started() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.sh", "echo 'decode: campaign x1 not found' >&2; exit 1");
    hunt(&sandbox, &[("program", "US reduce"), ("decoder", "sh mine.sh decode")], "").exits(1).prints("x1 not found");
}

#[test]
fn output_counts_although_a_stray_process_holds_the_pipe() {
    // The second cannot even be found: it has a group of its own and no environment.
    for stray in [STRAY, &format!("env -i {STRAY}")] {
        let program = Program::new(&format!("{stray} & sleep 0.1; '{BINARY}' reduce"), None, Duration::from_mins(1));
        assert!(program.reduce(&formula(&[vec![1, 2, 3]])).is_ok(), "{stray}");
    }
    hunt(&Sandbox::new(), &[("program", &format!("{STRAY} & US reduce"))], "--jobs 2").exits(0);
}

#[test]
fn files_reach_their_program_in_a_pipeline() {
    let sandbox = Sandbox::new();
    for decoder in ["US decode | tee log", "US decode {formula} {assignment} | sh -c cat", "US decode {formula} -"] {
        let report =
            hunt(&sandbox, &[("program", "US reduce"), ("decoder", decoder)], "--json --shard 1/8").exits(0).json();
        assert!(report["witnesses"].as_u64() > Some(2) && report["unrepeated"].is_null(), "{report}");
    }
    let doubtful = [("program", "US reduce"), ("decoder", "US decode | sh -c cat")];
    hunt(&sandbox, &doubtful, "").exits(2).tells("write {formula} and {assignment} where they belong");

    let solver = format!("'{BINARY}' verify --competition | tee log");
    assert!(sandbox.command("verify --example --sat-solver").arg(solver).output_in_time().status.success());
    assert!(sandbox.read("log").contains("s SATISFIABLE"));
}

#[test]
fn a_script_with_windows_line_ends_is_not_graded() {
    let sandbox = Sandbox::new();
    for first_line in ["#!/usr/bin/env sh", "#!/bin/sh", "#!/bin/sh -e"] {
        sandbox.write("crlf.sh", format!("{first_line}\r\ntrue\r\n"));
        std::fs::set_permissions(sandbox.path("crlf.sh"), PermissionsExt::from_mode(0o755)).unwrap();
        sandbox.run("hunt --program ./crlf.sh").exits(2).tells("ends in CRLF");
    }
}

#[test]
fn a_program_may_take_its_formula_as_a_file_and_a_stray_placeholder_is_bad_usage() {
    let sandbox = Sandbox::new();
    let from_a_file = ("program", "US reduce {formula} < /dev/null");
    hunt(&sandbox, &[from_a_file], "").exits(0).prints("Tried 22 formulas");
    hunt(&sandbox, &[from_a_file, ("decoder", "false {formula} {model}")], "").exits(2).tells("no {model}");
}

#[test]
fn null_stands_for_an_empty_list() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.cnf", "p cnf 0 0\n");
    sandbox.write("instance.json", r#"{"campaigns": null, "customers": null, "responses": null, "target": 0}"#);
    sandbox.write("encode.sh", r#"echo '{"assignment": null}'"#);
    sandbox.run("hunt --replay empty.cnf --program 'cat instance.json' --encoder 'sh encode.sh'").exits(0);
}

#[test]
fn a_sat_solver_at_its_own_limit_is_undecided() {
    let sandbox = Sandbox::new();
    for (ending, code) in [("echo c UNKNOWN", 3), ("kill -ALRM $$", 3), ("exit 124", 3), ("echo c done", 2)] {
        sandbox.write("solver.sh", ending).run("verify --example --sat-solver 'sh solver.sh'").exits(code);
    }
}

#[test]
fn an_encoder_gets_several_models_and_the_decoder_its_assignments() {
    let sandbox = Sandbox::new();
    let right = [("program", "US reduce"), ("encoder", "tee -a models | US encode {formula}")];
    let report = hunt(&sandbox, &right, "--json").exits(0).json();
    let models = sandbox.read("models").lines().filter(|line| line.starts_with('v')).count();
    assert!(report["encodings"] == models && models > 2 * 21, "{report}");
    assert_eq!(report["strength"]["encoded"]["clauses"], 7);
    assert_eq!(report["strength"]["unsatisfiable"]["clauses"], 8);

    let wrong = [("program", "US reduce"), ("encoder", r#"echo '{"assignment": {}}'; true"#)];
    let found = &hunt(&sandbox, &wrong, "--json").exits(1).json()["counterexample"];
    assert!(found["failed"] == "encode" && found["replay"].as_str().unwrap().contains("--encoder"), "{found}");

    // The first model makes the first variable false, so only a later one shows this.
    let picky = "grep -q '^v 1 ' {model} && echo '{\"assignment\": {}}' || US encode {formula} {model}";
    let report = hunt(&sandbox, &[right[0], ("encoder", picky)], "--json --shard 2/22").exits(1).json();
    assert!(report["counterexample"]["failed"] == "encode" && report["unrepeated"].is_null(), "{report}");

    let decoder = "grep -q '\"fitness\"' {assignment} && exit 1; cat >> decoded; US decode {formula} {assignment}";
    let witnesses =
        |maps: &[_]| hunt(&sandbox, maps, "--json --shard 2/22").exits(0).json()["witnesses"].as_u64().unwrap();
    assert_eq!(
        witnesses(&[right[0], right[1], ("decoder", decoder)]),
        witnesses(&[right[0], ("decoder", decoder)]) + 3
    );
}

#[test]
fn the_default_hunt_checks_answers_before_extra_witnesses() {
    let sandbox = Sandbox::new();
    // A large formula would only make the test slow, so the first stress formula with 20 variables ends the hunt.
    let program = r#"cat > f.cnf; read p cnf variables clauses < f.cnf; echo "reduce $clauses" >> calls
        [ $variables -lt 20 ] || [ $clauses -ge $((4 * variables)) ] || { kill -INT $PPID; sleep 600; }
        exec "$1" reduce --variant falling f.cnf"#;
    let map = r#"echo $2 >> calls; exec "$@" --variant falling"#;
    sandbox.write("program.sh", program).write("map.sh", map);
    let calls = |maps: &str| {
        sandbox.write("calls", "");
        let line = format!("hunt --jobs 1 --json --timeout 60 --program \"sh program.sh '{BINARY}'\" {maps}");
        let report = sandbox.run(&line).exits(3).json();
        (report, sandbox.read("calls").lines().map(str::to_owned).collect::<Vec<_>>())
    };
    let (_, alone) = calls("");
    let (report, all) =
        calls(&format!("--encoder \"sh map.sh '{BINARY}' encode\" --decoder \"sh map.sh '{BINARY}' decode\""));

    assert_eq!(all[..7], ["reduce 0", "encode", "decode", "reduce 1", "encode", "decode", "reduce 8"]);
    let is_reduction = |call: &&String| call.starts_with("reduce");
    assert!(all.iter().filter(is_reduction).eq(&alone), "the maps changed which formulas were reduced");
    let first_round = all[7..].iter().take_while(is_reduction).count();
    let map_calls = all.len() - alone.len();
    assert!(first_round > 60 && (10..=40).contains(&map_calls), "{all:?}");

    let reason = report["reason"].as_str().unwrap();
    let budget = report["suggested_budget"].as_u64().unwrap();
    assert!(budget as f64 > 2.0 * report["seconds"].as_f64().unwrap(), "{report}");
    for words in [
        format!("{} of {} formulas", report["formulas"], report["planned"]),
        format!("still untried on {} formulas", report["witnesses_waiting"]),
        format!("--budget {budget} should do"),
    ] {
        assert!(reason.contains(&words), "{reason}");
    }
}

#[test]
fn a_false_no_shows_the_encoders_assignment_and_the_log() {
    let sandbox = Sandbox::new();
    let commands = [
        ("program", "echo from the program >&2; US reduce --variant two-slack"),
        ("encoder", "echo from the encoder >&2; US encode --variant two-slack {formula} {model}; true"),
    ];
    let report = hunt(&sandbox, &commands, "--json --page back.html").exits(1).json();
    let found = &report["counterexample"];
    assert!(found["failed"] == "answer" && found["feedback"]["proved_best"] == true, "{found}");
    assert!(found["stderr"].as_str().unwrap().starts_with("from the program\nfrom the encoder"), "{found}");
    assert_eq!(found["feedback"]["encoded"]["short_campaigns"][0]["paying"], 3);
    let page = sandbox.read("back.html");
    assert!(page.contains("your encoder made") && page.contains("has 3 and needs 4") && !page.contains("only leads"));
    hunt(&sandbox, &commands, "").exits(1).prints("The encoder's assignment:").prints("falls short");
}

#[test]
fn a_teachers_formulas_join_any_hunt() {
    let sandbox = Sandbox::new();
    sandbox.write("own/a.cnf", "p cnf 9 2\n7 0\n-7 0\n").write("b.cnf", "p cnf 5 1\n1 2 3 4 5 0\n");
    let strictly = [("program", "US reduce --strict")];
    let report = hunt(&sandbox, &strictly, "--also own --also b.cnf --json").exits(0).tells("strict 3-CNF").json();
    assert!(report["formulas"] == 24 && report["unsatisfiable"] == 2, "{report}");
    sandbox.run("hunt --variant four-slack --random 1 --clauses 1 --also own").exits(1);
    sandbox.run("hunt --also gone.cnf").exits(2).tells("gone.cnf");
}
