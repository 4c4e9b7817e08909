//! A class's answers as a course platform hands them over, and the table of their marks.

use super::{mark::Mark, unpack};
use crate::format::host::Temporary;
use anyhow::{Context, Result, anyhow, ensure};
use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

pub struct Class {
    /// Each student's name, and their folder or ZIP.
    pub students: Vec<(String, PathBuf)>,
    /// The names of the entries that are nobody's answer.
    pub others: Vec<String>,
    _scratch: Temporary,
}

/// One row of the table.
pub struct Row {
    pub student: String,
    pub exercise: String,
    /// An error is a fault on the teacher's side.
    pub mark: Result<Mark>,
}

impl Class {
    /// The students in a folder or a ZIP: each folder or ZIP in it, and each whose loose files a platform has named.
    pub fn open(path: &Path) -> Result<Self> {
        let scratch = Temporary::folder()?;
        let folder = if unpack::is_zip(path) {
            unzip(path, &scratch.path().join("class"))?
        } else {
            path.into()
        };

        let mut students: Vec<(String, PathBuf)> = Vec::new();
        let mut others: Vec<String> = Vec::new();
        let mut loose: BTreeMap<String, Vec<(PathBuf, String)>> = BTreeMap::new();
        for entry in unpack::entries(&folder)? {
            let (path, name) = (folder.join(&entry), entry.to_string_lossy().into_owned());
            match split_platform_name(&name) {
                _ if path.is_symlink() && is_inside(&path, &folder) => others.push(name),
                _ if path.is_dir() => students.push((name, path)),
                Some((student, file)) if path.is_file() => {
                    loose.entry(student.into()).or_default().push((path, file.into()));
                }
                _ if unpack::is_zip(&path) => students.push((name[..name.len() - ".zip".len()].into(), path)),
                _ => others.push(name),
            }
        }

        for ((student, files), number) in loose.into_iter().zip(1_u32..) {
            students.push(gather(student, &files, &scratch.path().join(number.to_string()))?);
        }
        students.sort();

        ensure!(
            !students.is_empty(),
            "{}: it holds no folder or ZIP, so there is no student to mark",
            path.display()
        );
        Ok(Self { students, others, _scratch: scratch })
    }
}

/// Returns the folder with the students in it.
fn unzip(path: &Path, folder: &Path) -> Result<PathBuf> {
    unpack::unpack(path, folder, unpack::CLASS_BYTES)?.map_err(|cause| anyhow!("{}: {cause}", path.display()))?;

    // Zipping a folder wraps it in one of the ZIP's own name.
    Ok(match &unpack::entries(folder)?[..] {
        [only] if path.file_stem() == Some(only) && folder.join(only).is_dir() => folder.join(only),
        _ => folder.into(),
    })
}

/// Whether a link leads to a classmate.
fn is_inside(link: &Path, class: &Path) -> bool {
    let paths = link.canonicalize().ok().zip(class.canonicalize().ok());
    paths.is_some_and(|(target, class)| target.starts_with(class))
}

/// One student's loose files as a folder, under the names that they gave them. A lone ZIP stays as it is.
fn gather(student: String, files: &[(PathBuf, String)], folder: &Path) -> Result<(String, PathBuf)> {
    if let [(path, _)] = files
        && unpack::is_zip(path)
    {
        return Ok((path.file_stem().unwrap_or_default().to_string_lossy().into(), path.clone()));
    }

    fs::create_dir(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    for (path, name) in files.iter().filter(|(path, _)| !path.is_symlink()) {
        fs::copy(path, folder.join(name)).with_context(|| format!("cannot copy {}", path.display()))?;
    }
    Ok((student, folder.into()))
}

/// The student and the file in Moodle's `Ann Lee_123_assignsubmission_file_sky.frag` and in Canvas's
/// `leeann_123_4567_sky.frag` or `leeann_LATE_123_4567_sky.frag`.
fn split_platform_name(name: &str) -> Option<(&str, &str)> {
    let canvas = || {
        let parts: Vec<&str> = name.split('_').collect();
        let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let user = (1..parts.len() - 1).find(|&index| is_number(parts[index]) && is_number(parts[index + 1]))?;

        let length = |parts: &[&str]| -> usize { parts.iter().map(|part| part.len() + 1).sum() };
        Some((&name[..length(&parts[..=user]) - 1], name.get(length(&parts[..=user + 1])..)?))
    };
    let split = name.split_once("_assignsubmission_file_").or_else(canvas);
    split.filter(|(_, file)| !file.is_empty() && !file.starts_with('.'))
}

/// The marks as CSV.
pub fn table(rows: &[Row]) -> String {
    let mut text = String::from("student,exercise,verdict,mean_error,message\n");
    for Row { student, exercise, mark } in rows {
        let (verdict, mean_error, message) = match mark {
            Ok(mark) => (mark.verdict.name(), mark.mean_error, mark.message.clone()),
            Err(error) => ("error", None, format!("{error:#}")),
        };
        let mean_error = mean_error.map_or(String::new(), |error| format!("{error:.3}"));
        let headline = message.lines().next().unwrap_or_default();

        text += &[student, exercise, verdict, &mean_error, headline]
            .map(cell)
            .join(",");
        text.push('\n');
    }
    text
}

/// A spreadsheet would run text that begins like a formula.
fn cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let text = if is_formula { format!("'{text}") } else { text.into() };

    let needs_quotes = text.contains([',', ';', '"', '\t', '\n', '\r']);
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_platforms_name_gives_the_student_and_their_own_name_for_the_file() {
        for (name, expected) in [
            ("A B_12_assignsubmission_file_sky.frag", Some(("A B_12", "sky.frag"))),
            ("ab_12_345_my_sky_1_2.frag", Some(("ab_12", "my_sky_1_2.frag"))),
            ("ab_LATE_12_345_work.zip", Some(("ab_LATE_12", "work.zip"))),
            ("ab_12_345", None),
            ("marks.csv", None),
            ("", None),
        ] {
            assert_eq!(split_platform_name(name), expected);
        }
    }

    #[test]
    fn no_cell_is_a_formula_or_spills_into_the_next() {
        let cells = ["=1+1", " @a", "-", "+a,b", "a\"b", "a;=1", "a\nb", "plain-text"].map(cell);
        assert_eq!(cells, ["'=1+1", "' @a", "'-", "\"'+a,b\"", "\"a\"\"b\"", "\"a;=1\"", "\"a\nb\"", "plain-text"]);
    }
}
