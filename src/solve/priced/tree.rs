//! Branch and bound on one component of a core: it dives from the open node with the best bound.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use super::node::{Group, Node};
use super::relaxation::{Branch, Relaxation, Solution};
use crate::solve::budget::{Budget, Stop};

/// Once the open nodes hold this many groups, the search goes depth first, so that memory stays bounded.
const MAX_OPEN_GROUPS: usize = 10_000_000;
/// A neighbourhood leaves this many groups open for each campaign, and is searched for this many nodes.
const NEIGHBOURHOOD: (usize, usize) = (4, 60);

pub(super) struct Tree {
    step: IBig,
    /// By bound, and then by age.
    open: BTreeMap<(IBig, usize), Node>,
    /// Nodes to take before any open one, last first, with their bounds.
    dive: Vec<(IBig, Node)>,
    open_groups: usize,
    created: usize,
    expanded: usize,
    pub(super) best: Option<Solution>,
}

impl Tree {
    pub(super) fn new(root: Node, step: &IBig) -> Self {
        let dive = vec![(root.bound(), root)];
        Self { step: step.clone(), open: BTreeMap::new(), dive, open_groups: 0, created: 0, expanded: 0, best: None }
    }

    /// A bound on every solution that reaches the floors given so far. There is none if no such solution exists.
    pub(super) fn bound(&self) -> Option<IBig> {
        let open = self.open.last_key_value().map(|((bound, _), _)| bound);
        let bound = self
            .dive
            .iter()
            .map(|(bound, _)| bound)
            .chain(open)
            .chain(self.best.iter().map(|(value, _)| value))
            .max()?;
        Some(bound - IBig::from(bound.rem_euclid(&self.step)))
    }

    /// Searches up to `limit` nodes for solutions that reach `floor`, and returns how many it searched.
    pub(super) fn advance(&mut self, floor: &IBig, limit: usize, budget: &mut Budget) -> Result<usize, Stop> {
        let mut searched = 0;
        while searched < limit {
            let floor = self.best.as_ref().map_or(floor.clone(), |(best, _)| floor.clone().max(best + &self.step));
            let Some((bound, node)) = self.next_node() else { break };
            if bound < floor {
                continue;
            }
            searched += 1;
            if let Err(stop) = self.expand(node.clone(), &bound, floor, budget) {
                self.dive.push((bound, node));
                return Err(stop);
            }
        }
        Ok(searched)
    }

    fn next_node(&mut self) -> Option<(IBig, Node)> {
        self.dive.pop().or_else(|| {
            let ((bound, _), node) = self.open.pop_last()?;
            self.open_groups -= node.groups.len() + node.places.len();
            Some((bound, node))
        })
    }

    /// Each step of a dive solves the whole programme again, though it splits only a few groups. A small tree
    /// around those finds solutions far sooner. It is tried less and less often.
    fn search_nearby(
        &self,
        relaxation: &Relaxation,
        node: &Node,
        floor: &IBig,
        budget: &mut Budget,
    ) -> Result<Option<Solution>, Stop> {
        let (groups_per_campaign, nodes) = NEIGHBOURHOOD;
        let free = groups_per_campaign * node.places.len();
        if node.groups.len() <= 2 * free || !self.expanded.is_power_of_two() {
            return Ok(None);
        }
        let mut tree = Self::new(relaxation.neighbourhood(node, free, &self.step, self.expanded), &self.step);
        tree.advance(floor, nodes, budget)?;
        Ok(tree.best)
    }

    fn expand(&mut self, mut node: Node, inherited: &IBig, mut floor: IBig, budget: &mut Budget) -> Result<(), Stop> {
        budget.spend(node.groups.len())?;
        let room = node.bound() - &floor;
        if room < IBig::ZERO {
            return Ok(());
        }
        node.narrow(&room);
        if !node.trim_places() {
            return Ok(());
        }
        let Some(fallback) = node.groups.first().and_then(Group::open_question) else {
            if node.value >= floor {
                self.best = Some((node.value.clone(), node.decided_rows().collect()));
            }
            return Ok(());
        };
        let relaxation = Relaxation::solve(&mut node, &self.step, Some(&floor), budget)?;
        self.expanded += 1;
        if let Some(relaxation) = &relaxation {
            let solution = match relaxation.solution(&node) {
                None => self.search_nearby(relaxation, &node, &floor, budget)?,
                whole => whole,
            };
            if let Some(solution) = solution.filter(|(value, _)| *value >= floor) {
                floor = &solution.0 + &self.step;
                self.best = Some(solution);
            }
        }
        let bound = node.bound().min(inherited.clone());
        if bound < floor {
            return Ok(());
        }
        // Any question that splits a group's rows keeps the search complete, whatever the programme said.
        let Branch { group, question, at_most, leans_up } = relaxation
            .and_then(|relaxation| relaxation.branch(&node))
            .unwrap_or(Branch { group: 0, question: fallback, at_most: 0, leans_up: true });
        let up = node.child(group, question, true, at_most + 1);
        let down = node.child(group, question, false, node.groups[group].members.len() - at_most);
        let (first, second) = if leans_up { (up, down) } else { (down, up) };
        if self.open_groups < MAX_OPEN_GROUPS {
            self.open_groups += second.groups.len() + second.places.len();
            self.created += 1;
            self.open.insert((bound.clone(), self.created), second);
        } else {
            self.dive.push((bound.clone(), second));
        }
        self.dive.push((bound, first));
        Ok(())
    }
}
