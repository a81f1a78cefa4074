//! Draws the clauses of each kind of stress formula.

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::symmetry::{Clause, all_clauses};
use crate::cnf::generate::random_clause;
use crate::cnf::{Formula, Literal, Valuation, Variable};

/// One of the seed's independent streams of random numbers.
pub(crate) fn stream(seed: u64, number: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    // Random formulas take the streams from 0 upwards.
    rng.set_stream(u64::MAX - number);
    rng
}

pub(crate) struct Maker {
    rng: ChaCha8Rng,
}

fn positive(index: usize) -> Literal {
    Variable::from_index(index).literal(true)
}

impl Maker {
    pub(crate) fn new(seed: u64, stream_number: u64) -> Self {
        Self { rng: stream(seed, stream_number) }
    }

    pub(crate) fn one_model(&mut self, variables: usize) -> Vec<Clause> {
        self.forced_chain(variables, false)
    }

    pub(crate) fn one_model_with_hub(&mut self, variables: usize) -> Vec<Clause> {
        self.forced_chain(variables, true)
    }

    pub(crate) fn one_model_with_repeats(&mut self, variables: usize) -> Vec<Clause> {
        let clauses = self.one_model(variables);
        self.with_repeats(clauses)
    }

    pub(crate) fn minimally_unsatisfiable(&mut self, variables: usize) -> Vec<Clause> {
        self.split_core(variables, false)
    }

    pub(crate) fn unsatisfiable_with_hub(&mut self, variables: usize) -> Vec<Clause> {
        self.split_core(variables, true)
    }

    pub(crate) fn unsatisfiable_with_repeats(&mut self, variables: usize) -> Vec<Clause> {
        let clauses = self.minimally_unsatisfiable(variables);
        self.with_repeats(clauses)
    }

    pub(crate) fn one_clause_short(&mut self, variables: usize) -> Vec<Clause> {
        let mut clauses = self.minimally_unsatisfiable(variables);
        clauses.remove(self.below(clauses.len()));
        clauses
    }

    fn below(&mut self, limit: usize) -> usize {
        self.rng.random_range(0..limit as u32) as usize
    }

    /// Two different numbers in the range.
    fn two_of(&mut self, range: std::ops::Range<usize>) -> [usize; 2] {
        let (one, step) = (self.below(range.len()), 1 + self.below(range.len() - 1));
        [one, (one + step) % range.len()].map(|offset| range.start + offset)
    }

    pub(crate) fn random_clauses(&mut self, variables: usize, count: usize) -> Vec<Clause> {
        (0..count).map(|_| random_clause(variables as u32, &mut self.rng)).collect()
    }

    /// Seven clauses make three variables true, and each further variable follows from two earlier ones. With `hub`,
    /// the first variable is in most clauses, with either sign.
    fn forced_chain(&mut self, variables: usize, hub: bool) -> Vec<Clause> {
        let holds = |clause: &Clause| clause.iter().any(|literal| literal.is_positive());
        let mut clauses = all_clauses(3).into_iter().filter(holds).collect_vec();
        for forced in 3..variables {
            let [one, other] = self.two_of(usize::from(hub)..forced);
            clauses.push([!positive(if hub { 0 } else { one }), !positive(other), positive(forced)]);
        }
        if hub {
            for _ in 0..variables {
                let [one, other] = self.two_of(1..variables);
                clauses.push([positive(0), !positive(one), !positive(other)]);
            }
        } else {
            clauses.extend(self.random_clauses(variables, variables / 2).into_iter().filter(holds));
        }
        self.disguised(clauses)
    }

    /// Starts from a small core. To split (a b c) into (a b y) and (a c ¬y) with a new y keeps every clause needed.
    /// With `hub`, one literal is in most clauses.
    fn split_core(&mut self, variables: usize, hub: bool) -> Vec<Clause> {
        let core_variables = variables.min(3 + self.below(3));
        let mut clauses = self.core(core_variables);
        let frequent = clauses[0][0];
        for fresh in (core_variables..variables).map(positive) {
            let splittable = clauses.iter().positions(|clause| !hub || clause.contains(&frequent)).collect_vec();
            let position = splittable[self.below(splittable.len())];
            clauses[position].shuffle(&mut self.rng);
            clauses[position].sort_by_key(|&literal| hub && literal != frequent);
            let [shared, one, other] = clauses[position];
            clauses[position] = [shared, one, fresh];
            clauses.push([shared, other, !fresh]);
        }
        self.disguised(clauses)
    }

