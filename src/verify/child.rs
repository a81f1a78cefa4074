//! Runs a user's shell command under a deadline and a cap on its output, and leaves none of it running.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use tempfile::NamedTempFile;

use crate::interrupt::{self, Leftover, Watched};
use crate::solve::Deadline;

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

/// Runs `command` with the files' paths as further arguments. The shell never parses those paths.
pub(super) fn run(
    command: &str,
    files: &[&Scratch],
    input: &Scratch,
    deadline: Deadline,
    max_output: u64,
) -> io::Result<Finished> {
    let mut shell = Command::new("sh");
    let script = if files.is_empty() { command.to_owned() } else { format!("{} \"$@\"", command.trim_end()) };
    shell.args(["-c", &script, "sh"]).args(files.iter().map(|scratch| scratch.file.path()));
    shell.stdin(File::open(input.file.path())?).stdout(Stdio::piped()).stderr(Stdio::piped());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut shell, 0);
    let (mut child, _watched) = interrupt::watch(|| shell.spawn(), |child| Leftover::ProcessGroup(child.id()))?;

    let stdout = drain(child.stdout.take(), move |pipe, bytes| pipe.take(max_output + 1).read_to_end(bytes).map(drop));
    let stderr = drain(child.stderr.take(), keep_tail);
    let mut printed = None;
    let is_flood = |printed: &Option<Vec<u8>>| printed.as_ref().is_some_and(|bytes| bytes.len() as u64 > max_output);
    let mut pause = Duration::from_micros(50);
    let status = loop {
        match child.try_wait() {
            Ok(None) if !deadline.has_passed() && !is_flood(&printed) => {}
            other => break other,
        }
        if printed.is_none() {
            printed = stdout.recv_timeout(POLL).ok();
        } else {
            std::thread::sleep(pause);
            pause = POLL.min(pause * 2);
        }
    };
    interrupt::kill_group(child.id());
    child.kill().and_then(|()| child.wait())?;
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
