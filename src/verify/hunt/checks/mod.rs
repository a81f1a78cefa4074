//! The checks on one formula.

pub(super) mod cross_check;
pub(super) mod decodings;
pub(super) mod examination;
mod models;
pub(super) mod solver_time;
pub(super) mod trial;
mod witness_maps;
