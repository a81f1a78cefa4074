//! No command destroys its input, or anything else that its output's name leads to.

use std::fs::File;

use crate::support::{InTime, Sandbox, without_hanging};

const FORMULA: &str = "p cnf 3 1\n1 2 3 0\n";

#[test]
fn an_input_is_never_overwritten() {
    let sandbox = Sandbox::new();
    let instance = sandbox.run("reduce --example").stdout;
    let files = [("in/a.cnf", FORMULA), ("it.json", &instance), ("it.lp", &instance), ("it.instance.json", &instance)];
    for (name, content) in files {
        sandbox.write(name, content);
    }
    for line in [
        "verify in -o in/a.cnf",
        "solve it.json -o in/../it.json",
        "solve it.lp --export it.lp",
        "solve it.instance.json --optimize --certificate .",
    ] {
        sandbox.run(line).exits(2).tells("it is an input");
    }
    for (line, name) in [
        ("reduce -o", "in/a.cnf"),
        ("verify --json -o", "in/a.cnf"),
        ("solve -o", "it.json"),
        ("solve --export", "it.lp"),
    ] {
        let redirected =
            sandbox.command(line).arg(name).stdin(File::open(sandbox.path(name)).unwrap()).output_in_time();
        assert_eq!(redirected.status.code(), Some(2), "{line}");
    }
    assert!(files.iter().all(|(name, content)| sandbox.read(name) == *content));
    // Writing what is there already destroys nothing.
    sandbox.run("solve it.instance.json --certificate .").exits(0);
    sandbox.run("verify in -o in/report.txt").exits(0);
}

#[cfg(unix)]
#[test]
fn a_standard_stream_is_written_to_and_not_replaced() {
    let sandbox = Sandbox::new();
    let instance = sandbox.run("reduce --example").stdout;
    for name in ["/dev/stdout", "/dev/fd/1", "/dev/stderr"] {
        sandbox.write("log", "earlier\n");
        let log = || File::options().append(true).open(sandbox.path("log")).unwrap();
        assert!(
            sandbox.command("reduce --example -o").arg(name).stdout(log()).stderr(log()).status_in_time().success()
        );
        assert_eq!(sandbox.read("log"), format!("earlier\n{instance}"));
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_even_to_a_missing_file() {
    let sandbox = Sandbox::new();
    sandbox.write("links/a.cnf", FORMULA);
    for (link, target) in [("new", "../made.json"), ("input", "a.cnf"), ("loop", "loop")] {
        std::os::unix::fs::symlink(target, sandbox.path("links").join(link)).unwrap();
    }
    sandbox.run("reduce --example -o links/new").exits(0);
    assert!(sandbox.path("links/new").is_symlink() && sandbox.read("made.json").contains("mcap-instance"));
    sandbox.run("reduce links/a.cnf -o links/input").exits(2).tells("it is an input");
    sandbox.run("reduce --example -o links/loop").exits(2).tells("loop");
}

#[cfg(target_os = "linux")]
#[test]
fn another_process_keeps_its_own_descriptors() {
    use std::process::{Command, Stdio};

    let sandbox = Sandbox::new();
    let instance = sandbox.run("reduce --example").stdout;
    let log = File::options().append(true).open(sandbox.write("log", "earlier\n").path("log")).unwrap();
    let mut other = Command::new("cat").stdin(Stdio::piped()).stdout(log).spawn().unwrap();
    let ran = sandbox.run(&format!("reduce --example -o /proc/{}/fd/1", other.id()));
    without_hanging(move || other.wait()).unwrap();
    assert_eq!((ran.exits(0).stdout, sandbox.read("log")), (String::new(), format!("earlier\n{instance}")));
    assert_eq!(sandbox.run("reduce --example -o /proc/self/fd/1").exits(0).stdout, instance);
}

#[test]
fn the_null_device_takes_any_output() {
    let sandbox = Sandbox::new();
    for name in if cfg!(windows) { ["NUL", "nul", r"\\.\NUL"].as_slice() } else { &["/dev/null"] } {
        assert_eq!(sandbox.run(&format!("verify --example -o '{name}'")).exits(0).stdout, "");
    }
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 0);
}
