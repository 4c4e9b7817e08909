//! Finds an exercise's answer among whatever a student has handed in.

use super::{
    mark::{Mark, Verdict},
    unpack,
};
use crate::{
    course::exercise::Exercise,
    format::{Source, shader},
    legacy::{folder::Folder, release::Release},
};
use anyhow::{Context, Result, bail};
use std::{
    collections::VecDeque,
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

/// How many files and folders are looked at, the shallowest first.
const MOST_ENTRIES: usize = 50_000;
/// How many ZIPs among them are opened.
const MOST_ARCHIVES: usize = 64;
/// How every starter begins.
const BANNER: &str = "// Exercise ";

/// A file that may be the answer.
pub struct Found {
    pub path: PathBuf,
    /// The same for a message, which may lead through a ZIP.
    pub shown: PathBuf,
    /// The name that the exercise has for it.
    pub name: String,
    /// The folder that no link may lead out of.
    root: PathBuf,
    claim: Claim,
}

/// Why a file is taken for the answer. The strongest reason comes last.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Claim {
    /// It has the right name, but began as another exercise's starter.
    OtherStarter,
    /// It was handed in without its folder.
    FileName,
    Path,
    /// It began as this exercise's starter, and may have been renamed.
    Banner,
    BannerAndPath,
}

/// The names that an exercise's file has had in any release, today's first.
pub fn names(exercise: &Exercise) -> Vec<&str> {
    let is_built_in = exercise.own_shader().is_none();
    let releases = Release::all().filter(|&release| is_built_in || release == Release::TODAY);
    let mut names: Vec<&str> = releases
        .map(|release| release.exercise_file(&exercise.name, &exercise.file))
        .collect();
    names.dedup();
    names
}

/// Where in a student's folder their answer is, or where its starter belongs. Two exercises may cut the same shader,
/// and then the second gets a folder of its own.
pub fn place_in(exercise: &Exercise, folder: &Path) -> PathBuf {
    let folders = [folder.to_owned(), folder.join(&exercise.name)];
    let paths = folders
        .iter()
        .flat_map(|folder| names(exercise).into_iter().map(|name| folder.join(name)));
    let present = paths.filter_map(|path| judge(exercise, &path, &path, folder));

    match best(present) {
        Some(found) if found.claim > Claim::OtherStarter => found.path,
        _ if folder.join(&exercise.file).symlink_metadata().is_ok() => folders[1].join(&exercise.file),
        _ => folder.join(&exercise.file),
    }
}

/// The answer in a folder or a ZIP, at any depth. ZIPs are unpacked into `scratch`.
pub fn find(exercise: &Exercise, handed_in: &Path, scratch: &Path) -> Result<Found> {
    let usual = place_in(exercise, handed_in);
    let at_hand = judge(exercise, &usual, &usual, handed_in).filter(|found| found.claim == Claim::BannerAndPath);
    if let Some(found) = at_hand {
        return Ok(found);
    }

    let (found, damage) = search(exercise, handed_in, scratch)?;
    let start = format!("`glscape exercise {} {}` writes it", exercise.name, handed_in.display());
    let (verdict, message) = match (best(found.into_iter()), damage) {
        (Some(found), _) if found.claim > Claim::OtherStarter => return Ok(found),
        (_, Some(damage)) => (Verdict::Broken, damage),
        (Some(other), _) => (Verdict::Missing, format!("{}: it is another exercise's; {start}", other.shown.display())),
        (None, _) => (Verdict::Missing, format!("{}: no such file; {start}", usual.display())),
    };
    bail!(Mark::new(verdict, message))
}

/// The first of those with the strongest claim.
fn best(found: impl Iterator<Item = Found>) -> Option<Found> {
    found.min_by_key(|found| std::cmp::Reverse(found.claim))
}

/// Every file that may be the answer, and what is wrong with the first ZIP that cannot be read.
fn search(exercise: &Exercise, top: &Path, scratch: &Path) -> Result<(Vec<Found>, Option<String>)> {
    let (mut found, mut damage, mut archives): (Vec<Found>, Option<String>, usize) = (Vec::new(), None, 0);
    let root = if top.is_dir() { top } else { top.parent().unwrap_or(top) };

    // Each path, as it is shown, and its root.
    let mut queue: VecDeque<[PathBuf; 3]> = [[top.into(), top.into(), root.into()]].into();
    for _ in 0..MOST_ENTRIES {
        let Some([path, shown, root]) = queue.pop_front() else { break };
        let is_followed = path == top || !path.is_symlink();

        if path.is_dir() && is_followed {
            let names = unpack::entries(&path)?.into_iter();
            queue.extend(names.map(|name| [path.join(&name), shown.join(&name), root.clone()]));
        } else if unpack::is_zip(&path) && is_followed && archives < MOST_ARCHIVES {
            archives += 1;
            let folder = scratch.join(archives.to_string());
            match unpack::unpack(&path, &folder, unpack::STUDENT_BYTES)? {
                Ok(()) => queue.push_back([folder.clone(), shown, folder]),
                Err(cause) => _ = damage.get_or_insert(format!("{}: {cause}", shown.display())),
            }
        } else {
            found.extend(judge(exercise, &path, &shown, &root));
        }
    }
    Ok((found, damage))
}

