//! Uniforms that a user adds to a shader under `--glsl`. A comment gives each its range and its first value:
//!
//! ```text
//! uniform float glow;  // 0..2 = 0.5
//! uniform vec3 paint;  // colour = 1, 0.5, 0
//! ```

use crate::{
    gl::{glsl::Library, program::Program},
    scene::frame::renderer::Renderer,
};
use glam::{Vec2, Vec3, Vec4};

/// The type of a uniform, and so its control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// `bool`.
    Switch,
    /// `int`.
    Int,
    /// `uint`.
    Uint,
    /// One to four floats.
    Floats(usize),
    /// Three or four floats that are a colour.
    Colour(usize),
}

/// One uniform of the user's.
#[derive(Clone, Debug, PartialEq)]
pub struct UserUniform {
    /// Its name.
    pub name: String,
    /// The file that declares it.
    pub file: String,
    /// Its type.
    pub kind: Kind,
    /// The least and the most that its control gives.
    pub range: [f32; 2],
    /// Its value, in as many of these as it needs.
    pub value: [f32; 4],
    /// The value that the file gives it.
    first_value: [f32; 4],
}

/// All the uniforms that a user has added.
#[derive(Debug, Default)]
pub struct UserUniforms {
    /// By file, and in the order of their declaration.
    pub list: Vec<UserUniform>,
    /// What is wrong with the others.
    pub notices: Vec<String>,
}

impl UserUniforms {
    /// Finds the uniforms that the user's shaders have and the built-in ones of the same names do not.
    pub fn find(shaders: &Library) -> Self {
        let mut user_uniforms = Self::default();
        let folder = shaders.scan();
        for file in own_files(shaders) {
            let text = folder.own(&file).and_then(Result::ok).unwrap_or_default();
            let copied = folder.files.get(&*file).and_then(|copy| copy.releases[0].file(&file));
            let built_in = copied.unwrap_or_default();
            let known: Vec<&str> = built_in
                .lines()
                .filter_map(declaration)
                .flat_map(|(.., names)| names)
                .collect();

            for (line, number) in text.lines().zip(1..) {
                let Some((kind, comment, names)) = declaration(line) else { continue };
                for declared in names.into_iter().filter(|name| !known.contains(name)) {
                    match UserUniform::read(&file, kind, declared, comment) {
                        Ok(uniform) => user_uniforms.list.push(uniform),
                        Err(cause) => user_uniforms.notices.push(format!("{file}:{number}: {cause}")),
                    }
                }
            }
        }
        user_uniforms
    }

    /// Takes over the values that were set in `earlier`, unless a file now gives another.
    pub fn set_as(mut self, earlier: &Self) -> Self {
        for uniform in &mut self.list {
            let is_same = |old: &&UserUniform| UserUniform { value: uniform.value, ..(*old).clone() } == *uniform;
            uniform.value = earlier
                .list
                .iter()
                .find(is_same)
                .map_or(uniform.value, |old| old.value);
        }
        self
    }

    /// Sets them in every program that has them.
    pub fn send(&self, renderer: &Renderer) {
        for uniform in &self.list {
            renderer
                .programs()
                .filter(|program| program.uses(&uniform.file))
                .for_each(|program| uniform.send(program));
        }
    }
}

impl UserUniform {
    /// `declared` is a name, perhaps with `= value` after it.
    fn read(file: &str, kind: &str, declared: &str, comment: &str) -> Result<Self, String> {
        let (name, initialiser) = declared
            .split_once('=')
            .map_or((declared, None), |(a, b)| (a.trim(), Some(b)));
        let (about, given) = comment
            .split_once('=')
            .map_or((comment, None), |(about, value)| (about, Some(value)));
        let says_colour = |text: &str| {
            ["colour", "color", "tint"]
                .iter()
                .any(|word| text.to_lowercase().contains(word))
        };
        let range = about
            .split_once("..")
            .and_then(|(low, high)| Some([*numbers(low).last()?, *numbers(high).first()?]));
        let is_colour = says_colour(about) || (says_colour(name) && range.is_none());

        let kind = match kind {
            _ if name.contains('[') => return Err(format!("{name} gets no control, because it is an array")),
            "bool" => Kind::Switch,
            "int" => Kind::Int,
            "uint" => Kind::Uint,
            "float" => Kind::Floats(1),
            "vec2" => Kind::Floats(2),
            "vec3" if is_colour => Kind::Colour(3),
            "vec4" if is_colour => Kind::Colour(4),
            "vec3" => Kind::Floats(3),
            "vec4" => Kind::Floats(4),
            _ => return Err(format!("{name} gets no control, because it is a {kind}")),
        };

        let given = given.or(initialiser).map(numbers).unwrap_or_default();
        let usual = if matches!(kind, Kind::Int | Kind::Uint) { [0.0, 10.0] } else { [0.0, 1.0] };
        let widened = given
            .iter()
            .fold(usual, |[least, most], &value| [value.min(least), value.max(most)]);
        let [least, most] = range.unwrap_or(widened);
        if least >= most || most > 1e9 || least < -1e9 {
            return Err(format!("{name}: a range must rise, within a billion of 0, but it is {least}..{most}"));
        }

        let otherwise = match kind {
            Kind::Colour(_) => 1.0,
            Kind::Switch => 0.0,
            Kind::Int | Kind::Uint => least.midpoint(most).floor(),
            Kind::Floats(_) => least.midpoint(most),
        };
        let part = |index: usize| {
            given
                .get(if given.len() == 1 { 0 } else { index })
                .copied()
                .unwrap_or(otherwise)
        };
        let value = std::array::from_fn(part);
        Ok(Self {
            name: name.into(),
            file: file.into(),
            kind,
            range: [least, most],
            value,
            first_value: value,
        })
    }

