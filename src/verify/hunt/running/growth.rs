//! Whether a candidate looks like a polynomial reduction: it reduces formulas of doubling size, and nothing is solved.
//!
//! Each size has an easy formula and a hard one. A step is taken only if growth of degree [`SAFE_DEGREE`] would stay
//! within the limits on time and output, so a candidate that then breaks a limit has grown faster than that.

use std::f64::consts::SQRT_2;
use std::time::Duration;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::examiner::Examiner;
use crate::cnf::{Formula, Variable, generate};
use crate::text::grouped;
use crate::verify::candidate::Trouble;
use crate::verify::hunt::formulas::plan::OWN_KIND;
use crate::verify::hunt::formulas::stress;
use crate::verify::{Counterexample, Ending, Failure, Growth, GrowthSample, Stage, timed};

const FIRST_SIZE: usize = 5;
const LAST_SIZE: usize = 320;
/// Just past the threshold, where random formulas are hard and mostly unsatisfiable.
const CLAUSES_PER_VARIABLE: f64 = 4.4;

/// Below this degree, the output does not grow.
const MIN_DEGREE: f64 = 0.5;
/// From this degree, the sizes rise by √2, because an exponential that has begun to show can fill the memory.
const CAUTIOUS_DEGREE: f64 = 2.5;
const SAFE_DEGREE: f64 = 4.5;
/// Above this degree, growth is suspect. Between small sizes, a quartic such as C(n, 4) shows as 5.4.
const MAX_DEGREE: f64 = 5.5;

/// An output this long shows the trend, and a longer one would only cost time.
const ENOUGH_BYTES: u64 = 3_000_000;
/// The most that a later formula is expected to print.
const AFFORDABLE_BYTES: f64 = 24e6;
/// Differences of time below this are noise.
const NOISE_SECONDS: f64 = 0.2;
/// A run is far slower than another if it takes this many times as long, and a second more.
const FAR_SLOWER: f64 = 5.0;
/// Formulas of one size that take this many times as long differ by more than their shape.
const HARDNESS_SHOWS: f64 = 3.0;

/// Why there is no measurement.
pub(crate) enum Halt {
    Ended(Ending),
    /// The candidate crashed or printed invalid output.
    Failed(Box<Counterexample>),
}

impl From<Ending> for Halt {
    fn from(ending: Ending) -> Self {
        Self::Ended(ending)
    }
}

/// How the candidate did on one formula.
enum Run {
    Finished {
        bytes: u64,
        seconds: f64,
    },
    /// It broke the limit on time or output, as described.
    OverLimit(String),
}

/// How it did at one size.
struct Measurement {
    /// There is none if a run broke a limit.
    sample: Option<GrowthSample>,
    suspicion: Option<String>,
}

/// A size, and where in the random stream its formulas start.
#[derive(Clone, Copy)]
struct Step {
    variables: usize,
    position: u128,
}

/// Also returns the largest of the easy formulas.
pub(crate) fn measure(examiner: &Examiner, seed: u64) -> Result<(Growth, Formula), Halt> {
    let mut samples = Samples(Vec::new());
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut step = Step { variables: FIRST_SIZE, position: 0 };
    let (mut step_before, mut doubted_at) = (None, 0);
    loop {
        let variables = step.variables;
        rng.set_word_pos(step.position);
        examiner.progress.state().stage = Stage::Growing { variables };
        let easy = easy_formula(variables, (variables as f64 * CLAUSES_PER_VARIABLE).round() as usize, &mut rng);
        let Measurement { sample, suspicion } = measure_size(examiner, &easy, &mut rng)?;
        samples.0.extend(sample);
        if let Some(suspicion) = suspicion.or_else(|| samples.too_steep()) {
            if variables <= doubted_at || samples.degree() > Some(MAX_DEGREE) {
                return Ok((samples.conclude(Some(suspicion)), easy));
            }
            // The machine's load may have jumped. So the size before is measured again too, with the same formulas.
            doubted_at = variables;
            step = step_before.take().unwrap_or(step);
            samples.0.retain(|sample| sample.variables < step.variables);
        } else if let Some(variables) = samples.next_size(examiner.timeout) {
            step_before = Some(step);
            step = Step { variables, position: rng.get_word_pos() };
        } else {
            let suspicion = samples.too_flat();
            return Ok((samples.conclude(suspicion), easy));
        }
    }
}

