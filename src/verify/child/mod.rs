//! Runs a user's command under a deadline and a cap on its output, and leaves none of it running.

mod cmd;
pub(super) mod command_line;
mod drain;
pub(super) mod files;
pub(super) mod missing_script;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use tempfile::TempPath;

use crate::interrupt::{self, Leftover, Running, Watched};
use crate::solve::Deadline;
use crate::text::{printable, quoted};
use drain::{Drain, Keep};

const KEPT_STDERR_BYTES: usize = 4096;
const POLL: Duration = Duration::from_millis(10);
/// How long the output may go on after the command has ended, as through a shell's `>(tee log)`.
const LINGER: Duration = Duration::from_millis(100);
/// How long a pipe may stay open after all was killed.
const GRACE: Duration = Duration::from_secs(1);

/// A temporary file to hand to a command.
pub(super) struct Scratch {
    /// The file is closed, since Windows lets few programs read one that is open for writing.
    path: TempPath,
    _watched: Watched,
}

impl Scratch {
    pub(super) fn new(suffix: &str, write: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        let (file, watched) = interrupt::watch(
            || tempfile::Builder::new().prefix("sat2mcap-").suffix(suffix).tempfile(),
            |file| Leftover::File(file.path().into()),
        )?;
        let mut out = BufWriter::new(file.as_file());
        write(&mut out).and_then(|()| out.flush())?;
        drop(out);
        Ok(Self { path: file.into_temp_path(), _watched: watched })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }
}

pub(super) enum Ending {
    Exited(ExitStatus),
    TimedOut,
    /// It printed more than allowed.
    Flooded,
}

pub(super) struct Finished {
    pub(super) ending: Ending,
    pub(super) stdout: Vec<u8>,
    /// Only the end of it.
    pub(super) stderr: String,
}

impl Finished {
    /// The last line of its standard error, fit to print.
    pub(super) fn last_words(&self) -> Option<String> {
        self.stderr.lines().next_back().map(printable)
    }
}

/// Runs `command` on the `files`, each of which comes with its placeholder.
///
/// A command that cannot be started gives an error of kind `NotFound` or `PermissionDenied`. After a deferred
/// Ctrl-C, a command is killed as if its time were up.
pub(super) fn run(
    command: &str,
    files: &[(&str, &Scratch)],
    input: &Scratch,
    deadline: Deadline,
    max_output: usize,
) -> io::Result<Finished> {
    let (names, paths): (Vec<_>, Vec<_>) = files.iter().map(|(name, file)| (*name, file.path())).unzip();
    let start = |mut process: Command| {
        Running::start(process.stdin(File::open(input.path())?).stdout(Stdio::piped()).stderr(Stdio::piped()))
    };
    let through_shell = || start(command_line::through_shell(command, &names, &paths));
    let running = match command_line::direct(command, &names, &paths).map(start) {
        // What cannot be started directly may still be a builtin of `sh`, or a script without a `#!` line.
        Some(Err(error)) if cfg!(unix) => through_shell().map_err(|_| error),
        Some(started) => started,
        None => through_shell()
            .map_err(|error| io::Error::new(error.kind(), format!("its shell syntax needs `sh`: {error}"))),
    };
    let finished = supervise(running?, deadline, max_output)?;
    refusal(command, &finished).map_or(Ok(finished), Err)
}

/// The error that a shell, or `env` in a `#!` line, means by its exit code.
fn refusal(command: &str, finished: &Finished) -> Option<io::Error> {
    let Ending::Exited(status) = finished.ending else { return None };
    let kind = match status.code()? {
        126 => io::ErrorKind::PermissionDenied,
        127 | 9009 => io::ErrorKind::NotFound,
        1 | 255 if cfg!(windows) && finished.stdout.is_empty() => {
            let program = cmd::missing_program(command, &finished.stderr, |program| cmd::locate(program).is_some())?;
            return Some(io::Error::new(io::ErrorKind::NotFound, format!("there is no program {}", quoted(program))));
        }
        _ => return None,
    };
    let error = finished.last_words().map_or_else(|| kind.into(), |words| io::Error::new(kind, words));
    finished.stdout.is_empty().then_some(error)
}

/// Collects a command's output until it ends or must be stopped, and then kills all that it started.
fn supervise(mut running: Running, deadline: Deadline, max_output: usize) -> io::Result<Finished> {
    let stdout = Drain::new(running.child.stdout.take().expect("it is piped"), Keep::First(max_output));
    let stderr = Drain::new(running.child.stderr.take().expect("it is piped"), Keep::Last(KEPT_STDERR_BYTES));
    let mut pause = Duration::from_micros(50);
    let status = loop {
        match running.exit_status() {
            Ok(None) if !deadline.has_passed() && stdout.len() <= max_output && !interrupt::ctrl_c_pressed() => {}
            other => break other,
        }
        if stdout.ends_within(POLL) {
            std::thread::sleep(pause);
            pause = POLL.min(pause * 2);
        }
    };
    stdout.ends_within(LINGER);
    running.kill();
    let _ = stdout.ends_within(GRACE) && stderr.ends_within(GRACE);
    let ending =
        if stdout.len() > max_output { Ending::Flooded } else { status?.map_or(Ending::TimedOut, Ending::Exited) };
    let stderr = String::from_utf8_lossy(&stderr.take()).trim_end().to_owned();
    Ok(Finished { ending, stdout: stdout.take(), stderr })
}
