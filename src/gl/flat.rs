//! A stage as one plain file, to take into another program: includes and defines resolved, and nothing in it that
//! `main` does not need. Comments stay with what they explain.

use super::{
    glsl::Stage,
    preprocessor::{code_of, is_in_name, preprocess},
};
use anyhow::{Context, Result};
use std::collections::HashSet;

/// The text of the file.
pub fn flatten(stage: &Stage) -> Result<String> {
    let (lines, _) = preprocess(&stage.text).context(stage.name.clone())?;
    let (version, body) = lines.split_first().context("an empty stage")?;
    let items = split_into_items(body);

    // The stage's own file comes first, so its opening comment heads the whole.
    let mut text = format!("{version}\n");
    for (item, needed) in items.iter().zip(needed_items(&items)) {
        if needed {
            text += if item.after_gap || item.lines.len() > 1 { "\n" } else { "" };
            text.extend(item.lines.iter().map(|line| format!("{line}\n")));
        }
    }
    Ok(text)
}

/// A declaration or a function with the comment above it, or a comment that stands alone.
#[derive(Default)]
struct Item<'a> {
    lines: Vec<&'a str>,
    /// The lines without their comments.
    code: String,
    after_gap: bool,
}

fn split_into_items(lines: &[String]) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    let mut item = Item::default();
    for line in lines {
        if line.trim().is_empty() && item.code.is_empty() {
            items.extend((!item.lines.is_empty()).then_some(item));
            item = Item { after_gap: true, ..Item::default() };
            continue;
        }

        item.lines.push(line);
        item.code += code_of(line).trim();
        let closed = item.code.matches('{').count() == item.code.matches('}').count();
        if closed && item.code.ends_with([';', '}']) {
            items.push(std::mem::take(&mut item));
        } else if !item.code.is_empty() {
            item.code.push(' ');
        }
    }
    items
}

/// For each item, whether `main` or the stage's interface needs it.
fn needed_items(items: &[Item]) -> Vec<bool> {
    let is_interface = |item: &Item| matches!(names_in(&item.code).next(), Some("in" | "out" | "layout"));
    let mut needed: Vec<bool> = items.iter().map(is_interface).collect();
    needed[0] |= items[0].code.is_empty();

    loop {
        let kept = items.iter().zip(&needed).filter(|(_, needed)| **needed);
        let used: HashSet<&str> = kept
            .flat_map(|(item, _)| names_in(&item.code))
            .chain(["main"])
            .collect();
        let is_missing =
            |&index: &usize| !needed[index] && declared(&items[index].code).is_some_and(|name| used.contains(name));
        match (0..items.len()).find(is_missing) {
            Some(index) => needed[index] = true,
            None => return needed,
        }
    }
}

/// The name that an item declares: the last one before any bracket or value.
fn declared(code: &str) -> Option<&str> {
    names_in(code.split(['(', '[', '{', '=', ';']).next()?).last()
}

fn names_in(code: &str) -> impl Iterator<Item = &str> {
    code.split(|letter| !is_in_name(letter))
        .filter(|name| !name.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::glsl::Library;

    #[test]
    fn conditions_are_followed_and_what_main_does_not_need_is_left_out() {
        let folder = tempfile::tempdir().unwrap();
        let main = "// Head.\n\n#include \"b.glsl\"\n\nout vec4 pixel;\n\nvoid main() {\n    pixel = vec4(used());\n}";
        let included = "// About b.\n\nuniform float scale; // TAPS\nuniform float idle;\n\n\
            #if TAPS > 2 && !defined(OFF)\n// Used.\nfloat used() {\n    return scale * TAPS;\n}\n\
            #else\nfloat used() { return 0.0; }\n#endif\n\nfloat unused() {\n    return idle;\n}";
        std::fs::write(folder.path().join("a.frag"), main).unwrap();
        std::fs::write(folder.path().join("b.glsl"), included).unwrap();

        let library = Library { folder: Some(folder.path().into()) };
        let flat = flatten(&library.stage("a.frag", &["TAPS 3".into()]).unwrap()).unwrap();
        let expected = "#version 330 core\n\n// Head.\n\nuniform float scale; // TAPS\n\n// Used.\nfloat used() {\n    \
            return scale * 3;\n}\n\nout vec4 pixel;\n\nvoid main() {\n    pixel = vec4(used());\n}\n";
        assert_eq!(flat, expected);
    }
}
