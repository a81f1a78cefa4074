//! The lesson page for what is in the box, and its downloads.

use std::time::Duration;

use sat2mcap::cnf::{DimacsOptions, Formula, Literal, generate, read_dimacs, read_typed};
use sat2mcap::explain::{CurveExplanation, Explanation, Format, Options};
use sat2mcap::reduction::{HardCurve, Reduction};
use serde::Deserialize;
use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::{check_size, variant_for, with_caret};

const TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Deserialize)]
struct Subject {
    formula: String,
    variant: String,
    /// A hard curve, whose reduction is then shown in place of a variant.
    response: Option<String>,
    exercise: bool,
    /// The name of the bundled example that the formula is, if any.
    example: Option<String>,
}

/// The page and the reader's warnings.
#[wasm_bindgen]
pub fn lesson(subject: &str) -> Result<String, String> {
    let subject = Subject::from_json(subject)?;
    let (formula, warnings) = read(&subject.formula)?;
    Ok(json!({"page": subject.explain(&formula, Format::Html)?, "warnings": warnings}).to_string())
}

/// What the command writes to a file with this extension.
#[wasm_bindgen]
pub fn document(subject: &str, extension: &str) -> Result<String, String> {
    let subject = Subject::from_json(subject)?;
    let (formula, _) = read(&subject.formula)?;
    match extension {
        "svg" => subject.explain(&formula, Format::Svg),
        "tex" => subject.explain(&formula, Format::Latex),
        "json" => {
            let mut bytes = Vec::new();
            let reduction = match subject.curve(&formula)? {
                Some(curve) => Reduction::with_construction(&formula, &curve.into()),
                None => Reduction::with_any_variant(&formula, variant_for(&subject.variant, &formula)?),
            };
            reduction.instance().write_json(&mut bytes).map_err(|error| error.to_string())?;
            String::from_utf8(bytes).map_err(|error| error.to_string())
        }
        _ => Err(format!("there is no format `{extension}`")),
    }
}

/// A typed formula that fits a projector.
#[wasm_bindgen]
pub fn random_formula(seed: u32) -> Result<String, String> {
    generate::random_formula(4, 6, seed.into()).map(|formula| typed(&formula)).map_err(|error| error.to_string())
}

/// The formula as one would type it.
pub(crate) fn typed(formula: &Formula) -> String {
    let typed =
        |literal: &Literal| format!("{}x{}", if literal.is_positive() { "" } else { "!" }, literal.variable().number());
    let bracketed = |clause: &[Literal]| format!("({})", clause.iter().map(typed).collect::<Vec<_>>().join(" | "));
    formula.clauses().map(bracketed).collect::<Vec<_>>().join(" & ")
}

impl Subject {
    fn from_json(text: &str) -> Result<Self, String> {
        serde_json::from_str(text).map_err(|error| error.to_string())
    }

    fn curve(&self, formula: &Formula) -> Result<Option<HardCurve>, String> {
        let Some(response) = &self.response else { return Ok(None) };
        let curve = response.parse::<HardCurve>().and_then(|curve| curve.check_size(formula).map(|()| curve));
        curve.map(Some).map_err(|error| error.to_string())
    }

    fn explain(&self, formula: &Formula, format: Format) -> Result<String, String> {
        let mut options = Options::default();
        options.exercise = self.exercise;
        options.timeout = Some(TIMEOUT);
        let is_figure_1 = formula.clauses().eq(Formula::example().clauses());
        let title = if is_figure_1 { "Figure 1" } else { self.example.as_deref().unwrap_or("your formula") };
        let for_curve = |curve| CurveExplanation::new(title, formula, &curve, &options);
        match (self.curve(formula)?, format) {
            (None, _) => {
                let variant = variant_for(&self.variant, formula)?;
                (options.variant, options.numbers) = (variant.named(), variant.own_numbers());
                Ok(Explanation::new(title, formula, &options).render(format))
            }
            (Some(curve), Format::Html) => Ok(for_curve(curve).to_html()),
            (Some(curve), Format::Svg) => Ok(for_curve(curve).view().to_svg()),
            _ => Err("the reduction for a curve has no handout".into()),
        }
    }
}

/// Reads DIMACS or a typed formula, and returns the warnings too.
pub(crate) fn read(text: &str) -> Result<(Formula, Vec<String>), String> {
    let read = if is_dimacs(text) {
        let parsed = read_dimacs(text.as_bytes(), DimacsOptions::default());
        parsed.map(|parsed| (parsed.formula, parsed.warnings.iter().map(ToString::to_string).collect()))
    } else {
        read_typed(text).map(|parsed| (parsed.formula, parsed.warnings.iter().map(ToString::to_string).collect()))
    };
    let (formula, warnings) = read.map_err(|error| with_caret(&error, text))?;
    check_size(&formula).map(|()| (formula, warnings))
}

/// DIMACS has a header, or a line of several numbers and nothing else.
fn is_dimacs(text: &str) -> bool {
    text.split(['\n', '\r']).any(|line| match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["p", "cnf", ..] => true,
        ref words => words.len() > 1 && words.iter().all(|word| word.parse::<i64>().is_ok()),
    })
}
