//! The exact search by clause learning, at any prices.
//!
//! With no room, a core is only counting constraints, which a presolve shrinks and CaDiCaL decides. With room, its
//! constraints are first tried without the losses. If they have no solution, no assignment is within the room, and where
//! the room comes only of prices that are a little off, any solution reaches the floor. Only once a solution falls
//! short do the losses become soft constraints. The search starts with no room, because that model is far smaller.

mod cnf;
mod encoding;
#[cfg_attr(any(target_family = "wasm", feature = "batsat"), path = "batsat_engine.rs")]
mod engine;
mod groups;
mod joins;
mod literal;
mod losses;
mod model;
mod padding;
mod presolve;

use dashu_int::IBig;

use super::budget::Budget;
use super::core::{Core, Pricing, ZeroCells};
use super::gap::Gap;
use super::outcome::{Finish, Limit, Technique};
use super::problem::Problem;
use super::tuning::FEW_VARIABLES;
use super::turns::Search;
use crate::mcap::Decimal;
use crate::text::count;
pub(super) use cnf::{Cnf, Count};
pub(super) use encoding::{Origin, Sink};
pub(super) use literal::Lit;
use losses::{Finding, Minimiser};
pub(super) use model::Meaning;
use model::Model;
use presolve::Presolved;

/// Invariant: the gap's bound already rules out every room narrower than this one that was searched to its end.
pub(super) struct ClauseSearch<'a> {
    problem: &'a Problem<'a>,
    pricing: Pricing,
    room: IBig,
    /// Those of a model that proves bounds: relaxed, until padding has failed.
    zero_cells: ZeroCells,
    /// Whether to try first without padded rows. That model is far smaller, and often has a solution.
    tries_unpadded: bool,
    /// Whether a solution has fallen short, so that the losses must be weighed.
    weighs_losses: bool,
    /// There is none before the model of this room is built.
    attempt: Option<Attempt>,
    /// About the work of building it.
    setup: u64,
    /// The variables and the constraints that presolve left of the last model.
    presolved: (usize, usize),
}

struct Attempt {
    model: Model,
    presolved: Presolved,
    /// There is none if so few variables are left that every valuation can be tried.
    minimiser: Option<Minimiser>,
    /// Whether the core lacks some lower bound.
    is_relaxed: bool,
    /// Whether the core has no loss at all, so that every solution reaches U.
    is_lossless: bool,
}

impl<'a> ClauseSearch<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, pricing: Pricing) -> Self {
        // U need not be a possible fitness, so the narrowest room is U mod step. Nothing assumes that a solution within
        // it reaches the highest fitness: each is rated, unless the core has no loss at all.
        let room = pricing.room_above(problem, &pricing.fitness_after(problem, &IBig::ZERO)).unwrap_or_default();
        let setup = if let Pricing::Ceiling = pricing { 0 } else { 8 * problem.pass_work() };
        Self {
            problem,
            pricing,
            room,
            zero_cells: ZeroCells::Relaxed,
            tries_unpadded: false,
            weighs_losses: false,
            attempt: None,
            setup,
            presolved: (0, 0),
        }
    }

    fn build(&mut self, budget: &mut Budget) -> Result<Attempt, Limit> {
        let zero_cells = if self.tries_unpadded { ZeroCells::Unpadded } else { self.zero_cells };
        let core = Core::new(self.problem, &self.pricing, self.room.clone(), zero_cells)?;
        let mut model = Model::new(&core, budget)?;
        let (is_relaxed, is_lossless) = (core.is_relaxed, model.penalties.is_empty());
        drop(core);
        if !self.weighs_losses {
            model.penalties = Vec::new();
        }
        let mut presolved = Presolved::of(&model, budget)?;
        self.presolved = (presolved.variable_count(), presolved.constraint_count());
        let mut minimiser = None;
        if presolved.variable_count() > FEW_VARIABLES || !model.penalties.is_empty() {
            minimiser = Some(Minimiser::new(&model, &presolved, &self.room, budget)?);
            // The engine has its own copy.
            (presolved.constraints, presolved.bounds) = Default::default();
        }
        Ok(Attempt { model, presolved, minimiser, is_relaxed, is_lossless })
    }

    /// Offers a solution. Returns false if it misses lower bounds that padding cannot meet.
    fn offer(&self, attempt: &Attempt, values: &[bool], gap: &mut Gap, budget: &mut Budget) -> Result<bool, Limit> {
        let mut assignment = attempt.model.assignment(self.problem, values);
        budget.spend(16 * assignment.cell_count())?;
        if attempt.is_relaxed {
            let Some(padded) = padding::pad(self.problem, &assignment, budget)? else { return Ok(false) };
            assignment = padded;
        }
        if attempt.is_lossless {
            gap.offer(self.pricing.fitness_after(self.problem, &IBig::ZERO), || assignment);
        } else {
            gap.offer_unrated(assignment);
        }
        Ok(true)
    }

    /// Moves on to a room in which about twice as many campaigns can afford an empty place, and at least twice as wide.
    fn widen(&mut self, needed: &IBig) {
        let problem = self.problem;
        let mut prices: Vec<_> = self.pricing.prices(problem).iter().map(|price| price.magnitude().clone()).collect();
        prices.sort_unstable();
        let (wide, free) = (problem.fitness_below(&self.room), prices.partition_point(Decimal::is_zero));
        let affordable = prices.partition_point(|price| *price <= wide);
        let price = prices.get(2 * affordable - free).or(prices.last()).filter(|price| **price > wide);
        let wider =
            price.map(|price| problem.to_units(&problem.round_up(price)).max(&self.room * 2 + &problem.step_units));
        self.room = wider.filter(|wider| wider < needed).unwrap_or_else(|| needed.clone());
        // Every customer may get a zero cell in each priced campaign that the room now covers.
        let wide = problem.fitness_below(&self.room);
        let covered = prices.partition_point(|price| *price <= wide) - free;
        let zero_cells = problem.instance.customer_count() as u64 * covered as u64;
        self.setup = 8 * problem.pass_work() + 64 * zero_cells;
        let has_dip = |customer| problem.bands(customer).iter().any(|band| band.dip > 0);
        self.tries_unpadded = matches!(self.pricing, Pricing::Ceiling) && problem.instance.customers().any(has_dip);
    }
}

