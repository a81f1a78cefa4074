//! `classify`, with what it takes to draw the curve.

use sat2mcap::curve::Curve;
use sat2mcap::mcap::Decimal;
use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::with_caret;

/// The sizes that get a point to drag.
const SHOWN: usize = 8;
/// Beyond any list that somebody types.
const FAR: usize = 1 << 30;

/// The side, the reason and the first rates. Numbers are exact decimals in strings.
#[wasm_bindgen]
pub fn classify(response: &str) -> Result<String, String> {
    let curve: Curve = response.parse().map_err(|error| with_caret(&error, response))?;
    let rate = |h| curve.response().at(h).to_string();
    let far = curve.d().filter(|&d| *d > Decimal::from(SHOWN as u64)).map(|d| {
        let h = d.to_string().parse().unwrap_or(FAR);
        json!({"h": if h < FAR { h.to_string() } else { format!("{:.1e}", d.to_f64()) }, "earnings": (d * curve.response().at(h)).to_string()})
    });
    let classified = json!({
        "far": far,
        "side": curve.side(),
        "reason": curve.reason(),
        "level": curve.level().map(|level| level.to_string()),
        "rates": (1..=SHOWN).map(rate).collect::<Vec<_>>(),
        "tail": rate(FAR),
    });
    Ok(classified.to_string())
}
