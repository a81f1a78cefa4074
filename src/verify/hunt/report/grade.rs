//! The rules for a verdict, as functions of plain facts.

/// What a hunt comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Grade {
    /// The hunt finished, and every check held.
    Pass,
    /// There is a counterexample.
    Fail,
    /// There is none, but the growth is not that of a polynomial reduction.
    Suspect,
    /// There is none, but the hunt ended early, a formula is undecided, or the program is erratic.
    Unfinished,
}

/// All that a verdict depends on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub(crate) has_counterexample: bool,
    pub(crate) growth_is_suspect: bool,
    pub(crate) ended_early: bool,
    /// Formulas that were not decided, and [may not stay open](may_stay_open).
    pub(crate) undecided: u64,
    /// Failures that did not repeat, after the one that is forgiven.
    pub(crate) erratic: u64,
}

pub(crate) fn grade(facts: Facts) -> Grade {
    if facts.has_counterexample {
        Grade::Fail
    } else if facts.growth_is_suspect {
        Grade::Suspect
    } else if facts.ended_early || facts.undecided > 0 || facts.erratic > 0 {
        Grade::Unfinished
    } else {
        Grade::Pass
    }
}

/// The side of a cross-check that gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GaveUp {
    /// The SAT solver, on the formula.
    Sat,
    /// The MCAP solver, on the instance.
    Mcap,
    /// Both of them.
    Both,
}

impl GaveUp {
    pub(crate) fn of(sat: Option<bool>, mcap: Option<bool>) -> Option<Self> {
        match (sat, mcap) {
            (Some(_), Some(_)) => None,
            (None, Some(_)) => Some(Self::Sat),
            (Some(_), None) => Some(Self::Mcap),
            (None, None) => Some(Self::Both),
        }
    }
}

/// What a model that was encoded to a valid assignment settles in place of the MCAP solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vouching {
    Nothing,
    ItsFormula,
    /// Any formula of the hunt. Some right routes outgrow the solver at once, and the pass says what was not examined.
    TheRoute,
}

/// Where the encoder has given a valid assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoded {
    Nowhere,
    OnAnotherFormula,
    OnThisFormula,
}

/// Whether a formula that was not decided is no obstacle to a pass. It is optional if it is a larger stress formula.
pub(crate) fn may_stay_open(is_optional: bool, gave_up: GaveUp, encoded: Encoded, vouching: Vouching) -> bool {
    let is_vouched_for = match vouching {
        Vouching::Nothing => false,
        Vouching::ItsFormula => encoded == Encoded::OnThisFormula,
        Vouching::TheRoute => encoded != Encoded::Nowhere,
    };
    is_optional || (gave_up == GaveUp::Mcap && is_vouched_for)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gravest_fact_decides() {
        let clean =
            Facts { has_counterexample: false, growth_is_suspect: false, ended_early: false, undecided: 0, erratic: 0 };
        let incomplete = Facts { ended_early: true, undecided: 3, erratic: 2, ..clean };
        for (facts, expected) in [
            (clean, Grade::Pass),
            (Facts { ended_early: true, ..clean }, Grade::Unfinished),
            (Facts { undecided: 1, ..clean }, Grade::Unfinished),
            (Facts { erratic: 1, ..clean }, Grade::Unfinished),
            (Facts { growth_is_suspect: true, ..clean }, Grade::Suspect),
            (Facts { growth_is_suspect: true, ..incomplete }, Grade::Suspect),
            (Facts { has_counterexample: true, ..clean }, Grade::Fail),
            (Facts { has_counterexample: true, growth_is_suspect: true, ..incomplete }, Grade::Fail),
        ] {
            assert_eq!(grade(facts), expected, "{facts:?}");
        }
    }

    #[test]
    fn an_encoder_stands_in_only_for_the_mcap_solver() {
        for (is_optional, gave_up, encoded, vouching, expected) in [
            (true, GaveUp::Both, Encoded::Nowhere, Vouching::Nothing, true),
            (false, GaveUp::Mcap, Encoded::OnThisFormula, Vouching::Nothing, false),
            (false, GaveUp::Mcap, Encoded::OnThisFormula, Vouching::ItsFormula, true),
            (false, GaveUp::Mcap, Encoded::OnAnotherFormula, Vouching::ItsFormula, false),
            (false, GaveUp::Mcap, Encoded::OnThisFormula, Vouching::TheRoute, true),
            (false, GaveUp::Mcap, Encoded::OnAnotherFormula, Vouching::TheRoute, true),
            (false, GaveUp::Mcap, Encoded::Nowhere, Vouching::TheRoute, false),
            (false, GaveUp::Sat, Encoded::OnAnotherFormula, Vouching::TheRoute, false),
            (false, GaveUp::Both, Encoded::OnAnotherFormula, Vouching::TheRoute, false),
        ] {
            let found = may_stay_open(is_optional, gave_up, encoded, vouching);
            assert_eq!(found, expected, "{is_optional} {gave_up:?} {encoded:?} {vouching:?}");
        }
    }
}
