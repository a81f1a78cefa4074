//! The walk through a construction and its proof, in plain sentences about this formula.

mod argument;
mod falling;
mod paper;
mod step;
mod theorem;

use itertools::Itertools;

use super::attempt::Answer;
use super::view::{MAX_SIZE, View};
use crate::cnf::Formula;
use crate::mcap::{Decimal, Instance};
use crate::reduction::Variant;
use crate::text::count;
pub(super) use argument::Summand;
use argument::{Argument, false_clauses, list, valuation};
use step::Claim;
pub(super) use step::{Exhibit, Step};
pub(super) use theorem::{Closing, opening, outcome};

/// Where the last step sends a reader who has seen only a YES.
pub(super) const UNSATISFIABLE: &str = "(a | b) & (a | !b) & (!a | b) & (!a | !b)";

/// Steps 2 to 6.
const OUTLINE: [(&str, Option<Exhibit>); 5] = [
    ("Variable gadgets", None),
    ("Clause gadgets", None),
    ("Bounds and target", Some(Exhibit::Table)),
    ("Valuation to assignment", Some(Exhibit::Sum)),
    ("Assignment to valuation", None),
];

fn argument(view: &View) -> &'static Argument {
    if view.variant == Variant::Falling { &falling::ARGUMENT } else { &paper::ARGUMENT }
}

pub(super) fn steps(view: &View) -> Vec<Step> {
    let (middle, closing) = match &view.answer {
        Some(answer) => (proof(view, answer), closing(view, answer)),
        None => (questions(view), theorem::closing_questions(conclusion(view, Vec::new()))),
    };
    let mut steps = vec![opening(), formula(view)];
    for (step, (title, exhibit)) in middle.into_iter().zip(OUTLINE) {
        steps.push(Step { number: steps.len(), title, exhibit: exhibit.or(step.exhibit), ..step });
    }
    steps.push(closing);
    steps
}

fn proof(view: &View, answer: &Answer) -> [Step; 5] {
    let argument = argument(view);
    let [variables, clauses, bounds] =
        (argument.construction)(view).map(|paragraphs| Step { paragraphs, ..Step::default() });
    let [forward_doubt, backward_doubt] = theorem::failing_directions(view.flaw.as_ref())
        .map(|fails| if fails { " This is the paper's argument, and in this variant it fails." } else { "" });
    let forward = Step {
        paragraphs: vec![
            format!("First direction: if the formula is satisfiable, the instance is a YES.{forward_doubt}"),
            format!("Take a satisfying valuation. {} {}", argument.encoding, argument.validity),
        ],
        example: encoding_example(view, answer),
        ..Step::default()
    };
    let backward = Step {
        paragraphs: vec![format!(
            "Second direction: if the instance is a YES, the formula is satisfiable.{backward_doubt} {}",
            argument.tightness
        )],
        claims: argument.decoding.iter().map(|&(label, text)| Claim::new(label, text)).collect(),
        example: decoding_example(view, answer),
        exhibit: (!answer.shortages.is_empty()).then_some(Exhibit::Shortages),
        ..Step::default()
    };
    [variables, clauses, bounds, forward, backward]
}

fn questions(view: &View) -> [Step; 5] {
    argument(view).questions.map(|(question, rule)| {
        let hint = if view.variant == Variant::Paper || view.variant == Variant::Falling {
            rule.into()
        } else {
            format!("In the paper: {rule} In this variant: {}", view.variant.change())
        };
        Step { paragraphs: vec![question.into()], hint: Some(hint), ..Step::default() }
    })
}

/// The one step for a formula that is too big to show.
pub(super) fn summary(formula: &Formula, instance: &Instance, view: &View) -> Vec<Step> {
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
        "That is too big to show: the limit is {MAX_SIZE} variables and clauses together. \"sat2mcap verify\" checks a formula of any size, and \"sat2mcap reduce\" writes its instance."
    );
    let paragraphs = [format!("{sizes}{target}.")].into_iter().chain(view.changes.clone()).chain([note]).collect();
    vec![Step::new(0, "Summary", paragraphs)]
}

fn formula(view: &View) -> Step {
    let mut paragraphs = vec![
        "A valuation makes each variable true (1) or false (0). It satisfies the formula if every clause has a true literal.".into(),
        "We turn the formula into an instance of MCAP, piece by piece, without knowing whether it is satisfiable.".into(),
    ];
    if view.variant != Variant::Paper {
        paragraphs.push(format!("This is the {} variant. {}", view.variant, view.variant.change()));
    }
    let size = format!(
        "The formula has {} and {}.",
        count(view.variables.len(), "variable"),
        count(view.clauses.len(), "clause")
    );
    let example = [size].into_iter().chain(view.changes.clone()).collect();
    Step { example, exhibit: Some(Exhibit::Formula), ..Step::new(1, "The formula", paragraphs) }
}

