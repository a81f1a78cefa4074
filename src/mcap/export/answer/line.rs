//! What one line of a solver's answer says.

use crate::mcap::Decimal;
use crate::mcap::export::Bit;
use crate::mcap::export::tolerance::INTEGRALITY_DIGITS;
use crate::text::{self, Place, ReadError};

/// How a solver writes its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// `v x1 -x2`, for every variable.
    Literals,
    /// A line for each variable, in which zeros may be left out.
    Table,
}

pub(super) struct Line<'a> {
    pub(super) number: u64,
    pub(super) text: &'a str,
}

impl<'a> Line<'a> {
    /// Commas part the words only if blanks do not, as in CBC's CSV. Elsewhere they may be decimal commas.
    pub(super) fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let is_csv = !self.text.trim().contains(char::is_whitespace);
        self.text.split(move |next: char| next.is_whitespace() || (is_csv && next == ',')).filter(|it| !it.is_empty())
    }

    /// Whether the line starts with these words, in any letter case.
    pub(super) fn starts_with(&self, phrase: &str) -> bool {
        let mut words = self.words();
        phrase.split(' ').all(|wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted)))
    }

    pub(super) fn denies_a_solution(&self) -> bool {
        const DENIALS: [&str; 12] = [
            "s UNSATISFIABLE",
            "s UNSUPPORTED",
            // HiGHS and CBC
            "Infeasible -",
            "Model status: Infeasible",
            "Integer infeasible",
            "Unbounded -",
            // Gurobi
            "Model is infeasible",
            // SCIP
            "SCIP Status : problem is solved [infeasible]",
            "solution status: infeasible",
            "no solution available",
            // GLPK
            "Status: INTEGER EMPTY",
            "Status: INTEGER UNDEFINED",
        ];
        // HiGHS's status stands alone. With more words, as `infeasible LP`, this is a line of statistics.
        let is_status = ["Infeasible", "Unbounded"].iter().any(|status| self.text.trim().eq_ignore_ascii_case(status));
        is_status || DENIALS.iter().any(|denial| self.starts_with(denial)) || self.text.contains("(no integer solution")
    }

    pub(super) fn is_from_a_log(&self) -> bool {
        // The last is CPLEX's.
        ["SCIP Status", "Running HiGHS", "Gurobi Optimizer", "Version identifier:"]
            .iter()
            .any(|words| self.starts_with(words))
    }

    /// The layout that this line gives away.
    pub(super) fn layout(&self) -> Option<Layout> {
        let has_literals = self.starts_with("v") && self.words().nth(1).and_then(literal).is_some();
        if has_literals || self.starts_with("s OPTIMUM FOUND") || self.starts_with("s UNKNOWN") {
            return Some(Layout::Literals);
        }
        // Without its heading, `x1,1` could as well be a row of a plan.
        let is_row = self.table_row().is_some() && !self.text.contains(',');
        (self.is_heading() || is_row).then_some(Layout::Table)
    }

    /// Whether the line starts a table: that of SCIP, of `HiGHS`, or one of CBC's two.
    pub(super) fn is_heading(&self) -> bool {
        ["objective value:", "# Primal solution values", "name solution"].iter().any(|words| self.starts_with(words))
            || self.text.contains(" - objective value ")
    }

    /// Whether the line heads a solution that earns nothing, which may list no variable.
    pub(super) fn claims_nothing(&self) -> bool {
        self.text.contains("objective value") && self.words().last().and_then(zero_or_one) == Some(false)
    }

    /// Whether the line stands for rows that pandas, polars, R or a person left out.
    pub(super) fn is_an_omission(&self) -> bool {
        let first = self.text.trim_start_matches(|next: char| next.is_whitespace() || "│|[(#".contains(next));
        let is_counted = ["more rows", "rows omitted", "-- omitted"].iter().any(|words| self.text.contains(words));
        first.starts_with("..") || first.starts_with(['…', '⋮']) || is_counted
    }

    /// Scripts print `x1 = 0` or `x1: 0`.
    fn row_words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.words().flat_map(|word| word.split(['=', ':'])).filter(|word| !word.is_empty())
    }

    pub(super) fn second_variable(&self) -> Option<&'a str> {
        self.row_words().filter(|word| variable(word).is_some()).nth(1)
    }

    /// A variable, its name and its value.
    pub(super) fn table_row(&self) -> Option<(Bit, &'a str, &'a str)> {
        // CBC marks a value beyond its bounds with `**`, and GLPK marks an integer variable with `*`.
        let words: Vec<_> = self.row_words().filter(|word| !word.starts_with('*')).collect();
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

    /// An error at `word`, which is a part of the text. A whole file of JSON or XML counts as one `Line`.
    pub(super) fn error(&self, word: &str, cause: String) -> ReadError {
        let offset = word.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        let within = Place::of_offset(self.text, offset);
        ReadError::at(Place { line: self.number + within.line - 1, ..within }, cause)
    }
}

pub(super) fn variable(name: &str) -> Option<Bit> {
    let digits = name.strip_prefix(['x', 'X']).filter(|digits| !digits.starts_with('+'))?;
    digits.parse().ok().map(Bit)
}

pub(super) fn literal(word: &str) -> Option<(Bit, bool)> {
    let negated = word.strip_prefix(|sign| text::is_dash(sign) || sign == '~');
    Some((variable(negated.unwrap_or(word))?, negated.is_none()))
}

/// 0 or 1, to within what solvers take for whole.
pub(super) fn zero_or_one(value: &str) -> Option<bool> {
    let negated = value.strip_prefix(text::is_dash);
    let magnitude: Decimal = negated.unwrap_or(value).parse().ok()?;
    let tolerance = Decimal::new(1, -INTEGRALITY_DIGITS);
    if magnitude <= tolerance {
        return Some(false);
    }
    let near_one = Decimal::ONE - &tolerance..=Decimal::ONE + &tolerance;
    (negated.is_none() && near_one.contains(&magnitude)).then_some(true)
}
