//! Writes results to standard output, or to a file that appears whole or not at all.

mod destination;
mod inputs;
mod kind;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use tempfile::NamedTempFile;

use super::exit::CliError;
use super::terminal;
use crate::interrupt::{self, Leftover, Watched};
use crate::text::printable;
use destination::{Destination, folder_of};
pub(super) use kind::FileKind;

/// Writes a result. It is boxed so that the code below is compiled once, and not for each command.
type Fill<'a, E> = Box<dyn FnOnce(&mut dyn Write) -> Result<(), E> + 'a>;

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
        let Some(path) = self.path() else { return Ok(()) };
        inputs::note_output(path);
        inputs.into_iter().try_for_each(|input| protect_input(Some(input)))?;
        match Destination::of(path).map_err(|error| cannot_write(path, &error))? {
            Destination::File(file) if !folder_of(&file).is_dir() => {
                Err(cannot_write(path, &io::Error::other("its folder does not exist")))
            }
            _ => Ok(()),
        }
    }

    /// Warns if the file's name promises another kind than is `written`. The command goes by the `known` extensions.
    pub(super) fn check_name(&self, written: FileKind, known: &[FileKind]) {
        let known = known.iter().map(|kind| format!(".{}", kind.extension())).join(", ");
        self.warn_of_name(written, &format!("the extensions known here are {known}"));
    }

    /// The same for a report, which only `--json` turns into JSON.
    pub(super) fn check_report_name(&self, is_json: bool) {
        let written = if is_json { FileKind::Json } else { FileKind::Text };
        self.warn_of_name(written, "the extensions that fit are .txt, and .json with --json");
    }

    fn warn_of_name(&self, written: FileKind, advice: &str) {
        if let Some((path, extension)) = self.path().zip(extension(self.path()))
            && written.belies(&extension)
        {
            let (path, written) = (printable(&path.to_string_lossy()), written.name());
            terminal::warn(&format!("{path} is written as {written}, and is no .{extension} file; {advice}"));
        }
    }

    /// As [`check`](Self::check), for the file of `--page`, which is written beside this one.
    pub(super) fn check_page<'a>(
        &self,
        page: &Path,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<(), CliError> {
        let absolute = |path: &Path| std::path::absolute(path).ok();
        let problem = if !matches!(extension(Some(page)).as_deref(), Some("html" | "htm")) {
            "the name of a page ends in .html"
        } else if page.is_dir() {
            "it is a folder"
        } else if !absolute(page).is_some_and(|path| path.parent().is_some_and(Path::is_dir)) {
            "its folder does not exist"
        } else if self.path().and_then(absolute) == absolute(page) {
            "--output names the same file"
        } else if inputs.into_iter().any(|input| same_file::is_same_file(input, page).unwrap_or(false)) {
            "it is one of the inputs"
        } else {
            return Ok(());
        };
        Err(cannot_write(page, &io::Error::other(problem)))
    }
}

/// Keeps every later write from changing a file, or else the file behind standard input.
pub(super) fn protect_input(path: Option<&Path>) -> Result<(), CliError> {
    inputs::note_input(path).map_or(Ok(()), |output| Err(cannot_write(&output, &inputs::refusal())))
}

/// The file name's extension in lower case.
pub(super) fn extension(path: Option<&Path>) -> Option<String> {
    Some(path?.extension()?.to_string_lossy().to_lowercase())
}

pub(super) fn write(path: Option<&Path>, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), CliError> {
    let written = match path {
        Some(path) => write_file(path, Box::new(fill)),
        None => buffered(&mut terminal::console(io::stdout().lock()), Box::new(fill)),
    };
    written.map_err(|error| cannot_write(path.unwrap_or(Path::new("standard output")), &error))
}

pub(super) fn is_closed_pipe(error: &io::Error) -> bool {
    /// `ERROR_PIPE_NOT_CONNECTED`, to which the standard library gives no kind.
    const DISCONNECTED: i32 = 233;
    error.kind() == io::ErrorKind::BrokenPipe || (cfg!(windows) && error.raw_os_error() == Some(DISCONNECTED))
}

/// Ends quietly, with the code that a shell reports for SIGPIPE.
pub(super) fn end_on_closed_pipe() -> ! {
    interrupt::exit(141)
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> CliError {
    if is_closed_pipe(error) {
        end_on_closed_pipe();
    }
    CliError::usage(format!("cannot write {}: {error}", printable(&path.to_string_lossy())))
}

fn buffered<E: From<io::Error>>(out: &mut dyn Write, fill: Fill<E>) -> Result<(), E> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    fill(&mut out)?;
    Ok(out.flush()?)
}

pub(super) fn write_file<E: From<io::Error>>(path: &Path, fill: Fill<E>) -> Result<(), E> {
    if inputs::is_input(path) {
        let mut input = inputs::Unchanged::open(path)?;
        buffered(&mut input, fill)?;
        return Ok(input.finish()?);
    }
    match Destination::of(path)? {
        Destination::Stdout => buffered(&mut io::stdout().lock(), fill),
        Destination::Stderr => buffered(&mut io::stderr(), fill),
        Destination::Descriptor => buffered(&mut File::options().append(true).open(path)?, fill),
        Destination::Device => buffered(&mut File::options().write(true).open(path)?, fill),
        Destination::File(real) => replace(&real, fill),
    }
}

fn replace<E: From<io::Error>>(path: &Path, fill: Fill<E>) -> Result<(), E> {
    let (draft, _watched) = draft_of(path)?;
    buffered(&mut draft.as_file(), fill)?;
    Ok(draft.persist(path).map(drop).map_err(|failed| failed.error)?)
}

/// A new file beside `path`, with its permissions.
fn draft_of(path: &Path) -> io::Result<(NamedTempFile, Watched)> {
    let create =
        || tempfile::Builder::new().prefix(".sat2mcap-").make_in(folder_of(path), |draft| File::create_new(draft));
    let (draft, watched) = interrupt::watch(create, |draft| Leftover::File(draft.path().into()))?;
    if let Ok(metadata) = fs::metadata(path) {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    Ok((draft, watched))
}
