//! Follows a recorded tree. Each leaf is a contradiction like the bound U, at prices of its own, from the lemmas of
//! only the customers with more than one row.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use itertools::Itertools;

use super::error::CertificateError;
use super::lemma;
use super::proof::{Derivation, Proof, Term, Written};
use super::room::{Cases, Premises, Range};
use crate::mcap::export::RowId;
use crate::solve::core::Core;
use crate::solve::tree::{Refutation, Step};

pub(super) fn refute(
    core: &Core,
    tree: &Refutation,
    cases: &[Cases],
    premises: &Premises,
    proof: &mut Proof,
) -> Written<()> {
    proof.comment("That fixes all rows but the core's. Branch on those.")?;
    let fixed = core.problem.instance.customers().filter(|customer| tree.members.binary_search(customer).is_err());
    let lemmas = fixed.map(|customer| premises.lemmas[customer.index()]);
    let core_target = proof.derive(&Derivation::default().plus_all(premises.target.into_iter().chain(lemmas)))?;
    // Children come after their parent.
    let mut sizes = vec![1; tree.steps.len()];
    for (number, step) in tree.steps.iter().enumerate().rev() {
        if let Step::Split { children, .. } = step {
            sizes[number] += sizes[children[0]] + sizes[children[1]];
        }
    }
    let path = Path { bands: vec![0..usize::MAX; tree.members.len()], totals: BTreeMap::new() };
    Branching { core, tree, cases, premises, core_target, sizes }.subtree(0, path, proof)
}

struct Branching<'a> {
    core: &'a Core<'a>,
    tree: &'a Refutation,
    cases: &'a [Cases],
    premises: &'a Premises,
    /// What the core must earn, once the fixed cells are filled in.
    core_target: RowId,
    /// By node: the nodes of its subtree.
    sizes: Vec<usize>,
}

/// What the splits above a node have assumed.
#[derive(Clone)]
struct Path {
    /// By member of the core: where its band may start.
    bands: Vec<std::ops::Range<usize>>,
    /// By size: the rows on how many members have a band from there on.
    totals: BTreeMap<usize, Range<Option<RowId>>>,
}

impl Path {
    fn assume(&mut self, (position, size): (Option<usize>, usize), is_up: bool, row: RowId) {
        match position {
            Some(position) if is_up => self.bands[position].start = size,
            Some(position) => self.bands[position].end = size,
            None => {
                let total = self.totals.entry(size).or_insert(Range { least: None, most: None });
                *(if is_up { &mut total.least } else { &mut total.most }) = Some(row);
            }
        }
    }
}

impl Branching<'_> {
    /// After these steps unit propagation finds a contradiction. The smaller child is refuted in a subproof, which
    /// leaves the other as a constraint, so subproofs nest at most log₂ of the tree's size deep.
    fn subtree(&self, mut number: usize, mut path: Path, proof: &mut Proof) -> Written<()> {
        loop {
            let (position, size, at_most, children) = match &self.tree.steps[number] {
                &Step::Split { position, size, at_most, children } => (position, size, at_most, children),
                Step::Leaf { prices, totals } => return self.leaf(prices, totals, &path, proof),
                Step::Open => return Err(CertificateError::Reachable),
            };
            let asked = position.map_or(&self.tree.members[..], |position| &self.tree.members[position..=position]);
            let selectors = asked.iter().map(|customer| &proof.program.blocks[customer.index()]).flat_map(|block| {
                (0..block.runs.len()).filter(|&run| block.runs[run].from >= size).map(|run| Term::from(block.z(run)))
            });
            let nests_up = self.sizes[children[1]] < self.sizes[children[0]];
            let claim = if nests_up {
                format!("-1 {} >= -{at_most}", selectors.format(" -1 "))
            } else {
                format!("1 {} >= {}", selectors.format(" 1 "), at_most + 1)
            };
            let proved = proof.by_contradiction(&claim, |proof, negation| {
                let mut path = path.clone();
                path.assume((position, size), nests_up, negation);
                self.subtree(children[usize::from(nests_up)], path, proof)
            })?;
            path.assume((position, size), !nests_up, proved);
            number = children[usize::from(!nests_up)];
        }
    }

    fn leaf(&self, prices: &[IBig], totals: &[(usize, IBig)], path: &Path, proof: &mut Proof) -> Written<()> {
        let mut sum = Derivation::of(self.core_target);
        for (customer, bands) in self.tree.members.iter().zip(&path.bands) {
            let cases = self.cases[customer.index()].cases.iter().filter(|case| bands.contains(&case.choice.band));
            let block = &proof.program.blocks[customer.index()];
            sum = sum.plus(lemma::prove(self.core, block, &cases.cloned().collect_vec(), (prices, totals), proof)?);
        }
        let campaigns =
            self.premises.campaigns.iter().map(|rows| Range { least: Some(rows.least), most: Some(rows.most) });
        let totals = totals.iter().map(|(size, price)| (path.totals[size], price));
        for (rows, price) in campaigns.zip(prices).chain(totals) {
            let row = if *price < IBig::ZERO { rows.least } else { rows.most };
            sum = row.into_iter().fold(sum, |sum, row| sum.plus_times(row, &price.unsigned_abs()));
        }
        proof.derive(&sum).map(drop)
    }
}
