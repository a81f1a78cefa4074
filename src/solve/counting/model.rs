//! The assignments whose every cell fits the room, as counting constraints.
//!
//! Zero cells lose their campaign's whole price, so they are left out as a class except in the campaigns
//! whose price fits the room.

use smallvec::SmallVec;

use super::Lit;
use crate::mcap::{Assignment, Campaign, Customer, Decimal, Instance, Run};
use crate::rows::Rows;
use crate::solve::ceiling::Ceiling;
use crate::solve::{Deadline, Limit};
use crate::text::grouped;

/// Zero cells and choices of row size, on top of the instance's own cells.
const MAX_EXTRA_LITERALS: usize = 20_000_000;

const FEW_ZERO_CELLS: usize = 12;

/// What a variable says. A run is named by its first size.
#[derive(Clone, Copy, Debug)]
pub(in crate::solve) enum Meaning {
    /// The customer gets the campaign. For a customer with one possible row, it stands for the whole row.
    Cell(Customer, Campaign),
    /// The size of the customer's row is in the run.
    Size(Customer, u32),
    /// Both hold, so the cell pays at the run's rate.
    Paid(Customer, Campaign, u32),
}

/// From `least` to `most` literals are true, whenever the guard is.
#[derive(Clone, Copy, Debug)]
pub(in crate::solve) struct Bounds {
    pub(in crate::solve) guard: Option<Lit>,
    pub(in crate::solve) least: u32,
    pub(in crate::solve) most: u32,
}

/// Loses `weight` for each of `places` that its true literals do not fill.
pub(super) struct Tally {
    pub(super) literals: Vec<Lit>,
    pub(super) places: usize,
    pub(super) weight: Decimal,
}

#[derive(Default)]
pub(in crate::solve) struct Model {
    pub(in crate::solve) meanings: Vec<Meaning>,
    /// By customer: its possible cells, ascending.
    pub(in crate::solve) cells: Rows<(Campaign, Lit)>,
    /// One constraint for each campaign, in order, and then the guarded ones on row sizes.
    pub(super) constraints: Rows<Lit>,
    pub(in crate::solve) bounds: Vec<Bounds>,
    pub(super) clauses: Rows<Lit>,
    pub(super) tallies: Vec<Tally>,
    /// Whether some assignments within the room were left out.
    pub(super) is_partial: bool,
}

/// Which zero cells of the cheap campaigns a model has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::solve) enum ZeroCells {
    All,
    /// A handful in each campaign. Such a model finds assignments quickly, but proves no bound.
    Few,
}

impl Model {
    pub(in crate::solve) fn new(
        instance: &Instance,
        ceiling: &Ceiling,
        room: &Decimal,
        zero_cells: ZeroCells,
        deadline: Deadline,
    ) -> Result<Self, Limit> {
        let cheap: Vec<_> = instance.campaigns().filter(|campaign| ceiling.prices[campaign.index()] <= *room).collect();
        let customers = instance.customer_count();
        let spacing =
            if zero_cells == ZeroCells::Few && !cheap.is_empty() { (customers / FEW_ZERO_CELLS).max(1) } else { 1 };
        check_size(customers / spacing * cheap.len())?;
        let mut builder = Builder {
            instance,
            ceiling,
            room,
            cheap,
            spacing,
            model: Self { is_partial: spacing > 1, ..Self::default() },
            sizes: Rows::default(),
            size_bounds: Vec::new(),
            payments: Vec::new(),
            candidates: Vec::new(),
        };
        for customer in instance.customers() {
            builder.add_customer(customer);
            if customer.index() % 256 == 0 {
                deadline.check()?;
            }
            check_size(builder.sizes.items().len() + builder.model.clauses.items().len())?;
        }
        builder.finish()
    }

    pub(super) fn assignment(&self, values: &[bool]) -> Assignment {
        let rows = self
            .cells
            .iter()
            .map(|cells| cells.iter().filter(|(_, cell)| values[cell.index()]).map(|&(campaign, _)| campaign));
        Assignment::from_rows(rows.collect())
    }

