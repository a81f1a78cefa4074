//! Solves the formula and its instance, and picks the assignment that is worth showing.

use std::iter::repeat_n;
use std::time::Duration;

use itertools::Itertools;
use serde::Serialize;

use crate::cnf::{Formula, Valuation, Variable};
use crate::mcap::{Assignment, Decimal, Instance, check};
use crate::reduction::{Blueprint, Reduction};
use crate::solve::{self, Deadline};
use crate::verify::{self, HuntOptions};

/// For the optimum of a NO instance, which the story can do without.
const OPTIMUM_TIMEOUT: Duration = Duration::from_secs(5);
/// With more, a table of all valuations is too wide for a screen.
const MAX_TABULATED_VARIABLES: usize = 4;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Answer {
    /// By a SAT solver, if it decided.
    pub(super) satisfiable: Option<bool>,
    /// By the MCAP solver, if it decided.
    pub(super) reachable: Option<bool>,
    /// The best fitness within the bounds, for a NO.
    pub(super) optimum: Option<String>,
    /// How the proof fails on this formula, for a broken variant.
    pub(super) failure: Option<String>,
    pub(super) attempt: Attempt,
    /// Whether the attempt follows a valuation that the reader gave.
    pub(super) is_readers: bool,
    /// For a small unsatisfiable formula, each valuation and the first column that its assignment leaves short.
    #[serde(skip)]
    pub(super) shortages: Vec<(Vec<bool>, Option<usize>)>,
}

/// The assignment on show: a witness, a counterexample to the proof, or the best try at a NO.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Attempt {
    /// Whether it is the proof's image of `values`, and not the solver's find.
    pub(super) encoded: bool,
    /// By variable: what the assignment decodes to.
    pub(super) values: Vec<bool>,
    /// By row: its columns.
    pub(super) rows: Vec<Vec<usize>>,
    /// By column: its recommendations.
    pub(super) counts: Vec<usize>,
    /// By column: those of them that earn something.
    pub(super) paying: Vec<usize>,
    /// By row: its response rate.
    #[serde(skip)]
    pub(super) rates: Vec<Decimal>,
    pub(super) fitness: String,
    pub(super) violations: Vec<String>,
}

pub(super) fn answer(
    formula: &Formula,
    reduction: &Reduction,
    blueprint: &Blueprint,
    followed: Option<&Valuation>,
    timeout: Option<Duration>,
) -> Answer {
    let deadline = Deadline::after(timeout);
    let run = |optimize, deadline: Deadline| {
        let options = solve::Options { optimize, timeout: deadline.remaining(), ..solve::Options::default() };
        solve::solve(reduction.instance(), &options).ok()
    };
    let decided = run(false, deadline).map(|outcome| outcome.answer).filter(|&answer| answer != solve::Answer::Unknown);
    let reachable = decided.map(|answer| answer == solve::Answer::Yes);
    let best = if reachable == Some(false) { run(true, deadline.at_most(OPTIMUM_TIMEOUT)) } else { None };
    let optimum = best.filter(|best| best.answer == solve::Answer::Optimal).and_then(|best| best.fitness);

    let options = HuntOptions { timeout: deadline.remaining(), ..HuntOptions::default() };
    let report = verify::replay(blueprint, formula.clone(), &options);
    let failure = report.counterexample.map(|found| found.failure);
    let assignment = match failure.as_ref().map(|failure| (&failure.assignment, &failure.valuation)) {
        _ if let Some(valuation) = followed => reduction.encode(valuation),
        Some((Some(assignment), _)) => assignment.clone(),
        Some((None, Some(valuation))) => reduction.encode(valuation),
        _ => reduction.encode_values(&best_values(reduction, deadline)),
    };
    Answer {
        satisfiable: (report.satisfiable + report.unsatisfiable > 0).then_some(report.satisfiable > 0),
        reachable,
        optimum: optimum.map(|fitness| fitness.to_string()),
        failure: failure.map(|failure| failure.explanation),
        attempt: Attempt::new(reduction, &assignment),
        is_readers: followed.is_some(),
        shortages: if report.unsatisfiable > 0 { shortages(reduction) } else { Vec::new() },
    }
}

fn shortages(reduction: &Reduction) -> Vec<(Vec<bool>, Option<usize>)> {
    let (instance, variables) = (reduction.instance(), reduction.normal_form().variables().len());
    if !(1..=MAX_TABULATED_VARIABLES).contains(&variables) {
        return Vec::new();
    }
    let with_shortage = |values: Vec<bool>| {
        let paying = reduction.encode_values(&values).paying_counts(instance);
        (values, instance.campaigns().position(|campaign| (paying[campaign.index()] as u64) < instance.max(campaign)))
    };
    repeat_n([false, true], variables).multi_cartesian_product().map(with_shortage).collect()
}

/// A valuation of the normal form that satisfies every clause it can, the most valuable first.
fn best_values(reduction: &Reduction, deadline: Deadline) -> Vec<bool> {
    let (mut kept, mut best) = (Vec::new(), Valuation::new(0, []));
    for clause in reduction.normal_form().clauses().iter().rev() {
        kept.push(clause.to_vec());
        match verify::model_of(&Formula::new(kept.clone()), deadline) {
            Some(model) => best = model,
            None => drop(kept.pop()),
        }
    }
    (0..reduction.normal_form().variables().len()).map(|index| best.value(Variable::from_index(index))).collect()
}

impl Attempt {
    fn new(reduction: &Reduction, assignment: &Assignment) -> Self {
        let instance: &Instance = reduction.instance();
        let values = reduction.decode_values(assignment);
        let found = check(instance, assignment);
        Self {
            encoded: reduction.encode_values(&values) == *assignment,
            values,
            rows: instance
                .customers()
                .map(|customer| assignment.campaigns(customer).iter().map(|campaign| campaign.index()).collect())
                .collect(),
            counts: assignment.counts(instance.campaign_count()).into_iter().map(|count| count as usize).collect(),
            paying: assignment.paying_counts(instance),
            rates: instance
                .customers()
                .map(|customer| instance.response(customer).at(assignment.campaigns(customer).len()).clone())
                .collect(),
            fitness: found.fitness.to_string(),
            violations: found.sentences(instance).collect(),
        }
    }
}
