//! Writes results to standard output, or to a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::exit::CliError;
use crate::interrupt::{self, Leftover};
use crate::text::printable;

#[derive(clap::Args)]
pub(super) struct Output {
    /// Write the result to this file instead of standard output
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    pub(super) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// Whether the option was given, even as `-`.
    pub(super) fn is_given(&self) -> bool {
        self.output.is_some()
    }

    pub(super) fn write(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), CliError> {
        write(self.path(), fill)
    }

    /// Fails now, and not after a long run, if the file could not be written or is one of the inputs.
    pub(super) fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), CliError> {
        let existing = self.path().filter(|path| path.is_file()).and_then(|path| fs::canonicalize(path).ok());
        let is_input = existing.is_some() && inputs.into_iter().any(|input| fs::canonicalize(input).ok() == existing);
        match self.path() {
            Some(path) if is_input => Err(cannot_write(path, &io::Error::other("it is an input of this command"))),
            Some(path) if path.is_dir() => Err(cannot_write(path, &io::ErrorKind::IsADirectory.into())),
            Some(path) if !folder_of(path).is_dir() => {
                Err(cannot_write(path, &io::Error::other("its folder does not exist")))
            }
            _ => Ok(()),
        }
    }
}

/// The file name's extension in lower case.
pub(super) fn extension(path: Option<&Path>) -> Option<String> {
    Some(path?.extension()?.to_string_lossy().to_lowercase())
}

pub(super) fn write(path: Option<&Path>, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), CliError> {
    let written = match path {
        Some(path) => write_file(path, fill),
        None => buffered(io::stdout().lock(), fill),
    };
    written.map_err(|error| cannot_write(path.unwrap_or(Path::new("standard output")), &error))
}

/// Ends quietly, with the code that a shell reports for SIGPIPE.
pub(super) fn end_on_closed_pipe() -> ! {
    interrupt::exit(141)
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> CliError {
    if error.kind() == io::ErrorKind::BrokenPipe {
        end_on_closed_pipe();
    }
    CliError::usage(format!("cannot write {}: {error}", printable(&path.to_string_lossy())))
}

fn buffered<E: From<io::Error>>(out: impl Write, fill: impl FnOnce(&mut dyn Write) -> Result<(), E>) -> Result<(), E> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    fill(&mut out)?;
    Ok(out.flush()?)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(super) fn write_file<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe must be written to, not replaced.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return buffered(File::create(path)?, fill);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let create =
        || tempfile::Builder::new().prefix(".sat2mcap-").make_in(folder_of(&path), |draft| File::create_new(draft));
    let (draft, _watched) = interrupt::watch(create, |draft| Leftover::File(draft.path().into()))?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    buffered(draft.as_file(), fill)?;
    Ok(draft.persist(path).map(drop).map_err(|failed| failed.error)?)
}
