//! A search tree that a proof can follow.
//!
//! The solver's own tree groups equal customers and drops rows as it goes, and neither is a step of cutting
//! planes. This one asks about the size of one row at a time, and keeps every row that the answers allow. Sizes
//! suffice: once they are fixed, a transportation problem is left, whose prices prove its optimum.

use dashu_int::IBig;

use super::node::{Group, Node};
use super::relaxation::Relaxation;
use super::scaled::Scaled;
use super::shape::{Question, Shape};
use super::survey::Survey;
use crate::mcap::Customer;
use crate::solve::budget::{Budget, Stop};

/// A proof nests once for each yes on a path.
const MAX_DEPTH: usize = 200;

/// A node of the tree. They are listed in preorder, yes before no.
pub(in crate::solve) enum Step {
    /// Does the customer at this position of the core get at most this many campaigns?
    Split { position: usize, size: usize },
    /// Prices at which U is below the floor.
    Priced(Vec<IBig>),
    /// Too few customers are left for some campaign, or it is already overfull.
    Unfillable,
}

/// Shows that `floor` is out of reach if all customers outside `core`, which ascends, keep the survey's rows.
/// There is no tree if it would have more than `max_leaves`.
pub(in crate::solve) fn refute(
    scaled: &Scaled,
    survey: &Survey,
    core: &[Customer],
    floor: &IBig,
    max_leaves: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Step>>, Stop> {
    let mut steps = Vec::new();
    let mut open = vec![root(scaled, survey, core, budget)?];
    while let Some(mut node) = open.pop() {
        if !node.clone().trim_places() {
            steps.push(Step::Unfillable);
            continue;
        }
        let relaxation = Relaxation::solve(&mut node, &scaled.step, Some(floor), budget)?;
        // A lower bound of 0 is no row of the model, and a price of 0 does at least as well.
        for (price, _) in node.prices.iter_mut().zip(&node.places).filter(|(_, (least, _))| *least == 0) {
            *price = price.clone().max(IBig::ZERO);
        }
        if node.bound() < *floor {
            steps.push(Step::Priced(node.prices));
            continue;
        }
        let suggested = relaxation.and_then(|relaxation| relaxation.branch(&node));
        let any = || node.groups.iter().enumerate().find_map(|(group, rows)| Some((group, rows.open_question()?)));
        let split = suggested.map(|branch| (branch.group, branch.question)).or_else(any);
        let within_limits = steps.len() / 2 < max_leaves && open.len() < MAX_DEPTH;
        let Some((position, question @ Question::SizeAtMost(size))) = split.filter(|_| within_limits) else {
            return Ok(None);
        };
        steps.push(Step::Split { position, size });
        open.extend([false, true].map(|answer| node.child(position, question, answer, 1)));
    }
    Ok(Some(steps))
}

fn root(scaled: &Scaled, survey: &Survey, core: &[Customer], budget: &mut Budget) -> Result<Node, Stop> {
    let instance = scaled.instance;
    let mut root = Node::new(Vec::new(), scaled.places(), survey.prices.clone());
    // Counted first, and heavily, because the shapes are kept in memory.
    budget.spend(32 * core.len() * instance.campaign_count().pow(2))?;
    for customer in instance.customers() {
        if let Ok(position) = core.binary_search(&customer) {
            root.groups.push(Group { members: position..position + 1, shapes: all_shapes(scaled, customer).into() });
            continue;
        }
        root.value += survey.value(customer);
        for campaign in &survey.rows[customer.index()] {
            let (least, most) = &mut root.places[campaign.index()];
            (*least, *most) = ((*least - 1).max(0), *most - 1);
        }
    }
    Ok(root)
}

fn all_shapes(scaled: &Scaled, customer: Customer) -> Vec<Shape> {
    let (mut paying, mut worths) = (Vec::new(), vec![IBig::ZERO; scaled.instance.campaign_count()]);
    scaled.worths(customer, &mut paying);
    paying.into_iter().for_each(|(campaign, worth)| worths[campaign.index()] = worth);
    let mut shapes = vec![Shape::choosing(0, Vec::new())];
    for (to, rate) in &scaled.curve(customer).runs {
        let cells: Vec<_> = (0..).zip(worths.iter().map(|worth| worth * rate)).collect();
        shapes.extend((shapes.len()..=*to).map(|size| Shape::choosing(size, cells.clone())));
    }
    shapes
}
