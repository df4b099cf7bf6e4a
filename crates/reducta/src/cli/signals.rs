//! The signals that ask the command to stop: Ctrl-C, and on Unix those of `timeout`, Slurm, a closed terminal
//! and a limit on CPU time. Also those by which a limit on memory or on file sizes would end it uncleanly.

use std::io;

/// Calls `on_signal` with the number of each, on a thread of its own. Call it before any other thread starts.
#[cfg(unix)]
pub fn listen(mut on_signal: impl FnMut(u8) + Send + 'static) -> io::Result<()> {
    use nix::sys::signal::{SigSet, Signal};

    // `nohup`, and a shell that runs a job in the background, ignore some on purpose.
    let stops = [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGXCPU];
    let heard: SigSet = stops.into_iter().filter(|&signal| !is_ignored(signal as i32)).collect();
    // Later threads inherit the block, so no handler runs, not even that of a Python that hosts the command.
    heard.thread_block()?;
    // With this one blocked, a file that outgrows its limit is a write that fails.
    SigSet::from(Signal::SIGXFSZ).thread_block()?;
    exit_on_abort()?;
    let wait = move || {
        let mut is_first = true;
        while let Ok(signal) = heard.wait() {
            // The system repeats SIGXCPU every second, which is no request to quit at once.
            if std::mem::take(&mut is_first) || signal != Signal::SIGXCPU {
                on_signal(signal as u8);
            }
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}

/// A failed allocation aborts, after saying so. This makes it end as any other limit does, with no file left over.
#[cfg(unix)]
#[allow(unsafe_code, reason = "stable Rust has no hook for a failed allocation")]
fn exit_on_abort() -> io::Result<()> {
    use nix::libc;
    use nix::sys::signal::{SigHandler, Signal, signal};

    use crate::job::ErrorKind;

    extern "C" fn on_abort(_: libc::c_int) {
        const MESSAGE: &str = "error: the run cannot go on, most likely because the memory ran out\n";
        super::destination::try_discard_drafts();
        // SAFETY: the pointer and the length are those of one string.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(ErrorKind::Limit.exit_status().into())
        }
    }
    // SAFETY: Rust aborts only after the allocator has returned, so the handler may free the names of the drafts.
    // It waits for no other lock, and never returns.
    unsafe { signal(Signal::SIGABRT, SigHandler::Handler(on_abort)) }?;
    Ok(())
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "no crate asks this without also replacing the handler")]
fn is_ignored(signal: i32) -> bool {
    use nix::libc;

    // SAFETY: zeros are a valid `sigaction`, and with a null new action the call only fills in the present one.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut present) == 0 && present.sa_sigaction == libc::SIG_IGN
    }
}

/// Calls `on_signal` at each Ctrl-C, with the number that Unix gives it.
#[cfg(not(unix))]
pub fn listen(mut on_signal: impl FnMut(u8) + Send + 'static) -> io::Result<()> {
    ctrlc::set_handler(move || on_signal(2)).map_err(io::Error::other)
}
