//! Reads a SAT solver's answer: the competition's `s` and `v` lines, the result file of `MiniSat`, or a list.

mod list;

use std::io::Read;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::dimacs::lexer::{Lexer, Token};
use super::{Literal, Valuation};
use crate::text::{self, Place, ReadError, count, quoted};
use list::List;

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
    /// Whether the model has its closing 0.
    pub(crate) closed: bool,
}

/// Whether to skip lines that are not part of the protocol, as real solvers print them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Chatter {
    Skip,
    Refuse,
}

/// A token of the protocol.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    /// The `s` or `v` that starts a line.
    Marker,
    Status(Status),
    Number(i64),
}

/// A line as far as its first word that is no part of the protocol.
#[derive(Default)]
struct Line {
    items: Vec<(Item, Place)>,
    foreign: Option<(String, Place)>,
}

pub(crate) fn read(source: impl Read, variables: usize, chatter: Chatter) -> Result<SolverOutput, ReadError> {
    let mut text = text::without_colours(text::read_bytes(source)?);
    let lists = if chatter == Chatter::Skip { list::take_lists(&mut text) } else { Vec::new() };
    let mut lexer = Lexer::new(text.as_slice())?;
    let mut answer = Answer { variables, status: None, model: None, closed: false };
    // Numbers with no `v`, before any answer: a solver's statistics, unless they turn out to be all that there is.
    let mut bare_numbers = Vec::new();
    let (mut has_header, mut has_cost) = (false, false);
    let mut next = lexer.next()?;
    let ends_in_zero = |numbers: &[(Item, Place)]| matches!(numbers.last(), Some((Item::Number(0), _)));
    while next != Token::End {
        // After a model, `%` ends the text, as it does in DIMACS. Before, it starts a comment.
        if next == Token::EndMark {
            if answer.closed || (ends_in_zero(&bare_numbers) && answer.status.is_none()) {
                break;
            }
            lexer.skip_line()?;
            next = lexer.next()?;
            continue;
        }
        let line = read_line(&mut lexer, &mut next)?;
        has_cost |= line.items.is_empty() && line.foreign.as_ref().is_some_and(|(word, _)| word == "o");
        if let Some(place) = line.maxsat_mark(has_cost && variables > 1 && answer.model.is_none()) {
            return Err(
                ReadError::at(place, "this is a MaxSAT solver's answer, which may leave clauses false").with_help(HELP)
            );
        }
        match (line.items.first(), &line.foreign) {
            (None, Some((word, _))) if word.starts_with(['c', 'C']) => {}
            (None, Some((word, _))) if chatter == Chatter::Skip => has_header |= word == "p",
            (Some((Item::Number(_), _)), None) if chatter == Chatter::Skip && !answer.has_begun() => {
                bare_numbers.extend(line.items);
            }
            _ if chatter == Chatter::Skip && line.is_chatter(&answer) => {}
            (_, Some((word, place))) => {
                return Err(error(*place, format!("expected a literal, found {}", quoted(word))));
            }
            (_, None) => answer.take(&line.items)?,
        }
    }
    // Only where the protocol gave no model do bare numbers count, and only without those a list.
    match answer.status {
        _ if answer.model.is_some() => {}
        None if has_header => {
            return Err(ReadError::new("this looks like a DIMACS formula, not a model").with_help(HELP));
        }
        None if !bare_numbers.is_empty() => answer.take(&bare_numbers)?,
        Some(Status::Satisfiable) if ends_in_zero(&bare_numbers) => answer.take(&bare_numbers)?,
        None | Some(Status::Satisfiable) => lists.iter().try_for_each(|list| answer.take_list(list))?,
        Some(_) => {}
    }
    Ok(answer.finish())
}

/// Reads the line that starts with `next`, and leaves the first token of the following line there.
fn read_line(lexer: &mut Lexer, next: &mut Token) -> Result<Line, ReadError> {
    let mut line = Line::default();
    loop {
        let item = match *next {
            Token::End => return Ok(line),
            Token::EndMark if line.items[0].0 == Item::Marker || lexer.ends_text()? => return Ok(line),
            Token::EndMark => Err("%".to_owned()),
            Token::Number(number) => Ok(Item::Number(number)),
            Token::Word => match lexer.word().to_ascii_uppercase().as_str() {
                "S" | "V" if line.items.is_empty() => Ok(Item::Marker),
                word => status_of(word).map(Item::Status).ok_or_else(|| lexer.word().to_owned()),
            },
        };
        match item {
            Ok(item) => line.items.push((item, lexer.place())),
            Err(word) => {
                line.foreign = Some((word, lexer.place()));
                lexer.skip_line()?;
            }
        }
        *next = lexer.next()?;
        if lexer.starts_line() {
            return Ok(line);
        }
    }
}

