//! A formula as a set or list of clauses: `{{a, ¬b}, {b}}` and `[[1, -2], [2]]`.
//!
//! A comma means `and` between clauses and `or` inside one, so this has a grammar of its own.

use itertools::Itertools;

use super::parser::{Clause, Parser};
use super::tokens::Token;
use crate::text::ReadError;

const HELP: &str = "a set of clauses looks like {{a, !b}, {b}} or [[1, -2], [2]]";

impl<'a> Parser<'a> {
    pub(super) fn has_set_notation(&self) -> bool {
        let mut pairs = self.tokens.iter().map(|(token, _)| token).tuple_windows();
        pairs.any(|pair| matches!(pair, (Token::Comma | Token::EmptyClause, _) | (Token::Open, Token::Close)))
    }

    pub(super) fn set_of_clauses(&mut self) -> Result<Vec<Clause<'a>>, ReadError> {
        let first = self.position;
        let end = if self.is_one_group() && self.accept(&Token::Open) { Token::Close } else { Token::End };
        let (mut clauses, mut any_bracketed, mut follows_and) = (Vec::new(), false, false);
        while ![Token::Close, Token::End].contains(self.peek()) {
            let start = self.position;
            let bracketed = [Token::Open, Token::EmptyClause].contains(self.peek());
            let clause = if bracketed { self.bracketed_clause()? } else { self.literals(&[Token::Or])? };
            if follows_and && !bracketed && clause.len() > 1 {
                // Without a comma, `(a) & b | c` would have its `and` inside the `or`.
                return Err(self.error(start, "after an `and`, a clause of several literals needs brackets", HELP));
            }
            clauses.push(clause);
            any_bracketed |= bracketed;

            follows_and = bracketed && self.accept(&Token::And);
            let stands_beside_the_next = bracketed && *self.peek() == Token::Open;
            let goes_on = follows_and || stands_beside_the_next || self.accept(&Token::Comma);
            if !goes_on {
                break;
            }
        }
        self.expect(&end)?;
        if !any_bracketed && clauses.iter().all(|clause| clause.len() == 1) {
            let cause = match clauses.len() {
                0 => "this could be an empty clause or an empty formula",
                _ => "this could be one clause, or a clause for each literal",
            };
            return Err(self.error(first, cause, HELP));
        }
        Ok(clauses)
    }

    /// Whether the first token is a bracket that stays open to the end.
    fn is_one_group(&self) -> bool {
        let mut depths = self.tokens.iter().scan(0, |depth, (token, _)| {
            *depth += i64::from(*token == Token::Open) - i64::from(*token == Token::Close);
            Some(*depth)
        });
        depths.position(|depth| depth <= 0).is_none_or(|closing| closing + 2 == self.tokens.len())
    }

    fn bracketed_clause(&mut self) -> Result<Clause<'a>, ReadError> {
        if self.accept(&Token::EmptyClause) || (self.accept(&Token::Open) && self.accept(&Token::Close)) {
            return Ok(Vec::new());
        }
        let clause = self.literals(&[Token::Comma, Token::Or])?;
        self.expect(&Token::Close).map(|()| clause)
    }

    fn literals(&mut self, separators: &[Token]) -> Result<Clause<'a>, ReadError> {
        let mut clause = Vec::new();
        loop {
            let start = self.position;
            let is_nested = *self.peek() == Token::Open;
            let literal = if is_nested { None } else { self.operand(0)?.into_iter().flatten().exactly_one().ok() };
            clause.push(literal.ok_or_else(|| self.error(start, "expected a literal here", HELP))?);
            if *self.peek() == Token::And {
                return Err(self.error(self.position, "not in CNF: a clause has an `and` inside it", HELP));
            }
            let is_comma = *self.peek() == Token::Comma;
            // Python allows a comma after the last item.
            if !separators.iter().any(|separator| self.accept(separator)) || (is_comma && *self.peek() == Token::Close)
            {
                return Ok(clause);
            }
        }
    }
}
