//! Takes a hunt through its plan, and keeps its report.

use std::ops::ControlFlow::{self, Break, Continue};

use super::decodings::Thoroughness;
use super::examine::{Examiner, Finding, Solving};
use super::growth::{self, Halt, Reach};
use super::history::{History, Key};
use super::in_order::in_order;
use super::patience::{Patience, Stake};
use super::plan::{Course, OWN_KIND};
use super::report::State;
use super::turns::Turns;
use super::{Ending, Formulas, GaveUp, HuntOptions, OpenFormula, Plan, Progress, Shard, Size, Stage, shrink, stress};
use crate::cnf::Formula;
use crate::solve::Deadline;
use crate::verify::Candidate;
use crate::verify::candidate::Trouble;

/// A hunt ends when this many of the last [`WINDOW`] formulas are undecided.
const MAX_UNDECIDED: u32 = 5;
const WINDOW: u32 = 10;
const MAX_NAMED: usize = 20;

/// A stress formula with more clauses may be left open. Some right reductions give instances that are hard from here.
const MAX_REQUIRED_CLAUSES: usize = 8;

struct Search<'a, C> {
    examiner: Examiner<'a, C>,
    history: History,
    /// Whether this is the default hunt of a program, whose formulas nobody chose with its route in mind.
    is_grading: bool,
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
    Examined(Examined),
    TooLarge,
    Ended(Ending),
}

struct Examined {
    finding: Finding,
    solving: Solving,
    if_open: OpenFormula,
    is_optional: bool,
}

