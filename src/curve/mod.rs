//! Which response functions make MCAP hard.
//!
//! Let all customers share a function r that never rises from h = 1 on, and let c be the last h with r(h) = r(1). A
//! customer who likes h campaigns equally earns in proportion to h·r(h). If that never passes c·r(1), then with no
//! lower bounds MCAP is a flow problem. Otherwise it is strongly NP-complete, and d is the first h at which it passes.
//! `proof/Easy.v` and `proof/Rings.v` prove the two halves.
//!
//! ```
//! use sat2mcap::curve::{Curve, Side};
//!
//! let curve: Curve = "1, 0.5, else 0.5".parse()?;
//! assert_eq!((curve.side(), curve.c(), curve.d()), (Side::Hard, Some(1), Some(&3.into())));
//! assert_eq!("1, 0.5, 0.33".parse::<Curve>()?.side(), Side::Easy);
//! # Ok::<(), sat2mcap::ReadError>(())
//! ```

mod plot;
mod survey;
mod text;
mod whole;

use itertools::Itertools;
use serde::Serialize;

use crate::mcap::{Decimal, Response, Run};
pub use plot::Point;
pub use survey::{Survey, SurveyedFunction};

/// Stands for the end of the last run, which has none. No row is this long.
const ENDLESS: usize = usize::MAX - 1;

/// A response function, and what the theorem says of it.
///
/// It is read from a list such as `1, 0.882, 0.607`, which is 0 from there on, or `1, 0.5, else 0.25`; or from
/// `gaussian 2`, the curve of [`marketing_instance`](crate::mcap::generate::marketing_instance) with that σ.
#[derive(Clone, Debug)]
pub struct Curve {
    response: Response,
    shape: Shape,
    /// σ, if the curve was given as a Gaussian.
    sigma: Option<Decimal>,
}

/// What MCAP is when all customers share a [`Curve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// In P, if every lower bound is 0.
    Easy,
    /// Strongly NP-complete.
    Hard,
    /// The rate rises somewhere, so the theorem says nothing.
    Rises,
}

#[derive(Clone, Debug)]
enum Shape {
    Constant,
    Easy { c: usize },
    Hard { c: usize, d: Decimal },
    Rises { after: usize },
}

impl Shape {
    fn of(response: &Response) -> Self {
        let runs = response.runs(ENDLESS);
        if let Some((before, _)) = runs.iter().tuple_windows().find(|(before, run)| run.rate > before.rate) {
            return Self::Rises { after: before.to };
        }
        let [plateau, _, ..] = &runs[..] else { return Self::Constant };
        let (c, level) = (plateau.to, &plateau.rate * count(plateau.to));
        let first_above_level = |run: &Run| {
            let h = (level.whole_quotient(&run.rate)? + Decimal::ONE).max(count(run.from));
            (run.to == ENDLESS || h <= count(run.to)).then_some(h)
        };
        runs.iter().find_map(first_above_level).map_or(Self::Easy { c }, |d| Self::Hard { c, d })
    }
}

fn count(size: usize) -> Decimal {
    Decimal::from(size as u64)
}

impl Curve {
    /// The function itself.
    pub fn response(&self) -> &Response {
        &self.response
    }

    /// Its side of the theorem.
    pub fn side(&self) -> Side {
        match self.shape {
            Shape::Constant | Shape::Easy { .. } => Side::Easy,
            Shape::Hard { .. } => Side::Hard,
            Shape::Rises { .. } => Side::Rises,
        }
    }

    /// The last h with r(h) = r(1), unless the curve is constant or rises.
    pub fn c(&self) -> Option<usize> {
        match self.shape {
            Shape::Easy { c } | Shape::Hard { c, .. } => Some(c),
            Shape::Constant | Shape::Rises { .. } => None,
        }
    }

    /// The first h with h·r(h) > c·r(1), on the hard side. A curve with a low floor has a very large one.
    pub fn d(&self) -> Option<&Decimal> {
        if let Shape::Hard { d, .. } = &self.shape { Some(d) } else { None }
    }

    /// h·r(h): what a customer earns from `h` campaigns that are each worth 1.
    pub fn earnings(&self, h: usize) -> Decimal {
        self.response.at(h) * count(h)
    }

    /// c·r(1), which the [`earnings`](Self::earnings) of a hard curve pass and those of an easy one do not.
    pub fn level(&self) -> Option<Decimal> {
        self.c().map(|c| self.earnings(c))
    }

    /// A sentence on why the curve is on its side.
    pub fn reason(&self) -> String {
        let rate = |h: usize| format!("r({h}) = {}", self.response.at(h).abbreviated());
        match &self.shape {
            Shape::Constant => {
                "The rate never changes, so each campaign takes its best customers, whatever the bounds.".into()
            }
            Shape::Easy { c } => format!(
                "The rate falls after c = {c}, and h·r(h) never passes c·r(1) = {}, so no row needs more than c \
                 campaigns, and with no lower bounds MCAP is a flow problem.",
                self.earnings(*c).abbreviated()
            ),
            Shape::Hard { c, d } => format!(
                "The rate falls after c = {c}, yet at d = {} the earnings h·r(h) reach {} and pass c·r(1) = {}, so \
                 MCAP is strongly NP-complete.",
                d.abbreviated(),
                (d * self.response.at(d.to_size())).abbreviated(),
                self.earnings(*c).abbreviated()
            ),
            Shape::Rises { after } => format!(
                "The rate rises from {} to {}, and the theorem covers only curves that never rise.",
                rate(*after),
                rate(after + 1)
            ),
        }
    }
}

impl From<Response> for Curve {
    fn from(response: Response) -> Self {
        Self { shape: Shape::of(&response), response, sigma: None }
    }
}
