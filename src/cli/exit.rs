//! Exit codes, and the errors that end a command.

use std::process::ExitCode;

use super::terminal::{self, Tone};
use crate::ReadError;
use crate::text::printable;

/// Over several files, the lowest of these wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    CheckFailed,
    BadInput,
    Undecided,
    Done,
    Satisfiable,
    Unsatisfiable,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(match exit {
            Exit::Done => 0,
            Exit::CheckFailed => 1,
            Exit::BadInput => 2,
            Exit::Undecided => 3,
            Exit::Satisfiable => 10,
            Exit::Unsatisfiable => 20,
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct CliError {
    pub(super) exit: Exit,
    message: String,
    /// The offending line with a caret under it.
    excerpt: Option<String>,
    help: Option<String>,
}

impl CliError {
    pub(super) fn new(exit: Exit, message: impl std::fmt::Display) -> Self {
        Self { exit, message: message.to_string(), excerpt: None, help: None }
    }

    pub(super) fn usage(message: impl std::fmt::Display) -> Self {
        Self::new(Exit::BadInput, message)
    }

    pub(super) fn limit(message: impl std::fmt::Display) -> Self {
        Self::new(Exit::Undecided, message)
    }

    pub(super) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(super) fn reading(name: &str, error: ReadError) -> Self {
        let place = error.place.map_or(String::new(), |place| format!("{place}: "));
        Self { help: error.help, ..Self::usage(format!("{}: {place}{}", printable(name), error.cause)) }
    }

    /// An error in text that was typed on the command line, which can be shown with a caret.
    pub(super) fn in_typed(name: &str, text: &str, error: ReadError) -> Self {
        Self { excerpt: error.excerpt(text), ..Self::reading(name, error) }
    }

    /// The error on one line.
    pub(super) fn summary(&self) -> String {
        self.help.as_ref().map_or(self.message.clone(), |help| format!("{}; {help}", self.message))
    }

    pub(super) fn report(&self) -> Exit {
        let excerpt = self.excerpt.as_ref().map_or(String::new(), |excerpt| format!("\n{excerpt}"));
        let help = self.help.as_ref().map_or(String::new(), |help| format!("\n  help: {help}"));
        terminal::tell(Tone::Bad, "error", &format!("{}{excerpt}{help}", self.message));
        self.exit
    }
}