pub(super) fn run(candidate: &impl Candidate, plan: &Plan, options: &HuntOptions, progress: &Progress) {
    *progress.state() = State::default();
    let is_replay = matches!(plan.course, Course::Single(_));
    let thoroughness = match (candidate.is_slow(), is_replay) {
        (false, _) => Thoroughness::Quick,
        (true, false) => Thoroughness::Sparing,
        (true, true) => Thoroughness::Replay,
    };
    let examiner = Examiner {
        candidate,
        progress,
        timeout: options.timeout,
        end: Deadline::after(options.budget),
        thoroughness,
        patience: Patience::default(),
        turns: Turns::default(),
    };
    let is_grading = candidate.is_slow() && matches!(plan.course, Course::Standard { .. });
    let search = Search { examiner, history: History::default(), is_grading };
    let own = &Formulas::listed(plan.own.clone());
    let flow = match &plan.course {
        Course::Sets(sets) => {
            search.examine_all(search.tickets([own].into_iter().chain(sets).collect(), options.shard), None)
        }
        Course::Standard { opening, seed, stress, random } => {
            let tickets = search.tickets([opening, own, stress].into_iter().chain(random).collect(), options.shard);
            let before_growth = options.shard.share_of(opening.count());
            let stressing = options.shard.share_of(opening.count() + own.count() + stress.count()) - before_growth;
            search.standard(tickets, before_growth as usize, stressing as usize, *seed)
        }
        Course::Single(formula) => {
            let single = Formulas::listed(vec![("replayed", formula.clone())]);
            search.examine_all(search.tickets(vec![&single, own], Shard::default()), None)
        }
    };
    let found = {
        let report = &mut progress.state().report;
        report.ending = flow.break_value().unwrap_or_default();
        report.counterexample.clone()
    };
    if let Some(found) = found.filter(|_| !is_replay) {
        shrink::shrink(search.examiner, &search.history, found);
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
        self.examiner.progress.state().report.planned = shard.share_of(total);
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
        before_growth: usize,
        stressing: usize,
        seed: u64,
    ) -> ControlFlow<Ending> {
        let progress = self.examiner.progress;
        self.examine_all(tickets.by_ref().take(before_growth), None)?;
        let stress = tickets.by_ref().take(stressing);
        let measured = growth::measure(&self.examiner, seed);
        progress.state().stage = Stage::Examining;
        match measured {
            Ok((growth, largest_easy)) => {
                let (reach, is_suspect) = (growth.reach(self.examiner.timeout), growth.suspect);
                progress.state().report.growth = Some(growth);
                self.examine_all(stress, Some(reach))?;
                if is_suspect {
                    return Continue(());
                }
                self.encode_unsolved(largest_easy).map_or_else(Break, Continue)?;
                self.examine_all(tickets, None)
            }
            Err(Halt::Ended(ending)) => Break(ending),
            Err(Halt::Failed(found)) => {
                // A smaller formula may fail too, and would be better to hand back.
                let size = growth::scale(&found.formula);
                progress.state().report.counterexample = Some(*found);
                let smaller = stress.filter(|ticket| growth::scale(&ticket.set.formula(ticket.within_set)) < size);
                self.examine_all(smaller, Some(Reach { measured: size, expected: size, owed: size }))
            }
        }
    }

    /// Gives a program's encoder a formula that is too large to solve.
    fn encode_unsolved(&self, formula: Formula) -> Result<(), Ending> {
        let progress = self.examiner.progress;
        if !self.is_grading || progress.read(|_, report| report.encodings == 0 || report.counterexample.is_some()) {
            return Ok(());
        }
        let size = Size::of(&formula);
        let finding = self.examiner.examine(formula, Solving::Never)?;
        if finding.trouble() == Some(Trouble::OverLimit) {
            return Ok(());
        }
        let finding = self.confirmed(finding, Solving::Never)?;
        let report = &mut progress.state().report;
        if finding.counterexample.is_none() && finding.encodings > 0 {
            report.strength.encoded = report.strength.encoded.max(Some(size));
        }
        report.counterexample = finding.counterexample.map(|found| *found);
        Ok(())
    }

    /// `reach` is given for stress formulas.
    fn examine_all<'s>(
        &self,
        tickets: impl Iterator<Item = Ticket<'s>> + Send,
        reach: Option<Reach>,
    ) -> ControlFlow<Ending> {
        let may_be_last = |fate: &Fate| match fate {
            Fate::Examined(examined) => examined.finding.is_decisive(),
            Fate::TooLarge => false,
            Fate::Ended(_) => true,
        };
        let mut recent = Recent(0);
        let judge = |fate| match fate {
            Fate::Ended(ending) => Break(ending),
            Fate::TooLarge => {
                self.examiner.progress.state().report.too_large += 1;
                Continue(())
            }
            Fate::Examined(examined) => {
                let finding = self.confirmed(examined.finding, examined.solving).map_or_else(Break, Continue)?;
                self.enter(Examined { finding, ..examined }, &mut recent)
            }
        };
        in_order(tickets, |ticket| self.examine(ticket, reach), may_be_last, judge)
    }

    fn examine(&self, ticket: Ticket, reach: Option<Reach>) -> Fate {
        let formula = ticket.set.formula(ticket.within_set);
        let scale = growth::scale(&formula);
        let if_open = name(ticket, &formula);
        let is_own = if_open.kind == OWN_KIND;
        let is_essential = is_own || stress::is_essential(if_open.kind);
        if reach.is_some_and(|reach| scale > if is_essential { reach.expected } else { reach.measured }) {
            return Fate::TooLarge;
        }
        let is_optional = reach.is_some() && formula.clause_count() > MAX_REQUIRED_CLAUSES;
        let solving = Solving::For(match (is_own, is_optional, self.is_grading) {
            (false, true, _) => Stake::Optional,
            (false, false, true) => Stake::Small,
            _ => Stake::Chosen,
        });
        let key = self.examiner.candidate.is_slow().then(|| Key::of(&formula));
        let finding = match self.examiner.examine(formula, solving) {
            Ok(finding) => finding,
            Err(ending) => return Fate::Ended(ending),
        };
        if let Some(key) = key {
            self.history.record(key, &finding);
        }
        if finding.trouble() == Some(Trouble::OverLimit) && reach.is_some_and(|reach| scale > reach.owed) {
            return Fate::TooLarge;
        }
        Fate::Examined(Examined { finding, solving, if_open, is_optional })
    }

    /// The finding as it stands once a failure that would be reported has been repeated.
    fn confirmed(&self, mut finding: Finding, solving: Solving) -> Result<Finding, Ending> {
        let progress = self.examiner.progress;
        let is_news = finding.is_decisive() || progress.read(|_, report| report.counterexample.is_none());
        let Some(found) = finding.counterexample.take_if(|_| is_news) else { return Ok(finding) };
        let formula = found.formula.clone();
        if let Some(again) = self.examiner.repeat(found)? {
            return Ok(Finding { counterexample: Some(again), ..finding });
        }
        progress.state().report.erratic += u64::from(finding.was_alone);
        // The repeat made only the checks that had failed.
        self.examiner.examine(formula, solving)
    }

    /// Enters a formula in the report, and says whether the hunt goes on.
    fn enter(&self, examined: Examined, recent: &mut Recent) -> ControlFlow<Ending> {
        let Examined { finding, if_open, is_optional, .. } = examined;
        let report = &mut self.examiner.progress.state().report;
        report.formulas += 1;
        report.satisfiable += u64::from(finding.sat == Some(true));
        report.unsatisfiable += u64::from(finding.sat == Some(false));
        report.witnesses += finding.witnesses;
        report.encodings += finding.encodings;
        report.strength.include(Size { variables: if_open.variables, clauses: if_open.clauses }, &finding);

        // An encoder stands in for the MCAP solver: on its own formula, and in a grading on the route as a whole.
        let encodings = if self.is_grading { report.encodings } else { finding.encodings };
        let has_encoder = self.examiner.candidate.is_slow() && encodings > 0;
        let is_optional = is_optional || (has_encoder && finding.gave_up == Some(GaveUp::Mcap));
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
