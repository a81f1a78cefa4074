//! The zero cells of a core.

use dashu_int::IBig;

use super::Core;
use super::choice::{Cells, Choice, Ranking};
use crate::mcap::Decimal;
use crate::solve::problem::Band;

/// Which zero cells a core has. They can outnumber the instance's own cells by far, so they come as a class.
///
/// A zero cell is of use in only two ways: it pads a row past a dip in the rate, or it fills a lower bound. Any other
/// can be dropped from an assignment without lowering F.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::solve) enum ZeroCells {
    /// A restriction of `Relaxed`, in which no row is padded.
    Unpadded,
    /// A relaxation: lower bounds without a negative price are dropped, and so are the zero cells that would fill them.
    Relaxed,
    /// All that are of use.
    Useful,
    /// Every one, for a proof, which cannot argue that a cell is of no use.
    All,
}

impl Core<'_> {
    /// Adds the zero cells that are of use to a band's rows, and that a row with a surplus of `cutoff` could have.
    pub(super) fn with_zero_cells(&self, band: &Band<Decimal>, liked: Choice, cutoff: &IBig) -> Option<Choice> {
        let (own, all) = (liked.free.len(), &self.market.by_price);
        if all.is_empty() {
            return liked.tidied();
        }
        // The cheapest are enough to find the best row, and that tells how dear a zero cell may be.
        let enough = self.market.negative + liked.least + 1;
        let mut choice = padded(liked, all.iter().copied(), enough);
        if choice.least > choice.most.min(choice.free.len()) {
            return None;
        }
        let Ranking { gains, row } = choice.ranking(self.prices());
        let slack = &row.surplus - cutoff;
        let is_certain = |&(rank, (gain, position)): &(usize, &(IBig, usize))| {
            *position < own && row.flip_loss(rank, gain).is_none_or(|loss| loss > slack)
        };
        let certain = gains[..row.size].iter().enumerate().filter(is_certain).count() + self.problem.compulsory.len();
        let may_pad = self.zero_cells != ZeroCells::Unpadded && band.dip > 0 && certain <= band.dip;
        let useful = if may_pad || self.zero_cells == ZeroCells::All { all } else { &self.demanding };
        let dearest = row.displaced.as_ref().map(|displaced| &slack - displaced);
        choice.free.truncate(own);
        padded(
            choice,
            useful.iter().copied().take_while(|&cell| Some(&self.prices()[cell as usize]) <= dearest.as_ref()),
            usize::MAX,
        )
        .tidied()
    }
}

/// The choice, whose free cells ascend, with up to `count` more from `campaigns` that are worth nothing.
pub(super) fn padded(mut choice: Choice, campaigns: impl Iterator<Item = u32>, count: usize) -> Choice {
    let own = &choice.free;
    let zeros = campaigns.filter(|cell| own.binary_search_by_key(cell, |&(liked, _)| liked).is_err());
    let zeros: Cells = zeros.take(count).collect();
    choice.free.extend(zeros.into_iter().map(|cell| (cell, IBig::ZERO)));
    choice
}
