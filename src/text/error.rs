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
    const START: Self = Self { line: 1, column: 1 };

    pub(crate) fn of_offset(text: &str, offset: usize) -> Self {
        (0..offset.min(text.len())).fold(Self::START, |place, index| place.after_byte(text, index))
    }

    /// The inverse of [`of_offset`](Self::of_offset).
    pub(crate) fn offset_in(self, text: &str) -> usize {
        let mut place = Self::START;
        for index in 0..text.len() {
            if place == self && text.is_char_boundary(index) {
                return index;
            }
            place = place.after_byte(text, index);
        }
        text.len()
    }

    fn after_byte(self, text: &str, index: usize) -> Self {
        match text.as_bytes()[index..] {
            [b'\r', b'\n', ..] => Self { column: self.column + 1, ..self },
            [b'\n' | b'\r', ..] => Self { line: self.line + 1, column: 1 },
            _ => Self { column: self.column + u64::from(text.is_char_boundary(index)), ..self },
        }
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
