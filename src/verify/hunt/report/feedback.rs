//! Where in its instance a counterexample goes wrong.

use std::time::Duration;

use itertools::Itertools;

use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance, Violation, check};
use crate::solve::{self, Answer, Deadline};
use crate::text::{grouped, printable};
use crate::verify::{Counterexample, FailureKind};

const MAX_NAMED: usize = 12;

/// An assignment that shows a failure, and its weak spots.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Feedback {
    /// The offending assignment, or for a false NO the best one found. There is none if no assignment meets the
    /// bounds, or if none was found in time.
    pub assignment: Option<Assignment>,
    /// Its fitness F.
    pub fitness: Option<Decimal>,
    /// For a false NO, whether the assignment is proved best, or it is proved that there is none. If not, its weak
    /// spots would say nothing of the instance, and the three lists are empty.
    pub proved_best: Option<bool>,
    /// Its recommendations whose w·p is 0.
    pub zero_cells: Vec<(Customer, Campaign)>,
    /// The customers who get something and earn nothing.
    pub earn_nothing: Vec<Customer>,
    /// For a false NO, the campaigns with fewer paying recommendations than places, and how many they have.
    pub short_campaigns: Vec<(Campaign, usize)>,
    /// All of this in sentences.
    pub notes: Vec<String>,
    /// For a false NO of a program with an encoder, the same on the assignment that the encoder made of the model.
    pub encoded: Option<Box<Feedback>>,
}

impl Feedback {
    /// There is none for a program that gave no instance, or one without a target. For a false NO this maximises the
    /// fitness, for at most `timeout`.
    pub fn of(found: &Counterexample, timeout: Option<Duration>) -> Option<Self> {
        let (instance, failure) = (found.instance.as_ref()?, &found.failure);
        let target = instance.target()?.abbreviated();
        if failure.kind == FailureKind::Answer && failure.valuation.is_some() {
            let encoded = failure.encoded.as_ref().map(|encoded| Box::new(Self::of_encoded(instance, encoded)));
            return Some(Self { encoded, ..Self::of_false_no(instance, &target, Deadline::after(timeout)) });
        }
        let offending = failure.assignment.as_ref()?;
        // A witness map fails on this very assignment, but any valid one shows a false YES.
        let is_false_yes = failure.kind == FailureKind::Answer;
        let mut feedback =
            Self::on(instance, if is_false_yes { tidied(instance, offending) } else { offending.clone() });
        let fitness = feedback.fitness.as_ref()?.abbreviated();
        feedback.notes.insert(0, format!("The assignment has F = {fitness}, and the target is t = {target}."));
        if is_false_yes && feedback.notes.len() == 1 {
            feedback.notes.push("It uses no zero cell, and every customer in it earns something.".into());
        }
        Some(feedback)
    }

    /// The assignment that is worth showing. The encoder's says more than the best, since its author knows what it was
    /// meant to do.
    pub(crate) fn shown(&self) -> Option<&Assignment> {
        match &self.encoded {
            Some(encoded) => encoded.assignment.as_ref(),
            None => self.assignment.as_ref().filter(|_| self.proved_best != Some(false)),
        }
    }

    fn of_false_no(instance: &Instance, target: &str, deadline: Deadline) -> Self {
        let best = solve::search(instance, &solve::Options { optimize: true, ..Default::default() }, deadline);
        let assignment = best.assignment.map(|best| tidied(instance, &best));
        match (best.answer, assignment) {
            (Answer::Optimal, Some(assignment)) => Self::of_proved_best(instance, assignment, target),
            (Answer::Infeasible, _) => {
                let note = format!("No assignment meets the bounds, by {}.", best.reason);
                Self { proved_best: Some(true), ..Self::only(note) }
            }
            (_, assignment) => {
                let fitness = assignment.as_ref().map(|assignment| check(instance, assignment).fitness);
                let note = format!(
                    "No assignment reaches the target t = {target}. How close the best comes was not settled in time."
                );
                Self { assignment, fitness, proved_best: Some(false), ..Self::only(note) }
            }
        }
    }

    fn of_proved_best(instance: &Instance, best: Assignment, target: &str) -> Self {
        let fitness = check(instance, &best).fitness.abbreviated();
        let short_campaigns = short_campaigns(instance, &best);
        let short = short_listing(instance, &short_campaigns);
        let weak_spots = Self::on(instance, best);
        let mut notes = vec![
            format!("The best assignment has F = {fitness}, below the target t = {target}."),
            short.unwrap_or_else(|| "Every place pays, and still the target is out of reach.".into()),
        ];
        notes.extend(weak_spots.notes.iter().cloned());
        notes.push("Another assignment that is as good may fall short elsewhere.".into());
        Self { proved_best: Some(true), short_campaigns, notes, ..weak_spots }
    }

