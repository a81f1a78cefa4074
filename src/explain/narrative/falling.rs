//! The argument for one shared response function that never rises: a customer with c clauses earns at most 2 + c.

use itertools::Itertools;

use super::argument::{Argument, Summand, list, variable_gadgets};
use crate::explain::attempt::Attempt;
use crate::explain::view::{Row, View};
use crate::mcap::Decimal;
use crate::text::count;

pub(super) const ARGUMENT: Argument = Argument {
    construction: |view| [variables(view), clauses(view), bounds(view)],
    encoding: "Everyone gets news. The customer of each true literal also gets its variable, and each clause goes to its first true literal.",
    validity: "Every clause has a true literal to hold it. So each customer earns 2, and 1 more for each clause, and F reaches t.",
    near_miss: "A near miss",
    shortage: "no true literal is there to hold it, and each clause that nobody holds costs 1.",
    tightness: "A customer who holds c clauses earns at most 2 + c, and a clause has one place. So F ≤ t within the bounds, and in a valid assignment:",
    decoding: &[
        ("Claim 1", "Every clause is held."),
        ("Claim 2", "Every customer earns its full 2 + c."),
        ("Claim 3", "So a clause's holder likes that clause."),
        ("Claim 4", "It also holds news and its own variable."),
        ("Claim 5", "Only one of a variable's two customers can hold it."),
        ("Valuation", "Call a literal true if its customer holds the variable. Then every clause has a true literal."),
    ],
    directions: [
        "Everyone gets news, the customers of the true literals take their variables and share out the clauses, and F reaches t.",
        "In a valid assignment every clause is held by a customer who likes it and also holds its own variable, and so stands for a true literal.",
    ],
    growth: |_| "With ℓ variables and m clauses there are 2ℓ customers and ℓ + m + 1 campaigns, and t = 4ℓ + m.".into(),
    questions: [
        (
            "Which customers like each variable's campaign? Fill in their preferences for it and for news, and the response function that they all share.",
            "A variable's campaign is liked by its own two customers, and news by everyone. Every positive preference is 2. One campaign pays in full, and two or more pay half.",
        ),
        (
            "Which customers like each clause's campaign? Fill in the clause columns. How much can a customer earn who holds c clauses?",
            "A clause is liked by the customers of its literals, with the same preference as every other campaign.",
        ),
        (
            "Fill in the bounds of each campaign, and the target t.",
            "Every min is 0. News has a place for everyone, and any other campaign has one. The target asks for 2 from each customer and 1 more for each clause.",
        ),
        (
            "Is the formula satisfiable? If so, take a satisfying valuation, and if not, say so and take any. Mark the assignment that it gives, add up F, and see whether some clause has no holder.",
            "Give news to everyone, each variable to its true literal, and each clause to one of its true literals.",
        ),
        (
            "Why must any assignment that reaches t give each clause to a customer who likes it and also holds its own variable? Which valuation does yours yield?",
            "A customer who holds c clauses earns at most 2 + c, and t needs all of that. A variable is true if its first customer holds its place.",
        ),
    ],
    key: Some(
        "Every positive preference is 2. A customer responds at the rate 1 to a single campaign, and at 0.5 to two or more.",
    ),
    sum_headings: ["Customer", "Campaigns", "Rate × preferences", "Earns"],
    summands,
};

fn variables(view: &View) -> Vec<String> {
    let response = "One more campaign, news, has a place for every customer, and they all like it. Every positive preference is 2, and everyone shares one response function, which never rises: r(1) = 1, and r(h) = 0.5 for h ≥ 2 campaigns. So news alone earns 2, and so do news and a variable together.";
    variable_gadgets(view).into_iter().chain((!view.rows.is_empty()).then(|| response.into())).collect()
}

fn clauses(view: &View) -> Vec<String> {
    let Some(clause) = view.clauses.first() else {
        return vec!["There are no clauses, so there is nothing to build.".into()];
    };
    let likers = view.rows.iter().filter(|row| row.likes.contains(&clause.column)).map(|row| &row.name);
    vec![
        format!(
            "Each clause gets a campaign with one place, and the customers of its literals like it. For {} that means {}. There are no slack customers.",
            view.columns[clause.column].name,
            list(likers)
        ),
        "At the rate 0.5, each campaign that a customer likes earns 1. So with c clauses it earns 2 + c if it also holds news and its own variable, and less without them.".into(),
    ]
}

fn bounds(view: &View) -> Vec<String> {
    vec![format!(
        "Each campaign may fill at most its places, every min is 0, and every weight is 1. The target asks for 2 from each customer and 1 more for each clause. With {} and {}, it is t = {}.",
        count(view.rows.len(), "customer"),
        count(view.clauses.len(), "clause"),
        view.target
    )]
}

/// F customer by customer.
fn summands(view: &View, attempt: &Attempt) -> Vec<Summand> {
    let summand = |((row, chosen), rate): ((&Row, &Vec<usize>), &Decimal)| {
        let liked = chosen.iter().filter(|column| row.likes.contains(column));
        let preferences: u64 = liked.map(|&column| view.columns[column].base).sum();
        Summand {
            name: row.name.clone(),
            cells: chosen.iter().map(|&column| &view.columns[column].name).join(" "),
            product: format!("{rate} × {preferences}"),
            value: rate.times(&preferences.into()).to_string(),
        }
    };
    view.rows.iter().zip(&attempt.rows).zip(&attempt.rates).map(summand).collect()
}
