//! Writes steps in VeriPB's proof format 3.0, and numbers the constraints they add.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use dashu_int::UBig;

use crate::mcap::Decimal;
use crate::mcap::export::{Bit, Program, RowId};

/// A variable of the model, or one of the proof's counters, with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term {
    number: usize,
    is_counter: bool,
    positive: bool,
}

impl Term {
    pub(super) fn counter(number: usize) -> Self {
        Self { number, is_counter: true, positive: true }
    }

    pub(super) fn signed(self, keep: bool) -> Self {
        Self { positive: self.positive == keep, ..self }
    }
}

impl From<Bit> for Term {
    fn from(bit: Bit) -> Self {
        Self { number: bit.0, is_counter: false, positive: true }
    }
}

impl std::ops::Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        self.signed(false)
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{}{}",
            if self.positive { "" } else { "~" },
            if self.is_counter { "count" } else { "x" },
            self.number
        )
    }
}

/// A cutting-planes derivation in reverse Polish notation.
#[derive(Clone, Default)]
pub(super) struct Derivation(String);

impl Derivation {
    pub(super) fn of(row: RowId) -> Self {
        Self::default().plus(row)
    }

    /// Adds a constraint, a derivation, or the axiom that a literal is at least 0.
    pub(super) fn plus(mut self, operand: impl Display) -> Self {
        let operator = if self.0.is_empty() { "" } else { " +" };
        let _ = write!(self.0, "{}{operand}{operator}", if self.0.is_empty() { "" } else { " " });
        self
    }

    pub(super) fn plus_all<T: Display>(self, operands: impl IntoIterator<Item = T>) -> Self {
        operands.into_iter().fold(self, Self::plus)
    }

    pub(super) fn plus_times(self, operand: impl Display, factor: &UBig) -> Self {
        if factor.is_zero() { self } else { self.plus(format_args!("{operand} {factor} *")) }
    }

    /// Divides, rounding up.
    pub(super) fn over(self, divisor: &UBig) -> Self {
        Self(format!("{} {divisor} d", self.0))
    }
}

impl Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub(super) struct Proof<'a> {
    pub(super) program: &'a Program<'a>,
    out: &'a mut dyn Write,
    last: RowId,
}

impl<'a> Proof<'a> {
    pub(super) fn begin(program: &'a Program<'a>, out: &'a mut dyn Write) -> io::Result<Self> {
        let last = program.row_count + 1;
        writeln!(out, "pseudo-Boolean proof version 3.0\nf {last};")?;
        Ok(Self { program, out, last })
    }

    /// `F ≥ t`.
    pub(super) fn target_row(&self) -> RowId {
        self.program.row_count + 1
    }

    /// A fitness in the model's units.
    pub(super) fn units(&self, value: &Decimal) -> UBig {
        value.in_units(self.program.unit)
    }

    pub(super) fn comment(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out, "% {text}")
    }

    fn step(&mut self, text: fmt::Arguments) -> io::Result<RowId> {
        writeln!(self.out, "{text}")?;
        self.last += 1;
        Ok(self.last)
    }

    pub(super) fn derive(&mut self, derivation: &Derivation) -> io::Result<RowId> {
        self.step(format_args!("pol {derivation};"))
    }

    /// A clause whose negation unit propagation refutes.
    pub(super) fn clause(&mut self, literals: impl IntoIterator<Item = Term>) -> io::Result<RowId> {
        self.out.write_all(b"rup")?;
        literals.into_iter().try_for_each(|literal| write!(self.out, " 1 {literal}"))?;
        self.step(format_args!(" >= 1;"))
    }

    /// `Σ literals ≤ most`, from a row that says so of these literals and more.
    pub(super) fn weaken_at_most(
        &mut self,
        row: RowId,
        literals: impl Iterator<Item = Term>,
        most: usize,
    ) -> io::Result<RowId> {
        self.out.write_all(b"ia")?;
        literals.into_iter().try_for_each(|literal| write!(self.out, " -1 {literal}"))?;
        self.step(format_args!(" >= {} : {row};", -(most as i64)))
    }

    /// `trigger → Σ literals ≥ least`, for a fresh counter that nothing yet keeps from being `¬trigger`.
    pub(super) fn define(
        &mut self,
        trigger: Term,
        literals: impl Iterator<Item = Term>,
        least: usize,
    ) -> io::Result<RowId> {
        write!(self.out, "red {least} {}", !trigger)?;
        literals.into_iter().try_for_each(|literal| write!(self.out, " 1 {literal}"))?;
        let variable = Term { positive: true, ..trigger };
        self.step(format_args!(" >= {least} : {variable} -> {};", u8::from(!trigger.positive)))
    }

    /// Proves `constraint` by contradiction. `steps` gets the number of its negation.
    pub(super) fn by_contradiction(
        &mut self,
        constraint: &str,
        steps: impl FnOnce(&mut Self, RowId) -> io::Result<()>,
    ) -> io::Result<RowId> {
        let negation = self.step(format_args!("pbc {constraint} : subproof"))?;
        steps(self, negation)?;
        let contradiction = self.clause([])?;
        self.step(format_args!("qed : {contradiction};"))
    }

    pub(super) fn forget(&mut self, row: RowId) -> io::Result<()> {
        writeln!(self.out, "del id {row};")
    }

    /// From `whole`, which says that a sum of parts is at most 0, and derivations that each part is at least
    /// 0, derives that each part is at most 0. Halving keeps this to n log n terms.
    pub(super) fn isolate(&mut self, whole: RowId, parts: &[RowId]) -> io::Result<Vec<RowId>> {
        if parts.len() <= 1 {
            return Ok(vec![whole; parts.len()]);
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let mut isolated = Vec::new();
        for (kept, cancelled) in [(left, right), (right, left)] {
            let half = self.derive(&Derivation::of(whole).plus_all(cancelled))?;
            isolated.extend(self.isolate(half, kept)?);
            if kept.len() > 1 {
                self.forget(half)?;
            }
        }
        Ok(isolated)
    }

    pub(super) fn conclude(mut self) -> io::Result<()> {
        let contradiction = self.clause([])?;
        writeln!(self.out, "output NONE;\nconclusion UNSAT : {contradiction};\nend pseudo-Boolean proof;")
    }
}
