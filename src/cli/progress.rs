//! A line on the terminal that says what is being worked on, once that has gone on for a while.

use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::Mutex;
use std::io::{self, IsTerminal};
use std::thread;
use std::time::{Duration, Instant};

/// Quicker work shows nothing.
const DELAY: Duration = Duration::from_millis(1500);
const PERIOD: Duration = Duration::from_millis(150);

struct Work {
    /// What is being done and since when, each a part of the one before.
    tasks: Vec<(String, Instant)>,
    line: Option<ProgressBar>,
}

static WORK: Mutex<Work> = Mutex::new(Work { tasks: Vec::new(), line: None });

/// Keeps the line up to date from now on.
pub fn watch() {
    if io::stderr().is_terminal() {
        thread::spawn(|| {
            loop {
                thread::sleep(PERIOD);
                WORK.lock().show();
            }
        });
    }
}

pub fn begin(task: &str) {
    WORK.lock().tasks.push((task.into(), Instant::now()));
}

pub fn end() {
    let mut work = WORK.lock();
    work.tasks.pop();
    if work.tasks.is_empty() {
        work.clear();
    }
}

/// Takes the line away while something else is printed.
pub fn hidden_for(print: impl FnOnce()) {
    let mut work = WORK.lock();
    work.clear();
    print();
}

impl Work {
    fn show(&mut self) {
        let (Some((_, began)), Some((task, _))) = (self.tasks.first(), self.tasks.last()) else {
            return;
        };
        if began.elapsed() < DELAY {
            return;
        }

        let line = self.line.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            ProgressBar::new_spinner().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        });
        line.set_message(format!("{} s: {task}", began.elapsed().as_secs()));
        line.tick();
    }

    fn clear(&mut self) {
        self.line.take().inspect(ProgressBar::finish_and_clear);
    }
}