impl Line {
    /// Where the line is `s OPTIMUM FOUND`, or a whole model as one string of bits.
    fn maxsat_mark(&self, may_be_bits: bool) -> Option<Place> {
        match (&self.items[..], &self.foreign) {
            ([(Item::Marker, place)], Some((word, _))) if word.eq_ignore_ascii_case("OPTIMUM") => Some(*place),
            ([(Item::Marker, place), (Item::Number(0..), _)], None) if may_be_bits => Some(*place),
            _ => None,
        }
    }

    /// Whether a line that starts like the protocol is a banner such as `SAT solver 2.1`, or a statistic.
    fn is_chatter(&self, answer: &Answer) -> bool {
        match self.items[..] {
            [(Item::Marker, _), ..] => false,
            [(Item::Number(_), _), ..] => {
                self.foreign.is_some()
                    && (answer.closed || !answer.has_begun() || answer.status == Some(Status::Unsatisfiable))
            }
            [_, .., (last, _)] if last != Item::Number(0) => true,
            _ => self.foreign.is_some(),
        }
    }
}

/// What the lines so far have said.
struct Answer {
    variables: usize,
    status: Option<Status>,
    model: Option<FxHashSet<Literal>>,
    closed: bool,
}

impl Answer {
    fn has_begun(&self) -> bool {
        self.status.is_some() || self.model.is_some()
    }

    fn take(&mut self, items: &[(Item, Place)]) -> Result<(), ReadError> {
        items.iter().try_for_each(|&(item, place)| self.take_item(item).map_err(|cause| error(place, cause)))
    }

    fn take_list(&mut self, List { place, numbers }: &List) -> Result<(), ReadError> {
        if self.closed {
            return Err(ReadError::at(*place, "this is a second list").with_help("give one model at a time"));
        }
        let literals = numbers.strip_suffix(&[0]).unwrap_or(numbers);
        if literals.contains(&0) || !literals.iter().all_unique() {
            return Err(ReadError::at(*place, "this list has a 0 or a repeat, so it holds no literals")
                .with_help("write a false variable 1 and a true variable 2 as `[-1, 2]`"));
        }
        self.take(&literals.iter().chain(&[0]).map(|&number| (Item::Number(number), *place)).collect_vec())
    }

    fn take_item(&mut self, item: Item) -> Result<(), String> {
        match item {
            Item::Marker => {}
            Item::Status(stated) => {
                if self.status.replace(stated).is_some_and(|earlier| earlier != stated) {
                    return Err("two answers contradict each other".into());
                }
            }
            Item::Number(_) if self.closed => return Err("the model goes on after its closing 0".into()),
            Item::Number(0) => {
                self.model.get_or_insert_default();
                self.closed = true;
            }
            Item::Number(number) => {
                let literal = i32::try_from(number).ok().and_then(Literal::from_dimacs);
                let Some(literal) = literal.filter(|literal| literal.variable().index() < self.variables) else {
                    return Err(format!(
                        "literal {number} is beyond the formula's {}",
                        count(self.variables, "variable")
                    ));
                };
                let literals = self.model.get_or_insert_default();
                if literals.contains(&!literal) {
                    return Err(format!("variable {} is both true and false", literal.variable().number()));
                }
                literals.insert(literal);
            }
        }
        Ok(())
    }

    fn finish(self) -> SolverOutput {
        let given = self.model.as_ref().map_or(0, FxHashSet::len);
        let model = self.model.map(|literals| {
            let true_variables = literals.into_iter().filter(|literal| literal.is_positive()).map(Literal::variable);
            Valuation::new(self.variables, true_variables)
        });
        SolverOutput { status: self.status, model, given, closed: self.closed }
    }
}

fn error(place: Place, cause: String) -> ReadError {
    ReadError::at(place, cause).with_help(HELP)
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
