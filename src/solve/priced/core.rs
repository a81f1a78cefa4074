//! The core: the customers with more than one row within a room, split into independent components.

use dashu_int::IBig;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::node::{Group, Node};
use super::relaxation::Relaxation;
use super::scaled::Scaled;
use super::shape::{Cells, Shape};
use super::survey::Survey;
use super::tree::Tree;
use crate::mcap::{Assignment, Campaign, Customer};
use crate::rows::Rows;
use crate::solve::Limit;
use crate::solve::budget::{Budget, Stop};
use crate::text::grouped;

/// The simplex method keeps a dense square matrix over a component's campaigns.
const MAX_COMPONENT_CAMPAIGNS: usize = 2000;
/// A customer who may pad its row has a choice of cells for every size, which can far outgrow the instance.
const MAX_CORE_WORDS: u64 = 1 << 29;

/// A customer of the core, and the cells that all its rows have.
type Member = (Customer, Cells);

pub(super) struct Core {
    /// In the order of the groups.
    members: Vec<Member>,
    /// The value of all that the components do not decide.
    base: IBig,
    /// There are none if the core cannot meet the bounds.
    components: Option<Vec<Component>>,
}

struct Component {
    campaigns: Vec<u32>,
    /// The prices of the root's linear programme, and its bound.
    relaxed: (Vec<IBig>, IBig),
    /// Whether that programme has a solution. If not, its prices only point the way.
    solved: bool,
    tree: Tree,
}

impl Core {
    pub(super) fn new(scaled: &Scaled, survey: &Survey, room: &IBig, budget: &mut Budget) -> Result<Self, Stop> {
        let instance = scaled.instance;
        let mut places = scaled.places();
        let mut book = |cell: usize| places[cell] = (places[cell].0 - 1, places[cell].1 - 1);
        let (mut base, mut stored) = (IBig::ZERO, 0);
        let mut kinds: FxHashMap<Vec<Shape>, Vec<Member>> = FxHashMap::default();
        for customer in instance.customers() {
            if survey.margins[customer.index()].as_ref().is_some_and(|margin| margin <= room) {
                let mut shapes = survey.shapes(scaled, customer, room);
                budget.spend(8 * shapes.len() * instance.campaign_count())?;
                let (value, cells) = extract_common_part(&mut shapes);
                base += value;
                cells.iter().for_each(|&cell| book(cell as usize));
                let choices: usize = shapes.iter().map(|shape| shape.free.len()).sum();
                let kind = kinds.entry(shapes).or_default();
                stored += if kind.is_empty() { choices as u64 * (3 + scaled.words) } else { 0 };
                kind.push((customer, cells));
                if stored > MAX_CORE_WORDS {
                    return Err(Limit::Size("the core of branch and bound is over its limit of 4 GiB".into()).into());
                }
            } else {
                base += survey.value(customer);
                survey.rows[customer.index()].iter().for_each(|campaign| book(campaign.index()));
            }
        }
        let mut members = Vec::new();
        let groups = kinds.into_iter().sorted_by_key(|(_, customers)| customers[0].0).map(|(shapes, mut customers)| {
            let start = members.len();
            members.append(&mut customers);
            Group { members: start..members.len(), shapes: shapes.into() }
        });
        let mut whole = Node::new(groups.collect(), places, survey.prices.clone());
        let components = if whole.trim_places() { Some(split(&whole, &scaled.step, budget)?) } else { None };
        Ok(Self { members, base, components })
    }

    pub(super) fn customer_count(&self) -> usize {
        self.members.len()
    }

    /// The survey's prices with those of the components' linear programmes in their place, and the core's bound at them.
    pub(super) fn relaxed_prices(&self, survey: &Survey) -> Option<(Vec<IBig>, IBig)> {
        let (mut prices, mut bound) = (survey.prices.clone(), self.base.clone());
        for Component { campaigns, relaxed, .. } in self.components.as_ref()? {
            campaigns.iter().zip(&relaxed.0).for_each(|(&campaign, price)| prices[campaign as usize].clone_from(price));
            bound += &relaxed.1;
        }
        (bound >= IBig::ZERO).then_some((prices, bound))
    }

    pub(super) fn is_relaxation_solved(&self) -> bool {
        self.components.iter().flatten().all(|component| component.solved)
    }

    /// A bound on every assignment of the core that reaches the floors given so far, unless there is none.
    pub(super) fn bound(&self) -> Option<IBig> {
        self.components
            .as_ref()?
            .iter()
            .try_fold(self.base.clone(), |total, component| Some(total + component.tree.bound()?))
    }

