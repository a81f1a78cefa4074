//! One customer's lemma: its value less its price is at most its best surplus.

use std::fmt::Write as _;
use std::io;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use itertools::Itertools;

use super::proof::{Derivation, Proof, Term};
use crate::mcap::Campaign;
use crate::mcap::export::{Block, RowId};
use crate::solve::priced::scaled::Scaled;

/// Limits on the size of a customer's row, each with the constraint that says so.
#[derive(Clone, Copy, Default)]
pub(super) struct Sizes {
    pub(super) least: Option<(usize, RowId)>,
    pub(super) most: Option<(usize, RowId)>,
}

/// Why the rows of one run, or those that are paid nothing, cannot beat the lemma.
enum Case {
    /// Their best surplus. Adding the constraint, at this price for a cell, brings the bound down to it.
    Best(IBig, Option<(RowId, UBig)>),
    /// There are none, by these two limits.
    Empty([RowId; 2]),
}

impl Sizes {
    fn case(self, mut gains: Vec<IBig>) -> Case {
        gains.sort_unstable_by(|a, b| b.cmp(a));
        let paying = gains.partition_point(|gain| *gain > IBig::ZERO);
        // The cell at which a limit hurts sets that limit's price.
        let (size, limit) = match (self.least, self.most) {
            (Some(least), Some(most)) if least.0 > most.0 => return Case::Empty([least.1, most.1]),
            (Some((size, row)), _) if size > paying => (size, Some((row, (&gains[size - 1]).unsigned_abs()))),
            (_, Some((size, row))) if size < paying => (size, Some((row, (&gains[size]).unsigned_abs()))),
            _ => (paying, None),
        };
        Case::Best(gains[..size].iter().sum(), limit)
    }

    fn within_run(self, block: &Block, run: usize) -> Self {
        let least = (block.runs[run].from, block.least_size_row(run));
        let most = (block.runs[run].to, block.most_size_row(run));
        Self { least: self.least.into_iter().chain([least]).max(), most: self.most.into_iter().chain([most]).min() }
    }
}

pub(super) struct Lemma<'a> {
    block: &'a Block,
    prices: Vec<IBig>,
    /// By run and cell.
    values: Vec<Vec<UBig>>,
    /// One for each run, and then one for being paid nothing.
    cases: Vec<Case>,
    pub(super) surplus: IBig,
}

impl<'a> Lemma<'a> {
    pub(super) fn new(scaled: &Scaled, block: &'a Block, prices: Vec<IBig>, sizes: Sizes) -> Self {
        let value = |run| (0..block.worths.len()).map(move |cell| scaled.exact_units(&block.value(run, cell)));
        let values = (0..block.runs.len()).map(|run| value(run).collect_vec()).collect_vec();
        let unpaid = prices.iter().map(|price| -price).collect_vec();
        let paid = values.iter().enumerate().map(|(run, values)| {
            let mut gains = unpaid.clone();
            block.worths.iter().zip(values).for_each(|((campaign, _), value)| gains[campaign.index()] += value);
            sizes.within_run(block, run).case(gains)
        });
        let cases = paid.chain([sizes.case(unpaid.clone())]).collect_vec();
        let surpluses = cases.iter().filter_map(|case| if let Case::Best(best, _) = case { Some(best) } else { None });
        Self { block, prices, values, surplus: surpluses.max().cloned().unwrap_or_default(), cases }
    }

    /// Each run is ruled out in turn. Then nothing is paid, and the prices alone cannot beat the surplus.
    pub(super) fn prove(&self, proof: &mut Proof) -> io::Result<RowId> {
        let block = self.block;
        let mut lemma = String::new();
        for (run, values) in self.values.iter().enumerate() {
            for (cell, value) in values.iter().enumerate() {
                let _ = write!(lemma, "-{value} {} ", Term::from(block.y(run, cell)));
            }
        }
        for (campaign, price) in self.prices.iter().enumerate().filter(|(_, price)| !price.is_zero()) {
            let cell = proof.program.x(block.customer, Campaign::from_index(campaign));
            let _ = write!(lemma, "{price} {} ", Term::from(cell));
        }
        let _ = write!(lemma, ">= {}", -&self.surplus);

        proof.by_contradiction(&lemma, |proof, negation| {
            for (run, case) in self.cases.iter().enumerate() {
                let sum = match case {
                    Case::Empty(limits) => Derivation::default().plus_all(limits),
                    Case::Best(_, limit) => {
                        let links = self.values.get(run).into_iter().flatten().enumerate();
                        let links = links.map(|(cell, value)| (block.link_row(cell), value));
                        let rows = links.chain(limit.iter().map(|(row, price)| (*row, price)));
                        rows.fold(Derivation::of(negation), |sum, (row, factor)| sum.plus_times(row, factor))
                    }
                };
                proof.derive(&sum)?;
                if run < block.runs.len() {
                    proof.clause([!Term::from(block.z(run))])?;
                }
            }
            Ok(())
        })
    }
}
