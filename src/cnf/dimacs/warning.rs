//! Departures from DIMACS that the reader accepts.

use std::fmt;

use crate::text::{count, grouped};

/// A departure from the format that leaves one reading.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DimacsWarning {
    /// There is no `p cnf` line.
    NoHeader,
    /// The number of clauses is not the header's. All were kept.
    ClauseCount {
        /// The header's count.
        declared: usize,
        /// The file's count.
        found: usize,
    },
    /// A variable is beyond the header's count.
    ExtraVariables {
        /// The header's count.
        declared: usize,
        /// The highest variable.
        found: usize,
    },
    /// The last clause lacks its `0`.
    NoLastZero {
        /// Where the clause starts.
        line: u64,
    },
    /// A lone `0` after the declared clauses was not read as an empty clause.
    StrayZero {
        /// Where the `0` is.
        line: u64,
    },
    /// Text after the end mark was ignored.
    TextAfterEnd {
        /// Where the text starts.
        line: u64,
    },
    /// A clause runs over a line end, and no header's count shows that it has not just lost its `0`.
    UncheckedWrap {
        /// Where the first such clause starts.
        line: u64,
    },
}

impl fmt::Display for DimacsWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoHeader => f.write_str("no `p cnf` header, so the counts cannot be checked"),
            Self::ClauseCount { declared, found } => {
                let (declared, found) = (count(declared, "clause"), grouped(found));
                write!(f, "the header declares {declared} but the file has {found}; all are used")
            }
            Self::ExtraVariables { declared, found } => {
                write!(f, "the header declares {} but variable {found} is used", count(declared, "variable"))
            }
            Self::NoLastZero { line } => write!(f, "line {line}: the last clause has no closing 0"),
            Self::StrayZero { line } => {
                write!(f, "line {line}: ignored a lone 0 after the declared clauses")
            }
            Self::UncheckedWrap { line } => {
                write!(f, "line {line} has no closing 0, so its clause goes on in the next line")
            }
            Self::TextAfterEnd { line } => {
                write!(f, "line {line}: ignored text after the end mark")
            }
        }
    }
}
