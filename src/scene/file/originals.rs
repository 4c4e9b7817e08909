//! `--assets`: finds an original sample's files by the stems in a scene's `[originals]` table.

use super::{
    overlay::{Entry, Overlay},
    scene::Scene,
};
use crate::{
    format::{mesh, texture},
    setting::Slot,
};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// How many folders deep to look.
const DEEPEST: usize = 8;

impl Scene {
    /// Lays `[originals]` over the settings, with each stem replaced by its file below `folder`.
    ///
    /// A file that is not there leaves ours in place. The table's other values, such as a camera, suit the
    /// original's data, so they apply only if its first file and all its models were found.
    pub fn use_originals(&mut self, folder: &Path) -> Result<()> {
        let files = files_below(folder).with_context(|| format!("--assets {}", folder.display()))?;
        let Overlay { entries, mut models } = self.originals.clone();
        let (mut found, mut missing): (Vec<String>, Vec<String>) = Default::default();
        let mut resolve = |entry: &mut Entry, is_mesh: bool| -> bool {
            let stem: String = entry.value.as_str().unwrap_or("").into();
            let file = find(&files, &stem, is_mesh);
            match file {
                Some(file) => {
                    entry.value = std::path::absolute(file)
                        .unwrap_or(file.clone())
                        .to_string_lossy()
                        .as_ref()
                        .into();
                    found.push(file.strip_prefix(folder).unwrap_or(file).display().to_string());
                }
                None => missing.push(stem),
            }
            file.is_some()
        };

        let names_file = |entry: &Entry| -> bool {
            let is_file = self
                .settings
                .clone()
                .field(&entry.key)
                .is_ok_and(|field| matches!(field.slot, Slot::File(_)));
            is_file && entry.value.as_str().is_some_and(|stem| !stem.is_empty())
        };
        let (mut replaced, values): (Vec<Entry>, Vec<Entry>) = entries.into_iter().partition(names_file);
        let mut results: Vec<bool> = Vec::new();
        replaced.retain_mut(|entry| {
            results.push(resolve(entry, entry.key.ends_with(".mesh")));
            results[results.len() - 1]
        });
        results.truncate(1);
        for entry in models
            .iter_mut()
            .flatten()
            .flatten()
            .filter(|entry| ["file", "texture"].contains(&entry.key.as_str()))
        {
            results.push(resolve(entry, entry.key == "file"));
        }

        let whole = results.iter().all(|&was_found| was_found);
        replaced.extend(values.into_iter().filter(|_| whole));
        self.apply(&Overlay { entries: replaced, models: models.filter(|_| whole) })?;
        self.report(folder, found, missing, whole);
        Ok(())
    }

    fn report(&mut self, folder: &Path, mut found: Vec<String>, mut missing: Vec<String>, whole: bool) {
        let about = format!("--assets {}", folder.display());
        if found.is_empty() && missing.is_empty() {
            self.notices
                .push(format!("{about}: replaced nothing, because {} has no original's files", self.name));
        }
        for (names, what) in
            [(&mut found, "replaced ours with"), (&mut missing, "kept ours, as it did not find a readable")]
        {
            names.sort();
            names.dedup();
            self.notices
                .extend((!names.is_empty()).then(|| format!("{about}: {what} {}", names.join(", "))));
        }
        if !whole && !found.is_empty() {
            self.notices
                .push(format!("{about}: kept our layout and models, as the original's are not all there"));
        }
    }
}

/// The readable file with this stem in any case: lossless before JPEG, then the one nearest the top.
fn find<'a>(files: &'a [PathBuf], stem: &str, is_mesh: bool) -> Option<&'a PathBuf> {
    let readable = |file: &Path| -> bool {
        if is_mesh {
            mesh::is_readable(file)
        } else {
            texture::is_readable(file) || crate::format::heightmap::is_readable(file)
        }
    };
    let lossy = |file: &Path| {
        file.extension()
            .is_some_and(|ending| ["jpg", "jpeg"].iter().any(|jpeg| ending.eq_ignore_ascii_case(jpeg)))
    };
    let named = files
        .iter()
        .filter(|file| file.file_stem().is_some_and(|name| name.eq_ignore_ascii_case(stem)) && readable(file));
    named.min_by_key(|file| (!is_mesh && !texture::is_readable(file), lossy(file), file.components().count(), *file))
}

fn files_below(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let listed = |folder: &Path| -> std::io::Result<Vec<PathBuf>> {
        Ok(folder.read_dir()?.flatten().map(|entry| entry.path()).collect())
    };
    let mut files: Vec<PathBuf> = Vec::new();
    let mut level = listed(folder)?;
    for _ in 0..DEEPEST {
        let (folders, plain): (Vec<PathBuf>, Vec<PathBuf>) = level.into_iter().partition(|path| path.is_dir());
        files.extend(plain);
        level = folders
            .iter()
            .flat_map(|folder| listed(folder).unwrap_or_default())
            .collect();
    }
    Ok(files)
}
