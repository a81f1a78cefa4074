//! When floating point can change what a solver says about the programme.

use dashu_int::UBig;
use dashu_int::ops::Gcd;

use super::Program;
use crate::mcap::Decimal;

/// GLPK takes a variable for whole within 1e-5, the loosest default among common solvers.
pub(super) const INTEGRALITY_DIGITS: i32 = 5;
/// GLPK lets a row or an optimum be off by 1e-7 of its size.
const FEASIBILITY_DIGITS: i32 = 7;
/// Any solver may let a row be off by 1e-6, whatever its size.
const ABSOLUTE_DIGITS: i32 = 6;
/// `HiGHS` refuses a coefficient from 1e15.
const REFUSED_DIGITS: i32 = 15;

/// Why a MIP solver may answer wrongly about an LP file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
#[non_exhaustive]
pub enum LpWarning {
    /// A double cannot hold every fitness to its last digit.
    #[strum(to_string = "these numbers do not fit a double, so an LP solver may refuse them, or round them and \
                         answer wrongly")]
    BeyondDoubles,
    /// A coefficient is 1e15 or more.
    #[strum(to_string = "a coefficient is 1e15 or more, which HiGHS refuses and other LP solvers' tolerances may get \
                         wrong")]
    HugeCoefficient,
    /// Two fitnesses, or a fitness and the target, can differ by less than solvers' default tolerances.
    #[strum(to_string = "the last digit of the fitness is within an LP solver's tolerances, so it may answer wrongly")]
    WithinTolerances,
}

/// Why a solver may answer wrongly about an OPB file, though the file is exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
#[non_exhaustive]
pub enum OpbWarning {
    /// A double cannot hold every fitness, or the target, to its last digit.
    #[strum(to_string = "these numbers do not fit a double, so a reader that uses doubles, such as SCIP, may answer \
                         wrongly")]
    BeyondDoubles,
}

fn is_beyond_doubles(whole: &UBig) -> bool {
    *whole > UBig::ONE << f64::MANTISSA_DIGITS as usize
}

impl Program<'_> {
    /// The sum of the objective's coefficients, or the target if that is more.
    fn largest_sum(&self) -> Decimal {
        self.objective_sum().max(self.target.cloned().unwrap_or_default())
    }

    pub(super) fn opb_warning(&self) -> Option<OpbWarning> {
        is_beyond_doubles(&self.largest_sum().in_units(self.unit)).then_some(OpbWarning::BeyondDoubles)
    }

    pub(super) fn lp_warning(&self) -> Option<LpWarning> {
        let coefficients = || self.objective().map(|(value, _)| value);
        let numbers = || coefficients().chain(self.target.cloned()).filter(|number| !number.is_zero());
        let unit = numbers().map(|number| number.exponent()).min()?;
        let total = self.largest_sum();
        let largest = coefficients().max().unwrap_or_default();
        if unit <= -300 || is_beyond_doubles(&total.in_units(unit.min(0))) {
            return Some(LpWarning::BeyondDoubles);
        } else if largest >= Decimal::new(1, REFUSED_DIGITS) {
            return Some(LpWarning::HugeCoefficient);
        }
        // Every fitness and the target are multiples of this step, so a wrong answer is off by at least that.
        let step = numbers().map(|number| number.in_units(unit)).reduce(Gcd::gcd)?;
        let step = Decimal::from_big(step, unit);
        let errors = [
            largest.times(&Decimal::new(1, -INTEGRALITY_DIGITS)),
            self.target.unwrap_or(&total).times(&Decimal::new(1, -FEASIBILITY_DIGITS)),
            Decimal::new(1, -ABSOLUTE_DIGITS),
        ];
        errors.iter().any(|error| *error >= step).then_some(LpWarning::WithinTolerances)
    }
}
