//! Walks a JSON text once, so that numbers stay exact and every error has a place.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use hifijson::num::Lex as _;
use hifijson::str::LexAlloc as _;
use hifijson::token::Lex as _;
use hifijson::{Read as _, SliceLexer, Write as _};

use crate::mcap::Decimal;
use crate::text::{Place, ReadError, printable, quoted};

/// Our formats nest four deep. The limit keeps a hostile file from overflowing the stack.
const MAX_DEPTH: usize = 128;

/// Where a key or a value starts.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Mark(pub(super) usize);

pub(super) struct Cursor<'a> {
    text: &'a str,
    lexer: SliceLexer<'a>,
}

impl<'a> Cursor<'a> {
    /// Reads this part of the text. Places count from the start of the whole.
    pub(super) fn new(text: &'a str, part: Range<usize>) -> Self {
        Self { text: &text[..part.end], lexer: SliceLexer::new(&text.as_bytes()[part]) }
    }

    /// Another cursor on the same text.
    pub(super) fn at(&self, mark: Mark) -> Self {
        Self { text: self.text, lexer: SliceLexer::new(&self.text.as_bytes()[mark.0..]) }
    }

    fn offset(&self) -> usize {
        self.text.len() - self.lexer.as_slice().len()
    }

    /// The start of the next value.
    #[inline]
    pub(super) fn mark(&mut self) -> Mark {
        self.lexer.eat_whitespace();
        Mark(self.offset())
    }

    /// The first byte of the next value.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        self.lexer.ws_peek()
    }

    #[cold]
    pub(super) fn error(&self, mark: Mark, cause: impl fmt::Display) -> ReadError {
        ReadError::at(Place::of_offset(self.text, mark.0), cause.to_string())
    }

    #[cold]
    fn syntax_error(&self, cause: impl fmt::Display) -> ReadError {
        let here = Mark(self.offset());
        if self.lexer.as_slice().is_empty() {
            return self.error(here, "invalid JSON: the file ends too early");
        }
        let help = match self.lexer.as_slice() {
            [b'/' | b'#', ..] => Some("JSON has no comments"),
            [b'\'', ..] => Some("JSON has only double quotes; in Python, print with json.dumps"),
            _ => None,
        };
        let error = self.error(here, format!("invalid JSON: {}", printable(&cause.to_string())));
        ReadError { help: help.map(Into::into), ..error }
    }

    /// The error for a next value that is not of the wanted kind, or is no value at all.
    #[cold]
    pub(super) fn expected(&mut self, wanted: &str) -> ReadError {
        let mark = self.mark();
        self.skip().err().unwrap_or_else(|| self.error(mark, format!("expected {wanted}")))
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        self.lexer.expect(SliceLexer::ws_peek, byte).is_some()
    }

    /// Takes a `null` if that is next.
    pub(super) fn take_null(&mut self) -> bool {
        self.peek().is_some() && self.lexer.strip_prefix(b"null")
    }

    pub(super) fn end(&mut self) -> Result<(), ReadError> {
        self.peek().map_or(Ok(()), |_| Err(self.syntax_error("more text follows the object")))
    }

    /// A string, borrowed unless it holds an escape.
    #[inline]
    pub(super) fn string(&mut self) -> Result<Cow<'a, str>, ReadError> {
        if !self.take(b'"') {
            return Err(self.expected("a string"));
        }
        let (start, mut plain) = (self.offset(), &[][..]);
        self.lexer.write_until(&mut plain, |byte| matches!(byte, b'"' | b'\\' | 0..b' '));
        if self.lexer.take_next() == Some(b'"') {
            return Ok(self.text[start..start + plain.len()].into());
        }
        self.escaped_string(Mark(start))
    }

    #[cold]
    fn escaped_string(&mut self, start: Mark) -> Result<Cow<'a, str>, ReadError> {
        *self = self.at(start);
        self.lexer.str_string().map_err(|error| self.error(Mark(self.offset() - 1), format!("invalid JSON: {error}")))
    }

    /// A JSON number, or a string that holds one.
    #[inline]
    pub(super) fn number(&mut self) -> Result<Decimal, ReadError> {
        let mark = self.mark();
        let text = if self.peek() == Some(b'"') { self.string()? } else { self.skip()?.into() };
        text.parse().map_err(|error| self.error(mark, format!("{} {error}", quoted(&text))))
    }

    /// Calls `item` at each value of a list, which it must take. C++ and Go write `null` for an empty list.
    #[inline]
    pub(super) fn list(&mut self, item: impl FnMut(&mut Self) -> Result<(), ReadError>) -> Result<(), ReadError> {
        if !self.take(b'[') {
            return if self.take_null() { Ok(()) } else { Err(self.expected("a list")) };
        }
        self.items(b']', item)
    }

    /// Calls `entry` with each key of an object and the key's place. It must take the value.
    #[inline]
    pub(super) fn object(
        &mut self,
        mut entry: impl FnMut(&mut Self, Cow<'a, str>, Mark) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        if !self.take(b'{') {
            return Err(self.expected("an object"));
        }
        self.items(b'}', |cursor| {
            let mark = cursor.mark();
            if cursor.peek() != Some(b'"') {
                return Err(cursor.syntax_error("expected a key in double quotes"));
            }
            let key = cursor.string()?;
            if !cursor.take(b':') {
                return Err(cursor.syntax_error("expected `:`"));
            }
            entry(cursor, key, mark)
        })
    }

    #[inline]
    fn items(&mut self, end: u8, mut item: impl FnMut(&mut Self) -> Result<(), ReadError>) -> Result<(), ReadError> {
        let mut more = !self.take(end);
        while more {
            item(self)?;
            more = self.take(b',');
            if more && self.peek() == Some(end) {
                return Err(self.syntax_error(format!("a comma before `{}`", char::from(end))));
            } else if !more && !self.take(end) {
                return Err(self.syntax_error(format!("expected `,` or `{}`", char::from(end))));
            }
        }
        Ok(())
    }

    /// Passes over any value, and returns its text.
    #[inline]
    pub(super) fn skip(&mut self) -> Result<&'a str, ReadError> {
        let Mark(start) = self.mark();
        match self.peek() {
            Some(b'-' | b'0'..=b'9') => self.skip_number()?,
            _ => self.skip_nested(MAX_DEPTH)?,
        }
        Ok(&self.text[start..self.offset()])
    }

    #[inline]
    fn skip_number(&mut self) -> Result<(), ReadError> {
        self.lexer.num_ignore().validate().map(drop).map_err(|_| self.syntax_error("expected a digit"))
    }

    fn skip_nested(&mut self, depth: usize) -> Result<(), ReadError> {
        match self.peek() {
            _ if depth == 0 => Err(self.syntax_error(format!("nested more than {MAX_DEPTH} deep"))),
            Some(b'{') => self.object(|cursor, _, _| cursor.skip_nested(depth - 1)),
            Some(b'[') => self.list(|cursor| cursor.skip_nested(depth - 1)),
            Some(b'"') => self.string().map(drop),
            Some(b'-' | b'0'..=b'9') => self.skip_number(),
            _ if ["null", "true", "false"].iter().any(|word| self.lexer.strip_prefix(word.as_bytes())) => Ok(()),
            _ => Err(self.syntax_error("expected a value")),
        }
    }
}
