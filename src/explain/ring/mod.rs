//! Tells the reduction for a hard curve in a few steps, and draws one variable's ring.

mod picture;
mod story;

use itertools::Itertools;

use super::html::{Board, Page, TEXT_WIDTH};
use super::narrative::Step;
use super::view::MAX_SIZE;
use super::{InstanceView, Options};
use crate::cnf::{Formula, Valuation, Variable};
use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance, InstanceBuilder};
use crate::reduction::{HardCurve, Reduction, ring_of};
use crate::text::printable;
use crate::verify::{self, Report, Verdict};
use picture::Picture;
use story::Story;

const VALID: &str = "a part of a valid instance is valid";
/// A shorter ring hardly looks like one, and a longer one makes a wide table.
const BEST_RING_LENGTH: usize = 3;

/// The reduction for a [`HardCurve`] and both directions of its proof, told for one formula.
///
/// ```
/// use sat2mcap::cnf::Formula;
/// use sat2mcap::explain::{CurveExplanation, Options};
///
/// let curve = "gaussian 2".parse()?;
/// let explanation = CurveExplanation::new("Figure 1", &Formula::example(), &curve, &Options::default());
/// assert!(explanation.view().to_html().contains("the ring of x1"));
/// # Ok::<(), sat2mcap::reduction::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct CurveExplanation {
    title: String,
    steps: Vec<Step>,
    /// There is none for a formula that is too big, or that has no variable.
    picture: Option<Picture>,
    view: InstanceView,
    undecided: bool,
}

impl CurveExplanation {
    /// Reduces the formula and, if it has at most 64 variables and clauses together, solves both it and its instance.
    /// Of the options, only the timeout applies.
    pub fn new(title: &str, formula: &Formula, curve: &HardCurve, options: &Options) -> Self {
        Self::following(title, formula, None, curve, options)
    }

    /// With a valuation, the customers who speak are those who say its values.
    pub(crate) fn following(
        title: &str,
        formula: &Formula,
        followed: Option<&Valuation>,
        curve: &HardCurve,
        options: &Options,
    ) -> Self {
        let construction = curve.clone().into();
        let reduction = Reduction::with_construction(formula, &construction);
        let normal_form = reduction.normal_form();
        let is_small = normal_form.variables().len() + normal_form.clauses().len() <= MAX_SIZE;
        let options =
            verify::Options { construction: Some(construction), timeout: options.timeout, ..Default::default() };
        let report = is_small.then(|| verify::verify(formula, &options).ok()).flatten();

        let all_false = Valuation::new(formula.variable_count(), []);
        let values = normal_form.extend(followed.or(report.as_ref().and_then(Report::valuation)).unwrap_or(&all_false));
        let lengths = normal_form.clauses().items().iter().counts_by(|literal| literal.variable().index());
        let shown = (0..values.len()).min_by_key(|index| lengths[index].abs_diff(BEST_RING_LENGTH));
        let shown = shown.map(|index| (Variable::from_index(index), values[index]));
        let ring = shown.iter().flat_map(|&(variable, _)| ring_of(normal_form, variable)).collect_vec();
        let (mut instance, assignment) = cut_out(reduction.instance(), &reduction.encode_values(&values), &ring);
        instance.set_target(Some(curve.share(ring.len() / 2)));

        let story = Story { formula, curve, reduction: &reduction, report: report.as_ref(), followed, shown };
        let steps = story.steps();
        let view = InstanceView::new(&format!("3-SAT to MCAP: {title}"), &instance, Some(&assignment))
            .with_steps(steps.iter().map(Step::in_paragraphs).collect())
            .with_notes(vec![story.ring()]);
        let picture = shown.filter(|_| is_small).map(|(variable, _)| Picture::new(&story, variable, values));
        let undecided = report.as_ref().is_some_and(|report| report.verdict() == Verdict::Undecided);
        Self { title: printable(title), steps, picture, view, undecided }
    }

    /// One offline page to step through, with a pair and a ring to play with. A formula that is too big for those gets
    /// the page of the [`view`](Self::view).
    pub fn to_html(&self) -> String {
        let Some(picture) = &self.picture else { return self.view.to_html() };
        let text = self.view.to_text(TEXT_WIDTH);
        Page { board: Board::Curve, title: &self.title, steps: &self.steps, is_ours: true, unsatisfiable: None, text }
            .render(picture)
    }

    /// One step as text. That of the ring has its table.
    #[cfg(feature = "cli")]
    pub(crate) fn step_to_text(&self, number: usize, width: usize) -> String {
        const RING_STEP: usize = 5;
        let view = if number == RING_STEP { self.view.clone() } else { InstanceView::blank("") };
        view.with_steps(vec![self.steps[number].in_paragraphs()]).to_text(width)
    }

    /// The steps above the table of one ring, to be written as text, HTML or SVG.
    pub fn view(&self) -> &InstanceView {
        &self.view
    }

    /// Whether the time ran out before both solvers had decided.
    pub fn is_undecided(&self) -> bool {
        self.undecided
    }
}

/// These customers and the campaigns that they like, with their part of an assignment that uses no other cell.
fn cut_out(whole: &Instance, assignment: &Assignment, customers: &[Customer]) -> (Instance, Assignment) {
    let liked = customers.iter().flat_map(|&customer| whole.nonzero_preferences(customer));
    let campaigns = liked.map(|(campaign, _)| campaign).sorted().dedup().collect_vec();
    let column = |campaign| Campaign::from_index(campaigns.binary_search(&campaign).expect("the customer likes it"));

    let mut builder = InstanceBuilder::new();
    for &campaign in &campaigns {
        builder.add_campaign(whole.campaign_name(campaign), Decimal::ONE, 0, whole.max(campaign)).expect(VALID);
    }
    let (mut cells, mut shared) = (Vec::new(), None);
    for &customer in customers {
        let response = *shared.get_or_insert_with(|| builder.add_response(None, whole.response(customer).clone()));
        let liked = whole.nonzero_preferences(customer).map(|(campaign, value)| (column(campaign), value.clone()));
        let row = builder.add_customer(whole.customer_name(customer), liked, response).expect(VALID);
        cells.extend(assignment.campaigns(customer).iter().map(|&campaign| (row, column(campaign))));
    }
    (builder.finish_unchecked(), Assignment::new(cells))
}
