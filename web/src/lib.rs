//! The playground's bindings. Results are JSON in the shapes of `web/page/protocol.ts`, and an error is a message to show.

mod check;
mod curve;
mod hunt;
mod numbers;
mod script;
mod teach;

use std::collections::BTreeMap;

use sat2mcap::ReadError;
use sat2mcap::cnf::Formula;
use sat2mcap::reduction::{AnyVariant, Variant, VariantError};
use serde_json::json;
use wasm_bindgen::prelude::*;

/// `verify` needs about 1 GB for each million clauses, and a tab cannot count on more than half of that.
const MAX_CLAUSES: usize = 500_000;

#[wasm_bindgen(raw_module = "../page/progress")]
extern "C" {
    fn tell(words: &str, share: Option<f64>);
    #[wasm_bindgen(js_name = tellOfCrash)]
    fn tell_of_crash(words: &str);
}

/// A panic would otherwise look like a lack of memory.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| tell_of_crash(&format!("{panic}"))));
}

/// The names of the variants, and what each changes.
#[wasm_bindgen]
pub fn variants() -> String {
    let names = |is_right| -> Vec<_> {
        Variant::ALL.iter().filter(|variant| variant.is_right() == is_right).map(ToString::to_string).collect()
    };
    let changes: BTreeMap<_, _> = Variant::ALL.iter().map(|variant| (variant.to_string(), variant.change())).collect();
    json!({"right": names(true), "broken": names(false), "changes": changes}).to_string()
}

fn variant(name: &str) -> Result<AnyVariant, String> {
    name.parse().map_err(|error: VariantError| error.to_string())
}

/// The variant, unless its numbers would make the formula's instance too large.
fn variant_for(name: &str, formula: &Formula) -> Result<AnyVariant, String> {
    let variant = variant(name)?;
    variant.check_size(formula).map(|()| variant).map_err(|error| error.to_string())
}

fn check_size(formula: &Formula) -> Result<(), String> {
    match formula.clause_count() {
        ..=MAX_CLAUSES => Ok(()),
        clauses => Err(format!(
            "With {clauses} clauses this is too large for a browser, where the limit is {MAX_CLAUSES}. \
             Use the command line: sat2mcap verify FILE"
        )),
    }
}

/// The error's remedy, without the options and commands that only the command line has.
fn help_in_page(error: &ReadError) -> Option<String> {
    let help = error.help.as_deref()?;
    if help.contains("--formula") {
        return Some("paste it into the Teach tab".into());
    }
    let remedies: Vec<_> =
        help.split(", or ").filter(|remedy| !remedy.contains("--") && !remedy.contains("`solve`")).collect();
    (!remedies.is_empty()).then(|| remedies.join(", or "))
}

/// An error in typed text, with its caret and its hint.
fn with_caret(error: &ReadError, text: &str) -> String {
    let place = error.place.map_or(String::new(), |place| format!("{place}: "));
    let help = help_in_page(error).map(|help| format!("  help: {help}"));
    let lines: Vec<_> =
        [format!("{place}{}", error.cause)].into_iter().chain(error.excerpt(text)).chain(help).collect();
    lines.join("\n")
}
