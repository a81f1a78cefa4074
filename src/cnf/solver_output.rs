//! Reads a SAT solver's answer: the competition's `s` and `v` lines, or the result file of `MiniSat`.

use std::io::Read;

use rustc_hash::FxHashSet;

use super::dimacs::lexer::{Lexer, Token};
use super::{Literal, Valuation};
use crate::text::{ReadError, count, quoted};

const HELP: &str = "a model reads `s SATISFIABLE`, then `v 1 -2 3 0`";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct SolverOutput {
    pub(crate) status: Option<Status>,
    /// Variables that the output leaves out are false.
    pub(crate) model: Option<Valuation>,
    /// How many variables the model gives a value.
    pub(crate) given: usize,
}

/// Whether to skip lines that are not part of the protocol, as real solvers print them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Chatter {
    Skip,
    Refuse,
}

pub(crate) fn read(source: impl Read, variables: usize, chatter: Chatter) -> Result<SolverOutput, ReadError> {
    let mut lexer = Lexer::new(source)?;
    let mut status = None;
    let mut model: Option<FxHashSet<Literal>> = None;
    let mut ended = false;
    loop {
        let token = lexer.next()?;
        let error = |cause: String| Err(ReadError::at(lexer.place(), cause).with_help(HELP));
        match token {
            Token::End | Token::EndMark => break,
            Token::Number(_) if lexer.starts_line() && chatter == Chatter::Skip && status.is_none() => {
                lexer.skip_line()?;
            }
            Token::Number(_) if ended => {
                return error("the model goes on after its closing 0".into());
            }
            Token::Number(0) => {
                model.get_or_insert_default();
                ended = true;
            }
            Token::Number(number) => {
                let literal = i32::try_from(number).ok().and_then(Literal::from_dimacs);
                let Some(literal) = literal.filter(|literal| literal.variable().index() < variables) else {
                    return error(format!("literal {number} is beyond the formula's {}", count(variables, "variable")));
                };
                let literals = model.get_or_insert_default();
                if literals.contains(&!literal) {
                    return error(format!("variable {} is both true and false", literal.variable().number()));
                }
                literals.insert(literal);
            }
            Token::Word => match lexer.word().to_ascii_uppercase().as_str() {
                "S" | "V" if lexer.starts_line() => {}
                word if let Some(stated) = status_of(word) => {
                    if status.replace(stated).is_some_and(|earlier| earlier != stated) {
                        return error("two answers contradict each other".into());
                    }
                }
                word if lexer.starts_line() && (chatter == Chatter::Skip || word.starts_with('C')) => {
                    lexer.skip_line()?;
                }
                _ => return error(format!("expected a literal, found {}", quoted(lexer.word()))),
            },
        }
    }
    let given = model.as_ref().map_or(0, FxHashSet::len);
    let model = model.map(|literals| {
        Valuation::new(variables, literals.into_iter().filter(|literal| literal.is_positive()).map(Literal::variable))
    });
    Ok(SolverOutput { status, model, given })
}

fn status_of(word: &str) -> Option<Status> {
    match word {
        "SAT" | "SATISFIABLE" => Some(Status::Satisfiable),
        "UNSAT" | "UNSATISFIABLE" => Some(Status::Unsatisfiable),
        "UNKNOWN" | "INDET" | "INDETERMINATE" => Some(Status::Unknown),
        _ => None,
    }
}

impl SolverOutput {
    /// The model, for an output that must have one.
    pub(crate) fn into_model(self) -> Result<Valuation, ReadError> {
        match (self.status, self.model) {
            (Some(Status::Unsatisfiable), _) => {
                Err(ReadError::new("the answer is UNSATISFIABLE, so there is no model"))
            }
            (_, Some(model)) => Ok(model),
            (_, None) => Err(ReadError::new("there is no model").with_help(HELP)),
        }
    }
}
