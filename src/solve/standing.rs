//! What is known so far: the best assignment, and a proved bound above it.

use super::ceiling::Ceiling;
use super::{Answer, Limit, Method, Outcome};
use crate::mcap::{Assignment, Customer, Decimal, Instance, check};

/// The state of a search, each time it changes.
#[derive(Clone, Copy)]
pub(crate) struct Progress<'a> {
    pub(crate) fitness: Option<&'a Decimal>,
    pub(crate) bound: &'a Decimal,
}

/// How a method ended: with a sentence on what it did, or at a limit.
pub(super) type Ending = Result<String, Limit>;

pub(super) struct Standing<'a> {
    instance: &'a Instance,
    pub(super) ceiling: &'a Ceiling,
    /// Rounded up to a possible fitness. There is none in a maximisation.
    target: Option<Decimal>,
    /// An assignment within the bounds, and a fitness that it reaches.
    best: Option<(Decimal, Assignment)>,
    bound: Decimal,
    progress: &'a dyn Fn(Progress),
}

impl<'a> Standing<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        target: Option<&Decimal>,
        ceiling: &'a Ceiling,
        progress: &'a dyn Fn(Progress),
    ) -> Self {
        let target = target.map(|target| ceiling.round_up(target));
        Self { instance, ceiling, target, best: None, bound: ceiling.bound.clone(), progress }
    }

    pub(super) fn is_deciding(&self) -> bool {
        self.target.is_some()
    }

    fn fitness(&self) -> Option<&Decimal> {
        self.best.as_ref().map(|(fitness, _)| fitness)
    }

    fn step(&self) -> Decimal {
        Decimal::new(1, self.ceiling.unit())
    }

    /// The lowest fitness that is still worth finding.
    pub(super) fn floor(&self) -> Decimal {
        self.target.clone().or_else(|| Some(self.fitness()?.plus(&self.step()))).unwrap_or_default()
    }

    pub(super) fn is_settled(&self) -> bool {
        let goal = self.target.as_ref().unwrap_or(&self.bound);
        self.bound < *goal || self.fitness().is_some_and(|fitness| fitness >= goal)
    }

    /// Keeps the assignment if it is the best so far.
    pub(super) fn offer(&mut self, fitness: Decimal, assignment: impl FnOnce() -> Assignment) {
        if self.fitness().is_none_or(|best| fitness > *best) {
            self.best = Some((fitness, assignment()));
            self.report();
        }
    }

    /// Offers an assignment that was found with floats, at its exact fitness.
    pub(super) fn offer_unrated(&mut self, assignment: Assignment) {
        self.offer(check(self.instance, &assignment).fitness, || assignment);
    }

    /// Offers an assignment that is known to be best.
    pub(super) fn offer_optimum(&mut self, fitness: Decimal, assignment: Assignment) {
        self.lower_bound_to(fitness.clone());
        self.offer(fitness, || assignment);
    }

    pub(super) fn lower_bound_to(&mut self, bound: Decimal) {
        if bound < self.bound {
            self.bound = bound;
            self.report();
        }
    }

    /// Records a proof that no assignment reaches `fitness`.
    pub(super) fn rule_out(&mut self, fitness: &Decimal) {
        self.lower_bound_to(self.ceiling.round_up(fitness).minus(&self.step()).unwrap_or_default());
    }

    fn report(&self) {
        (self.progress)(Progress { fitness: self.fitness(), bound: &self.bound });
    }

    /// Gives each campaign its minimum, taking the customers in turn.
    fn offer_minimums(&mut self) {
        let instance = self.instance;
        let campaigns =
            instance.campaigns().flat_map(|campaign| std::iter::repeat_n(campaign, instance.min(campaign) as usize));
        let customers = (0..instance.customer_count()).cycle().map(Customer::from_index);
        self.offer_unrated(Assignment::new(customers.zip(campaigns)));
    }

    pub(super) fn conclude(mut self, ending: Ending, method: Method) -> Outcome {
        let refused = method == Method::Dp && matches!(ending, Err(Limit::Size(_)));
        if self.best.is_none() && !self.is_settled() && !refused {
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
        let open = matches!(answer, Answer::Feasible | Answer::Unknown);
        let (reason, limit) = match ending {
            Ok(reason) => (reason, None),
            Err(limit) if open => (format!("{method}: {limit}"), Some(limit)),
            Err(_) => (format!("{method}: the best assignment and the proved bound settle it"), None),
        };
        let (fitness, assignment) = self.best.filter(|_| answer != Answer::No).unzip();
        Outcome { answer, assignment, fitness, bound: Some(self.bound), limit, reason }
    }
}
