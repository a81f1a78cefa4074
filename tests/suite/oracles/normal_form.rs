//! The normal form against truth tables. Unit clauses pin a row of the table, so that a lost or added literal shows.

use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};
use sat2mcap::cnf::{Formula, Literal, Valuation};
use sat2mcap::mcap::check;
use sat2mcap::reduction::Reduction;
use sat2mcap::solve::{Options, solve};

pub(crate) const MAX_WIDTH: i32 = 20;

pub(crate) struct Case {
    clauses: Vec<Vec<i32>>,
    /// Each has the true literal of every variable in use.
    rows: Vec<Vec<i32>>,
}

fn signed(variable: i32, rng: &mut impl Rng) -> i32 {
    if rng.random() { variable } else { -variable }
}

/// So many variables in any order. Those between them, which may be many, are unused.
fn variables(count: i32, rng: &mut impl Rng) -> Vec<i32> {
    let step = *[1, 1, 2, 500].choose(rng).unwrap();
    let mut variables = (1..=count).map(|number| number * step).collect_vec();
    variables.shuffle(rng);
    variables
}

fn formula_of(clauses: &[Vec<i32>]) -> Formula {
    Formula::new(clauses.iter().map(|clause| clause.iter().copied().filter_map(Literal::from_dimacs)))
}

impl Case {
    pub(crate) fn draw(rng: &mut impl Rng) -> Self {
        if rng.random_ratio(1, 8) {
            return Self::with_wide_clause(rng.random_range(1..=MAX_WIDTH), rng);
        }
        let variables = variables(rng.random_range(1..=5), rng);
        let mut clauses = Vec::new();
        for _ in 0..rng.random_range(1..6) {
            // With its signs fixed, a long clause repeats literals and is no tautology.
            let mut literals = variables.iter().map(|&variable| signed(variable, rng)).collect_vec();
            literals.extend(rng.random_ratio(1, 6).then_some(-literals[0]));
            let width = if rng.random_ratio(1, 40) { 0 } else { rng.random_range(1..12) };
            clauses.push((0..width).map(|_| *literals.choose(rng).unwrap()).collect());
        }
        let rows = variables.iter().map(|&variable| [variable, -variable]).multi_cartesian_product().collect();
        Self { clauses, rows }
    }

    /// In each row but the first, one literal of that clause is the only true one.
    pub(crate) fn with_wide_clause(width: i32, rng: &mut impl Rng) -> Self {
        let wide = variables(width, rng).into_iter().map(|variable| signed(variable, rng)).collect_vec();
        let with_only = |chosen: i32| wide.iter().map(|&it| if it == chosen { it } else { -it }).collect();
        let rows = [0].iter().chain(&wide).map(|&chosen| with_only(chosen)).collect();
        let mut clauses = vec![wide.clone()];
        // Neighbours that are split too, and hold in all of those rows.
        for _ in 0..if width > 3 { rng.random_range(0..3) } else { 0 } {
            let length = rng.random_range(2..=wide.len());
            clauses.push(wide.sample(rng, length).map(|literal| -literal).collect());
        }
        clauses.shuffle(rng);
        Self { clauses, rows }
    }

    pub(crate) fn formula(&self) -> Formula {
        formula_of(&self.clauses)
    }

    pub(crate) fn assert_holds(&self) {
        let formula = self.formula();
        let reduction = Reduction::new(&formula);
        for row in &self.rows {
            let holds = self.clauses.iter().all(|clause| clause.iter().any(|literal| row.contains(literal)));
            let literals = row.iter().copied().filter_map(Literal::from_dimacs).collect_vec();
            let true_variables = literals.iter().filter(|literal| literal.is_positive()).map(|it| it.variable());
            let valuation = Valuation::new(formula.variable_count(), true_variables);
            assert_eq!(formula.is_satisfied_by(&valuation), holds, "evaluating {row:?} in {:?}", self.clauses);
            let encoded = check(reduction.instance(), &reduction.encode(&valuation));
            assert_eq!(encoded.is_valid(), holds, "encoding {row:?} for {:?}", self.clauses);

            let units = row.iter().map(|&literal| vec![literal]);
            let pinned = Reduction::new(&formula_of(&self.clauses.iter().cloned().chain(units).collect_vec()));
            let found = solve(pinned.instance(), &Options::default()).unwrap().assignment;
            assert_eq!(found.is_some(), holds, "solving {:?} with {row:?} as units", self.clauses);
            let decoded = found.map(|assignment| pinned.decode(&assignment));
            assert!(decoded.is_none_or(|it| literals.iter().all(|&literal| it.satisfies(literal))), "decoding {row:?}");
        }
    }
}
