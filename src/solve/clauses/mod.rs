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
mod reply;

use dashu_int::IBig;

use super::budget::Budget;
use super::core::{Core, Pricing, ZeroCells};
use super::gap::Gap;
use super::outcome::{Finish, Limit, Technique};
use super::problem::Problem;
use super::tuning::FEW_VARIABLES;
use super::turns::{Outlook, Search};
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
    /// Whether the losses that it has proved leave no room above the floor.
    is_tight: bool,
    /// There is none before the model of this room is built.
    attempt: Option<Attempt>,
    /// About the work of building it.
    setup: u64,
    /// The variables and the constraints that presolve left of the last model.
    presolved: (usize, usize),
}

/// The search within one room.
struct Attempt {
    model: Model,
    presolved: Presolved,
    /// There is none before the first call of the engine, or if so few variables are left that it needs none.
    minimiser: Option<Minimiser>,
    has_large_count: bool,
    /// Whether the core lacks some lower bound.
    is_relaxed: bool,
    /// Whether the core has no loss at all, so that every solution reaches U.
    is_lossless: bool,
}

impl Attempt {
    fn search(&mut self, room: &IBig, allowance: u64, budget: &mut Budget) -> Result<Finding, Limit> {
        let Self { model, presolved, .. } = self;
        if presolved.variable_count() <= FEW_VARIABLES.get() && model.penalties.is_empty() {
            return Ok(presolved.try_all(model).map_or(Finding::Exhausted, Finding::Solution));
        }
        let minimiser = match &mut self.minimiser {
            Some(minimiser) => minimiser,
            absent => {
                let minimiser = Minimiser::new(model, presolved, room, budget)?;
                // The engine has its own copy.
                (presolved.constraints, presolved.bounds) = Default::default();
                absent.insert(minimiser)
            }
        };
        minimiser.step((model, presolved), room, allowance, budget)
    }
}

