//! The exact search by branch and bound.
//!
//! Only the customers with a second row within the room can change. The search starts with a part of the room, the
//! *reach*, in which they are few. The linear programme of that small core yields better prices, which shrink the room,
//! and its tree yields a better incumbent, which does too. The reach widens until it covers what is left.

mod inverse;
mod node;
mod programme;
mod record;
mod relaxation;
mod root;
mod search;
mod simplex;

use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::budget::Budget;
use super::core::{Core, Pricing, ZeroCells};
use super::gap::Gap;
use super::outcome::{Finish, Limit, Technique};
use super::prices::ExactPrices;
use super::problem::Problem;
use super::tuning::{CORE_GROWTH, CORE_PER_CAMPAIGN, MAX_REPRICINGS};
use super::turns::{Outlook, Search};
use crate::mcap::Customer;
use crate::text::count;
use node::Node;
use record::Recorder;
pub(super) use record::Step;
use relaxation::Relaxation;
use root::Root;
use search::Tree;

/// Each round plants a tree, and then either moves to its prices or searches it.
pub(super) struct TreeSearch<'a> {
    problem: &'a Problem<'a>,
    width: Width,
    /// About the work of its first linear programme: a pass over the core for each campaign.
    entry_work: u64,
    round: Option<Round<'a>>,
    repricings: usize,
    nodes: usize,
    core_size: usize,
}

/// Invariant: an assignment that reaches the floor is within the tree's bound, or else at most `outside`.
struct Round<'a> {
    root: Root<'a>,
    tree: Tree<'a>,
    outside: IBig,
    /// A tree that leaves some of the room out is only worth a short search for a good incumbent.
    nodes_left: usize,
}

impl<'a> TreeSearch<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
        let width = Width::new(problem);
        let pass = problem.pass_work() / width.all_customers.max(1) as u64 * width.customers as u64;
        let entry_work = pass.saturating_mul(problem.instance.campaign_count() as u64);
        Self { problem, width, entry_work, round: None, repricings: 0, nodes: 0, core_size: 0 }
    }

    /// Phase 1: builds the core within the reach of the best prices so far, and solves its linear programme.
    fn plant(&mut self, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
        let problem = self.problem;
        let Some(prices) = gap.prices().cloned() else {
            let ceilings = problem.ceilings.iter().map(|ceiling| problem.to_units(ceiling));
            gap.offer_prices(ExactPrices::new(problem, ceilings, budget)?);
            return Ok(());
        };
        let (floor, pricing) = (problem.to_units(&gap.floor()), Pricing::Optimised(Arc::clone(&prices)));
        let reach = self.width.reach(&prices, &problem.step_units, &(&prices.bound - &floor));
        let outside = &prices.bound - &reach - 1;
        let mut core = Core::new(problem, &pricing, reach, ZeroCells::Useful)?;
        if self.width.is_narrow() {
            // Held to the reach, a campaign with a small price must stay nearly full. The programme could then not find
            // that its best price is 0, and the core would grow to every customer.
            core.allow_any_counts();
        }
        let (mut root, mut whole) = Root::gather(&core, true, budget)?;
        self.core_size = root.members.len();
        if !whole.trim_places() {
            gap.lower_bound_to(problem.fitness_below(&outside));
            self.width.widen();
            return Ok(());
        }
        let mut node = root.restrict(&whole);
        let to_fall = (&root.base + node.bound() - floor).max(IBig::ZERO);
        let is_solved = Relaxation::solve(problem, &mut node, &to_fall, budget)?.is_some();
        if !self.reprice(&prices, (&root, &node), is_solved, gap, budget)? {
            let tree = Tree::new(problem, node);
            self.round = Some(Round { root, tree, outside, nodes_left: self.width.customers });
        }
        Ok(())
    }

    /// Phase 2: moves to the node's prices if they lower U over all customers, and says whether it did. Unless the
    /// node's programme is solved, they only point the way.
    fn reprice(
        &mut self,
        prices: &ExactPrices,
        (root, node): (&Root, &Node),
        is_solved: bool,
        gap: &mut Gap,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        // A core that leaves customers out is often just too narrow to meet the bounds. Its prices then run off along a
        // ray, and a pass over all customers at them would be wasted.
        if !is_solved && !self.width.has_all_customers() {
            return Ok(false);
        }
        let (before, step) = (&prices.bound, &self.problem.step_units);
        // Less than a quarter of a step may be the simplex method's noise.
        let (worthwhile, promised) = (before - step / 4, &root.base + node.bound());
        if promised < IBig::ZERO || promised >= worthwhile || self.repricings >= MAX_REPRICINGS {
            return Ok(false);
        }
        let better =
            prices.moved_to(self.problem, root.prices_with(node, &prices.market.prices).into_iter(), budget)?;
        if better.bound >= worthwhile {
            return Ok(false);
        }
        // If the rows outside the core do not raise its optimal bound, these prices are optimal, and a small core will
        // do again. Otherwise the width stays only while what they add shrinks fast.
        let excess = &better.bound - &promised;
        if is_solved && excess < *step {
            self.width = Width::new(self.problem);
        } else if !is_solved || excess > (before - &promised) / 4 {
            self.width.widen();
        }
        self.repricings += 1;
        gap.offer_prices(better);
        Ok(true)
    }

    /// Phase 3: searches a node. Ends the round, with a wider reach for the next, once its tree is spent.
    fn branch(&mut self, mut round: Round<'a>, gap: &mut Gap, budget: &mut Budget) -> Result<(), Limit> {
        let problem = self.problem;
        let floor = problem.to_units(&gap.floor());
        let Round { root, tree, outside, .. } = &mut round;
        let advanced = tree.advance(&(&floor - &root.base), budget);
        if let Some((value, seatings)) = &tree.best {
            gap.offer(problem.fitness_below(&(&root.base + value)), || root.assignment(seatings));
        }
        let inside = tree.bound().map(|bound| bound + &root.base);
        let bound = inside.into_iter().chain([&floor - 1, outside.clone()]).max().unwrap_or_default();
        gap.lower_bound_to(problem.fitness_below(&bound));
        let has_searched = advanced?;
        self.nodes += usize::from(has_searched);
        round.nodes_left = round.nodes_left.saturating_sub(1);
        let covers_room = problem.to_units(&gap.floor()) > round.outside;
        if has_searched && (covers_room || round.nodes_left > 0) {
            self.round = Some(round);
        } else {
            self.width.widen();
        }
        Ok(())
    }
}

