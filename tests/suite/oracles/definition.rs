//! `check` against Definition 1, written again on plain lists. The instance gets there by way of its file.

use itertools::Itertools;
use num_rational::BigRational;
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use sat2mcap::mcap::{Assignment, Decimal, Instance, Violation, check};
use serde_json::{Map, Value, json};

use super::numbers::{edge_number, rational, rational_of};

const RATES: [&str; 7] = ["0", "1", "0.5", "0.75", "0.001", "0.99999999999999999999", "3e-17"];

#[derive(Clone)]
pub(crate) struct Campaign {
    pub(crate) weight: String,
    pub(crate) min: usize,
    pub(crate) max: usize,
}

#[derive(Clone)]
pub(crate) struct Customer {
    /// For every campaign.
    pub(crate) preferences: Vec<String>,
    /// r(1) to r(k).
    pub(crate) rates: Vec<&'static str>,
    /// If there is one, the file gives this rate as `else`, and does not list it.
    pub(crate) usual_rate: Option<&'static str>,
}

#[derive(Clone)]
pub(crate) struct Plain {
    pub(crate) campaigns: Vec<Campaign>,
    pub(crate) customers: Vec<Customer>,
    pub(crate) target: Option<String>,
}

/// By customer, then by campaign.
pub(crate) type Matrix = Vec<Vec<bool>>;

impl Customer {
    fn to_json(&self, number: usize) -> Value {
        // In the opposite order to the campaigns, and with only some of the zeros.
        let cells = self.preferences.iter().enumerate().rev().filter(|(j, value)| *value != "0" || j % 2 == 0);
        let preferences: Map<_, _> = cells.map(|(j, value)| (format!("m{j}"), json!(value))).collect();
        let response = self.usual_rate.map_or_else(
            || json!(self.rates),
            |usual| {
                let listed = self.rates.iter().enumerate().rev().filter(|(_, rate)| **rate != usual);
                let listed = listed.map(|(index, rate)| ((index + 1).to_string(), *rate));
                let said_anyway = (number % 2 == 1).then_some(("0".into(), "0"));
                listed.chain(said_anyway).chain([("else".into(), usual)]).collect()
            },
        );
        json!({"name": format!("c{number}"), "preferences": preferences, "response": response})
    }
}

impl Plain {
    pub(crate) fn file(&self) -> String {
        let campaign = |(j, Campaign { weight, min, max }): (usize, &_)| json!({"name": format!("m{j}"), "weight": weight, "min": min, "max": max});
        let campaigns = self.campaigns.iter().enumerate().map(campaign).collect_vec();
        let customers = self.customers.iter().enumerate().map(|(i, customer)| customer.to_json(i)).collect_vec();
        json!({"campaigns": campaigns, "customers": customers, "target": self.target}).to_string()
    }

    pub(crate) fn instance(&self) -> Instance {
        Instance::read_json(self.file().as_bytes()).unwrap()
    }

    fn fitness(&self, matrix: &Matrix) -> BigRational {
        let mut fitness = rational("0");
        for (customer, row) in self.customers.iter().zip(matrix) {
            let received = row.iter().positions(|&cell| cell).collect_vec();
            for &j in &received {
                let worth = rational(&self.campaigns[j].weight) * rational(&customer.preferences[j]);
                fitness += worth * rational(customer.rates[received.len() - 1]);
            }
        }
        fitness
    }
}

pub(crate) fn assignment(instance: &Instance, matrix: &Matrix) -> Assignment {
    let cells = instance.customers().cartesian_product(instance.campaigns());
    Assignment::new(cells.filter(|(customer, campaign)| matrix[customer.index()][campaign.index()]))
}

fn column_sum(matrix: &Matrix, j: usize) -> usize {
    matrix.iter().filter(|row| row[j]).count()
}

/// An instance without a target, and a matrix that keeps its bounds, most of them with nothing to spare.
pub(crate) struct Case {
    pub(crate) plain: Plain,
    matrix: Matrix,
}

