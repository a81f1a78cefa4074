//! Derives the core: each customer's row is in one of the choices that fit the room.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use itertools::Itertools;

use super::proof::{Derivation, Proof, Term, Written};
use crate::mcap::export::{Block, Program, RowId};
use crate::mcap::{Campaign, Instance};
use crate::solve::core::{Choice, Core};

/// The rows that say "at least" and "at most" of a count.
#[derive(Clone, Copy)]
pub(super) struct Range<T = RowId> {
    pub(super) least: T,
    pub(super) most: T,
}

/// What the bound U has shown.
pub(super) struct Premises {
    /// By campaign: the bounds that the room leaves it.
    pub(super) campaigns: Vec<Range>,
    /// The others are for optimised prices. This is the target in their units.
    pub(super) target: Option<RowId>,
    /// By customer: its surplus is at most the best.
    pub(super) lemmas: Vec<RowId>,
    /// By customer: its surplus is within the room of the best.
    pub(super) within_room: Vec<RowId>,
}

impl Premises {
    pub(super) fn of_model(instance: &Instance) -> Self {
        let campaigns =
            instance.campaigns().map(|it| Range { least: Program::min_row(it), most: Program::max_row(it) });
        Self { campaigns: campaigns.collect(), target: None, lemmas: Vec::new(), within_room: Vec::new() }
    }
}

/// A choice, and the rows that bound its size whenever its band is selected.
#[derive(Clone)]
pub(super) struct Case {
    pub(super) choice: Choice,
    pub(super) sizes: Range<Option<RowId>>,
}

/// A customer's cases.
pub(super) struct Cases {
    pub(super) cases: Vec<Case>,
    /// True when no band pays.
    unpaid: Term,
}

impl Cases {
    pub(super) fn selector(&self, block: &Block, band: usize) -> Term {
        run_of(block, band).map_or(self.unpaid, |run| block.z(run).into())
    }
}

fn run_of(block: &Block, band: usize) -> Option<usize> {
    block.runs.binary_search_by_key(&band, |run| run.from).ok()
}

impl Case {
    /// With the model's own rows on the band's size.
    pub(super) fn new(block: &Block, choice: Choice) -> Self {
        let run = run_of(block, choice.band);
        let sizes =
            Range { least: run.map(|run| block.least_size_row(run)), most: run.map(|run| block.most_size_row(run)) };
        Self { choice, sizes }
    }

    /// `premise` bounds the customer's surplus from below. Once the band is selected, this sum has each cell's gain less
    /// `threshold` as its coefficient, so that unit propagation sees what the row can reach.
    pub(super) fn sum(&self, core: &Core, block: &Block, premise: RowId, threshold: &IBig) -> Derivation {
        let mut sum = Derivation::of(premise);
        for (run, cell) in run_of(block, self.choice.band).into_iter().cartesian_product(0..block.worths.len()) {
            sum = sum.plus_times(block.link_row(cell), &block.value(run, cell).in_units(core.problem.unit));
        }
        let size = if *threshold < IBig::ZERO { self.sizes.least } else { self.sizes.most };
        size.into_iter().fold(sum, |sum, row| sum.plus_times(row, &threshold.unsigned_abs()))
    }
}

/// By customer: its cases. Unit propagation then knows each cell that a selected case decides, and each that all do.
pub(super) fn derive(core: &Core, premises: &Premises, proof: &mut Proof) -> Written<Vec<Cases>> {
    proof.comment("The rows that fit the room.")?;
    let narrow = |block| Narrowing { core, block, premise: premises.within_room.get(block.customer.index()).copied() };
    proof.program.blocks.iter().map(|block: &Block| narrow(block).derive(proof)).collect()
}

struct Narrowing<'a> {
    core: &'a Core<'a>,
    block: &'a Block,
    /// At the ceiling prices there is none, because propagation already knows that every cell pays in full.
    premise: Option<RowId>,
}

