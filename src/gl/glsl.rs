//! Shader text: where it comes from, and the stages that are made of it.

use super::{
    declarations::{self, Declaration},
    expansion::{Expansion, Origin, include_guard},
    habits::{self, OFFSET_VIEWPORT, VIEWPORT_COORDINATES},
    preprocessor::preprocess,
    shader_file::ShaderFile,
    version::Version,
    version_line::VersionLine,
};
use crate::legacy::{folder::Folder, release::Release};
use anyhow::Result;
use include_dir::{Dir, include_dir};
use std::path::{Path, PathBuf};

pub static BUILT_IN: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/glsl");

/// Each stage's ending, kind and name, and the oldest OpenGL that has it.
const KINDS: [(&str, u32, &str, Version); 6] = [
    (".vert", glow::VERTEX_SHADER, "VERTEX", Version::ES_3_0),
    (".tesc", glow::TESS_CONTROL_SHADER, "CONTROL", Version(4, 0)),
    (".tese", glow::TESS_EVALUATION_SHADER, "EVALUATION", Version(4, 0)),
    (".geom", glow::GEOMETRY_SHADER, "GEOMETRY", Version::GL_3_3),
    (".frag", glow::FRAGMENT_SHADER, "FRAGMENT", Version::ES_3_0),
    (".comp", glow::COMPUTE_SHADER, "COMPUTE", Version(4, 3)),
];

/// Where shader files are found: in a folder if it has them, otherwise built in.
#[derive(Clone, Debug, Default)]
pub struct Library {
    /// The folder given with `--glsl`.
    pub folder: Option<PathBuf>,
}

/// One stage, ready for the compiler.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stage {
    /// The file that holds `main`, by today's name.
    pub name: String,
    /// `GL_VERTEX_SHADER` and so on.
    pub kind: u32,
    pub text: String,
    /// The release whose files it was put together from.
    pub release: Release,
    /// The user's edited files that the compiler gets to see.
    pub edits: Vec<&'static str>,
    /// The oldest OpenGL that has this kind of stage.
    pub(super) oldest: Version,
    /// The GLSL that `text` begins with, such as 330.
    pub(super) version: u32,
    pub(super) asked: Option<VersionLine>,
    /// The index of an empty line after the extensions, for what another dialect needs.
    pub(super) spare_line: usize,
    pub(super) files: Vec<ShaderFile>,
    /// One for each line of `text`. Compilers disagree about `#line`, so we count for ourselves.
    pub(super) origins: Vec<Origin>,
}

impl Library {
    /// What the folder holds now.
    pub fn scan(&self) -> Folder {
        Folder::scan(self.folder.as_deref())
    }

    /// The stages of a program. All are put together from the files of one release: today's, unless they include an
    /// edit that was written for an earlier one.
    pub fn program(&self, files: &[&str], defines: &[String]) -> Result<Vec<Stage>> {
        let folder = self.scan();
        let build = |release: Release| -> Result<Vec<Stage>> {
            files
                .iter()
                .map(|file| Stage::new(&folder, release, file, defines))
                .collect()
        };
        let builds = folder.releases_with(files).map(build).collect::<Result<_>>()?;
        folder.choose(builds, |stages| stages.iter().flat_map(|stage| stage.edits.clone()).collect())
    }

    /// A stage of a pass. Its file and its includes are those of this library's folder, or else those in `beside`.
    pub fn pass_stage(&self, beside: &Path, name: &str, kind: u32, defines: &[String]) -> Result<Stage> {
        let folder = self.scan().beside(Some(beside));
        let ending = KINDS
            .iter()
            .find(|known| known.1 == kind)
            .map_or(name, |known| known.0);
        Stage::with_ending(&folder, Release::TODAY, name, ending, defines)
    }

    /// The only stage of a program.
    pub fn stage(&self, name: &str, defines: &[String]) -> Result<Stage> {
        Ok(self.program(&[name], defines)?.remove(0))
    }

    /// Whether the user has edited the lines of a built-in file, in it or wherever an earlier release had them.
    pub fn has_changed(&self, name: &str) -> bool {
        self.scan().edits().any(|file| file.successor() == name)
    }

    /// The text of one of today's files, with its includes left as they are.
    pub fn read(&self, name: &str) -> Result<String> {
        Folder::scan_for(self.folder.as_deref(), |other| other == name).read(Release::TODAY, name)
    }
}

impl Stage {
    /// Expands `name`, whose ending gives the stage, under its version line and `defines`.
    fn new(folder: &Folder, release: Release, name: &str, defines: &[String]) -> Result<Self> {
        Self::with_ending(folder, release, name, name, defines)
    }

