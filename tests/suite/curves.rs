//! Which curves are hard: the classification against its definition, the hard side against truth tables, and the easy
//! side against a flow.

use crate::reduction::{VARIABLES, clauses, holds, is_satisfiable, valuation};
use crate::support::{Sandbox, formula, seeded};
use proptest::prelude::*;
use sat2mcap::curve::{Curve, Side};
use sat2mcap::mcap::{Decimal, Instance, InstanceBuilder, check};
use sat2mcap::reduction::{HardCurve, Reduction};
use sat2mcap::solve::{self, solve};
use sat2mcap::verify::{self, Verdict};
use serde_json::json;

/// r(1), r(2), ... in hundredths. The last one holds from there on.
#[derive(Clone, Debug)]
struct Rates(Vec<u64>);

impl Rates {
    fn at(&self, h: u64) -> u64 {
        self.0[(h as usize).min(self.0.len()) - 1]
    }

    fn curve(&self) -> Curve {
        let mut words: Vec<_> = self.0.iter().map(|rate| format!("{rate}e-2")).collect();
        words.last_mut().unwrap().insert_str(0, "else ");
        words.join(", ").parse().unwrap()
    }

    /// The side, c and d, straight from their definitions. No d of these curves is beyond 1,000.
    fn classified(&self) -> (Side, Option<u64>, Option<u64>) {
        if (1..1000).any(|h| self.at(h + 1) > self.at(h)) {
            return (Side::Rises, None, None);
        }
        let c = (1..1000).find(|&h| self.at(h + 1) < self.at(1));
        let d = c.and_then(|c| (1..1000).find(|&h| h * self.at(h) > c * self.at(1)));
        (if d.is_some() { Side::Hard } else { Side::Easy }, c, d)
    }
}

/// Round rates make plateaus, and ties between h·r(h) and c·r(1).
fn any_rates() -> impl Strategy<Value = Vec<u64>> {
    let round = prop::sample::select(vec![0, 20, 25, 40, 50, 60, 75, 100, 100]);
    prop::collection::vec(prop_oneof![2 => round, 1 => 0..=100_u64], 1..7)
}

fn falling_rates() -> impl Strategy<Value = Rates> {
    (any_rates(), any::<bool>()).prop_map(|(mut rates, ends_at_zero)| {
        rates.sort_by(|a, b| b.cmp(a));
        rates.extend(ends_at_zero.then_some(0));
        Rates(rates)
    })
}

fn hard_curves() -> impl Strategy<Value = HardCurve> {
    let has_short_rows = |rates: &Rates| rates.classified().2.is_some_and(|d| d <= 12);
    falling_rates().prop_filter("hard", has_short_rows).prop_map(|rates| rates.curve().try_into().unwrap())
}

/// Each rate after the plateau is cut down to what the easy side allows, which often leaves it on the border.
fn easy_rates() -> impl Strategy<Value = Rates> {
    falling_rates().prop_map(|rates| {
        let c = rates.0.iter().filter(|&&rate| rate == rates.at(1)).count() as u64;
        Rates((1..=rates.0.len() as u64).map(|h| rates.at(h).min(c * rates.at(1) / h)).chain([0]).collect())
    })
}

const CAMPAIGNS: usize = 6;

/// An instance with no lower bounds.
#[derive(Clone, Debug)]
struct Market {
    /// Each with its weight and its max.
    campaigns: [(u64, u64); CAMPAIGNS],
    /// Each with its own function and its preferences.
    customers: Vec<(Rates, [u64; CAMPAIGNS])>,
}

fn easy_markets() -> impl Strategy<Value = Market> {
    let customers = prop::collection::vec((easy_rates(), prop::array::uniform(0..10_u64)), 1..8);
    (prop::array::uniform((1..4_u64, 0..5_u64)), customers)
        .prop_map(|(campaigns, customers)| Market { campaigns, customers })
}

impl Market {
    fn instance(&self) -> Instance {
        let mut builder = InstanceBuilder::new();
        let mut columns = Vec::new();
        for (index, &(weight, max)) in self.campaigns.iter().enumerate() {
            columns.push(builder.add_campaign(&format!("k{index}"), weight.into(), 0, max).unwrap());
        }
        for (index, (rates, preferences)) in self.customers.iter().enumerate() {
            let response = builder.add_response(None, rates.curve().response().clone());
            let row = columns.iter().copied().zip(preferences.map(Decimal::from));
            builder.add_customer(&format!("n{index}"), row, response).unwrap();
        }
        builder.finish().unwrap()
    }

