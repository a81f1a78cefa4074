//! What must not outlive the process: running children and temporary files.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Leftover {
    ProcessGroup(u32),
    File(PathBuf),
}

static LEFTOVERS: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());

fn leftovers() -> MutexGuard<'static, Vec<Leftover>> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a leftover on the list until dropped.
pub(crate) struct Watched(Leftover);

/// Creates something and lists it in one step, so that no signal falls in between.
pub(crate) fn watch<T>(
    create: impl FnOnce() -> std::io::Result<T>,
    leftover: impl FnOnce(&T) -> Leftover,
) -> std::io::Result<(T, Watched)> {
    let mut listed = leftovers();
    let created = create()?;
    let leftover = leftover(&created);
    listed.push(leftover.clone());
    Ok((created, Watched(leftover)))
}

impl Drop for Watched {
    fn drop(&mut self) {
        leftovers().retain(|leftover| *leftover != self.0);
    }
}

/// Kills a child that leads its own process group, and all that it started.
pub(crate) fn kill_group(leader: u32) {
    #[cfg(unix)]
    if let Some(group) = rustix::process::Pid::from_raw(leader as i32) {
        // It fails only if the group has already ended.
        let _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL);
    }
}

/// Removes every leftover and ends the process.
pub(crate) fn exit(code: i32) -> ! {
    // The lock stays taken, so that no other thread starts anything new.
    let listed = leftovers();
    for leftover in listed.iter() {
        match leftover {
            Leftover::ProcessGroup(leader) => kill_group(*leader),
            Leftover::File(path) => drop(std::fs::remove_file(path)),
        }
    }
    std::process::exit(code)
}

/// Makes Ctrl-C and its relatives go through [`exit`].
pub(crate) fn handle_signals() {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGHUP, SIGQUIT]) {
            std::thread::spawn(move || signals.forever().next().map(|signal| exit(128 + signal)));
        }
    }
}
