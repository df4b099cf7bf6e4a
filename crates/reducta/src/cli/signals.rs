//! The signals that ask the command to stop: Ctrl-C, and on Unix those of `timeout`, Slurm and a closed terminal.

use std::io;

/// Calls `on_signal` with the number of each, on a thread of its own. Call it before any other thread starts.
#[cfg(unix)]
pub fn listen(mut on_signal: impl FnMut(u8) + Send + 'static) -> io::Result<()> {
    use nix::sys::signal::{SigSet, Signal};

    // `nohup`, and a shell that runs a job in the background, ignore some on purpose.
    let stops = [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP];
    let heard: SigSet = stops.into_iter().filter(|&signal| !is_ignored(signal as i32)).collect();
    // Later threads inherit the block, so no handler runs, not even that of a Python that hosts the command.
    heard.thread_block()?;
    let wait = move || {
        while let Ok(signal) = heard.wait() {
            on_signal(signal as u8);
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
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
