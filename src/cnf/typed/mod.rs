//! Formulas as people type them: `(a | !b | c) & (b | c)`.

mod tokens;

use std::str::FromStr;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Formula, Literal, Variable};
use crate::text::{Place, ReadError};
use tokens::Token;

const MAX_DEPTH: usize = 100;

/// Variables are numbered as they first appear and keep their names, unless all are called `x1`, `x2`, ...
/// or `1`, `2`, ...: then those are their numbers.
///
/// ```
/// # use sat2mcap::cnf::Formula;
/// let formula: Formula = "(rain ∨ ¬sun) and not rain".parse()?;
/// assert_eq!((formula.variable_count(), formula.clause_count()), (2, 2));
/// # Ok::<(), sat2mcap::ReadError>(())
/// ```
impl FromStr for Formula {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let mut parser = Parser { text, tokens: tokens::tokens(text)?, position: 0 };
        let clauses = parser.disjunction(0)?;
        parser.expect(Token::End, 0)?;
        let names = clauses.iter().flatten().map(|&(name, _)| name).unique().collect_vec();
        let numbered = ["x", ""]
            .into_iter()
            .find_map(|prefix| names.iter().map(|name| number_after(prefix, name)).collect::<Option<Vec<_>>>());
        let variables: FxHashMap<_, _> = match &numbered {
            Some(numbers) => names.iter().zip(numbers.iter().copied()).collect(),
            None => names.iter().zip((0..).map(Variable::from_index)).collect(),
        };
        let formula = Self::new(
            clauses.iter().map(|clause| clause.iter().map(|(name, positive)| variables[name].literal(*positive))),
        );
        Ok(if numbered.is_some() {
            formula
        } else {
            formula.with_names(names.iter().map(|&name| name.to_owned()).collect())
        })
    }
}

fn number_after(prefix: &str, name: &str) -> Option<Variable> {
    let digits = name.strip_prefix(prefix).filter(|digits| digits.starts_with(|first| matches!(first, '1'..='9')))?;
    Literal::from_dimacs(digits.parse().ok()?).map(Literal::variable)
}

/// Each literal is a name and whether it is positive.
type Clauses<'a> = Vec<Vec<(&'a str, bool)>>;

/// Reads any expression with the usual precedence, so that it can say why one is not in CNF.
struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token<'a>, usize)>,
    position: usize,
}

impl<'a> Parser<'a> {
    fn error(&self, position: usize, cause: &str, help: &str) -> ReadError {
        ReadError::at(Place::of_offset(self.text, self.tokens[position].1), cause).with_help(help)
    }

    fn accept(&mut self, token: Token) -> bool {
        let found = self.tokens[self.position].0 == token;
        self.position += usize::from(found);
        found
    }

    /// Expects the end of the text, or of the parenthesis that opened at `opened`.
    fn expect(&mut self, token: Token, opened: usize) -> Result<(), ReadError> {
        match self.tokens[self.position].0 {
            found if found == token => {
                self.position += 1;
                Ok(())
            }
            Token::End => Err(self.error(opened, "this parenthesis is never closed", "add a `)`")),
            Token::Close => {
                Err(self.error(self.position, "this parenthesis closes nothing", "remove it, or add a `(`"))
            }
            _ => Err(self.error(
                self.position,
                "an operator is missing before this",
                "put | between literals, and & between clauses",
            )),
        }
    }

    fn disjunction(&mut self, depth: usize) -> Result<Clauses<'a>, ReadError> {
        let mut clauses = self.conjunction(depth)?;
        while self.accept(Token::Or) {
            let operator = self.position - 1;
            let alternative = self.conjunction(depth)?;
            let ([clause], [more]) = (&mut clauses[..], &alternative[..]) else {
                let help = "put each clause in parentheses, or distribute: a | (b & c) is (a | b) & (a | c)";
                return Err(self.error(operator, "not in CNF: this `or` has an `and` inside it", help));
            };
            clause.extend(more);
        }
        Ok(clauses)
    }

    fn conjunction(&mut self, depth: usize) -> Result<Clauses<'a>, ReadError> {
        let mut clauses = self.operand(depth)?;
        while self.accept(Token::And) {
            clauses.extend(self.operand(depth)?);
        }
        Ok(clauses)
    }

    fn operand(&mut self, depth: usize) -> Result<Clauses<'a>, ReadError> {
        let start = self.position;
        if depth > MAX_DEPTH {
            return Err(self.error(start, "the formula is nested too deeply", "CNF needs one level of parentheses"));
        }
        self.position += 1;
        match self.tokens[start].0 {
            Token::Name(name) => Ok(vec![vec![(name, true)]]),
            Token::Open => {
                let clauses = self.disjunction(depth + 1)?;
                self.expect(Token::Close, start).map(|()| clauses)
            }
            Token::Not => match self.operand(depth + 1)?.concat()[..] {
                [(name, positive)] => Ok(vec![vec![(name, !positive)]]),
                _ => Err(self.error(
                    start,
                    "not in CNF: only a variable may be negated",
                    "move the negation inside: !(a | b) is !a & !b",
                )),
            },
            _ => Err(self.error(start, "expected a variable here", "a formula looks like (a | !b | c) & (b | c)")),
        }
    }
}
