//! The 0/1 model behind both export formats. Nothing is presolved: every cell has its variable.
//!
//! `x[i,j]` is the matrix. For each run of sizes on which `r_i` is the same and positive, `z[i,run]` may be 1
//! only if the row's size is in the run, and `y[i,j,run]` only if both `x[i,j]` and `z[i,run]` are. The
//! objective, `Σ w_j·p_ij·r·y[i,j,run]`, is then at most F(x), and equals it for the best y and z.

use std::io;

use crate::mcap::{Campaign, Customer, Decimal, Instance, Run};
use crate::text::grouped;

/// A variable, numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bit(pub(crate) usize);

/// A constraint, numbered from 1 in the order of the file.
pub(crate) type RowId = usize;

/// The file would be larger than allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the 0/1 model of all {} cells would take about {} MiB, over the limit of {} MiB", grouped(*.cells), grouped(.bytes >> 20), grouped(.limit >> 20))]
pub(crate) struct TooLarge {
    cells: usize,
    bytes: u64,
    limit: u64,
}

#[derive(Debug)]
pub(crate) struct Program<'a> {
    pub(super) instance: &'a Instance,
    /// Without one, the programme maximises.
    pub(super) target: Option<&'a Decimal>,
    /// By customer.
    pub(crate) blocks: Vec<Block>,
    /// Every term of the objective is a multiple of ten to this power.
    pub(crate) unit: i32,
    pub(crate) bit_count: usize,
    /// The target's row, if there is one, comes after these.
    pub(crate) row_count: usize,
}

/// One customer's z and y variables, and the rows that tie them to x.
#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) customer: Customer,
    /// The cells whose w·p is not zero, ascending.
    pub(crate) worths: Vec<(Campaign, Decimal)>,
    /// The runs that pay. There are none if the customer can earn nothing.
    pub(crate) runs: Vec<Run>,
    first_bit: usize,
    first_row: RowId,
}

impl Block {
    pub(crate) fn z(&self, run: usize) -> Bit {
        Bit(self.first_bit + run * (self.worths.len() + 1))
    }

    /// `cell` is a position in `worths`.
    pub(crate) fn y(&self, run: usize, cell: usize) -> Bit {
        Bit(self.z(run).0 + 1 + cell)
    }

    pub(crate) fn value(&self, run: usize, cell: usize) -> Decimal {
        self.worths[cell].1.times(&self.runs[run].rate)
    }

    /// `z → Σx ≥ from`. Then come `z → Σx ≤ to`, `Σy ≤ to·z`, and `y ≤ z` for each cell.
    pub(crate) fn least_size_row(&self, run: usize) -> RowId {
        self.first_row + run * (self.worths.len() + 3)
    }

    pub(crate) fn most_size_row(&self, run: usize) -> RowId {
        self.least_size_row(run) + 1
    }

    /// `x ≥ Σ_run y`. After the last comes `Σ_run z ≤ 1`.
    pub(crate) fn link_row(&self, cell: usize) -> RowId {
        self.least_size_row(self.runs.len()) + cell
    }
}

impl<'a> Program<'a> {
    pub(crate) const MAX_EXPORT_BYTES: u64 = 2 << 30;

    pub(crate) fn new(instance: &'a Instance, target: Option<&'a Decimal>, limit: u64) -> Result<Self, TooLarge> {
        let campaigns = instance.campaign_count();
        let cells = instance.customer_count() * campaigns;
        let term_bytes = 6 + u64::from(cells.max(1).ilog10());
        // Each x stands in its campaign's two bounds.
        let mut bytes = 2 * cells as u64 * term_bytes;
        let within_limit = |bytes| if bytes > limit { Err(TooLarge { cells, bytes, limit }) } else { Ok(()) };
        within_limit(bytes)?;
        let (mut bit_count, mut row_count) = (cells, 2 * campaigns);
        let mut blocks = Vec::new();
        for customer in instance.customers() {
            let mut worths: Vec<_> = instance.worths(customer).collect();
            let mut runs = instance.response(customer).runs(campaigns);
            runs.retain(|run| !run.rate.is_zero());
            if worths.is_empty() || runs.is_empty() {
                (worths, runs) = (Vec::new(), Vec::new());
            }
            let block = Block { customer, worths, runs, first_bit: bit_count + 1, first_row: row_count + 1 };
            if !block.runs.is_empty() {
                // The block ends where one more run would start, and with the row after its last link.
                (bit_count, row_count) = (block.z(block.runs.len()).0 - 1, block.link_row(block.worths.len()));
            }
            // Each run names every x of the row twice, and has about six terms for each of its y.
            bytes += (block.runs.len() * (2 * campaigns + 6 * block.worths.len())) as u64 * term_bytes;
            blocks.push(block);
        }
        within_limit(bytes)?;
        let mut program = Self { instance, target, blocks, unit: 0, bit_count, row_count };
        program.unit = program.objective().map(|(value, _)| value.exponent()).min().unwrap_or(0).min(0);
        let digits = program.objective().map(|(value, _)| (value.approximate_log10() - f64::from(program.unit)) as u64);
        within_limit(bytes + digits.sum::<u64>())?;
        Ok(program)
    }

