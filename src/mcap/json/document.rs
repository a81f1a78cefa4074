//! JSON values as slices of the file, so that numbers stay exact and every error has a place.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use smallvec::SmallVec;

use super::VERSION;
use crate::mcap::Decimal;
use crate::text::{Place, ReadError, printable, quoted};

/// A value that has not been parsed yet.
pub(super) type Value<'a> = &'a RawValue;

/// A string, borrowed unless it holds an escape.
#[derive(serde::Deserialize)]
pub(super) struct Text<'a>(#[serde(borrow)] pub(super) Cow<'a, str>);

/// An object's entries in order, repeated keys included.
pub(super) struct Entries<'a>(pub(super) SmallVec<[(Text<'a>, Value<'a>); 2]>);

impl Default for Entries<'_> {
    fn default() -> Self {
        Self(SmallVec::new())
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Entries<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Collect<'a>(PhantomData<&'a str>);

        impl<'de: 'a, 'a> Visitor<'de> for Collect<'a> {
            type Value = Entries<'a>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Entries)
            }
        }

        deserializer.deserialize_map(Collect(PhantomData))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Document<'a> {
    text: &'a str,
}

impl<'a> Document<'a> {
    /// Parses a whole file that should be of `format`.
    pub(super) fn open<T: Deserialize<'a>>(text: &'a str, format: &str) -> Result<(Self, T), ReadError> {
        let document = Self { text };
        match text.split_whitespace().next() {
            None => {
                return Err(ReadError::new("the file is empty").with_help(format!("expected {format} JSON")));
            }
            Some("c" | "p") => {
                return Err(ReadError::new(format!("this looks like a DIMACS formula, not {format} JSON"))
                    .with_help("`sat2mcap reduce` turns a formula into an instance"));
            }
            Some(_) => {}
        }
        // A file of another kind or version explains itself better than its first strange field does.
        let root = document.object_from(text).map_err(|error| {
            let header = document.object_from::<Entries>(text).map(|Entries(entries)| {
                let field = |name| entries.iter().find(|(key, _)| key.0 == name).map(|&(_, value)| value);
                document.check_header(format, field("format"), field("version"))
            });
            header.ok().and_then(Result::err).unwrap_or(error)
        })?;
        Ok((document, root))
    }

    pub(super) fn check_header(
        self,
        expected: &str,
        format: Option<Value<'a>>,
        version: Option<Value<'a>>,
    ) -> Result<(), ReadError> {
        if let Some(format) = format {
            let name = self.string(format)?;
            if name != expected {
                return Err(self.error(format, format!("the format is {}, not `{expected}`", quoted(&name))));
            }
        }
        match version {
            Some(version) if self.number(version)? != VERSION.into() => Err(self
                .error(version, format!("version {} is not supported", quoted(version.get())))
                .with_help(format!("this sat2mcap reads version {VERSION}"))),
            _ => Ok(()),
        }
    }

    fn offset(self, slice: &str) -> usize {
        slice.as_ptr().addr() - self.text.as_ptr().addr()
    }

    pub(super) fn error(self, value: Value<'_>, cause: impl fmt::Display) -> ReadError {
        ReadError::at(Place::of_offset(self.text, self.offset(value.get())), cause.to_string())
    }

    fn parse_from<T: Deserialize<'a>>(self, slice: &'a str) -> Result<T, ReadError> {
        serde_json::from_str(slice).map_err(|error| {
            let line_start: usize =
                slice.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let offset = self.offset(slice) + line_start + error.column().saturating_sub(1);
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
            let cause: String = cause.chars().take(300).collect();
            let kind = if error.is_data() { "" } else { "invalid JSON: " };
            ReadError::at(Place::of_offset(self.text, offset), format!("{kind}{}", printable(&cause)))
        })
    }

    /// Serde would also take a struct's fields from a list.
    fn object_from<T: Deserialize<'a>>(self, slice: &'a str) -> Result<T, ReadError> {
        let start = slice.trim_start();
        if !start.starts_with('{') {
            return Err(ReadError::at(Place::of_offset(self.text, self.offset(start)), "expected a JSON object"));
        }
        self.parse_from(slice)
    }

    pub(super) fn object<T: Deserialize<'a>>(self, value: Value<'a>) -> Result<T, ReadError> {
        self.object_from(value.get())
    }

    pub(super) fn list(self, value: Value<'a>) -> Result<Vec<Value<'a>>, ReadError> {
        self.parse_from(value.get())
    }

    pub(super) fn string(self, value: Value<'a>) -> Result<Cow<'a, str>, ReadError> {
        match value.get().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => Ok(plain.into()),
            _ => self.parse_from::<String>(value.get()).map(Cow::from),
        }
    }

    /// A JSON number, or a string that holds one.
    pub(super) fn number(self, value: Value<'a>) -> Result<Decimal, ReadError> {
        let text = if value.get().starts_with('"') { self.string(value)? } else { value.get().into() };
        text.parse().map_err(|error| self.error(value, format!("{} {error}", quoted(&text))))
    }
}
