//! The built-in course, written out as a folder to edit.

use super::{folder::Course, markdown};
use crate::format::output;
use anyhow::{Context, Result, ensure};
use std::{fs, path::Path};

/// Writes the files that `folder` lacks, and says how many it wrote and how many were there already.
pub fn write(folder: &Path) -> Result<(usize, usize)> {
    ensure!(!folder.is_file(), "{}: it is a file, not a folder", folder.display());
    let course = Course::built_in();
    let (kept, missing): (Vec<String>, Vec<String>) = course
        .files()?
        .into_iter()
        .partition(|name| folder.join(name).symlink_metadata().is_ok());

    for name in &missing {
        let file = folder.join(name);
        let parent = file.parent().unwrap_or(folder);
        fs::create_dir_all(parent).with_context(|| format!("cannot make {}", parent.display()))?;

        match name.ends_with(".md") {
            true => output::write(&file, standing_alone(&course.text(name)?).as_bytes())?,
            false => output::write(&file, &course.bytes(name)?)?,
        }
    }
    Ok((missing.len(), kept.len()))
}

/// A page without what ties it to the repository or to its place in the order: its number, its last line of links, and
/// links to anything but its own scene and diagram.
fn standing_alone(page: &str) -> String {
    let line = |line: &str| match line.strip_prefix("# ").filter(|_| page.starts_with(line)) {
        Some(title) => format!("# {}\n", markdown::unnumbered(title)),
        None if line.starts_with("glscape lesson ") => format!("{line} --course .\n"),
        None => format!("{line}\n"),
    };
    let lines = page.lines().filter(|line| !line.starts_with("[All lessons]"));

    let page = markdown::replace_links(&lines.map(line).collect::<String>(), |link| {
        let is_beside = link.is_picture && !link.target.contains('/');
        match link.target.strip_prefix("../../assets/lessons/") {
            Some(scene) => Some(format!("[`lessons/{scene}`]({scene})")),
            None if is_beside || link.target.contains("://") => None,
            None if link.is_picture => Some(String::new()),
            None => Some(link.text.into()),
        }
    });
    format!("{}\n", page.replace("\n\n\n\n", "\n\n").trim_end())
}
