//! Fuzz a reduction with cargo-fuzz. This needs the feature `arbitrary`, which also makes a [`Formula`] an input.
//!
//! A [`Target`] says what to check and how to replay a failure, and its [`Case`] is the input of `fuzz_target!`.
//!
//! ```
//! use sat2mcap::fuzzing::{Case, Replay, Target, assert_reduces};
//! use sat2mcap::{cnf::Formula, reduction::Variant};
//!
//! struct Reduction;
//!
//! impl Target for Reduction {
//!     type Input = Formula;
//!
//!     fn check(formula: &Formula) {
//!         assert_reduces(&Variant::FourSlack, formula);
//!     }
//!
//!     fn replay(formula: &Formula) -> Replay {
//!         Replay::of_formula(formula, "sat2mcap verify finding.cnf --variant four-slack")
//!     }
//! }
//!
//! // In a target: fuzz_target!(|case: Case<Reduction>| case.run());
//! let finding = format!("{:?}", Case::<Reduction>("a & !a".parse()?));
//! assert!(finding.starts_with("# FAILED") && finding.contains("p cnf 1 2"));
//! # Ok::<(), sat2mcap::ReadError>(())
//! ```

use std::fmt::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;

use arbitrary::{Arbitrary, Result, Unstructured};

use crate::cnf::{Formula, Literal};
use crate::verify::{Candidate, StressKind, Trial};

/// More variables only make each run slower.
const MAX_VARIABLES: i32 = 16;

/// Runs every check of a hunt on the formula.
///
/// # Panics
/// If one of them fails.
pub fn assert_reduces(candidate: &impl Candidate, formula: &Formula) {
    if let Some(counterexample) = Trial::run(candidate, formula, None).counterexample {
        panic!("{}", counterexample.failure.explanation);
    }
}

/// A strict 3-CNF. Blind bytes rarely make a formula unsatisfiable, so the input may start from one of the kinds that a
/// hunt knows, which are on the edge, and then drop and add clauses.
impl<'a> Arbitrary<'a> for Formula {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        let variables = input.int_in_range(3..=MAX_VARIABLES)?;
        let mut clauses: Vec<Vec<Literal>> = Vec::new();
        if input.arbitrary()? {
            let start = input.choose(StressKind::ALL)?.formula(variables as usize, u16::arbitrary(input)?.into());
            clauses.extend(start.clauses().map(<[_]>::to_vec));
        }
        while !input.is_empty() {
            if !clauses.is_empty() && input.ratio(1_u8, 4)? {
                clauses.remove(input.choose_index(clauses.len())?);
            } else {
                clauses.push(clause(variables, input)?);
            }
        }
        Ok(Self::new(clauses).compacted())
    }
}

fn clause(variables: i32, input: &mut Unstructured) -> Result<Vec<Literal>> {
    let (mut unused, signs) = ((1..=variables).collect::<Vec<_>>(), u8::arbitrary(input)?);
    let mut literals = Vec::new();
    for position in 0..3 {
        let variable = unused.remove(input.choose_index(unused.len())?);
        literals.extend(Literal::from_dimacs(if signs >> position & 1 == 0 { variable } else { -variable }));
    }
    Ok(literals)
}

/// What a fuzz target checks.
pub trait Target {
    /// What the fuzzer draws.
    type Input: for<'a> Arbitrary<'a>;

    /// Panics if the input shows a fault.
    fn check(input: &Self::Input);

    /// How to see that fault again without the fuzzer.
    fn replay(input: &Self::Input) -> Replay;
}

/// Files, and a command that reads them. It prints as a script for `sh`.
#[derive(Clone, Debug)]
pub struct Replay {
    files: Vec<(String, Vec<u8>)>,
    command: String,
}

impl Replay {
    /// A command with no files yet.
    pub fn new(command: impl Into<String>) -> Self {
        Self { files: Vec::new(), command: command.into() }
    }

    /// A command that reads the formula from `finding.cnf`.
    pub fn of_formula(formula: &Formula, command: impl Into<String>) -> Self {
        let mut dimacs = Vec::new();
        // Writing to memory cannot fail.
        let _ = formula.write_dimacs(&mut dimacs);
        Self::new(command).with_file("finding.cnf", dimacs)
    }

    /// Adds a file that the command reads.
    #[must_use]
    pub fn with_file(mut self, name: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.files.push((name.into(), contents.into()));
        self
    }
}

impl fmt::Display for Replay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, contents) in &self.files {
            let name = shlex::try_quote(name).map_err(|_| fmt::Error)?;
            let is_plain = contents.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n'));
            let text = String::from_utf8_lossy(contents);
            if is_plain && text.ends_with('\n') && !text.lines().any(|line| line == "END") {
                writeln!(f, "cat > {name} <<'END'\n{text}END")?;
                continue;
            }
            f.write_str("printf -- '")?;
            for &byte in contents {
                let is_literal = matches!(byte, b' '..=b'~') && !matches!(byte, b'\'' | b'\\' | b'%');
                if is_literal { f.write_char(byte.into()) } else { write!(f, "\\{byte:03o}") }?;
            }
            writeln!(f, "' > {name}")?;
        }
        f.write_str(&self.command)
    }
}

/// An input of a [`Target`]. Its debug form, which `cargo fuzz fmt` shows, says how to replay it. It does not run the
/// check, which may hang.
pub struct Case<T: Target>(pub T::Input);

impl<T: Target> Case<T> {
    /// Checks the input.
    ///
    /// # Panics
    /// With the debug form, if the check fails.
    pub fn run(&self) {
        if let Some(failure) = self.failure() {
            panic!("\n{}", self.report(&format!("FAILED: {failure}")));
        }
    }

    /// The message of the check's first panic, on any thread.
    fn failure(&self) -> Option<String> {
        // libFuzzer's own hook would abort before the input could be shown.
        let (earlier_hook, (sender, messages)) = (panic::take_hook(), mpsc::channel());
        panic::set_hook(Box::new(move |panic| {
            let place = panic.location().map_or(String::new(), |place| format!(" ({place})"));
            let _ = sender.send(format!("{}{place}", panic.payload_as_str().unwrap_or("a panic")));
        }));
        let _ = panic::catch_unwind(AssertUnwindSafe(|| T::check(&self.0)));
        panic::set_hook(earlier_hook);
        messages.try_recv().ok()
    }

    fn report(&self, verdict: &str) -> String {
        format!("# {}\n# To replay it:\n{}", verdict.replace('\n', "\n# "), T::replay(&self.0))
    }
}

impl<T: Target> fmt::Debug for Case<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report("FAILED or hung, if the fuzzer saved this input."))
    }
}

impl<'a, T: Target> Arbitrary<'a> for Case<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        T::Input::arbitrary(input).map(Self)
    }

    fn arbitrary_take_rest(input: Unstructured<'a>) -> Result<Self> {
        T::Input::arbitrary_take_rest(input).map(Self)
    }
}
