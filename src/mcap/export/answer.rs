//! Reads what another solver says about an export: a pseudo-Boolean solver's `v` lines, or a MIP solver's solution.
//!
//! Only the variables of the matrix are kept. The solver's objective and its other variables are claims, and the
//! verifier takes none on trust.

use super::tolerance::INTEGRALITY_DIGITS;
use super::{Bit, Program};
use crate::mcap::{Assignment, Decimal, Instance};
use crate::text::{self, Place, ReadError, count, grouped, quoted};

const OTHER_INSTANCE: &str = "it is cut off, or it answers the export of another instance";

/// How a solver writes its values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// `v x1 -x2`, for every variable.
    Literals,
    /// A line for each variable, in which zeros may be left out.
    Table,
}

struct Line<'a> {
    number: u64,
    text: &'a str,
}

/// The assignment in a solver's answer, or `None` if the text is no such answer. Its lines must end in LF.
pub(in crate::mcap) fn read(instance: &Instance, text: &str) -> Option<Result<Assignment, ReadError>> {
    // HiGHS goes on to the dual solution, under the same names.
    let lines = || {
        text.lines().zip(1..).map(|(text, number)| Line { number, text }).take_while(|line| !line.starts_with("# Dual"))
    };
    if let Some(line) = lines().find(Line::denies_a_solution) {
        let cause = format!("the solver has no solution: it says {}", quoted(line.text.trim()));
        return Some(Err(line.error(line.text, cause)));
    }
    let layout = lines().find_map(|line| line.layout())?;
    Some(Values::new(instance).and_then(|mut values| {
        match layout {
            Layout::Literals => values.read_literals(lines())?,
            Layout::Table => values.read_table(lines())?,
        }
        Ok(values.into_assignment())
    }))
}

impl<'a> Line<'a> {
    /// Commas part the words only if blanks do not, as in CBC's CSV. Elsewhere they may be decimal commas.
    fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let is_csv = !self.text.trim().contains(char::is_whitespace);
        self.text.split(move |next: char| next.is_whitespace() || (is_csv && next == ',')).filter(|it| !it.is_empty())
    }

    /// Whether the line starts with these words, in any letter case.
    fn starts_with(&self, phrase: &str) -> bool {
        let mut words = self.words();
        phrase.split(' ').all(|wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted)))
    }

    fn denies_a_solution(&self) -> bool {
        const DENIALS: [&str; 10] = [
            "s UNSATISFIABLE",
            "s UNSUPPORTED",
            // HiGHS and CBC
            "Infeasible",
            "Model status: Infeasible",
            "Integer infeasible",
            "Unbounded",
            // SCIP
            "solution status: infeasible",
            "no solution available",
            // GLPK
            "Status: INTEGER EMPTY",
            "Status: INTEGER UNDEFINED",
        ];
        DENIALS.iter().any(|denial| self.starts_with(denial)) || self.text.contains("(no integer solution")
    }

    /// The layout that this line gives away.
    fn layout(&self) -> Option<Layout> {
        let has_literals = self.starts_with("v") && self.words().nth(1).and_then(literal).is_some();
        if has_literals || self.starts_with("s OPTIMUM FOUND") || self.starts_with("s UNKNOWN") {
            return Some(Layout::Literals);
        }
        // Without its heading, `x1,1` could as well be a row of a plan.
        let is_row = self.table_row().is_some() && !self.text.contains(',');
        (self.is_heading() || is_row).then_some(Layout::Table)
    }

    /// Whether the line starts a table: that of SCIP, of `HiGHS`, or one of CBC's two.
    fn is_heading(&self) -> bool {
        ["objective value:", "# Primal solution values", "name solution"].iter().any(|words| self.starts_with(words))
            || self.text.contains(" - objective value ")
    }

    /// Whether the line heads a solution that earns nothing, which may list no variable.
    fn claims_nothing(&self) -> bool {
        self.text.contains("objective value") && self.words().last().and_then(zero_or_one) == Some(false)
    }

    /// A variable, its name and its value.
    fn table_row(&self) -> Option<(Bit, &'a str, &'a str)> {
        // CBC marks a value beyond its bounds with `**`, and GLPK marks an integer variable with `*`.
        let words: Vec<_> = self.words().filter(|word| !word.starts_with('*')).collect();
        let is_index = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
        let (name, value) = match words[..] {
            // HiGHS's pretty style, whose value follows the bounds
            [_, "0", "1", ref rest @ .., "Integer", name] => (name, rest.first().copied().unwrap_or_default()),
            // CBC and GLPK
            [index, name, ref rest @ ..] if is_index(index) => (name, rest.first().copied().unwrap_or_default()),
            // HiGHS and SCIP
            [name, ref rest @ ..] => (name, rest.first().copied().unwrap_or_default()),
            [] => return None,
        };
        Some((variable(name)?, name, value))
    }

    /// An error at `word`, which is a part of the line.
    fn error(&self, word: &str, cause: String) -> ReadError {
        let offset = word.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        ReadError::at(Place { line: self.number, ..Place::of_offset(self.text, offset) }, cause)
    }
}