    pub(super) fn literals_outside_constraints(&self) -> impl Iterator<Item = Lit> {
        self.clauses.items().iter().chain(self.tallies.iter().flat_map(|tally| &tally.literals)).copied()
    }

    fn variable(&mut self, meaning: Meaning) -> Lit {
        self.meanings.push(meaning);
        Lit::of(self.meanings.len() - 1)
    }
}

pub(super) fn check_size(literals: usize) -> Result<(), Limit> {
    if literals > MAX_EXTRA_LITERALS {
        let limit = grouped(MAX_EXTRA_LITERALS);
        return Err(Limit::Size(format!("the search would need more than the limit of {limit} extra literals")));
    }
    Ok(())
}

struct Builder<'a> {
    instance: &'a Instance,
    ceiling: &'a Ceiling,
    room: &'a Decimal,
    /// The campaigns whose price fits the room, so that anyone may take them for nothing.
    cheap: Vec<Campaign>,
    /// Each cheap campaign has a zero cell for one customer in this many.
    spacing: usize,
    model: Model,
    sizes: Rows<Lit>,
    size_bounds: Vec<Bounds>,
    /// What each cell earns when a literal is true. With no room it is always the price, and is not kept.
    payments: Vec<(Campaign, Decimal, Lit)>,
    /// The current customer's possible cells, with their w·p.
    candidates: Vec<(Campaign, Decimal)>,
}

