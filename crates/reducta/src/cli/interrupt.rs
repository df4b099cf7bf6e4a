//! Signals and the time limit.
//!
//! Both ask the work to stop through its [`Control`]. A read from a pipe or one huge conversion
//! cannot hear that, so after a grace period the process ends, unless it has a result to save.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{OnceLock, mpsc};
use std::time::{Duration, Instant};
use std::{io, process, thread};

use super::{destination, signals, terminal};
use crate::job::{Error, ErrorKind};
use crate::{Control, Stop};

/// Long enough to finish reading most files, so that even a very short limit yields a basis.
pub const GRACE: Duration = Duration::from_millis(600);
/// `timeout` signals both its child and its process group. So prompt a repeat is the same request.
const ECHO: Duration = Duration::from_millis(200);

/// How long a last message may wait for its reader.
const LAST_WORDS: Duration = Duration::from_millis(200);

/// The results that a stop leads to, or that are too dear to lose.
static AWAITED: AtomicUsize = AtomicUsize::new(0);
static SPARES_STREAMS: AtomicBool = AtomicBool::new(false);
/// The number of the first signal, and when it came.
static FIRST_SIGNAL: OnceLock<(u8, Instant)> = OnceLock::new();

/// Cancels `control` on the first signal, quits on the second, and enforces the time limit.
pub fn watch(control: &Control, time_limit: Option<Duration>) -> io::Result<()> {
    let control = control.clone();
    signals::listen(move |signal| {
        let is_first = FIRST_SIGNAL.set((signal, Instant::now())).is_ok();
        control.cancel();
        let must_quit = match is_first {
            true => quit_unless_saving(GRACE, Stop::Cancelled).is_err(),
            false => FIRST_SIGNAL.get().is_some_and(|(_, first)| first.elapsed() > ECHO),
        };
        if must_quit {
            quit(Stop::Cancelled);
        }
    })?;
    time_limit.map_or(Ok(()), |limit| quit_unless_saving(limit.saturating_add(GRACE), Stop::TimeLimit))
}

/// From now on a stop leads to a result, which only a second signal cuts short.
pub fn wait_for_result() {
    AWAITED.fetch_add(1, Ordering::Relaxed);
}

/// Takes back one [`wait_for_result`].
pub fn stop_waiting() {
    AWAITED.fetch_sub(1, Ordering::Relaxed);
}

/// From now on a first signal, as the time limit always does, lets an output that has begun go on to its end.
pub fn spare_streams() {
    SPARES_STREAMS.store(true, Ordering::Relaxed);
}

/// `status`, or 128 plus the signal in place of the status of an interruption.
pub fn exit_status(status: u8) -> u8 {
    let is_interruption = status == ErrorKind::Stopped(Stop::Cancelled).exit_status();
    FIRST_SIGNAL.get().filter(|_| is_interruption).map_or(status, |(signal, _)| 128 + signal)
}

fn quit_unless_saving(delay: Duration, stop: Stop) -> io::Result<()> {
    let watchdog = move || {
        thread::sleep(delay);
        let is_spared = stop == Stop::TimeLimit || SPARES_STREAMS.load(Ordering::Relaxed);
        let is_half_read = is_spared && destination::has_streamed();
        if AWAITED.load(Ordering::Relaxed) == 0 && !is_half_read {
            quit(stop);
        }
    };
    thread::Builder::new().spawn(watchdog).map(drop)
}

fn quit(stop: Stop) -> ! {
    let _no_new_draft = destination::discard_drafts();
    let (error, (said, heard)) = (Error::from(stop), mpsc::channel());
    let status = exit_status(error.kind().exit_status());
    // Standard error may be a pipe that nobody reads.
    let speaker = thread::Builder::new().spawn(move || {
        terminal::clear_progress();
        match destination::has_streamed() {
            true => terminal::say("error", format!("{stop}, so the output is cut short")),
            false => terminal::say("error", error),
        }
        said.send(())
    });
    let _ = speaker.map(|_| heard.recv_timeout(LAST_WORDS));
    process::exit(status.into())
}
