//! The multicampaign assignment problem of section 3.2: instances, assignments and the NP verifier.

mod assignment;
mod builder;
mod check;
mod decimal;
mod error;
pub mod export;
pub mod generate;
mod instance;
mod json;
mod names;
mod paying;
mod plan_csv;
mod read_assignment;
mod repeats;
mod response;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod samples;

pub use assignment::Assignment;
pub use builder::InstanceBuilder;
pub(crate) use check::is_witness;
pub use check::{Check, Violation, check};
pub(crate) use decimal::Sum;
pub use decimal::{Decimal, ParseDecimalError};
pub use error::InstanceError;
pub use instance::{Campaign, Customer, Instance, ResponseId};
#[cfg(feature = "cli")]
pub(crate) use json::Summary;
pub use response::Response;
pub(crate) use response::Run;