fn judge(exercise: &Exercise, path: &Path, shown: &Path, root: &Path) -> Option<Found> {
    let names = names(exercise);
    let has_ending = |name: &&&str| Path::new(name).extension() == path.extension();
    let is_text = path.extension().is_some_and(|ending| ending == "txt");
    let by_ending = names.iter().find(has_ending).or(names.first().filter(|_| is_text))?;
    path.symlink_metadata().ok().filter(|about| !about.is_dir())?;

    let by_path = names.iter().find(|name| path.ends_with(name));
    let by_file_name = names
        .iter()
        .find(|name| Path::new(name).file_name() == path.file_name());
    let mut built_in = Release::all().flat_map(Release::files);

    let head = head(path, root).unwrap_or_default();
    let claim = match (head.contains(&exercise.banner()), by_path) {
        (true, Some(_)) => Claim::BannerAndPath,
        (true, None) => Claim::Banner,
        (false, Some(_)) if head.contains(BANNER) => Claim::OtherStarter,
        (false, Some(_)) => Claim::Path,
        (false, None) if by_file_name.is_none() || head.contains(BANNER) => return None,
        (false, None) if built_in.any(|other| path.ends_with(other)) => return None,
        (false, None) => Claim::FileName,
    };

    let name = by_path.or(by_file_name).unwrap_or(by_ending).to_string();
    Some(Found { path: path.into(), shown: shown.into(), name, root: root.into(), claim })
}

/// The start of a text file in any encoding, as far as it is ASCII.
fn head(path: &Path, root: &Path) -> Option<String> {
    let mut bytes: Vec<u8> = Vec::new();
    let file = File::open(Some(path).filter(|path| is_file_inside(path, root))?).ok()?;
    file.take(4096).read_to_end(&mut bytes).ok()?;
    bytes.retain(|&byte| byte != 0);
    Some(String::from_utf8_lossy(&bytes).into())
}

fn is_file_inside(path: &Path, root: &Path) -> bool {
    let real = |path: &Path| fs::canonicalize(Path::new(".").join(path)).ok();
    let paths = real(path).zip(real(root));
    paths.is_some_and(|(path, root)| path.starts_with(root) && path.is_file())
}

impl Found {
    /// The student's file that would have this name if the answer lay in its proper folder.
    pub fn neighbour(&self, name: &str) -> Option<PathBuf> {
        let folder = self.path.parent()?;
        let proper = Path::new(&self.name).parent()?;
        let beside = Path::new(name)
            .strip_prefix(proper)
            .ok()
            .map(|rest| folder.join(rest));
        let top = folder.ancestors().nth(proper.components().count());
        let from_top = top.filter(|_| folder.ends_with(proper)).unwrap_or(folder).join(name);

        let mut paths = beside.into_iter().chain([from_top]);
        paths.find(|path| path.starts_with(&self.root) && path.symlink_metadata().is_ok())
    }

    /// The text of one of the student's files.
    pub fn read(&self, path: &Path) -> Result<String> {
        let name = path.strip_prefix(&self.root).unwrap_or(path).display().to_string();
        let broken = |cause: String| Mark::new(Verdict::Broken, format!("{name}: {cause}"));
        if !is_file_inside(path, &self.root) {
            bail!(broken("it is no ordinary file, or a link that leads out of the answer's folder".into()));
        }

        // Who may open a file is not up to the student.
        File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(shader::read(&Source::File(path.into())).map_err(|error| broken(error.root_cause().to_string()))?)
    }
}

/// Whether the answer in a student's folder began as an earlier release's starter.
pub fn is_old(exercise: &Exercise, folder: &Path) -> bool {
    let found = Folder::scan(Some(folder));
    let answer = found.answer(&exercise.name, &exercise.file);
    answer.is_some_and(|answer| answer.releases[0] != Release::TODAY)
}
