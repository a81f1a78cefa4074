//! The bound U at optimised prices, by cutting planes.
//!
//! One lemma for each customer says that its value less its price is at most its best surplus. The lemmas,
//! the campaigns' bounds times their prices, and the target add up to a contradiction.

use std::fmt::Write as _;
use std::io;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use itertools::Itertools;

use super::proof::{Derivation, Proof, Term};
use crate::mcap::export::{Block, Program, RowId};
use crate::mcap::{Decimal, Instance};
use crate::solve::priced::scaled::Scaled;
use crate::solve::priced::survey::Survey;

/// The survey counts in `10^unit / 2^shift`.
pub(super) fn refute(scaled: &Scaled, survey: &Survey, unit: i32, proof: &mut Proof) -> io::Result<()> {
    let (instance, program) = (scaled.instance, proof.program);
    let units = |value: &Decimal| value.in_units(unit) << scaled.shift;
    proof.comment("No customer's value less its price is above its best surplus.")?;
    let mut total = Derivation::default();
    for block in &program.blocks {
        total = total.plus(bound_customer(instance, block, survey, &units, proof)?);
    }

    proof.comment("With the campaigns' bounds at their prices, that leaves the target out of reach.")?;
    for (campaign, price) in instance.campaigns().zip(&survey.prices) {
        let row = if *price < IBig::ZERO { Program::min_row(campaign) } else { Program::max_row(campaign) };
        total = total.plus_times(row, &price.unsigned_abs());
    }
    // Dividing by the step rounds the target up to a possible fitness.
    let step = scaled.to_decimal(&scaled.step);
    let in_scale = |value: &Decimal| value.in_units(program.unit.min(unit));
    let target = Derivation::default()
        .plus_times(proof.target_row(), &in_scale(&Decimal::new(1, program.unit)))
        .over(&in_scale(&step));
    proof.derive(&total.plus_times(target, &units(&step))).map(drop)
}

fn bound_customer(
    instance: &Instance,
    block: &Block,
    survey: &Survey,
    units: &impl Fn(&Decimal) -> UBig,
    proof: &mut Proof,
) -> io::Result<RowId> {
    let (runs, cells) = (0..block.runs.len(), 0..block.worths.len());
    let mut lemma = String::new();
    for (run, cell) in runs.clone().cartesian_product(cells.clone()) {
        let _ = write!(lemma, "-{} {} ", units(&block.value(run, cell)), Term::from(block.y(run, cell)));
    }
    for (campaign, price) in instance.campaigns().zip(&survey.prices).filter(|(_, price)| !price.is_zero()) {
        let _ = write!(lemma, "{price} {} ", Term::from(proof.program.x(block.customer, campaign)));
    }
    let _ = write!(lemma, ">= {}", -&survey.surpluses[block.customer.index()]);

    // Each run is ruled out in turn. Then nothing is paid, and the prices alone cannot beat the surplus.
    proof.by_contradiction(&lemma, |proof, negation| {
        for run in runs {
            let mut gains = survey.prices.iter().map(|price| -price).collect_vec();
            let mut sum = Derivation::of(negation);
            for cell in cells.clone() {
                let value = units(&block.value(run, cell));
                sum = sum.plus_times(block.link_row(cell), &value);
                gains[block.worths[cell].0.index()] += value;
            }
            // The gain of the last cell that the best row of this run takes is the price of the row's size.
            gains.sort_unstable_by(|a, b| b.cmp(a));
            let (first, last) = (&gains[block.runs[run].from - 1], &gains[block.runs[run].to - 1]);
            if *first < IBig::ZERO {
                sum = sum.plus_times(block.least_size_row(run), &first.unsigned_abs());
            } else if *last > IBig::ZERO {
                sum = sum.plus_times(block.most_size_row(run), &last.unsigned_abs());
            }
            proof.derive(&sum)?;
            proof.clause([!Term::from(block.z(run))])?;
        }
        Ok(())
    })
}
