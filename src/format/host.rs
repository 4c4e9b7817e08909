//! What readers and writers share with the program that runs them: a way to reach the user, and a
//! record of the files in use.

use parking_lot::Mutex;
use std::path::{Path, PathBuf};
use std::{collections::BTreeSet, fs, sync::OnceLock};

/// Reaches the user. Without one, as in a library, nothing is shown.
pub struct Listener {
    pub tell: fn(&str),
    /// A [`Task`] begins, perhaps as a part of another.
    pub begin: fn(&str),
    /// The latest one ends.
    pub end: fn(),
}

static LISTENER: OnceLock<Listener> = OnceLock::new();
/// Every file that has been read, under its one true name.
static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
/// The temporary files and folders that exist now.
static TEMPORARY: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Sets the listener, once.
pub fn listen(listener: Listener) {
    LISTENER.get_or_init(|| listener);
}

pub fn tell(notice: &str) {
    if let Some(listener) = LISTENER.get() {
        (listener.tell)(notice);
    }
}

/// Work that may take long. The user is shown what it is, if it does, until this is dropped.
#[must_use]
pub struct Task(Option<&'static Listener>);

impl Task {
    pub fn begin(what: &str) -> Self {
        Self(LISTENER.get().inspect(|listener| (listener.begin)(what)))
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.0.inspect(|listener| (listener.end)());
    }
}

/// Records that a file is being read, so that no output replaces it without a copy.
pub(super) fn record_input(path: &Path) {
    INPUTS.lock().extend(fs::canonicalize(path));
}

/// Whether a file has been read, under any spelling of its path.
pub(super) fn is_input(path: &Path) -> bool {
    fs::canonicalize(path).is_ok_and(|path| INPUTS.lock().contains(&path))
}

/// A file or folder that is removed when this is dropped, or when the program is interrupted.
#[derive(Debug)]
pub struct Temporary(PathBuf);

impl Temporary {
    /// An empty folder among the system's temporary files.
    pub fn folder() -> anyhow::Result<Self> {
        let create = || Ok(tempfile::Builder::new().prefix("glscape-").tempdir()?.keep());
        Self::new(create).map_err(|error| {
            let parent = std::env::temp_dir();
            anyhow::anyhow!("cannot make a temporary folder in {} (TMPDIR): {}", parent.display(), error.kind())
        })
    }

    /// Takes charge of what `create` makes. An interruption waits, so it cannot miss it.
    pub fn new(create: impl FnOnce() -> std::io::Result<PathBuf>) -> std::io::Result<Self> {
        let mut existing = TEMPORARY.lock();
        let path = create()?;
        existing.insert(path.clone());
        Ok(Self(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Writes a file in this folder, or in one below it.
    pub fn write(&self, name: &str, bytes: &[u8]) -> anyhow::Result<()> {
        let path = self.0.join(name);
        let written = fs::create_dir_all(path.parent().unwrap_or(&self.0)).and_then(|()| fs::write(&path, bytes));
        written.map_err(|cause| anyhow::anyhow!("cannot write {}: {cause}", path.display()))
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut existing = TEMPORARY.lock();
        remove(&self.0);
        existing.remove(&self.0);
    }
}

/// Removes every temporary file and lets no more be made. It is for a program that is about to die.
pub fn abandon_temporary_files() {
    let existing = TEMPORARY.lock();
    existing.iter().for_each(|path| remove(path));
    std::mem::forget(existing);
}

fn remove(path: &Path) {
    // A draft that has been renamed is gone already.
    _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}
