//! Options that several commands share.

use std::num::NonZeroUsize;
use std::time::Duration;

use super::exit::CliError;

#[derive(clap::Args)]
pub(super) struct Limits {
    /// Give up on a formula or instance after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(super) timeout: Option<Duration>,
    /// How many threads to use [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl Limits {
    pub(super) fn jobs(&self) -> usize {
        self.jobs.map_or_else(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get), usize::from)
    }

    /// Sizes the pool that solvers and hunts run on.
    pub(super) fn apply_jobs(&self) -> Result<(), CliError> {
        let Some(jobs) = self.jobs else { return Ok(()) };
        let built = rayon::ThreadPoolBuilder::new().num_threads(jobs.into()).build_global();
        built.map_err(|error| CliError::usage(format!("cannot start {jobs} threads: {error}")))
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| seconds.is_finite() && *seconds > 0.0);
    let seconds = seconds.ok_or("expected a number of seconds above 0, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
