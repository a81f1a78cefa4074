//! VeriPB accepts our proofs of a NO and of an optimum, and only for the instances they are about.

use crate::solver::{one_to, sparse, vertex_cover};
use crate::support::Sandbox;
use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use sat2mcap::reduction::Variant;
use serde_json::{Value, json};

/// VeriPB also succeeds on a proof that concludes nothing or assumes something, so those are ruled out first.
fn concludes(sandbox: &Sandbox, model: &str, proof: &str, conclusion: &str) -> Result<(), String> {
    const RULES: [&str; 12] =
        ["pseudo-Boolean", "f", "soli", "pol", "rup", "ia", "red", "pbc", "qed", "del", "output", "end"];
    let text = sandbox.read(proof);
    let is_known =
        |line: &str| line.matches(';').count() <= 1 && RULES.contains(&line.split(' ').next().unwrap_or_default());
    let others: Vec<_> = text.lines().filter(|line| !line.starts_with('%') && !is_known(line)).collect();
    if !matches!(others[..], [only] if only.starts_with(&format!("conclusion {conclusion}"))) {
        return Err(format!("the proof does not conclude {conclusion} from checked rules alone"));
    }
    let args = veripb::args::Args {
        formula: sandbox.path(model),
        derivation: sandbox.path(proof),
        print_verification_result: false,
        ..Default::default()
    };
    veripb::run_checker(args).map_err(|error| format!("{error:#}"))
}

fn refutes(sandbox: &Sandbox, model: &str, proof: &str) -> Result<(), String> {
    concludes(sandbox, model, proof, "UNSAT")
}

/// Solves with a certificate, and checks it if there is one. Returns the answer, and the proof if any.
fn certify(instance: &Value) -> (String, Option<String>) {
    let sandbox = Sandbox::new();
    let result =
        sandbox.write("it.json", instance.to_string()).run("solve it.json --json --certificate out").exits(0).json();
    let (answer, sentence) = (result["answer"].as_str().unwrap().to_owned(), result["certificate"].as_str().unwrap());
    if sentence.starts_with("check it with: veripb") {
        let conclusion = if answer == "optimal" { "BOUNDS" } else { "UNSAT" };
        assert_eq!(concludes(&sandbox, "out/it.opb", "out/it.pbp", conclusion), Ok(()), "{instance}");
        return (answer, Some(sandbox.read("out/it.pbp")));
    }
    assert!(
        !sandbox.path("out/it.pbp").exists() && (answer == "yes" || sentence.starts_with("not certified")),
        "{sentence}"
    );
    (answer, None)
}

#[test]
fn every_bundled_formula_is_certified_under_every_right_variant() {
    for variant in Variant::ALL.iter().filter(|variant| variant.is_right()) {
        let sandbox = Sandbox::new();
        for line in
            sandbox.run(&format!("verify @/cnf --json --certificate out --variant {variant}")).exits(0).json_lines()
        {
            match line["certificate"]["command"].as_str().unwrap().split(' ').collect::<Vec<_>>()[..] {
                ["veripb", model, proof] if line["mcap"] == "no" => {
                    assert_eq!(refutes(&sandbox, model, proof), Ok(()), "{line}");
                }
                ["sat2mcap", "check", instance, assignment] => {
                    drop(sandbox.run(&format!("check {instance} {assignment}")).exits(0));
                }
                _ => panic!("{line}"),
            }
        }
    }
}

