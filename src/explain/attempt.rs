//! Solves the formula and its instance, and picks the assignment that is worth showing.

use std::time::Duration;

use serde::Serialize;

use super::Request;
use crate::cnf::{Formula, Valuation};
use crate::mcap::{Assignment, Instance, check};
use crate::reduction::Reduction;
use crate::solve::{self, Deadline};
use crate::verify::{self, HuntOptions};

/// For the optimum of a NO instance, which the story can do without.
const OPTIMUM_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Serialize)]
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
}

/// The assignment on show: a witness, a counterexample to the proof, or the best try at a NO.
#[derive(Serialize)]
pub(super) struct Attempt {
    /// Whether it is the proof's image of `values`, and not the solver's find.
    pub(super) encoded: bool,
    /// By variable: what the assignment decodes to.
    pub(super) values: Vec<bool>,
    /// By row: its columns.
    pub(super) rows: Vec<Vec<usize>>,
    /// By column: its recommendations.
    pub(super) counts: Vec<usize>,
    /// By column: those of them that earn the column's worth.
    pub(super) paying: Vec<usize>,
    pub(super) fitness: String,
    pub(super) violations: Vec<String>,
}

pub(super) fn answer(request: &Request, reduction: &Reduction) -> Answer {
    let instance = reduction.instance();
    let decide = |optimize, deadline| {
        solve::search(instance, &solve::Options { optimize, ..solve::Options::default() }, deadline, &|_| {})
    };
    let decided = decide(false, request.deadline).answer;
    let reachable = (decided != solve::Answer::Unknown).then_some(decided == solve::Answer::Yes);
    let best = (reachable == Some(false)).then(|| decide(true, request.deadline.at_most(OPTIMUM_TIMEOUT)));
    let optimum = best.filter(|best| best.answer == solve::Answer::Optimal).and_then(|best| best.fitness);

    let options = HuntOptions { timeout: request.deadline.remaining(), ..HuntOptions::default() };
    let report = verify::replay(&request.variant, request.formula.clone(), &options);
    let failure = report.counterexample.map(|found| found.failure);
    let assignment = match failure.as_ref().map(|failure| (&failure.assignment, &failure.valuation)) {
        Some((Some(assignment), _)) => assignment.clone(),
        Some((None, Some(valuation))) => reduction.encode(valuation),
        _ => reduction.encode_values(&best_values(reduction, request.deadline)),
    };
    Answer {
        satisfiable: (report.satisfiable + report.unsatisfiable > 0).then_some(report.satisfiable > 0),
        reachable,
        optimum: optimum.map(|fitness| fitness.to_string()),
        failure: failure.map(|failure| failure.explanation),
        attempt: Attempt::new(reduction, &assignment),
    }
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
    reduction.layout().variables().map(|variable| best.value(variable)).collect()
}

impl Attempt {
    fn new(reduction: &Reduction, assignment: &Assignment) -> Self {
        let instance: &Instance = reduction.instance();
        let (mut counts, mut paying) = (vec![0; instance.campaign_count()], vec![0; instance.campaign_count()]);
        for (customer, row) in assignment.rows() {
            let responds = !instance.response(customer).at(row.len()).is_zero();
            for &campaign in row {
                counts[campaign.index()] += 1;
                paying[campaign.index()] += usize::from(responds && !instance.preference(customer, campaign).is_zero());
            }
        }
        let values: Vec<_> = reduction.decode_values(assignment).collect();
        let found = check(instance, assignment);
        Self {
            encoded: reduction.encode_values(&values) == *assignment,
            values,
            rows: instance
                .customers()
                .map(|customer| assignment.campaigns(customer).iter().map(|campaign| campaign.index()).collect())
                .collect(),
            counts,
            paying,
            fitness: found.fitness.to_string(),
            violations: found.sentences(instance).collect(),
        }
    }
}