    /// Searches up to `limit` nodes of each component for assignments that reach `floor`, and returns how many
    /// it searched.
    pub(super) fn advance(&mut self, floor: &IBig, limit: usize, budget: &mut Budget) -> Result<usize, Stop> {
        let Some(mut total) = self.bound() else { return Ok(0) };
        let mut searched = 0;
        for Component { tree, .. } in self.components.iter_mut().flatten() {
            let others = total - tree.bound().unwrap_or_default();
            searched += tree.advance(&(floor - &others), limit, budget)?;
            let Some(own) = tree.bound() else { break };
            total = others + own;
        }
        Ok(searched)
    }

    pub(super) fn best_value(&self) -> Option<IBig> {
        self.components
            .as_ref()?
            .iter()
            .try_fold(self.base.clone(), |total, component| Some(total + &component.tree.best.as_ref()?.0))
    }

    /// The assignment behind [`best_value`](Self::best_value).
    pub(super) fn best_assignment(&self, survey: &Survey) -> Assignment {
        let mut changed: FxHashMap<usize, Vec<Campaign>> = FxHashMap::default();
        for component in self.components.iter().flatten() {
            for (members, cells) in component.tree.best.iter().flat_map(|(_, rows)| rows) {
                for (customer, common) in &self.members[members.clone()] {
                    let chosen = cells.iter().map(|&cell| &component.campaigns[cell as usize]);
                    let row = common.iter().chain(chosen).map(|&cell| Campaign::from_index(cell as usize));
                    changed.insert(customer.index(), row.sorted_unstable().collect());
                }
            }
        }
        let rows = survey
            .rows
            .iter()
            .enumerate()
            .map(|(index, row)| changed.get(&index).map_or(row, Vec::as_slice).iter().copied());
        Assignment::from_rows(rows.collect::<Rows<_>>())
    }
}

/// Takes out the cells and the value that all shapes share, so that customers with the same choices become equal.
fn extract_common_part(shapes: &mut [Shape]) -> (IBig, Cells) {
    shapes.iter_mut().for_each(Shape::level);
    let value = shapes[0].value.clone();
    let cells: Cells =
        shapes[0].taken.iter().copied().filter(|cell| shapes.iter().all(|shape| shape.taken.contains(cell))).collect();
    for shape in shapes {
        shape.value -= &value;
        shape.taken.retain(|cell| !cells.contains(cell));
    }
    (value, cells)
}

/// Splits the groups into sets that share no campaign, and solves the linear programme of each.
fn split(whole: &Node, step: &IBig, budget: &mut Budget) -> Result<Vec<Component>, Stop> {
    let cells = |group: &Group| group.shapes.iter().flat_map(Shape::cells).collect_vec();
    let mut linked = UnionFind::<u32>::new(whole.places.len());
    for (one, other) in whole.groups.iter().flat_map(|group| cells(group).into_iter().tuple_windows()) {
        linked.union(one, other);
    }
    let sets = whole.groups.iter().into_group_map_by(|group| cells(group).first().map(|&cell| linked.find(cell)));
    let mut components = Vec::new();
    for (_, groups) in sets.into_iter().sorted_by_key(|&(root, _)| root) {
        let campaigns = groups.iter().flat_map(|group| cells(group)).sorted_unstable().dedup().collect_vec();
        if campaigns.len() > MAX_COMPONENT_CAMPAIGNS {
            let limit = grouped(MAX_COMPONENT_CAMPAIGNS);
            return Err(Limit::Size(format!("branch and bound links more than its limit of {limit} campaigns")).into());
        }
        let mut root = Node::new(
            groups.iter().map(|group| renumbered(group, &campaigns)).collect(),
            campaigns.iter().map(|&campaign| whole.places[campaign as usize]).collect(),
            campaigns.iter().map(|&campaign| whole.prices[campaign as usize].clone()).collect(),
        );
        let solved = Relaxation::solve(&mut root, step, None, budget)?.is_some();
        components.push(Component {
            campaigns,
            relaxed: (root.prices.clone(), root.bound()),
            solved,
            tree: Tree::new(root, step),
        });
    }
    Ok(components)
}

/// The group with each cell replaced by its position in `campaigns`.
fn renumbered(group: &Group, campaigns: &[u32]) -> Group {
    let shapes = group.shapes.iter().cloned().map(|mut shape| {
        let cells = shape.taken.iter_mut().chain(shape.free.iter_mut().map(|(cell, _)| cell));
        cells.for_each(|cell| *cell = campaigns.partition_point(|campaign| campaign < cell) as u32);
        shape
    });
    Group { members: group.members.clone(), shapes: shapes.collect() }
}
