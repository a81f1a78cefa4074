//! Chooses among the exact methods, from the instance's numbers alone.
//!
//! Clause learning suits instances in which a campaign's cells are worth about the same, such as reductions.
//! Branch and bound suits instances with few campaigns. Each is hopeless on some of the other's, so where
//! both apply they take turns of growing length.

use super::budget::{Budget, Stop};
use super::standing::{Ending, Standing};
use super::{Deadline, Limit, counting, polynomial, priced};
use crate::mcap::Instance;

/// Up to here a linear programme is quick enough to try beside clause learning.
const MAX_CAMPAIGNS_FOR_TURNS: usize = 256;
/// About a tenth of a second.
const FIRST_TURN: u64 = 3_000_000;

type Engine = fn(&Instance, &mut Standing, &mut Budget) -> Result<String, Stop>;

pub(super) fn run(instance: &Instance, standing: &mut Standing, deadline: Deadline) -> Ending {
    let ceiling = standing.ceiling;
    if let Some(ending) = polynomial::run(instance, standing, deadline) {
        return ending;
    } else if standing.is_settled() {
        return Ok("prices: t is above what the campaigns earn with their best customers in every place".into());
    }
    let no_room = standing.is_deciding() && standing.floor() == ceiling.bound;
    let counting_suits = no_room || counting::suits(instance, ceiling);
    let mut engines: Vec<Engine> =
        if counting_suits { vec![counting::run, priced::run] } else { vec![priced::run, counting::run] };
    let take_turns = counting_suits && instance.campaign_count() <= MAX_CAMPAIGNS_FOR_TURNS;
    let mut turn = FIRST_TURN;
    let mut refusal = Limit::Time;
    while let Some(&engine) = engines.first() {
        let mut budget = Budget::new(deadline, if take_turns && engines.len() > 1 { turn } else { u64::MAX });
        match engine(instance, standing, &mut budget) {
            Ok(reason) => return Ok(reason),
            Err(Stop::Limit(Limit::Time)) => return Err(Limit::Time),
            Err(Stop::Limit(limit)) => {
                refusal = limit;
                engines.remove(0);
            }
            Err(Stop::OutOfWork) => {
                engines.rotate_left(1);
                turn = turn.saturating_mul(2);
            }
        }
    }
    Err(refusal)
}