/// Runs the easy formula, and then a hard one of its size.
fn measure_size(examiner: &Examiner, easy: &Formula, rng: &mut ChaCha8Rng) -> Result<Measurement, Halt> {
    let (variables, clauses) = (easy.variable_count(), easy.clause_count());
    let easy_seconds = match run(examiner, easy)? {
        Run::Finished { seconds, .. } => seconds,
        Run::OverLimit(limit) => {
            let suspicion = format!("On an easy formula of {variables} variables, {limit}.");
            return Ok(Measurement { sample: None, suspicion: Some(suspicion) });
        }
    };

    let hard = generate::random(variables as u32, clauses, rng).compacted();
    let contrast = format!("An easy formula of {variables} variables took {easy_seconds:.2} s, but on a hard one");
    let (bytes, hard_seconds) = match run(examiner, &hard)? {
        Run::Finished { bytes, seconds } => (bytes, seconds),
        Run::OverLimit(limit) => {
            return Ok(Measurement { sample: None, suspicion: Some(format!("{contrast} {limit}.")) });
        }
    };

    let is_far_slower = hard_seconds > FAR_SLOWER * easy_seconds + 1.0;
    Ok(Measurement {
        sample: Some(GrowthSample { variables, clauses, bytes, easy_seconds, hard_seconds }),
        suspicion: is_far_slower.then(|| format!("{contrast} the program took {hard_seconds:.2} s.")),
    })
}

/// A crash counts only if it repeats.
fn run(examiner: &Examiner, formula: &Formula) -> Result<Run, Halt> {
    let first = run_once(examiner, formula);
    let Err(Halt::Failed(found)) = first else { return first };
    let second = run_once(examiner, formula)?;
    examiner.note_unrepeated(&found.failure.explanation);
    Ok(second)
}

fn run_once(examiner: &Examiner, formula: &Formula) -> Result<Run, Halt> {
    examiner.check_time()?;
    let (reduced, seconds) = timed(|| examiner.reduce(formula));
    let failure = match reduced {
        Ok(reduced) => return Ok(Run::Finished { bytes: reduced.bytes(), seconds }),
        Err(error) => Failure::from(error),
    };
    examiner.blame(formula, &failure)?;
    if failure.trouble == Some(Trouble::OverLimit) {
        return Ok(Run::OverLimit(failure.explanation));
    }
    Err(Halt::Failed(Counterexample::boxed(formula, failure, None)))
}

/// Each clause has neighbouring variables and both signs, so that all true and all false are models.
fn easy_formula(variables: usize, clauses: usize, rng: &mut ChaCha8Rng) -> Formula {
    Formula::new((0..clauses).map(|position| {
        let first = position % variables;
        let second = first + rng.random_range(1..=2_u32) as usize;
        let third = second + rng.random_range(1..=2_u32) as usize;
        let mut signs = [true, false, rng.random()];
        signs.rotate_left(position % 3);
        let indices = [first, second, third].into_iter();
        indices.zip(signs).map(move |(index, sign)| Variable::from_index(index % variables).literal(sign))
    }))
}

struct Samples(Vec<GrowthSample>);

fn degree(from: &GrowthSample, to: &GrowthSample, factor: f64) -> f64 {
    factor.ln() / (to.variables as f64 / from.variables as f64).ln()
}

/// The time of the slower run, less what the quickest run of all took to start.
fn net_seconds(samples: &[GrowthSample], sample: &GrowthSample) -> f64 {
    let start = samples.iter().map(|sample| sample.easy_seconds.min(sample.hard_seconds)).fold(f64::INFINITY, f64::min);
    sample.easy_seconds.max(sample.hard_seconds) - start
}

impl Samples {
    fn degree(&self) -> Option<f64> {
        let [from, to] = self.0.last_chunk()?;
        Some(degree(from, to, to.bytes as f64 / from.bytes as f64))
    }

    /// By the quicker of the last two runs, so that one delay does not count.
    fn time_degree(&self) -> Option<f64> {
        let [from, to] = self.0.last_chunk()?;
        let after = net_seconds(&self.0, to) - (to.easy_seconds - to.hard_seconds).abs();
        (after > 2.0 * NOISE_SECONDS).then(|| degree(from, to, after / net_seconds(&self.0, from).max(NOISE_SECONDS)))
    }

    fn too_steep(&self) -> Option<String> {
        let [from, to] = self.0.last_chunk()?;
        let (what, degree) = [("output", self.degree()), ("time", self.time_degree())]
            .into_iter()
            .find_map(|(what, degree)| Some((what, degree.filter(|&degree| degree > MAX_DEGREE)?)))?;
        let sizes = format!("From {} to {} variables", from.variables, to.variables);
        Some(format!("{sizes} the {what} grows as size^{degree:.1}, which no small degree fits."))
    }

    fn too_flat(&self) -> Option<String> {
        let [from, to] = self.0.last_chunk().filter(|_| self.degree() < Some(MIN_DEGREE))?;
        let [before, after] =
            [from, to].map(|sample| format!("{} bytes at {}", grouped(sample.bytes), sample.variables));
        Some(format!("The output does not grow with the formula: {before} variables, and {after}."))
    }

