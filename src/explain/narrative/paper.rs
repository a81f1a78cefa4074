//! The argument of Theorem 1: slack customers, all-or-nothing responses, and one digit of F for each campaign.

use itertools::Itertools;

use super::argument::{Argument, Summand, list, variable_gadgets};
use crate::explain::attempt::Attempt;
use crate::explain::view::{Column, Row, View};
use crate::reduction::Variant;
use crate::text::count;

pub(super) const ARGUMENT: Argument = Argument {
    construction: |view| [variable_gadgets(view), clause_gadgets(view), bounds(view)],
    encoding: "The customer of each true literal gets all the campaigns it likes, and that of each false literal none. Slack customers fill up the clauses.",
    validity: "Each variable has one true literal and each clause at least one, so every place is filled. Whoever has a place gets just what it likes, and so responds. So F reaches t.",
    near_miss: "The best attempt",
    shortage: "slack customers alone cannot fill a clause, and no true literal is there to help.",
    tightness: "Within the bounds, F reaches t only if every place is filled and pays. So in a valid assignment:",
    decoding: &[
        ("Property 1", "Nobody gets a campaign that it does not like, for that place would earn 0."),
        ("Property 2", "Everyone who gets something responds, or its places would earn 0."),
        (
            "Property 3",
            "A customer who responds has as many campaigns as it likes. By Property 1 they are just those: it gets all or none.",
        ),
        (
            "Valuation",
            "One customer holds each variable's place: call its literal true. Slack customers cannot fill a clause, so a literal's customer is in it. By Properties 1 and 3 it holds its variable too, so the clause is true.",
        ),
    ],
    directions: [
        "The customers of the true literals take all that they like, slack customers fill the other places, and F reaches t.",
        "In a valid assignment every place pays. So the variables' places give a valuation, and every clause holds the customer of a true literal.",
    ],
    growth: |view| {
        let numbers = view.variant.numbers();
        let length = if numbers.base() <= 10 && numbers.places() < 10 {
            "t has at most ℓ + m digits"
        } else {
            "the length of t grows in proportion to ℓ + m"
        };
        format!(
            "With ℓ variables and m clauses there are 2ℓ + {}m customers and ℓ + m campaigns, and {length}.",
            view.slack_customers
        )
    },
    questions: [
        (
            "Which customers like each variable's campaign? Fill in the variable columns.",
            "A variable's campaign is liked by its own two customers. The campaigns are counted through the clauses and then the variables, and a customer who likes the j-th has the preference 10^(j − 1).",
        ),
        (
            "Which customers like each clause's campaign? Fill in the clause columns, and the number h of campaigns at which each customer responds.",
            "A clause is liked by the customers of its literals and by its own slack customers, with the preference 10^(j − 1) for the j-th clause. A customer's h is the number of campaigns it likes, its variable included.",
        ),
        (
            "Fill in the bounds of each campaign, and the target t.",
            "A variable has exactly one place, and a clause exactly four. To get t, multiply each campaign's places by its preference, and add up.",
        ),
        (
            "Is the formula satisfiable? If so, take a satisfying valuation, and if not, say so and take any. Mark the assignment that it gives, add up F, and see whether a campaign stays short.",
            "Give the customer of each true literal every campaign that it likes. Then fill up each clause with its slack customers.",
        ),
        (
            "Why must any assignment that reaches t give each customer all the campaigns it likes, or none? Which valuation does yours yield?",
            "At t every place pays, so nobody has a preference of 0 or the wrong h. A variable is true if its first customer holds its place.",
        ),
    ],
    key: None,
    sum_headings: ["Campaign", "Customers", "Earns", "Value"],
    summands,
};

fn clause_gadgets(view: &View) -> Vec<String> {
    let Some(clause) = view.clauses.first() else {
        return vec!["There are no clauses, so there is nothing to build.".into()];
    };
    let column = &view.columns[clause.column];
    let likers = (0..view.rows.len())
        .filter(|&row| view.rows[row].likes.contains(&clause.column) && !clause.slack_rows.contains(&row));
    let whose = if view.variant == Variant::SwappedLiterals { "the opposite literals" } else { "its literals" };
    let (places, name) = (count(column.max, "place"), &column.name);
    let likers = list(likers.map(|row| &view.rows[row].name));
    let slack = list(clause.slack_rows.iter().map(|&row| &view.rows[row].name));
    let others = match clause.slack_rows.len() {
        0 => format!("and there are no slack customers. For {name} these are {likers}"),
        1 => format!(
            "and so does 1 slack customer who likes nothing else. For {name} these are {likers}, and then {slack}"
        ),
        many => format!(
            "and so do {many} slack customers who like nothing else. For {name} these are {likers}, and then {slack}"
        ),
    };
    let places = format!("Each clause gets a campaign with {places}. The customers of {whose} like it, {others}.");
    let why = (column.max >= 3 && column.max == clause.slack_rows.len() as u64 + 1).then(|| {
        "The slack customers can fill all places but one. So a clause needs a literal's customer, and one is enough.".into()
    });
    let response = match view.rows.first() {
        Some(Row { name, alpha: Some(alpha), .. }) => format!(
            "The rates make it all or nothing: r(h) = 1 if h is the number of campaigns that the customer likes, and 0 otherwise. So {name} responds only at h = {alpha}, and cannot serve a clause without its variable."
        ),
        _ => "Here every customer responds, however many campaigns it gets: r(h) = 1 for every h.".into(),
    };
    [places].into_iter().chain(why).chain([response]).collect()
}

fn bounds(view: &View) -> Vec<String> {
    let fill = if view.columns.iter().all(|column| column.min == column.max) {
        "must fill exactly"
    } else {
        "may fill at most"
    };
    let numbers = view.variant.numbers();
    let worth = match u64::from(numbers.base()) {
        1 => "Every positive preference is 1, so F counts the places that pay.".into(),
        10 if numbers.places() < 10 => "The preferences are 1 for the first campaign, then 10, 100 and so on. So each digit of F counts one campaign's paying places, and shows which falls short. That is only a convenience: any positive preferences would do.".into(),
        base => format!(
            "The preferences are 1 for the first campaign, then {base}, {} and so on. Any positive preferences would do.",
            base * base
        ),
    };
    let short = if view.discount == "0" { String::new() } else { format!("{} less than ", view.discount) };
    vec![
        format!(
            "Each campaign {fill} its places, and every weight is 1. A place pays if its customer likes the campaign and responds."
        ),
        format!(
            "The target is {short}the most that F can be within the bounds, when every place pays: t = {}.",
            view.target
        ),
        worth,
    ]
}

/// F digit by digit, from the highest.
fn summands(view: &View, attempt: &Attempt) -> Vec<Summand> {
    let summand = |(index, column): (usize, &Column)| {
        let paying = attempt.paying[index];
        Summand {
            name: column.name.clone(),
            cells: (0..view.rows.len())
                .filter(|&row| view.is_chosen(row, index))
                .map(|row| &view.rows[row].name)
                .join(" "),
            product: format!("{paying} × {}", column.power()),
            value: column.worth_of(paying as u64).to_string(),
        }
    };
    view.columns.iter().enumerate().rev().map(summand).collect()
}
