//! The instance in whole numbers, on a scale fine enough for prices.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::mcap::{Campaign, Customer, Decimal, Instance};
use crate::solve::Limit;
use crate::solve::ceiling::Ceiling;
use crate::solve::heuristic::Guess;

/// The simplex method breaks ties with noise of this many bits.
pub(super) const NOISE_BITS: usize = 20;
/// The binary places that are kept of a price in floats.
const FLOAT_BITS: usize = 80;
/// The most cells, times the machine words of a number, that one pass over the customers may touch.
const MAX_PASS_WORDS: f64 = 4e8;

pub(in crate::solve) struct Scaled<'a> {
    pub(in crate::solve) instance: &'a Instance,
    ceiling: &'a Ceiling,
    /// One unit of the ceiling's is `2^shift`, so that all noise and rounding add up to less than a unit.
    shift: usize,
    /// Every fitness is a multiple of this.
    pub(in crate::solve) step: IBig,
    /// The machine words of the largest fitness.
    pub(in crate::solve) words: u64,
    curves: Vec<Curve>,
    /// The campaigns with a lower bound.
    demanding: Vec<Campaign>,
}

pub(super) struct Curve {
    /// The last size and the rate of each run.
    pub(super) runs: Vec<(usize, IBig)>,
    never_rises: bool,
}

impl<'a> Scaled<'a> {
    pub(in crate::solve) fn new(instance: &'a Instance, ceiling: &'a Ceiling) -> Result<Self, Limit> {
        let (customers, campaigns) = (instance.customer_count(), instance.campaign_count());
        let never_rises: Vec<_> = ceiling.runs.iter().map(|runs| runs.is_sorted_by(|a, b| a.rate >= b.rate)).collect();
        let demanding: Vec<_> = instance.campaigns().filter(|&campaign| instance.min(campaign) > 0).collect();
        let zero_cells = |customer| {
            if never_rises[instance.response_id(customer).index()] { demanding.len() } else { campaigns }
        };
        let cells = instance.preference_count() + instance.customers().map(zero_cells).sum::<usize>();
        let digits = (ceiling.bound.approximate_log10() - f64::from(ceiling.unit())).max(1.0);
        let words = (digits / 19.0).ceil() as u64;
        if cells as f64 * words as f64 > MAX_PASS_WORDS {
            return Err(Limit::Size(format!(
                "{cells} cells of {digits:.0} digits are over the limit of branch and bound"
            )));
        }

        let shift = NOISE_BITS + 4 + (customers * (campaigns + 1)).bit_len();
        let rates = ceiling.runs.iter().flatten().map(|run| run.rate.in_units(ceiling.rate_unit));
        let worths = instance.customers().flat_map(|customer| instance.worths(customer));
        let step = common_divisor(rates) * common_divisor(worths.map(|(_, worth)| worth.in_units(ceiling.worth_unit)));
        let curves = ceiling.runs.iter().zip(never_rises).map(|(runs, never_rises)| Curve {
            runs: runs.iter().map(|run| (run.to, IBig::from(run.rate.in_units(ceiling.rate_unit) << shift))).collect(),
            never_rises,
        });
        Ok(Self {
            instance,
            ceiling,
            shift,
            step: IBig::from(step << shift),
            words,
            curves: curves.collect(),
            demanding,
        })
    }

    pub(super) fn curve(&self, customer: Customer) -> &Curve {
        &self.curves[self.instance.response_id(customer).index()]
    }

    /// The customer's w·p for each campaign that it may need. If its response never rises, a zero cell can
    /// only serve a lower bound, and leaving the others out loses no optimum.
    pub(super) fn worths(&self, customer: Customer, out: &mut Vec<(Campaign, IBig)>) {
        out.clear();
        out.extend(
            self.instance
                .worths(customer)
                .map(|(campaign, worth)| (campaign, worth.in_units(self.ceiling.worth_unit).into())),
        );
        let paying = out.len();
        if paying == self.instance.campaign_count() {
            return;
        }
        let add_zero = |campaign: Campaign| {
            if out[..paying].binary_search_by_key(&campaign, |&(paying, _)| paying).is_err() {
                out.push((campaign, IBig::ZERO));
            }
        };
        if self.curve(customer).never_rises {
            self.demanding.iter().copied().for_each(add_zero);
        } else {
            self.instance.campaigns().for_each(add_zero);
        }
    }

    /// By campaign: the fewest and the most recommendations.
    pub(super) fn places(&self) -> Vec<(i64, i64)> {
        let instance = self.instance;
        instance
            .campaigns()
            .map(|campaign| (instance.min(campaign) as i64, instance.capacity(campaign) as i64))
            .collect()
    }

    /// A sum of earnings on this scale.
    pub(in crate::solve) fn exact_units(&self, value: &Decimal) -> UBig {
        value.in_units(self.ceiling.unit()) << self.shift
    }

    /// The lowest multiple of the step that is at least `fitness`.
    pub(in crate::solve) fn to_units(&self, fitness: &Decimal) -> IBig {
        let units = IBig::from(self.exact_units(fitness));
        (units + &self.step - 1) / &self.step * &self.step
    }

    /// The highest possible fitness that is at most `units`.
    pub(in crate::solve) fn to_decimal(&self, units: &IBig) -> Decimal {
        let possible = units.max(&IBig::ZERO) / &self.step * &self.step;
        Decimal::from_big(possible.unsigned_abs() >> self.shift, self.ceiling.unit())
    }

    fn power_of_ten(&self, exponent: i32) -> IBig {
        self.exact_units(&Decimal::new(1, exponent)).into()
    }

    /// Prices as multiples of `10^unit`.
    pub(super) fn approximate_prices(&self, prices: &[IBig], unit: i32) -> Vec<f64> {
        let unit = self.power_of_ten(unit);
        prices
            .iter()
            .map(|price| ((price << FLOAT_BITS) / &unit).to_f64().value() / 2_f64.powi(FLOAT_BITS as i32))
            .collect()
    }

    /// Whole prices near a guess. Any prices give a true bound, so their accuracy only affects speed.
    pub(in crate::solve) fn exact_prices(&self, guess: &Guess) -> Vec<IBig> {
        let unit = self.power_of_ten(guess.unit);
        guess.quotes[0]
            .prices
            .iter()
            .map(|price| (IBig::from((price * 2_f64.powi(FLOAT_BITS as i32)) as i128) * &unit) >> FLOAT_BITS)
            .collect()
    }
}

/// A common divisor of the numbers: the greatest, unless they are so long that finding it would take longer
/// than it saves.
fn common_divisor(numbers: impl Iterator<Item = UBig>) -> UBig {
    let mut divisor = UBig::ZERO;
    for number in numbers.filter(|number| !number.is_zero()) {
        divisor = if number.bit_len() > 1 << 14 { UBig::ONE } else { divisor.gcd(number) };
        if divisor.is_one() {
            break;
        }
    }
    divisor.max(UBig::ONE)
}
