//! What the theorem says of one given instance.

use rustc_hash::FxHashMap;

use super::{Curve, Side};
use crate::mcap::Instance;
use crate::text::{count, printable};

/// The response functions of an instance, each on its side.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// In the file's order. Equal functions without a name count as one.
    pub functions: Vec<SurveyedFunction>,
    /// How many campaigns have a min above 0.
    pub lower_bounds: usize,
}

/// One response function of a [`Survey`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurveyedFunction {
    /// Its name in the file, or else that of its first customer.
    pub name: String,
    /// How many customers have it.
    pub customers: usize,
    /// The function and its side.
    pub curve: Curve,
}

impl Survey {
    /// Classifies each response function of `instance`.
    pub fn of(instance: &Instance) -> Self {
        let mut customers = vec![Vec::new(); instance.responses().count()];
        instance.customers().for_each(|customer| customers[instance.response_id(customer).index()].push(customer));
        let mut functions = Vec::new();
        let mut positions = FxHashMap::default();
        for ((given, response), customers) in instance.named_responses().zip(customers) {
            let Some(name) = given.or(customers.first().map(|&first| instance.customer_name(first))) else { continue };
            let position = *positions.entry((given, response)).or_insert_with(|| {
                functions.push(SurveyedFunction { name: name.into(), customers: 0, curve: response.clone().into() });
                functions.len() - 1
            });
            functions[position].customers += customers.len();
        }
        Self { functions, lower_bounds: instance.campaigns().filter(|&campaign| instance.min(campaign) > 0).count() }
    }

    /// Sentences on what follows for the instance, and what does not.
    pub fn conclusions(&self) -> Vec<String> {
        let in_use = || self.functions.iter().filter(|function| function.customers > 0);
        let first_on = |side| in_use().find(|function| function.curve.side() == side);
        let mut sentences = Vec::new();
        if let Some(rising) = first_on(Side::Rises) {
            let name = printable(&rising.name);
            sentences.push(format!("The function of {name} rises, so the theorem does not cover this instance."));
        }
        if first_on(Side::Hard).is_some() {
            sentences.push(HARD_CAVEAT.into());
        }
        if sentences.is_empty() && in_use().all(|function| function.curve.c().is_none()) {
            sentences.push("Every function is constant, so this instance is easy whatever its bounds.".into());
        } else if self.lower_bounds > 0 && first_on(Side::Easy).is_some() {
            sentences.push(format!(
                "With a lower bound on {}, this instance is outside the easy half: the theorem says nothing of easy \
                 curves with lower bounds.",
                count(self.lower_bounds, "campaign")
            ));
        } else if sentences.is_empty() {
            sentences.push("Every function is easy and every min is 0, so this instance is a flow problem.".into());
        }
        sentences
    }
}

const HARD_CAVEAT: &str =
    "A hard curve does not make one given instance hard: it means that some instances with that curve are.";

impl Curve {
    /// A sentence on what the curve's side does not say, if there is one.
    pub fn caveat(&self) -> Option<&'static str> {
        match self.side() {
            Side::Hard => Some(HARD_CAVEAT),
            Side::Easy if self.c().is_some() => Some("The theorem says nothing of an easy curve with lower bounds."),
            Side::Easy | Side::Rises => None,
        }
    }
}
