//! The multicampaign assignment problem of section 3.2: instances, assignments and the NP verifier.

mod arithmetic;
mod assignment;
mod builder;
mod check;
mod decimal;
mod decimal_display;
mod decimal_serde;
mod digits;
pub mod export;
pub mod generate;
mod instance;
mod json;
mod names;
mod paying;
pub(crate) mod plan_csv;
mod read_assignment;
mod repeats;
mod response;
mod sum;

pub use assignment::Assignment;
pub use builder::{InstanceBuilder, InstanceError, ResponseId};
pub(crate) use check::is_witness;
pub use check::{Check, Violation, check};
pub use decimal::Decimal;
pub use digits::ParseDecimalError;
pub use instance::{Campaign, Customer, Instance};
#[cfg(feature = "cli")]
pub(crate) use json::Summary;
pub use response::Response;
pub(crate) use response::Run;
pub(crate) use sum::Sum;
