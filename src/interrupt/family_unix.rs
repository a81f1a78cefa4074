//! Finds and kills what a command started, and nothing else.
//!
//! Killing its process group is not enough, since GNU `timeout` and shells with job control start groups of their
//! own. Those are found by their parents, and on Linux also by a variable that they inherit, which survives the
//! parent. Errors are ignored: a signal fails only for a process that has ended or is not ours to kill.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};

use rustix::process::{self, Pid, Signal};

/// Bounds the chase after processes that fork as fast as they are killed.
const MAX_SWEEPS: usize = 16;

pub(super) struct Family {
    id: FamilyId,
    watchdog: Option<Child>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FamilyId {
    group: Pid,
    /// Counts this process's commands.
    serial: u64,
}

#[derive(Clone, Copy)]
struct Process {
    id: Pid,
    parent: Pid,
    group: Pid,
}

fn variable() -> String {
    format!("SAT2MCAP_COMMAND_{}", std::process::id())
}

impl Family {
    pub(super) fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        static STARTED: AtomicU64 = AtomicU64::new(0);
        let serial = STARTED.fetch_add(1, Ordering::Relaxed);
        let child = command.process_group(0).env(variable(), serial.to_string()).spawn()?;
        let id = FamilyId { group: Pid::from_child(&child), serial };
        Ok((child, Self { id, watchdog: watchdog(id.group).ok() }))
    }

    pub(super) fn id(&self) -> FamilyId {
        self.id
    }

    pub(super) fn kill(&mut self) {
        self.id.kill();
        let _ = self.watchdog.take().map(|mut watchdog| watchdog.wait());
    }
}

/// A group of its own hears no Ctrl-C, and a library may install no handler. So a member of the group waits on a pipe
/// that closes when we die, whatever of, and then kills the group.
fn watchdog(group: Pid) -> io::Result<Child> {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", "trap '' HUP TERM; read _; kill -s KILL 0"]).process_group(group.as_raw_pid());
    shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()
}

impl FamilyId {
    pub(super) fn kill(self) {
        // A stopped process starts nothing more, and keeps its children.
        let _ = process::kill_process_group(self.group, Signal::STOP);
        let mut killed = Vec::new();
        for _ in 0..MAX_SWEEPS {
            let mut living = process_table();
            living.retain(|process| !killed.contains(&process.id));
            let mut doomed: Vec<_> = living.extract_if(.., |process| self.includes(*process)).collect();
            // Only a member outside the stopped group can have forked since the table was read.
            let mut may_have_forked = false;
            while let Some(victim) = doomed.pop() {
                doomed.extend(living.extract_if(.., |other| other.parent == victim.id || other.group == victim.id));
                let _ = process::kill_process(victim.id, Signal::KILL);
                may_have_forked |= victim.group != self.group;
                killed.push(victim.id);
            }
            if !may_have_forked {
                break;
            }
        }
        let _ = process::kill_process_group(self.group, Signal::KILL);
    }

    fn includes(self, process: Process) -> bool {
        let has_our_variable = || {
            let ours = format!("{}={}", variable(), self.serial);
            let environment = std::fs::read(format!("/proc/{}/environ", process.id)).unwrap_or_default();
            environment.split(|&byte| byte == 0).any(|entry| entry == ours.as_bytes())
        };
        process.group == self.group || (cfg!(target_os = "linux") && has_our_variable())
    }
}

/// The processes that are no older than this one.
#[cfg(target_os = "linux")]
fn process_table() -> Vec<Process> {
    let read = |id: Pid| {
        let stat = std::fs::read(format!("/proc/{id}/stat")).ok()?;
        // The line reads `id (name) state parent group ...`, and the name may hold anything.
        let stat = String::from_utf8_lossy(&stat);
        let mut fields = stat.rsplit_once(')')?.1.split_whitespace().skip(1);
        let process = Process { id, parent: pid(fields.next()?)?, group: pid(fields.next()?)? };
        Some((process, fields.nth(16)?.parse::<u64>().ok()?))
    };
    let our_start = read(process::getpid()).map_or(0, |(_, start)| start);
    let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    let all = entries.filter_map(|entry| read(pid(entry.file_name().to_str()?)?));
    all.filter(|&(_, start)| start >= our_start).map(|(process, _)| process).collect()
}

#[cfg(not(target_os = "linux"))]
fn process_table() -> Vec<Process> {
    let read = |line: &str| {
        let mut fields = line.split_whitespace().map(pid);
        Some(Process { id: fields.next()??, parent: fields.next()??, group: fields.next()?? })
    };
    let listing = Command::new("ps").args(["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid="]).output();
    String::from_utf8_lossy(&listing.map(|listing| listing.stdout).unwrap_or_default())
        .lines()
        .filter_map(read)
        .collect()
}

fn pid(digits: &str) -> Option<Pid> {
    Pid::from_raw(digits.parse().ok().filter(|&number| number > 0)?)
}
