//! What a Rust program can do with the public API beyond the commands.

use std::cell::RefCell;

use sat2mcap::cnf::Formula;
use sat2mcap::mcap::generate::marketing_instance;
use sat2mcap::mcap::{Decimal, check};
use sat2mcap::reduction::{Reduction, Variant};
use sat2mcap::solve::{Answer, Cancel, Limit, Options, Technique, solve, solve_with};
use sat2mcap::{learn, mcap, solve, verify};

fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

#[test]
fn decimals_compute_exactly() {
    let mut total = number("0.1") + number("0.2");
    assert_eq!(total, number("0.3"));
    total *= number("1e40");
    total -= &Decimal::ONE;
    assert_eq!(total.to_string(), format!("2{}", "9".repeat(39)));
    assert_eq!([total.clone(), Decimal::ONE].iter().sum::<Decimal>(), number("3e39"));
    assert_eq!(Decimal::ONE.checked_sub(&total), None);
    assert!(std::panic::catch_unwind(|| Decimal::ZERO - Decimal::ONE).is_err());
}

#[test]
fn a_decimal_gives_its_nearest_double() {
    let doubles =
        ["0", "0.1", "9007199254740993.00000000000000000001", "1e400", "1e-400"].map(|it| number(it).to_f64());
    assert_eq!(doubles.map(f64::to_bits), [0.0, 0.1, 9_007_199_254_740_994.0, f64::INFINITY, 0.0].map(f64::to_bits));
}

#[test]
fn values_cross_threads_and_errors_fit_any_box() {
    fn shared<T: std::fmt::Debug + Send + Sync>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}
    shared::<(Decimal, Formula, Reduction, mcap::Instance, mcap::Assignment, mcap::export::Export)>();
    shared::<(solve::Outcome, solve::certificate::Certificate, solve::Witnesses, learn::Learned, verify::HuntReport)>();
    error::<sat2mcap::ReadError>();
    error::<mcap::InstanceError>();
    error::<mcap::ParseDecimalError>();
    error::<mcap::export::ExportTooLarge>();
    error::<solve::SolveError>();
    error::<solve::certificate::CertificateError>();
    error::<learn::LearnError>();
    error::<verify::HuntError>();

    let reduction = Reduction::new(&Formula::example());
    assert_eq!(format!("{:?}", solve::witnesses(reduction.instance(), None)), "Witnesses { .. }");
    let tables = learn::Tables::new(std::io::empty(), std::io::empty(), std::io::empty());
    assert_eq!(format!("{tables:?}"), "Tables([Campaigns, Ratings, History])");
}

#[test]
fn an_instance_finds_names_and_lists_only_its_own_cells() {
    let reduction = Reduction::new(&Formula::example());
    let instance = reduction.instance();
    for customer in instance.customers() {
        assert_eq!(instance.find_customer(instance.customer_name(customer)), Some(customer));
        let cells = instance.campaigns().map(|campaign| (campaign, instance.preference(customer, campaign)));
        assert!(instance.nonzero_preferences(customer).eq(cells.filter(|(_, preference)| !preference.is_zero())));
    }
    assert_eq!(instance.find_campaign("x2").map(|campaign| instance.campaign_name(campaign)), Some("x2"));
    assert_eq!((instance.find_campaign("u1"), instance.find_customer("x2")), (None, None));
}

#[test]
fn an_outcome_has_its_prices_and_its_technique() {
    let reduction = Reduction::new(&Formula::example());
    let outcome = solve(reduction.instance(), &Options::default()).unwrap();
    assert_eq!(outcome.technique, Some(Technique::ClauseLearning));
    let prices: Vec<_> = outcome.prices.iter().map(ToString::to_string).collect();
    assert_eq!(prices, ["1", "10", "100", "1000", "10000", "100000", "1000000"]);
    assert_eq!(format!("{:07.1}", outcome.prices[3]), "01000.0");

    let reduction = Reduction::with_variant(&"a & !a".parse().unwrap(), Variant::Falling);
    assert_eq!(solve(reduction.instance(), &Options::default()).unwrap().answer, Answer::No);
}

#[test]
fn progress_closes_the_gap_and_cancelling_keeps_the_incumbent() {
    let instance = marketing_instance(300, 6, 3, 1).unwrap();
    let seen = RefCell::new(Vec::new());
    let best = solve_with(&instance, &Options::default(), &Cancel::default(), &|now| {
        seen.borrow_mut().push((now.fitness.cloned(), now.bound.clone()));
    })
    .unwrap();
    let seen = seen.into_inner();
    assert!(seen.len() > 2 && seen.is_sorted_by(|a, b| a.0 <= b.0 && a.1 >= b.1));
    assert_eq!(seen.last(), Some(&(best.fitness.clone(), best.bound.unwrap())));

    let cancel = Cancel::default();
    let stopped = solve_with(&instance, &Options::default(), &cancel, &|_| cancel.cancel()).unwrap();
    assert_eq!((stopped.answer, stopped.limit), (Answer::Feasible, Some(Limit::Cancelled)));
    assert!(check(&instance, &stopped.assignment.unwrap()).is_valid() && stopped.bound >= best.fitness);
}
