//! Each release's shaders, and what became of their names. `legacy/README.md` describes the data.

use include_dir::{Dir, include_dir};
use std::sync::LazyLock;
use toml_edit::{DocumentMut, Item};

/// Each release's version, its shaders, and the tables that lead to the release after it. The newest comes first.
static SOURCES: [(&str, Dir<'static>, &str); 3] = [
    ("newest", include_dir!("$CARGO_MANIFEST_DIR/glsl"), ""),
    ("0.2.0", include_dir!("$CARGO_MANIFEST_DIR/legacy/0.2.0"), include_str!("../../legacy/0.2.0.toml")),
    ("0.1.0", include_dir!("$CARGO_MANIFEST_DIR/legacy/0.1.0"), include_str!("../../legacy/0.1.0.toml")),
];

static TABLES: LazyLock<Vec<DocumentMut>> = LazyLock::new(|| {
    let tables = SOURCES.iter().map(|(.., text)| text.parse());
    tables.collect::<Result<_, _>>().expect("the tests read them")
});

/// One generation of the shaders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Release(usize);

impl Release {
    pub const TODAY: Self = Self(0);

    /// The newest first.
    pub fn all() -> impl DoubleEndedIterator<Item = Self> {
        (0..SOURCES.len()).map(Self)
    }

    pub fn version(self) -> &'static str {
        SOURCES[self.0].0
    }

    /// The names of the files that its `glscape shaders` wrote.
    pub fn files(self) -> impl Iterator<Item = &'static str> {
        let files = SOURCES[self.0].1.dirs().flat_map(Dir::files);
        files.filter_map(|file| file.path().to_str())
    }

    /// One of those files.
    pub fn file(self, name: &str) -> Option<&'static str> {
        SOURCES[self.0].1.get_file(name)?.contents_utf8()
    }

    /// The newest release that has a file of this name.
    pub fn owner_of(name: &str) -> Option<Self> {
        Self::all().find(|release| release.file(name).is_some())
    }

    /// The text that stands in for a file which only later releases have.
    pub fn stand_in(self, name: &str) -> Option<String> {
        let borrows = TABLES[self.0].get("borrows").and_then(Item::as_bool) == Some(true);
        let renamed = self.key_of("files", name).filter(|_| borrows);
        let borrowed = borrows.then(|| Self(self.0 - 1).file(name)).flatten();

        (self.value_of("added", name).map(String::from))
            .or(renamed.map(|own| format!("#include \"{own}\"")))
            .or(borrowed.map(String::from))
    }

    /// Fits one of its files, edited or not, to what the Rust now supplies. The lines of a patch are parted by `\r`,
    /// so that they all count as the line that they replace.
    pub fn patched(self, name: &str, text: String) -> String {
        let patches = TABLES[self.0].get("patches").and_then(|patches| patches.get(name));
        entries(patches).fold(text, |text, (old, new)| match old {
            "end" => format!("{text}\n{new}"),
            _ => text.replace(old, &new.replace('\n', "\r")),
        })
    }

    /// The lines of a patched file, each with its number in the file itself.
    pub fn numbered_lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
        let lines = text.lines().zip(1..);
        lines.flat_map(|(line, number)| line.split('\r').map(move |part| (part, number)))
    }

    /// One of its files, for a message: an old one with its release and its successor.
    pub fn describe(self, name: &str) -> String {
        match self {
            Self::TODAY => name.into(),
            _ => format!("{name} (written for glscape {}; its successor is {})", self.version(), self.successor(name)),
        }
    }

    /// The file that has the lines of one of its files today.
    pub fn successor(self, name: &str) -> &str {
        self.to_today()
            .fold(name, |name, release| release.value_of("files", name).unwrap_or(name))
    }

    /// Its name for one of today's stages.
    pub fn stage(self, name: &str) -> &str {
        self.to_today().rev().fold(name, |name, release| {
            let mut renamed = release.table("files");
            let found = renamed.find(|(old, new)| *new == name && !old.ends_with(".glsl"));
            found
                .filter(|_| release.file(name).is_none())
                .map_or(name, |(old, _)| old)
        })
    }

    /// One of today's defines, with its value, in this release's words.
    pub fn define(self, define: &str) -> String {
        let renames = self.to_today().rev().flat_map(|release| release.table("defines"));
        renames.fold(define.into(), |define, (old, new)| define.replace(new, old))
    }

    /// The name under which the Rust sets a uniform that this release's shaders declare as `name`. A uniform of the
    /// user's own, whose name glscape has since taken, gets one that nothing else has.
    pub fn uniform(self, name: &str) -> String {
        self.to_today()
            .fold(name.into(), |name, release| match release.value_of("uniforms", &name) {
                Some(new) => new.into(),
                None if release.key_of("uniforms", &name).is_some() => format!("{name} of the user's"),
                None => name,
            })
    }

    /// Its file for an exercise that is in `file` today.
    pub fn exercise_file<'a>(self, exercise: &str, file: &'a str) -> &'a str {
        self.to_today()
            .find_map(|release| release.value_of("exercises", exercise))
            .unwrap_or(file)
    }

    /// This release and each later one but today's, whose tables in turn lead to today.
    fn to_today(self) -> impl DoubleEndedIterator<Item = Self> {
        (1..=self.0).rev().map(Self)
    }

    fn table(self, table: &str) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        entries(TABLES[self.0].get(table))
    }

    fn value_of(self, table: &str, key: &str) -> Option<&'static str> {
        TABLES[self.0].get(table)?.get(key)?.as_str()
    }

    fn key_of(self, table: &str, value: &str) -> Option<&'static str> {
        self.table(table).find(|(_, new)| *new == value).map(|(old, _)| old)
    }
}

fn entries(table: Option<&'static Item>) -> impl Iterator<Item = (&'static str, &'static str)> {
    let items = table.and_then(Item::as_table).into_iter().flatten();
    items.filter_map(|(key, value)| Some((key, value.as_str()?)))
}
