//! A hunt's result for people to read.

use std::io::{self, Write};
use std::time::Duration;

use itertools::Itertools;

use super::Case;
use crate::cli::terminal::{Palette, Tone};
use crate::mcap::{Assignment, Instance};
use crate::text::{count, grouped, printable};
use crate::verify::readable_valuation;
use crate::verify::{Ending, FailureKind, Feedback, GaveUp, Grade, HuntReport, OpenFormula};

const SHOWN_LEFT_OPEN: usize = 3;
/// Of a longer assignment, only the rows with a mark are shown.
const SHOWN_ROWS: usize = 60;

pub(super) fn write(
    report: &HuntReport,
    case: Option<&Case>,
    elapsed: Duration,
    palette: Palette,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_summary(report, elapsed, out)?;
    if let Some(case) = case {
        return write_case(case, palette, out);
    }
    let doubtful = |text| palette.paint(Tone::Doubtful, text);
    let verdict = match report.grade() {
        Grade::Pass => palette.paint(Tone::Good, "No counterexample."),
        Grade::Suspect => {
            doubtful("No counterexample, but the growth is suspect.")
                + " It may be no polynomial reduction: read the code."
        }
        _ if report.undecided > 0 => {
            doubtful("No counterexample, but not every formula was decided.") + " Raise --timeout."
        }
        _ => doubtful("No counterexample so far, but the hunt is unfinished."),
    };
    writeln!(out, "{verdict}")
}

fn write_summary(report: &HuntReport, elapsed: Duration, out: &mut dyn Write) -> io::Result<()> {
    let [satisfiable, unsatisfiable] = [report.satisfiable, report.unsatisfiable].map(grouped);
    let (formulas, seconds) = (count(report.formulas, "formula"), elapsed.as_secs_f64());
    writeln!(out, "Tried {formulas} in {seconds:.2} s: {satisfiable} satisfiable, {unsatisfiable} unsatisfiable.")?;
    if report.witnesses > 0 {
        writeln!(out, "Decoded {}.", count(report.witnesses, "valid assignment"))?;
    }
    if let Some(growth) = &report.growth {
        writeln!(out, "{}", growth.explanation)?;
    }
    if report.too_large > 0 {
        writeln!(out, "At that growth, {} had to be left out as too large.", count(report.too_large, "formula"))?;
    }
    if !report.left_open.is_empty() {
        let formulas = count(report.left_open.len(), "larger formula");
        writeln!(out, "{formulas} stayed open, which counts neither for nor against the reduction:")?;
        let shown = &report.left_open[..report.left_open.len().min(SHOWN_LEFT_OPEN)];
        write_open(shown, report.left_open.len() as u64, out)?;
    }
    if report.undecided > 0 {
        writeln!(out, "On {} of them a solver left the question undecided:", grouped(report.undecided))?;
        write_open(&report.undecided_formulas, report.undecided, out)?;
    }
    let cause = match report.ending {
        Ending::Finished | Ending::NotStarted(_) => return Ok(()),
        Ending::BudgetSpent => "The budget ran out",
        Ending::Interrupted => "Ctrl-C ended the hunt",
        Ending::Undecided => "A run of undecided formulas ended the hunt early",
    };
    writeln!(out, "{cause}, after {} of {}.", grouped(report.formulas), count(report.planned, "formula"))
}

fn write_open(named: &[OpenFormula], total: u64, out: &mut dyn Write) -> io::Result<()> {
    for open in named {
        let side = match open.gave_up {
            GaveUp::Sat => "the SAT solver",
            GaveUp::Mcap => "the MCAP solver",
            GaveUp::Both => "both solvers",
        };
        let extent = format!("{}, {}", count(open.variables, "variable"), count(open.clauses, "clause"));
        writeln!(out, "  formula {} ({}; {extent}): {side} gave up", grouped(open.number), open.kind)?;
    }
    match total - named.len() as u64 {
        0 => Ok(()),
        more => writeln!(out, "  and {} more", grouped(more)),
    }
}

pub(super) fn headline(kind: FailureKind) -> &'static str {
    match kind {
        FailureKind::Answer => "a wrong answer, which refutes the reduction",
        FailureKind::Encode | FailureKind::Decode => {
            "a failed witness, which refutes the proof; no wrong answer turned up"
        }
        FailureKind::Program => "the program failed",
    }
}

fn write_case(case: &Case, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
    let (found, failure) = (case.found, &case.found.failure);
    let label = palette.paint(Tone::Bad, "Counterexample");
    writeln!(out, "\n{label}: {}.\n  {}\n", headline(failure.kind), failure.explanation)?;
    if found.found_with > found.formula.clause_count() {
        writeln!(out, "c shrunk from {}", count(found.found_with, "clause"))?;
    }
    if found.shrinking_cut_short {
        writeln!(out, "c the time for shrinking ran out; a longer --budget may find a smaller one")?;
    }
    found.formula.write_dimacs(&mut *out)?;
    if let Some(valuation) = &failure.valuation {
        writeln!(out, "\nValuation: {}", readable_valuation(&found.formula, valuation))?;
    }
    if let (Some(instance), Some(feedback)) = (&found.instance, &case.feedback) {
        if let Some(assignment) = &feedback.assignment {
            writeln!(out, "\n{}:", if failure.assignment.is_some() { "Assignment" } else { "Best assignment" })?;
            write_marked(instance, assignment, feedback, out)?;
        }
        writeln!(out, "\n{}", feedback.notes.join("\n"))?;
    }
    if !failure.stderr.is_empty() {
        writeln!(out, "\nIts standard error:")?;
        failure.stderr.lines().try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
    }
    if let Some(reason) = &case.known_reason {
        writeln!(out, "\n{reason}")?;
    }
    writeln!(out, "\nReplay it:\n  {}", case.replay)
}

fn write_marked(
    instance: &Instance,
    assignment: &Assignment,
    feedback: &Feedback,
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_zero = |customer, campaign| feedback.zero_cells.binary_search(&(customer, campaign)).is_ok();
    let earns_nothing = |customer| feedback.earn_nothing.binary_search(&customer).is_ok();
    let total = assignment.rows().count();
    let worth_showing = assignment.rows().filter(|&(customer, row)| {
        total <= SHOWN_ROWS || earns_nothing(customer) || row.iter().any(|&campaign| is_zero(customer, campaign))
    });
    let shown = worth_showing.take(SHOWN_ROWS).collect_vec();
    for &(customer, row) in &shown {
        let cell = |&campaign| {
            printable(instance.campaign_name(campaign)) + if is_zero(customer, campaign) { " (zero cell)" } else { "" }
        };
        let mark = if earns_nothing(customer) { "  <- earns nothing" } else { "" };
        writeln!(out, "  {}: {}{mark}", printable(instance.customer_name(customer)), row.iter().map(cell).join(", "))?;
    }
    match total - shown.len() {
        0 if total == 0 => writeln!(out, "  nobody gets anything"),
        0 => Ok(()),
        hidden => writeln!(out, "  {} not shown; --json and --page have them all", count(hidden, "row")),
    }
}
