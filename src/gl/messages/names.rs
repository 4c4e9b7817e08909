//! What an unknown name may have been meant to be.

use super::code::Line;
use crate::gl::spelling::{self, BUILT_INS, KEYWORDS};

pub struct Advice {
    /// The words that end the error's first line.
    pub ending: String,
    /// A second place to look at.
    pub note: Option<String>,
}

/// Advice on a name that the compiler does not know in `lines[at]`.
pub fn advice(wrong: &str, lines: &[Line], at: usize) -> Option<Advice> {
    let plain = |ending: String| Some(Advice { ending, note: None });
    let (above, below) = lines.split_at(at + 1);

    // Some compilers use the same words for a known function with the wrong arguments.
    let is_call = lines[at].code.contains(&format!("{wrong}("));
    if spelling::is_among(BUILT_INS, wrong) || is_call && above.iter().any(|line| line.declares(wrong)) {
        return None;
    }
    if let Some(word) = spelling::translation(wrong) {
        return plain(format!("; in this GLSL it is {word}"));
    }

    let declared_outside_functions = |line: &&Line| line.indent() == 0 && line.declares(wrong);
    if let Some(later) = below.iter().find(declared_outside_functions).filter(|_| is_call) {
        return plain(format!("; it is declared only further down, at {}", later.place()));
    }

    // The nearest line's names come first, and so win a tie.
    let in_code = above.iter().rev().flat_map(Line::names);
    let right = spelling::nearest(wrong, in_code.chain(BUILT_INS.split(' ')).chain(KEYWORDS.split(' ')))?;

    // A name that nothing uses may be the misspelt one itself.
    let mentions: Vec<&Line> = lines
        .iter()
        .filter(|line| line.names().any(|name| name == right))
        .collect();
    let note = match mentions[..] {
        [line] if line.file.is_users && line.declares(right) => {
            Some(line.message(line.spans_of(right).pop(), &format!("note: {right} is declared here, and never used")))
        }
        _ => None,
    };
    Some(Advice { ending: format!("; did you mean {right}?"), note })
}

/// "; did you mean x?" for a varying or a function that the `other` lines declare under nearly the same name.
pub fn partner(wrong: &str, other: &[Line]) -> String {
    let declared = || other.iter().flat_map(Line::declarations).map(|(_, name)| name);
    let meant = spelling::nearest(wrong, declared()).filter(|_| declared().all(|name| name != wrong));
    meant
        .map(|name| format!("; did you mean {name}?"))
        .unwrap_or_default()
}
