//! Shows the reduction of a formula as an [`Explanation`] or a [`CurveExplanation`], or any small instance as an
//! [`InstanceView`].
//!
//! ```
//! use sat2mcap::explain::{Explanation, Format, Options};
//! use sat2mcap::reduction::Variant;
//!
//! let mut options = Options::default();
//! options.variant = Variant::Falling;
//! let explanation = Explanation::new("Weather", &"(rain | sun) & !rain".parse()?, &options);
//! assert!(explanation.render(Format::Markdown).contains("t = 10"));
//! assert!(explanation.render(Format::Html).starts_with("<!doctype html>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attempt;
mod canvas;
mod columns;
mod dot;
mod exercise;
mod feedback;
mod html;
mod instance;
mod latex;
mod markdown;
mod narrative;
mod ring;
mod svg;
mod text;
mod view;

use std::time::Duration;

use crate::cnf::{Formula, Valuation};
use crate::reduction::{AnyVariant, Blueprint, Numbers, Variant};
use exercise::Sheet;
pub use feedback::{feedback_page, trial_page};
#[cfg(feature = "cli")]
pub(crate) use html::fill;
use html::{Board, Page};
pub use instance::InstanceView;
use narrative::Step;
pub use ring::CurveExplanation;
pub(crate) use text::Screen;
use view::View;

/// A way to write an [`Explanation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// The table and the proof, for the terminal
    Text,
    /// One offline page to step through and play with
    #[cfg_attr(feature = "cli", value(alias = "htm"))]
    Html,
    /// The table as a picture for slides
    Svg,
    /// A handout for pdflatex
    #[cfg_attr(feature = "cli", value(alias = "tex"))]
    Latex,
    /// The table and the proof in Markdown
    #[cfg_attr(feature = "cli", value(alias = "md"))]
    Markdown,
    /// The graph of customers and campaigns, for Graphviz
    #[cfg_attr(feature = "cli", value(alias = "gv"))]
    Dot,
}

/// What an [`Explanation`] shows.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The version of the reduction.
    pub variant: Variant,
    /// If set, the paper's construction with these numbers is shown in place of `variant`.
    pub numbers: Option<Numbers>,
    /// Leave the answers blank, and ask for them.
    pub exercise: bool,
    /// Give up on solving after this long; see [`Explanation::is_undecided`].
    pub timeout: Option<Duration>,
    /// Give the variant the formula as it is; see [`without_normalising`](crate::reduction::Reduction::without_normalising).
    pub skip_normalising: bool,
}

/// The construction and both directions of the proof, told for one formula.
#[derive(Clone, Debug)]
pub struct Explanation {
    view: View,
    steps: Vec<Step>,
    /// What the page of an exercise asks about.
    sheets: Option<Vec<Sheet>>,
}

impl Explanation {
    /// The width of [`Format::Text`], in columns.
    pub const DEFAULT_WIDTH: usize = 80;

    /// Reduces the formula and, unless this is a summary, solves it. Outside an exercise it solves its instance too.
    pub fn new(title: &str, formula: &Formula, options: &Options) -> Self {
        Self::following(title, formula, None, options)
    }

    /// With a valuation, the assignment on show is the one that the proof builds from it.
    pub(crate) fn following(title: &str, formula: &Formula, valuation: Option<&Valuation>, options: &Options) -> Self {
        let variant = options.numbers.map_or(options.variant.into(), AnyVariant::from);
        let blueprint = Blueprint::Variant { variant, skips_normalising: options.skip_normalising };
        let reduction = blueprint.reduce(formula);
        let mut view = View::new(title, formula, &reduction, variant, options.exercise);
        if view.summarised {
            return Self { steps: narrative::summary(formula, reduction.instance(), &view), view, sheets: None };
        }
        view.answer =
            (!options.exercise).then(|| attempt::answer(formula, &reduction, &blueprint, valuation, options.timeout));
        let sheets = options.exercise.then(|| exercise::sheets(formula, &view));
        Self { steps: narrative::steps(&view), view, sheets }
    }

    /// The whole document.
    pub fn render(&self, format: Format) -> String {
        let (view, steps) = (&self.view, &self.paragraphs());
        match format {
            Format::Text => self.to_text(Self::DEFAULT_WIDTH),
            Format::Html => self.to_html(),
            Format::Svg => svg::render(view, steps),
            Format::Latex => latex::render(view, steps),
            Format::Markdown => markdown::render(view, steps),
            Format::Dot => dot::render(view, steps),
        }
    }

    /// [`Format::Text`], with no line wider than `width` columns.
    pub fn to_text(&self, width: usize) -> String {
        self.to_screen(Screen::plain(width))
    }

    pub(crate) fn to_screen(&self, screen: Screen) -> String {
        text::render(&self.view, &self.steps, screen)
    }

    fn paragraphs(&self) -> Vec<Step> {
        self.steps.iter().map(Step::in_paragraphs).collect()
    }

    fn to_html(&self) -> String {
        let (view, text) = (&self.view, self.to_text(html::TEXT_WIDTH));
        let (title, steps) = (&view.title[..], &self.steps[..]);
        let is_ours = view.variant == Variant::Falling;
        let is_a_yes = view.answer.as_ref().is_some_and(|answer| answer.satisfiable == Some(true));
        let unsatisfiable = (is_a_yes && view.flaw.is_none()).then_some(narrative::UNSATISFIABLE);
        let page = |board| Page { board, title, steps, is_ours, unsatisfiable, text };
        match &self.sheets {
            _ if view.summarised => page(Board::Summary).render(&()),
            Some(sheets) => page(Board::Exercise).render(sheets),
            None => page(Board::Proof).render(view),
        }
    }

    /// Whether the normal form has over 64 variables and clauses together, so that every format is only a summary.
    pub fn is_summary(&self) -> bool {
        self.view.summarised
    }

    /// Whether the time ran out before both solvers had decided.
    pub fn is_undecided(&self) -> bool {
        self.view.answer.as_ref().is_some_and(|answer| answer.satisfiable.is_none() || answer.reachable.is_none())
    }
}
