//! Sets of 3-clauses up to renaming variables and flipping signs, by Read's orderly generation.
//!
//! A set is a bit mask, and its class is represented by the largest mask in it. Clearing the lowest bit of a
//! representative gives a representative, so all are reached from the empty set by setting ever lower bits.

use itertools::Itertools;

use crate::cnf::{Literal, Variable};

pub(crate) type Clause = [Literal; 3];

/// Every clause of three distinct variables, each in ascending order.
pub(crate) fn all_clauses(variables: usize) -> Vec<Clause> {
    let triples = (0..variables).map(Variable::from_index).array_combinations::<3>();
    triples
        .flat_map(|triple| {
            (0..8).map(move |signs| [0, 1, 2].map(|place| triple[place].literal(signs >> (2 - place) & 1 == 0)))
        })
        .collect()
}

/// For each symmetry, where it sends each clause.
fn symmetries(clauses: &[Clause]) -> Vec<Vec<usize>> {
    let variables = clauses.last().map_or(0, |clause| clause[2].variable().index() + 1);
    let images =
        (0..variables).permutations(variables).cartesian_product(0..1 << variables).map(|(renaming, flips)| {
            let map = |literal: Literal| {
                let index = literal.variable().index();
                Variable::from_index(renaming[index]).literal(literal.is_positive() == (flips >> index & 1 == 0))
            };
            let position = |clause: &Clause| {
                clauses.iter().position(|image| clause.iter().all(|&literal| image.contains(&map(literal))))
            };
            clauses.iter().filter_map(position).collect()
        });
    images.collect()
}

/// The number of classes, by Burnside's lemma.
pub(crate) fn class_count(clauses: &[Clause]) -> u64 {
    let symmetries = symmetries(clauses);
    let cycles = |images: &Vec<usize>| {
        let leads_its_cycle = |&start: &usize| {
            std::iter::successors(Some(images[start]), |&next| Some(images[next])).find(|&next| next <= start)
                == Some(start)
        };
        (0..images.len()).filter(leads_its_cycle).count()
    };
    symmetries.iter().map(|images| 1_u64 << cycles(images)).sum::<u64>() / symmetries.len() as u64
}

/// One mask from each class, for at most 32 clauses.
pub(crate) fn representatives(clauses: &[Clause]) -> impl Iterator<Item = u32> + use<> {
    let symmetries = symmetries(clauses);
    // By clause: its bit under each symmetry.
    let moved: Vec<Vec<u32>> =
        (0..clauses.len()).map(|clause| symmetries.iter().map(|images| 1 << images[clause]).collect()).collect();
    // Each pending mask comes with all its images.
    let mut pending = vec![(0_u32, vec![0_u32; symmetries.len()])];
    std::iter::from_fn(move || {
        let (mask, images) = pending.pop()?;
        for (clause, bits) in moved.iter().enumerate().take(mask.trailing_zeros() as usize) {
            let larger = mask | 1 << clause;
            let extended = || images.iter().zip(bits).map(|(image, bit)| image | bit);
            if extended().all(|image| image <= larger) {
                pending.push((larger, extended().collect()));
            }
        }
        Some(mask)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generation_and_burnside_agree_with_the_known_counts() {
        assert_eq!(representatives(&all_clauses(3)).count(), 22);
        assert_eq!(class_count(&all_clauses(3)), 22);
        assert_eq!(class_count(&all_clauses(4)), 11_251_322);
    }

    #[test]
    fn every_set_over_three_variables_is_an_image_of_a_representative() {
        let clauses = all_clauses(3);
        let image = |mask: u32, images: Vec<usize>| {
            (0..8).filter(|bit| mask >> bit & 1 == 1).map(|bit| 1 << images[bit]).sum::<u32>()
        };
        let reached =
            representatives(&clauses).cartesian_product(symmetries(&clauses)).map(|(mask, images)| image(mask, images));
        assert_eq!(reached.unique().count(), 256);
    }
}
