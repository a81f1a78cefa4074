//! Lets several searches take turns at one gap, since each is hopeless on some instances that another finds easy.

use itertools::Itertools;

use super::budget::Budget;
use super::gap::Gap;
use super::outcome::{Finish, Limit};
use super::tuning::SHORTEST_TURN;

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

    /// Gives turns until the gap is closed, or no search is due before `horizon`.
    pub(super) fn play(&mut self, horizon: u64, gap: &mut Gap, budget: &mut Budget) -> Result<Option<Finish>, Limit> {
        while let Some(index) = self.players.iter().map(Player::due).position_min()
            && self.players[index].due() <= horizon
        {
            let is_alone = self.players.len() == 1 && horizon == u64::MAX;
            let player = &mut self.players[index];
            // Turns grow, since a search loses a little each time that it pauses.
            let allowance = if is_alone { u64::MAX } else { SHORTEST_TURN.max(player.spent / 2) };
            let before = budget.spent();
            let result = player.search.take_turn(gap, allowance, budget);
            player.spent += (budget.spent() - before).max(1);
            match result {
                Ok(()) if gap.is_closed() => return Ok(Some(player.search.finish())),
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

/// Runs one search to the end.
#[cfg(test)]
pub(super) fn run_alone(mut search: impl Search, gap: &mut Gap, budget: &mut Budget) -> Result<Finish, Limit> {
    while !gap.is_closed() {
        search.take_turn(gap, SHORTEST_TURN, budget)?;
    }
    Ok(search.finish())
}