#[test]
fn a_damaged_proof_and_a_satisfiable_twin_are_rejected() {
    let sandbox = Sandbox::new();
    sandbox.run("verify @/cnf/all-eight.cnf --certificate .").exits(0).prints("veripb ./all-eight.opb ./all-eight.pbp");
    assert_eq!(refutes(&sandbox, "all-eight.opb", "all-eight.pbp"), Ok(()));
    let proof = sandbox.read("all-eight.pbp");
    let ending = &proof[proof.find("output NONE").unwrap()..];
    let without_search = format!(
        "{}rup >= 1;\noutput NONE;\nconclusion UNSAT;\nend pseudo-Boolean proof;\n",
        &proof[..proof.find("% Clause learning").unwrap()]
    );
    for damaged in [
        proof.replace("end pseudo-Boolean proof;\n", ""),
        proof[..proof.len() / 2].to_owned(),
        without_search,
        proof.replace(ending, "output NONE;\nconclusion NONE;\nend pseudo-Boolean proof;\n"),
        proof.replace("rup >= 1;", "a >= 1;"),
    ] {
        assert!(refutes(sandbox.write("damaged.pbp", damaged), "all-eight.opb", "damaged.pbp").is_err());
    }
    // Both twins have the same variables and the same number of rows.
    sandbox.run("reduce @/cnf/all-eight.cnf --variant low-target -o lower.opb").exits(0);
    let twin = std::fs::read_to_string(crate::support::project_file("cnf/all-eight.cnf"))
        .unwrap()
        .replace("\n-1 -2 -3 0", "\n-1 -2 3 0");
    sandbox.pipe(&twin, "reduce -o twin.opb").exits(0);
    for model in ["lower.opb", "twin.opb"] {
        assert!(refutes(&sandbox, model, "all-eight.pbp").is_err(), "{model}");
    }
}

#[test]
fn every_no_without_room_is_certified_whatever_the_instance_looks_like() {
    let (mut refuted, mut searched, mut counted) = (0, 0, 0);
    for seed in 0..400 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (customers, campaigns) = *[(3, 4), (5, 5), (12, 6), (7, 11)].choose(rng).unwrap();
        let places: Vec<u32> = (0..campaigns).map(|_| rng.random_range(0..=customers * 2 / 3)).collect();
        let responses = [
            json!([1]),
            json!({"2": 1}),
            json!([0.5, 0, 1]),
            json!({"2": 1, "4": 1, "5": 1}),
            json!({"3": 1, "6": 0.5}),
            json!({"4": 1}),
        ];
        let worthless = rng.random_range(0..3 * campaigns);
        let rows: Vec<Vec<u32>> = (0..customers)
            .map(|_| {
                (0..campaigns)
                    .map(|j| if j == worthless { 0 } else { *[0, 1, 3, 3, 3, 3].choose(rng).unwrap() })
                    .collect()
            })
            .collect();
        let ceiling: u32 = (0..campaigns).map(|j| places[j] * rows.iter().map(|row| row[j]).max().unwrap()).sum();
        let instance = json!({
            "campaigns": places.iter().enumerate().map(|(j, max)| json!({"name": j.to_string(), "weight": 0.5, "min": max / 2, "max": max})).collect::<Value>(),
            "customers": rows.iter().enumerate().map(|(i, row)| {
                let preferences: Value = row.iter().enumerate().map(|(j, &cell)| (j.to_string(), cell)).collect();
                json!({"name": i.to_string(), "preferences": preferences, "response": responses.choose(rng)})
            }).collect::<Value>(),
            "target": format!("{}e-1", 5 * ceiling + u32::from(seed % 10 == 0)),
        });
        let (answer, proof) = certify(&instance);
        assert_eq!(answer == "no", proof.is_some(), "seed {seed}");
        refuted += usize::from(proof.is_some());
        searched += usize::from(proof.as_ref().is_some_and(|proof| !proof.contains("% Clause learning.\nrup >= 1;")));
        counted += usize::from(proof.is_some_and(|proof| proof.contains("\nred ")));
    }
    assert!(refuted > 100 && searched > 30 && counted > 30, "{refuted} {searched} {counted}");
}

/// The proof that a hair more than the optimum is out of reach.
fn certify_above_optimum(mut instance: Value) -> Option<String> {
    let best = Sandbox::new().pipe(&instance.to_string(), "solve --json").json();
    let optimum = best["fitness"].as_str().unwrap();
    instance["target"] = json!(format!("{optimum}{}00001", if optimum.contains('.') { "" } else { "." }));
    let (answer, proof) = certify(&instance);
    assert_eq!(answer, "no");
    proof
}

