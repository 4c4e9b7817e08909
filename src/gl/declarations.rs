//! Reading declarations out of GLSL, as far as that can be done without a compiler.

use super::preprocessor::{code_of, is_in_name};

/// One name of a `uniform` declaration.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub name: String,
    /// The index of the line that ends it.
    pub line: usize,
    /// The `//` comment on that line.
    pub comment: String,
    pub has_initialiser: bool,
}

/// The uniforms that a text without block comments declares, but for those in blocks.
pub fn uniforms(text: &str) -> Vec<Declaration> {
    let mut found: Vec<Declaration> = Vec::new();
    let mut statement = String::new();

    for (index, line) in text.lines().enumerate().filter(|(_, line)| !is_directive(line)) {
        let (code, comment) = line.split_once("//").unwrap_or((line, ""));
        for piece in code.split_inclusive([';', '{', '}']) {
            statement = statement + " " + piece;
            if piece.ends_with(';') {
                found.extend(declarators(&statement).into_iter().filter_map(|declarator| {
                    Some(Declaration {
                        name: words(declarator.split(['=', '[']).next()?).last()?.into(),
                        line: index,
                        comment: comment.into(),
                        has_initialiser: declarator.contains('='),
                    })
                }));
            }
            if piece.ends_with([';', '{', '}']) {
                statement.clear();
            }
        }
    }
    found
}

/// What follows `uniform` in a statement, cut at the commas that are outside brackets.
fn declarators(statement: &str) -> Vec<&str> {
    let keyword = words(statement).find(|&word| word == "uniform");
    let Some((_, rest)) = keyword.and_then(|keyword| statement.split_once(keyword)) else {
        return Vec::new();
    };

    // In `float[4] weights`, the name comes after the brackets.
    let is_array_type = |(before, _): &(&str, &str)| words(before.split('[').next().unwrap_or_default()).count() == 1;
    let rest = rest
        .split_once(']')
        .filter(is_array_type)
        .map_or(rest, |(_, names)| names);

    let mut depth = 0;
    let is_between_names = |letter: char| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ',' && depth == 0
    };
    rest.split(is_between_names).collect()
}

/// The names and numbers in a text, less its `//` comments.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().map(code_of);
    code.flat_map(|line| line.split(|letter| !is_in_name(letter)))
        .filter(|word| !word.is_empty())
}

/// The words that stand outside all brackets: those of global declarations, and of directives.
pub fn global_words(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let mut found: Vec<&str> = Vec::new();
    for piece in text
        .lines()
        .flat_map(|line| code_of(line).split_inclusive(['(', ')', '{', '}']))
    {
        if depth == 0 {
            found.extend(words(piece));
        }
        depth += i32::from(piece.ends_with(['(', '{'])) - i32::from(piece.ends_with([')', '}']));
    }
    found
}

/// Whether a stage has `layout(QUALIFIER) in;`.
pub fn takes(text: &str, qualifier: &str) -> bool {
    let code: Vec<&str> = text.lines().map(code_of).filter(|line| !is_directive(line)).collect();
    code.join(" ").split([';', '}']).any(|statement| {
        let words: Vec<&str> = words(statement).collect();
        matches!(words[..], ["layout", .., "in"]) && words.contains(&qualifier)
    })
}

fn is_directive(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{prelude::*, test_runner::RngSeed};

    #[test]
    fn uniforms_are_found_however_they_are_laid_out() {
        let text = "uniform float a; uniform highp vec2 b = vec2(1, 2), c; // both
            layout(location = 3) uniform\tmat4
                d[2];
            uniform Block { float e; };
            void f() { float uniformity; } // uniform float g;
            uniform float[3] h;";
        let found: Vec<(String, usize, bool)> = uniforms(text)
            .into_iter()
            .map(|found| (found.name, found.line, found.has_initialiser))
            .collect();
        let expected = [("a", 0, false), ("b", 0, true), ("c", 0, false), ("d", 2, false), ("h", 5, false)];
        assert_eq!(found, expected.map(|(name, line, given)| (name.to_owned(), line, given)));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_text_gives_plain_names(text in r"(uniform |float |[a-cé=,;(){}/#\[\]\n ]){0,30}") {
            prop_assert!(uniforms(&text).iter().all(|found| !found.name.is_empty() && found.name.chars().all(is_in_name)));
            prop_assert!(global_words(&text).len() <= words(&text).count());
        }
    }
}
