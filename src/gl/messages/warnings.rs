//! Warnings about the user's files.

use super::{
    code::{self, Line},
    log::{self, Complaint},
    names,
};
use crate::gl::glsl::Stage;

const MOST_WARNINGS: usize = 5;

/// Those in the log of a stage that compiled.
pub fn compile_warnings(stage: &Stage, log: &str) -> Vec<String> {
    let lines = code::lines(stage);
    let located = |warning: &Complaint| -> Option<String> {
        let line = lines.iter().find(|line| Some(line.in_stage) == warning.line)?;
        let is_shown = line.file.is_users && !is_false_alarm(warning, &lines);
        is_shown.then(|| line.message(Some(line.span_of(warning)), &format!("warning: {}", warning.words)))
    };

    let complaints = log::parse(log);
    let mut warnings: Vec<String> = Vec::new();
    for warning in complaints.iter().filter(|it| it.is_warning).filter_map(located) {
        if warnings.len() == MOST_WARNINGS {
            warnings.push(format!("{}: there are more warnings than these {MOST_WARNINGS}", stage.name));
            break;
        }
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    warnings
}

/// Mesa reads from the top down, so it calls a global variable uninitialised that `main` sets further down.
fn is_false_alarm(warning: &Complaint, lines: &[Line]) -> bool {
    let name = warning.subject().unwrap_or_default();
    let is_global = |line: &Line| line.indent() == 0 && !line.code.contains('(') && line.names().any(|it| it == name);
    let sets_it = |line: &Line| line.code.trim_start().starts_with(&format!("{name} = "));
    warning.words.ends_with("used uninitialized") && lines.iter().any(is_global) && lines.iter().any(sets_it)
}

/// Inputs of the fragment shader that no other stage names. Some drivers refuse to link those, and others read zeros.
pub fn link_warnings(stages: &[Stage]) -> Vec<String> {
    let (fragment, others): (Vec<&Stage>, Vec<&Stage>) =
        stages.iter().partition(|stage| stage.kind == glow::FRAGMENT_SHADER);
    if stages.iter().flat_map(Stage::users_files).next().is_none() {
        return Vec::new();
    }
    let fragment: Vec<Line> = fragment.into_iter().flat_map(code::lines).collect();
    let others: Vec<Line> = others.into_iter().flat_map(code::lines).collect();
    let mentions = |lines: &[Line], name: &str| lines.iter().flat_map(Line::names).filter(|it| *it == name).count();

    let unfed = |line: &Line| -> Option<String> {
        let (["in", _, name] | ["flat", "in", _, name]) = line.names().collect::<Vec<&str>>()[..] else {
            return None;
        };
        if !line.code.ends_with(';') || mentions(&others, name) > 0 || mentions(&fragment, name) < 2 {
            return None;
        }
        let words = format!("warning: no earlier stage has an `out` named {name}{}", names::partner(name, &others));
        Some(line.message(line.spans_of(name).pop(), &words))
    };
    fragment.iter().filter_map(unfed).take(MOST_WARNINGS).collect()
}
