//! A user's folder of shaders: which files they have edited, and for which release each was written.

use super::release::Release;
use crate::format::{Source, shader, text};
use anyhow::{Context, Result, anyhow};
use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    path::{Path, PathBuf},
    sync::LazyLock,
};

/// A file of the user's that has the name of a built-in one.
#[derive(Clone, Debug, PartialEq)]
pub struct UserFile {
    pub name: &'static str,
    /// The releases that it fits best, the newest first. There is at least one.
    pub releases: Vec<Release>,
    /// Whether it differs from each release's file by more than line ends and trailing spaces.
    pub is_edited: bool,
}

#[derive(Default)]
pub struct Folder {
    path: Option<PathBuf>,
    /// Where the files of a scene's passes are, if `path` does not have them.
    beside: Option<PathBuf>,
    pub files: BTreeMap<&'static str, UserFile>,
}

impl Folder {
    pub fn scan(path: Option<&Path>) -> Self {
        Self::scan_for(path, |_| true)
    }

    /// Looks only at the files that are `wanted`.
    pub fn scan_for(path: Option<&Path>, wanted: impl Fn(&str) -> bool) -> Self {
        let mut folder = Self { path: path.map(Path::to_owned), ..Self::default() };
        let known = Release::all().flat_map(Release::files);
        let names: BTreeSet<&str> = known.filter(|name| path.is_some() && wanted(name)).collect();

        let mut edited: Vec<(&str, String)> = Vec::new();
        for name in names {
            // A file that cannot be read counts as edited, and gives its error when a program needs it.
            let Some(text) = folder.own(name).map(Result::unwrap_or_default) else { continue };
            let is_same = |release: &Release| release.file(name).is_some_and(|file| lines(file).eq(lines(&text)));
            let releases: Vec<Release> = Release::all().filter(is_same).collect();
            if releases.is_empty() {
                edited.push((name, text));
            } else {
                folder
                    .files
                    .insert(name, UserFile { name, releases, is_edited: false });
            }
        }

        let mut own_includes: Vec<String> = Vec::new();
        for (name, text) in &edited {
            let releases = folder.guess(name, text);
            let is_own = |paths: &[String; 2]| paths.iter().all(|path| releases[0].file(path).is_none());
            own_includes.extend(included_paths(name, text).filter(is_own).flatten());
            folder
                .files
                .insert(name, UserFile { name, releases, is_edited: true });
        }

        // An include of the user's own may have a name that another release has used.
        folder
            .files
            .retain(|name, _| own_includes.iter().all(|own| own != name));
        folder
    }

    pub fn beside(self, folder: Option<&Path>) -> Self {
        Self { beside: folder.map(Path::to_owned), ..self }
    }

    pub fn edits(&self) -> impl Iterator<Item = &UserFile> {
        self.files.values().filter(|file| file.is_edited)
    }

    /// The edit of a file, if it was written for this release.
    fn edit(&self, release: Release, name: &str) -> Option<&UserFile> {
        let file = self.files.get(name)?;
        (file.is_edited && file.releases.contains(&release)).then_some(file)
    }

    /// A file as a program of this release includes it: the user's edit, or the release's own, or any other file of
    /// the user's.
    pub fn read(&self, release: Release, name: &str) -> Result<String> {
        let built_in = || release.file(name).map(|file| text::decode(file.as_bytes()));
        let text = (self.edit(release, name).and_then(|_| self.own(name)))
            .or_else(built_in)
            .or_else(|| self.own(name).filter(|_| !self.files.contains_key(name)))
            .or_else(|| release.stand_in(name).map(Ok))
            .or_else(|| self.own(name));
        let missing = || format!("no shader file {}", Release::owner_of(name).unwrap_or_default().describe(name));
        Ok(release.patched(name, text.with_context(missing)??))
    }

    /// Whether [`Self::read`] finds a file.
    pub fn has(&self, release: Release, name: &str) -> bool {
        release.file(name).is_some() || release.stand_in(name).is_some() || self.source(name).is_some()
    }

