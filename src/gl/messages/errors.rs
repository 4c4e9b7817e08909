//! The message for a stage that does not compile, or a program that does not link.

use super::{
    code::{self, Line},
    log::{self, Complaint},
    names, syntax,
};
use crate::gl::glsl::Stage;

const MOST_PLACES: usize = 4;
const MOST_CANDIDATES: usize = 3;
const MOST_RAW_LINES: usize = 12;

/// The first error of a stage that did not compile, and where the others are.
pub fn compile_error(stage: &Stage, log: &str) -> String {
    let lines = code::lines(stage);
    if lines.is_empty() {
        return format!("{}: error: there is no code in this file", stage.name);
    }

    let mut errors = log::parse(log);
    errors.retain(|complaint| !complaint.is_warning);
    let Some((first, others)) = errors.split_first() else {
        return verbatim(&stage.name, log);
    };

    let at = index_of(first, &lines);
    let mut parts: Vec<String> = Vec::new();
    if let Some(cause) = first.is_about_syntax().then(|| syntax::cause(&lines, at)).flatten() {
        parts.push(cause);
    } else if first.line.is_none() {
        parts.push(format!("{}: error: {}", stage.name, first.words));
    } else {
        parts.extend(explain(first, &lines, at));

        let users: Vec<&str> = stage.users_files().collect();
        if !lines[at].file.is_users && !users.is_empty() && parts.len() == 1 {
            parts.push(format!("that file is built in, so look for the cause in {}", listed(&users)));
        }
    }

    parts.extend(folded(others, &lines));
    parts.join("\n")
}

/// The compiler's words at their line, and what can be added to them.
fn explain(error: &Complaint, lines: &[Line], at: usize) -> Vec<String> {
    let unknown = error.subject().filter(|_| error.is_about_an_unknown_name());
    let advice = unknown.and_then(|name| names::advice(name, lines, at));
    let (ending, note) = advice.map_or((String::new(), None), |advice| (advice.ending, advice.note));

    let words = error.words.trim_end_matches("; candidates are:");
    let mut parts = vec![lines[at].message(Some(lines[at].span_of(error)), &format!("error: {words}{ending}"))];
    parts.extend(note);

    let call = words.split(['`', '\'']).nth(1).unwrap_or_default();
    let mut candidates: Vec<&str> = error.candidates.iter().map(String::as_str).collect();
    candidates
        .sort_by_cached_key(|candidate| strsim::levenshtein(call, candidate.split_once(' ').unwrap_or_default().1));
    candidates.truncate(MOST_CANDIDATES);
    parts.extend((!candidates.is_empty()).then(|| format!("the nearest: {}", candidates.join("; "))));
    parts
}

/// One line for the errors after the first.
fn folded(errors: &[Complaint], lines: &[Line]) -> Option<String> {
    let mut places: Vec<String> = Vec::new();
    for error in errors.iter().filter(|error| error.line.is_some()) {
        let place = lines[index_of(error, lines)].place();
        if places.len() <= MOST_PLACES && !places.contains(&place) {
            places.push(place);
        }
    }

    let count = match errors.len() {
        0 => return None,
        1 => "1 more error".into(),
        count => format!("{count} more errors"),
    };
    let places = if places.is_empty() {
        String::new()
    } else {
        format!(", at {}", listed(&places))
    };
    Some(format!("{count} may follow from this one{places}"))
}

/// The first error of stages that did not link. A linker gives no line, so this shows where the user has its subject.
pub fn link_error(stages: &[Stage], label: &str, log: &str) -> String {
    let errors = log::parse(log);
    let Some(error) = errors.iter().find(|complaint| !complaint.is_warning) else {
        return verbatim(label, log);
    };

    let lines: Vec<Line> = stages.iter().rev().flat_map(code::lines).collect();
    let subject = error.subject().unwrap_or_default();
    let has_subject = |line: &&Line| line.file.is_users && line.names().any(|name| name == subject);
    let Some(line) = lines.iter().find(has_subject).filter(|_| subject != "main") else {
        return format!("{label}: error: {}", error.words);
    };

    let elsewhere: Vec<Line> = lines
        .iter()
        .filter(|other| other.file.name != line.file.name)
        .copied()
        .collect();
    let ending = names::partner(subject, &elsewhere);
    let message = line.message(line.spans_of(subject).pop(), &format!("error: {}{ending}", error.words));
    format!("{message}\nin linking {label}")
}

/// The start of a log in a format that we do not know.
fn verbatim(label: &str, log: &str) -> String {
    let lines: Vec<&str> = log.trim().lines().take(MOST_RAW_LINES).collect();
    let words = if lines.is_empty() {
        "the driver refused it, and gave no reason".into()
    } else {
        lines.join("\n")
    };
    format!("{label}: {words}")
}

/// The line that a complaint is about. For one about the end of a file, that is the last with any code.
fn index_of(complaint: &Complaint, lines: &[Line]) -> usize {
    let number = complaint.line.unwrap_or(usize::MAX);
    lines
        .partition_point(|line| line.in_stage <= number)
        .saturating_sub(1)
}

fn listed(items: &[impl AsRef<str>]) -> String {
    let shown: Vec<&str> = items.iter().take(MOST_PLACES).map(AsRef::as_ref).collect();
    let more = if items.len() > MOST_PLACES { " and elsewhere" } else { "" };
    format!("{}{more}", shown.join(", "))
}
