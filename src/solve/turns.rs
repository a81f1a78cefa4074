//! An interleaved portfolio: several searches take turns at one gap, since each is hopeless on some instances that
//! another finds easy.

use itertools::Itertools;

use super::budget::Budget;
use super::gap::Gap;
use super::outcome::{Finish, Limit};
use super::tuning::{DOUBTFUL, FAVOURITE_GROWTH, LONG_SHOT, SHORTEST_TURN};

/// A method that can pause.
pub(super) trait Search {
    /// For a trace.
    fn name(&self) -> &'static str;

    /// Works for about `allowance`, or less if it comes to the end of a phase.
    fn take_turn(&mut self, gap: &mut Gap, allowance: u64, budget: &mut Budget) -> Result<(), Limit>;

    /// The work that its next turn needs at least, because it cannot pause sooner.
    fn entry_work(&self) -> u64;

    fn outlook(&self) -> Outlook;

    /// What it did, once it has closed the gap.
    fn finish(&self) -> Finish;
}

/// What a search expects of its next turns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    /// What is left is just its kind of question, so the other searches are long shots.
    Favourite,
    Open,
    /// What is left is a kind of question that it is poor at.
    Doubtful,
    /// It has nothing more to try. Only a heuristic comes to this.
    Spent,
}

struct Player<'a> {
    search: Box<dyn Search + 'a>,
    /// Its work counts this many times.
    handicap: u64,
    spent: u64,
}

/// The search that will have worked least goes next. So the quickest is slowed by about the number of searches.
#[derive(Default)]
pub(super) struct Turns<'a> {
    players: Vec<Player<'a>>,
    /// Why the last search that left was too large.
    refusal: Option<Limit>,
}

impl<'a> Turns<'a> {
    pub(super) fn enter(&mut self, search: impl Search + 'a, handicap: u64) {
        self.players.push(Player { search: Box::new(search), handicap, spent: 0 });
    }

    pub(super) fn refuse(&mut self, limit: Limit) {
        self.refusal = Some(limit);
    }

    fn handicap(&self, index: usize) -> u64 {
        let favourite = self.players.iter().position(|player| player.search.outlook() == Outlook::Favourite);
        let Player { search, handicap, .. } = &self.players[index];
        if favourite.is_some_and(|favourite| favourite != index) {
            LONG_SHOT
        } else if search.outlook() == Outlook::Doubtful {
            DOUBTFUL.max(*handicap)
        } else {
            *handicap
        }
    }

    /// What the player will have worked once its next turn is under way, times its handicap.
    fn due(&self, index: usize) -> u64 {
        let Player { search, spent, .. } = &self.players[index];
        spent.saturating_add(search.entry_work()).saturating_mul(self.handicap(index))
    }

    /// Gives turns until the gap is closed, or no search is due before `horizon`.
    pub(super) fn play(&mut self, horizon: u64, gap: &mut Gap, budget: &mut Budget) -> Result<Option<Finish>, Limit> {
        while !gap.is_closed()
            && let Some(index) = (0..self.players.len()).map(|index| self.due(index)).position_min()
            && self.due(index) <= horizon
        {
            let others = (0..self.players.len()).filter(|&other| other != index);
            let until = others.map(|other| self.due(other)).fold(horizon, u64::min) / self.handicap(index);
            let player = &mut self.players[index];
            // Turns grow, since a search loses a little each time that it pauses. A favourite's grow the fastest.
            let is_favourite = player.search.outlook() == Outlook::Favourite;
            let grown = if is_favourite { player.spent.saturating_mul(FAVOURITE_GROWTH) } else { player.spent / 2 };
            let allowance = until.saturating_sub(player.spent).max(grown).max(SHORTEST_TURN.get() as u64);
            let before = budget.spent();
            let result = player.search.take_turn(gap, allowance, budget);
            player.spent += (budget.spent() - before).max(1);
            gap.trace(player.search.name(), budget);
            match result {
                Ok(()) if gap.is_closed() => return Ok(Some(player.search.finish())),
                Ok(()) if player.search.outlook() == Outlook::Spent => drop(self.players.remove(index)),
                Ok(()) => {}
                Err(limit @ Limit::Size(_)) => {
                    self.players.remove(index);
                    self.refuse(limit);
                }
                Err(limit) => return Err(limit),
            }
        }
        Ok(None)
    }

    /// Gives turns until the gap is closed, or says why nobody is left.
    pub(super) fn play_to_the_end(mut self, gap: &mut Gap, budget: &mut Budget) -> Result<Finish, Limit> {
        let finish = self.play(u64::MAX, gap, budget)?;
        finish.ok_or_else(|| self.refusal.unwrap_or_else(|| Limit::Size("no exact method applies".into())))
    }
}
