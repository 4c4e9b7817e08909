//! Searching folders and archives for the files that matter.

use super::limits::{MAX_DEPTH, MAX_FILES};
use super::source::Source;
use anyhow::{Context, Result, ensure};

/// Every file below a folder or in an archive, nearest the top first. Archives that lie in a folder
/// are searched too. What cannot be listed is passed over.
pub fn all_files(folder: &Source) -> Result<Vec<Source>> {
    let mut files: Vec<Source> = Vec::new();
    let mut level = visible_children(folder)?;
    for _ in 0..=MAX_DEPTH {
        let (folders, plain): (Vec<Source>, Vec<Source>) = level.into_iter().partition(Source::is_folder);
        files.extend(plain);
        // Someone has named their whole disk.
        if files.len() + folders.len() > 4 * MAX_FILES {
            break;
        }
        level = folders
            .iter()
            .flat_map(|folder| visible_children(folder).unwrap_or_default())
            .collect();
    }
    Ok(files)
}

/// The wanted files that lie nearest the top. An archive's top counts as the folder that it lies in.
pub(super) fn nearest(folder: &Source, wanted: impl Fn(&Source) -> bool) -> Result<Vec<Source>> {
    let mut level = visible_children(folder)?;
    // An archive has been held to the limit already. Folders come on top of the files.
    let (mut files, mut entries): (usize, usize) = (0, 0);
    for _ in 0..=MAX_DEPTH {
        let mut found: Vec<Source> = Vec::new();
        let mut deeper: Vec<Source> = Vec::new();
        while let Some(entry) = level.pop() {
            entries += 1;
            files += usize::from(entry.inside().is_none() && entry.is_file());
            check_count(files, entries)?;

            if entry.inside().is_some_and(|inside| inside.is_top()) {
                level.extend(visible_children(&entry).with_context(|| entry.name().into_owned())?);
            } else if entry.is_folder() {
                deeper.push(entry);
            } else if wanted(&entry) {
                found.push(entry);
            }
        }

        if !found.is_empty() {
            found.sort_by_cached_key(|file| file.path().to_owned());
            return Ok(found);
        }
        for folder in deeper {
            level.extend(visible_children(&folder).unwrap_or_default());
            check_count(files, entries + level.len())?;
        }
    }
    Ok(Vec::new())
}

fn check_count(files: usize, entries: usize) -> Result<()> {
    ensure!(
        files <= MAX_FILES && entries <= (MAX_DEPTH + 2) * MAX_FILES,
        "it holds more than {MAX_FILES} files, which is the limit"
    );
    Ok(())
}

/// How far a search goes, for the message about one that found nothing.
pub(super) fn searched() -> String {
    format!("up to {MAX_DEPTH} folders deep")
}

/// A file's path below a folder, to name it briefly.
pub(super) fn name_below(file: &Source, folder: &Source) -> String {
    file.path()
        .strip_prefix(folder.path())
        .unwrap_or(file.path())
        .display()
        .to_string()
}

fn visible_children(folder: &Source) -> Result<Vec<Source>> {
    let mut children = folder.children()?;
    // macOS adds a twin of every file to the archives that it makes.
    children.retain(|child| !child.name().starts_with('.') && child.name() != "__MACOSX");
    Ok(children)
}