fn variable(name: &str) -> Option<Bit> {
    let digits = name.strip_prefix(['x', 'X']).filter(|digits| !digits.starts_with('+'))?;
    digits.parse().ok().map(Bit)
}

fn literal(word: &str) -> Option<(Bit, bool)> {
    let negated = word.strip_prefix(|sign| text::is_dash(sign) || sign == '~');
    Some((variable(negated.unwrap_or(word))?, negated.is_none()))
}

/// 0 or 1, to within what solvers take for whole.
fn zero_or_one(value: &str) -> Option<bool> {
    let negated = value.strip_prefix(text::is_dash);
    let magnitude: Decimal = negated.unwrap_or(value).parse().ok()?;
    let tolerance = Decimal::new(1, -INTEGRALITY_DIGITS);
    if magnitude <= tolerance {
        return Some(false);
    }
    let near_one = Decimal::ONE - &tolerance..=Decimal::ONE + &tolerance;
    (negated.is_none() && near_one.contains(&magnitude)).then_some(true)
}

/// The values of the matrix that an answer has given so far.
struct Values<'a> {
    program: Program<'a>,
    /// By variable, from `x1`.
    cells: Vec<Option<bool>>,
    /// Whether the next value starts another solution. The last counts, since an optimiser prints its best last.
    is_superseded: bool,
}

impl<'a> Values<'a> {
    fn new(instance: &'a Instance) -> Result<Self, ReadError> {
        let program = Program::new(instance, None, Program::MAX_EXPORT_BYTES)
            .map_err(|error| ReadError::new(format!("this instance has no export to answer: {error}")))?;
        let cells = vec![None; instance.customer_count() * instance.campaign_count()];
        Ok(Self { program, cells, is_superseded: false })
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

    fn read_literals<'l>(&mut self, lines: impl Iterator<Item = Line<'l>>) -> Result<(), ReadError> {
        let (mut has_negations, mut has_values) = (false, false);
        for line in lines {
            self.is_superseded |= line.starts_with("o") || line.starts_with("c Answer:");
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
            Some(_) if !has_values => Err(ReadError::new("the solver has printed no solution: there is no `v` line")),
            Some(index) if has_negations => {
                Err(ReadError::new(format!("this is a solver's output with no value for x{}", index + 1))
                    .with_help(OTHER_INSTANCE))
            }
            _ => Ok(()),
        }
    }

    fn read_table<'l>(&mut self, lines: impl Iterator<Item = Line<'l>>) -> Result<(), ReadError> {
        let (mut promised, mut rows, mut may_be_empty) = (None, 0, false);
        for line in lines {
            self.is_superseded |= line.is_heading();
            may_be_empty |= line.is_heading() && line.claims_nothing();
            if line.starts_with("None") {
                return Err(line.error(line.text, "the solver has no solution".into()));
            } else if line.starts_with("# Columns") || line.starts_with("Columns:") {
                promised = line.words().find_map(|number| number.parse::<isize>().ok());
            }
            let Some((bit, name, value)) = line.table_row() else { continue };
            rows += 1;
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
            self.set(&line, name, bit, is_one)?;
        }
        // A negative number counts the rows of HiGHS's sparse style.
        let expected =
            promised.map(|promised| if promised > 0 { self.variable_count() } else { promised.unsigned_abs() });
        match expected {
            Some(expected) if expected != rows => {
                let cause = format!("the solution has {}, not {}", count(rows, "value"), grouped(expected));
                Err(ReadError::new(cause).with_help(OTHER_INSTANCE))
            }
            None if rows == 0 && !may_be_empty => Err(ReadError::new("this has no value for any of x1, x2, ...")
                .with_help("give the solver's solution file, and not its log")),
            _ => Ok(()),
        }
    }

    fn into_assignment(self) -> Assignment {
        let instance = self.program.instance;
        let cells = instance.customers().flat_map(|customer| instance.campaigns().map(move |it| (customer, it)));
        let is_one = |Bit(number)| self.cells[number - 1] == Some(true);
        Assignment::new(cells.filter(|&(customer, campaign)| is_one(self.program.x(customer, campaign))))
    }
}
