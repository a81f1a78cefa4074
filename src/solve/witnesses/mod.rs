//! Lists the valid assignments of an instance, by the definition: zero cells and rows that earn nothing count too.
//!
//! The solver finds the first. From there a [`walk`] fixes one customer's row after another, from those of the core.
//! When it has found nothing for a while, the rows fixed so far leave a smaller instance, and the solver says whether
//! that is a dead end.

mod sample;
mod space;
mod subsets;
#[cfg(test)]
mod tests;
mod walk;

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;

use super::part::Part;
use super::tuning::LISTING_PATIENCE;
use super::{Answer, Deadline, Limit, Options, search};
use crate::mcap::{Assignment, Customer, Instance, check};
pub(crate) use sample::sample_witnesses;
use space::Space;
use walk::{Advance, Walk};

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
    Witnesses { instance, deadline: Deadline::after(timeout), patience: LISTING_PATIENCE, state: State::Fresh }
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
    /// The first assignment is out. A caller who wants no more does not pay for the core.
    After(Assignment),
    Searching(Walk),
    Ended,
}

impl<'a> Witnesses<'a> {
    /// The valid assignments other than `known`, which must be one.
    pub(crate) fn other_than(instance: &'a Instance, known: Assignment, deadline: Deadline) -> Self {
        Self { instance, deadline, patience: LISTING_PATIENCE, state: State::After(known) }
    }

    /// Leaves the state at `Ended` unless it finds one.
    fn find_next(&mut self) -> Result<Option<Assignment>, Limit> {
        let mut walk = match std::mem::replace(&mut self.state, State::Ended) {
            State::Ended => return Ok(None),
            State::Fresh => {
                let first = self.completion(self.instance.customers().collect(), &Assignment::default())?;
                self.state = first.clone().map_or(State::Ended, State::After);
                return Ok(first);
            }
            State::After(first) => {
                let space = Space::new(self.instance, self.deadline)?;
                // Those who touch the most campaigns go first, so that dead ends show early.
                let order = self.instance.customers().sorted_by_key(|&it| Reverse(self.instance.liked(it).len()));
                Walk::at(Arc::new(space), order.collect(), &first)
            }
            State::Searching(walk) => walk,
        };
        let found = loop {
            self.deadline.check()?;
            match walk.advance(self.patience) {
                Advance::Exhausted => return Ok(None),
                Advance::Found(assignment) => break assignment,
                Advance::Stalled => match self.completion(walk.back_to_doubt(), &walk.assignment())? {
                    None => walk.prune(),
                    Some(rest) => {
                        walk.follow(&rest);
                        break walk.assignment();
                    }
                },
            }
        };
        self.state = State::Searching(walk);
        Ok(Some(found))
    }

    /// Rows for `customers` that make a valid assignment with the `fixed` rows of the others.
    fn completion(&self, customers: Vec<Customer>, fixed: &Assignment) -> Result<Option<Assignment>, Limit> {
        let taken = fixed.counts(self.instance.campaign_count());
        let mut rest = Part::new(self.instance, customers, |campaign| taken[campaign.index()]);
        let missing = self.instance.target().and_then(|target| target.minus(&check(self.instance, fixed).fitness));
        rest.instance.set_target(Some(missing.unwrap_or_default()));
        let outcome = rest.restore(search(&rest.instance, &Options::default(), self.deadline));
        match outcome.answer {
            Answer::No => Ok(None),
            Answer::Yes => Ok(outcome.assignment),
            _ => Err(outcome.limit.unwrap_or(Limit::Time)),
        }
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
