//! Cleans up at a signal, and then dies of it: a shell stops its loop only for a child that did.

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::leftovers::{CTRL_C_DEFERRED, CTRL_C_PRESSED, Leftover, clean_up, leftovers};

/// Wrappers such as `timeout` pass a signal on, so one Ctrl-C can arrive twice within this time.
const ECHO: Duration = Duration::from_millis(100);

pub(super) fn listen() {
    let ignored = ignored_signals();
    if ignored & bit(SIGCHLD) != 0 {
        // While it is ignored, a child's exit code is lost. Any handler ends that.
        let _ = signal_hook::flag::register(SIGCHLD, std::sync::Arc::default());
    }
    // With a handler, a write beyond the limit on file size fails like any other, and its temporary file is removed.
    let _ = signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default());
    let wanted = [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter().filter(|&signal| ignored & bit(signal) == 0);
    let Ok(mut signals) = Signals::new(wanted) else { return };
    std::thread::spawn(move || {
        let mut first_ctrl_c: Option<Instant> = None;
        for signal in signals.forever() {
            let deferred = signal == SIGINT && CTRL_C_DEFERRED.load(Ordering::SeqCst);
            match first_ctrl_c {
                None if deferred => {
                    first_ctrl_c = Some(Instant::now());
                    stop_commands();
                }
                Some(first) if deferred && first.elapsed() < ECHO => {}
                _ => die_of(signal),
            }
        }
    });
}

fn stop_commands() {
    CTRL_C_PRESSED.store(true, Ordering::SeqCst);
    for leftover in leftovers().iter() {
        if let Leftover::Command(family) = leftover {
            family.kill();
        }
    }
}

fn die_of(signal: i32) -> ! {
    let _lock = clean_up();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

fn bit(signal: i32) -> u64 {
    1 << (signal - 1)
}

/// The signals that our parent told us to ignore, as `nohup` does. `sigaction` would need unsafe code.
fn ignored_signals() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // Where the system does not tell, go by the trace of `nohup`: it leaves no output on a terminal.
    mask.unwrap_or_else(|| if io::stdout().is_terminal() || io::stderr().is_terminal() { 0 } else { bit(SIGHUP) })
}
