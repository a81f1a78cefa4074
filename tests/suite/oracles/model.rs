//! The OPB and LP files against `check`: each is read back as text, and every matrix is tried in it.

use itertools::Itertools;
use num_bigint::BigInt;
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use sat2mcap::mcap::export::{Export, OpbHeader};
use sat2mcap::mcap::{Check, Decimal, check};

use super::definition::{Campaign, Customer, Matrix, Plain, assignment};
use super::numbers::rational;

const RATES: [&str; 6] = ["0", "1", "0.9", "0.5", "0.25", "0.1"];
const WORTHS: [&str; 6] = ["0", "1", "2", "7", "0.5", "30"];
/// Every number here is a whole multiple of ten to the minus this.
const PLACES: i32 = 6;

/// Few enough cells to try every matrix, and most responses have three or more paying runs.
pub(crate) fn draw(rng: &mut impl Rng) -> Plain {
    let (n, k) = *[(1, 7), (1, 6), (1, 5), (1, 5), (2, 4), (2, 3), (3, 2)].choose(rng).unwrap();
    let (mut campaigns, mut customers) = (Vec::new(), Vec::new());
    for _ in 0..k {
        let min = if rng.random_ratio(1, 8) { rng.random_range(1..=n + 1) } else { 0 };
        let max = if rng.random_ratio(1, 6) { min + rng.random_range(0..n) } else { n + 1 };
        campaigns.push(Campaign { weight: WORTHS.choose(rng).unwrap().to_string(), min, max });
    }
    for _ in 0..n {
        let mut rates = Vec::new();
        while rates.len() < k {
            rates.extend(vec![*RATES.choose(rng).unwrap(); rng.random_range(1..=2)]);
        }
        let preferences = (0..k).map(|_| WORTHS.choose(rng).unwrap().to_string()).collect();
        customers.push(Customer {
            preferences,
            rates,
            usual_rate: RATES.choose(rng).copied().filter(|_| rng.random()),
        });
    }
    Plain { campaigns, customers, target: None }
}

/// Tries the instance as a maximisation, and with targets at one matrix's fitness and just above it.
pub(crate) fn assert_exports(plain: &Plain) {
    let (instance, k) = (plain.instance(), plain.campaigns.len());
    let cells = std::iter::repeat_n([false, true], plain.customers.len() * k).multi_cartesian_product();
    let matrices: Vec<Matrix> = cells.map(|cells| cells.chunks(k).map(<[_]>::to_vec).collect()).collect();
    let checks = matrices.iter().map(|matrix| check(&instance, &assignment(&instance, matrix)));
    let fitnesses = checks.filter(Check::meets_bounds).map(|it| it.fitness).sorted().collect_vec();
    let median = fitnesses.get(fitnesses.len() / 2).cloned().unwrap_or_default();
    let above = &median + format!("1e-{PLACES}").parse::<Decimal>().unwrap();
    for target in [None, Some(median), Some(above)] {
        let mut instance = instance.clone();
        instance.set_target(target.clone());
        let (export, mut opb, mut lp) = (Export::new(&instance).unwrap(), Vec::new(), Vec::new());
        export.write_opb(OpbHeader::Full, &mut opb).unwrap();
        export.write_lp(&mut lp).unwrap();
        let [opb, lp] = [opb, lp].map(|bytes| String::from_utf8(bytes).unwrap());
        for (format, model) in [("OPB", Model::of_opb(&opb)), ("LP", Model::of_lp(&lp))] {
            for matrix in &matrices {
                let (checked, best) = (check(&instance, &assignment(&instance, matrix)), model.best(&matrix.concat()));
                assert_eq!(best.is_some(), checked.is_valid(), "{format}, target {target:?}: {matrix:?}");
                if let (Some(best), None) = (best, &target) {
                    assert_eq!(best, scaled(&checked.fitness.to_string()), "{format}: the objective of {matrix:?}");
                }
            }
        }
    }
}

fn scaled(number: &str) -> i128 {
    let scaled = rational(number) * BigInt::from(10).pow(PLACES.unsigned_abs());
    assert!(scaled.is_integer(), "{number}");
    scaled.to_integer().try_into().unwrap()
}

/// Coefficients, and variables from 0.
type Terms = Vec<(i128, usize)>;

/// Maximises `objective` over variables that are 0 or 1, while each row's terms reach its number.
struct Model {
    variables: usize,
    objective: Terms,
    rows: Vec<(Terms, i128)>,
}

/// Reads `+3 x1 -1 x2`, or `+ 3 x1 - 1 x2`.
fn terms(text: &str) -> Terms {
    let text = text.replace("+ ", "+").replace("- ", "-");
    let term =
        |(coefficient, variable): (&str, &str)| (scaled(coefficient), variable[1..].parse::<usize>().unwrap() - 1);
    text.split_whitespace().tuples().map(term).collect()
}

fn row(text: &str) -> (Terms, i128) {
    let (left, right) = text.split_once(">=").unwrap();
    (terms(left), scaled(right.trim()))
}

impl Model {
    fn of_opb(text: &str) -> Self {
        let word_after = |key: &str| text.split_once(key).unwrap().1.split_whitespace().next().unwrap();
        let unit = scaled(word_after("in units of").trim_end_matches('.'));
        let mut model = Self { variables: word_after("#variable=").parse().unwrap(), objective: vec![], rows: vec![] };
        for line in text.lines().filter(|line| !line.starts_with('*')) {
            let line = line.strip_suffix(';').unwrap();
            if let Some(cost) = line.strip_prefix("min:") {
                model.objective = terms(cost).into_iter().map(|(it, bit)| (-it * unit / scaled("1"), bit)).collect();
            } else {
                model.rows.push(row(line));
            }
        }
        assert_eq!(model.rows.len().to_string(), word_after("#constraint="));
        model
    }

    fn of_lp(text: &str) -> Self {
        let between = |start: &str, end: &str| text.split_once(start).unwrap().1.split_once(end).unwrap().0;
        let rows = between("Subject To\n", "Binary").replace("\n  ", " ");
        Self {
            variables: between("Binary", "End").split_whitespace().count(),
            objective: terms(between("Maximize\n fitness:", "Subject To")),
            rows: rows.lines().map(|line| row(line.split_once(':').unwrap().1)).collect(),
        }
    }

    /// The highest objective where the first variables have these values, if the rows allow them at all.
    fn best(&self, first: &[bool]) -> Option<i128> {
        let may_reach = |(terms, least): &(Terms, i128)| {
            let most = |&(coefficient, bit): &(i128, usize)| match first.get(bit) {
                Some(&value) => coefficient * i128::from(value),
                None => coefficient.max(0),
            };
            terms.iter().map(most).sum::<i128>() >= *least
        };
        if !self.rows.iter().all(may_reach) {
            None
        } else if first.len() < self.variables {
            [false, true].into_iter().filter_map(|next| self.best(&[first, &[next]].concat())).max()
        } else {
            Some(self.objective.iter().filter(|&&(_, bit)| first[bit]).map(|(coefficient, _)| coefficient).sum())
        }
    }
}
