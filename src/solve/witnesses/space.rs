//! The rows that a valid assignment can have: the core at good prices, with every zero cell.

use dashu_int::IBig;
use itertools::Itertools;

use crate::mcap::{Campaign, Customer, Instance};
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::core::{Choice, Core, ZeroCells};
use crate::solve::problem::Problem;
use crate::solve::{Deadline, Limit, exact};

const MAX_WORDS: usize = 1 << 28;

/// A copy of the core that borrows nothing, so that a listing can keep it.
pub(super) struct Space {
    /// By customer.
    pub(super) choices: Rows<Choice>,
    /// By customer: the cells that some row has, ascending.
    pub(super) cells: Rows<u32>,
    /// By customer: the surplus that its losses are measured from.
    pub(super) surpluses: Vec<IBig>,
    /// By campaign.
    pub(super) prices: Vec<IBig>,
    /// By campaign: the fewest and the most customers who choose it.
    pub(super) places: Vec<(i64, i64)>,
    pub(super) compulsory: Vec<Campaign>,
    pub(super) room: IBig,
}

impl Space {
    /// For an instance that has a valid assignment.
    pub(super) fn new(instance: &Instance, deadline: Deadline) -> Result<Self, Limit> {
        let (problem, budget) = (Problem::new(instance), &mut Budget::new(deadline, None));
        let floor = instance.target().map(|target| problem.round_up(target)).unwrap_or_default();
        let pricing = exact::prices_alone(&problem, &floor, budget)?;
        let room = pricing.room_above(&problem, &floor).expect("a valid assignment is within the bound");
        let core = Core::new(&problem, &pricing, room, ZeroCells::All)?;
        let (mut choices, mut cells, mut own, mut words) = (Rows::default(), Rows::default(), Vec::new(), 0);
        for customer in instance.customers() {
            core.choices(customer, &mut own, budget)?;
            words += core.words(&own);
            if words > MAX_WORDS {
                return Err(Limit::Size("the instance is too large to list more of its assignments".into()));
            }
            cells.push_row(own.iter().flat_map(Choice::cells).sorted_unstable().dedup());
            choices.push_row(own.drain(..));
        }
        Ok(Self {
            choices,
            cells,
            surpluses: instance.customers().map(|customer| core.surplus(customer).clone()).collect(),
            prices: core.prices().to_vec(),
            places: core.places,
            compulsory: problem.compulsory.clone(),
            room: core.room,
        })
    }

    /// What the customer earns with the row. The unpaid band may have it too, and then counts it too low.
    pub(super) fn value(&self, customer: Customer, row: &[u32]) -> IBig {
        let values = self.choices[customer.index()].iter().filter_map(|choice| choice.value_of(row));
        values.max().expect("the core has every row of a valid assignment")
    }
}
