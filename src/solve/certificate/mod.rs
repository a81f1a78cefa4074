//! Proofs that VeriPB checks against the whole instance: of a NO, or of an optimum.
//!
//! A proof is built from the instance and what its search recorded, never from a formula. Every step is cutting planes,
//! unit propagation or the definition of a fresh variable; none is an assumption.
//!
//! ```
//! # use sat2mcap::{cnf::Formula, reduction::Reduction, solve::{Options, solve}};
//! use sat2mcap::solve::certificate::Certificate;
//!
//! let reduction = Reduction::new(&"a & !a".parse::<Formula>()?);
//! let outcome = solve(reduction.instance(), &Options::default())?;
//! let certificate = Certificate::new(reduction.instance(), &outcome)?;
//! let (mut model, mut proof) = (Vec::new(), Vec::new());
//! certificate.write_model(&mut model)?;
//! certificate.write_proof(&mut proof, None)?;
//! assert!(String::from_utf8(proof)?.contains("conclusion UNSAT"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod branching;
mod ceiling;
mod error;
mod lemma;
mod proof;
mod replay;
mod room;

use std::io::{self, Write};
use std::time::Duration;

use super::budget::{Budget, Deadline};
use super::outcome::{Answer, Outcome};
use super::problem::Problem;
use super::record::{Ending, Record};
use crate::mcap::export::{OpbHeader, Program};
use crate::mcap::{Decimal, Instance};
pub use error::CertificateError;
use proof::Proof;

/// The checker needs about 35 times the model's size in memory.
const MAX_MODEL_BYTES: u64 = 256 << 20;

/// An OPB model of an instance, and a proof about it. `veripb MODEL PROOF` checks them.
#[derive(Debug)]
pub struct Certificate<'a> {
    instance: &'a Instance,
    outcome: &'a Outcome,
    program: Program<'a>,
}

impl<'a> Certificate<'a> {
    /// The certificate of an outcome of this instance. A YES needs none: its assignment passes
    /// [`check`](crate::mcap::check()).
    ///
    /// # Errors
    /// If the answer is not `No`, `Infeasible` or `Optimal`, or the model is too large for a checker.
    pub fn new(instance: &'a Instance, outcome: &'a Outcome) -> Result<Self, CertificateError> {
        let target = match outcome.answer {
            Answer::No | Answer::Infeasible => Some(instance.target().unwrap_or(&Decimal::ZERO)),
            Answer::Optimal if outcome.assignment.is_some() && outcome.fitness.is_some() => None,
            _ => return Err(CertificateError::NothingToProve),
        };
        Ok(Self { instance, outcome, program: Program::new(instance, target, MAX_MODEL_BYTES)? })
    }

    /// Writes the whole instance in OPB, with nothing presolved.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_model(&self, out: impl Write) -> io::Result<()> {
        self.program.write_opb(OpbHeader::Full, out)
    }

    /// Writes a proof in VeriPB's format 3.0. It concludes that the model has no solution, or that the outcome's
    /// assignment is a solution and none is better.
    ///
    /// # Errors
    /// If the proof would be too long, the time runs out, or `out` fails. What was written is then no proof.
    pub fn write_proof(&self, mut out: impl Write, timeout: Option<Duration>) -> Result<(), CertificateError> {
        let (instance, outcome) = (self.instance, self.outcome);
        let mut proof = Proof::begin(&self.program, &mut out, Budget::new(Deadline::after(timeout), None));
        let problem = Problem::new(instance);
        let optimum =
            outcome.assignment.as_ref().zip(outcome.fitness.as_ref()).filter(|_| outcome.answer == Answer::Optimal);
        let floor = if let Some((assignment, fitness)) = optimum {
            proof.load_with_solution(assignment)?;
            fitness.plus(&problem.step)
        } else {
            proof.load_with_target()?;
            instance.target().cloned().unwrap_or_default()
        };
        // A campaign with too few customers has a row that is a contradiction by itself.
        if instance.campaigns().all(|campaign| instance.min(campaign) <= instance.customer_count() as u64) {
            let record = Record::new(&problem, &floor, outcome, &mut proof.budget)?;
            refute(&record.ok_or(CertificateError::Reachable)?, &mut proof)?;
        }
        proof.conclude(optimum.map(|(_, fitness)| fitness))
    }
}

/// Derives the bound U, then the core from the room that it leaves, and then that the core has no solution.
fn refute(record: &Record, proof: &mut Proof) -> Result<(), CertificateError> {
    let core = &record.core;
    let premises = if core.is_at_ceiling() { ceiling::derive(record, proof)? } else { lemma::derive(record, proof)? };
    match &record.ending {
        Ending::Bound => Ok(()),
        Ending::Clauses(cnf) => replay::refute(cnf, &room::derive(core, &premises, proof)?, &premises, proof),
        Ending::Tree(tree) => branching::refute(core, tree, &room::derive(core, &premises, proof)?, &premises, proof),
    }
}
