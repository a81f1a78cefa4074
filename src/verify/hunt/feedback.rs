//! Where in its instance a counterexample goes wrong.

use std::time::Duration;

use itertools::Itertools;

use super::Counterexample;
use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance, check};
use crate::solve::{self, Answer, Deadline};
use crate::text::{grouped, printable};
use crate::verify::FailureKind;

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
    /// For a false NO, whether the assignment is proved best, or it is proved that there is none.
    pub proved_best: Option<bool>,
    /// Its recommendations whose w·p is 0.
    pub zero_cells: Vec<(Customer, Campaign)>,
    /// The customers who get something and earn nothing.
    pub earn_nothing: Vec<Customer>,
    /// For a false NO, the campaigns with fewer paying recommendations than places, and how many they have.
    pub short_campaigns: Vec<(Campaign, usize)>,
    /// All of this in sentences.
    pub notes: Vec<String>,
}

impl Feedback {
    /// There is none for a program that gave no instance, or one without a target. For a false NO this maximises the
    /// fitness, for at most `timeout`.
    pub fn of(found: &Counterexample, timeout: Option<Duration>) -> Option<Self> {
        let instance = found.instance.as_ref()?;
        let target = instance.target()?.abbreviated();
        if found.failure.kind == FailureKind::Answer && found.failure.assignment.is_none() {
            return Some(Self::of_false_no(instance, &target, Deadline::after(timeout)));
        }
        let offending = found.failure.assignment.as_ref()?;
        // A witness map fails on this very assignment, but any valid one shows a false YES.
        let is_false_yes = found.failure.kind == FailureKind::Answer;
        let mut feedback =
            Self::on(instance, Some(if is_false_yes { tidied(instance, offending) } else { offending.clone() }));
        let fitness = feedback.fitness.as_ref()?.abbreviated();
        feedback.notes.insert(0, format!("The assignment has F = {fitness}, and the target is t = {target}."));
        if is_false_yes && feedback.notes.len() == 1 {
            feedback.notes.push("It uses no zero cell, and every customer in it earns something.".into());
        }
        Some(feedback)
    }

    fn of_false_no(instance: &Instance, target: &str, deadline: Deadline) -> Self {
        let best = solve::search(instance, &solve::Options { optimize: true, ..Default::default() }, deadline, &|_| {});
        let is_proved = matches!(best.answer, Answer::Optimal | Answer::Infeasible);
        let assignment = best.assignment.map(|best| tidied(instance, &best));
        let mut feedback = Self { proved_best: Some(is_proved), ..Self::on(instance, assignment) };
        let headline = match (feedback.fitness.as_ref().map(Decimal::abbreviated), is_proved) {
            (Some(fitness), true) => format!("The best assignment has F = {fitness}, below the target t = {target}."),
            (Some(fitness), false) => {
                format!(
                    "The best assignment found in time has F = {fitness}, and none reaches the target t = {target}."
                )
            }
            (None, true) => format!("No assignment meets the bounds, by {}.", best.reason),
            (None, false) => {
                format!("No assignment reaches the target t = {target}, and the best was not found in time.")
            }
        };
        let mut notes = vec![headline];
        if let Some(assignment) = &feedback.assignment {
            feedback.short_campaigns = short_campaigns(instance, assignment);
            let describe = |&(campaign, paying): &(Campaign, usize)| {
                format!("{} ({paying} of {})", printable(instance.campaign_name(campaign)), instance.max(campaign))
            };
            let short = listing("Campaigns that stay short of paying customers", &feedback.short_campaigns, describe);
            notes.push(short.unwrap_or_else(|| "Every place pays, and still the target is out of reach.".into()));
        }
        feedback.notes.splice(0..0, notes);
        if feedback.assignment.is_some() {
            feedback.notes.push("Another assignment that is as good may fall short elsewhere.".into());
        }
        feedback
    }

    fn on(instance: &Instance, assignment: Option<Assignment>) -> Self {
        let (mut zero_cells, mut earn_nothing) = (Vec::new(), Vec::new());
        if let Some(assignment) = &assignment {
            zero_cells
                .extend(assignment.cells().filter(|&(customer, campaign)| !has_worth(instance, customer, campaign)));
            earn_nothing.extend(instance.customers().filter(|&customer| assignment.earns_nothing(instance, customer)));
        }
        let name = |&customer: &Customer| printable(instance.customer_name(customer));
        let cell = |(customer, campaign): &(Customer, Campaign)| {
            format!("{} in {}", name(customer), printable(instance.campaign_name(*campaign)))
        };
        let notes = [
            listing("Zero cells, which fill a place and count towards h", &zero_cells, cell),
            listing("Customers who get something and earn nothing", &earn_nothing, name),
        ];
        Self {
            fitness: assignment.as_ref().map(|assignment| check(instance, assignment).fitness),
            assignment,
            proved_best: None,
            zero_cells,
            earn_nothing,
            short_campaigns: Vec::new(),
            notes: notes.into_iter().flatten().collect(),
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

/// A sentence that names the first few items, if there are any.
fn listing<T>(title: &str, items: &[T], name: impl Fn(&T) -> String) -> Option<String> {
    let unnamed = items.len().saturating_sub(MAX_NAMED);
    let more = if unnamed > 0 { format!(", and {} more", grouped(unnamed)) } else { String::new() };
    (!items.is_empty()).then(|| format!("{title}: {}{more}.", items.iter().take(MAX_NAMED).map(name).join(", ")))
}
