//! Signals, and the commands that we start.
#![cfg(unix)]

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::{BINARY, InTime, Sandbox, without_hanging};
use rustix::process::{Pid, Signal, kill_process};

/// A solver whose descendant holds the pipe `alive` open for as long as it lives. Returns once that has started.
fn start_solver(sandbox: &Sandbox, script: &str, options: &str) -> (Child, File) {
    sandbox.write("solver.sh", script);
    assert!(Command::new("mkfifo").arg(sandbox.path("alive")).status_in_time().success());
    let child = sandbox.command(&format!("verify --example --sat-solver 'bash solver.sh' {options}")).spawn().unwrap();
    let pipe = sandbox.path("alive");
    (child, without_hanging(|| File::open(pipe).unwrap()))
}

#[track_caller]
fn end_of(mut child: Child) -> std::process::ExitStatus {
    without_hanging(move || child.wait()).unwrap()
}

#[track_caller]
fn assert_closes(mut alive: File) {
    assert!(without_hanging(move || alive.read_to_end(&mut Vec::new())).is_ok());
}

/// Job control gives the second a process group of its own, as GNU `timeout` takes one.
const WAITING: [&str; 2] = ["sleep 600 > alive & wait", "set -m; (sleep 600 > alive; true) & wait"];

#[test]
fn a_signal_kills_us_and_all_that_we_started() {
    for (script, signal) in itertools::iproduct!(WAITING, [Signal::INT, Signal::TERM]) {
        let sandbox = Sandbox::new();
        let (child, alive) = start_solver(&sandbox, script, "");
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(end_of(child).signal(), Some(signal.as_raw()));
        assert_closes(alive);
    }
}

#[test]
fn a_timeout_kills_a_child_in_another_process_group() {
    let sandbox = Sandbox::new();
    let (child, alive) = start_solver(&sandbox, WAITING[1], "--timeout 3");
    assert_eq!(end_of(child).code(), Some(3));
    assert_closes(alive);
}

#[cfg(target_os = "linux")]
#[test]
fn what_a_finished_command_left_behind_is_killed() {
    let sandbox = Sandbox::new();
    let script = "set -m; exec 3> alive; sleep 600 & echo s SATISFIABLE; echo v 1 2 3 0";
    let (child, alive) = start_solver(&sandbox, script, "");
    assert_eq!(end_of(child).code(), Some(0));
    assert_closes(alive);
}

/// No handler runs at SIGKILL, and none at Ctrl-C in a program that uses the library.
#[test]
fn a_command_does_not_outlive_a_death_without_a_handler() {
    let sandbox = Sandbox::new();
    let (mut child, alive) = start_solver(&sandbox, &format!("sleep 1; {}", WAITING[0]), "");
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_closes(alive);
}

/// Runs `verify` with an outside solver in place of a shell that has done `prelude`.
fn verify_after(sandbox: &Sandbox, prelude: &str, solver: &str) -> Option<i32> {
    sandbox.write("solver.sh", solver);
    let script = format!("{prelude}\nexec '{BINARY}' verify --example --sat-solver 'sh solver.sh' > /dev/null");
    Command::new("bash").args(["-c", &script]).current_dir(sandbox.path("")).status_in_time().code()
}

#[test]
fn what_a_wrapper_started_is_spared() {
    let sandbox = Sandbox::new();
    // Once the solver runs, the inherited child detaches a descendant and ends. That one answers only afterwards.
    let prelude = "mkfifo go gone ask; (read _ < go; set -m; (read _ < ask; touch spared) & echo > gone) &";
    assert_eq!(
        verify_after(&sandbox, prelude, "echo > go; read _ < gone; sleep 0.2; echo s SATISFIABLE; echo v 1 2 3 0"),
        Some(0)
    );
    let ask = sandbox.path("ask");
    without_hanging(|| std::fs::write(ask, "\n")).unwrap();
    sandbox.wait_for("spared");
}

#[test]
fn a_solver_runs_although_sigchld_is_ignored() {
    let sandbox = Sandbox::new();
    assert_eq!(verify_after(&sandbox, "trap '' CHLD", "echo s SATISFIABLE; echo v 1 2 3 0"), Some(0));
    assert_eq!(verify_after(&sandbox, "trap '' CHLD", "exit 124"), Some(3));
}

#[test]
fn a_run_under_nohup_survives_a_hang_up() {
    let sandbox = Sandbox::new();
    assert!(Command::new("mkfifo").arg(sandbox.path("slow.cnf")).status_in_time().success());
    let mut nohup = Command::new("nohup");
    nohup.args([BINARY, "verify"]).arg(sandbox.path("slow.cnf"));
    let child = nohup.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    // This returns when the command opens its input, and by then its signals are set up.
    let pipe = sandbox.path("slow.cnf");
    let mut formula = without_hanging(|| File::create(pipe)).unwrap();
    kill_process(Pid::from_child(&child), Signal::HUP).unwrap();
    std::thread::sleep(Duration::from_millis(200));
    formula.write_all(b"p cnf 1 1\n1 0\n").unwrap();
    drop(formula);
    assert_eq!(end_of(child).code(), Some(0));
}

#[test]
fn only_shell_syntax_needs_a_shell() {
    let sandbox = Sandbox::new();
    let without_sh = |solver: String| {
        sandbox.command("verify --example --sat-solver").arg(solver).env("PATH", sandbox.path("")).output_in_time()
    };
    assert!(without_sh(format!("'{BINARY}' verify --competition")).status.success());
    let piped = without_sh(format!("true | '{BINARY}' verify --competition"));
    assert!(String::from_utf8_lossy(&piped.stderr).contains("needs `sh`"), "{piped:?}");
    sandbox.run(&format!("verify --example --sat-solver \"exec '{BINARY}' verify --competition\"")).exits(0);
}

#[test]
fn a_command_that_cannot_be_started_is_called_so() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.txt", "");
    for (command, cause) in
        [("no-such-solver", "not found"), ("true; no-such-solver", "not found"), ("./plain.txt", "denied")]
    {
        sandbox
            .run(&format!("verify --example --sat-solver '{command}'"))
            .exits(2)
            .tells("could not be run")
            .tells(cause);
    }
}

#[test]
fn a_limit_on_file_size_leaves_no_file_behind() {
    let sandbox = Sandbox::new();
    let script = format!("ulimit -f 1; exec '{BINARY}' explain --example -o lesson.html");
    let ended = Command::new("sh").args(["-c", &script]).current_dir(sandbox.path("")).output_in_time();
    assert!(
        ended.status.code() == Some(2) && String::from_utf8_lossy(&ended.stderr).contains("lesson.html"),
        "{ended:?}"
    );
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 0);
}
