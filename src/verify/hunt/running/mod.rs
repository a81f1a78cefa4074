//! Takes a candidate through many formulas.

mod already_tried;
pub(super) mod examiner;
mod growth;
mod guard;
mod isolation;
pub(super) mod policy;
pub(super) mod search;
mod shrink;
