//! Standard error: messages and the progress bar.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::job::frame::{Error, printable};
use crate::{Control, Progress};

/// Work that ends sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_secs(1);
const BAR_STEPS: u64 = 1000;

static BAR: OnceLock<ProgressBar> = OnceLock::new();
static IS_CLEARED: AtomicBool = AtomicBool::new(false);

/// Prints a labelled message. Unlike `eprintln!`, it does not panic when standard error is closed.
pub fn say(label: &str, message: impl Display) {
    // A message may quote any argument.
    let message = message.to_string().split('\n').map(printable).collect::<Vec<_>>().join("\n");
    let print = || drop(io::stderr().write_all(format!("{label}: {message}\n").as_bytes()));
    match BAR.get() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// Prints an error, and returns its exit status.
pub fn report(label: &str, error: &Error) -> u8 {
    say(label, error);
    error.kind().exit_status()
}

/// Makes `control` draw a bar during long work, if standard error is a terminal.
pub fn with_progress_bar(control: Control) -> Control {
    if !io::stderr().is_terminal() {
        return control;
    }
    let start = Instant::now();
    control.with_progress(move |Progress { stage, fraction, .. }| {
        if start.elapsed() >= BAR_DELAY && !IS_CLEARED.load(Ordering::Relaxed) {
            let bar = BAR.get_or_init(|| new_bar(start));
            bar.set_message(stage);
            bar.set_position((fraction * BAR_STEPS as f64) as u64);
        }
    })
}

/// Removes the bar for good, before the result is written.
pub fn clear_progress() {
    IS_CLEARED.store(true, Ordering::Relaxed);
    if let Some(bar) = BAR.get() {
        bar.finish_and_clear();
    }
}

fn new_bar(start: Instant) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{wide_bar}] {percent:>3}% {elapsed}")
        .expect("the template is valid")
        .progress_chars("=> ");
    let bar = ProgressBar::new(BAR_STEPS).with_style(style).with_elapsed(start.elapsed());
    bar.enable_steady_tick(Duration::from_millis(250));
    bar
}
