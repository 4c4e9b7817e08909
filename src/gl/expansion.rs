//! Putting a stage's files together: `#include`, and the directives that a compiler takes only at the top.

use super::{preprocessor::code_of, shader_file::ShaderFile, spelling, version_line::VersionLine};
use crate::format::shader::{directive, include_paths, included_name, without_block_comments};
use crate::legacy::{folder::Folder, release::Release};
use anyhow::{Error, Result, bail};

const DEEPEST_INCLUDE: usize = 64;
const MOST_INCLUDES: usize = 1000;
const MOST_BYTES: usize = 4 << 20;

/// What these ask of the compiler is done here.
const INCLUDE_EXTENSIONS: [&str; 2] = ["GL_GOOGLE_include_directive", "GL_ARB_shading_language_include"];

/// Where a line comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    /// An index into the stage's files.
    pub file: usize,
    /// The line's number in that file, or 0 for a line that glscape added.
    pub number: usize,
}

/// A file with its includes in place, and without block comments.
pub struct Expansion<'a> {
    folder: &'a Folder,
    release: Release,
    pub files: Vec<ShaderFile>,
    pub lines: Vec<(String, Origin)>,
    /// The newest version that any file asks for.
    pub version: Option<VersionLine>,
    /// The files that the compiler is sure to have seen by now, which need not be sent again.
    known: Vec<usize>,
    includes: usize,
    bytes: usize,
}

impl<'a> Expansion<'a> {
    pub fn new(folder: &'a Folder, release: Release, name: &str) -> Result<Self> {
        let mut expansion = Self {
            folder,
            release,
            files: Vec::new(),
            lines: Vec::new(),
            version: None,
            known: Vec::new(),
            includes: 0,
            bytes: 0,
        };
        let file = expansion.open(name).map_err(Error::msg)?;
        expansion.expand(file, 0)?;
        Ok(expansion)
    }

    /// The index of a file, which is read the first time.
    fn open(&mut self, name: &str) -> Result<usize, String> {
        if let Some(index) = self.files.iter().position(|file| file.name == name) {
            return Ok(index);
        }
        let text = self.folder.read(self.release, name);
        self.files.push(ShaderFile {
            name: name.into(),
            text: text.map_err(|error| format!("{error:#}"))?,
            is_users: self.folder.is_users(self.release, name),
        });
        Ok(self.files.len() - 1)
    }

    /// Each file gets an include guard, so the compiler sees it once whichever `#ifdef`s lie around it.
    fn expand(&mut self, file: usize, depth: usize) -> Result<()> {
        self.known.push(file);
        self.bytes += self.files[file].text.len();
        let code = code_in(&self.files[file])?;

        let added = Origin { file, number: 0 };
        let guard = include_guard(file);
        self.lines
            .push((format!("#ifndef {guard} // {:?}", self.files[file].name), added));
        self.lines.push((format!("#define {guard}"), added));

        // The line of each open `#if`, and how many files were known there: those after it may have been skipped.
        let mut conditions: Vec<(usize, usize)> = Vec::new();
        for (line, number) in Release::numbered_lines(&code) {
            let origin = Origin { file, number };
            let (word, rest) = directive(line).unwrap_or_default();
            match word {
                "include" => {
                    self.include(rest, origin, depth, !conditions.is_empty())?;
                    continue;
                }
                "version" => {
                    let asked = VersionLine::new(code_of(rest), &self.files[file], number)?;
                    let both = self.version.take().into_iter().chain([asked]);
                    self.version = both.max_by_key(|line| line.desktop);
                    continue;
                }
                // It would lead the compiler's line numbers away from ours.
                "line" => continue,
                "extension" if INCLUDE_EXTENSIONS.iter().any(|name| rest.starts_with(name)) => continue,
                "if" | "ifdef" | "ifndef" => conditions.push((number, self.known.len())),
                "elif" | "else" | "endif" => {
                    let stray = || self.files[file].error(number, &format!("this #{word} has no #if"));
                    let &(_, known) = conditions.last().ok_or_else(stray)?;
                    self.known.truncate(known);
                    if word == "endif" {
                        conditions.pop();
                    }
                }
                _ => {}
            }
            self.lines.push((line.into(), origin));
        }

        if let Some((number, _)) = conditions.pop() {
            return Err(self.files[file].error(number, "this condition is never closed by an #endif"));
        }
        self.lines.push(("#endif".into(), added));
        Ok(())
    }

