//! Takes a hunt through its plan.
//!
//! A program's default hunt checks answers before witnesses, so that a proof's two maps cost it no formula when time
//! is short. Only a few formulas have their witnesses checked early, once there has been one formula of each kind.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Mutex;

use super::already_tried::{AlreadyTried, Key};
use super::examiner::Examiner;
use super::growth::{self, Halt, Reach};
use super::shrink;
use crate::cnf::Formula;
use crate::verify::hunt::checks::cross_check::{Checks, Solving, Witnessing};
use crate::verify::hunt::checks::examination::{Examination, Postponed};
use crate::verify::hunt::checks::solver_time::Stake;
use crate::verify::hunt::formulas::plan::{Course, OWN_KIND, Standard};
use crate::verify::hunt::report::State;
use crate::verify::hunt::report::counting::Label;
use crate::verify::hunt::report::grade::Vouching;
use crate::verify::in_order::{in_order, lock};
use crate::verify::{Ending, Formulas, GaveUp, Plan, Shard, Size, Stage};

/// A hunt ends when this many of the last [`WINDOW`] formulas are undecided.
const MAX_UNDECIDED: u32 = 5;
const WINDOW: u32 = 10;

/// A formula is given up after this many failures that did not repeat.
const MAX_STRAY_FAILURES: usize = 3;

/// A stress formula with more clauses may be left open. Some right reductions give instances that are hard from here.
const MAX_REQUIRED_CLAUSES: usize = 8;
/// Each map gets one witness for this many formulas at the start, so that one that cannot even run shows at once.
const FIRST_WITNESSED: u64 = 2;

struct Search<'a> {
    examiner: Examiner<'a>,
    already_tried: AlreadyTried,
    /// In the order of their formulas.
    waiting: Mutex<Vec<Waiting>>,
}

#[derive(Clone, Copy)]
struct Ticket<'a> {
    /// In the whole hunt, from 1.
    number: u64,
    set: &'a Formulas,
    within_set: u64,
}

/// A formula's place in the hunt.
#[derive(Clone, Copy)]
struct Task {
    label: Label,
    checks: Checks,
    /// If not, a broken limit only shows that the formula is too large.
    is_owed: bool,
}

/// A formula whose answer has been checked, and whose witnesses have not.
type Waiting = (Task, Postponed);

/// What became of a formula.
enum Handled {
    Examined(Task, Box<Examination>),
    TooLarge { is_own: bool },
    Ended(Ending),
}

pub(crate) fn run(examiner: Examiner, plan: &Plan, shard: Shard) {
    let (policy, progress) = (examiner.policy, examiner.progress);
    *progress.state() = State::default();
    let search = Search { examiner, already_tried: AlreadyTried::default(), waiting: Mutex::default() };
    let own = &Formulas::listed(plan.own.clone());
    let mut flow = match &plan.course {
        Course::Sets(sets) => search.examine_all(search.tickets([own].into_iter().chain(sets).collect(), shard), None),
        Course::Standard(standard) => search.standard(standard, own, shard),
        Course::Single(formula) => {
            let single = Formulas::listed(vec![("replayed", formula.clone())]);
            search.examine_all(search.tickets(vec![&single, own], Shard::default()), None)
        }
    };
    if matches!(flow, Continue(()) | Break(Ending::Undecided)) {
        let waiting = std::mem::take(&mut *lock(&search.waiting));
        if let Break(ending) = search.check_witnesses(waiting) {
            flow = Break(ending);
        }
    }
    let found = {
        let report = &mut progress.state().report;
        report.ending = flow.break_value().unwrap_or_default();
        report.counterexample.clone()
    };
    if let Some(found) = found.filter(|_| policy.shrinks) {
        shrink::shrink(search.examiner, &search.already_tried, found);
    }
}

