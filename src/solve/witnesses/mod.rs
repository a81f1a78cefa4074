//! Lists the valid assignments of an instance, by the definition: zero cells and rows that earn nothing count too.
//!
//! The solver finds the first. From there a [`tree`] search fixes one customer's row after another, pruned by an exact
//! [`bound`]. When it has found nothing for a while, the rows fixed so far leave a smaller instance, and the solver
//! says whether that is a dead end.

mod bound;
mod sample;
mod subsets;
mod table;
#[cfg(test)]
mod tests;
mod tree;

use std::sync::Arc;
use std::time::Duration;

use super::{Answer, Deadline, Limit, Options, search};
use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance, InstanceBuilder, check};
use bound::Bound;
pub(crate) use sample::sample_witnesses;
use table::Table;
use tree::{Step, Tree};

/// The tree search asks the solver after this much fruitless work, in cells. That takes about as long as a small solve.
const PATIENCE: usize = 20_000;

/// Every assignment that passes [`check`], once each, in an order that depends on the instance alone.
///
/// Assignments are found as they are asked for. If a limit stops the search, the last item is an error.
///
/// ```
/// use sat2mcap::{cnf::Formula, reduction::Reduction, solve::witnesses};
///
/// let reduction = Reduction::new(&Formula::example());
/// let all: Vec<_> = witnesses(reduction.instance(), None).collect::<Result<_, _>>()?;
/// assert_eq!(all.len(), 72);
/// # Ok::<(), sat2mcap::solve::Limit>(())
/// ```
pub fn witnesses(instance: &Instance, timeout: Option<Duration>) -> Witnesses<'_> {
    Witnesses { instance, deadline: Deadline::after(timeout), patience: PATIENCE, state: State::Fresh }
}

/// The iterator of [`witnesses`].
pub struct Witnesses<'a> {
    instance: &'a Instance,
    deadline: Deadline,
    patience: usize,
    state: State,
}

enum State {
    Fresh,
    /// The first assignment is out. A caller who wants no more does not pay for the bound.
    After(Assignment),
    Searching(Tree),
    Ended,
}

impl<'a> Witnesses<'a> {
    /// The valid assignments other than `known`, which must be one.
    pub(crate) fn other_than(instance: &'a Instance, known: Assignment, deadline: Deadline) -> Self {
        Self { instance, deadline, patience: PATIENCE, state: State::After(known) }
    }

    /// Leaves the state at `Ended` unless it finds one.
    fn find_next(&mut self) -> Result<Option<Assignment>, Limit> {
        let mut tree = match std::mem::replace(&mut self.state, State::Ended) {
            State::Ended => return Ok(None),
            State::Fresh => {
                let first = completion(self.instance, &[], self.deadline)?;
                self.state = first.clone().map_or(State::Ended, State::After);
                return Ok(first);
            }
            State::After(first) => {
                let bound = Bound::new(Table::new(self.instance)?, self.deadline)?;
                Tree::at(Arc::new(bound), self.instance.customers().collect(), &first)
            }
            State::Searching(tree) => tree,
        };
        let found = loop {
            self.deadline.check()?;
            match tree.advance(self.patience) {
                Step::Exhausted => return Ok(None),
                Step::Found(assignment) => break assignment,
                Step::Stalled => match completion(self.instance, &tree.back_to_doubt(), self.deadline)? {
                    None => tree.prune(),
                    Some(rest) => {
                        tree.follow(&rest);
                        break tree.assignment();
                    }
                },
            }
        };
        self.state = State::Searching(tree);
        Ok(Some(found))
    }
}

impl Iterator for Witnesses<'_> {
    type Item = Result<Assignment, Limit>;

    fn next(&mut self) -> Option<Self::Item> {
        self.find_next().transpose()
    }
}

impl std::iter::FusedIterator for Witnesses<'_> {}

impl std::fmt::Debug for Witnesses<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Witnesses").finish_non_exhaustive()
    }
}

/// Rows for the other customers that make a valid assignment with `fixed`, the rows of the first few.
fn completion(
    instance: &Instance,
    fixed: &[(Customer, &[Campaign])],
    deadline: Deadline,
) -> Result<Option<Assignment>, Limit> {
    let outcome = search(&remainder(instance, fixed), &Options::default(), deadline, &|_| {});
    match outcome.answer {
        Answer::No => Ok(None),
        Answer::Yes => {
            let rest = outcome.assignment.unwrap_or_default();
            let cells = rest.rows().flat_map(|(customer, row)| {
                row.iter().map(move |&campaign| (Customer::from_index(fixed.len() + customer.index()), campaign))
            });
            Ok(Some(Assignment::new(cells)))
        }
        _ => Err(outcome.limit.unwrap_or(Limit::Time)),
    }
}

/// The instance without its first customers, and without the places and the fitness of their `fixed` rows.
fn remainder(instance: &Instance, fixed: &[(Customer, &[Campaign])]) -> Instance {
    const VALID: &str = "a part of a valid instance is valid";
    let cells = || fixed.iter().flat_map(|&(customer, row)| row.iter().map(move |&campaign| (customer, campaign)));
    let mut taken = vec![0; instance.campaign_count()];
    cells().for_each(|(_, campaign)| taken[campaign.index()] += 1);

    let mut builder = InstanceBuilder::new();
    for (campaign, taken) in instance.campaigns().zip(taken) {
        let (min, max) = (instance.min(campaign).saturating_sub(taken), instance.max(campaign) - taken);
        builder
            .add_campaign(instance.campaign_name(campaign), instance.weight(campaign).clone(), min, max)
            .expect(VALID);
    }
    let responses: Vec<_> = instance.responses().map(|response| builder.add_response(None, response.clone())).collect();
    for customer in instance.customers().skip(fixed.len()) {
        let preferences = instance.preferences(customer).iter().map(|cell| (cell.campaign, cell.value.clone()));
        let response = responses[instance.response_id(customer).index()];
        builder.add_customer(instance.customer_name(customer), preferences, response).expect(VALID);
    }
    let mut rest = builder.finish_unchecked();
    let earned = check(instance, &Assignment::new(cells())).fitness;
    rest.set_target(Some(instance.target().and_then(|target| target.minus(&earned)).unwrap_or(Decimal::ZERO)));
    rest
}
