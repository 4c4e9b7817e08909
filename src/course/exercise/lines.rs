//! A hole in a shader's lines, and the comments that mark it.

use crate::course::excerpt;
use anyhow::{Context, Result};
use std::ops::Range;

/// The comments that a hole begins and ends with.
pub const MARKS: [&str; 2] = ["// YOUR TURN.", "// END OF YOUR TURN"];

/// How wide a comment may be.
const COLUMNS: usize = 100;

/// The shader with the task and `code` in place of the lines that `ends` name.
pub fn replace(shader: &str, ends: &[String], task: &str, code: &str) -> Result<String> {
    let lines: Vec<&str> = shader.lines().collect();
    let hole = find(&lines, ends)?;

    let before = joined(&lines[..hole.start]);
    let turn = turn(task, code, excerpt::indent(lines[hole.start]));
    let after = joined(&lines[hole.end..]);
    Ok(before + &turn + &after)
}

pub fn cut_out(shader: &str, ends: &[String]) -> Result<String> {
    let lines: Vec<&str> = shader.lines().collect();
    Ok(joined(&lines[find(&lines, ends)?]))
}

/// The task as a comment, the code, and the comment that ends them.
pub fn turn(task: &str, code: &str, indent: &str) -> String {
    let task = comment(&format!("{} {task}", &MARKS[0][3..]), indent);
    let code: String = code.lines().map(|line| format!("{indent}{line}\n")).collect();
    format!("{task}{code}{indent}{}\n", MARKS[1])
}

/// Text as lines of comment.
pub fn comment(text: &str, indent: &str) -> String {
    let width = COLUMNS.saturating_sub(indent.len() + 3);
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines.iter().map(|line| format!("{indent}// {line}\n")).collect()
}

fn joined(lines: &[&str]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

fn find(lines: &[&str], ends: &[String]) -> Result<Range<usize>> {
    let first = ends.first().context("it has no hole")?;
    if let Some(function) = excerpt::function(lines, first) {
        let head = lines[function.clone()]
            .iter()
            .position(|line| line.trim_end().ends_with('{'))
            .with_context(|| format!("{first} has no lines of its own between its braces"))?;
        return Ok(function.start + head + 1..function.end - 1);
    }

    let start = excerpt::line_with(lines, first)?;
    let last = ends.last().unwrap_or(first);
    if last.is_empty() {
        return Ok(start..lines.len());
    }

    let length = lines[start..].iter().position(|line| line.contains(last));
    Ok(start..start + length.with_context(|| format!("no line after `{first}` has `{last}`"))? + 1)
}
