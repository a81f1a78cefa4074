//! A student's JavaScript as a candidate for the hunt.

use std::cell::RefCell;

use sat2mcap::cnf::{Formula, Literal, Valuation};
use sat2mcap::mcap::{Assignment, Instance};
use sat2mcap::verify::{Candidate, ProgramError, Reduced};
use serde_json::{Map, Value, json};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The `Program` of `web/page/program.ts`.
    pub type Program;
    #[wasm_bindgen(method)]
    fn has(this: &Program, name: &str) -> bool;
    #[wasm_bindgen(method, catch)]
    fn call(this: &Program, name: &str, inputs: &str) -> Result<String, JsValue>;
    #[wasm_bindgen(method)]
    fn log(this: &Program) -> String;
}

thread_local! {
    /// A candidate must be `Sync`, and a JavaScript object is not.
    static PROGRAM: RefCell<Option<Program>> = const { RefCell::new(None) };
}

pub(crate) struct Script;

pub(crate) struct Output {
    formula: Formula,
    instance: Instance,
}

impl Script {
    pub(crate) fn install(program: Program) -> Self {
        PROGRAM.set(Some(program));
        Self
    }
}

/// Calls a function, if the script has it, with the formula and perhaps a witness, and reads what it returns.
fn call<T>(
    name: &str,
    formula: &Formula,
    witness: impl FnOnce() -> Value,
    read: impl FnOnce(&str) -> Result<T, String>,
) -> Option<Result<T, ProgramError>> {
    PROGRAM.with_borrow(|program| {
        let program = program.as_ref().filter(|program| program.has(name))?;
        let clauses: Vec<_> = formula.clauses().map(|clause| numbers(clause.iter().copied())).collect();
        let result = match program.call(name, &json!([formula.variable_count(), clauses, witness()]).to_string()) {
            Err(thrown) => Err(format!("threw {}", thrown.as_string().unwrap_or_default())),
            Ok(returned) if returned.is_empty() => Err("returned nothing".into()),
            Ok(returned) => read(&returned).map_err(|cause| format!("returned something invalid: {cause}")),
        };
        Some(result.map_err(|problem| {
            let mut error = ProgramError::new(format!("the function `{name}` {problem}"));
            error.stderr = program.log();
            error
        }))
    })
}

fn numbers(literals: impl Iterator<Item = Literal>) -> Value {
    literals.map(Literal::to_dimacs).collect()
}

impl Candidate for Script {
    type Output = Output;

    fn reduce(&self, formula: &Formula) -> Result<Output, ProgramError> {
        let read = |text: &str| Instance::read_json(text.as_bytes()).map_err(without_place);
        let instance =
            call("reduce", formula, || Value::Null, read).ok_or(ProgramError::new("there is no `reduce`"))??;
        Ok(Output { formula: formula.clone(), instance })
    }

    fn is_slow(&self) -> bool {
        true
    }
}

/// The place is in JSON that the student never sees.
fn without_place(mut error: sat2mcap::ReadError) -> String {
    error.place = None;
    error.to_string()
}

impl Reduced for Output {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    fn encode_model(&self, model: &Valuation) -> Option<Result<Assignment, ProgramError>> {
        let read = |rows: &str| {
            Assignment::read_json(&self.instance, format!("{{\"assignment\": {rows}}}").as_bytes())
                .map_err(without_place)
        };
        call("encode", &self.formula, || numbers(model.literals()), read)
    }

    fn decode(&self, assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        let instance = &self.instance;
        let row = |customer| {
            let campaigns = assignment.campaigns(customer).iter().map(|&campaign| instance.campaign_name(campaign));
            (instance.customer_name(customer).to_owned(), campaigns.collect())
        };
        let rows = || instance.customers().map(row).collect::<Map<_, _>>().into();
        call("decode", &self.formula, rows, |text| valuation(text, self.formula.variable_count()))
    }
}

/// As in `v` lines, a variable that is left out is false.
fn valuation(text: &str, variables: usize) -> Result<Valuation, String> {
    let numbers: Vec<i32> =
        serde_json::from_str(text).map_err(|_| "expected a list of literals, such as [1, -2, 3]")?;
    let mut true_variables = Vec::new();
    for &number in &numbers {
        let literal = Literal::from_dimacs(number).filter(|literal| literal.variable().number() as usize <= variables);
        let literal = literal.ok_or_else(|| format!("{number} is no literal of the formula"))?;
        if numbers.contains(&-number) {
            return Err(format!("it has both {number} and {}", -number));
        }
        true_variables.extend(literal.is_positive().then_some(literal.variable()));
    }
    Ok(Valuation::new(variables, true_variables))
}
