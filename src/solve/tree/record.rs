//! What a tree writes down for a proof: each split, and prices that close each leaf.

use dashu_int::IBig;

use super::node::{Branch, Node, Question, Subject};
use crate::solve::outcome::Limit;

/// A node. The root is the first.
pub(in crate::solve) enum Step {
    /// Not searched yet.
    Open,
    /// Prices at which U is below the floor: by campaign, and for the totals of some sizes.
    Leaf { prices: Vec<IBig>, totals: Vec<(usize, IBig)> },
    /// Counts the customers whose band starts at `size` or later. In the first child they are at most `at_most`, and in
    /// the second more. It asks the customer at one position of the core, or else all of the core.
    Split { position: Option<usize>, size: usize, at_most: usize, children: [usize; 2] },
}

pub(super) struct Recorder {
    pub(super) steps: Vec<Step>,
    max_steps: usize,
}

impl Recorder {
    pub(super) fn new(max_leaves: usize) -> Self {
        Self { steps: vec![Step::Open], max_steps: 2 * max_leaves }
    }

    /// Closes a node whose bound is below `floor`, or in which some campaign cannot be satisfied.
    pub(super) fn leaf(&mut self, mut node: Node, floor: &IBig) {
        // A proof does not know the bounds that were trimmed. A price of 0 does at least as well on those.
        let takers = node.takers();
        for ((price, &(least, most)), &takers) in node.prices.iter_mut().zip(&node.places).zip(&takers) {
            if (least <= 0 && *price < IBig::ZERO) || (most >= takers && *price > IBig::ZERO) {
                *price = IBig::ZERO;
            }
        }
        // Each unit of price on a campaign that cannot be satisfied takes a unit or more off the bound.
        if let Some(cell) =
            (0..takers.len()).find(|&cell| node.places[cell].1 < 0 || node.places[cell].0 > takers[cell])
        {
            node.prices[cell] = IBig::ZERO;
            let excess = (node.bound() - floor + IBig::ONE).max(IBig::ZERO);
            node.prices[cell] = if node.places[cell].1 < 0 { excess } else { -excess };
        }
        let total_prices = node.prices.split_off(node.places.len() - node.totals.len());
        let totals = node.totals.into_iter().zip(total_prices).collect();
        self.steps[node.number] = Step::Leaf { prices: node.prices, totals };
    }

    /// Returns the numbers of the node's children.
    pub(super) fn split(&mut self, node: &Node, branch: Branch) -> Result<[usize; 2], Limit> {
        let (position, size, decided) = match branch.subject {
            _ if self.steps.len() > self.max_steps => return Err(too_large()),
            Subject::Group(group, Question::BandFrom(size)) => (Some(node.groups[group].members.start), size, 0),
            Subject::Total(size) => (None, size, node.decided.iter().filter(|(_, band, _)| *band >= size).count()),
            // Only a simplex method that stalled leaves this to ask.
            Subject::Group(_, Question::Has(_)) => return Err(too_large()),
        };
        let children = [self.steps.len(), self.steps.len() + 1];
        self.steps[node.number] = Step::Split { position, size, at_most: branch.at_most + decided, children };
        self.steps.extend([Step::Open, Step::Open]);
        Ok(children)
    }
}

pub(super) fn too_large() -> Limit {
    Limit::Size("the proof would need more branching than a file of a reasonable size can hold".into())
}
