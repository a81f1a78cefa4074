//! Response suppression functions (section 3.1).

use super::{Decimal, InstanceError};

/// The rate r(h), from 0 to 1, at which a customer who gets h recommendations responds. r(0) is 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Response {
    /// Ascending in h.
    listed: Vec<(u64, Decimal)>,
    otherwise: Decimal,
}

/// A longest stretch of row sizes with the same rate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Run {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) rate: Decimal,
}

impl Response {
    /// The function with the listed pairs of h and r(h), and `otherwise` at every other h from 1.
    ///
    /// # Errors
    /// If a rate is above 1, or an h is 0 or listed twice.
    pub fn new(listed: impl IntoIterator<Item = (u64, Decimal)>, otherwise: Decimal) -> Result<Self, InstanceError> {
        let mut listed: Vec<_> = listed.into_iter().collect();
        listed.sort_by_key(|&(size, _)| size);
        if let Some(rate) = listed.iter().map(|(_, rate)| rate).chain([&otherwise]).find(|&rate| *rate > Decimal::ONE) {
            return Err(InstanceError::RateAboveOne(rate.clone()));
        } else if listed.first().is_some_and(|&(size, _)| size == 0) {
            return Err(InstanceError::RateAtZero);
        } else if let Some(pair) = listed.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(InstanceError::RepeatedSize(pair[0].0));
        }
        Ok(Self { listed, otherwise })
    }

    /// The function r(1), r(2), ..., which is 0 after the list.
    ///
    /// # Errors
    /// If a rate is above 1.
    pub fn from_list(rates: impl IntoIterator<Item = Decimal>) -> Result<Self, InstanceError> {
        Self::new((1..).zip(rates), Decimal::ZERO)
    }

    /// exp(−(h − 1)² / 2σ²) to three decimals, and 0 beyond h = `largest`.
    pub(crate) fn gaussian(sigma: f64, largest: usize) -> Self {
        let thousandths = (0..largest).map(|extra| (-0.5 * (extra as f64 / sigma).powi(2)).exp() * 1000.0);
        let rates = thousandths.map(|rate| Decimal::new(rate.round() as u64, -3)).take_while(|rate| !rate.is_zero());
        Self::from_list(rates).expect("a Gaussian is at most 1")
    }

    /// 1 at `size`, and 0 elsewhere.
    pub(crate) fn indicator(size: usize) -> Self {
        Self { listed: vec![(size as u64, Decimal::ONE)], otherwise: Decimal::ZERO }
    }

    /// 1 everywhere.
    pub(crate) fn unsuppressed() -> Self {
        Self { listed: Vec::new(), otherwise: Decimal::ONE }
    }

    /// The rate r(h) for h = `size`.
    pub fn at(&self, size: usize) -> &Decimal {
        match self.listed.binary_search_by_key(&(size as u64), |&(size, _)| size) {
            Ok(position) => &self.listed[position].1,
            Err(_) if size == 0 => &Decimal::ZERO,
            Err(_) => &self.otherwise,
        }
    }

    /// The listed pairs of h and r(h), ascending in h.
    pub fn listed(&self) -> &[(u64, Decimal)] {
        &self.listed
    }

    /// The rate at every h from 1 that is not listed.
    pub fn otherwise(&self) -> &Decimal {
        &self.otherwise
    }

    /// The runs that cover the sizes from 1 to `largest`, in order.
    pub(crate) fn runs(&self, largest: usize) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        let mut extend_to = |to: usize, rate: &Decimal| {
            let from = runs.last().map_or(1, |last| last.to + 1);
            match runs.last_mut() {
                _ if to < from => {}
                Some(last) if last.rate == *rate => last.to = to,
                _ => runs.push(Run { from, to, rate: rate.clone() }),
            }
        };
        for (size, rate) in self.listed.iter().take_while(|&&(size, _)| size <= largest as u64) {
            extend_to(*size as usize - 1, &self.otherwise);
            extend_to(*size as usize, rate);
        }
        extend_to(largest, &self.otherwise);
        runs
    }
}