impl Search for ClauseSearch<'_> {
    fn take_turn(&mut self, gap: &mut Gap, allowance: u64, budget: &mut Budget) -> Result<(), Limit> {
        let problem = self.problem;
        let Some(needed) = self.pricing.room_above(problem, &gap.floor()) else {
            gap.lower_bound_to(self.pricing.fitness_after(problem, &IBig::ZERO));
            return Ok(());
        };
        self.room = needed.clone().min(self.room.clone());
        let mut attempt = match self.attempt.take() {
            Some(attempt) => attempt,
            None => self.build(budget)?,
        };
        let Attempt { model, presolved, minimiser, .. } = &mut attempt;
        let finding = match minimiser {
            Some(minimiser) => minimiser.step((model, presolved), &self.room, allowance, budget)?,
            None => presolved.try_all(model).map_or(Finding::Exhausted, Finding::Solution),
        };
        let beyond_room = &self.room + 1;
        let proved = match finding {
            Finding::Exhausted => Some(&beyond_room),
            _ => minimiser.as_ref().map(|minimiser| (&minimiser.proved_loss).min(&beyond_room)),
        };
        if let Some(loss) = proved.filter(|_| !self.tries_unpadded) {
            gap.lower_bound_to(self.pricing.fitness_after(problem, loss));
        }
        match finding {
            Finding::Solution(values) if !self.offer(&attempt, &values, gap, budget)? => {
                (self.zero_cells, self.tries_unpadded) = (ZeroCells::Useful, false);
            }
            Finding::Solution(_) if !self.weighs_losses => self.weighs_losses = true,
            Finding::Solution(_) | Finding::Unfinished => self.attempt = Some(attempt),
            Finding::Exhausted if self.tries_unpadded => self.tries_unpadded = false,
            Finding::Exhausted if !gap.is_closed() => self.widen(&needed),
            Finding::Exhausted => {}
        }
        Ok(())
    }

    fn entry_work(&self) -> u64 {
        if self.attempt.is_some() || self.tries_unpadded { 0 } else { self.setup }
    }

    fn finish(&self) -> Finish {
        let prices = if let Pricing::Ceiling = self.pricing { "prices" } else { "optimised prices" };
        let reason = if self.room < self.problem.step_units {
            let (variables, constraints) = (count(self.presolved.0, "variable"), count(self.presolved.1, "constraint"));
            format!("{prices} leave no room; a search decided the {variables} and {constraints} left by presolve")
        } else {
            let room = self.problem.fitness_below(&self.room).abbreviated();
            format!("{prices}, then clause learning on the least loss within a room of {room}")
        };
        Finish::new(Technique::ClauseLearning, reason)
    }
}