#[test]
fn marketing_optima_are_certified() {
    for seed in 0..12 {
        let text = Sandbox::new().run(&format!("generate marketing --customers 30 --campaigns 5 --seed {seed}")).stdout;
        let instance: Value = serde_json::from_str(&text).unwrap();
        assert!(certify(&instance).1.is_some() && certify_above_optimum(instance).is_some(), "seed {seed}");
    }
}

#[test]
fn the_proof_of_an_optimum_holds_for_that_value_only() {
    let sandbox = Sandbox::new();
    sandbox.run("solve --example --variant falling --optimize --certificate .").exits(0).prints("veripb");
    sandbox.run("check example.instance.json example.assignment.json").exits(0).prints("F = 16");
    let proof = sandbox.read("example.pbp");
    assert_eq!(concludes(&sandbox, "example.opb", "example.pbp", "BOUNDS -16 :"), Ok(()));
    for damaged in [proof.replace("BOUNDS -16 :", "BOUNDS -15 :"), proof.replace(" -16;\nend", " -17;\nend")] {
        assert!(concludes(sandbox.write("damaged.pbp", damaged), "example.opb", "damaged.pbp", "BOUNDS").is_err());
    }
}

/// Zero cells, tight and compulsory campaigns, and rates that rise and fall.
#[test]
fn every_optimum_of_a_small_awkward_instance_is_certified() {
    for seed in 0..300 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (customers, campaigns) = *[(3_u32, 6_u32), (6, 5), (9, 4), (5, 18)].choose(rng).unwrap();
        let campaign = |j: u32| {
            let max = rng.random_range(0..=customers);
            json!({"name": j.to_string(), "weight": *[0, 1, 1, 2].choose(rng).unwrap(), "min": *[0, 0, max / 2, max].choose(rng).unwrap(), "max": max})
        };
        let columns: Value = (0..campaigns).map(campaign).collect();
        let responses = [
            json!([1, 1, 1, 0.5]),
            json!({"1": 1, "else": 0.5}),
            json!([0, 1, 1, 0.25]),
            json!([0.5, 0, 1]),
            json!([]),
        ];
        let customer = |i: u32| {
            let preferences: Value =
                (0..campaigns).map(|j| (j.to_string(), *[0, 0, 1, 2, 5].choose(rng).unwrap())).collect();
            json!({"name": i.to_string(), "preferences": preferences, "response": responses.choose(rng)})
        };
        let instance = json!({"campaigns": columns, "customers": (0..customers).map(customer).collect::<Value>()});
        assert!(certify(&instance).1.is_some(), "seed {seed}");
    }
}

#[test]
fn a_no_at_optimised_prices_is_certified_whatever_its_lower_bounds() {
    let mut refuted = 0;
    for seed in 0..12 {
        let formula = Sandbox::new().run(&format!("generate random --variables 12 --clauses 75 --seed {seed}")).stdout;
        let mut instance = Sandbox::new().pipe(&formula, "reduce --variant falling").json();
        for campaign in instance["campaigns"].as_array_mut().unwrap() {
            campaign["min"] = json!(campaign["max"].as_u64().unwrap().min([0, 1, 99][seed % 3]));
        }
        let (answer, proof) = certify(&instance);
        assert_eq!(answer == "no", proof.is_some_and(|proof| proof.contains("% Clause learning")), "seed {seed}");
        refuted += usize::from(answer == "no");
    }
    assert!(refuted >= 6, "{refuted}");
}

/// Each set has a place for each of its members and one filler too few, so it needs a member that takes all its sets.
fn hitting_set(sets: &[Vec<usize>], members: usize, budget: usize) -> Value {
    let campaign = |name: String, max: usize| json!({"name": name, "weight": 1, "min": 0, "max": max});
    let mut campaigns = vec![campaign("budget".into(), budget)];
    let mut bundles = vec![vec!["budget".to_owned()]; members];
    for (index, set) in sets.iter().enumerate() {
        campaigns.push(campaign(index.to_string(), set.len()));
        set.iter().for_each(|&member| bundles[member].push(index.to_string()));
        bundles.extend(set[1..].iter().map(|_| vec![index.to_string()]));
    }
    let customer = |(index, bundle): (usize, &Vec<String>)| {
        let preferences: Value = bundle.iter().map(|name| (name.clone(), 1)).collect();
        json!({"name": index.to_string(), "preferences": preferences, "response": {bundle.len().to_string(): 1}})
    };
    let customers: Value = bundles.iter().enumerate().map(customer).collect();
    json!({"campaigns": campaigns, "customers": customers, "target": budget + sets.iter().map(Vec::len).sum::<usize>()})
}