fn encoding_example(view: &View, answer: &Answer) -> Vec<String> {
    let (attempt, values, unsatisfied) = (&answer.attempt, valuation(view, answer), false_clauses(view, answer));
    let Argument { near_miss, shortage, .. } = argument(view);
    let start = match answer.satisfiable {
        _ if !attempt.encoded => {
            "The assignment on show is not built from a valuation: the MCAP solver found it in the instance alone."
                .into()
        }
        _ if view.variables.is_empty() => "There is only the empty valuation.".into(),
        _ if unsatisfied.is_empty() => format!("The valuation {values} satisfies the formula."),
        Some(false) if !answer.is_readers => format!(
            "No valuation satisfies the formula. {near_miss} is {values}, which leaves {} false.",
            list(&unsatisfied)
        ),
        _ => format!("The valuation {values} leaves {} false.", list(&unsatisfied)),
    };
    let result = match &attempt.violations[..] {
        [] => {
            format!("Every campaign is within its bounds, and F = {} reaches t.", attempt.fitness)
        }
        violations => {
            let more = if violations.len() > 3 { "; and more" } else { "" };
            format!("That is not valid: {}{more}.", violations.iter().take(3).join("; "))
        }
    };
    let is_short =
        |&column: &usize| view.is_faulty(column) && attempt.counts[column] as u64 <= view.columns[column].max;
    let short = (0..view.columns.len()).filter(is_short).map(|column| &view.columns[column].name).collect_vec();
    let cause = if view.flaw.is_none() { format!(": {shortage}") } else { ".".into() };
    let why = (!short.is_empty()).then(|| format!("What stays short is {}{cause}", list(short)));
    vec![[format!("{start} {result}")].into_iter().chain(why).join(" ")]
}

fn decoding_example(view: &View, answer: &Answer) -> Vec<String> {
    let mut paragraphs = Vec::new();
    if answer.attempt.violations.is_empty() && !view.variables.is_empty() {
        let verdict = match &false_clauses(view, answer)[..] {
            [] => "satisfies every clause".into(),
            unsatisfied => format!("leaves {} false", list(unsatisfied)),
        };
        paragraphs.push(format!("Reading the variables' places gives {}, which {verdict}.", valuation(view, answer)));
    }
    if !answer.shortages.is_empty() {
        paragraphs.push("No valuation satisfies this formula. Each column below is one valuation, with the first campaign that its assignment leaves short.".into());
    }
    paragraphs
}

fn closing(view: &View, answer: &Answer) -> Step {
    let variant = view.variant;
    let mut sentences = vec![outcome(answer.failure.as_deref(), answer.satisfiable.zip(answer.reachable))];
    if let Some(optimum) = &answer.optimum {
        sentences.push(format!("The best that any assignment within the bounds does is F = {optimum}."));
    }
    if answer.failure.is_none() && !variant.is_right() {
        sentences.push(format!(
            "The valuations and assignments that were tried here do not show the variant's fault, though others may. A hunt on {variant} finds a formula that shows it."
        ));
    }
    let mut outcome = vec![sentences.join(" ")];
    if variant != Variant::Paper {
        let reason = if view.flaw.is_none() { variant.reason() } else { "That breaks the proof.".into() };
        outcome.push(format!("This is the {variant} variant. {} {reason}", variant.change()));
    }
    let mut step = conclusion(view, outcome);
    if answer.satisfiable == Some(true) && view.flaw.is_none() {
        step.example.push(format!("To see a NO, try a formula that nothing satisfies: {UNSATISFIABLE}"));
    }
    step
}

fn conclusion(view: &View, outcome: Vec<String>) -> Step {
    let Argument { directions, growth, .. } = *argument(view);
    let (customers, campaigns) = (view.rows.len(), view.columns.len());
    Closing { directions, customers, campaigns, growth: growth(view), outcome }.step(view.flaw.as_ref())
}

/// `3. Clause gadgets`. A summary's one step has no number.
pub(super) fn heading(view: &View, step: &Step) -> String {
    if view.summarised { step.title.into() } else { format!("{}. {}", step.number, step.title) }
}

/// What a picture must say of the numbers that it cannot show. There is nothing in an exercise.
pub(super) fn key(view: &View) -> Option<String> {
    argument(view).key.filter(|_| !view.exercise).map(String::from)
}

/// The sentences under a picture of the table.
pub(super) fn caption(view: &View) -> Vec<String> {
    let verdict = view.answer.as_ref().map(|answer| match (&answer.failure, answer.attempt.violations.first()) {
        (_, Some(violation)) if answer.is_readers => {
            format!("The framed cells follow {}, but {violation}.", valuation(view, answer))
        }
        (_, None) if answer.is_readers => {
            format!("The framed cells follow {}. They meet every bound and reach t.", valuation(view, answer))
        }
        (Some(failure), _) => format!("The proof breaks: {failure}."),
        (None, Some(violation)) => {
            format!("The framed cells are {}, but {violation}.", argument(view).near_miss.to_lowercase())
        }
        (None, None) => "The framed cells meet every bound and reach t.".into(),
    });
    key(view).into_iter().chain(verdict).collect()
}

/// F, term by term.
pub(super) struct Sum {
    pub(super) headings: [&'static str; 4],
    /// There are none in an exercise.
    pub(super) summands: Vec<Summand>,
}

pub(super) fn sum(view: &View) -> Sum {
    let argument = argument(view);
    let summands = view.answer.as_ref().map(|answer| (argument.summands)(view, &answer.attempt));
    Sum { headings: argument.sum_headings, summands: summands.unwrap_or_default() }
}
