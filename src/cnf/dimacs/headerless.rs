//! Without a header, any file of whole numbers reads as clauses. This refuses those that could mean something else.

use itertools::Itertools;

use super::DimacsWarning;
use crate::cnf::{Literal, Variable};
use crate::rows::Rows;
use crate::text::{Place, ReadError};

const IF_CLAUSES: &str = "if these are plain clauses, start the file with `p cnf VARIABLES CLAUSES`";
/// So many clauses hardly all start with a positive literal by chance.
const MANY_CLAUSES: usize = 6;

/// How one clause lies in the text.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) start: Place,
    pub(super) starts_line: bool,
    /// How many of its literals are on its first line, if it has more on a later one.
    pub(super) wraps_after: Option<usize>,
}

/// What the layout of the clauses has shown so far.
#[derive(Default)]
pub(super) struct Layout {
    first: Option<Span>,
    second_starts_line: Option<bool>,
    first_wrapped: Option<Place>,
}

impl Layout {
    /// Takes note of a clause that has just ended.
    pub(super) fn note(&mut self, span: Span, clause: &[Literal]) -> Result<(), ReadError> {
        let is_first = self.first.is_none();
        if is_first {
            self.first = Some(span);
        } else {
            self.second_starts_line.get_or_insert(span.starts_line);
        }
        if clause.is_empty() {
            return Err(doubt(span.start, "this lone 0 may be an empty clause, a stray mark or a variable"));
        }
        let Some(length) = span.wraps_after else { return Ok(()) };
        self.first_wrapped.get_or_insert(span.start);
        if is_first && length <= 3 && clause[..length].iter().all(|literal| literal.is_positive()) {
            Err(counts(span.start))
        } else if !span.starts_line {
            Err(doubt(span.start, "this may be a weight or a remark after the 0, or the start of the next clause"))
        } else if !clause.iter().map(|literal| literal.variable()).all_unique() {
            Err(doubt(span.start, "this line may be a clause that has lost its 0"))
        } else {
            Ok(())
        }
    }

    /// The warnings for clauses that can only be clauses.
    pub(super) fn accept(&self, clauses: &Rows<Literal>) -> Result<Vec<DimacsWarning>, ReadError> {
        let Some(Span { start, .. }) = self.first else {
            return Err(ReadError::new("the file is empty, or holds only comments").with_help(
                "DIMACS has a header such as `p cnf 3 1`, then clauses such as `1 -2 3 0`; `c | d` goes to --formula",
            ));
        };
        if starts_with_counts(clauses, self.second_starts_line == Some(false)) {
            return Err(counts(start));
        } else if is_sign_matrix(clauses) {
            return Err(doubt(start, "these may be the rows of a matrix of 1, -1 and 0"));
        } else if starts_with_weights(clauses) {
            let cause = "the first number of each clause may be its weight, as in weighted CNF, or its number or size";
            return Err(doubt(start, cause));
        }
        let wrapped = self.first_wrapped.map(|place| DimacsWarning::UncheckedWrap { line: place.line });
        Ok([DimacsWarning::NoHeader].into_iter().chain(wrapped).collect())
    }
}

fn doubt(place: Place, cause: &str) -> ReadError {
    ReadError::at(place, format!("without a header, {cause}")).with_help(IF_CLAUSES)
}

fn counts(place: Place) -> ReadError {
    ReadError::at(place, "without a header, the first numbers may be the counts of clauses and variables, or literals")
        .with_help("start the file with `p cnf VARIABLES CLAUSES`, in place of any other counts")
}

/// Whether the first two numbers count the rest: as a clause of their own, or joined to the first in one long line.
fn starts_with_counts(clauses: &Rows<Literal>, is_one_line: bool) -> bool {
    let [one, other, rest @ ..] = clauses.items() else { return false };
    let counted = match clauses[0].len() {
        2 => clauses.len() - 1,
        3.. if is_one_line => clauses.len(),
        _ => return false,
    };
    let variables = rest.iter().map(|literal| literal.variable().number()).max().unwrap_or(0);
    let [given, found] = [[one.to_dimacs(), other.to_dimacs()], [counted as i32, variables as i32]];
    let are_counts = given == found || given == [found[1], found[0]];
    // A small formula can start so by chance, but then its first clause is like the others.
    let stands_out = counted > variables as usize || clauses.iter().skip(1).all(|clause| clause.len() > 2);
    are_counts && stands_out
}

fn is_sign_matrix(clauses: &Rows<Literal>) -> bool {
    clauses.len() > 1
        && clauses.items().len() > clauses.len()
        && clauses.items().iter().all(|literal| literal.variable().number() == 1)
}

/// Whether each clause starts with a positive number, and those numbers do not behave like its first literal.
fn starts_with_weights(clauses: &Rows<Literal>) -> bool {
    if clauses.len() < 2 || !clauses.iter().all(|clause| clause.len() > 1 && clause[0].is_positive()) {
        return false;
    }
    let later: Vec<Variable> =
        clauses.iter().flat_map(|clause| &clause[1..]).map(|literal| literal.variable()).sorted().dedup().collect();
    clauses.iter().any(|clause| {
        let (first, others) = (clause[0].variable(), clause[1..].iter().map(|literal| literal.variable()));
        let is_out_of_order = others.clone().any(|other| other < first);
        let is_foreign = later.binary_search(&first).is_err();
        others.into_iter().contains(&first) || (is_out_of_order && (is_foreign || clauses.len() >= MANY_CLAUSES))
    })
}
