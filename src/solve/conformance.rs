//! One suite for every solver: each must meet a brute force written from the definition, on awkward instances.

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::examples::{Twist, awkward_instance, cover, numbers};
use super::setup::{Searcher, Start, assert_exact_meets_dp};
use super::{Answer, Limit, Method, Options, Outcome, Technique, solve};
use crate::mcap::{Decimal, Instance, InstanceBuilder, Response, check, samples};

/// The best F over every matrix within the bounds.
fn brute_force(instance: &Instance) -> Option<Decimal> {
    let (customers, campaigns) = (instance.customer_count(), instance.campaign_count());
    let has = |matrix: u32, customer: usize, campaign: usize| matrix >> (customer * campaigns + campaign) & 1 == 1;
    let within_bounds = |&matrix: &u32| {
        instance.campaigns().all(|campaign| {
            let count = (0..customers).filter(|&customer| has(matrix, customer, campaign.index())).count() as u64;
            instance.min(campaign) <= count && count <= instance.max(campaign)
        })
    };
    let fitness = |matrix: u32| {
        let mut total = Decimal::ZERO;
        for customer in instance.customers() {
            let row = || instance.campaigns().filter(|campaign| has(matrix, customer.index(), campaign.index()));
            let rate = instance.response(customer).at(row().count());
            for campaign in row() {
                total =
                    total.plus(&instance.weight(campaign).times(rate).times(instance.preference(customer, campaign)));
            }
        }
        total
    };
    (0..1 << (customers * campaigns)).filter(within_bounds).map(fitness).max()
}

const METHODS: [Method; 7] =
    [Method::Exact, Method::Dp, Method::Greedy, Method::Improve, Method::Lagrange, Method::Genetic, Method::Swarm];

const TREE: Searcher = Searcher::BranchAndBound(Start::Optimised);

fn by_method(method: Method, instance: &Instance) -> Outcome {
    solve(instance, &Options { method, ..Options::default() }).unwrap()
}

/// The solver finds `optimum`, says yes to it, and says no to a hair more.
fn assert_exact(mut instance: Instance, optimum: &Decimal, context: &str, solver: impl Fn(&Instance) -> Outcome) {
    let best = solver(&instance);
    assert_eq!((best.answer, best.bound.as_ref()), (Answer::Optimal, Some(optimum)), "{context}");
    let found = check(&instance, &best.assignment.unwrap());
    assert_eq!((found.is_valid(), &found.fitness), (true, optimum), "{context}");

    instance.set_target(Some(optimum.clone()));
    let reached = solver(&instance);
    assert_eq!(reached.answer, Answer::Yes, "{context}");
    assert!(check(&instance, &reached.assignment.unwrap()).is_valid(), "{context}");
    instance.set_target(Some(optimum.plus(&Decimal::new(1, -30))));
    assert_eq!(solver(&instance).answer, Answer::No, "{context}");
}

#[test]
fn every_exact_solver_meets_the_brute_force() {
    let (mut polynomial, mut infeasible) = ([0; 3], 0);
    for seed in 0..4000 {
        let (customers, campaigns) =
            [(4, 3), (3, 4), (5, 2), (2, 5), (3, 3), (6, 1), (1, 6), (0, 2), (2, 0), (4, 2)][seed as usize % 10];
        let instance = awkward_instance(seed, customers, campaigns);
        let Some(optimum) = brute_force(&instance) else {
            infeasible += 1;
            METHODS.iter().for_each(|&method| assert_eq!(by_method(method, &instance).answer, Answer::Infeasible));
            continue;
        };
        for method in [Method::Exact, Method::Dp] {
            assert_exact(instance.clone(), &optimum, &format!("{method}, seed {seed}"), |instance| {
                by_method(method, instance)
            });
        }
        for searcher in &Searcher::ALL[1..] {
            let context = format!("{searcher:?}, seed {seed}");
            assert_exact(instance.clone(), &optimum, &context, |it| searcher.solve(it).0);
        }
        let reason = by_method(Method::Exact, &instance).reason;
        polynomial
            .iter_mut()
            .zip(["is constant", "no bounds", "flow"])
            .for_each(|(count, case)| *count += usize::from(reason.contains(case)));
    }
    assert!(polynomial.iter().all(|&count| count > 100) && infeasible > 100, "{polynomial:?}, {infeasible}");
}

#[test]
fn exact_meets_dp_beyond_the_reach_of_brute_force() {
    for seed in 0..600 {
        let (customers, campaigns) = [(12, 4), (25, 3), (6, 6), (60, 2), (4, 8)][seed as usize % 5];
        let instance = awkward_instance(seed, customers, campaigns);
        if let Some(optimum) = by_method(Method::Dp, &instance).fitness {
            assert_exact(instance.clone(), &optimum, &format!("seed {seed}"), |it| by_method(Method::Exact, it));
            assert_exact(instance, &optimum, &format!("tree, seed {seed}"), |it| TREE.solve(it).0);
        }
    }
}

