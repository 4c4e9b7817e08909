//! The causes of syntax errors that a compiler notices only later, or does not put into words.

use super::code::Line;
use crate::format::shader::directive;
use crate::gl::{preprocessor::is_in_name, spelling};

/// The whole message, if the cause of a syntax error in `lines[at]` can be told.
pub fn cause(lines: &[Line], at: usize) -> Option<String> {
    strange_character(&lines[at..=at])
        .or_else(|| strange_character(&compiled(&lines[..at])))
        .or_else(|| unmatched_bracket(&compiled(lines)))
        .or_else(|| unknown_type(lines, at).filter(|_| lines[at].file.is_users))
        .or_else(|| missing_semicolon(&lines[..=at]))
}

/// The user's lines, with one arm of each condition: two arms may open the same brace.
fn compiled<'a>(lines: &[Line<'a>]) -> Vec<Line<'a>> {
    // For each open condition, whether this arm counts, and whether any has.
    let mut arms: Vec<(bool, bool)> = Vec::new();
    let mut kept = Vec::new();
    for line in lines.iter().filter(|line| line.file.is_users) {
        let counts = arms.iter().all(|arm| arm.0);
        match (directive(line.code), arms.last_mut()) {
            (Some(("if" | "ifdef" | "ifndef", condition)), _) => arms.push((condition != "0", condition != "0")),
            (Some(("elif" | "else", _)), Some(arm)) => *arm = (!arm.1, true),
            (Some(("endif", _)), _) => _ = arms.pop(),
            (None | Some(("define", _)), _) if counts => kept.push(*line),
            _ => {}
        }
    }
    kept
}

fn strange_character(lines: &[Line]) -> Option<String> {
    let is_strange = |letter: char| {
        let is_space = letter.is_ascii_whitespace();
        !is_space && (!letter.is_ascii_graphic() || "\"'`$@".contains(letter))
    };
    let first_in = |line: &Line| line.code.char_indices().find(|(_, letter)| is_strange(*letter));
    let (line, (start, letter)) = lines.iter().find_map(|line| Some((line, first_in(line)?)))?;

    let (what, remedy): (&str, &str) = match letter {
        '\u{A0}' | '\u{202F}' => ("a no-break space", "type a plain space"),
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => ("an invisible character", "delete it"),
        '−' | '\u{2010}'..='\u{2015}' => ("a typographic minus or dash", "type a plain -"),
        '×' | '·' | '⋅' | '∗' => ("a typographic multiplication sign", "type a plain *"),
        '÷' | '∕' | '⁄' => ("a typographic division sign", "type a plain /"),
        '≤' | '≥' | '≠' => ("a typographic comparison", "type <=, >= or !="),
        '\u{2018}'..='\u{201F}' | '′' | '″' => ("a typographic quote", "delete it: GLSL has no strings"),
        '"' | '\'' | '`' => ("a quote", "delete it: GLSL has no strings"),
        '\u{FF01}'..='\u{FF5E}' => ("a full-width character", "type it again with the keyboard set to Latin letters"),
        _ if letter.is_whitespace() => ("a special space", "type a plain space"),
        _ if letter.is_control() => ("a control character", "delete it"),
        _ if letter.is_alphabetic() => ("a letter outside ASCII", "names take only a to z, A to Z, digits and _"),
        _ => ("a character that GLSL does not have", "it may stand only in a comment"),
    };
    let words = format!("syntax error: this is {what} (U+{:04X}); {remedy}", u32::from(letter));
    Some(line.message(Some(start..start + letter.len_utf8()), &words))
}

/// A bracket and where it stands.
#[derive(Clone, Copy)]
struct Bracket<'a> {
    sign: char,
    line: Line<'a>,
    offset: usize,
}

impl Bracket<'_> {
    fn partner(&self) -> char {
        let pairs = "(){}[]".as_bytes();
        let index = pairs.iter().position(|&sign| char::from(sign) == self.sign);
        char::from(pairs[index.unwrap_or_default() ^ 1])
    }

    fn blame(&self) -> String {
        let what = if "{}".contains(self.sign) { "brace" } else { "bracket" };
        let fault = if "({[".contains(self.sign) {
            "is never closed by a"
        } else {
            "has no opening"
        };
        let words = format!("syntax error: this {what} {fault} {}", self.partner());
        self.line.message(Some(self.offset..self.offset + 1), &words)
    }
}

fn unmatched_bracket(lines: &[Line]) -> Option<String> {
    let mut open: Vec<Bracket> = Vec::new();
    // A brace too few or too many shows only at the end of a function. Before that, the indentation gives it away.
    let mut suspects: Vec<Bracket> = Vec::new();
    let first_suspect = |suspects: &[Bracket], found: Bracket| {
        let suspect = suspects.iter().find(|suspect| suspect.sign == found.sign);
        suspect.map_or_else(|| found.blame(), Bracket::blame)
    };

    for line in lines.iter().filter(|line| !line.is_directive()) {
        for (offset, sign) in line.code.match_indices(['(', ')', '{', '}', '[', ']']) {
            let bracket = Bracket { sign: sign.chars().next()?, line: *line, offset };
            if "({[".contains(sign) {
                if open.is_empty() && sign == "{" {
                    suspects.clear();
                }
                open.push(bracket);
                continue;
            }

            match open.pop() {
                Some(opener) if opener.sign == bracket.partner() => {
                    if sign == "}" && offset == line.indent() && offset != opener.line.indent() {
                        suspects.push(if offset < opener.line.indent() { opener } else { bracket });
                    }
                }
                Some(opener) if opener.sign != '{' => return Some(opener.blame()),
                _ => return Some(first_suspect(&suspects, bracket)),
            }
        }
    }
    open.pop().map(|opener| first_suspect(&suspects, opener))
}

/// Two names in a row, of which the first is nearly a keyword.
fn unknown_type(lines: &[Line], at: usize) -> Option<String> {
    let is_known =
        |name: &str| spelling::is_among(spelling::KEYWORDS, name) || lines[..at].iter().any(|line| line.declares(name));
    let meant = |name: &str| spelling::translation(name).or(spelling::nearest(name, spelling::KEYWORDS.split(' ')));

    let declarations = lines[at].declarations();
    let mut unknown = declarations
        .iter()
        .map(|(kind, _)| *kind)
        .filter(|kind| !is_known(kind));
    let (wrong, right) = unknown.find_map(|kind| Some((kind, meant(kind)?)))?;
    let words = format!("syntax error: GLSL has no `{wrong}`; did you mean {right}?");
    Some(lines[at].message(lines[at].spans_of(wrong).into_iter().next(), &words))
}

/// The last line begins something new, though the one before it has not ended.
fn missing_semicolon(lines: &[Line]) -> Option<String> {
    let (line, before) = lines.split_last()?;
    let above = before.iter().rfind(|line| !line.is_directive())?;

    let begins = line
        .code
        .trim_start()
        .starts_with(|letter| is_in_name(letter) || letter == '}');
    let could_end = above
        .code
        .ends_with(|letter| is_in_name(letter) || ")].".contains(letter))
        || ["++", "--"].iter().any(|sign| above.code.ends_with(sign));
    let is_heading = ["if", "else", "for", "while", "do", "layout"].contains(&above.names().next().unwrap_or_default())
        && (above.code.ends_with(')') || above.names().count() == 1);

    let end = above.code.len();
    (begins && could_end && !is_heading && above.file.is_users)
        .then(|| above.message(Some(end..end + 1), "syntax error: a ; seems to be missing at the end of this line"))
}
