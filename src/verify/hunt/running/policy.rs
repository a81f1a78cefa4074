//! Every way in which a hunt suits itself to its candidate and its purpose. Nothing else asks whether a candidate is slow.

use std::time::Duration;

use crate::verify::Candidate;
use crate::verify::hunt::checks::decodings::Thoroughness;
use crate::verify::hunt::checks::solver_time::Stake;
use crate::verify::hunt::report::grade::Vouching;

/// What a hunt is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The default hunt, whose formulas nobody chose with the candidate's route in mind.
    Standard,
    /// Formulas that the user chose.
    Chosen,
    /// One formula.
    Replay,
}

#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "each is a choice of its own")]
pub(crate) struct Policy {
    /// Whether to try all 256 formulas over three variables, or else one from each of their 22 classes.
    pub(crate) tries_every_small_formula: bool,
    /// How many stress formulas there are of each kind and size.
    pub(crate) stress_rounds: usize,
    /// How many random formulas end the default hunt. A count, unlike a time, gives the same hunt on every machine.
    pub(crate) random_formulas: u64,
    /// Which assignments the decoder gets.
    pub(crate) thoroughness: Thoroughness,
    /// Whether it is spared one that it has had, as when the encoder and the solver agree.
    pub(crate) skips_repeated_assignments: bool,
    /// Whether most witnesses wait until every answer has been checked.
    pub(crate) answers_first: bool,
    /// What hangs on solving a formula that may not be left open.
    pub(crate) required_stake: Stake,
    /// What an encoder can settle in place of the MCAP solver.
    pub(crate) vouching: Vouching,
    /// Whether a failure counts only if it happens again with nothing else running.
    pub(crate) repeats_failures: bool,
    /// Whether the hunt notes its formulas, so that shrinking tries none of them again.
    pub(crate) remembers_formulas: bool,
    /// Whether a counterexample is shrunk.
    pub(crate) shrinks: bool,
    /// The time for that in a hunt without a budget, unless three timeouts are more.
    pub(crate) shrinking_time: Option<Duration>,
}

/// For a reduction whose calls cost next to nothing.
const QUICK: Policy = Policy {
    tries_every_small_formula: true,
    stress_rounds: 4,
    random_formulas: 10_000,
    thoroughness: Thoroughness::Quick,
    skips_repeated_assignments: false,
    answers_first: false,
    required_stake: Stake::Chosen,
    vouching: Vouching::Nothing,
    repeats_failures: false,
    remembers_formulas: false,
    shrinks: true,
    shrinking_time: None,
};

/// For a program.
const SLOW: Policy = Policy {
    tries_every_small_formula: false,
    stress_rounds: 1,
    random_formulas: 0,
    thoroughness: Thoroughness::Sparing,
    skips_repeated_assignments: false,
    answers_first: false,
    required_stake: Stake::Chosen,
    vouching: Vouching::ItsFormula,
    repeats_failures: true,
    remembers_formulas: true,
    shrinks: true,
    shrinking_time: Some(Duration::from_secs(20)),
};

impl Policy {
    pub(crate) fn new(candidate: &impl Candidate, purpose: Purpose) -> Self {
        match (candidate.is_slow(), purpose) {
            (false, Purpose::Standard | Purpose::Chosen) => QUICK,
            (false, Purpose::Replay) => Self { shrinks: false, ..QUICK },
            (true, Purpose::Standard) => Self {
                skips_repeated_assignments: true,
                answers_first: true,
                required_stake: Stake::Small,
                vouching: Vouching::TheRoute,
                ..SLOW
            },
            (true, Purpose::Chosen) => SLOW,
            (true, Purpose::Replay) => Self { thoroughness: Thoroughness::Replay, shrinks: false, ..SLOW },
        }
    }
}
