//! Enters examinations in a hunt's report.

use super::grade::{Encoded, may_stay_open};
use crate::verify::hunt::checks::examination::Examination;
use crate::verify::hunt::running::policy::Policy;
use crate::verify::{Extremes, HuntReport, OpenFormula, Size};

const MAX_NAMED: usize = 20;

/// What a report says of a formula, whatever was found on it.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    /// In the whole hunt, from 1.
    pub(crate) number: u64,
    pub(crate) kind: &'static str,
    pub(crate) size: Size,
    /// Whether it may be left open even without an encoder.
    pub(crate) is_optional: bool,
}

impl HuntReport {
    /// Enters a formula that has been examined.
    pub(crate) fn enter(&mut self, label: Label, examination: Examination, policy: Policy) {
        self.formulas += 1;
        self.satisfiable += u64::from(examination.sat == Some(true));
        self.unsatisfiable += u64::from(examination.sat == Some(false));
        self.extremes = self.extremes.into_iter().chain(examination.extremes).reduce(Extremes::widened);
        let (gave_up, sat, is_encoded) = (examination.gave_up, examination.sat, examination.encodings > 0);
        let has_failed = examination.counterexample.is_some();
        self.enter_witnesses(label.size, examination, policy);
        if has_failed {
            return;
        }
        let Some(gave_up) = gave_up else {
            let largest =
                if sat == Some(true) { &mut self.strength.satisfiable } else { &mut self.strength.unsatisfiable };
            *largest = Some(label.size).max(*largest);
            return;
        };
        let Label { number, kind, size: Size { variables, clauses }, is_optional } = label;
        let open = OpenFormula { number, kind, variables, clauses, gave_up };
        let encoded = match (is_encoded, self.encodings) {
            (true, _) => Encoded::OnThisFormula,
            (false, 0) => Encoded::Nowhere,
            (false, _) => Encoded::OnAnotherFormula,
        };
        if may_stay_open(is_optional, gave_up, encoded, policy.vouching) {
            self.left_open.push(open);
        } else {
            self.undecided += 1;
            if self.undecided_formulas.len() < MAX_NAMED {
                self.undecided_formulas.push(open);
            }
        }
    }

    /// Enters the checks of a formula's witnesses, and its counterexample unless a graver one is there.
    pub(crate) fn enter_witnesses(&mut self, size: Size, examination: Examination, policy: Policy) {
        if self.encodings == 0 && examination.encodings > 0 {
            self.excuse_undecided(policy);
        }
        self.witnesses += examination.witnesses;
        self.encodings += examination.encodings;
        self.properties += examination.properties;
        let is_news = examination.is_decisive() || self.counterexample.is_none();
        match examination.counterexample {
            Some(mut found) if is_news => {
                // It stays so if the hunt is ended before it has been shrunk.
                found.shrinking_cut_short = policy.shrinks;
                self.counterexample = Some(*found);
            }
            None if examination.encodings > 0 => self.strength.encoded = Some(size).max(self.strength.encoded),
            _ => {}
        }
    }

    /// In a shard, a formula can be undecided before the encoder has been seen to work.
    fn excuse_undecided(&mut self, policy: Policy) {
        let is_excused =
            |open: &mut OpenFormula| may_stay_open(false, open.gave_up, Encoded::OnAnotherFormula, policy.vouching);
        for open in self.undecided_formulas.extract_if(.., is_excused) {
            self.undecided -= 1;
            self.left_open.push(open);
        }
    }
}
