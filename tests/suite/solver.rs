//! Natural instances that are no reduction of a formula: graph questions, easy curves and bundles.

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom, index};
use rand::{RngExt, SeedableRng};
use sat2mcap::curve::{Curve, Side};
use sat2mcap::mcap::{Decimal, Instance};
use sat2mcap::solve::{Answer, Method, Options, Outcome, Technique, solve};
use serde_json::{Map, Value, json};

use crate::support::Sandbox;

fn market(places: &[usize], customers: Vec<(Vec<(usize, Value)>, Value)>) -> Value {
    let campaign = |(index, max)| json!({"name": format!("m{index}"), "weight": 1, "min": 0, "max": max});
    let customer = |(index, (cells, response)): (usize, (Vec<(usize, Value)>, Value))| {
        let preferences: Map<_, _> = cells.into_iter().map(|(cell, value)| (format!("m{cell}"), value)).collect();
        json!({"name": format!("c{index}"), "preferences": preferences, "response": response})
    };
    json!({
        "campaigns": places.iter().enumerate().map(campaign).collect_vec(),
        "customers": customers.into_iter().enumerate().map(customer).collect_vec(),
    })
}

/// Each customer likes four campaigns, by one of these values, and has one of these curves.
pub(crate) fn sparse(seed: u64, (customers, campaigns): (usize, usize), values: &[Value], curves: &[Value]) -> Value {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut rows = Vec::new();
    for _ in 0..customers {
        let liked = index::sample(rng, campaigns, 4).into_iter();
        let cells = liked.map(|cell| (cell, values.choose(rng).unwrap().clone())).collect();
        rows.push((cells, curves.choose(rng).unwrap().clone()));
    }
    market(&vec![2; campaigns], rows)
}

/// Does a graph have a vertex cover of this size? Its parts are cycles of 5, which need 3 vertices each though the linear
/// programme needs only 2.5, and further edges that the cover of vertices 0, 2 and 4 of each cycle meets.
pub(crate) fn vertex_cover(seed: u64, cycles: usize, budget: usize) -> Value {
    let (rng, vertices) = (&mut ChaCha8Rng::seed_from_u64(seed), 5 * cycles);
    let mut edges = (0..vertices).map(|vertex| [vertex, vertex - vertex % 5 + (vertex + 1) % 5]).collect_vec();
    for _ in 0..2 * cycles {
        let covered = 5 * rng.random_range(0..cycles) + 2 * rng.random_range(0..3);
        edges.push([covered, (covered + rng.random_range(1..vertices)) % vertices]);
    }
    let star = |vertex| edges.iter().positions(|edge| edge.contains(&vertex)).chain([edges.len()]).collect_vec();
    let mut bundles = (0..vertices).map(star).chain((0..edges.len()).map(|edge| vec![edge])).collect_vec();
    bundles.shuffle(rng);
    let rows = bundles
        .iter()
        .map(|cells| (cells.iter().map(|&cell| (cell, json!(1))).collect(), json!({cells.len().to_string(): 1})));
    let mut instance = market(&[vec![2; edges.len()], vec![budget]].concat(), rows.collect());
    instance["target"] = json!(2 * edges.len() + budget);
    instance
}

pub(crate) fn one_to(top: u64) -> Vec<Value> {
    (1..=top).map(Value::from).collect()
}

fn by(method: Method, instance: &Value) -> Outcome {
    let mut options = Options::default();
    options.method = method;
    solve(&Instance::read_json(instance.to_string().as_bytes()).unwrap(), &options).unwrap()
}

#[test]
fn branch_and_bound_decides_a_graph_with_a_budget() {
    for seed in 0..4 {
        assert_eq!(by(Method::Exact, &vertex_cover(seed, 16, 48)).answer, Answer::Yes);
    }
    let outcome = by(Method::Exact, &vertex_cover(0, 16, 42));
    assert_eq!((outcome.answer, outcome.technique), (Answer::No, Some(Technique::BranchAndBound)));
}

#[test]
fn a_flow_solves_easy_curves_however_long_the_numbers() {
    let curves = [json!([1]), json!([0.8, 0.8, 0.5]), json!([1, 0.5, 0.33]), json!({"else": 0.5}), json!([])];
    let long = ["1", "7", "1e-30", "3e40", "30000000000000000000000000000000000000001"].map(Value::from);
    for (seed, values) in (0..4).cartesian_product([&one_to(1)[..], &one_to(5), &one_to(9999), &long]) {
        let outcome = by(Method::Exact, &sparse(seed, (300, 200), values, &curves));
        assert_eq!((outcome.answer, outcome.technique), (Answer::Optimal, Some(Technique::Polynomial)));
    }
}

#[test]
fn a_flow_loses_nothing_where_many_customers_want_few_places() {
    let curves = [json!([1, 1, 0.5]), json!([1]), json!([0.8, 0.8, 0.8]), json!([])];
    for (seed, top, kinds) in itertools::iproduct!(0..8, [1, 3, 9999], 1..=curves.len()) {
        let instance = sparse(seed, (40, 4), &one_to(top), &curves[..kinds]);
        let (flow, dp) = (by(Method::Exact, &instance), by(Method::Dp, &instance));
        assert!(flow.answer == Answer::Optimal && flow.reason.contains("flow problem"), "{}", flow.reason);
        assert_eq!(flow.fitness, dp.fitness, "{instance}");
    }
}

#[test]
fn solve_finds_a_flow_exactly_where_classify_does() {
    for rates in std::iter::repeat_n([1.0, 0.7, 0.5, 0.3, 0.0], 3).multi_cartesian_product() {
        let curve: Curve = rates.iter().join(", ").parse().unwrap();
        if curve.side() != Side::Rises && curve.c().is_some() {
            let reason = by(Method::Exact, &sparse(0, (5, 4), &one_to(5), &[json!(rates)])).reason;
            assert_eq!(reason.contains("flow problem"), curve.side() == Side::Easy, "{curve}: {reason}");
        }
    }
}

#[test]
fn heuristics_serve_customers_who_want_whole_bundles() {
    let curves = [json!([0, 0, 1]), json!([0.5, 0.8, 1]), json!({"6": 1}), json!({"1": 1, "else": 0.5})];
    for curve in curves {
        let instance = sparse(1, (60, 60), &one_to(9), std::slice::from_ref(&curve));
        let bound = by(Method::Lagrange, &instance).bound.unwrap();
        for method in [Method::Greedy, Method::Improve, Method::Lagrange] {
            let fitness = by(method, &instance).fitness.unwrap();
            assert!(
                &fitness * Decimal::from(10) >= &bound * Decimal::from(8),
                "{method}, {curve}: {fitness} of {bound}"
            );
        }
    }
}

#[test]
fn a_trace_shows_each_turn_and_changes_no_result() {
    let sandbox = Sandbox::new();
    sandbox.write("graph.json", vertex_cover(0, 16, 42).to_string());
    let traced = sandbox.run("solve graph.json --json --trace").exits(0);
    assert_eq!(traced.json(), sandbox.run("solve graph.json --json").exits(0).json());
    traced.tells("ceiling prices").tells("clause learning").tells("branch and bound").tells("F none  bound 266");
}
