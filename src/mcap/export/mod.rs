//! The whole instance as a 0/1 programme, for other solvers.

mod lp;
mod opb;
mod program;

pub(crate) use program::{Bit, Block, Program, RowId, TooLarge};