    /// The same, as if the file were called `like`.
    fn with_ending(folder: &Folder, release: Release, name: &str, like: &str, defines: &[String]) -> Result<Self> {
        let Some(&(_, kind, stage, oldest)) = KINDS.iter().find(|(ending, ..)| like.ends_with(ending)) else {
            let endings = KINDS.map(|(ending, ..)| ending).join(" ");
            anyhow::bail!("{name}: the ending names no shader stage; those are {endings}");
        };
        let mut expansion = Expansion::new(folder, release, release.stage(name))?;
        let extensions = expansion.take_extensions();
        let version = expansion
            .version
            .as_ref()
            .map_or(0, |asked| asked.desktop)
            .max(oldest.glsl())
            .max(330);

        let added = |line: String| (line, Origin::default());
        let mut lines: Vec<(String, Origin)> = opening_lines(version).map(added).into();
        lines.push(added(format!("#define {stage}_STAGE")));
        let is_offset = kind == glow::FRAGMENT_SHADER && defines.iter().any(|define| define == OFFSET_VIEWPORT);
        let defines = defines
            .iter()
            .map(|define| format!("#define {}", release.define(define)));
        lines.extend(defines.map(added).chain(extensions));
        let spare_line = lines.len();
        lines.push(added(String::new()));

        let users_lines = expansion
            .lines
            .iter()
            .filter(|(_, origin)| expansion.files[origin.file].is_users);
        let users_text: String = users_lines.flat_map(|(line, _)| [line.as_str(), "\n"]).collect();
        let (before, after) = habits::lines_round(&users_text, kind);
        let viewport = VIEWPORT_COORDINATES
            .map(String::from)
            .into_iter()
            .filter(|_| is_offset);
        lines.extend(viewport.chain(before).map(added));
        lines.append(&mut expansion.lines);
        lines.extend(after.into_iter().map(added));

        let text: String = lines.iter().flat_map(|(line, _)| [line.as_str(), "\n"]).collect();
        Ok(Self {
            name: name.into(),
            kind,
            release,
            edits: edits_seen(folder, release, &expansion.files, &text),
            text,
            oldest,
            version,
            asked: expansion.version,
            spare_line,
            files: expansion.files,
            origins: lines.iter().map(|(_, origin)| *origin).collect(),
        })
    }

    /// The files that it was put together from.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.name.as_str())
    }

    /// Whether glscape has a file of this name.
    pub fn is_built_in(file: &str) -> bool {
        Release::TODAY.file(file).is_some()
    }

    /// The uniforms that the user's files declare, each with its file and line.
    pub fn users_uniforms(&self) -> Vec<(Declaration, &str, usize)> {
        if self.users_files().next().is_none() {
            return Vec::new();
        }
        let placed = declarations::uniforms(&self.text)
            .into_iter()
            .filter_map(|declaration| {
                let Origin { file, number } = self.origins[declaration.line];
                let file = &self.files[file];
                file.is_users.then_some((declaration, file.name.as_str(), number))
            });
        placed.collect()
    }

    /// Those of them that the user wrote or edited.
    pub fn users_files(&self) -> impl Iterator<Item = &str> {
        let files = self.files.iter().filter(|file| file.is_users);
        files.map(|file| file.name.as_str())
    }
}

/// The first two lines of a stage in a version of desktop GLSL. Below 4.00 `precise` does not exist.
pub(super) fn opening_lines(version: u32) -> [String; 2] {
    let precise = if version < 400 { "#define precise" } else { "" };
    [format!("#version {version} core"), precise.into()]
}

/// The user's edits of built-in files among those of a stage.
fn edits_seen(folder: &Folder, release: Release, files: &[ShaderFile], text: &str) -> Vec<&'static str> {
    let index = |name: &str| files.iter().position(|file| file.name == name);
    let edits = folder.edits().filter(|edit| edit.releases.contains(&release));
    let mut edits: Vec<(&str, usize)> = edits
        .filter_map(|edit| Some((edit.name, index(edit.name)?)))
        .collect();

    // An `#ifdef` may leave an include out. Where a condition is beyond us, all count.
    if let Some(Ok((_, defined))) = (!edits.is_empty()).then(|| preprocess(text)) {
        edits.retain(|(_, file)| defined.contains_key(&include_guard(*file)));
    }
    edits.iter().map(|(name, _)| *name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    fn library(files: &[(&str, &str)]) -> (tempfile::TempDir, Library) {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        let library = Library { folder: Some(folder.path().into()) };
        (folder, library)
    }

    #[test]
    fn a_file_is_sent_again_only_if_a_condition_may_have_hidden_it() {
        let copies = |text: &str| {
            let text = text.replace("B", "#include \"b.glsl\"\n");
            let (_folder, library) = library(&[("a.frag", &text), ("b.glsl", "body")]);
            library.stage("a.frag", &[]).unwrap().text.matches("body").count()
        };
        assert_eq!(copies("BB#if X\nB#endif\nB"), 1);
        assert_eq!(copies("#if X\nBB#else\nB#endif\nBB"), 3);
    }

    #[test]
    fn a_cycle_ends_and_a_missing_include_names_its_line() {
        let (_folder, library) = library(&[("a.vert", "#include \"a.vert\"\nx"), ("b.vert", "\n#include \"no\"")]);
        assert!(
            library
                .stage("a.vert", &[])
                .unwrap()
                .text
                .ends_with("FILE_0\nx\n#endif\n")
        );

        let error = library.stage("b.vert", &[]).unwrap_err();
        assert_eq!(error.to_string(), "b.vert:2: error: no shader file no\n    2 | #include \"no\"");
    }

    #[test]
    fn includes_have_limits() {
        let error_with = |count: usize, text: &str| {
            let (folder, library) = library(&[("a.frag", "#include \"0\"")]);
            for number in 0..=count {
                let include = if number < count {
                    format!("#include \"{}\"", number + 1)
                } else {
                    String::new()
                };
                fs::write(folder.path().join(number.to_string()), text.replace("NEXT", &include)).unwrap();
            }
            library
                .stage("a.frag", &[])
                .err()
                .map(|error| error.to_string())
                .unwrap_or_default()
        };
        assert_eq!(error_with(63, "NEXT"), "");
        assert!(error_with(64, "NEXT").contains("the limit is 64"));
        assert!(error_with(40, "#if A\nNEXT\n#else\nNEXT\n#endif").contains("the limit is 1000"));
        assert!(error_with(9, &format!("NEXT\n{}", " ".repeat(1_000_000))).contains("the limit is 4 MiB"));
        assert!(error_with(0, &" ".repeat(1_100_000)).contains("the limit is 1 MiB"));
    }
}