    fn include(&mut self, rest: &str, at: Origin, depth: usize, is_conditional: bool) -> Result<()> {
        self.includes += 1;
        let found = self.find(rest, at.file).and_then(|name| self.open(&name));

        let includer = &self.files[at.file];
        let too_many =
            |what: String| Err(includer.error(at.number, &format!("too many includes: the limit is {what}")));
        match found {
            _ if self.includes > MOST_INCLUDES => too_many(format!("{MOST_INCLUDES} in a stage")),
            Ok(file) if self.known.contains(&file) => Ok(()),
            Ok(_) if depth == DEEPEST_INCLUDE => too_many(format!("{DEEPEST_INCLUDE}, one inside another")),
            Ok(_) if self.bytes > MOST_BYTES => too_many(format!("{} MiB of text in a stage", MOST_BYTES >> 20)),
            Ok(file) => self.expand(file, depth + 1),
            // Only the compiler knows whether the condition holds.
            Err(cause) if is_conditional => {
                self.lines.push((format!("#error {cause}"), at));
                Ok(())
            }
            Err(cause) => Err(includer.error(at.number, &cause)),
        }
    }

    /// The file that the rest of an `#include` line means.
    fn find(&self, rest: &str, includer: usize) -> Result<String, String> {
        let name = included_name(rest).ok_or("expected #include \"FILE\", in plain straight quotes")?;
        let paths = include_paths(&self.files[includer].name, name);
        if let Some(path) = paths.iter().find(|path| self.folder.has(self.release, path)) {
            return Ok(path.clone());
        }

        let built_in = || self.release.files();
        let elsewhere = built_in().find(|file| file.ends_with(&format!("/{name}")));
        let misspelt = || paths.iter().find_map(|path| spelling::nearest(path, built_in()));
        let advice = elsewhere
            .or_else(misspelt)
            .map(|file| format!("; did you mean {file}?"));
        let described = Release::owner_of(name).unwrap_or_default().describe(name);
        Err(format!("no shader file {described}{}", advice.unwrap_or_default()))
    }

    /// Takes the `#extension` lines out, and returns lines that do their work before any code. Those repeat all the
    /// conditions and macros up to there, and then undefine the macros again.
    pub fn take_extensions(&mut self) -> Vec<(String, Origin)> {
        let is_extension = |(line, _): &(String, Origin)| matches!(directive(line), Some(("extension", _)));
        let Some(last) = self.lines.iter().rposition(is_extension) else { return Vec::new() };

        let mut taken: Vec<(String, Origin)> = Vec::new();
        let mut macros: Vec<String> = Vec::new();
        let mut depth: usize = 0;
        for (line, origin) in &mut self.lines[..=last] {
            let is_continued = taken.last().is_some_and(|(above, _)| above.ends_with('\\'));
            match directive(line) {
                _ if is_continued => {}
                Some(("if" | "ifdef" | "ifndef", _)) => depth += 1,
                Some(("endif", _)) => depth = depth.saturating_sub(1),
                Some(("define", rest)) => macros.extend(spelling::names(rest).next().map(|(_, name)| name.into())),
                Some(("elif" | "else" | "undef", _)) => {}
                Some(("extension", _)) => {
                    taken.push((std::mem::take(line), *origin));
                    continue;
                }
                _ => continue,
            }
            taken.push((line.clone(), *origin));
        }

        let closers = std::iter::repeat_n("#endif".to_owned(), depth);
        let undoing = closers.chain(macros.iter().map(|name| format!("#undef {name}")));
        taken.extend(undoing.map(|line| (line, Origin::default())));
        taken
    }
}

/// The macro that is defined once the compiler has seen this one of a stage's files.
pub fn include_guard(file: usize) -> String {
    format!("GLSCAPE_FILE_{file}")
}

fn code_in(file: &ShaderFile) -> Result<String> {
    let (code, unclosed) = without_block_comments(&file.text);
    if unclosed.is_none() {
        return Ok(code);
    }

    // The code ends where that comment begins.
    let number = code.split('\n').count();
    let start = code.rsplit('\n').next().unwrap_or_default().len();
    bail!(file.message(number, Some(start..start + 2), "error: this comment is never closed by a */"))
}
