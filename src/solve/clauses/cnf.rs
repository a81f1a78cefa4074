//! A core's clauses for a proof, with what each variable and each counting constraint stands for.

use super::Lit;
use super::encoding::{self, Sink};
use super::model::{Meaning, Model};
use super::presolve::Presolved;
use crate::mcap::{Campaign, Customer};
use crate::rows::Rows;
use crate::solve::budget::Budget;
use crate::solve::core::Core;
use crate::solve::outcome::Limit;

pub(in crate::solve) struct Cnf {
    model: Model,
    presolved: Presolved,
    /// By campaign: its possible cells that are not certain.
    columns: Rows<(Customer, Lit)>,
}

/// What a constraint counts.
#[derive(Clone, Copy)]
pub(in crate::solve) enum Count {
    Campaign(Campaign),
    /// A customer's row in the band that starts at this size.
    Row(Customer, usize),
}

impl Cnf {
    /// There is none if the core has losses to weigh, which clauses cannot express.
    pub(in crate::solve) fn of(core: &Core, budget: &mut Budget) -> Result<Option<Self>, Limit> {
        let (model, instance) = (Model::new(core, budget)?, core.problem.instance);
        let columns = Rows::grouped(instance.campaign_count(), || {
            let cells = instance.customers().flat_map(|it| model.cells[it.index()].iter().map(move |cell| (it, cell)));
            cells.filter_map(|(customer, &(cell, literal))| Some((cell as usize, (customer, literal?))))
        });
        Ok(model.penalties.is_empty().then(|| Self { presolved: Presolved::of(&model), model, columns }))
    }

    /// What the variables say, in order. Those of counters follow them.
    pub(in crate::solve) fn meanings(&self) -> impl ExactSizeIterator<Item = Meaning> {
        self.presolved.originals.iter().map(|original| self.model.meanings[original.index()])
    }

    pub(in crate::solve) fn encode(&self, sink: &mut impl Sink, budget: &mut Budget) -> Result<(), Limit> {
        encoding::encode(&self.presolved, sink, budget)
    }

    /// What the constraint at `position` counts, and each of its cells with the literal that presolve made of it. It
    /// must be more than a clause.
    pub(in crate::solve) fn count_at(&self, position: usize) -> (Count, Vec<(Customer, Campaign, Lit)>) {
        let model = &self.model;
        let kept = |customer, cell: usize, literal| {
            Some((customer, Campaign::from_index(cell), self.presolved.image(literal)?))
        };
        if let Some(cell) = (position + self.columns.len()).checked_sub(model.bounds.len()) {
            let cells = self.columns[cell].iter().filter_map(|&(customer, literal)| kept(customer, cell, literal));
            return (Count::Campaign(Campaign::from_index(cell)), cells.collect());
        }
        let (_, customer, band) = model.sizes[model.sizes.partition_point(|size| size.0 < position)];
        let is_free = |literal: &Lit| model.constraints[position].binary_search(literal).is_ok();
        let cells = model.cells[customer.index()].iter();
        let cells = cells.filter_map(|&(cell, literal)| kept(customer, cell as usize, literal.filter(is_free)?));
        (Count::Row(customer, band), cells.collect())
    }
}
