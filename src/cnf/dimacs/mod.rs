//! A streaming DIMACS reader.
//!
//! It accepts a departure from the format only where one reading is possible, and warns about it.
//! Whatever could change the answer unnoticed, such as a lost `0`, is an error.

mod foreign;
mod headerless;
pub(super) mod lexer;
mod warning;

use std::io::Read;

use super::{Formula, Literal, Variable};
use crate::rows::Rows;
use crate::text::{Place, ReadError, count, grouped, quoted};
use foreign::HEADER_HELP;
use headerless::{Layout, Span};
use lexer::{Lexer, Token};
pub use warning::DimacsWarning;

const MAX_CLAUSES: usize = 50_000_000;
const MAX_LITERALS: usize = 150_000_000;
const MAX_LINES_ABOVE_HEADER: usize = 100_000;
const ZERO_HELP: &str = "each clause ends in 0, as in `1 -2 3 0`";

/// How [`read_dimacs`] treats a doubtful input.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DimacsOptions {
    /// Accept fewer clauses than the header declares, with a warning.
    pub ignore_header: bool,
}

/// What [`read_dimacs`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParsedDimacs {
    /// The formula, with every clause as written.
    pub formula: Formula,
    /// Departures from the format that were accepted.
    pub warnings: Vec<DimacsWarning>,
}

/// Reads a DIMACS CNF formula, which may be compressed and in any Unicode encoding.
///
/// # Errors
/// If the input cannot be read, is not DIMACS CNF, is ambiguous, or is beyond a limit.
pub fn read_dimacs(source: impl Read, options: DimacsOptions) -> Result<ParsedDimacs, ReadError> {
    let mut parser = Parser {
        lexer: Lexer::new(source)?,
        header: None,
        clauses: Rows::default(),
        open: None,
        layout: Layout::default(),
        first_wrapped: None,
        last_zero: None,
        warnings: Vec::new(),
    };
    parser.read_all()?;
    parser.finish(options)
}

#[derive(Clone, Copy)]
struct Header {
    place: Place,
    variables: u32,
    clauses: usize,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    header: Option<Header>,
    clauses: Rows<Literal>,
    /// The clause whose `0` has not come yet.
    open: Option<Span>,
    /// Kept only without a header.
    layout: Layout,
    /// The first clause that runs over a line end: the likeliest place of a lost `0`.
    first_wrapped: Option<Place>,
    last_zero: Option<Place>,
    warnings: Vec<DimacsWarning>,
}

