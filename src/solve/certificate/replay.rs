//! The search on an instance with no room, step by step.
//!
//! The solver's own model and presolve give the clauses, and each is derived from the instance's rows. The
//! embedded CaDiCaL writes no proofs, so varisat then refutes the clauses again, and each clause that it
//! learns becomes a step.

use std::io::{self, Write};

use itertools::Itertools;
use rustc_hash::FxHashMap;
use varisat::ExtendFormula;

use super::CertificateError;
use super::proof::{Derivation, Proof, Term};
use crate::mcap::export::{Program, RowId};
use crate::mcap::{Campaign, Customer, Decimal, Instance};
use crate::rows::Rows;
use crate::solve::Deadline;
use crate::solve::ceiling::Ceiling;
use crate::solve::counting::Lit;
use crate::solve::counting::clauses::{self, Origin, Sink};
use crate::solve::counting::model::{Meaning, Model, ZeroCells};
use crate::solve::counting::presolve::Presolved;

/// `least_rows` has, for each campaign, the row with its best lower bound.
pub(super) fn refute(
    instance: &Instance,
    ceiling: &Ceiling,
    least_rows: &[RowId],
    proof: &mut Proof,
    deadline: Deadline,
) -> Result<(), CertificateError> {
    let model = Model::new(instance, ceiling, &Decimal::ZERO, ZeroCells::All, deadline)?;
    let presolved = Presolved::of(&model);
    let program = proof.program;
    let terms = presolved.originals.iter().map(|original| term_of(program, model.meanings[original.index()])).collect();
    let columns = Rows::grouped(instance.campaign_count(), || {
        let cells = instance
            .customers()
            .flat_map(|customer| model.cells[customer.index()].iter().map(move |cell| (customer, cell)));
        cells.map(|(customer, &(campaign, literal))| (campaign.index(), (customer, literal)))
    });
    proof.comment("The counting constraints that are left, as clauses.")?;
    let mut derived = Derived {
        proof,
        model: &model,
        presolved: &presolved,
        columns,
        least_rows,
        terms,
        definitions: Vec::new(),
        clauses: varisat::CnfFormula::new(),
        written: Ok(()),
    };
    clauses::encode(&model, &presolved, &mut derived, deadline)?;
    let Derived { terms, clauses, written, .. } = derived;
    written?;

    proof.comment("Clause learning.")?;
    let mut learning = Learning { proof, terms, deadline, line: Vec::new(), rows: FxHashMap::default() };
    let mut solver = varisat::Solver::new();
    solver.write_proof(&mut learning, varisat::ProofFormat::Drat);
    solver.add_formula(&clauses);
    match solver.solve() {
        Ok(false) => Ok(()),
        Ok(true) => Err(CertificateError::Reachable),
        Err(error) => Err(deadline.check().map_or_else(Into::into, |()| io::Error::other(error.to_string()).into())),
    }
}

/// The position among the customer's paying runs of the one that starts at `from`.
fn run_at(program: &Program, customer: Customer, from: u32) -> usize {
    program.blocks[customer.index()].runs.partition_point(|run| run.from < from as usize)
}

fn term_of(program: &Program, meaning: Meaning) -> Term {
    Term::from(match meaning {
        Meaning::Cell(customer, campaign) => program.x(customer, campaign),
        Meaning::Size(customer, from) => program.blocks[customer.index()].z(run_at(program, customer, from)),
        Meaning::Paid(customer, campaign, from) => {
            let block = &program.blocks[customer.index()];
            block.y(run_at(program, customer, from), block.worths.partition_point(|&(earlier, _)| earlier < campaign))
        }
    })
}

fn term(terms: &[Term], literal: Lit) -> Term {
    terms[literal.index()].signed(literal.is_positive())
}

/// Derives each clause that the encoder makes.
struct Derived<'a, 'p> {
    proof: &'a mut Proof<'p>,
    model: &'a Model,
    presolved: &'a Presolved,
    columns: Rows<(Customer, Lit)>,
    least_rows: &'a [RowId],
    /// By variable of the encoder.
    terms: Vec<Term>,
    /// By counter: the row for when it is true, and the row for when it is false.
    definitions: Vec<[RowId; 2]>,
    clauses: varisat::CnfFormula,
    written: io::Result<()>,
}