#[test]
fn every_search_meets_dp_on_every_kind_of_sample_with_any_thresholds() {
    let mut gave_up = 0;
    for seed in 0..2500 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        println!("seed {seed}");
        gave_up += usize::from(!assert_exact_meets_dp(&samples::any(rng), rng.random()));
    }
    assert!(gave_up < 200, "a search that ran alone gave up on {gave_up} samples");
}

#[test]
#[ignore = "the fuzzer prints the command that runs it"]
fn replay_a_finding() {
    let [path, setup] = ["INSTANCE", "SETUP"].map(|name| std::env::var(name).unwrap());
    let instance = Instance::read_json(std::fs::File::open(path).unwrap()).unwrap();
    assert!(assert_exact_meets_dp(&instance, setup.parse().unwrap()), "the search gave up");
}

#[test]
fn exact_meets_dp_where_the_core_is_only_part_of_the_customers() {
    for seed in 0..12 {
        let instance = crate::mcap::generate::marketing(150, 3, 3, &mut ChaCha8Rng::seed_from_u64(seed));
        let optimum = by_method(Method::Dp, &instance).fitness.unwrap();
        assert_exact(instance, &optimum, &format!("seed {seed}"), |instance| by_method(Method::Exact, instance));
    }
}

#[test]
fn heuristics_meet_the_bounds_and_claim_nothing_unproved() {
    for seed in 0..120 {
        let mut instance = awkward_instance(seed, 7, 4);
        let Some(optimum) = by_method(Method::Dp, &instance).fitness else { continue };
        for &method in METHODS.iter().filter(|method| !method.is_exact()) {
            instance.set_target(None);
            let outcome = by_method(method, &instance);
            let fitness = outcome.fitness.unwrap();
            assert!(check(&instance, &outcome.assignment.unwrap()).is_valid(), "{method}, seed {seed}");
            assert!(fitness <= optimum && Some(&optimum) <= outcome.bound.as_ref(), "{method}, seed {seed}");
            assert!(outcome.answer == Answer::Feasible || fitness == optimum, "{method}, seed {seed}");
            instance.set_target(Some(optimum.plus(&Decimal::ONE)));
            assert_eq!(by_method(method, &instance).answer, Answer::Unknown, "{method}, seed {seed}");
        }
    }
}

#[test]
fn a_passed_deadline_leaves_a_valid_assignment_and_a_true_bound() {
    let instance = crate::mcap::generate::marketing(40, 3, 2, &mut ChaCha8Rng::seed_from_u64(1));
    let optimum = by_method(Method::Exact, &instance).fitness;
    for method in METHODS {
        let outcome =
            solve(&instance, &Options { method, timeout: Some(std::time::Duration::ZERO), ..Options::default() })
                .unwrap();
        assert_eq!((outcome.answer, outcome.limit), (Answer::Feasible, Some(Limit::Time)), "{method}");
        assert!(outcome.bound >= optimum && check(&instance, &outcome.assignment.unwrap()).is_valid(), "{method}");
    }
}

/// Cores of these instances have no solution, and their prices improve by only a little each time.
#[test]
fn prices_do_not_creep_across_a_wide_span() {
    let files =
        [include_str!("../../tests/fixtures/wide-span-1.json"), include_str!("../../tests/fixtures/wide-span-2.json")];
    for instance in files.map(|file| Instance::read_json(file.as_bytes()).unwrap()) {
        let (outcome, work) = TREE.solve(&instance);
        assert_eq!(outcome.fitness, by_method(Method::Dp, &instance).fitness);
        assert!(work < 60_000_000, "{work}");
    }
}

/// Preferences of 1 to 3 stars, so that thousands of rows tie.
fn starred_instance(seed: u64, customers: u64, campaigns: u64, places: u64) -> Instance {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut builder = InstanceBuilder::new();
    let columns: Vec<_> = (0..campaigns)
        .map(|index| {
            let max = rng.random_range(places / 2..=places);
            builder.add_campaign(&format!("m{index}"), rng.random_range(1..=4).into(), max / 2, max).unwrap()
        })
        .collect();
    let curves: [&[&str]; 3] = [&["1", "0.5"], &["1", "0.8", "0.6"], &["0.4", "1", "0.5", "0.25"]];
    let curves = curves.map(|rates| builder.add_response(None, Response::from_list(numbers(rates)).unwrap()));
    for index in 0..customers {
        let row: Vec<_> = columns.iter().map(|&campaign| (campaign, rng.random_range(1..=3).into())).collect();
        builder.add_customer(&format!("c{index}"), row, *curves.choose(rng).unwrap()).unwrap();
    }
    builder.finish().unwrap()
}

