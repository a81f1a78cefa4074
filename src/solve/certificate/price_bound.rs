//! The bound U at optimised prices, by cutting planes, and branching where that leaves room.
//!
//! The customers' lemmas, the campaigns' bounds times their prices, and the target add up to a contradiction
//! if U is below the target. Otherwise a customer who can afford it pays more than the room for each cell in
//! which it leaves its best row, so the same sum fixes that row. The others are the core. Each leaf of a tree
//! over the core is then such a contradiction, at prices of its own.

use std::io;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use itertools::Itertools;

use super::CertificateError;
use super::proof::{Derivation, Proof, Term};
use super::surplus::{Lemma, Sizes};
use crate::mcap::export::{Block, Program, RowId};
use crate::mcap::{Campaign, Decimal};
use crate::solve::budget::Budget;
use crate::solve::priced::refutation::{self, Step};
use crate::solve::priced::scaled::Scaled;
use crate::solve::priced::survey::Survey;

/// Over all leaves. That is about 200 MB of proof.
const MAX_LEMMA_TERMS: usize = 4_000_000;

pub(super) fn refute(
    scaled: &Scaled,
    survey: &Survey,
    target: &Decimal,
    proof: &mut Proof,
    budget: &mut Budget,
) -> Result<(), CertificateError> {
    let floor = scaled.to_units(target);
    let fine = (&survey.bound - &floor + IBig::ONE).max(IBig::ZERO);
    proof.comment("No customer's value less its price is above its best surplus.")?;
    let (mut fixed_sum, mut core, mut core_rows) = (rounded_target(scaled, proof), Vec::new(), Vec::new());
    for block in &proof.program.blocks {
        budget.deadline.check()?;
        if let Some(lemma) = fined(scaled, survey, block, &fine) {
            fixed_sum = fixed_sum.plus(lemma.prove(proof)?);
        } else {
            core.push(block);
            core_rows.push(Lemma::new(scaled, block, survey.prices.clone(), Sizes::default()).prove(proof)?);
        }
    }
    proof.comment("Add the target, and the campaigns' bounds at their prices.")?;
    let core_target = proof.derive(&fixed_sum)?;
    proof.derive(&with_bounds(Derivation::of(core_target).plus_all(core_rows), &survey.prices))?;
    if fine.is_zero() {
        return Ok(());
    }

    proof.comment("That fixes all rows but the core's. Branch on those.")?;
    let terms: usize = core.iter().map(|block| block.runs.len() * block.worths.len() + survey.prices.len()).sum();
    let customers = core.iter().map(|block| block.customer).collect_vec();
    let steps = refutation::refute(scaled, survey, &customers, &floor, MAX_LEMMA_TERMS / terms.max(1), budget);
    let steps = steps?.ok_or(CertificateError::TooMuchBranching)?;
    let sizes = vec![Sizes::default(); core.len()];
    Ok(Branching { scaled, core, core_target, steps: steps.into_iter() }.subtree(sizes, proof)?)
}

/// The target's row in the survey's units. Dividing by the step rounds it up to a possible fitness.
fn rounded_target(scaled: &Scaled, proof: &Proof) -> Derivation {
    let (step, unit) = (scaled.to_decimal(&scaled.step), proof.program.unit);
    let whole = |value: &Decimal| value.in_units(unit.min(step.exponent()));
    let steps =
        Derivation::default().plus_times(proof.target_row(), &whole(&Decimal::new(1, unit))).over(&whole(&step));
    Derivation::default().plus_times(steps, &scaled.exact_units(&step))
}

/// The lemma with `fine` for each cell that differs from the customer's best row, if that row is still best.
fn fined<'a>(scaled: &Scaled, survey: &Survey, block: &'a Block, fine: &IBig) -> Option<Lemma<'a>> {
    let row = &survey.rows[block.customer.index()];
    let mut prices = survey.prices.iter().map(|price| price - fine).collect_vec();
    row.iter().for_each(|campaign| prices[campaign.index()] += fine * 2);
    let lemma = Lemma::new(scaled, block, prices, Sizes::default());
    (lemma.surplus == &survey.surpluses[block.customer.index()] - fine * row.len()).then_some(lemma)
}

fn with_bounds(sum: Derivation, prices: &[IBig]) -> Derivation {
    prices.iter().enumerate().fold(sum, |sum, (campaign, price)| {
        let row = if *price < IBig::ZERO { Program::min_row } else { Program::max_row };
        sum.plus_times(row(Campaign::from_index(campaign)), &price.unsigned_abs())
    })
}

struct Branching<'a> {
    scaled: &'a Scaled<'a>,
    core: Vec<&'a Block>,
    /// What the core must earn, once the fixed cells are filled in.
    core_target: RowId,
    steps: std::vec::IntoIter<Step>,
}

impl Branching<'_> {
    /// Takes the steps of one subtree, after which unit propagation finds a contradiction. Each yes is refuted
    /// in a subproof, which leaves the no as a constraint.
    fn subtree(&mut self, mut sizes: Vec<Sizes>, proof: &mut Proof) -> io::Result<()> {
        loop {
            let (position, size) = match self.steps.next() {
                Some(Step::Split { position, size }) => (position, size),
                Some(Step::Priced(prices)) => return self.leaf(&prices, &sizes, proof),
                Some(Step::Unfillable) | None => return Ok(()),
            };
            let (program, customer) = (proof.program, self.core[position].customer);
            let cells = self.scaled.instance.campaigns().map(|campaign| Term::from(program.x(customer, campaign)));
            let larger =
                proof.by_contradiction(&format!("1 {} >= {}", cells.format(" 1 "), size + 1), |proof, at_most| {
                    let mut sizes = sizes.clone();
                    sizes[position].most = Some((size, at_most));
                    self.subtree(sizes, proof)
                })?;
            sizes[position].least = Some((size + 1, larger));
        }
    }

    fn leaf(&self, prices: &[IBig], sizes: &[Sizes], proof: &mut Proof) -> io::Result<()> {
        let mut sum = Derivation::of(self.core_target);
        for (block, &sizes) in self.core.iter().zip(sizes) {
            sum = sum.plus(Lemma::new(self.scaled, block, prices.to_vec(), sizes).prove(proof)?);
        }
        proof.derive(&with_bounds(sum, prices)).map(drop)
    }
}
