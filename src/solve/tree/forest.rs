//! A core as trees: equal customers in groups, and one tree for each set of groups that share campaigns.

use dashu_int::IBig;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::node::{Group, Node};
use super::relaxation::Relaxation;
use super::search::Tree;
use crate::mcap::{Assignment, Customer};
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::core::{Cells, Choice, Core};
use crate::solve::outcome::Limit;
use crate::solve::problem::Problem;
use crate::text::grouped;

/// The simplex method keeps a dense square matrix over a component's campaigns.
pub(super) const MAX_COMPONENT_CAMPAIGNS: usize = 2000;
/// A customer who may pad its row has a choice of cells in every band, which can far outgrow the instance.
const MAX_WORDS: usize = 1 << 27;

pub(super) struct Forest<'a> {
    problem: &'a Problem<'a>,
    /// By customer: the cells that all its rows have.
    certain: Rows<u32>,
    /// The customers with more than one row, in the order of the groups.
    pub(super) members: Vec<Customer>,
    /// The value of all that the components do not decide.
    base: IBig,
    /// There are none if the core cannot meet the bounds.
    components: Option<Vec<Component<'a>>>,
}

struct Component<'a> {
    campaigns: Vec<u32>,
    /// The prices of the root's linear programme, and its bound.
    relaxed: (Vec<IBig>, IBig),
    /// Whether that programme has a solution. If not, its prices only point the way.
    solved: bool,
    tree: Tree<'a>,
}

impl<'a> Forest<'a> {
    pub(super) fn new(core: &Core<'a>, budget: &mut Budget) -> Result<Self, Limit> {
        let (mut forest, mut whole) = Self::gather(core, true, budget)?;
        if whole.trim_places() {
            forest.components = Some(split(core.problem, &whole, budget)?);
        }
        Ok(forest)
    }

    /// The forest without trees, and the whole core as one node. A proof cannot use that customers are alike, so it
    /// needs groups of one.
    pub(super) fn gather(core: &Core<'a>, merges_equals: bool, budget: &mut Budget) -> Result<(Self, Node), Limit> {
        let problem = core.problem;
        let mut forest =
            Self { problem, certain: Rows::default(), members: Vec::new(), base: IBig::ZERO, components: None };
        let mut kinds: FxHashMap<(Vec<Choice>, Option<Customer>), Vec<Customer>> = FxHashMap::default();
        let (mut choices, mut words) = (Vec::new(), 0);
        for customer in problem.instance.customers() {
            core.choices(customer, &mut choices, budget)?;
            let (value, cells) = extract_common_part(&mut choices);
            forest.base += value;
            forest.certain.push_row(cells);
            if !matches!(&choices[..], [only] if only.free.is_empty()) {
                let size: usize = choices.iter().map(|choice| 16 + choice.free.len() * core.words_per_cell()).sum();
                let kind =
                    kinds.entry((std::mem::take(&mut choices), (!merges_equals).then_some(customer))).or_default();
                words += if kind.is_empty() { size } else { 0 };
                kind.push(customer);
            }
            if words > MAX_WORDS {
                return Err(Limit::Size("the core of branch and bound is over its limit of 1 GiB".into()));
            }
        }
        let mut places = core.places.clone();
        for &cell in forest.certain.items() {
            let (least, most) = &mut places[cell as usize];
            (*least, *most) = (*least - 1, *most - 1);
        }
        let groups =
            kinds.into_iter().sorted_by_key(|(_, customers)| customers[0]).map(|((choices, _), mut customers)| {
                let start = forest.members.len();
                forest.members.append(&mut customers);
                Group { members: start..forest.members.len(), choices: choices.into() }
            });
        let whole = Node::new(groups.collect(), places, core.prices().to_vec());
        Ok((forest, whole))
    }

    pub(super) fn base(&self) -> &IBig {
        &self.base
    }

    /// `prices` with those of the components' linear programmes in their place, and the core's bound at them.
    pub(super) fn relaxed_prices(&self, prices: &[IBig]) -> Option<(Vec<IBig>, IBig)> {
        let (mut prices, mut bound) = (prices.to_vec(), self.base.clone());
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
        let mut components = self.components.as_ref()?.iter();
        components.try_fold(self.base.clone(), |total, component| Some(total + component.tree.bound()?))
    }

