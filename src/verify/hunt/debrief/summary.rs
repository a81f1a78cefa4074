//! What a hunt tried, and how far that reaches.

use super::Debrief;
use crate::text::{count, grouped};
use crate::verify::reference::BUILT_IN_SAT_SOLVERS;
use crate::verify::{Ending, Extremes, GaveUp, OpenFormula, Size, Strength};

const SHOWN_LEFT_OPEN: usize = 3;

impl Debrief<'_> {
    /// One line for each fact.
    pub(crate) fn summary(&self) -> Vec<String> {
        let report = self.report;
        let [satisfiable, unsatisfiable] = [report.satisfiable, report.unsatisfiable].map(grouped);
        let (formulas, seconds) = (count(report.formulas, "formula"), self.elapsed.as_secs_f64());
        let (subject, version) = (self.subject.as_deref().unwrap_or("a reduction"), env!("CARGO_PKG_VERSION"));
        let mut lines = vec![
            format!("Checked {subject} with sat2mcap {version}: its exact MCAP solver against {BUILT_IN_SAT_SOLVERS}."),
            format!("Tried {formulas} in {seconds:.2} s: {satisfiable} satisfiable, {unsatisfiable} unsatisfiable."),
        ];
        lines.extend(self.normal_form.as_ref().map(|changes| format!("Normal form: {changes}.")));
        if report.encodings > 0 {
            lines.push(format!("Encoded {} to valid assignments.", count(report.encodings, "satisfying valuation")));
        }
        if report.witnesses > 0 {
            lines.push(format!("Decoded {}.", count(report.witnesses, "valid assignment")));
        }
        lines.extend(report.properties.sentence());
        // Without a counterexample, a suspect growth is the verdict's own reason.
        let growth = report.growth.as_ref().filter(|growth| !growth.suspect || report.counterexample.is_some());
        lines.extend(growth.map(|growth| growth.explanation.clone()));
        if report.too_large > 0 {
            lines.push(format!("{} had to be left out as too large.", count(report.too_large, "formula")));
        }
        if report.own_too_large > 0 {
            lines.push(format!("That includes {} of your own.", count(report.own_too_large, "formula")));
        }
        lines.extend(report.unrepeated.as_deref().map(unrepeated));
        if !report.left_open.is_empty() {
            let formulas = count(report.left_open.len(), "formula");
            lines.push(format!("{formulas} stayed open, which counts neither for nor against the reduction:"));
            let shown = &report.left_open[..report.left_open.len().min(SHOWN_LEFT_OPEN)];
            lines.extend(open_formulas(shown, report.left_open.len() as u64));
        }
        if report.undecided > 0 {
            lines.push(format!("On {} of them a solver left the question undecided:", grouped(report.undecided)));
            lines.extend(open_formulas(&report.undecided_formulas, report.undecided));
        }
        lines.extend(early_ending(&report.ending).map(|cause| format!("{cause} {}.", self.how_far())));
        if report.counterexample.is_none() {
            lines.extend(report.extremes.iter().flat_map(Extremes::lines));
            lines.extend(strength(report.strength));
        }
        lines
    }

    /// Where a hunt stood when it ended early.
    fn how_far(&self) -> String {
        let report = self.report;
        let planned = count(report.planned, "formula");
        match report.witnesses_waiting {
            _ if report.got_through() < report.planned => {
                format!("after {} of {planned}", grouped(report.got_through()))
            }
            0 => format!("during the last checks on its {planned}"),
            waiting => format!(
                "after the answers on all {planned}, with the encoder or decoder still untried on {}",
                grouped(waiting)
            ),
        }
    }
}

fn unrepeated(explanation: &str) -> String {
    format!(
        "A failure did not repeat when the program ran alone, so the hunt went on with one job. Copies of the program \
         may share a file, it may depend on chance, or the machine was busy. The failure: {}.",
        explanation.trim_end_matches('.')
    )
}

fn open_formulas(named: &[OpenFormula], total: u64) -> impl Iterator<Item = String> {
    let line = |open: &OpenFormula| {
        let side = match open.gave_up {
            GaveUp::Sat => "the SAT solver",
            GaveUp::Mcap => "the MCAP solver",
            GaveUp::Both => "both solvers",
        };
        let extent = Size { variables: open.variables, clauses: open.clauses };
        format!("  formula {} ({}; {extent}): {side} gave up", grouped(open.number), open.kind)
    };
    let more = total - named.len() as u64;
    named.iter().map(line).chain((more > 0).then(|| format!("  and {} more", grouped(more))))
}

fn early_ending(ending: &Ending) -> Option<&'static str> {
    match ending {
        Ending::Finished | Ending::NotStarted(_) => None,
        Ending::BudgetSpent => Some("The budget ran out"),
        Ending::Interrupted => Some("Ctrl-C ended the hunt"),
        Ending::SolverFault(_) => Some("A fault in a solver ended the hunt"),
        Ending::Undecided => Some("A run of undecided formulas ended the hunt early"),
    }
}

fn strength(strength: Strength) -> [String; 3] {
    [
        ("satisfiable formula that both sides decided", strength.satisfiable),
        ("unsatisfiable formula that both sides decided", strength.unsatisfiable),
        ("formula whose satisfying valuation was encoded", strength.encoded),
    ]
    .map(|(which, size)| format!("Largest {which}: {}.", size.map_or("none".into(), |size| size.to_string())))
}