impl Parser<'_> {
    fn read_all(&mut self) -> Result<(), ReadError> {
        loop {
            match self.lexer.next()? {
                Token::End => return Ok(()),
                Token::EndMark if self.lexer.starts_line() || self.lexer.ends_text()? => {
                    return self.read_trailer();
                }
                Token::EndMark => {
                    return Err(self
                        .error("an end mark (`%` or Ctrl-Z) in the middle of a line")
                        .with_help(foreign::COMMENT_HELP));
                }
                Token::Word if self.at_comment() => self.lexer.skip_line()?,
                Token::Word => {
                    let (line, word) = (self.lexer.place().line, self.lexer.word().to_owned());
                    let (place, rest) = (self.lexer.place(), self.lexer.rest_of_line());
                    let read = if self.at_header() && !foreign::has_operator(&rest) {
                        self.read_header()
                    } else {
                        Err(foreign::bad_word(place, &word, &rest))
                    };
                    read.map_err(|error| self.text_above_header(line, &word).unwrap_or(error))?;
                }
                Token::Number(_) if self.header.is_some_and(|header| header.place.line == self.lexer.place().line) => {
                    return Err(self.error("the header has more than two numbers").with_help(HEADER_HELP));
                }
                Token::Number(0) => self.close_clause()?,
                Token::Number(number) => self.push_literal(number)?,
            }
        }
    }

    fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.lexer.place(), cause)
    }

    fn over_limit(&self, what: &str, limit: usize, noun: &str) -> ReadError {
        self.error(format!("{what} is over the limit of {}", count(limit, noun)))
            .with_help("check the file for a mistake, or use a smaller formula")
    }

    /// Inside a clause only a lone `c` starts a comment, so that a typo cannot swallow literals.
    fn at_comment(&self) -> bool {
        let word = self.lexer.word();
        word.starts_with(['c', 'C']) && (word.len() == 1 || self.lexer.starts_line() || self.open.is_none())
    }

    fn at_header(&self) -> bool {
        self.lexer.word().eq_ignore_ascii_case("p")
    }

    /// A better error for a bad word, if the header is still to come: a log or a title is in the way.
    fn text_above_header(&mut self, line: u64, word: &str) -> Option<ReadError> {
        if self.header.is_some() || word.contains('\0') {
            return None;
        }
        for _ in 0..MAX_LINES_ABOVE_HEADER {
            self.lexer.skip_line().ok()?;
            let token = self.lexer.next().ok().filter(|&token| token != Token::End)?;
            let header = self.lexer.place();
            let mut is_header = token == Token::Word && self.at_header();
            is_header =
                is_header && self.lexer.next().ok()? == Token::Word && self.lexer.word().eq_ignore_ascii_case("cnf");
            if is_header {
                let cause = format!("the header is here, but line {line} above it has the text {}", quoted(word));
                return Some(
                    ReadError::at(header, cause).with_help("remove the lines above it, or start each with `c`"),
                );
            }
        }
        None
    }

    fn second_header(&self) -> ReadError {
        let cause = match self.header {
            Some(first) => format!("a second header; the first is on line {}", first.place.line),
            None => "a header after the first clause".to_owned(),
        };
        self.error(cause).with_help("a file holds one formula, with its header first")
    }

    fn read_header(&mut self) -> Result<(), ReadError> {
        if self.header.is_some() || self.last_zero.is_some() || self.open.is_some() {
            return Err(self.second_header());
        }
        let place = self.lexer.place();
        if self.lexer.next()? != Token::Word || self.lexer.starts_line() {
            return Err(ReadError::at(place, "the header names no format").with_help(HEADER_HELP));
        } else if !self.lexer.word().eq_ignore_ascii_case("cnf") {
            return Err(foreign::other_format(self.lexer.place(), self.lexer.word()));
        }
        let variables = self.read_count(place, Variable::LIMIT as usize, "variable")? as u32;
        let clauses = self.read_count(place, MAX_CLAUSES, "clause")?;
        self.header = Some(Header { place, variables, clauses });
        Ok(())
    }

    fn read_count(&mut self, header: Place, limit: usize, noun: &str) -> Result<usize, ReadError> {
        let token = self.lexer.next()?;
        let place = if self.lexer.starts_line() { header } else { self.lexer.place() };
        match token {
            Token::Number(number @ 0..) if !self.lexer.starts_line() => usize::try_from(number)
                .ok()
                .filter(|&number| number <= limit)
                .ok_or_else(|| self.over_limit("the header's count", limit, noun)),
            _ => Err(ReadError::at(place, format!("the header lacks the number of {noun}s")).with_help(HEADER_HELP)),
        }
    }

    fn push_literal(&mut self, number: i64) -> Result<(), ReadError> {
        let Some(literal) = i32::try_from(number).ok().and_then(Literal::from_dimacs) else {
            return Err(self.over_limit("this literal", Variable::LIMIT as usize, "variable"));
        };
        if self.clauses.items().len() == MAX_LITERALS {
            return Err(self.over_limit("the formula", MAX_LITERALS, "literal"));
        }
        let place = self.lexer.place();
        let span = self.span_from_here();
        let open = self.open.get_or_insert(span);
        if open.start.line != place.line {
            open.wraps_after.get_or_insert(self.clauses.open_row().len());
            self.first_wrapped.get_or_insert(open.start);
        }
        self.clauses.push(literal);
        Ok(())
    }

    fn span_from_here(&self) -> Span {
        Span { start: self.lexer.place(), starts_line: self.lexer.starts_line(), wraps_after: None }
    }

    fn close_clause(&mut self) -> Result<(), ReadError> {
        if self.clauses.len() == MAX_CLAUSES {
            return Err(self.over_limit("the formula", MAX_CLAUSES, "clause"));
        }
        if self.header.is_none() {
            let span = self.open.unwrap_or_else(|| self.span_from_here());
            self.layout.note(span, self.clauses.open_row())?;
        }
        self.clauses.close_row();
        self.open = None;
        self.last_zero = Some(self.lexer.place());
        Ok(())
    }

    /// Reads on after an end mark, so that an archive's checksum is checked and no clause is dropped unseen.
    fn read_trailer(&mut self) -> Result<(), ReadError> {
        let mark = self.lexer.place();
        let mut ignored = None;
        loop {
            match self.lexer.next()? {
                Token::End => break,
                Token::Number(0) | Token::EndMark => {}
                Token::Word if self.at_comment() => self.lexer.skip_line()?,
                Token::Word if self.at_header() && self.header.is_some() => {
                    return Err(self.second_header());
                }
                Token::Number(_)
                    if self.lexer.starts_line()
                        && self.header.is_none_or(|header| self.clauses.len() < header.clauses) =>
                {
                    let cause = "the formula goes on after this end mark (`%` or Ctrl-Z)";
                    return Err(ReadError::at(mark, cause).with_help(foreign::COMMENT_HELP));
                }
                Token::Word | Token::Number(_) => {
                    ignored.get_or_insert(self.lexer.place().line);
                    self.lexer.skip_line()?;
                }
            }
        }
        self.warnings.extend(ignored.map(|line| DimacsWarning::TextAfterEnd { line }));
        Ok(())
    }

    fn finish(mut self, options: DimacsOptions) -> Result<ParsedDimacs, ReadError> {
        self.close_last_clause()?;
        match self.header {
            Some(header) => self.compare_with(header, options)?,
            None => self.warnings.extend(self.layout.accept(&self.clauses)?),
        }
        let formula = Formula::from_rows(self.header.map_or(0, |header| header.variables), self.clauses);
        if let Some(header) = self.header
            && formula.variable_count() > header.variables as usize
        {
            let (declared, found) = (header.variables as usize, formula.variable_count());
            self.warnings.push(DimacsWarning::ExtraVariables { declared, found });
        }
        Ok(ParsedDimacs { formula, warnings: self.warnings })
    }

    fn close_last_clause(&mut self) -> Result<(), ReadError> {
        let Some(open) = self.open else { return Ok(()) };
        let completes_count = self.header.is_some_and(|header| header.clauses == self.clauses.len() + 1);
        if !completes_count && (open.wraps_after.is_some() || self.last_zero.is_none()) {
            return Err(ReadError::at(open.start, "no 0 ends this clause").with_help(ZERO_HELP));
        }
        self.clauses.close_row();
        self.warnings.push(DimacsWarning::NoLastZero { line: open.start.line });
        Ok(())
    }

    fn compare_with(&mut self, header: Header, options: DimacsOptions) -> Result<(), ReadError> {
        let declared = header.clauses;
        let surplus = self.clauses.len().saturating_sub(declared);
        let stray = self.clauses.iter().rev().take(surplus).take_while(|clause| clause.is_empty()).count();
        if let Some(place) = self.last_zero.filter(|_| stray > 0) {
            self.clauses.truncate(self.clauses.len() - stray);
            self.warnings.push(DimacsWarning::StrayZero { line: place.line });
        }
        let found = self.clauses.len();
        if found < declared && !options.ignore_header {
            let counts =
                format!("the header declares {} but the file has {}", count(declared, "clause"), grouped(found));
            let (place, guess) = match self.first_wrapped {
                Some(place) => (place, "this clause runs on into a later line, so its 0 may be lost"),
                None => (header.place, "the file may be cut off"),
            };
            return Err(ReadError::at(place, format!("{counts}: {guess}"))
                .with_help("mend the file, or pass --ignore-header to take the clauses as they are"));
        } else if found != declared {
            self.warnings.push(DimacsWarning::ClauseCount { declared, found });
        }
        Ok(())
    }
}
