//! Searches many formulas for a counterexample to a reduction.
//!
//! Formulas are examined in parallel but judged in order, so the result does not depend on the threads.

mod cross_check;
mod debrief;
mod decodings;
mod examine;
mod extremes;
mod feedback;
mod finding;
mod formulas;
mod growth;
mod growth_report;
mod history;
mod isolation;
mod maker;
mod models;
mod options;
mod padded;
mod plan;
mod policy;
mod record;
mod report;
mod search;
mod shrink;
mod solver_time;
mod strength;
mod stress;
mod symmetry;
mod trial;
mod verdict;
mod witness_maps;

use super::Candidate;
use crate::cnf::Formula;
pub use debrief::Debrief;
pub(crate) use debrief::{as_sentence, headline, in_symbols};
use examine::Examiner;
pub use extremes::Extremes;
pub use feedback::Feedback;
pub use formulas::{Formulas, HuntError};
pub use growth_report::{Growth, GrowthSample};
pub use options::HuntOptions;
pub use plan::{Plan, Shard};
use policy::Policy;
pub use report::{Counterexample, Ending, HuntReport, OpenFormula, Progress, Stage};
pub use strength::{Size, Strength};
#[cfg(feature = "arbitrary")]
pub(crate) use stress::Kind as StressKind;
pub use trial::Trial;
pub use verdict::{GaveUp, Grade};

/// Runs every check of [`verify`](super::verify()) on each formula, on all cores.
///
/// ```
/// use sat2mcap::reduction::Variant;
/// use sat2mcap::verify::{Formulas, HuntOptions, hunt};
///
/// let report = hunt(&Variant::TwoSlack, &Formulas::exhaustive(3)?, &HuntOptions::default());
/// assert_eq!(report.counterexample.map(|found| found.formula.clause_count()), Some(2));
/// # Ok::<(), sat2mcap::verify::HuntError>(())
/// ```
pub fn hunt(candidate: &impl Candidate, formulas: &Formulas, options: &HuntOptions) -> HuntReport {
    hunt_by_plan(candidate, &Plan::of([formulas.clone()]), options, &Progress::default())
}

/// [`hunt`] through a whole plan, while another thread may watch its `progress`.
///
/// ```
/// use sat2mcap::reduction::Variant;
/// use sat2mcap::verify::{Grade, HuntOptions, Plan, Progress, hunt_by_plan};
///
/// let plan = Plan::standard(&Variant::LowTarget, 1);
/// let report = hunt_by_plan(&Variant::LowTarget, &plan, &HuntOptions::default(), &Progress::default());
/// assert_eq!(report.grade(), Grade::Fail);
/// ```
pub fn hunt_by_plan(candidate: &impl Candidate, plan: &Plan, options: &HuntOptions, progress: &Progress) -> HuntReport {
    let policy = Policy::new(candidate, plan.course.purpose());
    search::run(Examiner::new(candidate, policy, options, progress), plan, options.shard);
    progress.read(|_, report| report.clone())
}

/// Examines one formula as a hunt would, without shrinking it.
pub(crate) fn replay(candidate: &impl Candidate, formula: Formula, options: &HuntOptions) -> HuntReport {
    hunt_by_plan(candidate, &Plan::replay(formula), options, &Progress::default())
}