    /// Whether what it finds is the user's work.
    pub fn is_users(&self, release: Release, name: &str) -> bool {
        let is_new = !self.files.contains_key(name) && release.file(name).is_none() && self.source(name).is_some();
        is_new || self.edit(release, name).is_some()
    }

    /// The releases that a program of these stages may have to be built from, the newest first.
    pub fn releases_with(&self, stages: &[&str]) -> impl Iterator<Item = Release> {
        Release::all().filter(move |&release| {
            let has = |stage: &str| release.file(stage).is_some() || release.stand_in(stage).is_some();
            let is_edited = self.edits().any(|file| file.releases.contains(&release));
            release == Release::TODAY || is_edited && stages.iter().all(|stage| has(release.stage(stage)))
        })
    }

    /// The first of one program's builds that has every edit which any of them has.
    pub fn choose<T>(&self, builds: Vec<T>, edits_in: impl Fn(&T) -> BTreeSet<&'static str>) -> Result<T> {
        let wanted: BTreeSet<&str> = builds.iter().flat_map(&edits_in).collect();
        builds
            .into_iter()
            .find(|build| edits_in(build) == wanted)
            .ok_or_else(|| {
                let files: Vec<String> = wanted.iter().map(|name| self.files[name].describe()).collect();
                anyhow!(
                    "one program cannot have edits for different releases: {}; carry the older over to its successor",
                    files.join(", ")
                )
            })
    }

    /// What to say of each edit that is old, or that no program of a scene has.
    pub fn notices(&self, is_used: impl Fn(&str) -> bool) -> Vec<String> {
        let notice = |file: &UserFile| {
            let what = match is_used(file.name) {
                true if file.releases[0] == Release::TODAY => return None,
                true => "is drawn with that release's other shaders",
                false if file.name.ends_with(".comp") => "is run only by `erode` and by the window's erosion",
                false => "is not used: this scene, with these settings and on this driver, draws without it",
            };
            Some(format!("{} {what}", file.describe()))
        };
        self.edits().filter_map(notice).collect()
    }

    /// The answer to an exercise that is in `file` today, whichever release's starter it began as.
    pub fn answer(&self, exercise: &str, file: &str) -> Option<&UserFile> {
        let of_release = |release: Release| {
            let file = self.files.get(release.exercise_file(exercise, file))?;
            file.releases.contains(&release).then_some(file)
        };
        Release::all()
            .filter_map(of_release)
            .min_by_key(|file| !file.is_edited)
    }

    /// Any file of the user's.
    pub fn own(&self, name: &str) -> Option<Result<String>> {
        Some(shader::read(&self.source(name)?))
    }

    fn source(&self, name: &str) -> Option<Source> {
        let folders = self.path.iter().chain(&self.beside);
        folders
            .map(|folder| Source::File(folder.join(name)))
            .find(Source::is_file)
    }

    /// The releases that an edited file is most like. A line `// glscape 0.2.0` settles it.
    fn guess(&self, name: &str, text: &str) -> Vec<Release> {
        let candidates: Vec<Release> = Release::all()
            .filter(|release| release.file(name).is_some())
            .collect();
        if candidates.len() == 1 {
            return candidates;
        }

        // The names that give it away may all be in an include of the user's own.
        let helpers = included_paths(name, text)
            .flatten()
            .filter(|path| Release::owner_of(path).is_none());
        let helpers: BTreeSet<String> = helpers.collect();
        let helpers: String = helpers.iter().filter_map(|path| self.own(path)?.ok()).collect();
        let text = format!("{text}\n{helpers}");
        let clues = clues(&text);

        let likeness = |release: Release| -> Option<(bool, bool, usize, usize)> {
            let original = self::clues(release.file(name)?);
            let everywhere = &CLUES[&release];
            let weight = |(clue, weight): (&String, &usize)| {
                weight * (usize::from(original.contains_key(clue)) + usize::from(everywhere.contains_key(clue)))
            };
            let is_found = |path: &String| release.file(path).is_some() || self.source(path).is_some();
            let neighbours = self
                .files
                .values()
                .filter(|file| !file.is_edited && file.releases == [release]);
            Some((
                lines(&text).any(|line| line == format!("// glscape {}", release.version())),
                included_paths(name, &text).all(|paths| paths.iter().any(is_found)),
                clues.iter().map(weight).sum(),
                // An unchanged file of today's says nothing: `glscape shaders` adds those to any folder.
                if release == Release::TODAY { 0 } else { neighbours.count().min(1) },
            ))
        };
        let scores: Vec<_> = Release::all().map(likeness).collect();
        let best = scores.iter().max().copied().flatten();
        let releases = Release::all().zip(scores).filter(|(_, score)| *score == best);
        releases.map(|(release, _)| release).collect()
    }
}

