//! Runs a hunt on a thread of its own, shows its progress, and does not wait for it beyond Ctrl-C or the budget.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::terminal;
use crate::interrupt;
use crate::verify::{Candidate, Ending, HuntOptions, HuntReport, OVERTIME, Plan, Progress, Stage, hunt_by_plan};

const POLL: Duration = Duration::from_millis(50);
/// How long a hunt has to end by itself. A solver does not hear of Ctrl-C.
const GRACE: Duration = Duration::from_millis(500);
/// Where there is no terminal, shrinking writes a line this often.
const LINE_INTERVAL: Duration = Duration::from_secs(2);

pub(super) fn hunt(candidate: impl Candidate + Send + 'static, plan: Plan, options: HuntOptions) -> HuntReport {
    interrupt::defer_ctrl_c();
    let start = Instant::now();
    let overtime = if candidate.is_slow() { OVERTIME } else { Duration::ZERO };
    let progress = Arc::new(Progress::default());
    let (sender, receiver) = channel();
    let hunter = std::thread::spawn({
        let progress = Arc::clone(&progress);
        move || drop(sender.send(hunt_by_plan(&candidate, &plan, &options, &progress)))
    });
    let mut display = Display { bar: terminal::progress_bar(0, "formulas"), has_message: false, last_line: None };
    let ending = loop {
        match receiver.recv_timeout(POLL) {
            Ok(report) => return report,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(hunter.join().expect_err("a hunt that returns sends its report"))
            }
        }
        display.show(&progress);
        if interrupt::ctrl_c_pressed() {
            break Ending::Interrupted;
        } else if options.budget.is_some_and(|budget| start.elapsed() >= budget.saturating_add(overtime)) {
            break Ending::BudgetSpent;
        }
    };
    receiver.recv_timeout(GRACE).unwrap_or_else(|_| progress.read(|_, report| HuntReport { ending, ..report.clone() }))
}

struct Display {
    bar: ProgressBar,
    has_message: bool,
    /// When the last line on shrinking was written.
    last_line: Option<Instant>,
}

impl Display {
    fn show(&mut self, progress: &Progress) {
        let (stage, activity, done, planned) =
            progress.read(|stage, report| (stage, report.activity(stage), report.got_through(), report.planned));
        let Some(activity) = activity else {
            if std::mem::take(&mut self.has_message) {
                self.bar = terminal::progress_bar(planned, "formulas").with_elapsed(self.bar.elapsed());
            }
            self.bar.set_length(planned);
            return self.bar.set_position(done);
        };
        let is_due = self.last_line.is_none_or(|last| last.elapsed() >= LINE_INTERVAL);
        if matches!(stage, Stage::Shrinking { .. }) && self.bar.is_hidden() && is_due {
            self.last_line = Some(Instant::now());
            terminal::note(&activity);
        }
        self.show_message(activity);
    }

    fn show_message(&mut self, message: String) {
        if !std::mem::replace(&mut self.has_message, true) {
            self.bar.set_style(ProgressStyle::default_spinner());
        }
        self.bar.set_message(message);
    }
}