    /// In hundredths, the most that a flow gains which sends each customer to at most c campaigns at the rate r(1).
    fn best_flow(&self) -> i64 {
        let mut network = Network::default();
        let campaign_node = |index: usize| 2 + self.customers.len() + index;
        for ((rates, preferences), node) in self.customers.iter().zip(2..) {
            network.connect(SOURCE, node, rates.classified().1.unwrap_or(CAMPAIGNS as u64), 0);
            for (index, (preference, (weight, _))) in preferences.iter().zip(self.campaigns).enumerate() {
                network.connect(node, campaign_node(index), 1, (weight * rates.at(1) * preference) as i64);
            }
        }
        for (index, (_, max)) in self.campaigns.into_iter().enumerate() {
            network.connect(campaign_node(index), SINK, max, 0);
        }
        std::iter::from_fn(|| network.augment(campaign_node(CAMPAIGNS))).sum()
    }
}

const SOURCE: usize = 0;
const SINK: usize = 1;

/// The arcs that can still take a unit: from, to and gain.
#[derive(Default)]
struct Network(Vec<(usize, usize, i64)>);

impl Network {
    fn connect(&mut self, from: usize, to: usize, capacity: u64, gain: i64) {
        self.0.extend((0..capacity).map(|_| (from, to, gain)));
    }

