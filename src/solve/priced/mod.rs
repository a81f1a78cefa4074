//! The exact search by prices and branch and bound.
//!
//! At any prices λ, `U = Σ_i max_S (value_i(S) − λ(S)) + Σ_j max(λ_j·min_j, λ_j·max_j)` bounds F, and U − F is
//! a sum of losses. So only the customers with a second row that loses at most the room can change: the core.
//! Each round solves the core of a small room, whose linear programme also yields better prices, and the
//! room widens until it covers the gap.

mod core;
mod node;
mod pricing;
pub(super) mod refutation;
mod relaxation;
pub(super) mod scaled;
mod screen;
mod shape;
mod simplex;
pub(super) mod survey;
mod tree;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use self::core::Core;
use super::budget::{Budget, Stop};
use super::heuristic::{Guide, Quote};
use super::standing::Standing;
use crate::mcap::Instance;
use crate::text::count;
use scaled::Scaled;
use survey::Survey;

/// Nodes between two reports to the standing.
const SLICE: usize = 16;
/// Prices can creep across a wide span of magnitudes. The search is complete without better ones.
const MAX_REPRICINGS: usize = 40;

pub(super) fn run(instance: &Instance, standing: &mut Standing, budget: &mut Budget) -> Result<String, Stop> {
    search(&Scaled::new(instance, standing.ceiling)?, standing, budget).map(|(reason, _)| reason)
}

/// Settles the standing. Also returns the best prices found, if any were needed.
pub(super) fn search(
    scaled: &Scaled,
    standing: &mut Standing,
    budget: &mut Budget,
) -> Result<(String, Option<Survey>), Stop> {
    let instance = scaled.instance;
    let guide = Guide::new(instance, standing, budget.deadline)?;
    let guess = guide.guess(budget.deadline.halved());
    guess.quotes.iter().try_for_each(|quote| guide.suggest(quote, standing, budget.deadline))?;
    if standing.is_settled() {
        return Ok(("prices: the assignment they suggest settles it".into(), None));
    }
    let mut survey = Survey::new(scaled, scaled.exact_prices(&guess), budget.deadline)?;
    let mut width = Width::new(instance);
    let (mut nodes, mut core_size, mut repricings) = (0, 0, 0);
    loop {
        standing.lower_bound_to(scaled.to_decimal(&survey.bound));
        let room = &survey.bound - scaled.to_units(&standing.floor());
        if room < IBig::ZERO {
            standing.rule_out(&standing.floor());
        }
        if standing.is_settled() {
            break;
        }
        let reach = width.reach(&survey, &scaled.step, &room);
        let mut core = Core::new(scaled, &survey, &reach, budget)?;
        core_size = core.customer_count();
        // A core that covers the room needs no better prices to show that it has nothing to offer.
        let is_refuted = reach == room && core.bound().is_none_or(|bound| bound < &survey.bound - &room);
        if !is_refuted
            && repricings < MAX_REPRICINGS
            && let Some((better, promised)) = reprice(scaled, &survey, &core, budget)?
        {
            repricings += 1;
            // Prices that keep a solved core's promise are the best there are, and a small core will do again.
            // Otherwise the width stays only while the excess shrinks fast.
            let excess = &better.bound - &promised;
            if core.is_relaxation_solved() && excess < scaled.step {
                width = Width::new(instance);
            } else if !core.is_relaxation_solved() || excess > (&survey.bound - &promised) / 4 {
                width.widen();
            }
            survey = better;
            standing.lower_bound_to(scaled.to_decimal(&survey.bound));
            guide.suggest(
                &Quote::sharp(scaled.approximate_prices(&survey.prices, guess.unit)),
                standing,
                budget.deadline,
            )?;
            continue;
        }
        // A core that leaves some of the room out is only worth a short search for a good assignment.
        let mut allowance = if reach == room { usize::MAX } else { width.customers };
        let outside = &survey.bound - &reach - 1;
        loop {
            let floor = scaled.to_units(&standing.floor());
            let advanced = core.advance(&floor, SLICE, budget);
            if let Some(value) = core.best_value() {
                standing.offer(scaled.to_decimal(&value), || core.best_assignment(&survey));
            }
            let bound = core.bound().into_iter().chain([&floor - 1, IBig::clone(&outside)]).max().unwrap_or_default();
            standing.lower_bound_to(scaled.to_decimal(&bound));
            let searched = advanced?;
            nodes += searched;
            allowance = allowance.saturating_sub(searched);
            let covered = scaled.to_units(&standing.floor()) > outside;
            if searched == 0 || standing.is_settled() || (allowance == 0 && !covered) {
                break;
            }
        }
        width.widen();
    }
    let reason = match nodes {
        0 => "prices: optimised prices bound F closely enough to settle it".into(),
        _ => format!(
            "prices, then branch and bound: {} on a core of {}",
            count(nodes, "node"),
            count(core_size, "customer")
        ),
    };
    Ok((reason, Some(survey)))
}

/// How much of the room a core covers.
struct Width {
    customers: usize,
    all_customers: usize,
    /// Once the core has all customers, the reach is doubled this many times.
    doublings: usize,
}

impl Width {
    fn new(instance: &Instance) -> Self {
        let all_customers = instance.customer_count();
        Self { customers: (40 * instance.campaign_count()).min(all_customers / 2).max(1), all_customers, doublings: 0 }
    }

    fn reach(&self, survey: &Survey, step: &IBig, room: &IBig) -> IBig {
        let narrowest = survey.margin_at_rank(self.customers).max(step / 2);
        (narrowest << self.doublings.min(room.bit_len())).min(room.clone())
    }

    fn widen(&mut self) {
        if self.customers < self.all_customers {
            self.customers *= 4;
        } else {
            self.doublings = (2 * self.doublings + 2).min(1 << 26);
        }
    }
}

/// The survey at the prices of the core's linear programme if they are better, and the bound it promised.
fn reprice(scaled: &Scaled, survey: &Survey, core: &Core, budget: &Budget) -> Result<Option<(Survey, IBig)>, Stop> {
    let worthwhile = &survey.bound - &scaled.step / 4;
    let Some((prices, promised)) = core.relaxed_prices(survey).filter(|(_, promised)| *promised < worthwhile) else {
        return Ok(None);
    };
    let better = Survey::new(scaled, prices, budget.deadline)?;
    Ok((better.bound < worthwhile).then_some((better, promised)))
}
