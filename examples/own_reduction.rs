//! Hunts for a fault in a reduction written in Rust: `cargo run --example own_reduction`.
//!
//! This attempt has a campaign for each clause and a customer for each literal, and forgets that a variable
//! cannot be both true and false.

use sat2mcap::cnf::{Formula, Literal};
use sat2mcap::mcap::{Decimal, Instance, InstanceBuilder, Response};
use sat2mcap::verify::{Candidate, Formulas, HuntOptions, ProgramError, hunt};

/// It is public, so that this file can also be the library of a crate that is fuzzed: see `docs/fuzzing.md`.
#[derive(Debug)]
pub struct NoVariableGadgets;

impl Candidate for NoVariableGadgets {
    type Output = Instance;

    fn reduce(&self, formula: &Formula) -> Result<Instance, ProgramError> {
        let mut builder = InstanceBuilder::new();
        let mut clauses = Vec::new();
        for (clause, number) in formula.clauses().zip(1..) {
            clauses.push((clause, builder.add_campaign(&format!("C{number}"), Decimal::ONE, 1, 1)?));
        }
        let tireless = builder.add_response(None, Response::new([], Decimal::ONE)?);
        let variables = formula.variable_count() as i32;
        for literal in (-variables..=variables).filter_map(Literal::from_dimacs) {
            let satisfied = clauses.iter().filter(|(clause, _)| clause.contains(&literal));
            builder.add_customer(
                &literal.to_string(),
                satisfied.map(|&(_, campaign)| (campaign, Decimal::ONE)),
                tireless,
            )?;
        }
        let mut instance = builder.finish()?;
        instance.set_target(Some(Decimal::from(clauses.len() as u64)));
        Ok(instance)
    }
}

/// Prints a smallest counterexample.
pub fn main() -> Result<(), Box<dyn std::error::Error>> {
    let report = hunt(&NoVariableGadgets, &Formulas::exhaustive(3)?, &HuntOptions::default());
    let found = report.counterexample.ok_or("no counterexample")?;
    println!("{}", found.failure.explanation);
    Ok(found.formula.write_dimacs(std::io::stdout())?)
}