    fn of_encoded(instance: &Instance, encoded: &Assignment) -> Self {
        let found = check(instance, encoded);
        let faults = found.sentences(instance).collect_vec();
        let mut feedback = Self::on(instance, encoded.clone());
        if found.violations.contains(&Violation::BelowTarget) {
            feedback.short_campaigns = short_campaigns(instance, encoded);
        }
        let shortfall = listing("Where the encoder's assignment falls short", &faults, String::clone);
        feedback.notes.splice(0..0, shortfall.into_iter().chain(short_listing(instance, &feedback.short_campaigns)));
        feedback
    }

    fn only(note: String) -> Self {
        Self {
            assignment: None,
            fitness: None,
            proved_best: None,
            zero_cells: Vec::new(),
            earn_nothing: Vec::new(),
            short_campaigns: Vec::new(),
            notes: vec![note],
            encoded: None,
        }
    }

    fn on(instance: &Instance, assignment: Assignment) -> Self {
        let zero_cells =
            assignment.cells().filter(|&(customer, campaign)| !has_worth(instance, customer, campaign)).collect_vec();
        let earn_nothing =
            instance.customers().filter(|&customer| assignment.earns_nothing(instance, customer)).collect_vec();
        let name = |&customer: &Customer| printable(instance.customer_name(customer));
        let cell = |(customer, campaign): &(Customer, Campaign)| {
            format!("{} in {}", name(customer), printable(instance.campaign_name(*campaign)))
        };
        let notes = [
            listing("Zero cells, which fill a place and count towards h", &zero_cells, cell),
            listing("Customers who get something and earn nothing", &earn_nothing, name),
        ];
        Self {
            fitness: Some(check(instance, &assignment).fitness),
            assignment: Some(assignment),
            proved_best: None,
            zero_cells,
            earn_nothing,
            short_campaigns: Vec::new(),
            notes: notes.into_iter().flatten().collect(),
            encoded: None,
        }
    }
}

/// The assignment without the cells that earn nothing, wherever neither F nor a lower bound needs them.
fn tidied(instance: &Instance, assignment: &Assignment) -> Assignment {
    let mut counts = assignment.counts(instance.campaign_count());
    let mut cells = Vec::new();
    for (customer, row) in assignment.rows() {
        let is_needed = |&campaign: &Campaign| {
            assignment.pays(instance, customer, campaign) || counts[campaign.index()] <= instance.min(campaign)
        };
        let (kept, spare): (Vec<_>, Vec<_>) = row.iter().copied().partition(is_needed);
        let loses = instance.earnings(customer, &kept) < instance.earnings(customer, row);
        if !loses {
            spare.iter().for_each(|campaign| counts[campaign.index()] -= 1);
        }
        cells.extend(if loses { row } else { &kept }.iter().map(|&campaign| (customer, campaign)));
    }
    Assignment::new(cells)
}

fn has_worth(instance: &Instance, customer: Customer, campaign: Campaign) -> bool {
    !instance.preference(customer, campaign).is_zero() && !instance.weight(campaign).is_zero()
}

fn short_campaigns(instance: &Instance, assignment: &Assignment) -> Vec<(Campaign, usize)> {
    instance
        .campaigns()
        .zip(assignment.paying_counts(instance))
        .filter(|&(campaign, count)| count < instance.capacity(campaign) && !instance.weight(campaign).is_zero())
        .collect()
}

fn short_listing(instance: &Instance, short: &[(Campaign, usize)]) -> Option<String> {
    listing("Campaigns that stay short of paying customers", short, |&(campaign, paying)| {
        format!("{} ({paying} of {})", printable(instance.campaign_name(campaign)), instance.max(campaign))
    })
}

/// A sentence that names the first few items, if there are any.
fn listing<T>(title: &str, items: &[T], name: impl Fn(&T) -> String) -> Option<String> {
    let unnamed = items.len().saturating_sub(MAX_NAMED);
    let more = if unnamed > 0 { format!(", and {} more", grouped(unnamed)) } else { String::new() };
    (!items.is_empty()).then(|| format!("{title}: {}{more}.", items.iter().take(MAX_NAMED).map(name).join(", ")))
}