    /// Searches up to `limit` nodes of each component for assignments that reach `floor`, and returns how many
    /// it searched.
    pub(super) fn advance(&mut self, floor: &IBig, limit: usize, budget: &mut Budget) -> Result<usize, Limit> {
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
        let mut components = self.components.as_ref()?.iter();
        components.try_fold(self.base.clone(), |total, component| Some(total + &component.tree.best.as_ref()?.0))
    }

    /// The assignment behind [`best_value`](Self::best_value).
    pub(super) fn best_assignment(&self) -> Assignment {
        let mut chosen: FxHashMap<usize, Cells> = FxHashMap::default();
        for Component { campaigns, tree, .. } in self.components.iter().flatten() {
            for (members, _, cells) in tree.best.iter().flat_map(|(_, rows)| rows) {
                // Cells beyond the campaigns count totals.
                let cells: Cells = cells.iter().filter_map(|&cell| campaigns.get(cell as usize).copied()).collect();
                chosen.extend(self.members[members.clone()].iter().map(|customer| (customer.index(), cells.clone())));
            }
        }
        let rows = self.certain.iter().enumerate();
        self.problem
            .assignment(rows.map(|(index, row)| row.iter().chain(chosen.get(&index).into_iter().flatten()).copied()))
    }
}

/// Takes out the cells and the value that all choices share, so that customers with the same choices become equal.
fn extract_common_part(choices: &mut [Choice]) -> (IBig, Cells) {
    let value = choices[0].value.clone();
    let is_shared = |cell: &u32| choices[1..].iter().all(|choice| choice.taken.binary_search(cell).is_ok());
    let cells: Cells = choices[0].taken.iter().copied().filter(is_shared).collect();
    for choice in choices {
        choice.value -= &value;
        choice.taken.retain(|cell| cells.binary_search(cell).is_err());
    }
    (value, cells)
}

/// Splits the groups into sets that share no campaign, and solves the linear programme of each.
fn split<'a>(problem: &'a Problem<'a>, whole: &Node, budget: &mut Budget) -> Result<Vec<Component<'a>>, Limit> {
    let cells = |group: &Group| group.choices.iter().flat_map(Choice::cells).collect_vec();
    let mut linked = UnionFind::<u32>::new(whole.places.len());
    for (one, other) in whole.groups.iter().flat_map(|group| cells(group).into_iter().tuple_windows()) {
        linked.union(one, other);
    }
    let sets = whole.groups.iter().into_group_map_by(|group| cells(group).first().map(|&cell| linked.find(cell)));
    let mut components = Vec::new();
    for (_, groups) in sets.into_iter().sorted_by_key(|&(root, _)| root) {
        let campaigns = groups.iter().flat_map(|group| cells(group)).sorted_unstable().dedup().collect_vec();
        check_campaigns(campaigns.len())?;
        let mut root = Node::new(
            groups.iter().map(|group| renumbered(group, &campaigns)).collect(),
            campaigns.iter().map(|&campaign| whole.places[campaign as usize]).collect(),
            campaigns.iter().map(|&campaign| whole.prices[campaign as usize].clone()).collect(),
        );
        let solved = Relaxation::solve(problem, &mut root, None, budget)?.is_some();
        let relaxed = (root.prices.clone(), root.bound());
        components.push(Component { campaigns, relaxed, solved, tree: Tree::new(problem, root) });
    }
    Ok(components)
}

pub(super) fn check_campaigns(linked: usize) -> Result<(), Limit> {
    if linked > MAX_COMPONENT_CAMPAIGNS {
        let limit = grouped(MAX_COMPONENT_CAMPAIGNS);
        return Err(Limit::Size(format!("branch and bound links more than its limit of {limit} campaigns")));
    }
    Ok(())
}

/// The group with each cell replaced by its position in `campaigns`.
fn renumbered(group: &Group, campaigns: &[u32]) -> Group {
    let choices = group.choices.iter().cloned().map(|mut choice| {
        let cells = choice.taken.iter_mut().chain(choice.free.iter_mut().map(|(cell, _)| cell));
        cells.for_each(|cell| *cell = campaigns.partition_point(|campaign| campaign < cell) as u32);
        choice
    });
    Group { members: group.members.clone(), choices: choices.collect() }
}
