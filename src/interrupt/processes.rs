//! Finds and kills what a command started.
//!
//! Killing its process group is not enough, since GNU `timeout` and shells with job control start groups of their
//! own. Those are found by their parents. On Linux, a process whose parent has ended becomes our own child.
//! Errors are ignored: a signal fails only for a process that has ended or is not ours to kill.

use std::sync::OnceLock;

use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions, WaitOptions};

/// Set once we adopt orphans: our own group, and those of the children that we inherited, such as a shell's `>(tee)`.
static SPARED_GROUPS: OnceLock<Vec<Pid>> = OnceLock::new();
/// Bounds the chase after processes that fork as fast as they are killed.
const MAX_SWEEPS: usize = 16;

#[derive(Clone, Copy)]
struct Process {
    id: Pid,
    parent: Pid,
    group: Pid,
}

/// Kills the group of a command that has been waited for, and buries those of its members that we adopted.
pub(super) fn kill_group(leader: u32) {
    let Some(group) = Pid::from_raw(leader as i32) else { return };
    if process::kill_process_group(group, Signal::KILL).is_ok() {
        while let Ok(Some(_)) = process::waitpgid(group, WaitOptions::NOHANG) {}
    }
}

pub(super) fn kill_tree(leader: u32) {
    let Some(group) = Pid::from_raw(leader as i32) else { return };
    // A stopped process starts nothing more, and keeps its children.
    let _ = process::kill_process_group(group, Signal::STOP);
    let table = process_table();
    kill_with_descendants(table.iter().filter(|process| process.group == group).copied().collect(), &table);
    let _ = process::kill_process_group(group, Signal::KILL);
}

fn kill_with_descendants(mut doomed: Vec<Process>, table: &[Process]) {
    let mut living = table.to_vec();
    while let Some(victim) = doomed.pop() {
        doomed.extend(living.extract_if(.., |process| process.parent == victim.id));
        let _ = process::kill_process(victim.id, Signal::KILL);
        if victim.group == victim.id {
            let _ = process::kill_process_group(victim.group, Signal::KILL);
        }
    }
}

/// This changes the whole process, so only the command line does it, and never the library.
#[cfg(all(target_os = "linux", feature = "cli"))]
pub(super) fn adopt_orphans() {
    let inherited = if has_children() { children(&process_table()) } else { Vec::new() };
    if process::set_child_subreaper(Some(process::getpid())).is_ok() {
        let _ = SPARED_GROUPS.set(inherited.iter().map(|child| child.group).chain([process::getpgrp()]).collect());
    }
}

/// Kills every child that came from a command. Call it only when no command is to go on running.
pub(super) fn kill_orphans() {
    let Some(spared) = SPARED_GROUPS.get() else { return };
    for _ in (0..MAX_SWEEPS).take_while(|_| has_children()) {
        let table = process_table();
        let mut orphans = children(&table);
        orphans.retain(|child| !spared.contains(&child.group) && process::test_kill_process(child.id).is_ok());
        if orphans.is_empty() {
            return;
        }
        kill_with_descendants(orphans.clone(), &table);
        for orphan in orphans {
            let _ = process::waitpid(Some(orphan.id), WaitOptions::empty());
        }
    }
}

/// Much quicker than reading the table.
fn has_children() -> bool {
    process::waitid(WaitId::All, WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT).is_ok()
}

fn children(table: &[Process]) -> Vec<Process> {
    let own = process::getpid();
    table.iter().filter(|process| process.parent == own).copied().collect()
}

#[cfg(target_os = "linux")]
fn process_table() -> Vec<Process> {
    let read = |entry: std::fs::DirEntry| {
        let id = pid(entry.file_name().to_str()?)?;
        let stat = std::fs::read(entry.path().join("stat")).ok()?;
        // The line reads `id (name) state parent group ...`, and the name may hold anything.
        let stat = String::from_utf8_lossy(&stat);
        let mut fields = stat.rsplit_once(')')?.1.split_whitespace().skip(1).map(pid);
        Some(Process { id, parent: fields.next()??, group: fields.next()?? })
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(read).collect()
}

#[cfg(not(target_os = "linux"))]
fn process_table() -> Vec<Process> {
    let read = |line: &str| {
        let mut fields = line.split_whitespace().map(pid);
        Some(Process { id: fields.next()??, parent: fields.next()??, group: fields.next()?? })
    };
    let listing = std::process::Command::new("ps").args(["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid="]).output();
    String::from_utf8_lossy(&listing.map(|listing| listing.stdout).unwrap_or_default())
        .lines()
        .filter_map(read)
        .collect()
}

fn pid(digits: &str) -> Option<Pid> {
    Pid::from_raw(digits.parse().ok().filter(|&number| number > 0)?)
}
