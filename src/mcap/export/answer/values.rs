//! Collects the values of an answer, and holds them to the export.

use super::line::{Line, literal, variable, zero_or_one};
use crate::mcap::export::{Bit, Program};
use crate::mcap::{Assignment, Instance};
use crate::text::{ReadError, count, grouped, quoted};

const OTHER_INSTANCE: &str = "it is cut off, or it answers the export of another instance";

/// What a file of JSON or XML says, in parts of its text.
pub(super) struct Named<'a> {
    /// Empty if there is none.
    pub(super) objective: &'a str,
    /// Each name and value.
    pub(super) variables: Vec<(&'a str, &'a str)>,
}

/// The values of the matrix that an answer has given so far.
pub(super) struct Values<'a> {
    program: Program<'a>,
    /// By variable, from `x1`.
    cells: Vec<Option<bool>>,
    /// Whether the next value starts another solution. The last counts, since an optimiser prints its best last.
    is_superseded: bool,
    /// Whether the answer says that it earns nothing, or that it lists every variable that is not 0.
    may_be_empty: bool,
}

impl<'a> Values<'a> {
    pub(super) fn new(instance: &'a Instance) -> Result<Self, ReadError> {
        let program = Program::new(instance, None, Program::MAX_EXPORT_BYTES)
            .map_err(|error| ReadError::new(format!("this instance has no export to answer: {error}")))?;
        let cells = vec![None; instance.customer_count() * instance.campaign_count()];
        Ok(Self { program, cells, is_superseded: false, may_be_empty: false })
    }

    fn variable_count(&self) -> usize {
        self.program.bit_count.max(Program::PLACEHOLDER.0)
    }

    fn set(&mut self, line: &Line, word: &str, Bit(number): Bit, value: bool) -> Result<(), ReadError> {
        if !(1..=self.variable_count()).contains(&number) {
            let cause = format!("the export has {}, and no x{number}", count(self.variable_count(), "variable"));
            return Err(line.error(word, cause).with_help("use the instance or formula that was exported"));
        }
        if std::mem::take(&mut self.is_superseded) {
            self.cells.fill(None);
        }
        match self.cells.get_mut(number - 1).and_then(|cell| cell.replace(value)) {
            Some(earlier) if earlier != value => Err(line.error(word, format!("x{number} is both 0 and 1"))),
            _ => Ok(()),
        }
    }

    fn set_number(&mut self, line: &Line, name: &str, bit: Bit, value: &str) -> Result<(), ReadError> {
        let is_one = match zero_or_one(value) {
            Some(is_one) => is_one,
            None if value.is_empty() => {
                return Err(line.error(name, format!("{name} has no value, so this is no solution")));
            }
            None if bit.0 > self.cells.len() => false,
            None => {
                let cause = format!("{name} is {}, which is neither 0 nor 1", quoted(value));
                return Err(line.error(value, cause).with_help("solve the programme, not only its relaxation"));
            }
        };
        self.set(line, name, bit, is_one)
    }

