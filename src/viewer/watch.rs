//! Noticing that a file, or anything in a folder, has been saved.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// How many folders deep it looks. This also ends a loop of links.
const DEPTH: u32 = 3;

/// Each file with its time and length.
type Listing = Vec<(PathBuf, Option<SystemTime>, u64)>;

/// Watches by polling, which works alike on every system and for editors that save by renaming.
#[derive(Default)]
pub struct Watch {
    paths: Vec<PathBuf>,
    reported: Listing,
    latest: Listing,
}

impl Watch {
    pub fn new(path: Option<&Path>) -> Self {
        let mut watch = Self::default();
        watch.add(path.map(Path::to_owned));
        watch
    }

    /// Watches these too, from how they are now.
    pub fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            if !self.paths.contains(&path) {
                let listing = list(&path, DEPTH);
                self.reported.extend(listing.clone());
                self.latest.extend(listing);
                self.paths.push(path);
            }
        }
    }

    /// Whether there is a change, and it has lasted since the call before: a file half saved is not worth reading.
    pub fn has_changed(&mut self) -> bool {
        let now = self.paths.iter().flat_map(|path| list(path, DEPTH)).collect();
        let before = std::mem::replace(&mut self.latest, now);
        self.latest == before && std::mem::replace(&mut self.reported, before) != self.latest
    }
}

fn list(path: &Path, depth: u32) -> Listing {
    let Ok::<Metadata, _>(about) = path.metadata() else { return Listing::new() };
    if !about.is_dir() {
        return vec![(path.into(), about.modified().ok(), about.len())];
    }
    // Editors keep their scratch files hidden.
    let entries = fs::read_dir(path).into_iter().flatten().flatten();
    let entries = entries.filter(|entry| depth > 0 && !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut listing: Listing = entries.flat_map(|entry| list(&entry.path(), depth - 1)).collect();
    listing.sort_unstable();
    listing
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_save_is_reported_once_when_it_has_settled() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("sky")).unwrap();
        let mut watch = Watch::new(Some(folder.path()));
        let mut polls_after_writing = |name: &str| -> [bool; 3] {
            fs::write(folder.path().join(name), "text").unwrap();
            [(); 3].map(|()| watch.has_changed())
        };
        assert_eq!(polls_after_writing("sky/a.frag"), [false, true, false]);
        assert_eq!(polls_after_writing("sky/.a.frag.swp"), [false; 3]);
    }
}
