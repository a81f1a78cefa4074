//! The default hunt's formulas, which are made to expose mistakes and are easy to decide at any size.
//!
//! A mistake shows only if it changes the answer, so most are on the edge. In a minimally unsatisfiable formula, any
//! lost clause or added literal gives a YES. In a formula with one model, most lost literals that it needs give a NO.

use std::ops::RangeInclusive;

use itertools::{Itertools, iproduct};
use rand::RngExt;
use rustc_hash::FxHashSet;

use super::maker::{self, Maker};
use super::padded;
use super::symmetry::{Clause, all_clauses};
use crate::cnf::Formula;
use crate::verify::Formulas;

/// The numbers of variables. They pass 9, 26, 32, 64, 99 and 255, where names and fixed-size numbers go wrong.
const SIZES: [RangeInclusive<u32>; 9] = [3..=3, 4..=4, 5..=6, 7..=9, 12..=16, 20..=30, 36..=70, 104..=112, 262..=300];
const OPENING_STREAM: u64 = 0;
/// The solver's time on a hard route is best spent on formulas this short, so all of them are in the first round.
const SHORT_CLAUSES: usize = 10;

/// Formulas, each with the name of its kind.
type Named = Vec<(&'static str, Formula)>;

/// A kind of stress formula that can be made at any size.
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    /// Whether it is worth its cost even where only a few formulas can be afforded.
    is_essential: bool,
    /// With fewer, it would only repeat another kind.
    fewest_variables: usize,
    /// Its own stream of random numbers, so that a new kind changes no formula of another.
    stream: u64,
    make: fn(&mut Maker, usize) -> Vec<Clause>,
}

impl Kind {
    pub(crate) const ALL: &[Self] = &[
        Self::new(1, "one model", Maker::one_model).essential(),
        Self::new(2, "minimally unsatisfiable", Maker::minimally_unsatisfiable).essential(),
        Self::new(3, "one model, frequent literals", Maker::one_model_with_hub),
        Self::new(4, "minimally unsatisfiable, a frequent literal", Maker::unsatisfiable_with_hub).starting_at(4),
        Self::new(5, "one model, repeated clauses", Maker::one_model_with_repeats),
        Self::new(6, "unsatisfiable, repeated clauses", Maker::unsatisfiable_with_repeats),
        Self::new(7, "one clause short of unsatisfiable", Maker::one_clause_short).starting_at(4),
        Self::new(8, "minimally unsatisfiable, like clauses side by side", Maker::twins).starting_at(5),
        Self::new(9, "an unsatisfiable core among harmless clauses", Maker::padded_core).starting_at(4),
        Self::new(10, "literals of one sign", Maker::one_sign),
        Self::new(11, "random, unsorted", Maker::random),
    ];

    const fn new(stream: u64, name: &'static str, make: fn(&mut Maker, usize) -> Vec<Clause>) -> Self {
        Self { name, is_essential: false, fewest_variables: 3, stream, make }
    }

    const fn essential(self) -> Self {
        Self { is_essential: true, ..self }
    }

    const fn starting_at(self, fewest_variables: usize) -> Self {
        Self { fewest_variables, ..self }
    }

    /// A strict 3-CNF of this kind, with about this many variables, or as few as the kind allows.
    pub(crate) fn formula(&self, variables: usize, seed: u64) -> Formula {
        let mut maker = Maker::new(seed, self.stream);
        Formula::new((self.make)(&mut maker, variables.max(self.fewest_variables))).compacted()
    }
}

/// Whether formulas with this name are worth a size beyond those that were measured. What is of no [`Kind`] is: a padded
/// core has few clauses whatever its variables, and the user's own formulas were asked for.
pub(crate) fn is_essential(name: &str) -> bool {
    Kind::ALL.iter().find(|kind| kind.name == name).is_none_or(|kind| kind.is_essential)
}

/// The smallest formulas: each class over three variables in disguise, each single clause, and some pairs and triples
/// of clauses. With `exhaustive`, all 256 formulas over three variables come before them.
pub(crate) fn opening(seed: u64, exhaustive: bool) -> Named {
    let mut maker = Maker::new(seed, OPENING_STREAM);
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
    // Only the longest is unsatisfiable. It follows the empty formula and one clause, so that any hunt sees both answers.
    small[2..].rotate_right(1);

    let all = if exhaustive { Formulas::over_three_variables(false) } else { Vec::new() };
    let small = small.into_iter().map(|clauses| ("small", Formula::new(clauses).compacted()));
    let formulas = all.into_iter().map(|formula| ("exhaustive", formula)).chain(small);
    formulas.unique_by(|(_, formula)| formula.rows().items().to_vec()).collect()
}

/// The padded cores and the [`ladder`], in two lists. The first has one of each kind, and all that are short.
pub(crate) fn first_round_and_rest(seed: u64, rounds: usize) -> (Named, Named) {
    let (mut first_round, mut rest) = (Vec::new(), Vec::new());
    let mut names = FxHashSet::default();
    for (name, formula) in padded::formulas().into_iter().chain(ladder(seed, rounds)) {
        if names.insert(name) || formula.clause_count() <= SHORT_CLAUSES {
            first_round.push((name, formula));
        } else {
            rest.push((name, formula));
        }
    }
    first_round.sort_by_key(|(_, formula)| formula.clause_count());
    (first_round, rest)
}

/// `rounds` formulas of each kind at each size, the smallest size first.
fn ladder(seed: u64, rounds: usize) -> Named {
    let mut streams = Kind::ALL.iter().map(|kind| maker::stream(seed, kind.stream)).collect_vec();
    let mut formulas = Vec::new();
    for (sizes, _) in iproduct!(SIZES, 0..rounds) {
        for (kind, stream) in Kind::ALL.iter().zip(&mut streams) {
            let variables = stream.random_range(sizes.clone()) as usize;
            if variables >= kind.fewest_variables {
                formulas.push((kind.name, kind.formula(variables, stream.random())));
            }
        }
    }
    formulas
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cnf::{Literal, Valuation, check_strict};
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

    #[test]
    fn each_kind_has_a_name_and_a_stream_of_its_own() {
        assert!(Kind::ALL.iter().map(|kind| kind.name).all_unique());
        assert!(Kind::ALL.iter().map(|kind| kind.stream).chain([OPENING_STREAM]).all_unique());
    }

    #[test]
    fn both_answers_come_first_and_then_one_of_each_kind() {
        for seed in 0..3 {
            let is_satisfiable = |(_, formula): &(_, Formula)| model_of(formula, Deadline::default()).is_some();
            assert_eq!(opening(seed, false)[..3].iter().map(is_satisfiable).collect_vec(), [true, true, false]);
            let (first_round, rest) = first_round_and_rest(seed, 1);
            let names: FxHashSet<_> = first_round.iter().map(|(name, _)| name).collect();
            assert!(first_round.len() < rest.len() && rest.iter().all(|(name, _)| names.contains(name)));
        }
    }
}