impl Case {
    pub(crate) fn draw<R: Rng>(rng: &mut R) -> Self {
        let (n, k) = match rng.random_range(0..20) {
            0 => (rng.random_range(250..350), 1),
            1 | 2 => (rng.random_range(1..4), rng.random_range(20..80)),
            _ => (rng.random_range(1..6), rng.random_range(1..7)),
        };
        let density = *[0.2, 0.5, 0.95].choose(rng).unwrap();
        let matrix: Matrix = (0..n).map(|_| (0..k).map(|_| rng.random_bool(density)).collect()).collect();
        let number = |rng: &mut R| {
            if n * k < 30 && rng.random_ratio(1, 6) { edge_number(rng) } else { rng.random_range(0..5).to_string() }
        };
        let (mut campaigns, mut customers) = (Vec::new(), Vec::new());
        for j in 0..k {
            let [below, above] = [(); 2].map(|()| *[0, 0, 0, 1, 400].choose(rng).unwrap());
            let count = column_sum(&matrix, j);
            campaigns.push(Campaign { weight: number(rng), min: count.saturating_sub(below), max: count + above });
        }
        for row in &matrix {
            let mut customer = Customer {
                preferences: (0..k).map(|_| number(rng)).collect(),
                rates: (0..k).map(|_| *RATES.choose(rng).unwrap()).collect(),
                usual_rate: RATES.choose(rng).copied().filter(|_| rng.random()),
            };
            // Customers share a function only if all of it is the same, however long it is.
            if let Some(Customer { rates, usual_rate, .. }) = customers.last().filter(|_| rng.random()) {
                let differs_at = row.iter().filter(|&&cell| cell).count().saturating_sub(1);
                let own = customer.rates[differs_at];
                (customer.rates, customer.usual_rate) = (rates.clone(), *usual_rate);
                customer.rates[differs_at] = own;
            }
            customers.push(customer);
        }
        Self { plain: Plain { campaigns, customers, target: None }, matrix }
    }

    pub(crate) fn assert_holds(&self) {
        let fitness = assert_check(&self.plain, &self.matrix);
        let hair: Decimal = "1e-900".parse().unwrap();
        for target in [Some(&fitness + &hair), fitness.checked_sub(&hair), Some(fitness.clone())].into_iter().flatten()
        {
            assert_check(&Plain { target: Some(target.to_string()), ..self.plain.clone() }, &self.matrix);
        }
        // One cell more or fewer breaks a bound by one. The last campaigns are the likeliest to be overlooked.
        let plain = Plain { target: Some(fitness.to_string()), ..self.plain.clone() };
        for (j, is_given) in (0..plain.campaigns.len()).rev().take(6).cartesian_product([false, true]) {
            if let Some(i) = self.matrix.iter().rposition(|row| row[j] == is_given) {
                let mut matrix = self.matrix.clone();
                matrix[i][j] = !is_given;
                assert_check(&plain, &matrix);
            }
        }
    }
}

/// Returns the fitness.
fn assert_check(plain: &Plain, matrix: &Matrix) -> Decimal {
    let (instance, fitness) = (plain.instance(), plain.fitness(matrix));
    let mut broken = Vec::new();
    for (campaign, Campaign { min, max, .. }) in instance.campaigns().zip(&plain.campaigns) {
        let count = column_sum(matrix, campaign.index());
        broken.extend((count < *min).then_some(Violation::BelowMin { campaign, count: count as u64 }));
        broken.extend((count > *max).then_some(Violation::AboveMax { campaign, count: count as u64 }));
    }
    let meets_bounds = broken.is_empty();
    broken.extend(plain.target.as_ref().filter(|target| fitness < rational(target)).map(|_| Violation::BelowTarget));

    let found = check(&instance, &assignment(&instance, matrix));
    assert!(rational_of(&found.fitness) == fitness, "F is {fitness}, not {}, for {matrix:?}", found.fitness);
    assert_eq!(found.violations, broken, "{matrix:?} with the target {:?}", plain.target);
    assert_eq!((found.meets_bounds(), found.is_valid()), (meets_bounds, broken.is_empty()), "{matrix:?}");
    found.fitness
}
