//! The error of every reader: a place, a cause and a remedy.

use std::{fmt, io};

use unicode_width::UnicodeWidthStr;

use super::printable;

/// A position in a text. Both numbers start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    /// The line.
    pub line: u64,
    /// The character within the line.
    pub column: u64,
}

impl Place {
    pub(crate) fn of_offset(text: &str, offset: usize) -> Self {
        let before = &text.as_bytes()[..offset.min(text.len())];
        let mut place = Self { line: 1, column: 1 };
        for (index, &byte) in before.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && text.as_bytes().get(index + 1) != Some(&b'\n')) {
                place = Self { line: place.line + 1, column: 1 };
            } else if text.is_char_boundary(index) {
                place.column += 1;
            }
        }
        place
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// Why an input was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ReadError {
    /// Where the trouble is, unless it concerns the input as a whole.
    pub place: Option<Place>,
    /// What is wrong.
    pub cause: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl ReadError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into(), help: None }
    }

    pub(crate) fn at(place: Place, cause: impl Into<String>) -> Self {
        Self { place: Some(place), ..Self::new(cause) }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The offending line of the `text` that was read, with a caret under the place.
    pub fn excerpt(&self, text: &str) -> Option<String> {
        const CONTEXT: usize = 36;
        let place = self.place?;
        let line = text.lines().nth(place.line.saturating_sub(1) as usize).unwrap_or_default();
        let column = place.column.saturating_sub(1) as usize;
        let skipped = column.saturating_sub(2 * CONTEXT);
        let part = |from: usize, length: usize| printable(&line.chars().skip(from).take(length).collect::<String>());
        let before = part(skipped, column - skipped);
        Some(format!("  {before}{}\n  {}^", part(column, CONTEXT), " ".repeat(before.width())))
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::new(error.to_string())
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.cause)?;
        self.help.as_ref().map_or(Ok(()), |help| write!(f, "; {help}"))
    }
}
