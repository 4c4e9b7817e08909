//! Reading a compiler's log. Each vendor has a format of its own:
//!
//! | Compiler | A complaint about line 12 |
//! |---|---|
//! | Mesa | ``0:12(5): error: `x' undeclared`` |
//! | NVIDIA | `0(12) : error C1503: undefined variable "x"` |
//! | AMD | `ERROR: 0:12: error(#143) Undeclared identifier: x` |
//! | Intel, newer AMD | `ERROR: 0:12: 'x' : undeclared identifier` |
//! | Apple | `ERROR: 0:12: Use of undeclared identifier 'x'` |

use crate::gl::spelling;

/// Parts of lines that only sum up the others.
const SUMMARIES: [&str; 4] =
    ["compilation error", "compilation terminated", "with the following errors", "successfully compiled"];

/// One error or warning.
#[derive(Debug, Default, PartialEq)]
pub struct Complaint {
    pub is_warning: bool,
    /// The line of the stage's text, from 1.
    pub line: Option<usize>,
    /// Mesa's column, from 1. It counts each run of spaces as one.
    pub column: Option<usize>,
    pub words: String,
    /// The overloads that Mesa lists after a call that fits none.
    pub candidates: Vec<String>,
}

impl Complaint {
    pub fn is_about_syntax(&self) -> bool {
        self.says(&["syntax", "parse", "unexpected", "eof", "unterminated"])
    }

    pub fn is_about_an_unknown_name(&self) -> bool {
        self.says(&[
            "undeclared",
            "undefined",
            "unresolved",
            "no function with name",
            "no matching overloaded",
            "no such field",
            "cannot access field",
            "is not member",
        ])
    }

    fn says(&self, phrases: &[&str]) -> bool {
        let words = self.words.to_lowercase();
        phrases.iter().any(|phrase| words.contains(phrase))
    }

    /// The name or sign that it is about: the first in quotes, or else a last word after a colon.
    pub fn subject(&self) -> Option<&str> {
        // Bison lists what it expected, and NVIDIA names the token after that.
        let words = match self.words.split_once("at token") {
            Some((_, token)) => token,
            None => self.words.split("expecting").next()?,
        };

        let quoted = words.split(['`', '\'', '"']).nth(1);
        let after_colon = || {
            words
                .rsplit_once(": ")
                .map(|(_, last)| last)
                .filter(|last| !last.contains(' '))
        };
        let subject = quoted.filter(|quoted| !quoted.is_empty()).or_else(after_colon)?;
        Some(spelling::names(subject).next().map_or(subject, |(_, name)| name))
    }
}

pub fn parse(log: &str) -> Vec<Complaint> {
    let mut complaints: Vec<Complaint> = Vec::new();
    for text in log.lines().map(str::trim) {
        if SUMMARIES.iter().any(|summary| text.contains(summary)) {
            continue;
        }
        let Some(complaint) = parse_line(text) else { continue };

        let lists_it = |last: &&mut Complaint| last.words.ends_with("candidates are:") && text.contains("error:  ");
        match complaints.last_mut().filter(lists_it) {
            Some(last) => last.candidates.push(complaint.words),
            None => complaints.push(complaint),
        }
    }
    complaints
}

fn parse_line(text: &str) -> Option<Complaint> {
    let (loud_level, rest) = split_level(text);
    let (line, column, rest) = split_location(rest).unwrap_or((None, None, rest));
    let (level, words) = split_level(rest.trim_start_matches("preprocessor "));

    let level = level.or(loud_level);
    (level.is_some() || line.is_some()).then(|| Complaint {
        is_warning: level == Some("warning"),
        line,
        column,
        words: words
            .trim_start_matches("#error ")
            .trim_start_matches("'' : ")
            .trim()
            .into(),
        candidates: Vec::new(),
    })
}

/// Takes off `error:`, `WARNING:`, `error C1503:` or `error(#143)`.
fn split_level(text: &str) -> (Option<&'static str>, &str) {
    let begins = |level: &&str| {
        text.get(..level.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(level))
    };
    let level = ["error", "warning"].into_iter().find(begins);
    match level.zip(text.split_once([':', ')'])) {
        Some((level, (_, rest))) => (Some(level), rest.trim_start()),
        None => (None, text),
    }
}

/// Takes off `0:12(5):`, `0(12) :` or `0:12:`. NVIDIA says `(0) :` at the end of the text.
fn split_location(text: &str) -> Option<(Option<usize>, Option<usize>, &str)> {
    let rest = text.trim_start_matches(|letter: char| letter.is_ascii_digit() || ":() ".contains(letter));
    let location = &text[..text[..text.len() - rest.len()].rfind(':')?];

    let mut numbers = location
        .split([':', '(', ')'])
        .skip(1)
        .map(|number| number.parse().ok());
    let line = numbers.next()?.filter(|&line| line > 0);
    Some((line, numbers.next().flatten(), text[location.len() + 1..].trim_start()))
}
