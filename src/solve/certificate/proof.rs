//! Writes steps in VeriPB's proof format 3.0, and numbers the constraints they add.

use std::fmt::{self, Display, Write as _};
use std::io::Write;

use dashu_int::UBig;
use itertools::Itertools;

use super::error::CertificateError;
use crate::mcap::export::{Bit, Program, RowId};
use crate::mcap::{Assignment, Decimal};
use crate::solve::budget::Budget;

pub(super) type Written<T> = Result<T, CertificateError>;

/// A variable of the model, or one of the proof's counters, with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term {
    number: usize,
    is_counter: bool,
    positive: bool,
}

impl Term {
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
        let sign = if self.positive { "" } else { "~" };
        let name = if self.is_counter { "count" } else { "x" };
        write!(f, "{sign}{name}{}", self.number)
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
    pub(super) budget: Budget,
    out: &'a mut dyn Write,
    last: RowId,
    counters: usize,
}

impl<'a> Proof<'a> {
    pub(super) fn begin(program: &'a Program<'a>, out: &'a mut dyn Write, budget: Budget) -> Self {
        Self { program, budget, out, last: program.row_count, counters: 0 }
    }

    /// Loads a model whose last row is the target.
    pub(super) fn load_with_target(&mut self) -> Written<RowId> {
        self.step(format_args!("pseudo-Boolean proof version 3.0\nf {};", self.target_row()))
    }

    /// Loads a model that maximises, and has the checker rate an assignment. It then adds the row that F is higher.
    pub(super) fn load_with_solution(&mut self, assignment: &Assignment) -> Written<RowId> {
        let program = self.program;
        let mut values = vec![false; program.bit_count.max(1)];
        for (customer, row) in assignment.rows() {
            let block = &program.blocks[customer.index()];
            let run = block.runs.iter().position(|run| (run.from..=run.to).contains(&row.len()));
            let held = block.worths.iter().positions(|&(campaign, _)| assignment.contains(customer, campaign));
            let paid = run.into_iter().cartesian_product(held.collect_vec()).map(|(run, cell)| block.y(run, cell));
            let cells = row.iter().map(|&campaign| program.x(customer, campaign));
            cells.chain(paid).chain(run.map(|run| block.z(run))).for_each(|bit| values[bit.0 - 1] = true);
        }
        let literals = (1..).zip(values).map(|(number, value)| Term::from(Bit(number)).signed(value)).format(" ");
        self.step(format_args!("pseudo-Boolean proof version 3.0\nf {};\nsoli {literals};", program.row_count))
    }

    /// `F ≥ t`.
    pub(super) fn target_row(&self) -> RowId {
        self.program.row_count + 1
    }

    /// A fitness in the model's units.
    pub(super) fn units(&self, value: &Decimal) -> UBig {
        value.in_units(self.program.unit)
    }

    pub(super) fn comment(&mut self, text: &str) -> Written<()> {
        Ok(writeln!(self.out, "% {text}")?)
    }

    fn step(&mut self, text: fmt::Arguments) -> Written<RowId> {
        self.budget.spend(200)?;
        writeln!(self.out, "{text}")?;
        self.last += 1;
        Ok(self.last)
    }

    pub(super) fn derive(&mut self, derivation: &Derivation) -> Written<RowId> {
        self.step(format_args!("pol {derivation};"))
    }

    /// A clause whose negation unit propagation refutes.
    pub(super) fn clause(&mut self, literals: impl IntoIterator<Item = Term>) -> Written<RowId> {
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
    ) -> Written<RowId> {
        self.out.write_all(b"ia")?;
        literals.into_iter().try_for_each(|literal| write!(self.out, " -1 {literal}"))?;
        self.step(format_args!(" >= {} : {row};", -(most as i64)))
    }

    /// A constraint whose negation unit propagation refutes.
    pub(super) fn by_propagation(&mut self, constraint: &str) -> Written<RowId> {
        self.step(format_args!("rup {constraint};"))
    }

    /// `guard → Σ literals ≥ least`.
    pub(super) fn guarded(guard: Term, literals: impl Iterator<Item = Term>, least: usize) -> String {
        let terms = literals.map(|literal| format!(" 1 {literal}")).join("");
        format!("{} {}{terms} >= {least}", least.max(1), !guard)
    }

    /// A fresh variable that means `Σ literals ≥ least`, with the rows for when it is true and for when it is false.
    pub(super) fn define_at_least(&mut self, literals: &[Term], least: usize) -> Written<(Term, [RowId; 2])> {
        self.counters += 1;
        let counter = Term { number: self.counters, is_counter: true, positive: true };
        let if_true = Self::guarded(counter, literals.iter().copied(), least);
        let if_false = Self::guarded(!counter, literals.iter().map(|&literal| !literal), literals.len() + 1 - least);
        let if_true = self.step(format_args!("red {if_true} : {counter} -> 0;"))?;
        Ok((counter, [if_true, self.step(format_args!("red {if_false} : {counter} -> 1;"))?]))
    }

    /// Proves `constraint` by contradiction. `steps` gets the number of its negation.
    pub(super) fn by_contradiction(
        &mut self,
        constraint: &str,
        steps: impl FnOnce(&mut Self, RowId) -> Written<()>,
    ) -> Written<RowId> {
        let negation = self.step(format_args!("pbc {constraint} : subproof"))?;
        steps(self, negation)?;
        let contradiction = self.clause([])?;
        self.step(format_args!("qed : {contradiction};"))
    }

    pub(super) fn forget(&mut self, row: RowId) -> Written<()> {
        Ok(writeln!(self.out, "del id {row};")?)
    }

    /// From `whole`, which says that a sum of parts is at most 0, and derivations that each part is at least
    /// 0, derives that each part is at most 0. Halving keeps this to n log n terms.
    pub(super) fn isolate(&mut self, whole: RowId, parts: &[RowId]) -> Written<Vec<RowId>> {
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

    /// Ends a proof that no solution exists, or none above `optimum`. The model minimises −F.
    pub(super) fn conclude(mut self, optimum: Option<&Decimal>) -> Written<()> {
        let contradiction = self.clause([])?;
        let conclusion = match optimum.map(|fitness| -dashu_int::IBig::from(self.units(fitness))) {
            Some(lowest) => format!("BOUNDS {lowest} : {contradiction} {lowest}"),
            None => format!("UNSAT : {contradiction}"),
        };
        Ok(writeln!(self.out, "output NONE;\nconclusion {conclusion};\nend pseudo-Boolean proof;")?)
    }
}
