//! The bound U at optimised prices, by cutting planes.
//!
//! Each customer's lemma says that its value less its price is at most its best surplus. The lemmas, the campaigns'
//! bounds times their prices, and the target add up to a contradiction if U is below the target. Otherwise they show
//! that no one of them is slack by more than the room.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use itertools::Itertools;

use super::proof::{Derivation, Proof, Term, Written};
use super::room::{Case, Premises};
use crate::mcap::export::{Block, Program, RowId};
use crate::mcap::{Campaign, Decimal};
use crate::solve::core::Core;
use crate::solve::record::{Ending, Record};

pub(super) fn derive(Record { core, ending }: &Record, proof: &mut Proof) -> Written<Premises> {
    let (instance, prices) = (core.problem.instance, core.prices());
    let mut premises = Premises::of_model(instance);
    proof.comment("No customer's value less its price is above its best surplus.")?;
    for block in &proof.program.blocks {
        let cases = core.all_choices(block.customer, &mut proof.budget)?.into_iter().map(|it| Case::new(block, it));
        premises.lemmas.push(prove(core, block, &cases.collect_vec(), (prices, &[]), proof)?);
    }
    proof.comment("Add the target, and the campaigns' bounds at their prices.")?;
    let binding = instance.campaigns().zip(prices).filter(|(_, price)| !price.is_zero()).collect_vec();
    let mut parts = premises.lemmas.clone();
    for &(campaign, price) in &binding {
        let row = if *price < IBig::ZERO { Program::min_row(campaign) } else { Program::max_row(campaign) };
        parts.push(proof.derive(&Derivation::default().plus_times(row, &price.unsigned_abs()))?);
    }
    let target = proof.derive(&rounded_target(core, proof))?;
    premises.target = Some(target);
    if let Ending::Bound = ending {
        proof.derive(&Derivation::of(target).plus_all(parts))?;
        return Ok(premises);
    }
    proof.comment("So no customer and no campaign loses more than the room.")?;
    premises.within_room = proof.isolate(target, &parts)?;
    for ((campaign, price), row) in binding.into_iter().zip(premises.within_room.split_off(instance.customer_count())) {
        let bound = proof.derive(&Derivation::of(row).over(&price.unsigned_abs()))?;
        let (rows, (least, most)) = (&mut premises.campaigns[campaign.index()], core.places[campaign.index()]);
        if least > instance.min(campaign) as i64 {
            rows.least = bound;
        } else if most < instance.capacity(campaign) as i64 {
            rows.most = bound;
        }
    }
    Ok(premises)
}

/// The target's row in the core's units. Dividing by the step rounds it up to a possible fitness.
fn rounded_target(core: &Core, proof: &Proof) -> Derivation {
    let (step, unit) = (&core.problem.step, proof.program.unit);
    let whole = |value: &Decimal| value.in_units(unit.min(step.exponent()));
    let steps = Derivation::default().plus_times(proof.target_row(), &whole(&Decimal::new(1, unit))).over(&whole(step));
    Derivation::default().plus_times(steps, &step.in_units(core.problem.unit))
}

/// Proves the lemma of a customer whose row is in one of `cases`. Beside the campaigns' prices, a band pays the price of
/// each total that counts it. Each band is ruled out in turn, and the unpaid one last.
pub(super) fn prove(
    core: &Core,
    block: &Block,
    cases: &[Case],
    (prices, totals): (&[IBig], &[(usize, IBig)]),
    proof: &mut Proof,
) -> Written<RowId> {
    let toll = |band: usize| totals.iter().filter(|(size, _)| band >= *size).map(|(_, price)| price).sum::<IBig>();
    let rankings = cases.iter().map(|case| (case, case.choice.ranking(prices).row)).collect_vec();
    let surplus = rankings.iter().map(|(case, row)| &row.surplus - toll(case.choice.band)).max().unwrap_or_default();
    let values = (0..block.runs.len()).cartesian_product(0..block.worths.len());
    let values = values.map(|(run, cell)| (-core.problem.to_units(&block.value(run, cell)), block.y(run, cell)));
    let cell = |campaign| proof.program.x(block.customer, Campaign::from_index(campaign));
    let cells = prices.iter().enumerate().map(|(campaign, price)| (price.clone(), cell(campaign)));
    let tolls = block.runs.iter().enumerate().map(|(index, run)| (toll(run.from), block.z(index)));
    let terms = values.chain(cells).chain(tolls).filter(|(factor, _)| !factor.is_zero());
    let lemma = terms.map(|(factor, bit)| format!("{factor} {} ", Term::from(bit))).join("");

    proof.by_contradiction(&format!("{lemma}>= {}", -surplus), |proof, negation| {
        let bands = block.runs.iter().enumerate().map(|(index, run)| (run.from, Some(block.z(index))));
        for (band, selector) in bands.chain([(0, None)]) {
            if let Some((case, row)) = rankings.iter().find(|(case, _)| case.choice.band == band) {
                proof.derive(&case.sum(core, block, negation, &row.threshold()))?;
            }
            selector.map(|selector| proof.clause([!Term::from(selector)])).transpose()?;
        }
        Ok(())
    })
}
