//! The two kinds of prices that a core is built at, and how losses at them turn into fitness.

use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use crate::mcap::Decimal;
use crate::solve::budget::Budget;
use crate::solve::outcome::{Limit, Price};
use crate::solve::prices::ExactPrices;
use crate::solve::problem::Problem;

#[derive(Clone)]
pub(in crate::solve) enum Pricing {
    /// The problem's ceilings. They may be millions of digits apart, so they are never written out as whole numbers.
    Ceiling,
    Optimised(Arc<ExactPrices>),
}

impl Pricing {
    pub(in crate::solve) fn zero(problem: &Problem, budget: &mut Budget) -> Result<Self, Limit> {
        Ok(Self::Optimised(Arc::new(ExactPrices::zero(problem, budget)?)))
    }

    /// U less `fitness`, unless that is negative.
    pub(in crate::solve) fn room_above(&self, problem: &Problem, fitness: &Decimal) -> Option<IBig> {
        match self {
            Self::Ceiling => Some(problem.to_units(&problem.ceiling_bound.minus(fitness)?)),
            Self::Optimised(prices) => {
                Some(&prices.bound - problem.to_units(fitness)).filter(|room| *room >= IBig::ZERO)
            }
        }
    }

    /// The highest possible fitness that is at most U.
    pub(in crate::solve) fn bound(&self, problem: &Problem) -> Decimal {
        self.fitness_after(problem, &IBig::ZERO)
    }

    /// The highest possible fitness that loses at least `loss`, or 0.
    pub(in crate::solve) fn fitness_after(&self, problem: &Problem, loss: &IBig) -> Decimal {
        match self {
            Self::Ceiling if loss.is_zero() => problem.ceiling_bound.clone(),
            Self::Ceiling => {
                let loss = problem.fitness_below(&(loss + &problem.step_units - 1));
                problem.ceiling_bound.minus(&loss).unwrap_or_default()
            }
            Self::Optimised(prices) => problem.fitness_below(&(&prices.bound - loss)),
        }
    }

    /// By campaign: its price without the sign.
    pub(in crate::solve) fn magnitudes(&self, problem: &Problem) -> Vec<Decimal> {
        let magnitude = |price: &IBig| Decimal::from_big(price.unsigned_abs(), problem.unit);
        match self {
            Self::Ceiling => problem.ceilings.clone(),
            Self::Optimised(exact) => exact.market.prices.iter().map(magnitude).collect(),
        }
    }

    /// By campaign.
    pub(in crate::solve) fn prices(&self, problem: &Problem) -> Vec<Price> {
        match self {
            Self::Ceiling => problem.ceilings.iter().cloned().map(Price::from).collect(),
            Self::Optimised(exact) => exact.market.prices.iter().map(|it| Price::of_units(it, problem.unit)).collect(),
        }
    }
}
