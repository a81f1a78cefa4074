//! Reads any expression with the usual precedence, so that it can say why one is not in CNF.

use itertools::Itertools;

use super::letters::{looks_like_and, looks_like_or};
use super::tokens::{self, Name, Token, is_short};
use crate::text::{Place, ReadError};

const MAX_DEPTH: usize = 100;

/// Each literal is a name and whether it is positive.
pub(super) type Clause<'a> = Vec<(Name<'a>, bool)>;

pub(super) struct Parser<'a> {
    text: &'a str,
    pub(super) tokens: Vec<(Token<'a>, usize)>,
    pub(super) position: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, ReadError> {
        let parser = Self { text, tokens: tokens::tokens(text)?, position: 0 };
        parser.check_balance()?;
        Ok(parser)
    }

    /// This comes first, since a lost parenthesis makes the operators around it look wrong.
    fn check_balance(&self) -> Result<(), ReadError> {
        let mut open = Vec::new();
        for (position, (token, _)) in self.tokens.iter().enumerate() {
            if *token == Token::Open {
                open.push(position);
            } else if *token == Token::Close && open.pop().is_none() {
                return Err(self.error(position, "this parenthesis closes nothing", "remove it, or add a `(`"));
            }
        }
        match open.pop() {
            Some(position) => Err(self.error(position, "this parenthesis is never closed", "add a `)`")),
            None => Ok(()),
        }
    }

    pub(super) fn expression(&mut self) -> Result<Vec<Clause<'a>>, ReadError> {
        let clauses = self.disjunction(0)?;
        self.expect(&Token::End).map(|()| clauses)
    }

    pub(super) fn error(&self, position: usize, cause: &str, help: &str) -> ReadError {
        ReadError::at(Place::of_offset(self.text, self.tokens[position].1), cause).with_help(help)
    }

    pub(super) fn peek(&self) -> &Token<'a> {
        &self.tokens[self.position].0
    }

    /// A letter that looks like an operator is one only here, where no name can stand.
    pub(super) fn accept(&mut self, token: &Token) -> bool {
        let found = match (self.peek(), token) {
            (Token::Name(Name { text, quoted: false }), Token::Or) => {
                text.chars().exactly_one().is_ok_and(looks_like_or)
            }
            (Token::Name(Name { text, quoted: false }), Token::And) => {
                text.chars().exactly_one().is_ok_and(looks_like_and)
            }
            (next, _) => next == token,
        };
        self.position += usize::from(found);
        found
    }

    /// Expects the end of the text, or of a parenthesis.
    pub(super) fn expect(&mut self, token: &Token) -> Result<(), ReadError> {
        if self.accept(token) {
            return Ok(());
        }
        let help = "put | between literals, and & between clauses";
        Err(self.error(self.position, "an operator is missing before this", help))
    }

    fn disjunction(&mut self, depth: usize) -> Result<Vec<Clause<'a>>, ReadError> {
        let mut clauses = self.conjunction(depth)?;
        while self.accept(&Token::Or) {
            let operator = self.position - 1;
            let mut alternative = self.conjunction(depth)?;
            let ([clause], [more]) = (&mut clauses[..], &mut alternative[..]) else {
                let help = "put each clause in parentheses, or distribute: a | (b & c) is (a | b) & (a | c)";
                return Err(self.error(operator, "not in CNF: this `or` has an `and` inside it", help));
            };
            clause.append(more);
        }
        Ok(clauses)
    }

    fn conjunction(&mut self, depth: usize) -> Result<Vec<Clause<'a>>, ReadError> {
        let mut clauses = self.operand(depth)?;
        while self.accept(&Token::And) || self.stands_side_by_side() {
            clauses.extend(self.operand(depth)?);
        }
        Ok(clauses)
    }

    /// Whether the next operand is a factor of a product such as `(a + b)(c)d'`.
    ///
    /// A bare name must be short and touch its neighbour, or `(a) implies (b)` would be a product. The group
    /// after it must hold an `or`, or `P(x)` would be one.
    fn stands_side_by_side(&self) -> bool {
        let mut earlier = self.tokens[..self.position].iter().rev().map(|(token, _)| token);
        let last = earlier.find(|token| **token != Token::Prime);
        let touches = !self.text[..self.tokens[self.position].1].ends_with(char::is_whitespace);
        match (last, self.peek()) {
            (Some(Token::Close), Token::Open | Token::Not) => true,
            (Some(Token::Close), Token::Name(name)) => touches && is_short(&name.text) && !starts_with_or_letter(name),
            (Some(Token::Name(name)), Token::Open) => touches && is_short(&name.text) && self.group_has_or(),
            _ => false,
        }
    }

    fn group_has_or(&self) -> bool {
        let mut group =
            self.tokens[self.position..].iter().map(|(token, _)| token).take_while(|token| **token != Token::Close);
        group.any(|token| *token == Token::Or)
    }

    /// A name or a group, with the negations before it and the primes after it.
    pub(super) fn operand(&mut self, depth: usize) -> Result<Vec<Clause<'a>>, ReadError> {
        let start = self.position;
        if depth > MAX_DEPTH {
            return Err(self.error(start, "the formula is nested too deeply", "CNF needs one level of parentheses"));
        }
        self.position += 1;
        let mut clauses = match &self.tokens[start].0 {
            Token::Name(name) => vec![vec![(name.clone(), true)]],
            Token::Open => {
                let clauses = self.disjunction(depth + 1)?;
                self.expect(&Token::Close)?;
                clauses
            }
            Token::Not => {
                let negated = self.operand(depth + 1)?;
                self.negate(negated, start)?
            }
            _ => {
                return Err(self.error(
                    start,
                    "expected a variable here",
                    "a formula looks like (a | !b | c) & (b | c)",
                ));
            }
        };
        while self.accept(&Token::Prime) {
            clauses = self.negate(clauses, self.position - 1)?;
        }
        Ok(clauses)
    }

    fn negate(&self, clauses: Vec<Clause<'a>>, sign: usize) -> Result<Vec<Clause<'a>>, ReadError> {
        let help = "move the negation inside: !(a | b) is !a & !b";
        let literal = clauses.into_iter().flatten().exactly_one();
        let (name, positive) =
            literal.map_err(|_| self.error(sign, "not in CNF: only a variable may be negated", help))?;
        Ok(vec![vec![(name, !positive)]])
    }
}

/// `v2` after a parenthesis may be `v 2` typed without its blank.
fn starts_with_or_letter(name: &Name) -> bool {
    name.text.starts_with(looks_like_or) && !name.text.contains('_')
}