impl UserFile {
    /// The file that has its lines today.
    pub fn successor(&self) -> &'static str {
        self.releases[0].successor(self.name)
    }

    fn describe(&self) -> String {
        self.releases[0].describe(self.name)
    }
}

/// The clues in all of each release's files.
static CLUES: LazyLock<HashMap<Release, HashMap<String, usize>>> = LazyLock::new(|| {
    let of = |release: Release| {
        release
            .files()
            .filter_map(|name| release.file(name))
            .flat_map(clues)
            .collect()
    };
    Release::all().map(|release| (release, of(release))).collect()
});

/// What tells one release's text from another's, each with a weight: its lines, the functions that it names, and above
/// all what it takes from outside.
fn clues(text: &str) -> HashMap<String, usize> {
    let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut clues: HashMap<String, usize> = HashMap::new();
    // A fragment shader's output may have any name in any release.
    for line in lines(text)
        .map(str::trim)
        .filter(|line| !line.starts_with("out vec4 "))
    {
        clues.insert(line.into(), if line.starts_with("#include") { 4 } else { 1 });

        let code = line.split("//").next().unwrap_or_default();
        let calls = code.split_inclusive('(').filter_map(|piece| piece.strip_suffix('('));
        let functions = calls.filter_map(|before| before.rsplit(|letter| !is_in_name(letter)).next());
        clues.extend(functions.map(|function| (format!("{function}("), 1)));

        for statement in code.split(';') {
            let words: Vec<&str> = statement
                .split(|letter| !is_in_name(letter))
                .filter(|word| !word.is_empty())
                .collect();
            if let [storage @ ("uniform" | "in"), kind, names @ ..] = &words[..] {
                clues.extend(names.iter().map(|name| (format!("{storage} {kind} {name}"), 3)));
            }
        }
    }
    clues
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim_end).filter(|line| !line.is_empty())
}

/// The paths that each of a file's includes may mean.
fn included_paths(name: &str, text: &str) -> impl Iterator<Item = [String; 2]> {
    let included = shader::includes(text).into_iter();
    included.map(move |included| shader::include_paths(name, &included))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    #[test]
    fn each_file_of_each_release_is_recognised_alone_and_has_a_successor() {
        for release in Release::all() {
            let frozen = format!("{}/tests/fixtures/release-{}/shaders", env!("CARGO_MANIFEST_DIR"), release.version());
            let frozen = Folder::scan(Some(frozen.as_ref()));
            assert!(release == Release::TODAY || frozen.files.len() == release.files().count());
            assert_eq!(frozen.edits().count(), 0);

            for name in release.files() {
                let folder = tempfile::tempdir().unwrap();
                let path = folder.path().join(name);
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                fs::write(path, format!("{}float mine;", release.file(name).unwrap())).unwrap();

                let found = Folder::scan(Some(folder.path()));
                assert!(found.edit(release, name).is_some(), "{release:?}: {:?}", found.files);
                assert!(found.read(release, name).unwrap().contains("float mine;"));
                assert!(Release::TODAY.file(release.successor(name)).is_some(), "{name}");
            }
        }
    }
}
