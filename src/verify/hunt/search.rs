//! Takes a hunt through its plan, and keeps its report.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::decodings::Thoroughness;
use super::examine::{Examiner, Finding};
use super::growth::{self, Halt, Reach};
use super::history::{History, Key};
use super::in_order::in_order;
use super::plan::Course;
use super::report::State;
use super::{Ending, Formulas, GaveUp, HuntOptions, OpenFormula, Plan, Progress, Shard, Stage, shrink, stress};
use crate::cnf::Formula;
use crate::verify::Candidate;
use crate::verify::candidate::Trouble;

/// A hunt ends when this many of the last [`WINDOW`] formulas are undecided.
const MAX_UNDECIDED: u32 = 5;
const WINDOW: u32 = 10;
const MAX_NAMED: usize = 20;

/// A stress formula with more clauses may be left open. Some right reductions give instances that are hard from here.
const MAX_REQUIRED_CLAUSES: usize = 12;
/// Such a formula gets this part of the timeout...
const OPTIONAL_SHARE: u32 = 3;
/// ...and once this many were left open, a tenth of that.
const MAX_PATIENTLY_OPEN: usize = 4;

struct Search<'a, C> {
    examiner: Examiner<'a, C>,
    history: History,
    progress: &'a Progress,
    /// How many optional formulas were left open.
    left_open: AtomicUsize,
}

#[derive(Clone, Copy)]
struct Ticket<'a> {
    /// In the whole hunt, from 1.
    number: u64,
    set: &'a Formulas,
    within_set: u64,
}

/// What became of a formula.
enum Fate {
    Examined { finding: Finding, if_open: OpenFormula, is_optional: bool },
    TooLarge,
    Ended(Ending),
}

pub(super) fn run(candidate: &impl Candidate, plan: &Plan, options: &HuntOptions, progress: &Progress) {
    *progress.state() = State::default();
    let examiner = Examiner::new(candidate, options);
    let mut search = Search { examiner, history: History::default(), progress, left_open: AtomicUsize::new(0) };
    let flow = match &plan.0 {
        Course::Sets(sets) => {
            let tickets = search.tickets(sets.iter().collect(), options.shard);
            search.examine_all(tickets, None)
        }
        Course::Standard { opening, seed, stress, random } => {
            let sets = [opening, stress].into_iter().chain(random).collect();
            search.standard(search.tickets(sets, options.shard), [opening, stress], *seed, options.shard)
        }
        Course::Single(formula) => {
            if candidate.is_slow() {
                search.examiner.thoroughness = Thoroughness::Replay;
            }
            let single = Formulas::listed(vec![("replayed", formula.clone())]);
            search.examine_all(search.tickets(vec![&single], Shard::default()), None)
        }
    };
    let found = {
        let report = &mut progress.state().report;
        report.ending = flow.break_value().unwrap_or_default();
        report.counterexample.clone()
    };
    if let Some(found) = found.filter(|_| !matches!(plan.0, Course::Single(_))) {
        shrink::shrink(search.examiner, &search.history, progress, found);
    }
}