impl Search for TreeSearch<'_> {
    fn name(&self) -> &'static str {
        "branch and bound"
    }

    fn take_turn(&mut self, gap: &mut Gap, allowance: u64, budget: &mut Budget) -> Result<(), Limit> {
        let end = budget.spent().saturating_add(allowance);
        while !gap.is_closed() && budget.spent() < end {
            match self.round.take() {
                Some(round) => self.branch(round, gap, budget)?,
                None => self.plant(gap, budget)?,
            }
        }
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        Outlook::Open
    }

    fn entry_work(&self) -> u64 {
        if self.round.is_some() { 0 } else { self.entry_work }
    }

    fn finish(&self) -> Finish {
        if self.nodes == 0 {
            return Finish::new(Technique::Prices, "prices: optimised prices bound F closely enough to settle it");
        }
        let (nodes, customers) = (count(self.nodes, "node"), count(self.core_size, "customer"));
        Finish::new(
            Technique::BranchAndBound,
            format!("prices, then branch and bound: {nodes} on a core of {customers}"),
        )
    }
}

/// A tree that shows that nothing in a core reaches a floor.
pub(super) struct Refutation {
    /// The customers with more than one row, ascending.
    pub(super) members: Vec<Customer>,
    pub(super) steps: Vec<Step>,
}

/// Searches a core at optimised prices with a record. `max_leaves` may depend on the core's members. There is no
/// refutation if the floor can be reached.
pub(super) fn refute(
    core: &Core,
    floor: &IBig,
    max_leaves: impl FnOnce(&[Customer]) -> usize,
    max_work: u64,
    budget: &mut Budget,
) -> Result<Option<Refutation>, Limit> {
    let (root, mut whole) = Root::gather(core, false, budget)?;
    whole.trim_places();
    let floor = floor - &root.base;
    let mut tree = Tree::new(core.problem, whole);
    tree.record = Some(Recorder::new(max_leaves(&root.members)));
    let end = budget.spent().saturating_add(max_work);
    while tree.best.is_none() && tree.advance(&floor, budget)? {
        if budget.spent() > end {
            return Err(record::too_large());
        }
    }
    let record = tree.record.filter(|_| tree.best.is_none());
    Ok(record.map(|record| Refutation { members: root.members, steps: record.steps }))
}

/// How much of the room a core covers.
struct Width {
    customers: usize,
    all_customers: usize,
    /// Once the core has all customers, the reach is doubled this many times.
    doublings: usize,
}

impl Width {
    fn new(problem: &Problem) -> Self {
        let (all_customers, campaigns) = (problem.instance.customer_count(), problem.instance.campaign_count());
        Self {
            customers: (CORE_PER_CAMPAIGN.get() * campaigns).min(all_customers / 2).max(1),
            all_customers,
            doublings: 0,
        }
    }

    fn reach(&self, prices: &ExactPrices, step: &IBig, room: &IBig) -> IBig {
        let narrowest = prices.margin_at_rank(self.customers).max(step / 2);
        (narrowest << self.doublings.min(room.bit_len())).min(room.clone())
    }

    fn has_all_customers(&self) -> bool {
        self.customers >= self.all_customers
    }

    /// Whether the next core would still leave customers out.
    fn is_narrow(&self) -> bool {
        self.customers * CORE_GROWTH < self.all_customers
    }

    fn widen(&mut self) {
        if self.has_all_customers() {
            self.doublings = (2 * self.doublings + 2).min(1 << 26);
        } else {
            self.customers *= CORE_GROWTH;
        }
    }
}
