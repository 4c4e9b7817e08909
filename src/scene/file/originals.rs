//! `--assets`: finds an original sample's files by the stems in a scene's `[originals]` table.

use super::overlay::{Entry, Overlay};
use super::{built_in::BUILT_IN, scene::Scene};
use crate::format::{Source, contents, heightmap, mesh, texture};
use crate::setting::Slot;
use anyhow::{Context, Result, ensure};
use std::{cmp::Reverse, path::Path};

/// The fewest of a sample's files that tell it from a folder which happens to have a `Heightmap.png`.
const FEWEST_TO_RECOGNISE: usize = 3;

/// The built-in scene whose original's data a ZIP or a folder holds.
pub fn recognise(path: &Path) -> Option<&'static str> {
    let files = files_in(path).ok()?;
    let count_found = |name: &'static str| -> Option<(usize, &'static str)> {
        let mut search = Search::among(&files);
        Scene::built_in(name).ok()?.with_files_of(&mut search);
        Some((search.found.len(), name))
    };
    let (found, name) = BUILT_IN
        .into_iter()
        .filter_map(count_found)
        .min_by_key(|&(found, _)| Reverse(found))?;
    (found >= FEWEST_TO_RECOGNISE).then_some(name)
}

fn files_in(path: &Path) -> Result<Vec<Source>> {
    let download = Source::File(path.to_owned());
    ensure!(!download.is_file(), "this is neither a folder nor a ZIP; unpack it first");
    contents::all_files(&download)
}

impl Scene {
    /// Lays `[originals]` over the settings, with each stem replaced by its file in a folder or a ZIP.
    ///
    /// A file that is not there leaves ours in place. The table's other values, such as a camera,
    /// suit the original's data, so they apply only if its first file and all its models were found.
    pub fn use_originals(&mut self, download: &Path) -> Result<()> {
        let about = format!("--assets {}", download.display());
        let files = files_in(download).context(about.clone())?;
        let mut search = Search::among(&files);
        let (overlay, whole) = self.with_files_of(&mut search);
        self.apply(&overlay)?;
        if !search.found.is_empty() {
            self.stand_ins = Overlay::default();
        }

        let below = |file: &&Source| {
            file.path()
                .strip_prefix(download)
                .unwrap_or(file.path())
                .display()
                .to_string()
        };
        let mut found: Vec<String> = search.found.iter().map(below).collect();
        found.sort_unstable();
        let (found, missing) = (found.join(", "), search.missing.join(", "));
        let notices = [
            (
                found.is_empty() && missing.is_empty(),
                format!("replaced nothing, because {} has no original's files", self.name),
            ),
            (!found.is_empty(), format!("replaced ours with {found}")),
            (!missing.is_empty(), format!("kept ours, as it did not find a readable {missing}")),
            (
                !whole && !found.is_empty(),
                "kept our layout and models, as the original's are not all there".to_owned(),
            ),
        ];
        let due = notices.into_iter().filter(|(is_due, _)| *is_due);
        self.notices
            .extend(due.map(|(_, notice)| format!("{about}: {notice}")));
        Ok(())
    }

    /// What applies of `[originals]`, with files in place of stems, and whether that is the whole layout.
    fn with_files_of(&self, search: &mut Search) -> (Overlay, bool) {
        let Overlay { entries, mut models, passes } = self.originals.clone();
        let mut settings = self.settings.clone();
        let mut names_file = |entry: &Entry| {
            let is_file = settings
                .field(&entry.key)
                .is_ok_and(|field| matches!(field.slot, Slot::File(_)));
            is_file && entry.value.as_str().is_some_and(|stem| !stem.is_empty())
        };
        let (stems, values): (Vec<Entry>, Vec<Entry>) = entries.into_iter().partition(|entry| names_file(entry));

        let mut whole = true;
        let mut entries: Vec<Entry> = Vec::new();
        for (index, mut entry) in stems.into_iter().enumerate() {
            let is_mesh = entry.key.ends_with(".mesh");
            let was_found = search.resolve(&mut entry, is_mesh);
            whole &= was_found || index > 0;
            entries.extend(was_found.then_some(entry));
        }
        for entry in models.iter_mut().flatten().flatten() {
            match entry.key.as_str() {
                "file" => whole &= search.resolve(entry, true),
                "texture" => whole &= search.resolve(entry, false),
                _ => {}
            }
        }

        entries.extend(values.into_iter().filter(|_| whole));
        (
            Overlay {
                entries,
                models: models.filter(|_| whole),
                passes: passes.filter(|_| whole),
            },
            whole,
        )
    }
}

/// Looks files up by their stems, and remembers how that went.
struct Search<'a> {
    files: &'a [Source],
    found: Vec<&'a Source>,
    missing: Vec<String>,
}

impl<'a> Search<'a> {
    fn among(files: &'a [Source]) -> Self {
        Self { files, found: Vec::new(), missing: Vec::new() }
    }

    /// Puts the file in place of an entry's stem, and tells whether there was one.
    fn resolve(&mut self, entry: &mut Entry, is_mesh: bool) -> bool {
        let stem = entry.value.as_str().unwrap_or_default().to_owned();
        let Some(file) = self.find(&stem, is_mesh) else {
            if let Err(place) = self.missing.binary_search(&stem) {
                self.missing.insert(place, stem);
            }
            return false;
        };

        let path = std::path::absolute(file.path()).unwrap_or_else(|_| file.path().to_owned());
        entry.value = path.to_string_lossy().as_ref().into();
        if !self.found.contains(&file) {
            self.found.push(file);
        }
        true
    }

    /// The readable file with this stem in any case. A whole SDK may have several, so the one nearest
    /// those already found is taken: lossless before JPEG, and then the one nearest the top.
    fn find(&self, stem: &str, is_mesh: bool) -> Option<&'a Source> {
        let is_named = |file: &&Source| {
            file.path()
                .file_stem()
                .is_some_and(|name| name.eq_ignore_ascii_case(stem))
        };
        let is_readable =
            |file: &&Source| if is_mesh { mesh::is_model(file) } else { heightmap::is_readable(file.path()) };
        let is_lossy = |path: &Path| {
            ["jpg", "jpeg"]
                .iter()
                .any(|jpeg| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(jpeg)))
        };
        let neighbours = |path: &Path| {
            self.found
                .iter()
                .filter(|found| found.path().parent() == path.parent())
                .count()
        };

        self.files
            .iter()
            .filter(is_named)
            .filter(is_readable)
            .min_by_key(|file| {
                let path = file.path();
                let is_second_best = !is_mesh && !texture::is_readable(path);
                (is_second_best, Reverse(neighbours(path)), is_lossy(path), path.components().count(), path)
            })
    }
}