impl Builder<'_> {
    fn is_cheap(&self, campaign: Campaign) -> bool {
        self.ceiling.prices[campaign.index()] <= *self.room
    }

    /// What the cell earns at `rate`, if that is something and its loss fits the room.
    fn payment(&self, (campaign, worth): &(Campaign, Decimal), rate: &Decimal) -> Option<Decimal> {
        let (value, price) = (worth.times(rate), &self.ceiling.prices[campaign.index()]);
        let fits =
            || value == *price || (!self.room.is_zero() && price.minus(&value).is_none_or(|loss| loss <= *self.room));
        (!value.is_zero() && fits()).then_some(value)
    }

    fn record_payment(&mut self, campaign: Campaign, value: Decimal, literal: Lit) {
        if !self.room.is_zero() {
            self.payments.push((campaign, value, literal));
        }
    }

    fn add_customer(&mut self, customer: Customer) {
        let response = self.instance.response_id(customer).index();
        let mut cells = std::mem::take(&mut self.candidates);
        cells.clear();
        cells.extend(
            self.instance.worths(customer).filter(|cell| self.payment(cell, &self.ceiling.peaks[response]).is_some()),
        );
        if !self.cheap.is_empty() {
            let offered = self.cheap.iter().skip(customer.index() % self.spacing).step_by(self.spacing);
            cells.extend(offered.map(|&campaign| (campaign, Decimal::ZERO)));
            cells.sort_by_key(|&(campaign, _)| campaign);
            cells.dedup_by_key(|&mut (campaign, _)| campaign);
        }
        let reachable = self.ceiling.runs[response].iter().take_while(|run| run.from <= cells.len());
        // Every possible cell pays at the peak rate, unless its campaign is cheap.
        let is_peak = |run: &Run| self.cheap.is_empty() && run.rate == self.ceiling.peaks[response];
        let pays = |run: &&Run| {
            !run.rate.is_zero() && (is_peak(run) || cells.iter().any(|cell| self.payment(cell, &run.rate).is_some()))
        };
        let runs: SmallVec<[&Run; 2]> = reachable.filter(pays).collect();
        match runs[..] {
            [run] if is_peak(run) && run.from == cells.len() => self.add_single_row(customer, &cells, run),
            _ => self.add_many_rows(customer, &cells, &runs),
        }
        self.model.cells.close_row();
        self.candidates = cells;
    }

    /// The customer must take all its possible cells or none, so one variable does.
    fn add_single_row(&mut self, customer: Customer, cells: &[(Campaign, Decimal)], run: &Run) {
        let row = self.model.variable(Meaning::Cell(customer, cells[0].0));
        for (campaign, worth) in cells {
            self.model.cells.push((*campaign, row));
            self.record_payment(*campaign, worth.times(&run.rate), row);
        }
    }

    fn add_many_rows(&mut self, customer: Customer, cells: &[(Campaign, Decimal)], runs: &[&Run]) {
        let sizes: Vec<_> =
            runs.iter().map(|run| self.model.variable(Meaning::Size(customer, run.from as u32))).collect();
        for cell @ &(campaign, _) in cells {
            let taken = self.model.variable(Meaning::Cell(customer, campaign));
            self.model.cells.push((campaign, taken));
            let ways: Vec<_> = runs
                .iter()
                .zip(&sizes)
                .filter_map(|(run, &size)| Some((self.payment(cell, &run.rate)?, run.from, size)))
                .collect();
            let must_pay = !self.is_cheap(campaign);
            let implied = must_pay && ways.len() == 1;
            let mut some_way = vec![!taken];
            for (value, from, size) in ways {
                let paid =
                    if implied { taken } else { self.model.variable(Meaning::Paid(customer, campaign, from as u32)) };
                self.model.clauses.push_row([!paid, size]);
                if !implied {
                    self.model.clauses.push_row([!paid, taken]);
                }
                some_way.push(paid);
                self.record_payment(campaign, value, paid);
            }
            if must_pay && !implied {
                self.model.clauses.push_row(some_way);
            }
        }
        for (run, size) in runs.iter().zip(sizes) {
            self.sizes.push_row(self.model.cells.open_row().iter().map(|&(_, taken)| taken));
            self.size_bounds.push(Bounds { guard: Some(size), least: run.from as u32, most: run.to as u32 });
        }
    }

    fn finish(mut self) -> Result<Model, Limit> {
        let instance = self.instance;
        let cells = self.model.cells.items();
        self.model.constraints = Rows::grouped(instance.campaign_count(), || {
            cells.iter().map(|&(campaign, taken)| (campaign.index(), taken))
        });
        for campaign in instance.campaigns() {
            let most = instance.capacity(campaign) as u32;
            let least = if self.is_cheap(campaign) { instance.min(campaign) as u32 } else { most };
            self.model.bounds.push(Bounds { guard: None, least, most });
        }
        if !self.room.is_zero() {
            self.add_tallies()?;
        }
        self.model.constraints.append(self.sizes);
        self.model.bounds.append(&mut self.size_bounds);
        Ok(self.model)
    }

    /// A campaign's loss is the sum, over its distinct values from the price down, of the drop to the next
    /// value times the places that earn less.
    fn add_tallies(&mut self) -> Result<(), Limit> {
        let mut payments = std::mem::take(&mut self.payments);
        payments.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| b.1.cmp(&a.1)));
        let mut payments = payments.into_iter().peekable();
        let mut size = 0;
        for (campaign, price) in self.instance.campaigns().zip(&self.ceiling.prices) {
            let (mut level, mut literals) = (price.clone(), Vec::new());
            let (places, cheap) = (self.instance.capacity(campaign), self.is_cheap(campaign));
            let mut drop_to = |value: Decimal, literals: &[Lit]| {
                if let Some(weight) = level.minus(&value).filter(|weight| !weight.is_zero()) {
                    self.model.tallies.push(Tally { literals: literals.to_vec(), places, weight });
                    size += literals.len();
                }
                level = value;
                check_size(size)
            };
            while let Some((_, value, literal)) = payments.next_if(|payment| payment.0 == campaign) {
                drop_to(value, &literals)?;
                literals.push(literal);
            }
            if cheap {
                drop_to(Decimal::ZERO, &literals)?;
            }
        }
        Ok(())
    }
}
