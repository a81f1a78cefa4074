//! Formulas that are made to expose mistakes, and are easy to decide at any size.
//!
//! A mistake shows only if it changes the answer, so most are on the edge. In a minimally unsatisfiable formula, any
//! lost clause or added literal gives a YES. In a formula with one model, most lost literals that it needs give a NO.

use std::ops::RangeInclusive;

use itertools::{Itertools, iproduct};
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::Formulas;
use super::symmetry::{Clause, all_clauses};
use crate::cnf::generate::random_clause;
use crate::cnf::{Formula, Literal, Valuation, Variable};

/// The numbers of variables. They pass 9, 26, 32, 64, 99 and 255, where names and fixed-size numbers go wrong.
const SIZES: [RangeInclusive<u32>; 9] = [3..=3, 4..=4, 5..=6, 7..=9, 12..=16, 20..=30, 36..=70, 104..=112, 262..=300];

type Family = fn(&mut Maker, usize) -> Vec<Clause>;

/// The first two find the most.
const FAMILIES: [(&str, Family); 11] = [
    ("one model", |maker, size| maker.one_model(size, false)),
    ("minimally unsatisfiable", |maker, size| maker.minimally_unsatisfiable(size, false)),
    ("one model, frequent literals", |maker, size| maker.one_model(size, true)),
    ("minimally unsatisfiable, a frequent literal", |maker, size| maker.minimally_unsatisfiable(size, true)),
    ("one model, repeated clauses", |maker, size| {
        let clauses = maker.one_model(size, false);
        maker.with_repeats(clauses)
    }),
    ("unsatisfiable, repeated clauses", |maker, size| {
        let clauses = maker.minimally_unsatisfiable(size, false);
        maker.with_repeats(clauses)
    }),
    ("one clause short of unsatisfiable", |maker, size| {
        let mut clauses = maker.minimally_unsatisfiable(size, false);
        clauses.remove(maker.below(clauses.len()));
        clauses
    }),
    ("minimally unsatisfiable, like clauses side by side", Maker::twins),
    ("an unsatisfiable core among harmless clauses", Maker::padded_core),
    ("literals of one sign", Maker::one_sign),
    ("random, unsorted", Maker::random),
];

/// The smallest formulas, smallest first: each class over three variables in disguise, each single clause, and some
/// pairs and triples of clauses. With `exhaustive`, all 256 formulas over three variables come before them.
pub(super) fn opening(seed: u64, exhaustive: bool) -> Vec<(&'static str, Formula)> {
    let mut maker = Maker::new(seed, 0);
    let mut small = Vec::new();
    for class in Formulas::over_three_variables(true) {
        small.push(maker.disguised(class.clauses().filter_map(|clause| clause.try_into().ok()).collect()));
    }
    small.extend(all_clauses(3).into_iter().map(|clause| vec![clause]));
    for variables in [3, 4, 5, 6] {
        let pair = maker.random_clauses(variables, 2);
        small.push(maker.disguised(pair));
    }
    let single = maker.random_clauses(3, 1);
    small.extend([single.repeat(2), maker.with_repeats(single)]);
    small.sort_by_key(Vec::len);

    let all = if exhaustive { Formulas::over_three_variables(false) } else { Vec::new() };
    let small = small.into_iter().map(|clauses| ("small", Formula::new(clauses).compacted()));
    let formulas = all.into_iter().map(|formula| ("exhaustive", formula)).chain(small);
    formulas.unique_by(|(_, formula)| formula.rows().items().to_vec()).collect()
}

