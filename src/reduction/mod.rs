//! The reduction 3-SAT ≤p MCAP of Theorem 1, with its maps between witnesses.
//!
//! For a formula with variables x1..xl and clauses C1..Cm, the instance has the campaigns C1..Cm, x1..xl and
//! the customers u1, u1', ..., ul, ul', s1, s1', s1'', ..., sm, sm', sm'', in that order. The variant
//! [`Falling`](Variant::Falling) has no slack customers s, and one more campaign, `news`. The reduction for a
//! [`HardCurve`] has two customers for each occurrence of a variable instead.

mod any_variant;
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
pub use any_variant::AnyVariant;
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
    /// There is none for a curve.
    variant: Option<AnyVariant>,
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
        Self::with_any_variant(formula, variant.into())
    }

    /// A variant, or the paper's construction with other numbers; see [`AnyVariant::check_size`].
    pub fn with_any_variant(formula: &Formula, variant: AnyVariant) -> Self {
        Self::of_variant(formula, NormalForm::of(formula), variant)
    }

    /// A variant, or the reduction for a hard curve.
    pub fn with_construction(formula: &Formula, construction: &Construction) -> Self {
        match construction {
            Construction::Variant(variant) => Self::with_variant(formula, *variant),
            Construction::Curve(curve) => Self::of_curve(formula, curve),
        }
    }

    /// A variant on the formula as it is, with its wide clauses, tautologies and unused variables. A repeated literal
    /// counts once. The paper's construction is then wrong on a clause with more literals than places.
    pub fn without_normalising(formula: &Formula, variant: AnyVariant) -> Self {
        Self::of_variant(formula, NormalForm::unchanged(formula), variant)
    }

    fn of_variant(formula: &Formula, normal_form: NormalForm, variant: AnyVariant) -> Self {
        let (instance, gadgets) = match variant.design() {
            Design::Paper(recipe) => {
                let layout = Layout::new(&normal_form, recipe.numbers.slack as usize);
                (paper::construct(formula, &normal_form, &layout, &recipe), Gadgets::Paper(layout, recipe))
            }
            Design::Falling => {
                let layout = Layout::new(&normal_form, 0);
                (falling::construct(formula, &normal_form, &layout), Gadgets::Falling(layout))
            }
        };
        Self { normal_form, construction: variant.named().into(), variant: Some(variant), gadgets, instance }
    }

    fn of_curve(formula: &Formula, curve: &HardCurve) -> Self {
        let normal_form = NormalForm::of(formula);
        let rings = Rings::new(&normal_form, curve);
        let instance = rings.construct(formula, &normal_form);
        Self {
            normal_form,
            construction: curve.clone().into(),
            variant: None,
            gadgets: Gadgets::Rings(rings),
            instance,
        }
    }

    /// The instance, which has a target.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Which reduction this is. Under numbers of one's own it is the paper's, whose construction they change.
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
        let (Some(variant), Gadgets::Paper(_, recipe)) = (self.variant, &self.gadgets) else {
            return None;
        };
        if !variant.is_right() {
            return Some(Flaw { failing_directions: variant.failing_directions(), reason: variant.reason() });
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
