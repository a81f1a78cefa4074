//! Splits DIMACS text into words, in constant memory.

use std::io::{self, Read};

use crate::text::{self, Place, ReadError, is_dash};

const BUFFER_BYTES: usize = 1 << 16;
/// No number or keyword is this long, so a longer word is cut.
const MAX_WORD_BYTES: usize = 80;
/// Stops an archive that unpacks to endless comments or blanks.
const MAX_FILLER_BYTES: u64 = 256 << 20;
const DOS_END_OF_FILE: char = '\x1a';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// Saturates, so that any overlong number is beyond every limit.
    Number(i64),
    /// Anything else; see [`Lexer::word`].
    Word,
    /// `%`, or the end-of-file character of DOS.
    EndMark,
    End,
}

pub(crate) struct Lexer<'a> {
    text: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    position: usize,
    filled: usize,
    exhausted: bool,
    /// The bytes read since the last number, to within a buffer.
    filler: u64,
    next: Place,
    start: Place,
    previous_line: u64,
    word: String,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(source: impl Read + 'a) -> Result<Self, ReadError> {
        Ok(Self {
            text: text::open(source)?,
            buffer: vec![0; BUFFER_BYTES],
            position: 0,
            filled: 0,
            exhausted: false,
            filler: 0,
            next: Place { line: 1, column: 1 },
            start: Place { line: 0, column: 1 },
            previous_line: 0,
            word: String::new(),
        })
    }

    /// Where the last token starts.
    pub(crate) fn place(&self) -> Place {
        self.start
    }

    /// Whether the last token is the first on its line.
    pub(crate) fn starts_line(&self) -> bool {
        self.start.line != self.previous_line
    }

    /// The text of the last [`Token::Word`].
    pub(crate) fn word(&self) -> &str {
        &self.word
    }

    /// The start of what follows the last token on its line, for a diagnosis. It consumes nothing.
    pub(crate) fn rest_of_line(&self) -> String {
        let rest = self.buffer[self.position..self.filled].iter().take(MAX_WORD_BYTES);
        let line: Vec<u8> = rest.copied().take_while(|byte| !matches!(byte, b'\n' | b'\r')).collect();
        String::from_utf8_lossy(&line).into_owned()
    }

    pub(crate) fn next(&mut self) -> Result<Token, ReadError> {
        self.previous_line = self.start.line;
        let first = loop {
            match self.peek()? {
                Some((character, width)) if is_blank(character) => self.advance(character, width),
                other => break other,
            }
        };
        self.start = self.next;
        match first {
            None => Ok(Token::End),
            Some((mark @ ('%' | DOS_END_OF_FILE), width)) => {
                self.advance(mark, width);
                Ok(Token::EndMark)
            }
            Some(_) => match self.plain_number() {
                Some(number) => Ok(Token::Number(number)),
                None => self.any_word(),
            },
        }
    }

    /// Skips the rest of the last token's line. Only CR and LF end it, since a comment may hold any other bytes.
    pub(crate) fn skip_line(&mut self) -> Result<(), ReadError> {
        while self.next.line == self.start.line && self.peek()?.is_some() {
            let rest = &self.buffer[self.position..self.filled];
            if let Some(length) = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')) {
                self.position += length;
                break;
            }
            self.position = self.filled;
        }
        Ok(())
    }

    /// Whether only blanks and end marks are left. Consumes them.
    pub(crate) fn ends_text(&mut self) -> Result<bool, ReadError> {
        while let Some((character, width)) = self.peek()? {
            if !is_blank(character) && character != DOS_END_OF_FILE {
                return Ok(false);
            }
            self.advance(character, width);
        }
        Ok(true)
    }

    /// The fast path: a short ASCII number with an ASCII blank after it.
    fn plain_number(&mut self) -> Option<i64> {
        let rest = &self.buffer[self.position..self.filled];
        let sign = usize::from(rest[0] == b'-');
        let (mut length, mut number) = (sign, 0);
        while let Some(digit @ b'0'..=b'9') = rest.get(length).filter(|_| length < 12) {
            number = number * 10 + i64::from(digit - b'0');
            length += 1;
        }
        if !rest.get(length)?.is_ascii_whitespace() || (sign == 1 && number == 0) {
            return None;
        }
        self.position += length;
        self.next.column += length as u64;
        self.filler = 0;
        Some(if sign == 1 { -number } else { number })
    }

    fn any_word(&mut self) -> Result<Token, ReadError> {
        self.word.clear();
        while let Some((character, width)) = self.peek()?
            && !is_blank(character)
            && character != DOS_END_OF_FILE
            && self.word.len() < MAX_WORD_BYTES
        {
            self.word.push(character);
            self.advance(character, width);
        }
        let negated = self.word.strip_prefix(is_dash);
        let digits = negated.or_else(|| self.word.strip_prefix('+')).unwrap_or(&self.word);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Token::Word);
        }
        let whole = self.word.len() < MAX_WORD_BYTES;
        self.filler = 0;
        Ok(match (digits.parse().ok().filter(|_| whole).unwrap_or(i64::MAX), negated) {
            (0, Some(_)) => Token::Word,
            (number, Some(_)) => Token::Number(-number),
            (number, None) => Token::Number(number),
        })
    }

    /// The next character and its width. A byte that is not UTF-8 is read as Windows-1252.
    #[inline]
    fn peek(&mut self) -> Result<Option<(char, usize)>, ReadError> {
        if self.filled - self.position < MAX_WORD_BYTES && !self.exhausted {
            self.refill()?;
        }
        let rest = &self.buffer[self.position..self.filled];
        Ok(rest.first().map(|&byte| if byte.is_ascii() { (char::from(byte), 1) } else { non_ascii(rest) }))
    }

    #[inline]
    fn advance(&mut self, character: char, width: usize) {
        self.position += width;
        let before_line_feed = || self.buffer[self.position..self.filled].starts_with(b"\n");
        if character == '\n' || (character == '\r' && !before_line_feed()) {
            self.next = Place { line: self.next.line + 1, column: 1 };
        } else {
            self.next.column += 1;
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<(), ReadError> {
        self.buffer.copy_within(self.position..self.filled, 0);
        self.filled -= self.position;
        self.filler += self.position as u64;
        self.position = 0;
        if self.filler > MAX_FILLER_BYTES {
            let cause = format!("over the limit of {} MiB of comments and blanks in a row", MAX_FILLER_BYTES >> 20);
            return Err(ReadError::at(self.next, cause).with_help("remove the comments"));
        }
        while self.filled < MAX_WORD_BYTES && !self.exhausted {
            match self.text.read(&mut self.buffer[self.filled..]) {
                Ok(0) => self.exhausted = true,
                Ok(length) => self.filled += length,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(ReadError::at(self.next, error.to_string())),
            }
        }
        Ok(())
    }
}

#[cold]
fn non_ascii(bytes: &[u8]) -> (char, usize) {
    let utf8 = bytes[..bytes.len().min(4)].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    if let Some(character) = utf8 {
        return (character, character.len_utf8());
    }
    let (legacy, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes[..1]);
    (legacy.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER), 1)
}

/// White space, and the invisible characters that pasting leaves behind.
#[inline]
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}
