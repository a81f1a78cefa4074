//! What a hunt tries.

mod maker;
pub(super) mod padded;
pub(super) mod plan;
pub(super) mod sets;
pub(super) mod stress;
mod symmetry;
