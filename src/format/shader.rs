//! The text of a shader file: reading it, its comments, and its directives.

use super::{source::Source, text};
use anyhow::{Context, Result, ensure};

const LARGEST_FILE: u64 = 1 << 20;

/// A shader file, with `\n` between its lines. Any code page will do, as only its comments go beyond ASCII.
pub fn read(source: &Source) -> Result<String> {
    let read = || -> Result<String> {
        ensure!(source.length()? <= LARGEST_FILE, "too large for a shader: the limit is {} MiB", LARGEST_FILE >> 20);
        let bytes = source.contents()?;
        ensure!(!bytes.starts_with(b"{\\rtf"), "this is rich text (RTF); save the file as plain text");
        Ok(text::decode_leniently(&bytes)?.into_owned())
    };
    read().with_context(|| source.to_string())
}

/// The text with a space for each byte of a `/* */` comment, so that nothing else moves; and the offset of a `/*` that
/// is never closed.
pub fn without_block_comments(text: &str) -> (String, Option<usize>) {
    let mut code = String::with_capacity(text.len());
    while let Some(distance) = text[code.len()..].find('/') {
        let slash = code.len() + distance;
        code += &text[code.len()..slash];

        let rest = &text[slash..];
        if let Some(inside) = rest.strip_prefix("/*") {
            let Some(length) = inside.find("*/") else { return (code, Some(slash)) };
            let blank = |byte: u8| if b"\r\n".contains(&byte) { char::from(byte) } else { ' ' };
            code.extend(rest[..length + 4].bytes().map(blank));
        } else if rest.starts_with("//") {
            code += rest.split(['\r', '\n']).next().unwrap_or(rest);
        } else {
            code.push('/');
        }
    }
    code += &text[code.len()..];
    (code, None)
}

/// The word after a line's `#`, and the rest of the line.
pub fn directive(line: &str) -> Option<(&str, &str)> {
    let after = line.trim().strip_prefix('#')?.trim_start();
    let rest = after.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    Some((&after[..after.len() - rest.len()], rest.trim_start()))
}

/// The name in what follows an `#include`.
pub fn included_name(rest: &str) -> Option<&str> {
    let between = |open: char, close: char| Some(rest.strip_prefix(open)?.split_once(close)?.0);
    between('"', '"').or_else(|| between('<', '>'))
}

/// The names that a text includes, as they are written.
pub fn includes(text: &str) -> Vec<String> {
    let (code, _) = without_block_comments(text);
    let directives = code.lines().filter_map(directive);
    directives
        .filter_map(|(word, rest)| included_name(rest).filter(|_| word == "include"))
        .map(String::from)
        .collect()
}

/// Where an include is looked for: from the top of the folder, and then beside the file that includes it.
pub fn include_paths(includer: &str, name: &str) -> [String; 2] {
    let name = name.replace('\\', "/");
    let beside = match name.starts_with('/') {
        true => name.clone(),
        false => format!("{}/../{name}", includer.replace('\\', "/")),
    };
    [name, beside].map(|path| without_dots(&path))
}

fn without_dots(path: &str) -> String {
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    let root = if path.starts_with('/') { "/" } else { "" };
    format!("{root}{}", parts.join("/"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{prelude::*, test_runner::RngSeed};

    #[test]
    fn only_includes_outside_comments_count() {
        let text = "/*\n#include \"a\"\n*/ # include\"b\" /* é\n*/\n// /*\n#include <c> // \"d\"\n//#include \"e\"";
        assert_eq!(includes(text), ["b", "c"]);
        assert_eq!(without_block_comments("a / b /*/ c").1, Some(6));
    }

    #[test]
    fn an_include_is_looked_for_at_the_top_and_then_beside() {
        assert_eq!(include_paths("sky/a.frag", ".\\b.glsl"), ["b.glsl", "sky/b.glsl"]);
        assert_eq!(include_paths("sky/a.frag", "../../b"), ["../../b", "../b"]);
        assert_eq!(include_paths("a.frag", "/b"), ["/b", "/b"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn blanking_comments_moves_nothing(text in "[/*aé \n]{0,40}") {
            let (code, unclosed) = without_block_comments(&text);
            prop_assert_eq!(code.len(), unclosed.unwrap_or(text.len()));
            prop_assert!(code.bytes().zip(text.bytes()).all(|(new, old)| new == old || new == b' ' && old != b'\n'));
        }
    }
}