    /// Splits (a b c) into (a b y), (¬y c z) and (¬y c ¬z), and leaves these next to each other.
    pub(crate) fn twins(&mut self, variables: usize) -> Vec<Clause> {
        let mut clauses = all_clauses(3);
        for (link, fork) in (3..variables).map(positive).tuples() {
            let position = self.below(clauses.len());
            clauses[position].shuffle(&mut self.rng);
            let [one, other, last] = clauses[position];
            clauses.splice(position..=position, [[one, other, link], [!link, last, fork], [!link, last, !fork]]);
        }
        clauses.iter_mut().for_each(|clause| clause.shuffle(&mut self.rng));
        self.renamed(clauses)
    }

    /// The other variables each have a clause of their own, so many are pure.
    pub(crate) fn padded_core(&mut self, variables: usize) -> Vec<Clause> {
        let core_variables = variables.div_ceil(3).max(3);
        let mut clauses = self.minimally_unsatisfiable(core_variables);
        for spare in core_variables..variables {
            let others = self.two_of(0..spare).map(|index| Variable::from_index(index).literal(self.rng.random()));
            clauses.push([positive(spare), others[0], others[1]]);
        }
        self.disguised(clauses)
    }

    /// All clauses over a few variables, less each one that the others can do without.
    fn core(&mut self, variables: usize) -> Vec<Clause> {
        let mut clauses = all_clauses(variables);
        clauses.shuffle(&mut self.rng);
        for position in (0..clauses.len()).rev() {
            let dropped = clauses.remove(position);
            let rest = Formula::new(clauses.iter().copied());
            if Valuation::all(variables).any(|valuation| rest.is_satisfied_by(&valuation)) {
                clauses.insert(position, dropped);
            }
        }
        clauses
    }

    /// No variable occurs in both signs. In two of three such formulas, all have the same sign.
    pub(crate) fn one_sign(&mut self, variables: usize) -> Vec<Clause> {
        let share = [0.0, 0.5, 1.0][self.below(3)];
        let signs = (0..variables).map(|_| self.rng.random_bool(share)).collect_vec();
        let mut clauses = Vec::new();
        for index in 0..variables {
            let [one, other] = self.two_of(1..variables).map(|step| (index + step) % variables);
            clauses.push([index, one, other].map(|index| Variable::from_index(index).literal(signs[index])));
        }
        self.reordered(clauses)
    }

    /// Small ones are as often satisfiable as not. Larger ones have few enough clauses to be easy.
    pub(crate) fn random(&mut self, variables: usize) -> Vec<Clause> {
        let clauses = self.random_clauses(variables, if variables < 10 { 4 * variables + 8 } else { 2 * variables });
        self.reordered(clauses)
    }

    /// Copies a few clauses: next to themselves, to the end, and with their literals in another order.
    pub(crate) fn with_repeats(&mut self, mut clauses: Vec<Clause>) -> Vec<Clause> {
        for _ in 0..=clauses.len() / 30 {
            let position = self.below(clauses.len());
            clauses.insert(position, clauses[position]);
            clauses.extend(clauses.choose(&mut self.rng).copied());
            let mut turned = clauses[self.below(clauses.len())];
            turned.rotate_left(1);
            clauses.insert(self.below(clauses.len()), turned);
        }
        clauses
    }

    pub(crate) fn disguised(&mut self, clauses: Vec<Clause>) -> Vec<Clause> {
        let renamed = self.renamed(clauses);
        self.reordered(renamed)
    }

    /// Renames the variables, and flips some or none or all of the signs.
    fn renamed(&mut self, clauses: Vec<Clause>) -> Vec<Clause> {
        let variables = clauses.iter().flatten().map(|literal| literal.variable().number()).max().unwrap_or(0);
        let share = [0.0, 0.5, 0.5, 0.5, 0.5, 1.0][self.below(6)];
        let mut images = (0..variables as usize)
            .map(|index| Variable::from_index(index).literal(self.rng.random_bool(share)))
            .collect_vec();
        images.shuffle(&mut self.rng);
        let rename = |literal: Literal| {
            let image = images[literal.variable().index()];
            if literal.is_positive() { image } else { !image }
        };
        clauses.into_iter().map(|clause| clause.map(rename)).collect()
    }

    /// Mostly shuffles. Some mistakes show only on sorted input, so that has its turn too.
    fn reordered(&mut self, mut clauses: Vec<Clause>) -> Vec<Clause> {
        let literal_order = self.below(8);
        for clause in &mut clauses {
            match literal_order {
                0 => clause.sort_by_key(|literal| literal.variable()),
                1 => clause.sort_by_key(|literal| std::cmp::Reverse(literal.variable())),
                _ => clause.shuffle(&mut self.rng),
            }
        }
        match self.below(8) {
            0 => clauses.sort_by_key(|clause| clause.map(Literal::variable)),
            _ => clauses.shuffle(&mut self.rng),
        }
        clauses
    }
}
