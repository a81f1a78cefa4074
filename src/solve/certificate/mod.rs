//! Proofs of NO that VeriPB checks against the whole instance.
//!
//! A proof is built from the instance and its prices alone. Every step is cutting planes, unit propagation or
//! the definition of a fresh counter; none is an assumption.

mod no_room;
mod price_bound;
mod proof;
mod replay;
mod surplus;

use std::io::{self, Write};

use super::budget::{Budget, Stop};
use super::ceiling::Ceiling;
use super::priced::{self, scaled::Scaled};
use super::standing::Standing;
use super::{Deadline, Limit};
use crate::mcap::export::{Program, TooLarge};
use crate::mcap::{Decimal, Instance};
use proof::Proof;

/// The checker needs about 35 times the model's size in memory.
const MAX_MODEL_BYTES: u64 = 256 << 20;
/// Some tens of seconds for optimised prices and a tree, with numbers of one machine word.
const PRICING_WORK: u64 = 800_000_000;

#[derive(Debug, thiserror::Error)]
pub(crate) enum CertificateError {
    #[error("{0}")]
    Limit(#[from] Limit),
    #[error("the NO needs more branching than a proof of a reasonable size can hold")]
    TooMuchBranching,
    #[error("the proof search found the target reachable")]
    Reachable,
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<Stop> for CertificateError {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Limit(Limit::Time) => Limit::Time.into(),
            Stop::Limit(_) | Stop::OutOfWork => Self::TooMuchBranching,
        }
    }
}

/// The model that a proof refers to, unless it is too large.
pub(crate) fn model<'a>(instance: &'a Instance, target: &'a Decimal) -> Result<Program<'a>, TooLarge> {
    Program::new(instance, Some(target), MAX_MODEL_BYTES)
}

/// Writes a proof that `program`, the [`model`] of the instance and the target, has no solution.
pub(crate) fn refute(
    instance: &Instance,
    target: &Decimal,
    program: &Program,
    deadline: Deadline,
    out: &mut dyn Write,
) -> Result<(), CertificateError> {
    let mut proof = Proof::begin(program, out)?;
    let ceiling = Ceiling::of(instance);
    let mut standing = Standing::new(instance, Some(target), &ceiling, &|_| {});
    if instance.campaigns().any(|campaign| instance.min(campaign) > instance.customer_count() as u64) {
        // That campaign's own row is the contradiction.
    } else if standing.floor() >= ceiling.bound {
        no_room::refute(instance, &ceiling, standing.floor() > ceiling.bound, &mut proof, deadline)?;
    } else {
        let scaled = Scaled::new(instance, &ceiling)?;
        let mut budget = Budget::new(deadline, PRICING_WORK / scaled.words);
        let (_, survey) = priced::search(&scaled, &mut standing, &mut budget)?;
        price_bound::refute(&scaled, &survey.ok_or(CertificateError::Reachable)?, target, &mut proof, &mut budget)?;
    }
    Ok(proof.conclude()?)
}