    /// Sends a unit along the path that gains most, by Bellman and Ford, if any path gains.
    fn augment(&mut self, nodes: usize) -> Option<i64> {
        let (mut best, mut reached_by) = (vec![None; nodes], vec![0; nodes]);
        best[SOURCE] = Some(0);
        for _ in 0..nodes {
            for (arc, &(from, to, gain)) in self.0.iter().enumerate() {
                let offer = best[from].map(|so_far| so_far + gain);
                if offer > best[to] {
                    (best[to], reached_by[to]) = (offer, arc);
                }
            }
        }
        let total = best[SINK].filter(|&gain| gain > 0)?;
        let mut node = SINK;
        while node != SOURCE {
            let (from, to, gain) = self.0[reached_by[node]];
            self.0[reached_by[node]] = (to, from, -gain);
            node = from;
        }
        Some(total)
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_curve_is_classified_as_the_definitions_say(rates in prop_oneof![any_rates().prop_map(Rates), falling_rates(), easy_rates()]) {
        let (side, c, d) = rates.classified();
        for curve in [rates.curve(), rates.curve().to_string().parse().unwrap()] {
            prop_assert_eq!((curve.side(), curve.c(), curve.d().cloned()), (side, c.map(|c| c as usize), d.map(Decimal::from)));
            prop_assert_eq!(curve.plot().contains("│█"), side == Side::Hard);
            prop_assert_eq!(HardCurve::try_from(curve).is_ok(), side == Side::Hard);
        }
    }

    #[test]
    fn hard_curves_agree_with_the_truth_table(curve in hard_curves(), mut clauses in prop_oneof![3 => clauses(1..4), 1 => clauses(0..6)], repeats in 0..3_usize) {
        clauses.extend_from_within(..repeats.min(clauses.len()));
        let mut options = verify::Options::default();
        options.construction = Some(curve.into());
        let report = verify::verify(&formula(&clauses), &options).unwrap();
        prop_assert_eq!((report.verdict(), report.mcap()), (Verdict::Agree, Some(is_satisfiable(&clauses))));
    }

    #[test]
    fn a_valuation_encodes_to_a_witness_exactly_when_it_satisfies(curve in hard_curves(), clauses in clauses(2..8), row in 0..1_u32 << VARIABLES) {
        let reduction = Reduction::with_construction(&formula(&clauses), &curve.into());
        let assignment = reduction.encode(&valuation(row));
        prop_assert_eq!(check(reduction.instance(), &assignment).is_valid(), holds(&clauses, row));
        prop_assert_eq!(formula(&clauses).is_satisfied_by(&reduction.decode(&assignment)), holds(&clauses, row));
    }

    #[test]
    fn easy_curves_have_the_optimum_of_a_flow(market in easy_markets()) {
        prop_assert!(market.customers.iter().all(|(rates, _)| rates.curve().side() == Side::Easy));
        let outcome = solve(&market.instance(), &solve::Options::default()).unwrap();
        prop_assert_eq!(outcome.answer, solve::Answer::Optimal);
        prop_assert_eq!(outcome.fitness, format!("{}e-2", market.best_flow()).parse().ok());
    }
}

#[test]
fn a_hard_curve_beats_the_flow() {
    let market = Market { campaigns: [(1, 1); CAMPAIGNS], customers: vec![(Rates(vec![100, 51, 0]), [1; CAMPAIGNS])] };
    let optimum = solve(&market.instance(), &solve::Options::default()).unwrap().fitness;
    assert_eq!((market.best_flow(), optimum), (100, "1.02".parse().ok()));
}

#[test]
fn classify_names_the_side() {
    for (text, expected) in [
        ("gaussian 2", json!(["hard", 1, 2])),
        ("Gaussian 0.8", json!(["easy", 1, null])),
        ("1, 0.5, else 0.5", json!(["hard", 1, 3])),
        ("[1 1 0.6 0.5]", json!(["easy", 2, null])),
        ("1, 0.5000000000000000000000001", json!(["hard", 1, 2])),
        ("1, else 1e-20", json!(["hard", 1, "100000000000000000001"])),
        ("else 0.3", json!(["easy", null, null])),
        ("1, 0.5, else 0.6", json!(["rises", null, null])),
    ] {
        let found = Sandbox::new().run(&format!("classify --json --response '{text}'")).exits(0).json();
        assert_eq!(json!([found["side"], found["c"], found["d"]]), expected, "{text}");
    }
    let shown = Sandbox::new().run("classify --response 'gaussian 2'").exits(0).prints("gaussian 2: hard");
    shown.prints("d = 2  0.882  1.764").prints("does not make one given instance hard");
}

#[test]
fn classify_says_what_follows_for_an_instance() {
    let classify = |min: u64, responses: &[&str], options: &str| {
        let customer = |(index, response)| {
            format!(r#"{{"name": "n{index}", "preferences": {{"mail": 1}}, "response": {response}}}"#)
        };
        let customers: Vec<_> = responses.iter().enumerate().map(customer).collect();
        let campaign = format!(r#"{{"name": "mail", "weight": 1, "min": {min}, "max": 1}}"#);
        let instance = format!(r#"{{"campaigns": [{campaign}], "customers": [{}]}}"#, customers.join(","));
        Sandbox::new().pipe(&instance, &format!("classify {options}")).exits(0)
    };
    classify(0, &["[1, 0.5]", "[1, 1]"], "").prints("is a flow problem.");
    classify(1, &["[1, 0.5]"], "").prints("outside the easy half");
    classify(1, &[r#"{"else": 1}"#], "").prints("Every function is constant");
    classify(0, &["[1, 0.5]", "[1, 0.6]"], "").prints("does not make one given instance hard");
    let lines = classify(0, &["[1]", r#"{"1000000000000": 1}"#, "[1]"], "--json").json_lines();
    let found: Vec<_> = lines.iter().map(|line| json!([line["name"], line["customers"], line["side"]])).collect();
    assert_eq!(found, [json!(["n0", 2, "easy"]), json!(["n1", 1, "rises"])]);
}

#[test]
fn a_text_that_is_no_curve_is_refused_at_its_fault() {
    for (text, fault) in [
        ("", "column 1: a rate is missing"),
        ("1,,0.5", "column 3: a rate is missing"),
        ("1, 1.5", "column 4: `1.5` is above 1"),
        ("-1", "`-1` is negative"),
        ("1, half", "column 4: `half` is not a decimal"),
        ("1, else 0.5, 0.2", "`else` takes one rate"),
        ("1, 1e-400000000", "more than 100 decimal places"),
        ("gaussian", "takes one number"),
        ("gaussian 0", "must be above 0"),
        ("gaussian 1e400000000", "at most 1000"),
    ] {
        for command in ["classify", "reduce --example"] {
            Sandbox::new().run(&format!("{command} --response '{text}'")).exits(2).tells(fault);
        }
    }
}

#[test]
fn only_a_hard_curve_has_a_reduction() {
    for command in ["reduce", "verify", "encode", "decode", "explain"] {
        let refused = |text| Sandbox::new().run(&format!("{command} --example --response '{text}'")).exits(2);
        refused("1, 0.5").tells("this curve is easy").tells("flow problem");
        refused("0.5, 1").tells("rises from r(1) = 0.5 to r(2) = 1");
        refused("1, else 0.001").tells("d = 1001 campaigns, and the limit is 1,000");
    }
    Sandbox::new().run("reduce --example --response 'gaussian 2' --variant unary").exits(2).tells("cannot be used");
    let long = format!("p cnf 1 60000\n{}", "1 0\n".repeat(60_000));
    Sandbox::new().pipe(&long, "reduce --response '1, else 0.001001'").exits(3).tells("the limit is 100,000,000");
    let wide = format!("p cnf 20000 1\n{} 0\n", (1..=20_000).map(|it| it.to_string()).collect::<Vec<_>>().join(" "));
    Sandbox::new().pipe(&wide, "reduce --response '1, else 0.001001'").exits(3).tells("the limit is 100,000,000");
}

#[test]
fn the_commands_carry_witnesses_both_ways() {
    let sandbox = Sandbox::new();
    let given = "--formula '(a | b) & (!a | b) & (a | !b)' --response '1, 1, 0.7'";
    sandbox.run(&format!("reduce {given} -o instance.json")).exits(0);
    sandbox.run("classify instance.json").exits(0).prints("curve (12 customers): hard");
    let solved = sandbox.run("solve instance.json --json").exits(0).stdout;
    sandbox.pipe(&solved, &format!("decode {given}")).exits(0).prints("v 1 2 0");
    let encoded = sandbox.pipe("v 1 2 0", &format!("encode {given}")).exits(0).stdout;
    // p = 10 and P = 40, so each of the 6 pairs earns 2 × 40 + 3 × 0.7 × 10.
    sandbox.pipe(&encoded, "check instance.json").exits(0).prints("F = 606, t = 606");
    sandbox.pipe("v 1 -2 0", &format!("encode {given}")).exits(1).tells("C2");
    sandbox.run(&format!("verify {given}")).exits(0).prints("for the response 1, 1, 0.7");
}

#[test]
fn typed_names_cannot_be_taken_for_ours() {
    let instance = Sandbox::new().run("reduce --formula '(news | C1) & (!news | prize)' --response 'gaussian 2'");
    assert_eq!(Instance::read_json(instance.exits(0).stdout.as_bytes()).unwrap().campaign_count(), 11);
}

#[test]
fn explain_tells_the_argument_and_draws_one_ring() {
    let explain = |input: &str| Sandbox::new().run(&format!("explain {input} --response 'gaussian 2' --width 2000"));
    let yes = explain("--example").exits(0).prints("t = 12 × (3750 + 441) = 50292").prints("its instance is a YES");
    yes.prints("the ring of x1").prints("link[x1@C4]").prints("F = 16764").prints("The assignment is valid");
    explain("@/cnf/all-eight.cnf").exits(0).prints("must be a NO, and the exact solver confirms it");
    explain("--formula 'a | !a'").exits(0).prints("no ring to draw");
    explain("--example --format html").exits(0).prints("<h2>5. A ring agrees</h2>");
    explain("--example --format svg").exits(0).prints("5. A ring agrees");
    explain("--example --format latex").exits(2).tells("--response draws only the formats text, html and svg");
    explain("--example --exercise").exits(2).tells("cannot be used");
}

#[test]
fn learn_says_which_side_each_curve_is_on() {
    let sandbox = Sandbox::new();
    sandbox.write("campaigns.csv", "campaign,weight,min,max\nmail,1,0,2\ncall,1,0,2\n");
    sandbox.write("ratings.csv", "customer,campaign,rating\nann,mail,4\nann,call,2\n");
    sandbox.write("history.csv", "customer,campaign,responded\nann,mail,yes\nann,call,no\n");
    let learn = "learn --ratings ratings.csv --history history.csv --campaigns campaigns.csv -o instance.json";
    sandbox.run(learn).exits(0).prints("Side: easy. The rate falls after c = 2");
    let category = &sandbox.run(&format!("{learn} --json")).exits(0).json()["categories"][0];
    let classified = sandbox.run("classify instance.json --json").exits(0).json();
    for field in ["side", "c", "d", "reason"] {
        assert_eq!(category.get(field), Some(&classified[field]));
    }
}
