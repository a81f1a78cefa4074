//! Every check on a formula that has been reduced: both answers, and then the witnesses.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Duration;

use super::examination::{Examination, Postponed};
use super::solver_time::{SolverTime, Stake};
use super::witness_maps::{Checked, WitnessMaps, Witnesses};
use crate::cnf::Formula;
use crate::solve::{self, Deadline};
use crate::verify::evidence::Reference;
use crate::verify::hunt::report::Counterexample;
use crate::verify::hunt::report::extremes::Extremes;
use crate::verify::hunt::report::grade::{GaveUp, Vouching};
use crate::verify::hunt::running::policy::Policy;
use crate::verify::reference;
use crate::verify::{Evidence, Failure, FailureKind, ProgramError, Reduced};

/// Once the instances whose witnesses were postponed are this long together, no more are kept.
const MAX_POSTPONED_BYTES: u64 = 100_000_000;

/// Which checks a formula gets.
#[derive(Clone, Copy)]
pub(crate) struct Checks {
    pub(crate) solving: Solving,
    pub(crate) witnessing: Witnessing,
}

/// Whether and for how long the instance is solved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Solving {
    Never,
    /// As long as [`SolverTime`] allows.
    For(Stake),
    /// With the whole timeout.
    Fully,
}

/// Which witnesses are checked at once. The others are postponed, if the candidate can set its output aside.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Witnessing {
    /// None, unless the encoder must stand in for the MCAP solver.
    Later,
    /// One for each map.
    First,
    All,
}

impl Checks {
    /// What it takes to see such a failure again.
    pub(crate) fn to_show(failure: &Failure) -> Self {
        let solving = match failure.kind {
            FailureKind::Encode => Solving::Never,
            FailureKind::Program if failure.assignment.is_none() => Solving::Never,
            _ => Solving::Fully,
        };
        Self { solving, witnessing: Witnessing::All }
    }
}

/// The solvers' limits, and what the checks of a hunt learn from each other.
pub(crate) struct CrossChecker {
    policy: Policy,
    /// For each solver on each formula.
    timeout: Option<Duration>,
    /// Of all checks.
    pub(crate) end: Deadline,
    solver_time: SolverTime,
    has_encoder: AtomicBool,
    postponed_bytes: AtomicU64,
}

impl CrossChecker {
    pub(crate) fn new(policy: Policy, timeout: Option<Duration>, end: Deadline) -> Self {
        let (solver_time, has_encoder, postponed_bytes) = Default::default();
        Self { policy, timeout, end, solver_time, has_encoder, postponed_bytes }
    }

    /// Checks whatever the candidate made of the formula.
    pub(crate) fn check(
        &self,
        formula: &Formula,
        reduced: Result<&dyn Reduced, &ProgramError>,
        checks: Checks,
    ) -> Examination {
        let (_, answer) = reference::built_in(formula, self.deadline(self.timeout));
        let mut examination = Examination { sat: answer.is_satisfiable(), ..Examination::default() };
        let reduced = match reduced {
            Ok(reduced) => reduced,
            Err(error) => {
                examination.counterexample = Some(Counterexample::boxed(formula, error.clone().into(), None));
                return examination;
            }
        };
        let log = reduced.log();
        examination.extremes = Some(Extremes::of(reduced.instance()));
        if reduced.instance().target().is_none() {
            let error = ProgramError::new("the instance has no `target`, so it asks no question");
            examination.counterexample =
                Some(Counterexample::boxed(formula, Failure { stderr: log, ..error.into() }, None));
            return examination;
        }
        let reference = Reference::new(formula, reduced, answer);
        let mut maps = WitnessMaps::new(formula, reduced, Witnesses::new(self.policy.skips_repeated_assignments));
        let checked = self.check_both_sides(formula, reference, checks, &mut maps, &mut examination);
        (examination.encodings, examination.witnesses, examination.properties) =
            (maps.encoded, maps.decoded, maps.properties);
        if let Err(mut failure) = checked {
            // The failure has what its own call logged.
            if failure.kind != FailureKind::Program {
                failure.stderr = format!("{log}\n{}", failure.stderr).trim_matches('\n').into();
            }
            examination.counterexample = Some(Counterexample::boxed(formula, *failure, Some(reduced.instance())));
        }
        examination
    }

    /// Checks the witnesses that [`check`](Self::check) left for later.
    pub(crate) fn check_postponed(&self, postponed: Postponed) -> Examination {
        let Postponed { formula, reduced, witnesses, time } = postponed;
        let mut maps = WitnessMaps::new(&formula, &*reduced, witnesses);
        let failure = self.check_witnesses(&mut maps, time).err();
        Examination {
            encodings: maps.encoded,
            witnesses: maps.decoded,
            properties: maps.properties,
            counterexample: failure.map(|failure| Counterexample::boxed(&formula, *failure, Some(reduced.instance()))),
            ..Examination::default()
        }
    }

