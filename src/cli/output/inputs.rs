//! Keeps any command from writing over a file that it reads, whichever of the two it names first.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use same_file::Handle;

/// Only regular files count: one terminal can be both read and written.
struct Files {
    /// By their real paths.
    read: BTreeSet<PathBuf>,
    reads_stdin: bool,
    /// As they were named.
    to_write: Vec<PathBuf>,
}

static FILES: Mutex<Files> = Mutex::new(Files { read: BTreeSet::new(), reads_stdin: false, to_write: Vec::new() });

fn files() -> MutexGuard<'static, Files> {
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn real_path(path: &Path) -> Option<PathBuf> {
    fs::canonicalize(path).ok().filter(|path| path.is_file())
}

impl Files {
    fn is_read(&self, path: &Path) -> bool {
        let is_stdin =
            |path| Handle::stdin().is_ok_and(|stdin| Handle::from_path(path).is_ok_and(|file| file == stdin));
        real_path(path).is_some_and(|path| self.read.contains(&path) || (self.reads_stdin && is_stdin(path)))
    }
}

/// Notes that a file, or else standard input, is read. Returns the output that would destroy it, if there is one.
pub(super) fn note_input(path: Option<&Path>) -> Option<PathBuf> {
    let mut files = files();
    match path {
        Some(path) => files.read.extend(real_path(path)),
        None => files.reads_stdin = true,
    }
    files.to_write.iter().find(|output| files.is_read(output)).cloned()
}

pub(super) fn note_output(path: &Path) {
    files().to_write.push(path.into());
}

pub(super) fn is_input(path: &Path) -> bool {
    files().is_read(path)
}

pub(super) fn refusal() -> io::Error {
    io::Error::other("it is an input of this command")
}

/// Stands in for an input as the target of a write, which succeeds only if it would change nothing.
pub(super) struct Unchanged(BufReader<File>);

impl Unchanged {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        File::open(path).map(BufReader::new).map(Self)
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        if self.0.fill_buf()?.is_empty() { Ok(()) } else { Err(refusal()) }
    }
}

impl Write for Unchanged {
    fn write(&mut self, new: &[u8]) -> io::Result<usize> {
        let mut old = vec![0; new.len()];
        if self.0.read_exact(&mut old).is_ok() && old == new { Ok(new.len()) } else { Err(refusal()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
