//! Lets several searches take turns at one gap, since each is hopeless on some instances that another finds easy.

use super::budget::Budget;
use super::gap::Gap;
use super::outcome::{Finish, Limit};

/// The shortest turn: about a millisecond.
const SHORTEST_TURN: u64 = 200_000;

/// A method that can pause. Given enough turns, it closes the gap or stops at a limit.
pub(super) trait Search {
    /// Works for about `allowance`, or less if it comes to the end of a phase.
    fn take_turn(&mut self, gap: &mut Gap, allowance: u64, budget: &mut Budget) -> Result<(), Limit>;

    /// The work that its next turn needs at least, because it cannot pause sooner.
    fn entry_work(&self) -> u64;

    /// What it did, once it has closed the gap.
    fn finish(&self) -> Finish;
}

struct Player<'a> {
    search: Box<dyn Search + 'a>,
    /// Its work counts this many times.
    handicap: u64,
    spent: u64,
}

impl Player<'_> {
    fn due(&self) -> u64 {
        self.spent.saturating_add(self.search.entry_work()).saturating_mul(self.handicap)
    }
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

    pub(super) fn is_empty(&self) -> bool {
        self.players.is_empty()
    }

    /// Drops every search so far.
    pub(super) fn clear(&mut self) {
        self.players.clear();
    }

    pub(super) fn refuse(&mut self, limit: Limit) {
        self.refusal = Some(limit);
    }

    /// Gives one turn to a search that is due before `horizon`.
    pub(super) fn play(&mut self, horizon: u64, gap: &mut Gap, budget: &mut Budget) -> Result<Turn, Limit> {
        let next = (0..self.players.len()).min_by_key(|&index| self.players[index].due());
        let Some(index) = next.filter(|&index| self.players[index].due() <= horizon) else {
            return Ok(Turn::NobodyDue);
        };
        let is_alone = self.players.len() == 1 && horizon == u64::MAX;
        let player = &mut self.players[index];
        // Turns grow, since a search loses a little each time that it pauses.
        let allowance = if is_alone { u64::MAX } else { SHORTEST_TURN.max(player.spent / 2) };
        let before = budget.spent();
        let result = player.search.take_turn(gap, allowance, budget);
        player.spent += (budget.spent() - before).max(1);
        match result {
            Ok(()) if gap.is_closed() => return Ok(Turn::Closed(player.search.finish())),
            Ok(()) => {}
            Err(limit @ Limit::Size(_)) => {
                self.players.remove(index);
                self.refuse(limit);
            }
            Err(limit) => return Err(limit),
        }
        Ok(Turn::Open)
    }

    /// Why nobody is left.
    pub(super) fn into_refusal(self) -> Limit {
        self.refusal.unwrap_or_else(|| Limit::Size("no exact method applies".into()))
    }
}

pub(super) enum Turn {
    Closed(Finish),
    Open,
    NobodyDue,
}

/// Runs one search to the end.
#[cfg(test)]
pub(super) fn run_alone(mut search: impl Search, gap: &mut Gap, budget: &mut Budget) -> Result<Finish, Limit> {
    while !gap.is_closed() {
        search.take_turn(gap, SHORTEST_TURN, budget)?;
    }
    Ok(search.finish())
}
