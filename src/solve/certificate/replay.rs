//! Clause learning on a core with no room, step by step.
//!
//! Each clause that the search's presolve leaves is derived from the core's rows. varisat then refutes the
//! clauses again, since all that it learns follows by unit propagation, and each such clause becomes a step.

use std::io::{self, Write};

use itertools::Itertools;
use rustc_hash::FxHashMap;
use varisat::ExtendFormula;

use super::error::CertificateError;
use super::proof::{Derivation, Proof, Term, Written};
use super::room::{Cases, Premises};
use crate::mcap::export::RowId;
use crate::solve::clauses::{Cnf, Count, Lit, Meaning, Origin, Sink};

pub(super) fn refute(cnf: &Cnf, cases: &[Cases], premises: &Premises, proof: &mut Proof) -> Written<()> {
    let program = proof.program;
    let terms = cnf.meanings().map(|meaning| match meaning {
        Meaning::Cell(customer, campaign) => program.x(customer, campaign).into(),
        Meaning::Band(it, band) => cases[it.index()].selector(&program.blocks[it.index()], band as usize),
    });
    proof.comment("The counting constraints that are left, as clauses.")?;
    let mut budget = proof.budget.fork();
    let (terms, definitions, clauses) = (terms.collect(), Vec::new(), varisat::CnfFormula::new());
    let groups = FxHashMap::default();
    let mut derived = Derived { proof, cnf, cases, premises, terms, definitions, groups, clauses, written: Ok(()) };
    cnf.encode(&mut derived, &mut budget)?;
    let Derived { terms, clauses, written, .. } = derived;
    written?;

    proof.comment("Clause learning.")?;
    let mut learning = Learning { proof, terms, line: Vec::new(), rows: FxHashMap::default(), written: Ok(()) };
    let answer = {
        let mut solver = varisat::Solver::new();
        solver.write_proof(&mut learning, varisat::ProofFormat::Drat);
        solver.add_formula(&clauses);
        solver.solve()
    };
    learning.written?;
    match answer {
        Ok(false) => Ok(()),
        Ok(true) => Err(CertificateError::Reachable),
        Err(error) => Err(io::Error::other(error.to_string()).into()),
    }
}

fn term(terms: &[Term], literal: Lit) -> Term {
    terms[literal.index()].signed(literal.is_positive())
}

/// Derives each clause that the encoder makes.
struct Derived<'a, 'p> {
    proof: &'a mut Proof<'p>,
    cnf: &'a Cnf,
    cases: &'a [Cases],
    premises: &'a Premises,
    /// By variable of the encoder.
    terms: Vec<Term>,
    /// By counter: the row for when it is true, and the row for when it is false.
    definitions: Vec<[RowId; 2]>,
    /// By position: the row that says that a group meets its bound.
    groups: FxHashMap<usize, RowId>,
    clauses: varisat::CnfFormula,
    written: Written<()>,
}

impl Derived<'_, '_> {
    /// Unit propagation cannot count. So a clause on counters is preceded by the sum of what its negation
    /// says, and of the bound that it enforces, and that sum is what propagates.
    fn derive(&mut self, literals: &[Lit], origin: Origin) -> Written<()> {
        if let Origin::Least(position) = origin
            && !self.groups.contains_key(&position)
        {
            self.use_up_count(position)?;
        }
        let definitions = literals.iter().filter_map(|literal| {
            let counter = literal.index().checked_sub(self.cnf.meanings().len())?;
            Some(self.definitions[counter][usize::from(literal.is_positive())])
        });
        let mut rows = definitions.collect_vec();
        let mut scaffold = None;
        if !rows.is_empty() {
            match origin {
                Origin::Least(position) if let Some(&row) = self.groups.get(&position) => rows.push(row),
                Origin::Least(position) => rows.extend(self.bound_on_images(position, true)?),
                Origin::Most(position) => rows.extend(self.bound_on_images(position, false)?),
                Origin::Other => {}
            }
            scaffold = Some(self.proof.derive(&Derivation::default().plus_all(rows))?);
        }
        self.proof.clause(literals.iter().map(|&literal| term(&self.terms, literal)).unique())?;
        scaffold.map_or(Ok(()), |row| self.proof.forget(row))
    }

