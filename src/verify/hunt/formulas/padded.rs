//! The smallest cores with harmless clauses around them, each kind in the fewest clauses that can show it.
//!
//! A minimally unsatisfiable formula has no pure literal and no second component, so a mistake in handling those
//! never shows on one. And many right reductions outgrow the solver before the larger stress formulas begin.

use itertools::{Itertools, iproduct};

use crate::cnf::{Formula, Literal};

type Clauses = Vec<[i32; 3]>;

const OCCURRENCES: usize = 11;
const COLLIDING: &str = "a core, a variable 11, and a literal that occurs 11 times";

/// The fewest clauses first.
pub(crate) fn formulas() -> Vec<(&'static str, Formula)> {
    let unsatisfiable: Clauses = iproduct!([1, -1], [2, -2], [3, -3]).map(<[i32; 3]>::from).collect();
    // Its one model makes every variable true.
    let satisfiable = unsatisfiable[..7].to_vec();
    let sharing_a_literal = iproduct!([[2, 3], [2, 4], [3, 4]], [1, -1], [1, -1])
        .map(|([one, other], sign, other_sign)| [1, sign * one, other_sign * other]);
    let mut all = vec![
        ("two-digit numbers", vec![[1, -11, 12], [-2, 3, 10], [4, -5, 6], [-7, -8, 9]]),
        ("a literal that occurs 11 times", sharing_a_literal.take(OCCURRENCES).collect()),
    ];
    all.extend(colliding_names(&unsatisfiable, &satisfiable).map(|clauses| (COLLIDING, clauses)));
    for core in [unsatisfiable, satisfiable] {
        all.extend(around(&core));
        all.push(("a core and every padding at once", with_every_padding(&core)));
    }
    all.sort_by_key(|(_, clauses)| clauses.len());
    let literals = |clause: [i32; 3]| clause.into_iter().filter_map(Literal::from_dimacs);
    all.into_iter().map(|(kind, clauses)| (kind, Formula::new(clauses.into_iter().map(literals)))).collect()
}

