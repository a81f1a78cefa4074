//! Why a fitness is out of reach, as the searches record it. This is all that a certificate knows of them.
//!
//! A record starts from the prices at which the question was decided. Its core has every zero cell, and its tree does
//! not merge equal customers, because a proof can argue neither by dominance nor by symmetry.

use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::budget::Budget;
pub(super) use super::clauses::{Cnf, Count, Lit, Meaning, Origin, Sink};
pub(super) use super::core::Choice;
use super::core::{Core, Pricing, ZeroCells};
use super::gap::Gap;
use super::outcome::{Limit, Outcome, Technique};
use super::prices::ExactPrices;
use super::problem::Problem;
use super::tree::{self, TreeSearch};
pub(super) use super::tree::{Refutation, Step};
use super::turns::Search;
use crate::mcap::{Campaign, Customer, Decimal, Instance};

/// Some tens of seconds, for better prices and again for a tree.
const MAX_WORK: u64 = 4_000_000_000;
/// Over all leaves of a tree. That is about 200 MB of proof.
const MAX_LEAF_TERMS: usize = 4_000_000;

pub(super) struct Record<'a> {
    core: Core<'a>,
    is_at_ceiling: bool,
    ending: Ending,
}

/// What rules out the rows and counts that fit the room.
pub(super) enum Ending {
    /// There is no room at all: U is below the floor.
    Bound,
    /// These clauses have no solution.
    Clauses(Box<Cnf>),
    Tree(Refutation),
}

impl<'a> Record<'a> {
    /// Why no assignment reaches `floor`, as `outcome` says. There is no record if one does after all.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        floor: &Decimal,
        outcome: &Outcome,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Limit> {
        let floor = &problem.round_up(floor);
        let by_prices = matches!(outcome.technique, Some(Technique::Prices | Technique::BranchAndBound));
        if *floor > problem.ceiling_bound || (*floor == problem.ceiling_bound && !by_prices) {
            return Self::by_bound_or_clauses(problem, &Pricing::Ceiling, floor, budget);
        }
        let given = outcome.prices.iter().map(|price| price.in_units(problem.unit));
        let given = given.chain(std::iter::repeat(IBig::ZERO)).take(problem.instance.campaign_count());
        let mut gap = Gap::new(problem, Some(floor), &|_| {});
        let mut prices = gap.offer_prices(ExactPrices::new(problem, given, budget)?);
        if outcome.technique == Some(Technique::ClauseLearning) {
            match Self::by_bound_or_clauses(problem, &Pricing::Optimised(Rc::clone(&prices)), floor, budget) {
                Ok(None) | Err(Limit::Size(_)) => {}
                ending => return ending,
            }
        }
        if !by_prices {
            let (mut search, end) = (TreeSearch::new(problem, Rc::clone(&prices)), budget.spent() + MAX_WORK);
            while !gap.is_closed() && budget.spent() < end {
                search.take_turn(&mut gap, 0, budget)?;
            }
            prices = gap.prices().map_or(prices, Rc::clone);
        }
        let pricing = Pricing::Optimised(prices);
        match Self::by_tree(problem, &pricing, floor, budget) {
            Err(limit @ Limit::Size(_)) => {
                Self::by_bound_or_clauses(problem, &pricing, floor, budget)?.ok_or(limit).map(Some)
            }
            ending => ending,
        }
    }

    /// There is none if the losses have to be weighed.
    fn by_bound_or_clauses(
        problem: &'a Problem<'a>,
        pricing: &Pricing,
        floor: &Decimal,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Limit> {
        let room = pricing.room_above(problem, floor);
        let core = Core::new(problem, pricing, room.clone().unwrap_or_default(), ZeroCells::All)?;
        let ending = match room {
            None => Some(Ending::Bound),
            Some(_) => Cnf::of(&core, MAX_WORK, budget)?.map(|cnf| Ending::Clauses(Box::new(cnf))),
        };
        Ok(ending.map(|ending| Self { core, is_at_ceiling: matches!(pricing, Pricing::Ceiling), ending }))
    }

    fn by_tree(
        problem: &'a Problem<'a>,
        pricing: &Pricing,
        floor: &Decimal,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Limit> {
        let Some(room) = pricing.room_above(problem, floor) else {
            return Self::by_bound_or_clauses(problem, pricing, floor, budget);
        };
        let core = Core::new(problem, pricing, room, ZeroCells::All)?;
        let instance = problem.instance;
        let terms =
            |&it: &Customer| problem.bands(it).len() * instance.preferences(it).len() + instance.campaign_count();
        let max_leaves = |members: &[Customer]| {
            MAX_LEAF_TERMS / (members.iter().map(terms).sum::<usize>() + 1) / problem.words.div_ceil(2)
        };
        let refutation = tree::refute(&core, &problem.to_units(floor), max_leaves, MAX_WORK, budget)?;
        Ok(refutation.map(|refutation| Self { core, is_at_ceiling: false, ending: Ending::Tree(refutation) }))
    }

    pub(super) fn instance(&self) -> &'a Instance {
        self.core.problem.instance
    }

    pub(super) fn ending(&self) -> &Ending {
        &self.ending
    }

    /// The ceiling prices by campaign, if the record is at those.
    pub(super) fn ceilings(&self) -> Option<&[Decimal]> {
        self.is_at_ceiling.then_some(&self.core.problem.ceilings)
    }

    /// Optimised prices by campaign, in [`Record::units`].
    pub(super) fn prices(&self) -> &[IBig] {
        self.core.prices()
    }

    pub(super) fn units(&self, value: &Decimal) -> dashu_int::UBig {
        self.core.problem.to_units(value).unsigned_abs()
    }

    /// Every fitness is a multiple of this.
    pub(super) fn step(&self) -> &Decimal {
        &self.core.problem.step
    }

    /// The campaigns that every row has, and that no choice lists.
    pub(super) fn compulsory(&self) -> &[Campaign] {
        &self.core.problem.compulsory
    }

    /// The fewest and the most recommendations that fit the room, for a campaign with a price.
    pub(super) fn places(&self, campaign: Campaign) -> (i64, i64) {
        self.core.places[campaign.index()]
    }

    /// The customer's rows that fit the room.
    pub(super) fn choices(&self, customer: Customer, budget: &mut Budget) -> Result<Vec<Choice>, Limit> {
        let mut choices = Vec::new();
        self.core.choices(customer, &mut choices, budget).map(|()| choices)
    }

    /// All the customer's rows, at optimised prices.
    pub(super) fn all_choices(&self, customer: Customer, budget: &mut Budget) -> Result<Vec<Choice>, Limit> {
        self.core.all_choices(customer, budget)
    }
}
