//! Our own threads, in which every parallel iterator runs.
//!
//! Rayon's global pool will not do for a library. A caller's threads in it may all be waiting for
//! the driver's lock, and one that waits for our work would pick up the caller's other jobs
//! meanwhile, in the middle of a sequence of GL calls.

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder, prelude::*};
use std::{cell::Cell, panic::resume_unwind, sync::OnceLock, thread};

static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();

thread_local! {
    /// Whether this thread belongs to a pool of ours.
    static IS_OURS: Cell<bool> = const { Cell::new(false) };
}

/// A pool of so many threads, or of one for each core if that is 0.
pub fn pool(threads: usize) -> Result<ThreadPool, ThreadPoolBuildError> {
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .start_handler(|_| IS_OURS.set(true))
        .build()
}

/// Sets how many threads [`run`] uses. It must come before the first `run`.
pub fn use_threads(threads: usize) -> Result<(), ThreadPoolBuildError> {
    let pool = pool(threads)?;
    POOL.get_or_init(|| Some(pool));
    Ok(())
}

/// Runs `work`, whose parallel iterators then use our pool and not the caller's.
pub fn run<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut result = None;
    install(Box::new(|| result = Some(work())));
    result.expect("the work has run")
}

/// Fills `values` in rows of `length`, each by a call of `fill` with its number.
///
/// The function is `dyn`, here and below, so that rayon is compiled once and not for each caller.
pub fn fill_rows<T: Send>(values: &mut [T], length: usize, fill: &(dyn Fn(usize, &mut [T]) + Sync)) {
    let rows = values.par_chunks_mut(length.max(1)).enumerate();
    run(|| rows.for_each(|(number, row)| fill(number, row)));
}

fn install(work: Box<dyn FnOnce() + Send + '_>) {
    if IS_OURS.get() {
        return work();
    }
    let Some(pool) = POOL.get_or_init(|| pool(0).ok()) else { return work() };
    if rayon::current_thread_index().is_none() {
        return pool.install(work);
    }

    // A plain thread only waits, where one of the caller's pool would take on other jobs.
    thread::scope(|scope| {
        scope
            .spawn(|| pool.install(work))
            .join()
            .unwrap_or_else(|panic| resume_unwind(panic))
    })
}
