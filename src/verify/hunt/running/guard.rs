//! Makes a panic in a candidate's own code its failure. A panic in ours stays a panic.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, Instance};
use crate::verify::hunt::checks::examination::Examination;
use crate::verify::{Counterexample, ProgramError, Reduced};

/// A candidate's output, whose witness maps may panic. Use it only within [`examination`].
pub(super) struct Guarded<R: ?Sized>(pub(super) Box<R>);

/// Calls the candidate's function of this name.
pub(super) fn call<T>(name: &str, function: impl FnOnce() -> T) -> Result<T, ProgramError> {
    catch_unwind(AssertUnwindSafe(function))
        .map_err(|payload| ProgramError::new(format!("the function `{name}` panicked: {}", message(&*payload))))
}

/// Catches what [`Reduced::encode`] has no way to return.
pub(super) fn examination(formula: &Formula, examine: impl FnOnce() -> Examination) -> Examination {
    catch_unwind(AssertUnwindSafe(examine)).unwrap_or_else(|payload| match payload.downcast::<ProgramError>() {
        Ok(error) => Examination {
            counterexample: Some(Counterexample::boxed(formula, (*error).into(), None)),
            ..Examination::default()
        },
        Err(our_own) => resume_unwind(our_own),
    })
}

fn message(payload: &(dyn Any + Send)) -> &str {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    formatted.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("with no message")
}

impl<R: Reduced + ?Sized> Reduced for Guarded<R> {
    fn instance(&self) -> &Instance {
        self.0.instance()
    }

    fn encode(&self, valuation: &Valuation) -> Option<Assignment> {
        call("encode", || self.0.encode(valuation)).unwrap_or_else(|error| resume_unwind(Box::new(error)))
    }

    fn encode_model(&self, model: &Valuation) -> Option<Result<Assignment, ProgramError>> {
        call("encode_model", || self.0.encode_model(model)).unwrap_or_else(|error| Some(Err(error)))
    }

    fn decode(&self, assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        call("decode", || self.0.decode(assignment)).unwrap_or_else(|error| Some(Err(error)))
    }

    fn claims_properties(&self) -> bool {
        self.0.claims_properties()
    }

    fn bytes(&self) -> u64 {
        self.0.bytes()
    }

    fn log(&self) -> String {
        self.0.log()
    }

    fn set_aside(&self) -> Option<Box<dyn Reduced + Send>> {
        Some(Box::new(Guarded(self.0.set_aside()?)))
    }
}
