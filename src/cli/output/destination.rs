//! What the name of an output leads to, which decides how it is written.

use std::path::{Component, Path, PathBuf, Prefix};
use std::{fs, io};

const MAX_LINKS: usize = 40;

pub(super) enum Destination {
    Stdout,
    Stderr,
    /// Any other open descriptor, of any process. Its file may hold more than our output.
    Descriptor,
    /// A device or a pipe, which must be written to and not replaced.
    Device,
    /// It is no link, and need not exist.
    File(PathBuf),
}

impl Destination {
    /// Follows links, even to a file that is not there yet.
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        if is_windows_device(path) {
            return Ok(Self::Device);
        }
        let mut path = path.to_path_buf();
        for _ in 0..MAX_LINKS {
            let folder = fs::canonicalize(folder_of(&path)).unwrap_or_default();
            if let Some(descriptor) = Self::descriptor(&folder, &path) {
                return Ok(descriptor);
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) if path.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
                Err(_) if path.exists() && !path.is_file() => return Ok(Self::Device),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its links form a loop"))
    }

    /// The descriptor that `path` names, if its real `folder` lists those of a process.
    fn descriptor(folder: &Path, path: &Path) -> Option<Self> {
        let is_dev_fd = folder == Path::new("/dev/fd");
        if !(is_dev_fd || (folder.starts_with("/proc") && folder.ends_with("fd"))) {
            return None;
        }
        let is_ours = is_dev_fd || fs::canonicalize("/proc/self").is_ok_and(|ours| folder.starts_with(ours));
        Some(match path.file_name()?.to_str()?.parse::<u32>().ok()? {
            1 if is_ours => Self::Stdout,
            2 if is_ours => Self::Stderr,
            _ => Self::Descriptor,
        })
    }
}

/// Windows has no file for `NUL`, `CON` or a named pipe, but puts their full names under `\\.\`, as it does drives.
fn is_windows_device(path: &Path) -> bool {
    let Ok(full) = std::path::absolute(path) else { return false };
    let Some(Component::Prefix(prefix)) = full.components().next() else { return false };
    matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
