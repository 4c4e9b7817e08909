//! The outputs of a shader stage, found in its text. Before OpenGL 4.3 a driver cannot be asked for them.

use crate::gl::{Gpu, dialect, flat, glsl::Stage};

/// An output that transform feedback can capture.
#[derive(Clone, Debug, PartialEq)]
pub struct Varying {
    /// Its name; for a member of a block, `Block.member`.
    pub name: String,
    /// How many numbers it has.
    pub size: usize,
    /// Whether they are whole numbers.
    pub is_whole: bool,
}

impl Varying {
    /// One of floats.
    pub fn floats(name: &str, size: usize) -> Self {
        Self { name: name.into(), size, is_whole: false }
    }
}

/// The scalars and vectors that a stage puts out.
pub fn of(gl: &Gpu, stage: &Stage) -> Vec<Varying> {
    let mut translated = stage.clone();
    translated.text = dialect::translate(stage, gl.capabilities().version).text;
    in_text(&flat::flatten(&translated).unwrap_or(translated.text))
}

fn in_text(text: &str) -> Vec<Varying> {
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let code: Vec<&str> = lines
        .map(|line| line.split("//").next().unwrap_or_default())
        .collect();

    let mut found = Vec::new();
    let mut block: Option<String> = None;
    for statement in code.join(" ").split_inclusive([';', '{', '}']) {
        let declared = statement.rsplit(')').next().unwrap_or_default();
        let words: Vec<&str> = declared
            .trim_end_matches([';', '{', '}'])
            .split_whitespace()
            .collect();
        let is_output = words.contains(&"out");

        match (statement.chars().last(), &words[..], &block) {
            (Some('{'), [.., name], _) if is_output => block = Some(format!("{name}.")),
            (Some('}'), ..) => block = None,
            (Some(';'), [.., kind, name], prefix) if is_output || prefix.is_some() => {
                let name = format!("{}{name}", prefix.as_deref().unwrap_or_default());
                found.extend(size_of(kind).filter(|_| !name.contains('[')).map(|size| Varying {
                    name,
                    size,
                    is_whole: kind.starts_with(['i', 'u']),
                }));
            }
            _ => {}
        }
    }
    found
}

fn size_of(kind: &str) -> Option<usize> {
    match kind {
        "float" | "int" | "uint" => Some(1),
        _ => kind.trim_start_matches(['i', 'u']).strip_prefix("vec")?.parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outputs_are_found_in_and_out_of_blocks_but_not_among_parameters() {
        let text = "#version 330\nlayout(points, max_vertices = 3) out;\nin vec3 a;\nflat out ivec2 b; // out float c;\n\
            out Block {\n vec3 d;\n flat float e;\n} block;\nvoid f(out vec2 g) { float h; }\nout vec4 i[2];\n\
            layout(location = 0) out float j;";
        let found: Vec<(String, usize, bool)> = in_text(text)
            .into_iter()
            .map(|varying| (varying.name, varying.size, varying.is_whole))
            .collect();
        let expected = [("b", 2, true), ("Block.d", 3, false), ("Block.e", 1, false), ("j", 1, false)];
        assert_eq!(found, expected.map(|(name, size, is_whole)| (name.to_owned(), size, is_whole)));
    }
}