/// No padding changes the answer of a core over the variables 1 to 3.
fn around(core: &Clauses) -> [(&'static str, Clauses); 10] {
    let followed_by = |padding: &[[i32; 3]]| [core, padding].concat();
    let preceded_by = |padding: &[[i32; 3]]| [padding, core].concat();
    let frequent = |literal: i32| {
        let missing = OCCURRENCES - core.iter().filter(|clause| clause.contains(&literal)).count();
        let padding = iproduct!([4, -4, 5, -5], [2, 3]).map(|(spare, other)| [literal, other, spare]);
        preceded_by(&padding.take(missing).collect_vec())
    };
    let nine_more = [[4, -5, 6], [-7, 8, 9], [10, 11, -12]];
    [
        ("a core and a pure literal", followed_by(&[[1, 2, 4]])),
        ("a core and a pure literal", swapped(preceded_by(&[[-4, -1, -3]]), &[[1, 4]])),
        ("a core and a separate component", followed_by(&[[4, -5, 6]])),
        (
            "a core and a separate component",
            swapped(preceded_by(&[[4, 5, 6], [-4, -5, -6]]), &[[1, 4], [2, 5], [3, 6]]),
        ),
        ("a core and spare variables", followed_by(&[[1, -2, 4], [3, -2, -4]])),
        ("a core and spare variables", preceded_by(&[[-1, 4, 5], [-2, -4, -5]])),
        ("a core and two-digit numbers", swapped(preceded_by(&nine_more), &[[1, 10], [2, 11], [3, 12]])),
        ("a core and two-digit numbers", swapped(followed_by(&nine_more), &[[3, 11]])),
        ("a core and a literal that occurs 11 times", frequent(1)),
        ("a core and a literal that occurs 11 times", frequent(-1)),
    ]
}

/// A name that joins a variable to a count is the same for the 11th occurrence of 1 and for the first of 11. Here the
/// answer hangs on both of these, whether the count is by variable or by literal.
fn colliding_names(unsatisfiable: &Clauses, satisfiable: &Clauses) -> [Clauses; 5] {
    // The 11th occurrence of 1 is the only true literal of its clause, and so is the one occurrence of 11.
    let one_model = [&seven_more_of_one(10), satisfiable, &[[-2, -3, 11]][..]].concat();
    // If either occurrence is taken for the other, a clause holds both signs of a variable and is lost.
    let mut core = unsatisfiable.clone();
    core[..5].rotate_right(1);
    let no_model = swapped([seven_more_of_one(11), core].concat(), &[[2, 11]]);
    [negated(&one_model, &[11]), negated(&no_model, &[1, 11]), negated(&one_model, &[1, 11]), no_model, one_model]
}

/// A frequent literal, spare variables, pure literals, a separate component, and two-digit numbers in the core.
fn with_every_padding(core: &Clauses) -> Clauses {
    let clauses = [&[[12, -13, 14]][..], &seven_more_of_one(11), core].concat();
    swapped(clauses, &[[2, 12], [3, 11]])
}

/// Seven clauses with the literal 1, which make a chain from the variable `first` through 4 to 10.
fn seven_more_of_one(first: i32) -> Clauses {
    [first].into_iter().chain(4..=10).tuple_windows().map(|(one, next)| [1, one, -next]).collect()
}

fn negated(clauses: &Clauses, variables: &[i32]) -> Clauses {
    let turn = |literal: i32| if variables.contains(&literal.abs()) { -literal } else { literal };
    clauses.iter().map(|clause| clause.map(turn)).collect()
}

/// The clauses, with the variables of each pair under each other's numbers.
fn swapped(clauses: Clauses, pairs: &[[i32; 2]]) -> Clauses {
    let rename = |literal: i32| match pairs.iter().find(|pair| pair.contains(&literal.abs())) {
        Some([one, other]) => literal.signum() * (one + other - literal.abs()),
        None => literal,
    };
    clauses.into_iter().map(|clause| clause.map(rename)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cnf::{Valuation, check_strict};

    #[test]
    fn padding_is_strict_and_keeps_the_answer_of_its_core() {
        let mut answers = Vec::new();
        for (kind, formula) in formulas() {
            assert_eq!(check_strict(&formula), Ok(()), "{kind}");
            let most = formula.rows().items().iter().counts().into_values().max();
            assert_eq!(
                most == Some(OCCURRENCES),
                kind.contains("11 times") || kind.contains("every padding"),
                "{kind}"
            );
            answers.push(Valuation::all(formula.variable_count()).any(|valuation| formula.is_satisfied_by(&valuation)));
        }
        assert_eq!((answers.len(), answers.iter().filter(|&&is_satisfiable| !is_satisfiable).count()), (29, 13));
    }

    /// The formula as it is read by a program that keeps one literal for each name, a literal and its count.
    fn misread(formula: &Formula, counts_by_variable: bool, first_count: usize, last_wins: bool) -> Formula {
        let literals = formula.rows().items();
        let counted =
            |literal: &Literal| if counts_by_variable { literal.to_dimacs().abs() } else { literal.to_dimacs() };
        let name = |position: usize| {
            let own = counted(&literals[position]);
            format!("{own}{}", first_count + literals[..position].iter().filter(|&other| counted(other) == own).count())
        };
        let read = |position: usize| {
            let mut namesakes = (0..literals.len()).filter(|&other| name(other) == name(position));
            let kept = if last_wins { namesakes.next_back() } else { namesakes.next() };
            literals[kept.unwrap()].variable().literal(literals[position].is_positive())
        };
        Formula::new((0..literals.len()).map(read).collect_vec().chunks(3).map(<[_]>::to_vec))
    }

    #[test]
    fn a_name_that_joins_a_variable_to_its_count_changes_an_answer() {
        let answer =
            |formula: &Formula| Valuation::all(formula.variable_count()).any(|it| formula.is_satisfied_by(&it));
        for (by_variable, first_count, last_wins) in iproduct!([false, true], [0, 1], [false, true]) {
            let mut colliding = formulas().into_iter().filter(|(kind, _)| *kind == COLLIDING);
            let is_exposed = colliding.any(|(_, formula)| {
                answer(&misread(&formula, by_variable, first_count, last_wins)) != answer(&formula)
            });
            assert!(is_exposed, "{by_variable} {first_count} {last_wins}");
        }
    }
}