    /// A wrong answer comes before a failed witness.
    fn check_both_sides(
        &self,
        formula: &Formula,
        reference: Reference,
        checks: Checks,
        maps: &mut WitnessMaps,
        examination: &mut Examination,
    ) -> Checked {
        // A map for all valuations has had the model already.
        match &reference.encoded {
            Some((_, found)) => maps.encoded += u64::from(found.is_valid()),
            None => maps.witnesses.model = reference.model.as_ref().map(|model| model.valuation.clone()),
        }
        let mut encoding = if checks.witnessing == Witnessing::Later { Ok(()) } else { maps.encode_first() };
        if encoding.as_ref().is_err_and(|failure| failure.kind == FailureKind::Program) {
            return encoding;
        }

        let can_be_encoded = maps.encoded > 0 || (maps.witnesses.model.is_some() && self.has_encoder.load(Relaxed));
        let (stake, time) = self.solving_time(checks.solving, can_be_encoded);
        let instance = maps.reduced.instance();
        let outcome = solve::search(instance, &solve::Options::default(), self.deadline(time));
        // The instance alone has no decoder, so none is called yet.
        let evidence = Evidence::new(formula, instance, outcome, reference);
        examination.mcap = evidence.mcap();
        examination.gave_up = GaveUp::of(examination.sat, examination.mcap);
        if examination.mcap.is_none() {
            self.solver_time.note_timeout(stake);
            encoding = encoding.and_then(|()| maps.encode_first());
        } else if maps.encoded > 0 && examination.mcap == Some(false) {
            let explanation = "the MCAP solver is at fault: it says NO, but a model encodes to a valid assignment";
            return Err(Failure::of_solver(explanation, None, None).into());
        }
        self.has_encoder.fetch_or(maps.encoded > 0, Relaxed);

        if let Some(mut failure) = evidence.failure(instance) {
            if let Err(rejected) = encoding {
                (failure.encoded, failure.stderr) = (rejected.assignment, rejected.stderr);
            }
            return Err(failure.into());
        }
        encoding?;
        if examination.mcap == Some(true) {
            examination.solution = Some(evidence.outcome.assignment.unwrap_or_default());
            maps.witnesses.solution.clone_from(&examination.solution);
        }
        if checks.witnessing == Witnessing::First {
            maps.decode_first()?;
        }
        if checks.witnessing != Witnessing::All {
            examination.postponed = self.postpone(formula, maps, time);
        }
        if examination.postponed.is_none() {
            self.check_witnesses(maps, time)?;
        }
        Ok(())
    }

    /// Makes every check of the maps that has not been made. Models come from the SAT solver, which gets its whole
    /// timeout even where the MCAP solver gets no time.
    fn check_witnesses(&self, maps: &mut WitnessMaps, mcap_time: Option<Duration>) -> Checked {
        maps.encode_first()?;
        maps.decode_first()?;
        maps.encode_others(self.deadline(self.timeout))?;
        maps.sweep()?;
        maps.decode_others(self.policy.thoroughness, self.deadline(mcap_time))?;
        maps.check_properties()
    }

    fn solving_time(&self, solving: Solving, can_be_encoded: bool) -> (Stake, Option<Duration>) {
        let stake = match solving {
            Solving::Never => return (Stake::Chosen, Some(Duration::ZERO)),
            Solving::Fully => Stake::Chosen,
            Solving::For(_) if can_be_encoded && self.policy.vouching != Vouching::Nothing => Stake::Witnessed,
            Solving::For(stake) => stake,
        };
        (stake, self.timeout.map(|timeout| self.solver_time.allowed(stake, timeout)))
    }

    /// Gives nothing if there is no witness, or if the candidate's output cannot be kept.
    fn postpone(&self, formula: &Formula, maps: &WitnessMaps, time: Option<Duration>) -> Option<Postponed> {
        let has_witness = maps.witnesses.model.is_some() || maps.witnesses.solution.is_some();
        if !has_witness || self.postponed_bytes.load(Relaxed) > MAX_POSTPONED_BYTES {
            return None;
        }
        let reduced = maps.reduced.set_aside()?;
        self.postponed_bytes.fetch_add(reduced.bytes(), Relaxed);
        Some(Postponed { formula: formula.clone(), reduced, witnesses: maps.witnesses.clone(), time })
    }

    fn deadline(&self, time: Option<Duration>) -> Deadline {
        time.map_or(self.end, |time| self.end.at_most(time))
    }
}