    fn send(&self, program: &Program) {
        let name = &program.stages[0].release.uniform(&self.name);
        let [x, y, z, w] = self.value;
        program.bind();
        match self.kind {
            Kind::Switch => program.set(name, x != 0.0),
            Kind::Int => program.set(name, x as i32),
            Kind::Uint => program.set(name, x as u32),
            Kind::Floats(1) => program.set(name, x),
            Kind::Floats(2) => program.set(name, Vec2::new(x, y)),
            Kind::Floats(3) | Kind::Colour(3) => program.set(name, Vec3::new(x, y, z)),
            Kind::Floats(_) | Kind::Colour(_) => program.set(name, Vec4::new(x, y, z, w)),
        };
    }
}

/// The shader files in the user's folder and in the folders in it, named as an `#include` would.
pub fn own_files(shaders: &Library) -> Vec<String> {
    const ENDINGS: [&str; 7] = [".vert", ".tesc", ".tese", ".geom", ".frag", ".comp", ".glsl"];
    let Some(top) = &shaders.folder else { return Vec::new() };

    let mut files: Vec<String> = Vec::new();
    let mut folders: Vec<String> = vec![String::new()];
    while let Some(folder) = folders.pop() {
        for entry in top.join(&folder).read_dir().into_iter().flatten().flatten() {
            let name = format!("{folder}{}", entry.file_name().display());
            if entry.path().is_dir() && folder.matches('/').count() < 2 {
                folders.push(name + "/");
            } else if ENDINGS.iter().any(|ending| name.ends_with(ending)) {
                files.push(name);
            }
        }
    }
    files.sort_unstable();
    files
}

/// The type, the comment and the names of a line that declares uniforms.
fn declaration(line: &str) -> Option<(&str, &str, Vec<&str>)> {
    let (code, comment) = line.split_once("//").unwrap_or((line, ""));
    let (code, _) = code.trim().strip_prefix("uniform ")?.split_once(';')?;
    let code = ["highp ", "mediump ", "lowp "]
        .iter()
        .fold(code.trim(), |code, word| code.trim_start_matches(word));

    // A comma inside an initialiser's brackets parts no names.
    let (kind, names) = code.split_once(' ')?;
    let mut depth = 0;
    let names = names.split(|letter: char| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ',' && depth == 0
    });
    Some((kind, comment, names.map(str::trim).collect()))
}

/// The numbers in a text, with `true` and `false` as 1 and 0.
fn numbers(text: &str) -> Vec<f32> {
    let words = text.split(|letter: char| letter.is_whitespace() || "()[],:;".contains(letter));
    let number = |word: &str| match word {
        "true" => Some(1.0),
        "false" => Some(0.0),
        _ => word
            .trim_end_matches(['f', 'u'])
            .parse()
            .ok()
            .filter(|number: &f32| number.is_finite()),
    };
    words.filter_map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{prelude::*, test_runner::RngSeed};

    fn read(line: &str) -> Result<Vec<UserUniform>, String> {
        let (kind, comment, names) = declaration(line).ok_or("no uniform")?;
        names
            .into_iter()
            .map(|name| UserUniform::read("a.frag", kind, name, comment))
            .collect()
    }

    #[test]
    fn a_comment_or_an_initialiser_gives_the_range_and_the_value() {
        let cases = [
            ("uniform float a;", Kind::Floats(1), [0.0, 1.0], [0.5; 4]),
            ("uniform float a; // how bright, -1.5..2 = 0.25", Kind::Floats(1), [-1.5, 2.0], [0.25; 4]),
            ("uniform highp float a = 4.0;", Kind::Floats(1), [0.0, 4.0], [4.0; 4]),
            ("uniform int a; // [1..8]", Kind::Int, [1.0, 8.0], [4.0; 4]),
            ("uniform bool a; // = true", Kind::Switch, [0.0, 1.0], [1.0; 4]),
            ("uniform vec3 a; // colour = 1, 0.5, 0", Kind::Colour(3), [0.0, 1.0], [1.0, 0.5, 0.0, 1.0]),
            ("uniform vec3 fog_color = vec3(0.1, 0.2, 0.3);", Kind::Colour(3), [0.0, 1.0], [0.1, 0.2, 0.3, 1.0]),
        ];
        for (line, kind, range, value) in cases {
            let user_uniforms = read(line).unwrap();
            assert_eq!(
                (user_uniforms.len(), user_uniforms[0].kind, user_uniforms[0].range, user_uniforms[0].value),
                (1, kind, range, value),
                "{line}"
            );
        }
        assert_eq!(read("uniform float a, b; // 0..4").unwrap().len(), 2);
    }

    #[test]
    fn what_can_have_no_control_is_named() {
        for line in ["uniform mat4 a;", "uniform float a[3];", "uniform float a; // 2..1"] {
            assert!(read(line).unwrap_err().starts_with('a'), "{line}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_comment_gives_a_range_that_a_slider_can_have(comment in "[-0-9.e=, a-z]{0,24}") {
            for uniform in read(&format!("uniform vec2 a; //{comment}")).unwrap_or_default() {
                prop_assert!(uniform.range[0] < uniform.range[1] && uniform.value.iter().all(|value| value.is_finite()));
            }
        }
    }
}
