//! Stands in for Kissat where it does not compile. varisat then has no limit on its work.

use super::SatAnswer;
use crate::cnf::Formula;
use crate::solve::Deadline;

pub(super) fn is_available(_: Deadline) -> bool {
    false
}

pub(super) fn solve(_: &Formula, _: Deadline) -> SatAnswer {
    SatAnswer::Unknown
}

#[cfg(feature = "cli")]
pub(crate) fn serve_or_offer_kissat() -> Option<std::process::ExitCode> {
    None
}
