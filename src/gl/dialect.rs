//! Shaders are written once, in GLSL 3.30. This rewrites them for GLSL 1.40 and GLSL ES 3.00.
//!
//! Every line stays where it is, so a compiler's line numbers still lead back to the files.

use super::{
    capabilities::Capabilities,
    glsl::{Stage, opening_lines},
    tess_levels,
    version::Version,
};

/// ES wants a precision for every type, and its defaults are too low for a terrain.
const PRECISION: &str = "precision highp float; precision highp int; precision highp sampler2D; \
                         precision highp sampler3D; precision highp samplerCube; precision highp sampler2DShadow;";

/// A stage as one driver takes it.
pub struct Source {
    /// The whole text.
    pub text: String,
    /// Attributes whose locations the text can no longer say, for `glBindAttribLocation`.
    pub attributes: Vec<(u32, String)>,
}

/// The stage in a driver's GLSL, and clear of that driver's known faults.
pub fn for_driver(stage: &Stage, driver: &Capabilities) -> Source {
    let mut source = translate(stage, driver.version);
    let is_users_control = stage.kind == glow::TESS_CONTROL_SHADER && stage.users_files().next().is_some();
    if is_users_control && driver.renderer.contains("llvmpipe") {
        source.text = tess_levels::with_constant_indices(&source.text, stage.spare_line);
    }
    source
}

/// The stage in the GLSL of `version`.
pub fn translate(stage: &Stage, version: Version) -> Source {
    // Some compilers refuse other characters even in a comment, and Mesa takes one in code for the end of the text.
    let ascii =
        |line: &str| line.replace(|letter: char| !letter.is_ascii_graphic() && !letter.is_ascii_whitespace(), "?");
    let mut lines: Vec<String> = stage.text.lines().map(ascii).collect();
    let mut attributes = Vec::new();

    // A shader often asks for a newer version than it needs.
    lines.splice(..2, opening_lines(stage.version.min(version.glsl())));
    if version >= Version::GL_3_3 {
        return Source { text: lines.join("\n") + "\n", attributes };
    }

    if version.is_es() {
        lines[0] = "#version 300 es".into();
        lines[stage.spare_line] = PRECISION.into();
    } else {
        lines[0] = "#version 140".into();
        attributes = lines.iter_mut().filter_map(take_location).collect();
    }

    let instances = open_blocks(&mut lines);
    let text = instances
        .iter()
        .fold(lines.join("\n"), |text, instance| join_members(&text, instance));
    Source { text: text + "\n", attributes }
}

/// Takes `layout(location = N)` off a line. For an input, it returns the location and the name.
fn take_location(line: &mut String) -> Option<(u32, String)> {
    let (layout, declaration) = line.trim_start().strip_prefix("layout")?.split_once(')')?;
    let (key, number) = layout.split_once('=').filter(|(key, _)| key.contains("location"))?;
    let location = number
        .trim()
        .parse()
        .ok()
        .filter(|_| key.trim_start().starts_with('('))?;

    *line = declaration.trim_start().to_owned();
    let name = line
        .strip_prefix("in ")?
        .split(';')
        .next()?
        .split_whitespace()
        .last()?;
    Some((location, name.to_owned()))
}

/// Neither dialect has interface blocks. This makes each member of a `VARYING Name { ... } name;` a variable of its
/// own, `name_block_member`, and returns the names.
fn open_blocks(lines: &mut [String]) -> Vec<String> {
    let code = |line: &str| line.split("//").next().unwrap_or_default().trim().to_owned();
    let opens = |line: &String| code(line).starts_with("VARYING ") && code(line).ends_with('{');

    let mut instances = Vec::new();
    while let Some(first) = lines.iter().position(opens) {
        let Some(length) = lines[first..].iter().position(|line| code(line).starts_with('}')) else {
            break;
        };
        let last = first + length;
        let instance = code(&lines[last]).trim_matches(['}', ';', ' ']).to_owned();

        for line in &mut lines[first + 1..last] {
            if let Some((kind, member)) = code(line)
                .rsplit_once(' ')
                .filter(|(_, member)| member.ends_with(';'))
            {
                *line = format!("VARYING {kind} {instance}_block_{member}");
            }
        }
        lines[first].clear();
        lines[last].clear();
        instances.push(instance);
    }
    instances
}

/// Turns each `instance.member` into `instance_block_member`.
fn join_members(text: &str, instance: &str) -> String {
    let access = format!("{instance}.");
    let mut joined = text.to_owned();
    for (start, _) in text.rmatch_indices(&access) {
        let inside_a_name = text[..start].ends_with(|letter: char| letter.is_alphanumeric() || "_.".contains(letter));
        if !inside_a_name {
            let dot = start + instance.len();
            joined.replace_range(dot..=dot, "_block_");
        }
    }
    joined
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::glsl::Library;

    const SHADER: &str = "layout(location = 2) in vec3 corner; // a comment
VARYING Sea {
    vec2 uv; // another
#ifdef DEEP
    float depth;
#endif
} sea;
void main() { sea.uv = undersea.uv + a.sea.uv; }";

    fn translated(version: Version) -> (Stage, Source) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.vert"), SHADER).unwrap();
        let stage = Library { folder: Some(folder.path().into()) }
            .stage("a.vert", &[])
            .unwrap();
        let source = translate(&stage, version);
        (stage, source)
    }

    #[test]
    fn blocks_become_variables_and_no_line_moves() {
        for version in [Version::GL_3_1, Version::ES_3_0] {
            let (stage, source) = translated(version);
            assert_eq!(source.text.lines().count(), stage.text.lines().count());
            assert!(
                source
                    .text
                    .contains("\nVARYING vec2 sea_block_uv;\n#ifdef DEEP\nVARYING float sea_block_depth;\n#endif\n\n")
            );
            assert!(source.text.contains("{ sea_block_uv = undersea.uv + a.sea.uv; }"));
        }
    }

    #[test]
    fn only_glsl_1_40_loses_its_locations() {
        let (_, old) = translated(Version::GL_3_1);
        assert_eq!(old.attributes, [(2, "corner".to_owned())]);
        assert!(old.text.starts_with("#version 140\n") && old.text.contains("\nin vec3 corner;"));

        let (_, es) = translated(Version::ES_3_0);
        assert!(es.attributes.is_empty() && es.text.contains("layout(location = 2)"));

        let (stage, same) = translated(Version::GL_3_3);
        assert_eq!(same.text, stage.text);
    }
}
