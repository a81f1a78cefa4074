//! varisat, under a deadline and a limit on its work.

use std::io::{self, Write};

use varisat::{ExtendFormula, Lit, ProofFormat, Solver};

use super::SatAnswer;
use crate::cnf::{Formula, Renumbering, Valuation};
use crate::solve::Deadline;

/// varisat's work is counted in the bytes of its proof. On a small formula these take it about a tenth of a second.
const MOST_BYTES: usize = 400_000;
/// On a larger one each byte costs more propagation, so the bytes fall as the literals rise: `benches/families.py`.
const BYTES_TIMES_LITERALS: u64 = 20_000_000_000;
/// A large formula that needs hardly any search is not read a second time: `benches/large_formula.py`.
const FEWEST_BYTES: usize = 100_000;

/// The work after which varisat gives way, in bytes of proof.
pub(super) fn share_of(formula: &Formula) -> usize {
    let literals = formula.rows().items().len() as u64;
    (BYTES_TIMES_LITERALS / literals.max(1)).clamp(FEWEST_BYTES as u64, MOST_BYTES as u64) as usize
}

pub(super) fn solve(formula: &Formula, share: Option<usize>, deadline: Deadline) -> SatAnswer {
    let mut solver = Solver::new();
    if deadline.is_set() || share.is_some() {
        solver.write_proof(Tripwire { deadline, bytes_left: share }, ProofFormat::BinaryDrat);
    }
    // varisat's memory follows the highest variable.
    let dense = Renumbering::of(formula.rows().items());
    let mut literals = Vec::new();
    for (position, clause) in formula.clauses().enumerate() {
        if position % 4096 == 4095 && deadline.has_passed() {
            return SatAnswer::Unknown;
        }
        literals.clear();
        literals.extend(clause.iter().map(|&literal| Lit::from_dimacs(dense.apply(literal).to_dimacs() as isize)));
        solver.add_clause(&literals);
    }
    match solver.solve() {
        Ok(true) => SatAnswer::Satisfiable(solver.model().map(|model| {
            let true_variables =
                model.iter().filter(|literal| literal.is_positive()).map(|literal| dense.used()[literal.index()]);
            Valuation::new(formula.variable_count(), true_variables)
        })),
        Ok(false) => SatAnswer::Unsatisfiable,
        Err(_) => SatAnswer::Unknown,
    }
}

/// varisat has no limits of its own, but it stops when writing its proof fails.
struct Tripwire {
    deadline: Deadline,
    bytes_left: Option<usize>,
}

impl Write for Tripwire {
    fn write(&mut self, proof: &[u8]) -> io::Result<usize> {
        self.deadline.check().map_err(io::Error::other)?;
        if let Some(left) = &mut self.bytes_left {
            *left = left.checked_sub(proof.len()).ok_or(io::ErrorKind::QuotaExceeded)?;
        }
        Ok(proof.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
