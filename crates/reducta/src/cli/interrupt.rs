//! Ctrl-C and the time limit.
//!
//! Both ask the work to stop through its [`Control`]. A read from a pipe or one huge conversion
//! cannot hear that, so after a grace period the process ends, unless it has a result to save.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{io, process, thread};

use crate::cli::{destination, terminal};
use crate::{Control, Stop};

/// Long enough to finish reading most files, so that even a very short limit yields a basis.
const GRACE: Duration = Duration::from_millis(600);

static RESULT_IS_COMING: AtomicBool = AtomicBool::new(false);

/// Cancels `control` on the first Ctrl-C, quits on the second, and enforces the time limit.
pub fn watch(control: &Control, time_limit: Option<Duration>) -> io::Result<()> {
    let control = control.clone();
    let mut is_first = true;
    let on_ctrl_c = move || {
        control.cancel();
        if !std::mem::take(&mut is_first) || quit_unless_saving(GRACE, Stop::Cancelled).is_err() {
            quit(Stop::Cancelled);
        }
    };
    ctrlc::set_handler(on_ctrl_c).map_err(io::Error::other)?;
    time_limit.map_or(Ok(()), |limit| quit_unless_saving(limit.saturating_add(GRACE), Stop::TimeLimit))
}

/// From now on a stop leads to a result, which only a second Ctrl-C cuts short.
pub fn wait_for_result() {
    RESULT_IS_COMING.store(true, Ordering::Relaxed);
}

fn quit_unless_saving(delay: Duration, stop: Stop) -> io::Result<()> {
    let watchdog = move || {
        thread::sleep(delay);
        if !RESULT_IS_COMING.load(Ordering::Relaxed) {
            quit(stop);
        }
    };
    thread::Builder::new().spawn(watchdog).map(drop)
}

fn quit(stop: Stop) -> ! {
    terminal::clear_progress();
    let _no_new_draft = destination::discard_drafts();
    process::exit(terminal::report("error", &stop.into()).into())
}