#[test]
fn exact_meets_dp_on_many_groups_of_tied_customers() {
    for seed in 0..12 {
        let instance = starred_instance(seed, 60, 3, 40);
        let optimum = by_method(Method::Dp, &instance).fitness.unwrap();
        assert_exact(instance, &optimum, &format!("seed {seed}"), |it| TREE.solve(it).0);
    }
}

#[test]
fn ties_stall_neither_the_prices_nor_the_tree() {
    let instance = starred_instance(0, 600, 20, 120);
    let rough = by_method(Method::Lagrange, &instance);
    assert!(rough.bound.as_ref().unwrap().times(&Decimal::new(995, -3)) < *rough.fitness.as_ref().unwrap());
    let (best, work) = TREE.solve(&instance);
    assert!(rough.fitness <= best.fitness && best.fitness <= rough.bound && work < 300_000_000, "{work}");
}

#[test]
fn clause_learning_decides_at_optimised_prices_whatever_the_twist() {
    let mut yeses = 0;
    for seed in 0..12 {
        let answers = Twist::ALL.map(|twist| {
            let outcome = by_method(Method::Exact, &cover(seed, 40, 175, twist));
            assert_eq!(outcome.technique, Some(Technique::ClauseLearning), "{twist:?}, seed {seed}");
            assert!(outcome.reason.contains("optimised prices leave no room"), "{}", outcome.reason);
            outcome.answer
        });
        assert!(answers.iter().all(|&answer| answer == answers[0]), "{answers:?}, seed {seed}");
        yeses += usize::from(answers[0] == Answer::Yes);
    }
    assert!((2..=10).contains(&yeses), "{yeses}");
}

/// Rows of two cannot fill an odd number of places, though every customer could take a share of the odd one.
#[test]
fn the_tree_closes_a_parity_gap_by_branching_on_a_total() {
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let rows: Vec<Vec<&str>> =
        (0..200).map(|_| (0..7).map(|_| *["1", "2", "2"].choose(rng).unwrap()).collect()).collect();
    let rows: Vec<_> = rows.iter().map(Vec::as_slice).collect();
    let instance = super::examples::instance(&[31, 30, 28, 40, 22, 36, 34].map(|max| (0, max)), &rows, &["0", "1"]);
    let (outcome, work) = TREE.solve(&instance);
    assert_eq!(outcome.fitness, Some(440.into()));
    assert!(work < 100_000_000, "{work}");
}

/// Each of 299 customers can fill one of 300 places. Clause learning cannot count that far, but prices can.
#[test]
fn prices_get_a_turn_even_with_no_room_at_the_ceiling() {
    let mut instance = super::examples::instance(&[(1, 1); 300], &[&["1"; 300][..]; 299], &["1"]);
    instance.set_target(Some(300.into()));
    assert_eq!(by_method(Method::Exact, &instance).answer, Answer::No);
}

#[test]
fn closed_campaigns_change_nothing() {
    let outcome = |closed: usize| {
        let rows =
            [["3", "5", "2"], ["4", "1", "6"], ["2", "2", "7"]].map(|row| [&vec!["0.7"; closed][..], &row].concat());
        let bounds = [vec![(0, 0); closed], vec![(1, 2); 3]].concat();
        by_method(
            Method::Exact,
            &super::examples::instance(&bounds, &rows.each_ref().map(Vec::as_slice), &["1", "0.6"]),
        )
    };
    let (plain, padded) = (outcome(0), outcome(300));
    assert_eq!(
        (plain.fitness, plain.reason, &plain.prices[..]),
        (padded.fitness, padded.reason, &padded.prices[300..])
    );
}

#[test]
fn a_run_that_finishes_does_not_depend_on_its_timeout() {
    let instance = starred_instance(1, 80, 6, 30);
    for method in [Method::Exact, Method::Lagrange] {
        let untimed = by_method(method, &instance);
        for micros in (0..24).map(|step| 1 << step) {
            let timeout = Some(std::time::Duration::from_micros(micros));
            let timed = solve(&instance, &Options { method, timeout, ..Options::default() }).unwrap();
            assert!(
                timed.limit == Some(Limit::Time) || timed.assignment == untimed.assignment,
                "{method}, {micros} µs"
            );
        }
    }
}

#[test]
fn lower_bounds_that_would_fill_the_memory_are_a_limit() {
    let instance = super::examples::instance(&vec![(8000, 8000); 8000], &vec![&["1"][..]; 8000], &["1", "0.5"]);
    for method in METHODS {
        assert!(matches!(by_method(method, &instance).limit, Some(Limit::Size(_))), "{method}");
    }
}
