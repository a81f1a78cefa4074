//! Draws any small instance, and says what an assignment makes of it. It knows nothing of formulas.

mod dot;
mod drawing;
mod findings;
mod html;
mod latex;
mod numbers;
mod selection;
mod svg;
mod table;
mod tally;
mod text;

use itertools::Itertools;

use super::narrative::Step;
use crate::mcap::{Assignment, Instance, check};
use crate::text::{count, printable};
use drawing::Drawing;
use selection::{MAX_CAMPAIGNS, MAX_CUSTOMERS, Selection};
use table::Table;
use tally::Tally;

/// An instance as a table of customers by campaigns, with an assignment marked on it.
///
/// It shows F and t, and marks assigned cells of preference 0, customers who get something but earn nothing, and
/// campaigns that overflow or stay short. Above 500 customers or 200 campaigns it gives the findings without the table.
///
/// ```
/// use sat2mcap::cnf::{Formula, Valuation};
/// use sat2mcap::explain::InstanceView;
/// use sat2mcap::reduction::Reduction;
///
/// let reduction = Reduction::new(&Formula::example());
/// let all_false = reduction.encode(&Valuation::new(3, []));
/// let view = InstanceView::new("Figure 1", reduction.instance(), Some(&all_false));
/// assert!(view.to_text(80).contains("C1 has 3 and needs 4"));
/// ```
#[derive(Clone, Debug)]
pub struct InstanceView(Drawing);

impl InstanceView {
    /// The view of `instance`, under a title in plain text.
    ///
    /// # Panics
    /// If the assignment has a customer or campaign beyond the instance's.
    pub fn new(title: &str, instance: &Instance, assignment: Option<&Assignment>) -> Self {
        let limit =
            format!(" That is too big to draw: the limit is {MAX_CUSTOMERS} customers and {MAX_CAMPAIGNS} campaigns.");
        let mut view = Self::of(title, instance, assignment, |_| Selection::whole(instance));
        view.0.size += if view.is_summary() { &limit } else { "" };
        view
    }

    /// The rows and columns that have a finding come first, and of a large instance only as many as fit.
    pub(super) fn findings_first(
        title: &str,
        instance: &Instance,
        assignment: &Assignment,
        is_only_an_example: bool,
    ) -> Self {
        let mut view = Self::of(title, instance, Some(assignment), |tally| tally.map(Selection::findings_first));
        if !view.0.findings.is_empty() {
            view.0.size += " Those with a finding come first.";
        }
        if Selection::whole(instance).is_none() {
            view.0.size += " Not all of them are drawn.";
        }
        view.0.is_only_an_example = is_only_an_example;
        view
    }

    /// For notes alone.
    pub(super) fn blank(title: &str) -> Self {
        Self(Drawing { title: printable(title), ..Drawing::default() })
    }

    fn of(
        title: &str,
        instance: &Instance,
        assignment: Option<&Assignment>,
        select: impl FnOnce(Option<&Tally>) -> Option<Selection>,
    ) -> Self {
        let found = assignment.map(|assignment| check(instance, assignment));
        let tally = assignment.zip(found.as_ref()).map(|(assignment, found)| Tally::new(instance, assignment, found));
        let target = instance.target().map(|target| ("t", numbers::total(target)));
        let fitness = found.as_ref().map(|found| ("F", numbers::total(&found.fitness)));
        Self(Drawing {
            size: format!(
                "The instance has {} and {}.",
                count(instance.customer_count(), "customer"),
                count(instance.campaign_count(), "campaign"),
            ),
            totals: target.into_iter().chain(fitness).collect(),
            verdict: found.as_ref().map(|found| drawing::verdict(instance, found)),
            findings: tally.as_ref().map(findings::of).unwrap_or_default(),
            table: select(tally.as_ref()).map(|selection| Table::new(instance, tally.as_ref(), &selection)),
            ..Self::blank(title).0
        })
    }

    /// Sets the paragraphs of plain text that stand above the drawing. Their line breaks are kept.
    #[must_use]
    pub fn with_notes(mut self, paragraphs: Vec<String>) -> Self {
        self.0.notes = paragraphs.into_iter().map(|paragraph| clean(&paragraph)).collect();
        self
    }

    /// The same for below the drawing.
    pub(super) fn with_footnotes(mut self, paragraphs: &[String]) -> Self {
        self.0.footnotes = paragraphs.iter().map(|paragraph| clean(paragraph)).collect();
        self
    }

    /// Sets the numbered steps of an argument that leads up to the drawing.
    pub(super) fn with_steps(mut self, steps: Vec<Step>) -> Self {
        self.0.steps = steps;
        self
    }

    /// Whether the instance is too big to draw, so that every format leaves out the table.
    pub fn is_summary(&self) -> bool {
        self.0.table.is_none()
    }

    /// Plain text with no line wider than `width` columns. A wide table is cut into bands of campaigns.
    pub fn to_text(&self, width: usize) -> String {
        text::render(&self.0, width)
    }

    /// One page that needs no network and no script. The table scrolls under its headers.
    pub fn to_html(&self) -> String {
        html::render(&self.0)
    }

    /// A picture.
    pub fn to_svg(&self) -> String {
        svg::render(&self.0)
    }

    /// A document for pdflatex. A large table is cut into blocks that each fit a page.
    pub fn to_latex(&self) -> String {
        latex::render(&self.0)
    }

    /// The graph of customers and the campaigns they like or get, for Graphviz.
    pub fn to_dot(&self) -> String {
        dot::render(&self.0)
    }
}

fn clean(paragraph: &str) -> String {
    paragraph.lines().map(|line| printable(&line.replace('\t', "    "))).join("\n")
}
