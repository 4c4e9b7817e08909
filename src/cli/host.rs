//! Connects the readers and writers to the terminal: notices, a progress bar, and Ctrl-C.

use super::console;
use crate::format::host::{self, Listener};
use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::Mutex;

/// Call it once, before any file is touched.
pub fn install() {
    host::listen(Listener { tell: console::tell, progress: show_progress });

    // This fails where Ctrl-C is ignored, as in a shell's background job, and so it should stay.
    _ = ctrlc::try_set_handler(|| {
        host::abandon_temporary_files();
        die_of_interruption();
    });
}

fn die_of_interruption() -> ! {
    // A shell leaves a script's loop only if the signal itself ended the program.
    #[cfg(unix)]
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
    std::process::exit(130)
}

fn show_progress(done: u64, total: u64) {
    static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);
    let mut bar = BAR.lock();

    if done == total {
        bar.take().inspect(ProgressBar::finish_and_clear);
        return;
    }
    let new_bar = || {
        let style = ProgressStyle::with_template("reading {wide_bar} {pos} of {len} tiles");
        ProgressBar::new(total).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
    };
    bar.get_or_insert_with(new_bar).set_position(done);
}
