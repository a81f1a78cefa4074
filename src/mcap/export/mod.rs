//! The whole instance as a 0/1 programme, for other solvers. [`Assignment::read`](super::Assignment::read) takes
//! their answers back.
//!
//! ```
//! use sat2mcap::cnf::Formula;
//! use sat2mcap::mcap::export::{Export, OpbHeader};
//! use sat2mcap::reduction::Reduction;
//!
//! let reduction = Reduction::new(&Formula::example());
//! let mut opb = Vec::new();
//! Export::new(reduction.instance())?.write_opb(OpbHeader::Short, &mut opb)?;
//! assert!(opb.starts_with(b"* #variable= 174 "));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(super) mod answer;
mod lp;
mod opb;
mod program;
mod tolerance;

use std::io::{self, Write};

use super::Instance;
pub use opb::OpbHeader;
pub(crate) use program::{Bit, Block, Program, RowId, TooLarge};
pub use tolerance::{LpWarning, OpbWarning};

/// An instance's 0/1 programme. It asks whether the target can be reached, or without one maximises the fitness.
#[derive(Debug)]
pub struct Export<'a>(Program<'a>);

/// The file would take more than about 2 GiB.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct ExportTooLarge(TooLarge);

impl<'a> Export<'a> {
    /// Lays out the programme, which grows with customers times campaigns.
    ///
    /// # Errors
    /// If its file would be too large.
    pub fn new(instance: &'a Instance) -> Result<Self, ExportTooLarge> {
        Program::new(instance, instance.target(), Program::MAX_EXPORT_BYTES).map(Self).map_err(ExportTooLarge)
    }

    /// Writes the OPB format of pseudo-Boolean solvers, which is exact. Give it a buffered writer.
    ///
    /// # Errors
    /// Passes on the errors of `out`.
    pub fn write_opb(&self, header: OpbHeader, out: impl Write) -> io::Result<()> {
        self.0.write_opb(header, out)
    }

    /// Why a solver that reads the OPB file into doubles, as SCIP does, may answer wrongly.
    pub fn opb_warning(&self) -> Option<OpbWarning> {
        self.0.opb_warning()
    }

    /// Writes the CPLEX LP format of MIP solvers; see [`lp_warning`](Self::lp_warning). Give it a buffered writer.
    ///
    /// # Errors
    /// Passes on the errors of `out`.
    pub fn write_lp(&self, out: impl Write) -> io::Result<()> {
        self.0.write_lp(out)
    }

    /// The gravest reason why a solver that reads the LP file may answer wrongly, if there is one.
    pub fn lp_warning(&self) -> Option<LpWarning> {
        self.0.lp_warning()
    }
}
