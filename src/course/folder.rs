//! A course: a folder of lessons and exercises, or a ZIP of one. Ours is built in. `docs/courses.md` has the layout.

use crate::format::{Source, text};
use crate::scene::{Request, file::parse, file::usage::WrongUsage};
use crate::setting::{assets::ASSETS, suggestion};
use anyhow::{Context, Result, bail, ensure};
use include_dir::{Dir, include_dir};
use std::path::{Component, Path, PathBuf};
use std::{borrow::Cow, sync::Arc};
use toml_edit::Item;

/// The built-in pages and diagrams. The rest of the built-in course is in `assets/`.
static PAGES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/docs/lessons");

pub const MANIFEST: &str = "course.toml";
const KEYS: [&str; 3] = ["version", "title", "lessons"];
/// How deep its folders may lie. This also ends a loop of links.
const DEPTH: usize = 12;

/// A course. Its list of lessons is read when it is opened, and every other file when it is asked for.
#[derive(Clone, Debug)]
pub struct Course(Arc<Manifest>);

#[derive(Debug, Default)]
struct Manifest {
    /// The folder or ZIP as it was named; none for the built-in course.
    path: Option<PathBuf>,
    /// The folder that holds `course.toml`, which may be inside a ZIP.
    root: Option<PathBuf>,
    title: String,
    lessons: Vec<String>,
}

impl Default for Course {
    fn default() -> Self {
        Self::built_in()
    }
}

impl Course {
    pub fn built_in() -> Self {
        Self::read(Manifest::default()).expect("the built-in course is tested")
    }

    /// The course in a folder or a ZIP, or in the only folder there that has one.
    pub fn open(path: &Path) -> Result<Self> {
        let root = find_root(path).with_context(|| path.display().to_string())?;
        Self::read(Manifest { path: Some(path.into()), root: Some(root), ..Manifest::default() })
    }

    /// Whether a path is that of a course, sound or not.
    pub fn is_at(path: &Path) -> bool {
        find_root(path).is_ok()
    }

    /// The course that `--course` names, or else the built-in one.
    pub fn at(path: Option<&Path>) -> Result<Self> {
        path.map_or_else(|| Ok(Self::built_in()), Self::open)
    }

    /// Its folder or ZIP, as it was named; none if it is the built-in one.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// The names of its lessons, in order. There is at least one.
    pub fn lessons(&self) -> &[String] {
        &self.0.lessons
    }

    /// The name of the lesson that a user means, by its name or its number.
    pub fn find_lesson(&self, wanted: &str) -> Result<&str, WrongUsage> {
        let lessons = self.lessons();
        let name = wanted.strip_prefix("lesson-").unwrap_or(wanted);

        let exact = lessons.iter().find(|known| *known == wanted || *known == name);
        let loose = || {
            lessons
                .iter()
                .find(|known| known.replace('-', "_") == name.replace('-', "_"))
        };
        let numbered = || lessons.get(name.parse::<usize>().ok()?.checked_sub(1)?);
        if let Some(found) = exact.or_else(loose).or_else(numbered) {
            return Ok(found);
        }

        let option = self
            .path()
            .map_or(String::new(), |path| format!(" --course {}", path.display()));
        Err(WrongUsage(match (name.parse::<u32>(), suggestion(name, lessons).as_str()) {
            (Ok(_), _) => format!("there is no lesson {wanted}: they go from 1 to {}", lessons.len()),
            (_, "") => format!("unknown lesson {wanted}; `glscape lesson{option}` lists them"),
            (_, hint) => format!("unknown lesson {wanted}{hint}"),
        }))
    }

    /// The request for a lesson's scene.
    pub fn request(&self, lesson: &str) -> Request {
        let scene = match &self.0.root {
            Some(root) => root.join("lessons").join(format!("{lesson}.toml")),
            None => format!("lesson-{lesson}").into(),
        };
        Request { scene, ..Request::default() }
    }

    /// The lesson whose scene a request names.
    pub fn lesson_of(&self, request: &Request) -> Option<&str> {
        let mut names = self.lessons().iter().map(String::as_str);
        names.find(|name| self.request(name).scene == request.scene)
    }

    /// A file by its name in the course, such as `lessons/skybox.md`. It need not exist.
    pub fn source(&self, name: &str) -> Result<Source> {
        self.0.source(name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.source(name).is_ok_and(|source| source.is_file())
    }

    pub fn bytes(&self, name: &str) -> Result<Cow<'static, [u8]>> {
        self.source(name)?.bytes()
    }

    pub fn text(&self, name: &str) -> Result<String> {
        text::read(&self.source(name)?)
    }

    /// The names of all its files but the hidden ones, in order.
    pub fn files(&self) -> Result<Vec<String>> {
        let mut names: Vec<String> = Vec::new();
        if let Some(root) = &self.0.root {
            list(&Source::File(root.clone()), "", &mut names)?;
        } else {
            names.push(MANIFEST.into());
            for folder in ["exercises", "lessons"] {
                list(&Source::Embedded { name: folder.into(), root: &ASSETS }, &format!("{folder}/"), &mut names)?;
            }
            list(&Source::Embedded { name: String::new(), root: &PAGES }, "lessons/", &mut names)?;
            names.retain(|name| name != "lessons/README.md");
        }

        names.sort_unstable();
        Ok(names)
    }