/// The groups are triangles, triples, and sets so long that "at most one" needs a counter.
#[test]
fn a_no_whose_budget_disjoint_groups_use_up_is_certified() {
    let (groups, mut refuted) = (14, 0);
    for (seed, size) in (0..12).zip([3, 3, 3, 10].into_iter().cycle()) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let members = (0..groups).map(|group| (0..size).map(|member| member * groups + group).collect::<Vec<_>>());
        let is_graph = seed % 4 == 0;
        let mut sets: Vec<_> =
            if is_graph { members.flat_map(|it| it.into_iter().combinations(2)).collect() } else { members.collect() };
        // The further sets are on two groups, or on four triangles, which may not be able to hit them all.
        for _ in 0..80 {
            let (among, length) = if is_graph { (4, 2) } else { (2, size + 1) };
            let others = rand::seq::index::sample(rng, among * size, length);
            sets.push(others.iter().map(|other| other / among * groups + other % among).collect());
        }
        let budget = groups * (1 + usize::from(is_graph)) - usize::from(seed % 3 == 2);
        let (answer, proof) = certify(&hitting_set(&sets, groups * size, budget));
        assert_eq!(answer == "no", proof.is_some(), "seed {seed}");
        refuted += usize::from(proof.is_some() && seed % 3 != 2);
    }
    assert!(refuted >= 4, "{refuted}");
}

/// A split counts bands, so all its coefficients are 1 or −1.
fn split_count(proof: &str) -> usize {
    let tree = proof.split_once("Branch on those").map_or("", |(_, tree)| tree);
    let claims = tree.lines().filter_map(|line| line.strip_prefix("pbc ")?.split_once(" >= "));
    claims.filter(|(terms, _)| terms.split(' ').step_by(2).all(|factor| factor == "1" || factor == "-1")).count()
}

#[test]
fn a_no_that_needs_branching_is_certified() {
    let responses = [
        json!({"3": 1}),
        json!({"4": 1}),
        json!({"2": 0.5, "5": 1}),
        json!({"3": 1, "4": 1}),
        json!({"4": 1, "else": 0.1}),
    ];
    let mut splits = Vec::new();
    for seed in 0..150 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (customers, campaigns) = *[(5, 5), (7, 6), (9, 7), (6, 9)].choose(rng).unwrap();
        let campaign = |j: u32| {
            let max = rng.random_range(1..=3);
            json!({"name": j.to_string(), "weight": 1, "min": *[0, max, max].choose(rng).unwrap(), "max": max})
        };
        let columns: Value = (0..campaigns).map(campaign).collect();
        let customer = |i: u32| {
            let preferences: Value =
                (0..campaigns).map(|j| (j.to_string(), *[0, 8, 9, 10].choose(rng).unwrap())).collect();
            json!({"name": i.to_string(), "preferences": preferences, "response": responses.choose(rng)})
        };
        let instance = json!({"campaigns": columns, "customers": (0..customers).map(customer).collect::<Value>()});
        let proof = certify_above_optimum(instance).unwrap_or_else(|| panic!("seed {seed}"));
        splits.push(split_count(&proof));
    }
    assert!(splits.iter().filter(|&&splits| splits > 1).count() > 20, "{splits:?}");
}

/// Everyone pays for two places, and the places are odd in number. One split on the total settles it.
#[test]
fn a_parity_gap_among_many_equal_customers_is_certified() {
    let campaigns: Value = (0..3).map(|j| json!({"name": j.to_string(), "weight": 1, "min": 0, "max": 101})).collect();
    let customer = |i: u32| json!({"name": i.to_string(), "preferences": {"0": 1 + u32::from(i == 0), "1": 1, "2": 1}, "response": {"2": 1}});
    let instance = json!({"campaigns": campaigns, "customers": (0..200).map(customer).collect::<Value>()});
    assert!(certify_above_optimum(instance).is_some());
}