impl<'a> ClauseSearch<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, pricing: Pricing, gap: &Gap) -> Self {
        // U need not be a possible fitness, so the narrowest room is U mod step. Nothing assumes that a solution within
        // it reaches the highest fitness: each is rated, unless the core has no loss at all.
        let bound = pricing.bound(problem);
        let room = pricing.room_above(problem, &bound).unwrap_or_default();
        let is_tight = gap.floor() >= bound;
        // With no room at the ceiling, the model is small and is just what is asked, so it goes before any other search.
        let setup = if is_tight && matches!(pricing, Pricing::Ceiling) { 0 } else { 8 * problem.pass_work() };
        Self {
            problem,
            pricing,
            room,
            zero_cells: ZeroCells::Relaxed,
            tries_unpadded: false,
            weighs_losses: false,
            is_tight,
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
        let presolved = Presolved::of(&model, budget)?;
        self.presolved = (presolved.variable_count(), presolved.constraint_count());
        let has_large_count = groups::has_large_count(&presolved.constraints, &presolved.bounds);
        Ok(Attempt { model, presolved, minimiser: None, has_large_count, is_relaxed, is_lossless })
    }

    /// Lowers the gap's bound by the loss that the attempt has proved.
    fn offer_bound(&mut self, attempt: &Attempt, finding: &Finding, gap: &mut Gap) {
        // Without padded rows some assignments are missing, so that model proves nothing.
        if self.tries_unpadded {
            return;
        }
        let beyond_room = &self.room + 1;
        let loss = match (finding, &attempt.minimiser) {
            (Finding::Exhausted, _) => &beyond_room,
            (_, Some(minimiser)) => (&minimiser.proved_loss).min(&beyond_room),
            (_, None) => return,
        };
        let bound = self.pricing.fitness_after(self.problem, loss);
        self.is_tight = bound <= gap.floor();
        gap.lower_bound_to(bound);
    }

    /// Offers a solution, and settles how the search goes on if that falls short.
    fn take_solution(
        &mut self,
        attempt: Attempt,
        values: &[bool],
        gap: &mut Gap,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut assignment = attempt.model.assignment(self.problem, values);
        budget.spend(16 * assignment.cell_count())?;
        if attempt.is_relaxed {
            let Some(padded) = padding::pad(self.problem, &assignment, budget)? else {
                // The next model has the lower bounds that padding could not meet.
                (self.zero_cells, self.tries_unpadded) = (ZeroCells::Useful, false);
                return Ok(());
            };
            assignment = padded;
        }
        if attempt.is_lossless {
            gap.offer(self.pricing.bound(self.problem), || assignment);
        } else {
            gap.offer_unrated(assignment);
        }
        // The first solution came of a model without the losses. From here on they are weighed.
        if std::mem::replace(&mut self.weighs_losses, true) {
            self.attempt = Some(attempt);
        }
        Ok(())
    }

    /// Moves on to a room in which about twice as many campaigns can afford an empty place, and at least twice as wide.
    fn widen(&mut self, needed: &IBig) {
        let problem = self.problem;
        let mut prices = self.pricing.magnitudes(problem);
        prices.sort_unstable();
        let (room_as_fitness, free) = (problem.fitness_below(&self.room), prices.partition_point(Decimal::is_zero));
        let affordable = prices.partition_point(|price| *price <= room_as_fitness);
        let price = prices.get(2 * affordable - free).or(prices.last()).filter(|price| **price > room_as_fitness);
        let wider =
            price.map(|price| problem.to_units(&problem.round_up(price)).max(&self.room * 2 + &problem.step_units));
        self.room = wider.filter(|wider| wider < needed).unwrap_or_else(|| needed.clone());
        // Every customer may get a zero cell in each priced campaign that the room now covers.
        let room_as_fitness = problem.fitness_below(&self.room);
        let covered = prices.partition_point(|price| *price <= room_as_fitness) - free;
        let zero_cells = problem.instance.customer_count() as u64 * covered as u64;
        self.setup = 8 * problem.pass_work() + 64 * zero_cells;
        let has_dip = |customer| problem.bands(customer).iter().any(|band| band.dip > 0);
        self.tries_unpadded = matches!(self.pricing, Pricing::Ceiling) && problem.instance.customers().any(has_dip);
    }
}

impl Search for ClauseSearch<'_> {
    fn name(&self) -> &'static str {
        "clause learning"
    }

    fn take_turn(&mut self, gap: &mut Gap, allowance: u64, budget: &mut Budget) -> Result<(), Limit> {
        let Some(needed) = self.pricing.room_above(self.problem, &gap.floor()) else {
            gap.lower_bound_to(self.pricing.bound(self.problem));
            return Ok(());
        };
        self.room = needed.clone().min(self.room.clone());
        // Building is a turn of its own, since the model shows what share of the work this search deserves.
        let Some(mut attempt) = self.attempt.take() else {
            self.attempt = Some(self.build(budget)?);
            return Ok(());
        };
        let finding = attempt.search(&self.room, allowance, budget)?;
        self.offer_bound(&attempt, &finding, gap);
        match finding {
            Finding::Unfinished => self.attempt = Some(attempt),
            Finding::Solution(values) => self.take_solution(attempt, &values, gap, budget)?,
            Finding::Exhausted if self.tries_unpadded => self.tries_unpadded = false,
            Finding::Exhausted if gap.is_closed() => {}
            Finding::Exhausted => self.widen(&needed),
        }
        Ok(())
    }

    fn entry_work(&self) -> u64 {
        match &self.attempt {
            Some(Attempt { minimiser: None, presolved, .. }) => presolved.counters_work,
            Some(_) => 0,
            None if self.tries_unpadded => 0,
            None => self.setup,
        }
    }

    /// With no room, what is left is plain satisfiability, or else a large count makes it a pigeonhole problem.
    fn outlook(&self) -> Outlook {
        if !self.is_tight {
            Outlook::Open
        } else if self.attempt.as_ref().is_some_and(|attempt| attempt.has_large_count) {
            Outlook::Doubtful
        } else {
            Outlook::Favourite
        }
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
