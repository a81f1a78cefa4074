//! Branch and bound on a core: it dives from the open node with the best bound.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use super::node::{Branch, Group, Node, Subject};
use super::record::Recorder;
use super::relaxation::{Relaxation, Solution};
use crate::invariant::invariant;
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;
use crate::solve::problem::Problem;
use crate::solve::tuning::{REFINEMENT, Threshold};

/// Once the open nodes may hold this many machine words, 512 MiB, the search goes depth first.
const MAX_OPEN_WORDS: Threshold = Threshold { usual: 1 << 26, lowered: 0, switch: 10 };

/// Invariant: every solution that reaches the floors given so far, and beats `best`, is in an open node or in the dive.
pub(super) struct Tree<'a> {
    problem: &'a Problem<'a>,
    /// By bound, and then by age.
    open: BTreeMap<(IBig, usize), Node>,
    /// Nodes to take before any open one, last first, with their bounds.
    dive: Vec<(IBig, Node)>,
    open_words: usize,
    created: usize,
    pub(super) best: Option<Solution>,
    /// With a record the tree drops no row by its reduced cost, which would make each node a long step of the proof.
    pub(super) record: Option<Recorder>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, root: Node) -> Self {
        let (open, dive) = (BTreeMap::new(), vec![(root.bound(), root)]);
        Self { problem, open, dive, open_words: 0, created: 0, best: None, record: None }
    }

    /// A bound on every solution that reaches the floors given so far. There is none if no such solution exists.
    pub(super) fn bound(&self) -> Option<IBig> {
        let open = self.open.last_key_value().map(|((bound, _), _)| bound);
        let diving = self.dive.iter().map(|(bound, _)| bound);
        let bound = diving.chain(open).chain(self.best.iter().map(|(value, _)| value)).max()?;
        Some(self.round_down(bound.clone()))
    }

    /// Searches one node for solutions that reach `floor`. Returns false if none is left.
    pub(super) fn advance(&mut self, floor: &IBig, budget: &mut Budget) -> Result<bool, Limit> {
        let better = self.best.as_ref().map(|(best, _)| best + &self.problem.step_units);
        let floor = better.map_or(floor.clone(), |better| better.max(floor.clone()));
        while let Some((bound, node)) = self.next_node() {
            if bound < floor {
                self.prune(node, &floor);
            } else if let Err(limit) = self.expand(node.clone(), &bound, floor.clone(), budget) {
                self.dive.push((bound, node));
                return Err(limit);
            } else {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn next_node(&mut self) -> Option<(IBig, Node)> {
        self.dive.pop().or_else(|| {
            let ((bound, _), node) = self.open.pop_last()?;
            self.open_words -= self.words(&node);
            Some((bound, node))
        })
    }

    /// As if the node shared no choices with any other.
    fn words(&self, node: &Node) -> usize {
        node.cell_count() * (4 + self.problem.words)
    }

    fn prune(&mut self, node: Node, floor: &IBig) {
        if let Some(record) = &mut self.record {
            record.leaf(node, floor);
        }
    }

    fn expand(&mut self, mut node: Node, inherited: &IBig, mut floor: IBig, budget: &mut Budget) -> Result<(), Limit> {
        budget.spend((8 * self.problem.exact_work).saturating_mul(node.cell_count()))?;
        if !self.tighten(&mut node, &floor) {
            self.prune(node, &floor);
            return Ok(());
        }
        let Some(fallback) = node.groups.first().and_then(Group::open_question) else {
            if node.value >= floor {
                self.best = Some((node.value.clone(), node.decided.iter().cloned().collect()));
            }
            self.prune(node, &floor);
            return Ok(());
        };
        let relaxation = self.relax(&mut node, &mut floor, budget)?;
        let bound = self.round_down(node.bound()).min(inherited.clone());
        if bound < floor {
            self.prune(node, &floor);
            return Ok(());
        }
        // Any question that splits a group's rows keeps the search complete, whatever the programme said.
        let any = Branch { subject: Subject::Group(0, fallback), at_most: 0, leans_up: true };
        let branch = relaxation.and_then(|relaxation| relaxation.branch(&node)).unwrap_or(any);
        self.split(node, branch, bound)
    }

    /// Solves the node's programme, and raises the floor if that gives a solution. Floats see only so small a share of
    /// the room, so where little room is left the programme is solved again.
    fn relax(&mut self, node: &mut Node, floor: &mut IBig, budget: &mut Budget) -> Result<Option<Relaxation>, Limit> {
        let step = &self.problem.step_units;
        let mut room = node.bound() - &*floor;
        while room >= IBig::ZERO {
            let Some(relaxation) = Relaxation::solve(self.problem, node, &room, budget)? else { break };
            if let Some(solution) = relaxation.solution(node).filter(|(value, _)| value >= floor) {
                invariant!(solution.0 <= node.bound(), "a node's bound is below its solution");
                *floor = &solution.0 + step;
                self.best = Some(solution);
            }
            let left = node.bound() - &*floor;
            if (&left + step) * REFINEMENT > room {
                return Ok(Some(relaxation));
            }
            room = left;
        }
        Ok(None)
    }

    fn round_down(&self, bound: IBig) -> IBig {
        let rest = (&bound).rem_euclid(&self.problem.step_units);
        bound - IBig::from(rest)
    }

    /// Drops what the node's prices rule out. Returns false if nothing is left.
    fn tighten(&self, node: &mut Node, floor: &IBig) -> bool {
        let room = node.bound() - floor;
        if room < IBig::ZERO {
            return false;
        } else if self.record.is_none() {
            node.narrow(&room);
        }
        node.decide_groups();
        node.trim_places()
    }

    fn split(&mut self, node: Node, branch: Branch, bound: IBig) -> Result<(), Limit> {
        let numbers = self.record.as_mut().map_or(Ok([0, 0]), |record| record.split(&node, branch))?;
        let [mut down, mut up] = node.children(branch);
        [down.number, up.number] = numbers;
        let (first, second) = if branch.leans_up { (up, down) } else { (down, up) };
        if self.open_words < MAX_OPEN_WORDS.get() {
            self.open_words += self.words(&second);
            self.created += 1;
            self.open.insert((bound.clone(), self.created), second);
        } else {
            self.dive.push((bound.clone(), second));
        }
        self.dive.push((bound, first));
        Ok(())
    }
}
