//! Searches many formulas for a counterexample to a reduction.
//!
//! Formulas are examined in parallel but judged in order, so the result does not depend on the threads.
//!
//! | Module | Does |
//! |---|---|
//! | `formulas` | A `plan` lists `sets` of formulas: all small ones up to `symmetry`, random ones, and the `stress` and `padded` ones that are made to expose mistakes |
//! | `checks` | `cross_check` compares the two answers on one formula, and then tries the `witness_maps` on `models` and `decodings`. The result is an `Examination`, or for users a [`Trial`] |
//! | `running` | `search` goes through the plan as the `policy` says, measures the `growth`, and has a counterexample shrunk. The `examiner` calls the candidate, and sees that only its own failures count |
//! | `report` | `counting` adds each examination to the [`HuntReport`], and `grade` has the rules for its verdict |
//! | `debrief` | Puts a report into words |
//!
//! One formula gets a [`Verdict`](super::Verdict), and a whole hunt a [`Grade`]. Its [`Ending`] says why it stopped.

mod checks;
mod debrief;
mod formulas;
mod options;
mod report;
mod running;

use super::Candidate;
use crate::cnf::Formula;
pub use checks::trial::Trial;
pub use debrief::Debrief;
pub(crate) use debrief::{as_sentence, headline, in_symbols};
pub use formulas::plan::{Plan, Shard};
pub use formulas::sets::{Formulas, HuntError};
#[cfg(feature = "arbitrary")]
pub(crate) use formulas::stress::Kind as StressKind;
pub use options::HuntOptions;
pub use report::extremes::Extremes;
pub use report::feedback::Feedback;
pub use report::grade::{GaveUp, Grade};
pub use report::growth::{Growth, GrowthSample};
pub use report::strength::{Size, Strength};
pub use report::{Counterexample, Ending, HuntReport, OpenFormula, Progress, Stage};
use running::examiner::Examiner;
#[cfg(feature = "cli")]
pub(crate) use running::examiner::OVERTIME;
use running::policy::Policy;
use running::search;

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