    /// The sum of the objective's coefficients.
    pub(super) fn objective_sum(&self) -> Decimal {
        self.objective().map(|(value, _)| value).sum()
    }

    pub(crate) fn x(&self, customer: Customer, campaign: Campaign) -> Bit {
        Bit(customer.index() * self.instance.campaign_count() + campaign.index() + 1)
    }

    /// `Σ_i x ≥ min`.
    pub(crate) fn min_row(campaign: Campaign) -> RowId {
        2 * campaign.index() + 1
    }

    /// `Σ_i x ≤ max`, or at most n if that is less.
    pub(crate) fn max_row(campaign: Campaign) -> RowId {
        2 * campaign.index() + 2
    }

    pub(crate) fn objective(&self) -> impl Iterator<Item = (Decimal, Bit)> {
        self.blocks.iter().flat_map(|block| {
            (0..block.runs.len()).flat_map(move |run| {
                (0..block.worths.len()).map(move |cell| (block.value(run, cell), block.y(run, cell)))
            })
        })
    }

    /// Calls `emit` with the terms and the right-hand side of each `≥` row but the target's, in order.
    pub(super) fn for_each_row(&self, mut emit: impl FnMut(&[(i64, Bit)], i64) -> io::Result<()>) -> io::Result<()> {
        let instance = self.instance;
        let mut terms = Vec::new();
        let mut row = |new: &mut dyn Iterator<Item = (i64, Bit)>, least: i64| {
            terms.clear();
            terms.extend(new.filter(|&(coefficient, _)| coefficient != 0));
            emit(&terms, least)
        };
        for campaign in instance.campaigns() {
            let column = |sign| instance.customers().map(move |customer| (sign, self.x(customer, campaign)));
            row(&mut column(1), instance.min(campaign).min(instance.customer_count() as u64 + 1) as i64)?;
            row(&mut column(-1), -(instance.capacity(campaign) as i64))?;
        }
        let campaigns = instance.campaign_count() as i64;
        for block in self.blocks.iter().filter(|block| !block.runs.is_empty()) {
            let size = |sign| instance.campaigns().map(move |campaign| (sign, self.x(block.customer, campaign)));
            let (runs, cells) = (0..block.runs.len(), 0..block.worths.len());
            for (run, &Run { from, to, .. }) in block.runs.iter().enumerate() {
                let z = block.z(run);
                row(&mut size(1).chain([(-(from as i64), z)]), 0)?;
                row(&mut size(-1).chain([(to as i64 - campaigns, z)]), -campaigns)?;
                row(&mut cells.clone().map(|cell| (-1, block.y(run, cell))).chain([(to as i64, z)]), 0)?;
                cells.clone().try_for_each(|cell| row(&mut [(1, z), (-1, block.y(run, cell))].into_iter(), 0))?;
            }
            for (cell, &(campaign, _)) in block.worths.iter().enumerate() {
                row(
                    &mut runs
                        .clone()
                        .map(|run| (-1, block.y(run, cell)))
                        .chain([(1, self.x(block.customer, campaign))]),
                    0,
                )?;
            }
            row(&mut runs.map(|run| (-1, block.z(run))), -1)?;
        }
        Ok(())
    }

    /// Both formats need a term in every sum. An empty one gets 0 times this variable, which always exists.
    pub(super) const PLACEHOLDER: Bit = Bit(1);
}
