//! The walk through the construction and the proof, in plain sentences about this formula.

use itertools::Itertools;
use serde::Serialize;

use super::attempt::Answer;
use super::view::{ClauseView, Column, MAX_CAMPAIGNS};
use super::{Request, View};
use crate::mcap::Decimal;
use crate::reduction::{Reduction, Variant};
use crate::text::count;

#[derive(Serialize)]
pub(super) struct Step {
    pub(super) title: &'static str,
    pub(super) paragraphs: Vec<String>,
    /// What a format without a live table shows after the paragraphs.
    #[serde(skip)]
    pub(super) exhibit: Option<Exhibit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exhibit {
    Formula,
    Table,
    Sum,
}

const TITLES: [(&str, Option<Exhibit>); 6] = [
    ("The formula", Some(Exhibit::Formula)),
    ("Variable gadgets", None),
    ("Clause gadgets", None),
    ("Bounds and target", Some(Exhibit::Table)),
    ("Valuation to assignment", Some(Exhibit::Sum)),
    ("Assignment to valuation", None),
];

const QUESTIONS: [&str; 5] = [
    "Which customers and which campaign does each variable get? Fill in their preferences, and the number h of campaigns at which each customer responds.",
    "Which customers can serve each clause's campaign? Fill in the clause columns.",
    "Fill in the bounds of each campaign, and the target t.",
    "Is the formula satisfiable? If so, mark the assignment that a satisfying valuation gives, and add up F. If not, find a campaign that stays short.",
    "Why must any assignment that reaches t give each customer all the campaigns it likes, or none? How does that yield a valuation?",
];

pub(super) fn steps(view: &View, variant: Variant) -> Vec<Step> {
    let rest = match &view.answer {
        Some(answer) => [
            variable_gadgets(view),
            clause_gadgets(view),
            bounds(view),
            forward(view, answer),
            backward(view, answer, variant),
        ],
        None => QUESTIONS.map(|question| vec![question.to_owned()]),
    };
    let all = std::iter::once(formula(view, variant)).chain(rest);
    TITLES.into_iter().zip(all).map(|((title, exhibit), paragraphs)| Step { title, paragraphs, exhibit }).collect()
}

/// The one step for a formula that is too big to show.
pub(super) fn summary(request: &Request, reduction: &Reduction, view: &View) -> Vec<Step> {
    let (formula, instance) = (request.formula, reduction.instance());
    let sizes = format!(
        "The formula has {} and {}. Its instance has {} and {}",
        count(formula.variable_count(), "variable"),
        count(formula.clause_count(), "clause"),
        count(instance.customer_count(), "customer"),
        count(instance.campaign_count(), "campaign"),
    );
    let target = instance
        .target()
        .filter(|_| !view.exercise)
        .map_or(String::new(), |target: &Decimal| format!(", and t = {}", target.abbreviated()));
    let note = format!(
        "That is too big to show: the limit is {MAX_CAMPAIGNS} variables and clauses together. \"sat2mcap verify\" checks a formula of any size, and \"sat2mcap reduce\" writes its instance."
    );
    let paragraphs = [format!("{sizes}{target}.")].into_iter().chain(normal_form(view)).chain([note]).collect();
    vec![Step { title: "Summary", paragraphs, exhibit: None }]
}

fn normal_form(view: &View) -> Option<String> {
    view.changes.as_ref().map(|changes| format!("To fit the theorem, the normal form {changes}."))
}

fn formula(view: &View, variant: Variant) -> Vec<String> {
    let opening = format!(
        "The formula has {} and {}. We turn it into a marketing problem: give campaigns to customers so that each campaign stays within its bounds and the fitness F reaches a target t. F adds up the preferences of the chosen cells, for the customers who respond.",
        count(view.variables.len(), "variable"),
        count(view.clauses.len(), "clause"),
    );
    let version = match variant {
        Variant::Paper => None,
        _ if view.exercise => Some(format!("Use the {variant} variant of the construction.")),
        _ => Some(format!(
            "This is the {variant} variant, which is {}. {}",
            if variant.is_right() { "right" } else { "broken" },
            variant.reason()
        )),
    };
    std::iter::once(opening).chain(normal_form(view)).chain(version).collect()
}

fn variable_gadgets(view: &View) -> Vec<String> {
    let Some(variable) = view.variables.first() else {
        return vec!["There are no variables, so there is nothing to build.".into()];
    };
    let ([yes, no], name) = (variable.rows.map(|row| &view.rows[row].name), &variable.name);
    vec![format!(
        "Each variable gets a campaign with one place, and two customers who compete for it. For {name} they are {yes} and {no}: if {yes} gets the place, {name} is true, and if {no} does, it is false."
    )]
}

fn clause_gadgets(view: &View) -> Vec<String> {
    let Some(clause) = view.clauses.first() else {
        return vec!["There are no clauses, so there is nothing to build.".into()];
    };
    let column = &view.columns[clause.column];
    let likers = (0..view.rows.len())
        .filter(|&row| view.rows[row].likes.contains(&clause.column) && !clause.slack_rows.contains(&row));
    let places = format!(
        "Each clause gets a campaign with {}. The customers of its literals like it, and so do {} who like nothing else. For {} these are {}, and then {}.",
        count(column.max, "place"),
        count(clause.slack_rows.len(), "slack customer"),
        column.name,
        list(likers.map(|row| &view.rows[row].name)),
        list(clause.slack_rows.iter().map(|&row| &view.rows[row].name)),
    );
    let row = &view.rows[0];
    let response = match row.alpha {
        Some(alpha) => format!(
            "A customer responds only if the number h of its campaigns is exactly the number it likes: r(h) = 1 there, and 0 elsewhere. So {} pays only at h = {alpha}.",
            row.name
        ),
        None => "Here every customer responds, however many campaigns it gets: r(h) = 1 for every h.".into(),
    };
    vec![places, response]
}

fn bounds(view: &View) -> Vec<String> {
    let fill = if view.columns.iter().all(|column| column.min == column.max) {
        "must fill exactly"
    } else {
        "may fill at most"
    };
    let worth = if view.columns.get(1).is_none_or(|column| column.exponent > 0) {
        "The campaigns' preferences are 1, 10, 100 and so on, so each campaign owns one digit of F."
    } else {
        "Every positive preference is 1, so F counts the places that pay."
    };
    vec![format!("Each campaign {fill} its places, and every weight is 1. {worth} The target is t = {}.", view.target)]
}

fn valuation(view: &View, answer: &Answer) -> String {
    let values = view.variables.iter().zip(&answer.attempt.values);
    list(values.map(|(variable, &value)| format!("{}={}", variable.name, u8::from(value))))
}

fn false_clauses<'a>(view: &'a View, answer: &'a Answer) -> Vec<&'a str> {
    let is_false = |clause: &&ClauseView| {
        clause.literals.iter().all(|literal| answer.attempt.values[literal.variable] != literal.positive)
    };
    view.clauses.iter().filter(is_false).map(|clause| view.columns[clause.column].name.as_str()).collect()
}

fn forward(view: &View, answer: &Answer) -> Vec<String> {
    let (attempt, values, unsatisfied) = (&answer.attempt, valuation(view, answer), false_clauses(view, answer));
    let recipe = "The customer of each true literal gets all the campaigns it likes, and slack customers fill up each clause as far as they can.";
    let start = match answer.satisfiable {
        _ if !attempt.encoded => {
            "The assignment on show is not built from a valuation: the MCAP solver found it in the instance alone."
                .into()
        }
        _ if view.variables.is_empty() => format!("There is only the empty valuation. {recipe}"),
        _ if unsatisfied.is_empty() => format!("The valuation {values} satisfies the formula. {recipe}"),
        Some(false) => format!(
            "No valuation satisfies the formula. The best attempt is {values}, which leaves {} false. {recipe}",
            list(&unsatisfied)
        ),
        _ => format!("The valuation {values} leaves {} false. {recipe}", list(&unsatisfied)),
    };
    let result = match &attempt.violations[..] {
        [] => {
            format!("Every campaign is within its bounds, and F = {} reaches t.", attempt.fitness)
        }
        violations => {
            let more = if violations.len() > 3 { "; and more" } else { "" };
            format!("That is no witness: {}{more}.", violations.iter().take(3).join("; "))
        }
    };
    let short = view
        .columns
        .iter()
        .zip(&attempt.paying)
        .filter(|(column, paying)| (**paying as u64) < column.max)
        .map(|(column, _)| &column.name)
        .collect_vec();
    let why = (answer.failure.is_none() && !short.is_empty() && !attempt.violations.is_empty()).then(|| {
        format!(
            "What stays short is {}: slack customers alone cannot fill a clause, and no true literal is there to help.",
            list(short)
        )
    });
    [start, result].into_iter().chain(why).collect()
}

fn backward(view: &View, answer: &Answer, variant: Variant) -> Vec<String> {
    let argument = "An assignment that reaches t can waste no place. So it uses no zero cell (Property 1), every customer in it responds (Property 2), and each gets all the campaigns it likes or none (Property 3). Each variable's place then picks a value, and each full clause holds the customer of a true literal.";
    let mut paragraphs =
        vec![if variant.is_right() { argument.to_owned() } else { format!("The paper argues as follows. {argument}") }];
    if answer.attempt.violations.is_empty() && !view.variables.is_empty() {
        let verdict = match &false_clauses(view, answer)[..] {
            [] => "satisfies every clause".into(),
            unsatisfied => format!("leaves {} false", list(unsatisfied)),
        };
        paragraphs.push(format!("Reading the variables' places gives {}, which {verdict}.", valuation(view, answer)));
    }
    let best = answer.optimum.as_ref().map_or(String::new(), |optimum| {
        format!(" The best that any assignment within the bounds does is F = {optimum}.")
    });
    paragraphs.push(match (&answer.failure, answer.satisfiable, answer.reachable) {
        (Some(failure), ..) => format!("Here the proof breaks. {failure}."),
        (None, Some(true), Some(true)) => "The formula is satisfiable, and the instance is a YES.".into(),
        (None, Some(false), Some(false)) => format!(
            "The formula is unsatisfiable, so the instance must be a NO, and the exact solver confirms it.{best}"
        ),
        _ => "The time ran out before both solvers had decided.".into(),
    });
    if answer.failure.is_none() && !variant.is_right() {
        paragraphs.push(format!("This formula does not expose the variant's fault. \"sat2mcap hunt --variant {variant}\" finds one that does."));
    }
    paragraphs
}

/// `a, b and c`.
fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    match &items.into_iter().map(|item| item.to_string()).collect_vec()[..] {
        [] => "nobody".into(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// One campaign's share of F.
pub(super) struct Summand {
    pub(super) campaign: String,
    pub(super) customers: String,
    /// `4 × 10²`
    pub(super) product: String,
    /// `400`
    pub(super) value: String,
}

/// F digit by digit, from the highest. There is nothing in an exercise.
pub(super) fn summands(view: &View) -> Vec<Summand> {
    let Some(answer) = &view.answer else { return Vec::new() };
    let summand = |(index, column): (usize, &Column)| {
        let paying = answer.attempt.paying[index];
        Summand {
            campaign: column.name.clone(),
            customers: (0..view.rows.len())
                .filter(|&row| view.is_chosen(row, index))
                .map(|row| &view.rows[row].name)
                .join(" "),
            product: format!("{paying} × {}", column.power()),
            value: Decimal::new(paying as u64, column.exponent as i32).to_string(),
        }
    };
    view.columns.iter().enumerate().rev().map(summand).collect()
}
