//! Shader text: where it comes from, `#include`, and the way back from a compiler's line numbers to files.

use super::preprocessor::preprocess;
use crate::legacy::{folder::Folder, release::Release};
use anyhow::{Context, Result, bail};
use include_dir::{Dir, include_dir};
use std::{path::PathBuf, sync::Arc};

pub static BUILT_IN: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/glsl");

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
    /// File and line of each line of `text`. Compilers disagree about `#line`, so we count for ourselves.
    origins: Vec<(Arc<str>, usize)>,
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
    /// Expands `name`, whose ending gives the stage, under the version line that stage needs and `defines`.
    fn new(folder: &Folder, release: Release, name: &str, defines: &[String]) -> Result<Self> {
        let (kind, version, stage): (u32, u32, &str) = match name.rsplit('.').next() {
            Some("vert") => (glow::VERTEX_SHADER, 330, "VERTEX"),
            Some("tesc") => (glow::TESS_CONTROL_SHADER, 400, "CONTROL"),
            Some("tese") => (glow::TESS_EVALUATION_SHADER, 400, "EVALUATION"),
            Some("geom") => (glow::GEOMETRY_SHADER, 330, "GEOMETRY"),
            Some("frag") => (glow::FRAGMENT_SHADER, 330, "FRAGMENT"),
            Some("comp") => (glow::COMPUTE_SHADER, 430, "COMPUTE"),
            _ => bail!("{name}: the ending names no shader stage"),
        };
        let mut expanded = Self {
            name: name.into(),
            kind,
            text: String::new(),
            release,
            edits: Vec::new(),
            origins: Vec::new(),
        };
        expanded.push(&format!("#version {version} core"), name, 0);
        expanded.push(&format!("#define {stage}_STAGE"), name, 0);
        // Below 4.00 this qualifier does not exist. The empty line is room for what another dialect needs.
        expanded.push(if version < 400 { "#define precise" } else { "" }, name, 0);
        expanded.push("", name, 0);
        for define in defines {
            expanded.push(&format!("#define {}", release.define(define)), name, 0);
        }
        expanded.expand(folder, release.stage(name), &mut Vec::new())?;

        let mut edits: Vec<&str> = folder
            .edits()
            .filter(|file| file.releases.contains(&release))
            .map(|file| file.name)
            .collect();
        edits.retain(|edit| expanded.files().any(|file| file == *edit));

        // An `#ifdef` may leave an include out. Where a condition is beyond us, all count.
        if let Some(Ok((_, defined))) = (!edits.is_empty()).then(|| preprocess(&expanded.text)) {
            edits.retain(|edit| defined.contains_key(&include_guard(edit)));
        }
        Ok(Self { edits, ..expanded })
    }

    /// Each file gets an include guard, so the compiler sees it once whichever `#ifdef`s lie around it. `known` are
    /// the files that it is sure to have seen by now, which need not be sent again.
    fn expand(&mut self, folder: &Folder, name: &str, known: &mut Vec<String>) -> Result<()> {
        if known.iter().any(|other| other == name) {
            return Ok(());
        }
        known.push(name.into());

        let guard = include_guard(name);
        self.push(&format!("#ifndef {guard}"), name, 0);
        self.push(&format!("#define {guard}"), name, 0);

        // How many files were known at each open `#if`: those after it may have been skipped.
        let mut conditions: Vec<usize> = Vec::new();
        let text = folder.read(self.release, name)?;
        for (line, number) in Release::numbered_lines(&text) {
            let directive = line.trim().strip_prefix('#').unwrap_or_default().trim_start();
            if let Some(rest) = directive.strip_prefix("include") {
                let included = rest.trim().strip_prefix('"').and_then(|rest| rest.split('"').next());
                let included = included.with_context(|| format!("{name}:{number}: expected #include \"FILE\""))?;
                self.expand(folder, included, known)
                    .with_context(|| format!("{name}:{number}"))?;
                continue;
            }

            self.push(line, name, number);
            if directive.starts_with("if") {
                conditions.push(known.len());
            } else if directive.starts_with("el") {
                known.truncate(conditions.last().copied().unwrap_or(usize::MAX));
            } else if directive.starts_with("endif") {
                known.truncate(conditions.pop().unwrap_or(usize::MAX));
            }
        }
        self.push("#endif", name, 0);
        Ok(())
    }

    /// The files that it was put together from, some of them several times.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.origins.chunk_by(|a, b| a.0 == b.0).map(|lines| &*lines[0].0)
    }

    fn push(&mut self, line: &str, file: &str, number: usize) {
        self.text.push_str(line);
        self.text.push('\n');

        let same_file = self
            .origins
            .last()
            .map(|(last, _)| last)
            .filter(|last| ***last == *file);
        self.origins
            .push((same_file.map_or_else(|| file.into(), Arc::clone), number));
    }

    /// Rewrites a compiler's log so that each complaint names file and line, and shows that line.
    pub fn explain(&self, log: &str) -> String {
        let explain_line = |complaint: &str| -> Option<String> {
            let (line, cause) = split_location(complaint)?;
            let (file, number) = self.origins.get(line.checked_sub(1)?)?;
            let source = self.text.lines().nth(line - 1)?.trim();
            Some(format!("{file}:{number}: {cause}\n{number:5} | {source}"))
        };
        let lines: Vec<String> = log
            .lines()
            .map(|line| explain_line(line).unwrap_or_else(|| format!("{}: {line}", self.name)))
            .collect();
        lines.join("\n")
    }
}

fn include_guard(name: &str) -> String {
    format!("FILE_{name}")
        .to_uppercase()
        .replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
}

/// Splits `0:12(5): cause` (Mesa), `0(12) : cause` (NVIDIA) or `ERROR: 0:12: cause` (AMD, Apple, Intel).
fn split_location(complaint: &str) -> Option<(usize, &str)> {
    let located = complaint
        .trim_start_matches("ERROR: ")
        .trim_start_matches("WARNING: ");
    let rest = located.strip_prefix('0')?.strip_prefix([':', '('])?;
    let digits = rest.find(|letter: char| !letter.is_ascii_digit())?;
    Some((rest[..digits].parse().ok()?, rest[digits..].split_once(':')?.1.trim()))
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
    fn every_vendors_line_number_leads_back_through_an_include() {
        let (_folder, library) = library(&[("a.frag", "one\n#include \"b.glsl\"\nfour"), ("b.glsl", "two\nthree")]);
        let stage: Stage = library.stage("a.frag", &["X 1".into()]).unwrap();
        for log in ["0:12(3): bad", "0(12) : bad", "ERROR: 0:12: bad"] {
            assert_eq!(stage.explain(log), "b.glsl:2: bad\n    2 | three");
        }
        assert!(stage.explain("0:14(1): bad").starts_with("a.frag:3: "));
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
                .ends_with("FILE_A_VERT\nx\n#endif\n")
        );
        assert_eq!(format!("{:#}", library.stage("b.vert", &[]).unwrap_err()), "b.vert:2: no shader file no");
    }
}