impl<C: Candidate> Search<'_, C> {
    /// The shard's share of the sets, which it also enters as planned.
    fn tickets<'s>(
        &self,
        sets: Vec<&'s Formulas>,
        shard: Shard,
    ) -> impl Iterator<Item = Ticket<'s>> + Send + use<'s, C> {
        let total = sets.iter().map(|set| set.count()).fold(0, u64::saturating_add);
        self.progress.state().report.planned = shard.share_of(total);
        let all = sets.into_iter().flat_map(|set| set.tickets().map(move |within_set| (set, within_set)));
        shard.select(all.enumerate()).map(|(index, (set, within_set))| Ticket {
            number: index as u64 + 1,
            set,
            within_set,
        })
    }

    /// Every shard measures the growth, because it decides which stress formulas the candidate gets.
    fn standard<'s>(
        &self,
        mut tickets: impl Iterator<Item = Ticket<'s>> + Send,
        [opening, stress]: [&Formulas; 2],
        seed: u64,
        shard: Shard,
    ) -> ControlFlow<Ending> {
        let before_growth = shard.share_of(opening.count()) as usize;
        let stressing = shard.share_of(opening.count() + stress.count()) as usize - before_growth;
        self.examine_all(tickets.by_ref().take(before_growth), None)?;
        let stress = tickets.by_ref().take(stressing);
        let measured = growth::measure(self.examiner, seed, self.progress);
        self.progress.state().stage = Stage::Examining;
        match measured {
            Ok(growth) => {
                let (reach, is_suspect) = (growth.reach(self.examiner.timeout), growth.suspect);
                self.progress.state().report.growth = Some(growth);
                self.examine_all(stress, Some(reach))?;
                if is_suspect { Continue(()) } else { self.examine_all(tickets, None) }
            }
            Err(Halt::Ended(ending)) => Break(ending),
            Err(Halt::Failed(found)) => {
                // A smaller formula may fail too, and would be better to hand back.
                let size = growth::scale(&found.formula);
                self.progress.state().report.counterexample = Some(*found);
                let smaller = stress.filter(|ticket| growth::scale(&ticket.set.formula(ticket.within_set)) < size);
                self.examine_all(smaller, Some(Reach { measured: size, expected: size }))
            }
        }
    }

    /// `reach` is given for stress formulas.
    fn examine_all<'s>(
        &self,
        tickets: impl Iterator<Item = Ticket<'s>> + Send,
        reach: Option<Reach>,
    ) -> ControlFlow<Ending> {
        let is_last = |fate: &Fate| match fate {
            Fate::Examined { finding, .. } => finding.is_decisive(),
            Fate::TooLarge => false,
            Fate::Ended(_) => true,
        };
        let mut recent = Recent(0);
        in_order(tickets, |ticket| self.examine(ticket, reach), is_last, |fate| self.enter(fate, &mut recent))
    }

    fn examine(&self, ticket: Ticket, reach: Option<Reach>) -> Fate {
        let formula = ticket.set.formula(ticket.within_set);
        let scale = growth::scale(&formula);
        let if_open = name(ticket, &formula);
        let largest =
            reach.map(|reach| if stress::is_essential(if_open.kind) { reach.expected } else { reach.measured });
        if largest.is_some_and(|largest| scale > largest) {
            return Fate::TooLarge;
        }
        let is_optional = reach.is_some() && formula.clause_count() > MAX_REQUIRED_CLAUSES;
        let key = self.examiner.candidate.is_slow().then(|| Key::of(&formula));
        let timeout = self.examiner.timeout.map(|timeout| if is_optional { self.shortened(timeout) } else { timeout });
        let finding = match (Examiner { timeout, ..self.examiner }).examine(formula) {
            Ok(finding) => finding,
            Err(ending) => return Fate::Ended(ending),
        };
        if let Some(key) = key {
            self.history.record(key, &finding);
        }
        if finding.trouble() == Some(Trouble::OverLimit) && reach.is_some_and(|reach| scale > reach.measured) {
            return Fate::TooLarge;
        }
        self.left_open.fetch_add(usize::from(is_optional && finding.gave_up.is_some()), Relaxed);
        Fate::Examined { finding, if_open, is_optional }
    }

    fn shortened(&self, timeout: Duration) -> Duration {
        let is_patient = self.left_open.load(Relaxed) < MAX_PATIENTLY_OPEN;
        timeout / if is_patient { OPTIONAL_SHARE } else { 10 * OPTIONAL_SHARE }
    }

    /// Enters a formula's fate in the report, and says whether the hunt goes on.
    fn enter(&self, fate: Fate, recent: &mut Recent) -> ControlFlow<Ending> {
        let report = &mut self.progress.state().report;
        let (finding, if_open, is_optional) = match fate {
            Fate::Ended(ending) => return Break(ending),
            Fate::TooLarge => {
                report.too_large += 1;
                return Continue(());
            }
            Fate::Examined { finding, if_open, is_optional } => (finding, if_open, is_optional),
        };
        report.formulas += 1;
        report.satisfiable += u64::from(finding.sat == Some(true));
        report.unsatisfiable += u64::from(finding.sat == Some(false));
        report.witnesses += finding.witnesses;
        let is_decisive = finding.is_decisive();
        let open = finding
            .gave_up
            .filter(|_| finding.counterexample.is_none())
            .map(|gave_up| OpenFormula { gave_up, ..if_open });
        recent.push(open.is_some() && !is_optional);
        match open {
            Some(open) if is_optional => report.left_open.push(open),
            Some(open) => {
                report.undecided += 1;
                report.undecided_formulas.extend((report.undecided_formulas.len() < MAX_NAMED).then_some(open));
            }
            None if is_decisive || report.counterexample.is_none() => {
                report.counterexample = finding.counterexample.map(|found| *found);
            }
            None => {}
        }
        if is_decisive {
            Break(Ending::Finished)
        } else if recent.count() >= MAX_UNDECIDED && report.formulas + report.too_large < report.planned {
            Break(Ending::Undecided)
        } else {
            Continue(())
        }
    }
}

fn name(ticket: Ticket, formula: &Formula) -> OpenFormula {
    OpenFormula {
        number: ticket.number,
        kind: ticket.set.kind(ticket.within_set),
        variables: formula.variable_count(),
        clauses: formula.clause_count(),
        gave_up: GaveUp::Both,
    }
}

/// A bit for each of the last [`WINDOW`] formulas: whether it was undecided.
struct Recent(u32);

impl Recent {
    fn push(&mut self, undecided: bool) {
        self.0 = (self.0 << 1 | u32::from(undecided)) % (1 << WINDOW);
    }

    fn count(&self) -> u32 {
        self.0.count_ones()
    }
}