impl Search<'_> {
    /// The shard's share of the sets, which it also enters as planned.
    fn tickets<'s>(&self, sets: Vec<&'s Formulas>, shard: Shard) -> impl Iterator<Item = Ticket<'s>> + Send + use<'s> {
        let total = sets.iter().map(|set| set.count()).fold(0, u64::saturating_add);
        self.examiner.progress.state().report.planned = shard.share_of(total);
        let all = sets.into_iter().flat_map(|set| set.tickets().map(move |within_set| (set, within_set)));
        shard.select(all.enumerate()).map(|(index, (set, within_set))| Ticket {
            number: index as u64 + 1,
            set,
            within_set,
        })
    }

    /// Every shard measures the growth, because it decides which stress formulas the candidate gets.
    fn standard(&self, standard: &Standard, own: &Formulas, shard: Shard) -> ControlFlow<Ending> {
        let Standard { opening, seed, first_round, stress, random } = standard;
        let progress = self.examiner.progress;
        let mut tickets = self.tickets([opening, own, first_round, stress].into_iter().chain(random).collect(), shard);
        let share_of = |sets: &[&Formulas]| shard.share_of(sets.iter().map(|set| set.count()).sum()) as usize;
        let opening_end = share_of(&[opening]);
        let first_round_end = share_of(&[opening, own, first_round]);
        let stress_end = share_of(&[opening, own, first_round, stress]);

        self.examine_all(tickets.by_ref().take(opening_end), None)?;
        let measured = growth::measure(&self.examiner, *seed);
        progress.state().stage = Stage::Examining;
        let (growth, largest_easy) = match measured {
            Ok(measured) => measured,
            Err(Halt::Ended(ending)) => return Break(ending),
            Err(Halt::Failed(mut found)) => {
                // A smaller formula may fail too, and would be better to hand back.
                let size = growth::scale(&found.formula);
                found.shrinking_cut_short = true;
                progress.state().report.counterexample = Some(*found);
                let stress = tickets.take(stress_end - opening_end);
                let smaller = stress.filter(|ticket| growth::scale(&ticket.set.formula(ticket.within_set)) < size);
                return self
                    .examine_all(smaller, Some(Reach { measured: size, expected: size, own: size, owed: size }));
            }
        };
        let (reach, is_suspect) = (growth.reach(self.examiner.timeout), growth.suspect);
        progress.state().report.growth = Some(growth);

        self.examine_all(tickets.by_ref().take(first_round_end - opening_end), Some(reach))?;
        self.check_witnesses(self.take_a_few_waiting())?;
        self.examine_all(tickets.by_ref().take(stress_end - first_round_end), Some(reach))?;
        if is_suspect {
            return Continue(());
        }
        self.encode_unsolved(&largest_easy).map_or_else(Break, Continue)?;
        self.examine_all(tickets, None)
    }

    /// The first after the empty formula, one from the middle, and the last.
    fn take_a_few_waiting(&self) -> Vec<Waiting> {
        let waiting = &mut *lock(&self.waiting);
        match waiting.len() {
            ..4 => std::mem::take(waiting),
            count => {
                let [last, middle, first] = [count - 1, count / 2, 1].map(|position| waiting.remove(position));
                vec![first, middle, last]
            }
        }
    }

    /// Gives a program's encoder a formula that is too large to solve.
    fn encode_unsolved(&self, formula: &Formula) -> Result<(), Ending> {
        let (progress, policy) = (self.examiner.progress, self.examiner.policy);
        let has_sound_encoder = progress.read(|_, report| report.encodings > 0 && report.counterexample.is_none());
        if policy.vouching != Vouching::TheRoute || !has_sound_encoder {
            return Ok(());
        }
        let checks = Checks { solving: Solving::Never, witnessing: Witnessing::All };
        let examination = self.examiner.examine(formula, checks)?;
        if examination.broke_a_limit() {
            return Ok(());
        }
        let examination = self.confirmed(examination, checks)?;
        let report = &mut progress.state().report;
        // Every shard does this, so it must not add to their counts.
        let counts = (report.encodings, report.witnesses, report.properties);
        report.enter_witnesses(Size::of(formula), examination, policy);
        (report.encodings, report.witnesses, report.properties) = counts;
        Ok(())
    }

    /// `reach` is given for stress formulas.
    fn examine_all<'s>(
        &self,
        tickets: impl Iterator<Item = Ticket<'s>> + Send,
        reach: Option<Reach>,
    ) -> ControlFlow<Ending> {
        let mut recent = Recent(0);
        let judge = |handled| match handled {
            Handled::Ended(ending) => Break(ending),
            Handled::TooLarge { is_own } => {
                let report = &mut self.examiner.progress.state().report;
                report.too_large += 1;
                report.own_too_large += u64::from(is_own);
                Continue(())
            }
            Handled::Examined(task, examination) => {
                let examination = self.confirmed(*examination, task.checks).map_or_else(Break, Continue)?;
                self.enter(task, examination, &mut recent)
            }
        };
        in_order(tickets, |ticket| self.examine(ticket, reach), Handled::may_be_last, judge)
    }

    fn examine(&self, ticket: Ticket, reach: Option<Reach>) -> Handled {
        let policy = self.examiner.policy;
        let (formula, kind) = (ticket.set.formula(ticket.within_set), ticket.set.kind(ticket.within_set));
        let scale = growth::scale(&formula);
        let is_own = kind == OWN_KIND;
        if reach.is_some_and(|reach| scale > reach.for_kind(kind)) {
            return Handled::TooLarge { is_own };
        }
        let is_optional = reach.is_some() && formula.clause_count() > MAX_REQUIRED_CLAUSES;
        let stake = match (is_own, is_optional) {
            (true, _) => Stake::Chosen,
            (false, true) => Stake::Optional,
            (false, false) => policy.required_stake,
        };
        let witnessing = match (policy.answers_first, ticket.number) {
            (false, _) => Witnessing::All,
            (true, ..=FIRST_WITNESSED) => Witnessing::First,
            (true, _) => Witnessing::Later,
        };
        let task = Task {
            label: Label { number: ticket.number, kind, size: Size::of(&formula), is_optional },
            checks: Checks { solving: Solving::For(stake), witnessing },
            is_owed: reach.is_none_or(|reach| scale <= reach.owed),
        };
        self.handled(task, Key::of(&formula), self.examiner.examine(&formula, task.checks))
    }

    fn handled(&self, task: Task, key: Key, examined: Result<Examination, Ending>) -> Handled {
        let examination = match examined {
            Ok(examination) => examination,
            Err(ending) => return Handled::Ended(ending),
        };
        if self.examiner.policy.remembers_formulas && examination.postponed.is_none() {
            self.already_tried.record(key, &examination);
        }
        if examination.broke_a_limit() && !task.is_owed {
            return Handled::TooLarge { is_own: task.label.kind == OWN_KIND };
        }
        Handled::Examined(task, Box::new(examination))
    }

    /// Checks postponed witnesses until one fails. The hunt goes on after that, unless a program failed.
    fn check_witnesses(&self, waiting: Vec<Waiting>) -> ControlFlow<Ending> {
        let (progress, policy) = (self.examiner.progress, self.examiner.policy);
        let has_counterexample = || progress.read(|_, report| report.counterexample.is_some());
        let check = |(task, postponed): Waiting| {
            self.handled(task, Key::of(&postponed.formula), self.examiner.examine_postponed(postponed))
        };
        let judge = |handled| {
            match handled {
                Handled::Ended(ending) => return Break(ending),
                Handled::TooLarge { .. } => {}
                Handled::Examined(task, examination) => {
                    let checks = Checks { witnessing: Witnessing::All, ..task.checks };
                    let examination = self.confirmed(*examination, checks).map_or_else(Break, Continue)?;
                    let is_decisive = examination.is_decisive();
                    progress.state().report.enter_witnesses(task.label.size, examination, policy);
                    if is_decisive {
                        return Break(Ending::Finished);
                    }
                }
            }
            progress.state().report.witnesses_waiting -= 1;
            Continue(())
        };
        progress.state().stage = Stage::Witnessing;
        let flow =
            in_order(waiting.into_iter().take_while(|_| !has_counterexample()), check, Handled::may_be_last, judge);
        progress.state().stage = Stage::Examining;
        flow
    }

    /// The examination as it stands once a failure that would be reported has been repeated.
    fn confirmed(&self, mut examination: Examination, checks: Checks) -> Result<Examination, Ending> {
        let progress = self.examiner.progress;
        for _ in 0..MAX_STRAY_FAILURES {
            let is_news = examination.is_decisive() || progress.read(|_, report| report.counterexample.is_none());
            let Some(found) = examination.counterexample.take_if(|_| is_news) else { return Ok(examination) };
            let formula = found.formula.clone();
            if let Some(again) = self.examiner.repeat(found)? {
                return Ok(Examination { counterexample: Some(again), ..examination });
            }
            progress.state().report.erratic += u64::from(examination.was_alone);
            // The repeat made only the checks that had failed.
            examination = self.examiner.examine(&formula, checks)?;
        }
        if examination.counterexample.take().is_some() {
            examination.gave_up = Some(GaveUp::Mcap);
        }
        Ok(examination)
    }

    /// Enters a formula in the report, and says whether the hunt goes on.
    fn enter(&self, task: Task, mut examination: Examination, recent: &mut Recent) -> ControlFlow<Ending> {
        let report = &mut self.examiner.progress.state().report;
        if let Some(postponed) = examination.postponed.take() {
            lock(&self.waiting).push((task, postponed));
            report.witnesses_waiting += 1;
        }
        let (is_decisive, undecided_before) = (examination.is_decisive(), report.undecided);
        report.enter(task.label, examination, self.examiner.policy);
        recent.push(report.undecided > undecided_before);
        if is_decisive {
            Break(Ending::Finished)
        } else if recent.count() >= MAX_UNDECIDED && report.got_through() < report.planned {
            Break(Ending::Undecided)
        } else {
            Continue(())
        }
    }
}

impl Handled {
    fn may_be_last(&self) -> bool {
        match self {
            Self::Examined(_, examination) => examination.is_decisive(),
            Self::TooLarge { .. } => false,
            Self::Ended(_) => true,
        }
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
