//! The exact search by clause learning.
//!
//! At the ceiling prices, U − F is a sum of losses, one for each place of each campaign. A cell that loses
//! more than the room is impossible. With no room only counting constraints are left, which a presolve
//! shrinks and `CaDiCaL` decides. With room, the losses become soft constraints, and the search tries a small
//! room first because its model is far smaller.

pub(super) mod clauses;
mod engine;
mod joins;
mod literal;
mod losses;
pub(super) mod model;
pub(super) mod presolve;

use super::budget::{Budget, Stop};
use super::ceiling::Ceiling;
use super::standing::Standing;
use crate::mcap::{Decimal, Instance};
use crate::text::count;
pub(super) use literal::Lit;
use model::{Model, ZeroCells};

/// Whether the cells of a campaign are worth about the same, and its places few: then counting is all there is.
pub(super) fn suits(instance: &Instance, ceiling: &Ceiling) -> bool {
    let campaigns = instance.campaign_count();
    let places: usize = instance.campaigns().map(|campaign| instance.capacity(campaign)).sum();
    if campaigns < 8 || places > 16 * campaigns {
        return false;
    }
    let below_price = instance.customers().flat_map(|customer| {
        let peak = &ceiling.peaks[instance.response_id(customer).index()];
        instance.worths(customer).filter(|(campaign, worth)| worth.times(peak) != ceiling.prices[campaign.index()])
    });
    2 * below_price.count() <= instance.preference_count()
}

pub(super) fn run(instance: &Instance, standing: &mut Standing, budget: &mut Budget) -> Result<String, Stop> {
    let ceiling = standing.ceiling;
    let (mut room, mut zero_cells) = (Decimal::ZERO, ZeroCells::All);
    loop {
        let model = Model::new(instance, ceiling, &room, zero_cells, budget.deadline)?;
        let presolved = presolve::Presolved::of(&model);
        losses::minimise(&model, &presolved, &room, standing, budget)?;
        let Some(needed) = ceiling.bound.minus(&standing.floor()).filter(|_| !standing.is_settled()) else {
            let (variables, constraints) =
                (count(presolved.variable_count(), "variable"), count(presolved.constraint_count(), "constraint"));
            return Ok(if room.is_zero() {
                format!("prices leave no room; CaDiCaL decided the {variables} and {constraints} left by presolve")
            } else {
                format!("prices, then CaDiCaL on the least loss within a room of {}", room.abbreviated())
            });
        };
        (room, zero_cells) = if model.is_partial {
            (room.min(needed), ZeroCells::All)
        } else {
            (widened(&room, ceiling).filter(|wider| *wider < needed).unwrap_or(needed), ZeroCells::Few)
        };
    }
}

/// A room in which about twice as many campaigns can afford an empty place, and at least twice as wide.
fn widened(room: &Decimal, ceiling: &Ceiling) -> Option<Decimal> {
    let mut prices: Vec<_> = ceiling.prices.iter().filter(|price| !price.is_zero()).collect();
    prices.sort_unstable();
    let affordable = prices.partition_point(|price| *price <= room);
    let price = prices.get(2 * affordable).or(prices.last()).filter(|price| **price > room)?;
    Some(Decimal::clone(price).max(room.times(&2.into())))
}
