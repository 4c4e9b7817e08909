//! A stage as one plain file, to take into another program: includes and defines resolved, and nothing in it that
//! `main` does not need. Comments stay with what they explain.

use super::glsl::Stage;
use anyhow::{Context, Result, bail};
use std::collections::{HashMap, HashSet};

type Defines = HashMap<String, String>;

/// The text of the file.
pub fn flatten(stage: &Stage) -> Result<String> {
    let lines = preprocess(&stage.text).context(stage.name.clone())?;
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

/// One `#if` that has not ended yet.
struct Branch {
    active: bool,
    /// Whether this or an earlier arm has been taken.
    settled: bool,
}

/// Follows the conditions, and puts each defined name's value in its place.
fn preprocess(text: &str) -> Result<Vec<String>> {
    let mut defines = Defines::from([("__VERSION__".into(), "330".into())]);
    let mut branches: Vec<Branch> = Vec::new();
    let mut lines = Vec::new();

    for line in text.lines() {
        let active = branches.iter().all(|branch| branch.active);
        let Some(directive) = code_of(line).trim().strip_prefix('#') else {
            lines.extend(active.then(|| substitute(line, &defines)));
            continue;
        };

        let (word, rest) = directive.split_once(' ').unwrap_or((directive, ""));
        let holds = |condition: &str| holds(condition, &defines);
        match word {
            "if" | "ifdef" | "ifndef" => {
                let taken = if word == "if" {
                    holds(rest)?
                } else {
                    defines.contains_key(rest) == (word == "ifdef")
                };
                branches.push(Branch { active: taken, settled: taken });
            }
            "elif" | "else" => {
                let branch = branches.last_mut().context("#else without #if")?;
                branch.active = !branch.settled && (word == "else" || holds(rest)?);
                branch.settled |= branch.active;
            }
            "endif" => _ = branches.pop(),
            _ if !active => {}
            "define" => {
                let (name, value) = rest.split_once(' ').unwrap_or((rest, ""));
                defines.insert(name.into(), value.trim().into());
            }
            "undef" => _ = defines.remove(rest),
            _ => lines.push(line.into()),
        }
    }
    Ok(lines)
}

/// Evaluates `defined(NAME)`, `!defined(NAME)` and `NAME < NUMBER` and the like, joined by `&&` and `||`.
fn holds(condition: &str, defines: &Defines) -> Result<bool> {
    let every = |joint: &str| {
        condition
            .split(joint)
            .map(|part| holds(part, defines))
            .collect::<Result<Vec<bool>>>()
    };
    let condition = condition.trim();
    if condition.contains("||") {
        return Ok(every("||")?.contains(&true));
    }
    if condition.contains("&&") {
        return Ok(!every("&&")?.contains(&false));
    }
    if let Some(opposite) = condition.strip_prefix('!') {
        return Ok(!holds(opposite, defines)?);
    }
    if let Some(name) = condition.strip_prefix("defined") {
        return Ok(defines.contains_key(name.trim_matches(['(', ')', ' '])));
    }

    let number = |word: &str| {
        defines
            .get(word)
            .map_or(word, String::as_str)
            .parse::<i32>()
            .unwrap_or(0)
    };
    Ok(match condition.split_whitespace().collect::<Vec<&str>>()[..] {
        [left, "==", right] => number(left) == number(right),
        [left, "<", right] => number(left) < number(right),
        [left, ">", right] => number(left) > number(right),
        _ => bail!("cannot resolve #if {condition}"),
    })
}

fn substitute(line: &str, defines: &Defines) -> String {
    let code = code_of(line);
    let mut replaced = String::new();
    for piece in code.split_inclusive(|letter| !is_in_name(letter)) {
        let name = piece.trim_end_matches(|letter| !is_in_name(letter));
        match defines.get(name) {
            Some(value) if value.is_empty() => replaced += piece[name.len()..].trim_start(),
            Some(value) => replaced += &format!("{value}{}", &piece[name.len()..]),
            None => replaced += piece,
        }
    }
    replaced + &line[code.len()..]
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

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

fn code_of(line: &str) -> &str {
    line.split("//").next().unwrap_or(line)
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
