//! A hunt blames a candidate for its own faults, and for nobody else's.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use sat2mcap::cnf::{Formula, Valuation};
use sat2mcap::mcap::{Assignment, Instance};
use sat2mcap::reduction::{Reduction, Variant};
use sat2mcap::verify::{
    Candidate, Debrief, Ending, FailureKind, Formulas, Grade, HuntOptions, HuntReport, Plan, ProgramError, Progress,
    Reduced, hunt, hunt_by_plan,
};

struct Own<F>(F);

impl<R: Reduced, F: Fn(&Formula) -> R + Sync> Candidate for Own<F> {
    type Output = R;

    fn reduce(&self, formula: &Formula) -> Result<R, ProgramError> {
        Ok(self.0(formula))
    }

    fn is_slow(&self) -> bool {
        true
    }
}

fn hunted<R: Reduced>(reduce: impl Fn(&Formula) -> R + Sync) -> HuntReport {
    hunt(&Own(reduce), &Formulas::exhaustive(3).unwrap(), &HuntOptions::default())
}

/// Panics in the function of this name.
struct Panicking(Reduction, &'static str);

impl Reduced for Panicking {
    fn instance(&self) -> &Instance {
        self.0.instance()
    }

    fn encode(&self, valuation: &Valuation) -> Option<Assignment> {
        assert!(self.1 != "encode", "no such row");
        Some(self.0.encode(valuation))
    }

    fn decode(&self, assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        assert!(self.1 != "decode", "no such row");
        Some(Ok(self.0.decode(assignment)))
    }
}

#[test]
fn a_panic_is_a_counterexample_with_its_formula() {
    for function in ["reduce", "encode", "decode"] {
        let report = hunted(|formula| {
            let panics_in = if formula.clause_count() >= 2 { function } else { "" };
            assert!(panics_in != "reduce", "no such row");
            Panicking(Reduction::new(formula), panics_in)
        });
        let found = report.counterexample.unwrap();
        assert_eq!((found.failure.kind, found.formula.clause_count()), (FailureKind::Program, 2));
        assert_eq!(found.failure.explanation, format!("the function `{function}` panicked: no such row"));
    }
}

/// Makes the MCAP solver seem wrong: only the check of an encoded model gets the true instance, and the solver a NO.
struct TwoFaced {
    reduction: Reduction,
    no: Reduction,
    has_just_encoded: Cell<bool>,
}

impl Reduced for TwoFaced {
    fn instance(&self) -> &Instance {
        if self.has_just_encoded.take() { self.reduction.instance() } else { self.no.instance() }
    }

    fn encode(&self, valuation: &Valuation) -> Option<Assignment> {
        self.has_just_encoded.set(true);
        Some(self.reduction.encode(valuation))
    }
}

#[test]
fn a_solvers_fault_fails_nobody() {
    let no = || Reduction::new(&"a & !a".parse().unwrap());
    let report =
        hunted(|formula| TwoFaced { reduction: Reduction::new(formula), no: no(), has_just_encoded: false.into() });
    assert!(report.grade() == Grade::Unfinished && matches!(report.ending, Ending::SolverFault(_)), "{report:?}");
    let reason = Debrief::new(&report, Duration::ZERO, None).reason();
    assert!(reason.contains("the MCAP solver is at fault") && reason.contains("a bug in sat2mcap"), "{reason}");
}

#[test]
fn a_jump_in_load_is_no_growth() {
    // Each call takes longer from the middle of one size on, which at first looks as if hard formulas were slow.
    let (has_seen_the_size, is_loaded) = (AtomicBool::new(false), AtomicBool::new(false));
    let candidate = Own(|formula: &Formula| {
        if formula.clause_count() == 1408 && has_seen_the_size.swap(true, Ordering::Relaxed) {
            is_loaded.store(true, Ordering::Relaxed);
        }
        if is_loaded.load(Ordering::Relaxed) && [704, 1408].contains(&formula.clause_count()) {
            std::thread::sleep(Duration::from_millis(1500));
        }
        Reduction::with_variant(formula, Variant::Unary)
    });
    let plan = Plan::standard(&candidate, 0);
    let report = hunt_by_plan(&candidate, &plan, &HuntOptions::default(), &Progress::default());
    assert!(is_loaded.into_inner() && report.grade() == Grade::Pass, "{report:?}");
}
