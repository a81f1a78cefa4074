//! What the page of an exercise asks about. It cannot reduce a formula, so it carries spare ones for "New formula".

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use serde::Serialize;

use super::view::View;
use crate::cnf::{Formula, generate};
use crate::reduction::Reduction;
use crate::solve::Deadline;
use crate::verify::model_of;

const SPARES: u64 = 12;
/// The variables and the clauses of a spare formula. More would only be more typing.
const SPARE_SIZE: usize = 3;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Sheet {
    #[serde(flatten)]
    view: View,
    satisfiable: bool,
}

/// The sheet for `formula`, and then the spares. Each formula has spares of its own.
pub(super) fn sheets(formula: &Formula, view: &View) -> Vec<Sheet> {
    let sheet =
        |formula: &Formula, view| Sheet { view, satisfiable: model_of(formula, Deadline::after(None)).is_some() };
    let mut sheets = vec![sheet(formula, view.clone())];
    for number in 0..SPARES {
        let seed = FxBuildHasher.hash_one((formula.rows().items(), number));
        let spare = generate::random_formula(SPARE_SIZE, SPARE_SIZE, seed).expect("the size is within the limits");
        let reduction = Reduction::with_any_variant(&spare, view.variant);
        sheets.push(sheet(&spare, View::new("a new formula", &spare, &reduction, view.variant, true)));
    }
    sheets
}
