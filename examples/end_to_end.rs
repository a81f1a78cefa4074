//! From a formula to an export, a checked certificate and a page, through the library alone:
//! `cargo run --example end_to_end -- FOLDER '(a | b) & !a & !b'`.
//!
//! The `veripb` crate checks a NO here. A program of your own can run the `veripb` command on the two files instead.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use sat2mcap::cnf::Formula;
use sat2mcap::explain::{self, Explanation, Format};
use sat2mcap::mcap::export::Export;
use sat2mcap::mcap::{Instance, check};
use sat2mcap::reduction::{Reduction, Variant};
use sat2mcap::solve::certificate::Certificate;
use sat2mcap::solve::{self, Cancel, Outcome, solve_with};

const DEFAULT_FORMULA: &str = "(a | b) & (a | !b) & (!a | c) & (!a | !c)";

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().ok_or("usage: end_to_end FOLDER [FORMULA]")?);
    let formula: Formula = arguments.next().as_deref().unwrap_or(DEFAULT_FORMULA).parse()?;
    fs::create_dir_all(&folder)?;

    let reduction = Reduction::with_variant(&formula, Variant::Falling);
    let instance = reduction.instance();
    let mut programme = Vec::new();
    Export::new(instance)?.write_lp(&mut programme)?;
    fs::write(folder.join("instance.lp"), programme)?;

    let outcome = solve_with(instance, &solve::Options::default(), &Cancel::default(), &|now| {
        println!("F is at most {}", now.bound);
    })?;
    println!("Can the target be reached? {} ({:?})", outcome.answer, outcome.technique);
    match &outcome.assignment {
        Some(assignment) if check(instance, assignment).is_valid() => println!("The assignment passes the check."),
        Some(_) => return Err("the assignment misses the target".into()),
        None => check_proof(instance, &outcome, &folder)?,
    }

    let mut options = explain::Options::default();
    options.variant = Variant::Falling;
    let page = folder.join("page.html");
    fs::write(&page, Explanation::new("A formula", &formula, &options).render(Format::Html))?;
    println!("The page is {}.", page.display());
    Ok(())
}

fn check_proof(instance: &Instance, outcome: &Outcome, folder: &Path) -> Result<(), Box<dyn Error>> {
    let certificate = Certificate::new(instance, outcome)?;
    let (mut model, mut proof) = (Vec::new(), Vec::new());
    certificate.write_model(&mut model)?;
    certificate.write_proof(&mut proof, None)?;
    // VeriPB also accepts a proof that concludes nothing.
    if !String::from_utf8_lossy(&proof).contains("\nconclusion UNSAT") {
        return Err("the proof does not conclude that there is no solution".into());
    }
    let (formula, derivation) = (folder.join("instance.opb"), folder.join("instance.pbp"));
    fs::write(&formula, model)?;
    fs::write(&derivation, proof)?;
    veripb::run_checker(veripb::args::Args { formula, derivation, ..Default::default() })?;
    println!("VeriPB accepts the proof.");
    Ok(())
}
