//! Runs a user's command under a deadline and a cap on its output, and leaves none of it running.

mod command_line;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use tempfile::NamedTempFile;

use crate::interrupt::{self, Leftover, Watched};
use crate::solve::Deadline;
use crate::text::printable;

const KEPT_STDERR_BYTES: usize = 4096;
const POLL: Duration = Duration::from_millis(10);
/// How long a pipe may stay open after its process group was killed.
const GRACE: Duration = Duration::from_secs(1);

/// A temporary file to hand to a command.
pub(super) struct Scratch {
    file: NamedTempFile,
    _watched: Watched,
}

impl Scratch {
    pub(super) fn new(suffix: &str, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        let (file, watched) = interrupt::watch(
            || tempfile::Builder::new().prefix("sat2mcap-").suffix(suffix).tempfile(),
            |file| Leftover::File(file.path().into()),
        )?;
        let mut out = BufWriter::new(file.as_file());
        write(&mut out).and_then(|()| out.flush())?;
        drop(out);
        Ok(Self { file, _watched: watched })
    }

    pub(super) fn path(&self) -> &Path {
        self.file.path()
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

/// Runs `command` with the files' paths as further arguments. No shell ever parses those paths.
///
/// A command that cannot be started gives an error of kind `NotFound` or `PermissionDenied`. After a deferred
/// Ctrl-C, a command is killed as if its time were up.
pub(super) fn run(
    command: &str,
    files: &[&Scratch],
    input: &Scratch,
    deadline: Deadline,
    max_output: u64,
) -> io::Result<Finished> {
    let start = |mut process: Command| {
        process.args(files.iter().map(|scratch| scratch.path()));
        process.stdin(File::open(input.path())?).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut process, 0);
        interrupt::watch(|| process.spawn(), |child| Leftover::Command(child.id()))
    };
    let direct_error = match command_line::direct(command).map(start) {
        Some(Ok(started)) => return supervise(started, deadline, max_output),
        Some(Err(error)) => Some(error),
        None => None,
    };
    // What cannot be started directly may still be a shell's builtin, or a script without a `#!` line.
    let started = start(command_line::through_shell(command, !files.is_empty())).map_err(|error| {
        direct_error.unwrap_or_else(|| io::Error::new(error.kind(), format!("its shell syntax needs `sh`: {error}")))
    })?;
    let finished = supervise(started, deadline, max_output)?;
    shell_refusal(&finished).map_or(Ok(finished), Err)
}

/// The error that a shell means by its exit codes 126 and 127.
fn shell_refusal(finished: &Finished) -> Option<io::Error> {
    let kind = match finished.ending {
        Ending::Exited(status) if status.code() == Some(126) => io::ErrorKind::PermissionDenied,
        Ending::Exited(status) if status.code() == Some(127) => io::ErrorKind::NotFound,
        _ => return None,
    };
    let error = finished.last_words().map_or_else(|| kind.into(), |words| io::Error::new(kind, words));
    finished.stdout.is_empty().then_some(error)
}

/// Collects a child's output until it ends or must be stopped, and then kills all that it started.
fn supervise((mut child, watched): (Child, Watched), deadline: Deadline, max_output: u64) -> io::Result<Finished> {
    let stdout = drain(child.stdout.take(), move |pipe, bytes| pipe.take(max_output + 1).read_to_end(bytes).map(drop));
    let stderr = drain(child.stderr.take(), keep_tail);
    let mut printed = None;
    let is_flood = |printed: &Option<Vec<u8>>| printed.as_ref().is_some_and(|bytes| bytes.len() as u64 > max_output);
    let mut pause = Duration::from_micros(50);
    let status = loop {
        match child.try_wait() {
            Ok(None) if !deadline.has_passed() && !is_flood(&printed) && !interrupt::ctrl_c_pressed() => {}
            other => break other,
        }
        if printed.is_none() {
            printed = stdout.recv_timeout(POLL).ok();
        } else {
            std::thread::sleep(pause);
            pause = POLL.min(pause * 2);
        }
    };
    if !matches!(status, Ok(Some(_))) {
        interrupt::kill_tree(child.id());
    }
    child.kill().and_then(|()| child.wait())?;
    drop(watched);
    let printed = printed.or_else(|| stdout.recv_timeout(GRACE).ok());
    let ending = if is_flood(&printed) { Ending::Flooded } else { status?.map_or(Ending::TimedOut, Ending::Exited) };
    let stderr = String::from_utf8_lossy(&stderr.recv_timeout(GRACE).unwrap_or_default()).trim_end().to_owned();
    Ok(Finished { ending, stdout: printed.unwrap_or_default(), stderr })
}

/// Reads a pipe on a thread of its own, and sends what it got once the pipe ends or breaks.
fn drain<P: Read + Send + 'static>(
    pipe: Option<P>,
    read: impl FnOnce(P, &mut Vec<u8>) -> io::Result<()> + Send + 'static,
) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.map(|pipe| read(pipe, &mut bytes));
        sender.send(bytes)
    });
    receiver
}

fn keep_tail(mut pipe: impl Read, tail: &mut Vec<u8>) -> io::Result<()> {
    while pipe.by_ref().take(KEPT_STDERR_BYTES as u64).read_to_end(tail)? > 0 {
        tail.drain(..tail.len().saturating_sub(KEPT_STDERR_BYTES));
    }
    Ok(())
}
