//! `verify` on a file.

use sat2mcap::cnf::{DimacsOptions, read_dimacs};
use sat2mcap::verify::{Options, Step, Summary, verify_with};
use serde_json::json;
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::{check_size, help_in_page, tell};

/// The fields of `verify --json`, and as `text` the report that the command prints, less its advice on options.
#[wasm_bindgen]
pub fn check(name: &str, bytes: &[u8], variant: &str) -> Result<String, String> {
    tell("Reading the file", None);
    let start = Instant::now();
    let parsed = read_dimacs(bytes, DimacsOptions::default()).map_err(|mut error| {
        error.help = help_in_page(&error);
        format!("{name}: {error}")
    })?;
    let read_seconds = start.elapsed().as_secs_f64();
    check_size(&parsed.formula)?;
    let mut options = Options::default();
    let variant = crate::variant_for(variant, &parsed.formula)?;
    (options.variant, options.numbers) = (variant.named(), variant.own_numbers());
    let report = verify_with(&parsed.formula, &options, &announce).map_err(|error| error.to_string())?;

    let warnings: Vec<_> = parsed.warnings.iter().map(ToString::to_string).collect();
    let mut summary = Summary::new(&report, &parsed.formula, name, &warnings, read_seconds);
    // A short file can declare more variables than a tab could list.
    summary.drop_valuation();
    let mut text: Vec<_> = warnings.iter().map(|warning| format!("warning: {warning}")).collect();
    text.push(report.to_text(name, &parsed.formula).replace(" (--json lists all)", ""));
    let mut checked = json!(summary);
    checked["text"] = text.join("\n").into();
    Ok(checked.to_string())
}

fn announce(step: Step) {
    let words = match step {
        Step::Reduce => "Step 1 of 3: building the instance",
        Step::Mcap => "Step 2 of 3: solving the instance",
        _ => "Step 3 of 3: solving the formula",
    };
    tell(words, None);
}
