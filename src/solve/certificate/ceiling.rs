//! The ceiling bound, and what having no room forces, by cutting planes.
//!
//! Each campaign earns at most its price times its capacity. These bounds add up to U, which refutes a target
//! above it. A target equal to U makes each of them tight: every campaign is full, and every recommendation
//! earns the full price.

use dashu_int::UBig;

use super::proof::{Derivation, Proof, Term, Written};
use super::room::Premises;
use crate::mcap::export::{Block, Program};
use crate::rows::Rows;
use crate::solve::record::{Ending, Record};

pub(super) fn derive(Record { core, ending }: &Record, proof: &mut Proof) -> Written<Premises> {
    let (instance, ceilings, program) = (core.problem.instance, &core.problem.ceilings, proof.program);
    let mut premises = Premises::of_model(instance);
    let columns: Rows<(&Block, usize)> = Rows::grouped(instance.campaign_count(), || {
        program.blocks.iter().flat_map(|block| {
            block.worths.iter().enumerate().map(move |(cell, (campaign, _))| (campaign.index(), (block, cell)))
        })
    });
    let links =
        |column: &[(&Block, usize)]| column.iter().map(|(block, cell)| block.link_row(*cell)).collect::<Vec<_>>();
    let priced: Vec<_> = instance.campaigns().zip(columns.iter()).filter(|(_, column)| !column.is_empty()).collect();

    proof.comment("No campaign earns more than its price in each of its places.")?;
    let mut caps = Vec::new();
    for &(campaign, column) in &priced {
        let price = proof.units(&ceilings[campaign.index()]);
        let cells = column.iter().map(|(block, _)| program.x(block.customer, campaign).into());
        let capacity = proof.weaken_at_most(Program::max_row(campaign), cells, instance.capacity(campaign))?;
        let mut cap = Derivation::default().plus_times(Derivation::of(capacity).plus_all(links(column)), &price);
        for &(block, cell) in column {
            for run in 0..block.runs.len() {
                let discount: UBig = &price - proof.units(&block.value(run, cell));
                cap = cap.plus_times(Term::from(block.y(run, cell)), &discount);
            }
        }
        caps.push((capacity, proof.derive(&cap)?));
    }
    let cap_rows: Vec<_> = caps.iter().map(|&(_, cap)| cap).collect();
    if let Ending::Bound = ending {
        proof.derive(&Derivation::of(proof.target_row()).plus_all(cap_rows))?;
        return Ok(premises);
    }

    proof.comment("The target is the sum of these bounds, so each is met exactly.")?;
    let floors = proof.isolate(proof.target_row(), &cap_rows)?;
    for ((&(campaign, column), floor), (capacity, cap)) in priced.iter().zip(floors).zip(caps) {
        let (price, links) = (proof.units(&ceilings[campaign.index()]), links(column));
        // No cell pays less than the price, and the paid cells fill the campaign.
        proof.derive(&Derivation::of(floor).plus_times(Derivation::of(capacity).plus_all(&links), &price))?;
        let paid = proof.derive(&Derivation::of(floor).over(&price))?;
        let full = proof.derive(&Derivation::of(paid).plus_all(&links))?;
        premises.campaigns[campaign.index()].least = full;
        // So the zero cells are empty, and each recommendation is paid.
        proof.derive(&Derivation::of(full).plus(Program::max_row(campaign)))?;
        let unpaid = proof.derive(&Derivation::of(paid).plus(capacity))?;
        proof.isolate(unpaid, &links)?;
        proof.forget(cap)?;
    }
    Ok(premises)
}