/// `rounds` formulas of each family at each size, the smallest size first.
pub(super) fn ladder(seed: u64, rounds: usize) -> Vec<(&'static str, Formula)> {
    let mut maker = Maker::new(seed, 1);
    let make = |(sizes, _, (name, family)): (RangeInclusive<u32>, usize, (&'static str, Family))| {
        let size = maker.rng.random_range(sizes) as usize;
        (name, Formula::new(family(&mut maker, size)).compacted())
    };
    iproduct!(SIZES, 0..rounds, FAMILIES).map(make).collect()
}

/// Whether a formula of the [`ladder`] is worth its cost even where only a few can be afforded.
pub(super) fn is_essential(kind: &str) -> bool {
    FAMILIES[..2].iter().any(|&(name, _)| name == kind)
}

struct Maker {
    rng: ChaCha8Rng,
}

fn positive(index: usize) -> Literal {
    Variable::from_index(index).literal(true)
}

impl Maker {
    fn new(seed: u64, part: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        // Random formulas take the streams from 0 upwards.
        rng.set_stream(u64::MAX - part);
        Self { rng }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.rng.random_range(0..limit as u32) as usize
    }

    /// Two different numbers in the range.
    fn two_of(&mut self, range: std::ops::Range<usize>) -> [usize; 2] {
        let (one, step) = (self.below(range.len()), 1 + self.below(range.len() - 1));
        [one, (one + step) % range.len()].map(|offset| range.start + offset)
    }

    fn random_clauses(&mut self, variables: usize, count: usize) -> Vec<Clause> {
        (0..count).map(|_| random_clause(variables as u32, &mut self.rng)).collect()
    }

    /// Seven clauses make three variables true, and each further variable follows from two earlier ones. With `hub`,
    /// the first variable is in most clauses, with either sign.
    fn one_model(&mut self, variables: usize, hub: bool) -> Vec<Clause> {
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
    fn minimally_unsatisfiable(&mut self, variables: usize, hub: bool) -> Vec<Clause> {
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
    fn twins(&mut self, variables: usize) -> Vec<Clause> {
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
    fn padded_core(&mut self, variables: usize) -> Vec<Clause> {
        let core_variables = variables.div_ceil(3).max(3);
        let mut clauses = self.minimally_unsatisfiable(core_variables, false);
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
    fn one_sign(&mut self, variables: usize) -> Vec<Clause> {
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
    fn random(&mut self, variables: usize) -> Vec<Clause> {
        let clauses = self.random_clauses(variables, if variables < 10 { 4 * variables + 8 } else { 2 * variables });
        self.reordered(clauses)
    }

    /// Copies a few clauses: next to themselves, to the end, and with their literals in another order.
    fn with_repeats(&mut self, mut clauses: Vec<Clause>) -> Vec<Clause> {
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

    fn disguised(&mut self, clauses: Vec<Clause>) -> Vec<Clause> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cnf::check_strict;
    use crate::solve::Deadline;
    use crate::verify::model_of;

    fn model(clauses: impl Iterator<Item = Vec<Literal>>) -> Option<Valuation> {
        model_of(&Formula::new(clauses), Deadline::default())
    }

    #[test]
    fn every_formula_is_strict_and_is_what_its_name_says() {
        for (name, formula) in (0..3).flat_map(|seed| opening(seed, false).into_iter().chain(ladder(seed, 1))) {
            assert_eq!(check_strict(&formula), Ok(()), "{name}");
            let clauses = || formula.clauses().map(<[_]>::to_vec);
            let found = model(clauses());
            if name.starts_with("one model") {
                let another = found.unwrap().literals().map(|literal| !literal).collect();
                assert_eq!(model(clauses().chain([another])), None, "{name}");
            } else if name.starts_with("minimally") && formula.clause_count() < 100 {
                let without = |dropped| model(clauses().take(dropped).chain(clauses().skip(dropped + 1)));
                assert!(found.is_none() && (0..formula.clause_count()).all(|dropped| without(dropped).is_some()));
            } else if name.starts_with("one clause short") || name.contains("one sign") {
                assert!(found.is_some(), "{name}");
            } else if name.contains("unsatisfiable") {
                assert_eq!(found, None, "{name}");
            }
        }
    }

    #[test]
    fn numbers_and_occurrences_pass_one_byte() {
        let formulas = ladder(0, 1);
        let most_frequent = |formula: &Formula| formula.rows().items().iter().counts().into_values().max();
        assert!(
            formulas.iter().any(|(_, formula)| formula.variable_count() > 256 && most_frequent(formula) > Some(256))
        );
    }
}
