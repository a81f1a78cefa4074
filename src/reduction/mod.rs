//! The reduction 3-SAT ≤p MCAP of Theorem 1, with its maps between witnesses.
//!
//! For a formula with variables x1..xl and clauses C1..Cm, the instance has the campaigns C1..Cm, x1..xl and
//! the customers u1, u1', ..., ul, ul', s1, s1', s1'', ..., sm, sm', sm'', in that order. The variant
//! [`Falling`](Variant::Falling) has no slack customers s, and one more campaign, `news`.

mod falling;
mod labels;
mod layout;
mod paper;
mod variant;
mod witness;

use crate::cnf::{Formula, NormalForm};
use crate::mcap::Instance;
pub(crate) use layout::Layout;
use variant::Construction;
pub use variant::Variant;

/// A formula's MCAP instance, and the way there and back for witnesses.
#[derive(Clone, Debug)]
pub struct Reduction {
    normal_form: NormalForm,
    construction: Construction,
    layout: Layout,
    instance: Instance,
}

impl Reduction {
    /// The paper's reduction of `formula`, which is first brought into normal form.
    pub fn new(formula: &Formula) -> Self {
        Self::with_variant(formula, Variant::Paper)
    }

    /// A variant of the reduction, which may be wrong on purpose.
    pub fn with_variant(formula: &Formula, variant: Variant) -> Self {
        let normal_form = NormalForm::of(formula);
        let construction = variant.construction();
        let (instance, layout) = match construction {
            Construction::Paper(recipe) => {
                let layout = Layout::new(&normal_form, recipe.slack_customers);
                (paper::construct(formula, &normal_form, &layout, &recipe), layout)
            }
            Construction::Falling => {
                let layout = Layout::new(&normal_form, 0);
                (falling::construct(formula, &normal_form, &layout), layout)
            }
        };
        Self { normal_form, construction, layout, instance }
    }

    /// The instance, which has a target.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(crate) fn normal_form(&self) -> &NormalForm {
        &self.normal_form
    }
}
