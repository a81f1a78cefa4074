//! Why there is no certificate.

use std::io;

use crate::mcap::export::TooLarge;
use crate::solve::outcome::Limit;

/// Why a [`Certificate`](super::Certificate) could not be made or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The outcome claims nothing that a proof could show.
    #[error("only a NO or an optimum has a proof")]
    NothingToProve,
    /// The model is too large for a checker, as described.
    #[error("{0}")]
    ModelTooLarge(String),
    /// The proof would be too long, as described.
    #[error("{0}")]
    ProofTooLarge(String),
    /// The time ran out.
    #[error("the time limit was reached")]
    Time,
    /// The outcome is wrong for this instance.
    #[error("the proof search found the target reachable")]
    Reachable,
    /// Writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<TooLarge> for CertificateError {
    fn from(error: TooLarge) -> Self {
        Self::ModelTooLarge(error.to_string())
    }
}

impl From<Limit> for CertificateError {
    fn from(limit: Limit) -> Self {
        match limit {
            Limit::Size(reason) => Self::ProofTooLarge(reason),
            Limit::Time | Limit::Cancelled => Self::Time,
        }
    }
}
