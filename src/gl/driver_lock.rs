//! A lock round the driver.
//!
//! Before llvmpipe (Mesa 22.3) maps a texture or a buffer, it searches the pending work of every context of the
//! process, without a lock. It crashes if another thread is adding to that work just then.

use parking_lot::{ReentrantMutex, ReentrantMutexGuard};

static DRIVER: ReentrantMutex<()> = ReentrantMutex::new(());

/// While it lives, other threads wait.
pub type Guard = ReentrantMutexGuard<'static, ()>;

/// A thread that holds the lock may take it again.
pub fn acquire() -> Guard {
    DRIVER.lock()
}

/// A value whose destructor calls GL, and so takes the lock.
pub struct LockOnDrop<T> {
    pub value: T,
    /// Taken as the drop begins. Fields are dropped in order, so it outlasts `value`.
    guard: Option<Guard>,
}

impl<T> LockOnDrop<T> {
    /// Wraps a value. It holds no lock until it is dropped.
    pub fn new(value: T) -> Self {
        Self { value, guard: None }
    }
}

impl<T> Drop for LockOnDrop<T> {
    fn drop(&mut self) {
        self.guard = Some(acquire());
    }
}