    pub(super) fn read_literals<'l>(mut self, lines: impl Iterator<Item = Line<'l>>) -> Result<Assignment, ReadError> {
        let (mut has_negations, mut has_values) = (false, false);
        for line in lines {
            self.is_superseded |= line.starts_with("o") || line.starts_with("c Answer:");
            if line.starts_with("o") {
                self.may_be_empty = line.starts_with("o 0");
            }
            if !line.starts_with("v") {
                continue;
            }
            has_values = true;
            for word in line.words().skip(1).filter(|&word| word != "0") {
                let (bit, value) = literal(word).ok_or_else(|| {
                    line.error(word, format!("expected a literal such as x1 or -x2, found {}", quoted(word)))
                })?;
                has_negations |= !value;
                self.set(&line, word, bit, value)?;
            }
        }
        // An answer that names no false variable may mean all that it leaves out.
        match self.cells.iter().position(Option::is_none) {
            Some(_) if !has_values => Err(ReadError::new("the solver has printed no solution: there is no `v` line")
                .with_help("if it found one, ask it to print it, as `roundingsat --print-sol=1` does")),
            Some(index) if has_negations => {
                Err(ReadError::new(format!("this is a solver's output with no value for x{}", index + 1))
                    .with_help(OTHER_INSTANCE))
            }
            _ => self.into_assignment(),
        }
    }

    pub(super) fn read_table<'l>(mut self, lines: impl Iterator<Item = Line<'l>>) -> Result<Assignment, ReadError> {
        let (mut promised, mut rows, mut has_heading) = (None, 0, false);
        for line in lines {
            self.is_superseded |= line.is_heading();
            if line.is_heading() {
                has_heading = true;
                self.may_be_empty = line.claims_nothing();
                if self.may_be_empty {
                    // No value need follow to supersede an earlier solution.
                    self.cells.fill(None);
                }
            }
            if line.is_an_omission() && rows > 0 {
                return Err(line.error(line.text, "the list is cut off: rows are left out here".into()).with_help(
                    "write every row to the file; in pandas, print `to_string()` and not the table itself",
                ));
            }
            if line.starts_with("None") {
                return Err(line.error(line.text, "the solver has no solution".into()));
            } else if line.starts_with("# Columns") || line.starts_with("Columns:") {
                // HiGHS's file of improving solutions has no other heading between them.
                self.cells.fill(None);
                rows = 0;
                promised = line.words().find_map(|number| number.parse::<isize>().ok());
            }
            let Some((bit, name, value)) = line.table_row() else { continue };
            rows += 1;
            self.set_number(&line, name, bit, value)?;
            if let Some(second) = line.second_variable() {
                return Err(line
                    .error(second, "this is a second variable in one line".into())
                    .with_help("give each its own line"));
            }
        }
        // A negative number counts the rows of HiGHS's sparse style.
        let expected =
            promised.map(|promised| if promised > 0 { self.variable_count() } else { promised.unsigned_abs() });
        match expected {
            Some(expected) if expected != rows => {
                let cause = format!("the solution has {}, not {}", count(rows, "value"), grouped(expected));
                Err(ReadError::new(cause).with_help(OTHER_INSTANCE))
            }
            None if rows == 0 && !self.may_be_empty => Err(ReadError::new("this has no value for any of x1, x2, ...")
                .with_help("give the solver's solution file, and not its log")),
            None if !has_heading => self.refuse_gaps().and_then(|()| self.into_assignment()),
            _ => {
                self.may_be_empty |= expected.is_some();
                self.into_assignment()
            }
        }
    }

    /// A script prints every variable, or only those that are 1. With a 0 among them, a cell that could earn is due.
    fn refuse_gaps(&self) -> Result<(), ReadError> {
        let instance = self.program.instance;
        let mut liked = instance.customers().flat_map(|customer| {
            instance.liked(customer).iter().map(move |&campaign| self.program.x(customer, campaign))
        });
        match liked.find(|&Bit(number)| self.cells[number - 1].is_none()) {
            Some(Bit(number)) if self.cells.contains(&Some(false)) => {
                Err(ReadError::new(format!("the list has variables that are 0, but no value for x{number}"))
                    .with_help(OTHER_INSTANCE))
            }
            _ => Ok(()),
        }
    }

    /// Reads names and values, which are parts of `text`.
    pub(super) fn read_named(mut self, text: &str, named: &Named) -> Result<Assignment, ReadError> {
        let file = Line { number: 1, text };
        self.may_be_empty = zero_or_one(named.objective) == Some(false);
        for &(name, value) in &named.variables {
            let bit = variable(name)
                .ok_or_else(|| file.error(name, format!("the export has no variable {}", quoted(name))))?;
            self.set_number(&file, name, bit, value)?;
        }
        self.into_assignment()
    }

    fn into_assignment(self) -> Result<Assignment, ReadError> {
        if !self.may_be_empty && !self.cells.contains(&Some(true)) && self.cells.contains(&None) {
            let cause = "this holds no solution, or only part of one: no cell is 1, and some have no value";
            return Err(ReadError::new(cause).with_help(OTHER_INSTANCE));
        }
        let instance = self.program.instance;
        let cells = instance.customers().flat_map(|customer| instance.campaigns().map(move |it| (customer, it)));
        let is_one = |Bit(number)| self.cells[number - 1] == Some(true);
        Ok(Assignment::new(cells.filter(|&(customer, campaign)| is_one(self.program.x(customer, campaign)))))
    }
}
