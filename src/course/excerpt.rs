//! A few lines of a real source file, found by a function's name or by a piece of their text.

use super::folder::Course;
use crate::gl::glsl::Library;
use anyhow::{Context, Result, ensure};
use include_dir::{Dir, include_dir};
use std::ops::Range;

/// The Rust that lessons and traces may show, by its folder.
static SOURCES: [(&str, Dir<'static>); 9] = [
    ("src/technique/", include_dir!("$CARGO_MANIFEST_DIR/src/technique")),
    ("src/speed/", include_dir!("$CARGO_MANIFEST_DIR/src/speed")),
    ("src/common/", include_dir!("$CARGO_MANIFEST_DIR/src/common")),
    ("src/land/", include_dir!("$CARGO_MANIFEST_DIR/src/land")),
    ("src/gl/", include_dir!("$CARGO_MANIFEST_DIR/src/gl")),
    ("src/fallback/", include_dir!("$CARGO_MANIFEST_DIR/src/fallback")),
    ("src/overlay/", include_dir!("$CARGO_MANIFEST_DIR/src/overlay")),
    ("src/scene/build/", include_dir!("$CARGO_MANIFEST_DIR/src/scene/build")),
    ("src/scene/frame/", include_dir!("$CARGO_MANIFEST_DIR/src/scene/frame")),
];

/// A place in the source.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// The file: one of ours, from the project's folder, or else one beside the lesson's page.
    pub file: String,
    /// The name of a function, which stands for all of it; or text that is in only one line, which stands for the
    /// lines round it up to the blank ones.
    pub anchor: String,
}

/// The lines at a place.
#[derive(Debug, PartialEq)]
pub struct Excerpt {
    /// The file.
    pub file: String,
    /// The number of the first.
    pub first_line: usize,
    /// The index among them of the one that was asked for, unless a whole function was.
    pub marked: Option<usize>,
    /// Their text, moved to the left margin.
    pub text: String,
}

impl Place {
    /// Whether a name on a page is that of a file of code, and not a setting's key.
    pub fn is_file(name: &str) -> bool {
        const ENDINGS: &str = "vert tesc tese geom frag comp glsl vs gs fs rs c cpp h py toml txt";
        let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
        name.contains('/') || ENDINGS.split(' ').any(|known| known == ending)
    }

    /// Its lines. Our shaders are read from `shaders`, so that a user sees their own.
    pub fn excerpt(&self, course: &Course, shaders: &Library) -> Result<Excerpt> {
        let beside = format!("lessons/{}", self.file.trim_start_matches("lessons/"));
        let text = match self.file.strip_prefix("glsl/") {
            _ if course.has(&beside) => course.text(&beside)?,
            Some(name) => shaders.read(name)?,
            None => rust_source(&self.file)
                .with_context(|| format!("there is no file {}, beside the page or among glscape's", self.file))?
                .into(),
        };

        let lines: Vec<&str> = text.lines().collect();
        let (range, marked) = match function(&lines, &self.anchor) {
            Some(range) => (range, None),
            None => {
                let line = line_with(&lines, &self.anchor).context(self.file.clone())?;
                (paragraph(&lines, line), Some(line))
            }
        };
        let marked = marked.map(|line| line - range.start);

        let shown = &lines[range.clone()];
        let margin = shown
            .iter()
            .filter(|line| !line.trim().is_empty())
            .map(|line| indent(line).len())
            .min();
        let moved: Vec<&str> = shown
            .iter()
            .map(|line| line.get(margin.unwrap_or(0)..).unwrap_or(""))
            .collect();
        Ok(Excerpt {
            file: self.file.clone(),
            first_line: range.start + 1,
            marked,
            text: moved.join("\n"),
        })
    }
}

/// The index of the one line that has `text` in it.
pub fn line_with(lines: &[&str], text: &str) -> Result<usize> {
    let found: Vec<usize> = (0..lines.len())
        .filter(|&index| lines[index].contains(text))
        .collect();
    ensure!(found.len() == 1, "{} lines have `{text}`, where there should be one", found.len());
    Ok(found[0])
}

/// The spaces that a line begins with.
pub fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// The lines of a function of Rust or GLSL, from the comment above it to its closing brace.
pub fn function(lines: &[&str], name: &str) -> Option<Range<usize>> {
    let defines = |line: &&str| {
        let is_rust = line.contains(&format!("fn {name}(")) || line.contains(&format!("fn {name}<"));
        let is_glsl = line.split_once(' ').is_some_and(|(kind, rest)| {
            kind.starts_with(|letter: char| letter.is_alphabetic()) && rest.starts_with(&format!("{name}("))
        });
        (is_rust || is_glsl) && !line.ends_with(';')
    };
    let head = lines.iter().position(defines)?;

    let closing = format!("{}}}", indent(lines[head]));
    let is_one_line = lines[head].ends_with('}');
    let end = head
        + lines[head..]
            .iter()
            .position(|line| is_one_line || line.trim_end() == closing)?;

    let comment = lines[..head]
        .iter()
        .rev()
        .take_while(|line| line.trim_start().starts_with("//"))
        .count();
    Some(head - comment..end + 1)
}

/// The lines round one, up to blank lines, or to the brace that closes the block that they began in.
fn paragraph(lines: &[&str], middle: usize) -> Range<usize> {
    let is_blank = |line: &&str| line.trim().is_empty();
    let start = lines[..middle]
        .iter()
        .rposition(is_blank)
        .map_or(0, |blank| blank + 1);

    let is_outside = |line: &&str| is_blank(line) || indent(line).len() < indent(lines[start]).len();
    let after = lines[middle + 1..].iter().position(is_outside);
    start..after.map_or(lines.len(), |count| middle + 1 + count)
}

/// The text of one of our own Rust files, as it was built.
pub fn rust_source(file: &str) -> Option<&'static str> {
    SOURCES
        .iter()
        .find_map(|(folder, files)| files.get_file(file.strip_prefix(folder)?)?.contents_utf8())
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHADER: &str = "in float x;\n\n// Twice.\nfloat twice(float a) {\n    return 2.0 * a;\n}\n\nvoid main() {\n    \
        float y = twice(x);\n\n    // Out.\n    pixel = vec4(y);\n}";

    #[test]
    fn a_function_has_its_comment_and_a_paragraph_ends_with_its_block() {
        let lines: Vec<&str> = SHADER.lines().collect();
        assert_eq!(function(&lines, "twice"), Some(2..6));
        assert_eq!(function(&lines, "vec4"), None);
        assert_eq!(paragraph(&lines, line_with(&lines, "pixel =").unwrap()), 10..12);
    }

    #[test]
    fn text_that_is_gone_or_in_two_lines_finds_nothing() {
        let lines: Vec<&str> = SHADER.lines().collect();
        assert!(line_with(&lines, "thrice").is_err());
        assert!(line_with(&lines, "twice(").is_err());
    }
}