    fn read(mut manifest: Manifest) -> Result<Self> {
        let source = manifest.source(MANIFEST)?;
        let (name, text) = (source.to_string(), text::read(&source)?);
        let document = parse::versioned(&text, &name)?;
        let origin = |item: &Item| parse::origin(&text, &name, item.span());

        if let Some((key, item)) = document.iter().find(|(key, _)| !KEYS.contains(key)) {
            let hint = suggestion(key, KEYS);
            let hint = if hint.is_empty() {
                "; the keys are version, title and lessons"
            } else {
                &hint
            };
            bail!("{}: unknown key {key}{hint}", origin(item));
        }

        let item = |key: &str| document.get(key).with_context(|| format!("{name}: {key} is missing"));
        let (title, lessons) = (item("title")?, item("lessons")?);
        manifest.title = title
            .as_str()
            .with_context(|| format!("{}: title: expected text in quotes", origin(title)))?
            .into();

        let expected = || format!("{}: lessons: expected a list of names, such as [\"skybox\"]", origin(lessons));
        for value in lessons.as_array().with_context(expected)? {
            let lesson = value.as_str().with_context(expected)?;
            manifest
                .add_lesson(lesson)
                .with_context(|| parse::origin(&text, &name, value.span()))?;
        }
        ensure!(!manifest.lessons.is_empty(), "{}: lessons: a course needs at least one", origin(lessons));
        Ok(Self(Arc::new(manifest)))
    }
}

impl Manifest {
    fn source(&self, name: &str) -> Result<Source> {
        let stays_inside = Path::new(name)
            .components()
            .all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        ensure!(stays_inside, "{name}: a file of a course must lie inside its folder");

        Ok(match (&self.root, name.strip_prefix("lessons/")) {
            (Some(root), _) => Source::File(root.join(name)),
            (None, Some(page)) if PAGES.contains(page) => Source::Embedded { name: page.into(), root: &PAGES },
            (None, _) => Source::Embedded { name: name.into(), root: &ASSETS },
        })
    }

    fn add_lesson(&mut self, lesson: &str) -> Result<()> {
        let is_plain = |letter: char| letter.is_alphanumeric() || "_-.".contains(letter);
        ensure!(
            lesson.starts_with(char::is_alphanumeric) && lesson.chars().all(is_plain),
            "{lesson:?} cannot be a lesson's name: use letters, digits, _ and -"
        );
        ensure!(self.lessons.iter().all(|known| known != lesson), "lesson {lesson} is listed twice");

        for (part, ending) in [("page", "md"), ("scene", "toml")] {
            let file = self.source(&format!("lessons/{lesson}.{ending}"))?;
            if !file.is_file() {
                let others = self.source("lessons")?.children().unwrap_or_default();
                let stems = others.iter().filter_map(|other| {
                    other
                        .path()
                        .file_name()?
                        .to_str()?
                        .strip_suffix(&format!(".{ending}"))
                });
                bail!("lesson {lesson} has no {part}: there is no file {file}{}", suggestion(lesson, stems));
            }
        }

        self.lessons.push(lesson.into());
        Ok(())
    }
}

fn find_root(path: &Path) -> Result<PathBuf> {
    if path.ends_with(MANIFEST) && path.is_file() {
        return Ok(path.with_file_name(""));
    }

    let top = Source::File(path.into());
    ensure!(top.is_folder() || !path.exists(), "a course is a folder or a ZIP, and this is neither");
    ensure!(top.is_folder(), "no such folder or ZIP; `glscape course new DIR` makes a course");
    if top.child(MANIFEST).is_file() {
        return Ok(path.into());
    }

    let mut inner = top.children()?;
    inner.retain(|folder| folder.child(MANIFEST).is_file());
    match &inner[..] {
        [only] => Ok(only.path().into()),
        [] => bail!("it has no {MANIFEST}; `glscape course new DIR` makes a course"),
        [first, ..] => bail!("it holds {} courses; name one, such as {first}", inner.len()),
    }
}

/// Adds the files below `folder` to `names`, each after `prefix`.
fn list(folder: &Source, prefix: &str, names: &mut Vec<String>) -> Result<()> {
    ensure!(prefix.matches('/').count() <= DEPTH, "{folder}: its folders lie more than {DEPTH} deep");

    for child in folder.children().with_context(|| folder.to_string())? {
        let name = child.path().file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with('.') || name == "__MACOSX" {
            continue;
        }

        // An archive in a course is a file like any other.
        let is_on_disk = matches!(&child, Source::File(path) if path.is_file());
        if child.is_folder() && !is_on_disk {
            list(&child, &format!("{prefix}{name}/"), names)?;
        } else {
            names.push(format!("{prefix}{name}"));
        }
    }
    Ok(())
}
