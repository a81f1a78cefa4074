//! Where there are no processes, as in WebAssembly, no command starts.

use std::io;
use std::process::{Child, Command};

pub(super) enum Family {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FamilyId {}

impl Family {
    pub(super) fn start(_: &mut Command) -> io::Result<(Child, Self)> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(super) fn id(&self) -> FamilyId {
        match *self {}
    }

    pub(super) fn kill(&mut self) {
        match *self {}
    }
}
