//! As much of GLSL's preprocessor as glscape's own shaders need.

use crate::format::shader::directive;
use anyhow::{Context, Result, bail};
use std::collections::HashMap;

pub type Defines = HashMap<String, String>;

/// One `#if` that has not ended yet.
struct Branch {
    active: bool,
    /// Whether this or an earlier arm has been taken.
    settled: bool,
}

/// Follows the conditions, and puts each defined name's value in its place. Returns the lines, and what is
/// defined at their end.
pub fn preprocess(text: &str) -> Result<(Vec<String>, Defines)> {
    let mut defines = Defines::from([("__VERSION__".into(), "330".into())]);
    let mut branches: Vec<Branch> = Vec::new();
    let mut lines = Vec::new();

    for line in text.lines() {
        let active = branches.iter().all(|branch| branch.active);
        let Some((word, rest)) = directive(code_of(line)) else {
            lines.extend(active.then(|| substitute(line, &defines)));
            continue;
        };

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
    Ok((lines, defines))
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
    if let Some(opposite) = condition
        .strip_prefix('!')
        .filter(|rest| rest.trim_start().starts_with("defined"))
    {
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

pub fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

pub fn code_of(line: &str) -> &str {
    line.split("//").next().unwrap_or(line)
}