impl Derived<'_, '_> {
    /// Unit propagation cannot count. So a clause on counters is preceded by the sum of what its negation
    /// says, and of the bound that it enforces, and that sum is what propagates.
    fn derive(&mut self, literals: &[Lit], origin: Origin) -> io::Result<()> {
        let definitions = literals.iter().filter_map(|literal| {
            let counter = literal.index().checked_sub(self.presolved.variable_count())?;
            Some(self.definitions[counter][usize::from(literal.is_positive())])
        });
        let mut rows = definitions.collect_vec();
        let mut scaffold = None;
        if !rows.is_empty() {
            match origin {
                Origin::Least(position) => rows.extend(self.bound_on_images(position, true)?),
                Origin::Most(position) => rows.extend(self.bound_on_images(position, false)?),
                Origin::Other => {}
            }
            scaffold = Some(self.proof.derive(&Derivation::default().plus_all(rows))?);
        }
        self.proof.clause(literals.iter().map(|&literal| term(&self.terms, literal)).unique())?;
        scaffold.map_or(Ok(()), |row| self.proof.forget(row))
    }

    /// Rows that add up to one bound of a constraint, with each cell replaced as the presolve replaced it.
    fn bound_on_images(&mut self, position: usize, least: bool) -> io::Result<Vec<RowId>> {
        let program = self.proof.program;
        let guard = self.model.bounds[position].guard.map(|guard| self.model.meanings[guard.index()]);
        let (row, cells): (_, Vec<_>) = if let Some(Meaning::Size(customer, from)) = guard {
            let (block, run) = (&program.blocks[customer.index()], run_at(program, customer, from));
            let cells = self.model.cells[customer.index()]
                .iter()
                .map(|&(campaign, literal)| (program.x(customer, campaign), literal));
            (if least { block.least_size_row(run) } else { block.most_size_row(run) }, cells.collect())
        } else {
            let campaign = Campaign::from_index(position);
            let cells =
                self.columns[position].iter().map(|&(customer, literal)| (program.x(customer, campaign), literal));
            (if least { self.least_rows[position] } else { Program::max_row(campaign) }, cells.collect())
        };
        let mut rows = vec![row];
        for (cell, literal) in cells {
            let (cell, image) = (Term::from(cell), self.presolved.image(literal).map(|image| term(&self.terms, image)));
            if let Some(image) = image.filter(|&image| image != cell) {
                rows.push(self.proof.clause([cell.signed(!least), image.signed(least)])?);
            }
        }
        Ok(rows)
    }

    fn define(&mut self, counter: Term, leaves: &[Lit], count: usize) -> io::Result<[RowId; 2]> {
        let leaves = leaves.iter().map(|&leaf| term(&self.terms, leaf));
        let if_true = self.proof.define(counter, leaves.clone(), count)?;
        let if_false = self.proof.define(!counter, leaves.clone().map(|leaf| !leaf), leaves.len() + 1 - count)?;
        Ok([if_true, if_false])
    }

    /// Keeps the first error, since a sink cannot return one.
    fn note<T: Default>(&mut self, result: io::Result<T>) -> T {
        result.unwrap_or_else(|error| {
            self.written = std::mem::replace(&mut self.written, Ok(())).and(Err(error));
            T::default()
        })
    }
}

impl Sink for Derived<'_, '_> {
    fn clause(&mut self, literals: &[Lit], origin: Origin) {
        let derived = self.derive(literals, origin);
        self.note(derived);
        self.clauses.add_clause(
            &literals.iter().map(|literal| varisat::Lit::from_dimacs(literal.to_dimacs() as isize)).collect_vec(),
        );
    }

    fn counter(&mut self, leaves: &[Lit], count: usize) -> Lit {
        let counter = Term::counter(self.definitions.len() + 1);
        let defined = self.define(counter, leaves, count);
        let rows = self.note(defined);
        self.definitions.push(rows);
        self.terms.push(counter);
        Lit::of(self.terms.len() - 1)
    }
}

/// Turns the lines of a DRAT proof into steps as varisat writes them.
struct Learning<'a, 'p> {
    proof: &'a mut Proof<'p>,
    terms: Vec<Term>,
    deadline: Deadline,
    line: Vec<u8>,
    /// The learned clauses that may yet be deleted, by their sorted literals.
    rows: FxHashMap<Vec<Lit>, Vec<RowId>>,
}

impl Learning<'_, '_> {
    fn finish_line(&mut self) -> io::Result<()> {
        let line = String::from_utf8_lossy(&self.line);
        let numbers = line.split_ascii_whitespace().filter_map(|word| word.parse().ok()).filter(|&number| number != 0);
        let clause = numbers.map(Lit::from_dimacs).sorted_unstable().collect_vec();
        if !line.starts_with('d') {
            let row = self.proof.clause(clause.iter().map(|&literal| term(&self.terms, literal)))?;
            self.rows.entry(clause).or_default().push(row);
        } else if let Some(row) = self.rows.get_mut(&clause).and_then(Vec::pop) {
            self.proof.forget(row)?;
        }
        self.line.clear();
        Ok(())
    }
}

impl Write for Learning<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.deadline.check().map_err(io::Error::other)?;
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.line.extend_from_slice(piece);
            if piece.ends_with(b"\n") {
                self.finish_line()?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