    fn next_size(&self, timeout: Option<Duration>) -> Option<usize> {
        let last = self.0.last()?;
        let slower = net_seconds(&self.0, last);
        let easy = slower - (last.hard_seconds - last.easy_seconds).max(0.0);
        // Time that only the hard formula costs must not end the climb just before it would be suspect.
        let net = if slower > HARDNESS_SHOWS * easy + NOISE_SECONDS { easy } else { slower };
        let fits = |ratio: f64| {
            let factor = ratio.powf(SAFE_DEGREE);
            let seconds = last.easy_seconds + net * factor;
            last.bytes as f64 * factor <= AFFORDABLE_BYTES
                && timeout.is_none_or(|timeout| seconds <= timeout.as_secs_f64())
        };
        let ratio = if fits(2.0) && self.degree().is_none_or(|degree| degree < CAUTIOUS_DEGREE) {
            2.0
        } else if self.0.len() == 1 || (fits(SQRT_2) && last.bytes < ENOUGH_BYTES) {
            SQRT_2
        } else {
            return None;
        };
        // A short last step would magnify the noise, so it is taken in full.
        (last.variables < LAST_SIZE * 9 / 10).then_some((last.variables as f64 * ratio).round() as usize)
    }

    fn conclude(self, suspicion: Option<String>) -> Growth {
        let (degree, time_degree) = (self.degree(), self.time_degree());
        let largest = self.0.last().map_or(0, |sample| sample.variables);
        let time = time_degree.map_or("too little to measure".into(), |degree| format!("as size^{degree:.1}"));
        let plain = format!(
            "Up to {largest} variables, the output grows as size^{:.1}, and the time {time}.",
            degree.unwrap_or_default()
        );
        Growth {
            degree,
            time_degree,
            suspect: suspicion.is_some(),
            explanation: suspicion.unwrap_or(plain),
            samples: self.0,
        }
    }
}

/// Which of the later formulas a candidate can be given. Sizes are those of [`scale`].
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// It has been seen to manage this size.
    pub(crate) measured: f64,
    /// It is expected to manage this one.
    pub(crate) expected: f64,
    /// The user's own formulas are tried up to this one.
    pub(crate) own: f64,
    /// Up to this one, breaking a limit is a failure. For a suspect it is only more of what was seen.
    pub(crate) owed: f64,
}

impl Reach {
    /// The largest formula of this kind that the candidate is given.
    pub(crate) fn for_kind(self, kind: &str) -> f64 {
        match kind {
            OWN_KIND => self.own,
            _ if stress::is_essential(kind) => self.expected,
            _ => self.measured,
        }
    }
}

/// The variables of the smallest growth formula that is as large as `formula` in both variables and clauses.
pub(crate) fn scale(formula: &Formula) -> f64 {
    (formula.variable_count() as f64).max(formula.clause_count() as f64 / CLAUSES_PER_VARIABLE)
}

impl Growth {
    pub(crate) fn reach(&self, timeout: Option<Duration>) -> Reach {
        let is_light =
            |sample: &&GrowthSample| sample.bytes < ENOUGH_BYTES / 10 && net_seconds(&self.samples, sample) < 1.0;
        let (Some(last), false) = (self.samples.last(), self.suspect) else {
            let light = self.samples.iter().take_while(is_light).last().map_or(0.0, |sample| sample.variables as f64);
            return Reach { measured: light, expected: light, own: light, owed: 0.0 };
        };
        let degree = self.degree.unwrap_or(SAFE_DEGREE);
        let by_output = (AFFORDABLE_BYTES / last.bytes as f64).powf(degree.recip());
        let by_time = timeout.map_or(f64::INFINITY, |timeout| {
            (timeout.as_secs_f64() / net_seconds(&self.samples, last)).powf(degree.max(3.0).recip())
        });
        let measured = last.variables as f64;
        let expected = measured * by_output.min(by_time).max(1.0);
        Reach { measured, expected, own: f64::INFINITY, owed: measured }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn size_after(easy_seconds: f64, hard_seconds: f64) -> Option<usize> {
        let sample = |variables: usize, easy_seconds, hard_seconds| GrowthSample {
            variables,
            clauses: 4 * variables,
            bytes: 500 * variables as u64,
            easy_seconds,
            hard_seconds,
        };
        let samples = Samples(vec![sample(40, 0.1, 0.1), sample(80, easy_seconds, hard_seconds)]);
        samples.next_size(Some(Duration::from_secs(10)))
    }

    #[test]
    fn a_slow_program_climbs_less_far_unless_only_hard_formulas_slow_it() {
        assert_eq!(size_after(0.15, 0.15), Some(160));
        assert_eq!(size_after(1.0, 1.2), Some(113));
        assert_eq!(size_after(2.0, 3.0), None);
        assert_eq!(size_after(0.15, 1.2), Some(160));
    }
}
