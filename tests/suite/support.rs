//! Runs the binary in a scratch folder, and builds formulas from numbers.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Output, Stdio};
use std::time::{Duration, Instant};

use proptest::test_runner::{Config, RngSeed};
use sat2mcap::cnf::{Formula, Literal};

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_sat2mcap");

/// Far beyond what any wait takes on a slow machine.
const PATIENCE: Duration = Duration::from_mins(5);

/// A wait for a pipe or a process must fail the test if it never ends.
#[track_caller]
pub(crate) fn without_hanging<T: Send + 'static>(wait: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(wait()).is_ok());
    receiver.recv_timeout(PATIENCE).unwrap()
}

/// `output` and `status`, which fail the test if the command never ends.
pub(crate) trait InTime {
    fn output_in_time(&mut self) -> Output;
    fn status_in_time(&mut self) -> ExitStatus;
}

impl InTime for Command {
    #[track_caller]
    fn output_in_time(&mut self) -> Output {
        let mut command = std::mem::replace(self, Self::new(""));
        without_hanging(move || command.output()).unwrap()
    }

    #[track_caller]
    fn status_in_time(&mut self) -> ExitStatus {
        let mut child = self.spawn().unwrap();
        without_hanging(move || child.wait()).unwrap()
    }
}

pub(crate) fn project_file(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn formula(clauses: &[Vec<i32>]) -> Formula {
    Formula::new(clauses.iter().map(|clause| clause.iter().map(|&number| Literal::from_dimacs(number).unwrap())))
}

pub(crate) fn numbers(formula: &Formula) -> Vec<Vec<i32>> {
    formula.clauses().map(|clause| clause.iter().map(|literal| literal.to_dimacs()).collect()).collect()
}

/// Tests that run as a background job ignore Ctrl-C, and so would their children. A handler is not inherited.
#[cfg(all(unix, feature = "cli"))]
fn let_children_see_ctrl_c() {
    static HANDLED: std::sync::Once = std::sync::Once::new();
    let always = || std::sync::Arc::new(true.into());
    HANDLED.call_once(|| {
        signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always()).unwrap();
    });
}

pub(crate) struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap_or(Path::new("."))).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub(crate) fn wait_for(&self, name: &str) {
        let start = Instant::now();
        while !self.path(name).exists() {
            assert!(start.elapsed() < PATIENCE, "{name} never appeared");
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// The binary with the words of `line`, split as a shell would. `@/` stands for the project's root.
    pub(crate) fn command(&self, line: &str) -> Command {
        #[cfg(all(unix, feature = "cli"))]
        let_children_see_ctrl_c();
        // .ci/windows sets this.
        let for_windows = std::env::var_os("SAT2MCAP_UNDER_WINE");
        let mut command = Command::new(if for_windows.is_some() { "wine" } else { BINARY });
        command.args(for_windows);
        let words = shlex::split(line).unwrap().into_iter().map(|word| word.replace("@/", &project_file("")));
        command.args(words).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        self.pipe("", line)
    }

    pub(crate) fn pipe(&self, input: &str, line: &str) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        // A command that fails early closes its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = without_hanging(|| child.wait_with_output()).unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    #[track_caller]
    pub(crate) fn prints(self, words: &str) -> Self {
        assert!(self.stdout.contains(words), "no {words:?} in\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub(crate) fn tells(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no {words:?} in\n{}", self.stderr);
        self
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    pub(crate) fn json_lines(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
