//! The reduction 3-SAT ≤p MCAP of Theorem 1, with its maps between witnesses.
//!
//! For a formula with variables x1..xl and clauses C1..Cm, the instance has the campaigns C1..Cm, x1..xl and
//! the customers u1, u1', ..., ul, ul', s1, s1', s1'', ..., sm, sm', sm'', in that order. The variant
//! [`Falling`](Variant::Falling) has no slack customers s, and one more campaign, `news`. The reduction for a
//! [`HardCurve`] has two customers for each occurrence of a variable instead.

mod blueprint;
mod construction;
mod falling;
mod hard_curve;
mod labels;
mod layout;
mod numbers;
mod paper;
mod rings;
mod variant;
mod witness;

use crate::cnf::{Formula, NormalForm};
use crate::mcap::Instance;
pub(crate) use blueprint::Blueprint;
pub use construction::Construction;
pub use hard_curve::{CurveError, HardCurve};
pub(crate) use layout::Layout;
pub use numbers::{Numbers, VariantError};
use paper::Recipe;
use rings::Rings;
pub(crate) use rings::ring_of;
use variant::Design;
pub use variant::Variant;

/// A formula's MCAP instance, and the way there and back for witnesses.
#[derive(Clone, Debug)]
pub struct Reduction {
    normal_form: NormalForm,
    construction: Construction,
    gadgets: Gadgets,
    instance: Instance,
}

/// What is wrong with a proof.
#[derive(Clone, Debug)]
pub(crate) struct Flaw {
    /// Whether the direction from a valuation fails, and whether that from an assignment does.
    pub(crate) failing_directions: [bool; 2],
    pub(crate) reason: String,
}

/// What the witness maps of each of the three constructions need.
#[derive(Clone, Debug)]
enum Gadgets {
    Paper(Layout, Recipe),
    Falling(Layout),
    Rings(Rings),
}

impl Reduction {
    /// The paper's reduction of `formula`, which is first brought into normal form.
    pub fn new(formula: &Formula) -> Self {
        Self::with_variant(formula, Variant::Paper)
    }

    /// A variant of the reduction, which may be wrong on purpose.
    pub fn with_variant(formula: &Formula, variant: Variant) -> Self {
        Self::with_construction(formula, &variant.into())
    }

    /// A variant, or the reduction for a hard curve.
    pub fn with_construction(formula: &Formula, construction: &Construction) -> Self {
        Self::of(formula, NormalForm::of(formula), construction)
    }

    /// A variant on the formula as it is, with its wide clauses, tautologies and unused variables. A repeated literal
    /// counts once. The paper's construction is then wrong on a clause with more literals than places.
    pub fn without_normalising(formula: &Formula, variant: Variant) -> Self {
        Self::of(formula, NormalForm::unchanged(formula), &variant.into())
    }

    fn of(formula: &Formula, normal_form: NormalForm, construction: &Construction) -> Self {
        let gadgets = match construction {
            Construction::Variant(variant) => match variant.design() {
                Design::Paper(recipe) => {
                    Gadgets::Paper(Layout::new(&normal_form, recipe.numbers.slack as usize), recipe)
                }
                Design::Falling => Gadgets::Falling(Layout::new(&normal_form, 0)),
            },
            Construction::Curve(curve) => Gadgets::Rings(Rings::new(&normal_form, curve)),
        };
        let instance = match &gadgets {
            Gadgets::Paper(layout, recipe) => paper::construct(formula, &normal_form, layout, recipe),
            Gadgets::Falling(layout) => falling::construct(formula, &normal_form, layout),
            Gadgets::Rings(rings) => rings.construct(formula, &normal_form),
        };
        Self { normal_form, construction: construction.clone(), gadgets, instance }
    }

    /// The instance, which has a target.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Which reduction this is.
    pub fn construction(&self) -> &Construction {
        &self.construction
    }

    /// The rows and columns of a variant. The reduction for a curve has others.
    pub(crate) fn layout(&self) -> Option<&Layout> {
        match &self.gadgets {
            Gadgets::Paper(layout, _) | Gadgets::Falling(layout) => Some(layout),
            Gadgets::Rings(_) => None,
        }
    }

    /// Whether this is the paper's construction, or a change to it that keeps its proof.
    pub(crate) fn follows_the_paper(&self) -> bool {
        matches!(self.gadgets, Gadgets::Paper(..))
    }

    /// Why the proof can fail on this formula, if it can.
    pub(crate) fn flaw(&self) -> Option<Flaw> {
        let (Construction::Variant(variant), Gadgets::Paper(_, recipe)) = (&self.construction, &self.gadgets) else {
            return None;
        };
        if !variant.is_right() {
            return Some(Flaw { failing_directions: variant.failing_directions(), reason: variant.reason().into() });
        }
        let places = recipe.numbers.places();
        let mut clauses = self.normal_form.clauses().iter().zip(self.normal_form.clause_numbers());
        let (clause, number) = clauses.find(|(clause, _)| clause.len() > places as usize)?;
        let reason = format!(
            "Clause {number} has {} literals and its campaign only {places} places, so its true literals can overflow it.",
            clause.len()
        );
        Some(Flaw { failing_directions: [true, false], reason })
    }

    pub(crate) fn normal_form(&self) -> &NormalForm {
        &self.normal_form
    }
}
