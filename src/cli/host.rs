//! Connects the readers and writers to the terminal: notices, progress, and the signals that end a program.

use super::{console, progress};
use crate::format::host::{self, Listener};

/// Call it once, before any file is touched.
pub fn install() {
    host::listen(Listener { tell: console::tell, begin: progress::begin, end: progress::end });
    progress::watch();

    // This fails where Ctrl-C is ignored, as in a shell's background job, and so it should stay.
    _ = ctrlc::try_set_handler(|| die_of(SIGINT));
    #[cfg(unix)]
    catch_termination();
}

const SIGINT: i32 = 2;

fn die_of(signal: i32) -> ! {
    host::abandon_temporary_files();

    // A shell leaves a script's loop only if the signal itself ended the program.
    #[cfg(unix)]
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
    std::process::exit(128 + signal)
}

/// For `kill`, a closed terminal and a batch queue's limits. `ctrlc` takes either all of its signals or none, and
/// `nohup` ignores just one.
#[cfg(unix)]
fn catch_termination() {
    use std::sync::atomic::{AtomicI32, Ordering};
    use std::{io::Read, os::fd::IntoRawFd};

    // A handler may do next to nothing, so it passes its signal to a thread through a pipe.
    static PIPE: AtomicI32 = AtomicI32::new(-1);
    extern "C" fn pass_on(signal: i32) {
        unsafe { libc::write(PIPE.load(Ordering::Relaxed), [signal as u8].as_ptr().cast(), 1) };
    }

    let Ok((mut reader, writer)) = std::io::pipe() else { return };
    PIPE.store(writer.into_raw_fd(), Ordering::Relaxed);
    std::thread::spawn(move || {
        let mut signal = [0_u8];
        if reader.read_exact(&mut signal).is_ok() {
            die_of(signal[0].into());
        }
    });

    for signal in [libc::SIGTERM, libc::SIGHUP, libc::SIGXCPU] {
        if unsafe { libc::signal(signal, libc::SIG_IGN) } != libc::SIG_IGN {
            unsafe { libc::signal(signal, pass_on as *const () as libc::sighandler_t) };
        }
    }

    // A write beyond `ulimit -f` then fails like any other.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}
