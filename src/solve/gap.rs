//! What is known so far: the incumbent assignment, and a proved bound above it.

use std::sync::Arc;

use super::budget::Budget;
use super::core::Pricing;
use super::outcome::{Answer, Finish, Limit, Method, Outcome, Progress, Stage, Tracer};
use super::prices::ExactPrices;
use super::problem::Problem;
use crate::invariant::invariant;
use crate::mcap::{Assignment, Customer, Decimal, check};

/// Invariant: the incumbent meets every bound and reaches its fitness, and no assignment is above `bound`.
pub(super) struct Gap<'a> {
    problem: &'a Problem<'a>,
    /// Rounded up to a possible fitness. There is none in a maximisation.
    target: Option<Decimal>,
    incumbent: Option<(Decimal, Assignment)>,
    bound: Decimal,
    /// The prices with the lowest bound, once any were optimised.
    prices: Option<Arc<ExactPrices>>,
    progress: &'a dyn Fn(Progress),
    pub(super) tracer: Option<Tracer<'a>>,
    /// The work at the last line of the trace.
    traced_work: u64,
}

impl<'a> Gap<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, target: Option<&Decimal>, progress: &'a dyn Fn(Progress)) -> Self {
        let bound = problem.ceiling_bound.clone();
        // Rounding writes a long number out, which a target at or above the bound can do without.
        let target = target.map(|target| if *target >= bound { target.clone() } else { problem.round_up(target) });
        Self { problem, target, incumbent: None, bound, prices: None, progress, tracer: None, traced_work: 0 }
    }

    fn fitness(&self) -> Option<&Decimal> {
        self.incumbent.as_ref().map(|(fitness, _)| fitness)
    }

    pub(super) fn into_incumbent(self) -> Option<(Decimal, Assignment)> {
        self.incumbent
    }

    pub(super) fn prices(&self) -> Option<&Arc<ExactPrices>> {
        self.prices.as_ref()
    }

    /// The lowest fitness that is still worth finding.
    pub(super) fn floor(&self) -> Decimal {
        self.target.clone().or_else(|| Some(self.fitness()?.plus(&self.problem.step))).unwrap_or_default()
    }

    /// Whether the question is answered.
    pub(super) fn is_closed(&self) -> bool {
        let goal = self.target.as_ref().unwrap_or(&self.bound);
        self.bound < *goal || self.fitness().is_some_and(|fitness| fitness >= goal)
    }

    /// Keeps the assignment if it is the best so far.
    pub(super) fn offer(&mut self, fitness: Decimal, assignment: impl FnOnce() -> Assignment) {
        if self.fitness().is_none_or(|best| fitness > *best) {
            let assignment = assignment();
            let found = || check(self.problem.instance, &assignment);
            invariant!(found().meets_bounds() && found().fitness >= fitness, "an offer is not what it claims");
            self.incumbent = Some((fitness, assignment));
            self.report();
        }
    }

    /// Offers an assignment whose fitness is not known yet.
    pub(super) fn offer_unrated(&mut self, assignment: Assignment) {
        self.offer(check(self.problem.instance, &assignment).fitness, || assignment);
    }

    /// Offers an assignment that is known to be best.
    pub(super) fn offer_optimum(&mut self, fitness: Decimal, assignment: Assignment) {
        self.lower_bound_to(fitness.clone());
        self.offer(fitness, || assignment);
    }

    /// Takes the bound of the prices, and keeps them if they are the best so far.
    pub(super) fn offer_prices(&mut self, prices: ExactPrices) -> Arc<ExactPrices> {
        self.lower_bound_to(self.problem.fitness_below(&prices.bound));
        let best = self.prices.take().filter(|best| best.bound <= prices.bound);
        Arc::clone(self.prices.insert(best.unwrap_or_else(|| Arc::new(prices))))
    }

    pub(super) fn lower_bound_to(&mut self, bound: Decimal) {
        if bound < self.bound {
            self.bound = bound;
            self.report();
        }
    }

    fn report(&self) {
        invariant!(self.fitness().is_none_or(|fitness| *fitness <= self.bound), "the bound is below the incumbent");
        let known_best = self.problem.known_best.as_ref();
        invariant!(known_best.is_none_or(|(best, _)| *best <= self.bound), "the bound is below the optimum");
        (self.progress)(Progress { fitness: self.fitness(), bound: &self.bound });
    }

    /// Tells the tracer that a phase or a turn has ended.
    pub(super) fn trace(&mut self, name: &str, budget: &Budget) {
        let work = budget.spent() - std::mem::replace(&mut self.traced_work, budget.spent());
        if let Some(tracer) = self.tracer {
            tracer(Stage { name, work, progress: Progress { fitness: self.fitness(), bound: &self.bound } });
        }
    }

    /// Gives each campaign its minimum, taking the customers in turn, unless that takes long.
    fn offer_minimums(&mut self) {
        let instance = self.problem.instance;
        if self.problem.can_finish_in_a_hurry() {
            let places = |campaign| std::iter::repeat_n(campaign, instance.min(campaign) as usize);
            let customers = (0..instance.customer_count()).cycle().map(Customer::from_index);
            self.offer_unrated(Assignment::new(customers.zip(instance.campaigns().flat_map(places))));
        }
    }

    pub(super) fn conclude(mut self, ending: Result<Finish, Limit>, method: Method) -> Outcome {
        let refused = method == Method::Dp && matches!(ending, Err(Limit::Size(_)));
        if self.incumbent.is_none() && !self.is_closed() && !refused {
            self.offer_minimums();
        }
        // A second opinion must not borrow the price bound, and a heuristic leaves NO to the exact methods.
        let may_refute = method == Method::Exact || (method == Method::Dp && ending.is_ok());
        let answer = match (&self.target, self.fitness()) {
            (Some(target), Some(fitness)) if fitness >= target => Answer::Yes,
            (Some(target), _) if self.bound < *target && may_refute => Answer::No,
            (None, Some(fitness)) if *fitness >= self.bound => Answer::Optimal,
            (None, Some(_)) => Answer::Feasible,
            _ => Answer::Unknown,
        };
        let is_open = matches!(answer, Answer::Feasible | Answer::Unknown);
        let (reason, technique, limit) = match ending {
            Ok(Finish { technique, reason }) => (reason, (!is_open).then_some(technique), None),
            Err(limit) if is_open => (format!("{method}: {limit}"), None, Some(limit)),
            // The clock chose this assignment, so the run does not count as finished.
            Err(limit @ (Limit::Time | Limit::Cancelled)) if answer != Answer::No => {
                (format!("{method}: {limit}; a longer run may give another assignment"), None, Some(limit))
            }
            Err(_) => (format!("{method}: the best assignment and the proved bound settle it"), None, None),
        };
        let prices = self.prices.map_or(Pricing::Ceiling, Pricing::Optimised).prices(self.problem);
        let (fitness, assignment) = self.incumbent.filter(|_| answer != Answer::No).unzip();
        Outcome { answer, assignment, fitness, bound: Some(self.bound), limit, reason, technique, prices }
    }
}