impl Narrowing<'_> {
    fn derive(&self, proof: &mut Proof) -> Written<Cases> {
        let Self { core, block, .. } = *self;
        let runs = (0..block.runs.len()).map(|run| !Term::from(block.z(run)));
        let unpaid = proof.define_at_least(&runs.collect_vec(), block.runs.len())?.0;
        let mut choices = Vec::new();
        core.choices(block.customer, &mut choices, &mut proof.budget)?;
        let mut kept = Cases { cases: choices.into_iter().map(|it| Case::new(block, it)).collect(), unpaid };
        let whole =
            if self.premise.is_some() { core.all_choices(block.customer, &mut proof.budget)? } else { Vec::new() };
        let mut scaffold = Vec::new();
        for band in block.runs.iter().map(|run| run.from).chain([0]) {
            let selector = kept.selector(block, band);
            let case = kept.cases.iter_mut().find(|case| case.choice.band == band);
            let whole = whole.iter().find(|choice| choice.band == band).map(|choice| Case::new(block, choice.clone()));
            if let Some((whole, premise)) = whole.as_ref().zip(self.premise) {
                let row = whole.choice.ranking(core.prices()).row;
                // At these two thresholds the cells inside the best row, and those outside, show what a flip loses.
                let thresholds = [Some(row.threshold()), row.replacement, row.displaced].into_iter().flatten();
                for threshold in thresholds.take(if case.is_some() { 3 } else { 1 }).unique() {
                    scaffold.push(proof.derive(&whole.sum(core, block, premise, &threshold))?);
                }
            }
            match (case, whole) {
                (None, _) => drop(proof.clause([!selector])?),
                (Some(case), Some(whole)) => case.sizes = self.sizes(&case.choice, &whole, selector, proof)?,
                (Some(_), None) => {}
            }
        }
        self.cells(&kept, proof)?;
        scaffold.into_iter().try_for_each(|row| proof.forget(row))?;
        Ok(kept)
    }

    /// Proves the sizes of `kept`, where they are narrower than those of its whole band.
    fn sizes(&self, kept: &Choice, whole: &Case, selector: Term, proof: &mut Proof) -> Written<Range<Option<RowId>>> {
        let Self { core, block, .. } = *self;
        let cells =
            core.problem.instance.campaigns().map(|it| Term::from(proof.program.x(block.customer, it))).collect_vec();
        let mut sizes = whole.sizes;
        let (extra, compulsory) = (kept.taken.len() - whole.choice.taken.len(), core.problem.compulsory.len());
        let refute = |rest: Choice, sizes: Range<Option<RowId>>, proof: &mut Proof| {
            let Some((choice, premise)) = rest.tidied().zip(self.premise) else { return Ok(()) };
            let threshold = choice.ranking(core.prices()).row.threshold();
            proof.derive(&Case { choice, sizes }.sum(core, block, premise, &threshold)).map(drop)
        };
        if extra + kept.least > whole.choice.least {
            let claim = Proof::guarded(selector, cells.iter().copied(), compulsory + kept.taken.len() + kept.least);
            let shorter = Choice { most: extra + kept.least - 1, ..whole.choice.clone() };
            let steps =
                |proof: &mut Proof, negation| refute(shorter, Range { most: Some(negation), ..whole.sizes }, proof);
            sizes.least = Some(proof.by_contradiction(&claim, steps)?);
        }
        if extra + kept.most < whole.choice.most {
            let empty = cells.len() - compulsory - kept.taken.len() - kept.most;
            let claim = Proof::guarded(selector, cells.iter().map(|&cell| !cell), empty);
            let longer = Choice { least: extra + kept.most + 1, ..whole.choice.clone() };
            let steps =
                |proof: &mut Proof, negation| refute(longer, Range { least: Some(negation), ..whole.sizes }, proof);
            sizes.most = Some(proof.by_contradiction(&claim, steps)?);
        }
        Ok(sizes)
    }

    /// Proves the cells on which all cases agree, and then for each case the others that it decides.
    fn cells(&self, kept: &Cases, proof: &mut Proof) -> Written<()> {
        let Self { core, block, .. } = *self;
        let is_known = |&campaign: &Campaign| {
            let is_zero = || block.worths.binary_search_by_key(&campaign, |cell| cell.0).is_err();
            let is_priced = core.is_at_ceiling() && !core.problem.ceilings[campaign.index()].is_zero();
            (is_priced && is_zero()) || core.problem.compulsory.binary_search(&campaign).is_ok()
        };
        let program = proof.program;
        let decided = |case: &Case, campaign: Campaign| {
            Some(Term::from(program.x(block.customer, campaign)).signed(case.choice.has(campaign.index() as u32)?))
        };
        let (mut common, mut differing) = (Vec::new(), Vec::new());
        for campaign in core.problem.instance.campaigns().filter(|campaign| !is_known(campaign)) {
            match kept.cases.iter().map(|case| decided(case, campaign)).all_equal_value() {
                Ok(literal) => common.extend(literal),
                Err(_) => differing.push(campaign),
            }
        }
        let selector = |case: &Case| kept.selector(block, case.choice.band);
        if !common.is_empty() {
            let claim = format!("1 {} >= {}", common.iter().format(" 1 "), common.len());
            proof.by_contradiction(&claim, |proof, _| {
                kept.cases.iter().try_for_each(|it| proof.clause([!selector(it)]).map(drop))
            })?;
        }
        for case in &kept.cases {
            let literals = differing.iter().filter_map(|&campaign| decided(case, campaign)).collect_vec();
            if !literals.is_empty() {
                proof.by_propagation(&Proof::guarded(selector(case), literals.iter().copied(), literals.len()))?;
            }
        }
        Ok(())
    }
}