    /// If the groups of a count start at `first`, proves each one's bound. They leave the count no slack, so each is met.
    fn use_up_count(&mut self, first: usize) -> Written<()> {
        let Some(count) = self.cnf.used_up_from(first) else { return Ok(()) };
        let mut bounds = Vec::new();
        for (literals, most) in count.groups.clone().map(|position| self.cnf.group_at(position)) {
            let negations = literals.iter().map(|&literal| term(&self.terms, !literal)).collect_vec();
            let claim = format!("1 {} >= {}", negations.iter().format(" 1 "), literals.len() - most);
            bounds.push(self.proof.by_contradiction(&claim, |proof, _| {
                negations.iter().try_for_each(|&negation| proof.clause([negation]).map(drop))
            })?);
        }
        let whole = Derivation::default().plus_all(self.bound_on_images(count.position, count.is_least)?);
        let whole = self.proof.derive(&whole)?;
        // This sum is a contradiction if the groups fall short of the count.
        self.proof.derive(&Derivation::of(whole).plus_all(&bounds))?;
        self.groups.extend(count.groups.clone().zip(self.proof.isolate(whole, &bounds)?));
        Ok(())
    }

    /// Rows that add up to one bound of a constraint, with each cell replaced as the presolve replaced it.
    fn bound_on_images(&mut self, position: usize, least: bool) -> Written<Vec<RowId>> {
        let (count, cells) = self.cnf.count_at(position);
        let (at_least, at_most) = match count {
            Count::Campaign(campaign) => {
                let rows = self.premises.campaigns[campaign.index()];
                (Some(rows.least), Some(rows.most))
            }
            Count::Row(customer, band) => {
                let case = self.cases[customer.index()].cases.iter().find(|case| case.choice.band == band);
                case.map_or((None, None), |case| (case.sizes.least, case.sizes.most))
            }
        };
        let mut rows = Vec::from_iter(if least { at_least } else { at_most });
        for (customer, campaign, image) in cells {
            let (cell, image) = (Term::from(self.proof.program.x(customer, campaign)), term(&self.terms, image));
            if image != cell {
                rows.push(self.proof.clause([cell.signed(!least), image.signed(least)])?);
            }
        }
        Ok(rows)
    }
}

/// A sink cannot return an error, so it keeps the first and writes nothing more.
impl Sink for Derived<'_, '_> {
    fn clause(&mut self, literals: &[Lit], origin: Origin) {
        if self.written.is_ok() {
            self.written = self.derive(literals, origin);
        }
        let literals = literals.iter().map(|literal| varisat::Lit::from_dimacs(literal.to_dimacs() as isize));
        self.clauses.add_clause(&literals.collect_vec());
    }

    fn counter(&mut self, leaves: &[Lit], count: usize) -> Lit {
        let leaves = leaves.iter().map(|&leaf| term(&self.terms, leaf)).collect_vec();
        let (counter, rows) = self.proof.define_at_least(&leaves, count).unwrap_or_else(|error| {
            self.written = Err(error);
            (leaves[0], [0, 0])
        });
        self.definitions.push(rows);
        self.terms.push(counter);
        Lit::of(self.terms.len() - 1)
    }
}

/// Turns the lines of a DRAT proof into steps as varisat writes them.
struct Learning<'a, 'p> {
    proof: &'a mut Proof<'p>,
    terms: Vec<Term>,
    line: Vec<u8>,
    /// The learned clauses that may yet be deleted, by their sorted literals.
    rows: FxHashMap<Vec<Lit>, Vec<RowId>>,
    written: Written<()>,
}

impl Learning<'_, '_> {
    fn finish_line(&mut self) -> Written<()> {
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
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.line.extend_from_slice(piece);
            if piece.ends_with(b"\n") && self.written.is_ok() {
                self.written = self.finish_line();
            }
        }
        // An error is the only way to stop varisat.
        if self.written.is_ok() { Ok(bytes.len()) } else { Err(io::ErrorKind::Other.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