/// Two sets of all eight clauses each lose a place, and the target forgives only one. No prices see that.
fn two_contradictions_with_room_for_one() -> Value {
    let clause = |bits: i32| [0, 1, 2].map(|place| (1 + place + 3 * (bits >> 3)) * (1 - 2 * (bits >> place & 1)));
    let dimacs = (0..16).map(clause).map(|[a, b, c]| format!("{a} {b} {c} 0")).collect::<Vec<_>>().join("\n");
    let mut instance = Sandbox::new().pipe(&dimacs, "reduce --variant falling").json();
    instance["target"] = json!(4 * 6 + 16 - 1);
    instance
}

#[test]
fn a_no_with_a_deep_tree_is_certified() {
    let (answer, proof) = certify(&two_contradictions_with_room_for_one());
    assert_eq!(answer, "no");
    assert!(split_count(&proof.unwrap()) > 10);
}

#[test]
fn a_no_whose_tree_is_beyond_its_limits_says_that_it_is_not_certified() {
    let mut instance = two_contradictions_with_room_for_one();
    // Each leaf of a proof has a term for every campaign.
    let idle = (0..40_000).map(|j| json!({"name": format!("idle{j}"), "weight": 1, "min": 0, "max": 0}));
    instance["campaigns"].as_array_mut().unwrap().extend(idle);
    assert_eq!(certify(&instance), ("no".into(), None));
}

#[test]
fn impossible_bounds_and_empty_instances_are_certified() {
    for instance in [
        json!({"campaigns": [{"name": "m", "weight": 1, "min": 2, "max": 2}], "customers": [{"name": "c", "response": [1]}]}),
        json!({"campaigns": [], "customers": [], "target": 1}),
    ] {
        assert!(certify(&instance).1.is_some(), "{instance}");
    }
}

#[test]
fn beyond_the_size_limit_nothing_is_written() {
    let sandbox = Sandbox::new();
    let formula = sandbox.run("generate random --variables 10 --clauses 3000").stdout;
    sandbox
        .pipe(&formula, "verify --certificate out")
        .exits(3)
        .prints("not certified")
        .prints("over the limit of 256 MiB");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn inputs_with_the_same_name_get_files_of_their_own() {
    let sandbox = Sandbox::new();
    sandbox.write("a/it's.cnf", "1 0 -1 0").write("b/it's.cnf", "2 0 -2 1 0 -1 0");
    sandbox.run("verify a b --certificate out").exits(0).prints(r#"veripb "out/it's-2.opb" "out/it's-2.pbp""#);
    assert_ne!(sandbox.read("out/it's.opb"), sandbox.read("out/it's-2.opb"));
}

#[test]
fn a_flows_optimum_and_a_graphs_no_are_certified() {
    let mut flow = sparse(0, (40, 25), &one_to(5), &[json!([1]), json!([0.5, 0.5, 0.3])]);
    assert!(matches!(certify(&flow), (answer, Some(_)) if answer == "optimal"));
    // Twelve customers cannot fill fourteen places, which clauses would find a pigeonhole problem.
    flow = sparse(0, (12, 7), &one_to(1), &[json!([1])]);
    flow["target"] = json!(14);
    assert!(matches!(certify(&flow), (answer, Some(_)) if answer == "no"));
    let (answer, proof) = certify(&vertex_cover(0, 16, 42));
    assert!(answer == "no" && proof.unwrap().contains("Branch on those"));
}

#[test]
fn an_undecided_run_leaves_no_earlier_certificate() {
    let sandbox = Sandbox::new();
    sandbox.write("it.cnf", "1 2 3 0\n").run("verify it.cnf --certificate out").exits(0);
    assert!(sandbox.path("out/it.assignment.json").exists());
    // A heuristic never answers NO.
    sandbox.write("it.cnf", "1 0\n-1 0\n").run("verify it.cnf --certificate out --method greedy").exits(3);
    assert!(!sandbox.path("out/it.assignment.json").exists());
}
