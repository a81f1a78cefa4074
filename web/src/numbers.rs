//! What the counting theorem says of a choice of places and slack, for the map in Teach.

use sat2mcap::reduction::{AnyVariant, Numbers, VariantError};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use crate::teach::typed;

/// The most places, and the most slack customers, on the map.
const EDGE: u32 = 6;

/// The numbers in `text`, and the map for their base, row by row.
#[wasm_bindgen]
pub fn numbers(text: &str) -> Result<String, String> {
    let chosen: Numbers = text.parse().map_err(|error: VariantError| error.to_string())?;
    let row = |places| -> Vec<Value> {
        (0..=EDGE).flat_map(|slack| Numbers::new(places, slack, chosen.base())).map(describe).collect()
    };
    let map: Vec<_> = (1..=EDGE).map(row).collect();
    Ok(json!({"chosen": describe(chosen), "map": map}).to_string())
}

fn describe(numbers: Numbers) -> Value {
    json!({
        "name": numbers.to_string(),
        "places": numbers.places(),
        "slack": numbers.slack(),
        "fewest": numbers.true_literals().start(),
        "most": numbers.true_literals().end().min(&3),
        "reason": AnyVariant::from(numbers).reason(),
        "counterexample": numbers.counterexample().as_ref().map(typed),
    })
}
