//! The uniforms that a user has declared, in a pass or in an edited shader. A comment gives one its range and value:
//!
//! ```text
//! uniform float glow;  // 0..2 = 0.5
//! uniform vec3 paint;  // colour = 1, 0.5, 0
//! ```

use super::declarations::{self, Declaration};
use super::{glsl::Stage, gpu::Gpu, standard::Standard};
use crate::format::shader::{includes, without_block_comments};
use crate::legacy::release::Release;
use glow::{ActiveUniform, HasContext};
use std::collections::BTreeSet;

/// The types that can be given a value: each one's name in GLSL, and how many numbers it holds.
const TYPES: [(u32, &str, usize); 13] = [
    (glow::FLOAT, "float", 1),
    (glow::FLOAT_VEC2, "vec2", 2),
    (glow::FLOAT_VEC3, "vec3", 3),
    (glow::FLOAT_VEC4, "vec4", 4),
    (glow::FLOAT_MAT2, "mat2", 4),
    (glow::FLOAT_MAT3, "mat3", 9),
    (glow::FLOAT_MAT4, "mat4", 16),
    (glow::BOOL, "bool", 1),
    (glow::UNSIGNED_INT, "uint", 1),
    (glow::INT, "int", 1),
    (glow::INT_VEC2, "ivec2", 2),
    (glow::INT_VEC3, "ivec3", 3),
    (glow::INT_VEC4, "ivec4", 4),
];
const FLOATS: [u32; 4] = [glow::FLOAT, glow::FLOAT_VEC2, glow::FLOAT_VEC3, glow::FLOAT_VEC4];

/// What a uniform is changed with in the window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    Switch,
    /// The least and the most.
    Whole([f32; 2]),
    Sliders([f32; 2]),
    Colour,
}

#[derive(Clone, Debug, PartialEq)]
pub struct OwnUniform {
    /// As the driver has it, such as `lights[1].colour`.
    pub name: String,
    /// Its type, such as `GL_FLOAT_VEC3`.
    pub kind: u32,
    pub is_array: bool,
    pub file: String,
    /// 0 if glscape declared it for the user.
    pub line: usize,
    pub standard: Option<Standard>,
    /// The numbers that it has unless it is given others. There are none for a type that cannot be given any.
    pub first_value: Vec<f64>,
    /// Whether the shader says anything of its value.
    pub has_value: bool,
    pub control: Option<Control>,
    /// What is wrong with its comment.
    pub complaint: Option<String>,
}

impl OwnUniform {
    /// Its type's name, and how many numbers one element holds.
    pub fn shape(&self) -> Option<(&'static str, usize)> {
        let known = TYPES.iter().find(|known| known.0 == self.kind);
        known.map(|&(_, name, numbers)| (name, numbers))
    }

    pub fn is_whole(&self) -> bool {
        self.shape()
            .is_some_and(|(name, _)| name.starts_with(['i', 'u', 'b']))
    }

    /// Whether it is a sampler or an image, and holds no numbers.
    pub fn is_opaque(&self) -> bool {
        let ranges = [
            glow::SAMPLER_1D..=glow::SAMPLER_2D_RECT_SHADOW,
            glow::SAMPLER_1D_ARRAY..=glow::SAMPLER_CUBE_SHADOW,
            glow::INT_SAMPLER_1D..=glow::UNSIGNED_INT_SAMPLER_BUFFER,
            glow::SAMPLER_CUBE_MAP_ARRAY..=glow::UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
        ];
        ranges.iter().any(|range| range.contains(&self.kind))
    }

    /// `FILE:LINE`.
    pub fn place(&self) -> String {
        if self.line == 0 {
            self.file.clone()
        } else {
            format!("{}:{}", self.file, self.line)
        }
    }

    /// Takes the range, the first value and the kind of control from the comment, as far as it gives them.
    fn read_comment(&mut self, declaration: &Declaration) {
        let (about, given) = declaration
            .comment
            .split_once('=')
            .unwrap_or((&declaration.comment, ""));
        let given = numbers(given);
        let ends = |(low, high): (&str, &str)| Some([*numbers(low).last()?, *numbers(high).first()?]);
        let mut range = about.split_once("..").and_then(ends);
        if let Some([least, most]) = range.take_if(|[least, most]| least >= most || *most > 1e9 || *least < -1e9) {
            self.complaint = Some(format!("a range must rise, within a billion of 0, but it is {least}..{most}"));
        }

        // A name such as `time` stays the user's if they have given it a range or a value.
        let has_numbers = range.is_some() || !given.is_empty();
        self.standard = Standard::named(&self.name, self.kind)
            .filter(|_| range.is_none() && !is_only_numbers(&declaration.comment));
        self.has_value = has_numbers || declaration.has_initialiser;

        let says_colour = |text: &str| {
            ["colour", "color", "tint"]
                .iter()
                .any(|word| text.to_lowercase().contains(word))
        };
        let is_colour = says_colour(about) || (says_colour(&self.name) && range.is_none());

        let usual = if self.is_whole() { [0.0, 10.0] } else { [0.0, 1.0] };
        let values = given.iter().chain(&self.first_value);
        let widened = values.fold(usual, |[least, most]: [f64; 2], &value| [value.min(least), value.max(most)]);
        let [least, most] = range.unwrap_or(widened).map(|end| end.clamp(-1e9, 1e9));
        let (range, middle) = ([least as f32, most as f32], least.midpoint(most));

        let (control, otherwise) = match self.kind {
            _ if self.is_array || self.standard.is_some() => (None, 0.0),
            glow::BOOL => (Some(Control::Switch), 0.0),
            glow::INT | glow::UNSIGNED_INT => (Some(Control::Whole(range)), middle.floor()),
            glow::FLOAT_VEC3 | glow::FLOAT_VEC4 if is_colour => (Some(Control::Colour), 1.0),
            kind if FLOATS.contains(&kind) => (Some(Control::Sliders(range)), middle),
            _ => (None, 0.0),
        };
        self.control = control;

        let matrix_side = self
            .shape()
            .filter(|(name, _)| name.starts_with("mat"))
            .map(|(_, numbers)| numbers.isqrt());
        for (index, value) in self.first_value.iter_mut().enumerate() {
            *value = match (given.get(if given.len() == 1 { 0 } else { index }), matrix_side) {
                (Some(&given), _) => given,
                (None, _) if declaration.has_initialiser => *value,
                (None, Some(side)) => f64::from(index % (side + 1) == 0),
                (None, None) => otherwise,
            };
        }
    }
}

/// Those of a newly linked program's uniforms that the user has added to its stages.
pub fn find(gpu: &Gpu, program: glow::Program, stages: &[Stage]) -> Vec<OwnUniform> {
    let mut declared: Vec<(Declaration, &str, usize)> = stages.iter().flat_map(Stage::users_uniforms).collect();
    if declared.is_empty() {
        return Vec::new();
    }
    let built_in = built_in_names(stages);
    let is_pass = stages.iter().any(|stage| !Stage::is_built_in(&stage.name));
    declared.retain(|(Declaration { name, .. }, file, _)| {
        name != "viewport_origin" && (is_pass && !Stage::is_built_in(file) || !built_in.contains(name))
    });

    let indices = 0..unsafe { gpu.get_active_uniforms(program) };
    let mut active: Vec<ActiveUniform> = indices
        .filter_map(|index| unsafe { gpu.get_active_uniform(program, index) })
        .collect();

    let mut found: Vec<OwnUniform> = Vec::new();
    for (declaration, file, line) in declared {
        // A struct has a uniform for each member.
        let is_part = |uniform: &mut ActiveUniform| uniform.name.split(['[', '.']).next() == Some(&declaration.name);
        for uniform in active.extract_if(.., is_part) {
            let mut own = OwnUniform {
                name: uniform.name.trim_end_matches("[0]").into(),
                kind: uniform.utype,
                is_array: uniform.name.ends_with("[0]") || uniform.size > 1,
                file: file.into(),
                line,
                standard: None,
                first_value: Vec::new(),
                has_value: false,
                control: None,
                complaint: None,
            };
            own.first_value = linked_value(gpu, program, &own, uniform.size);
            own.read_comment(&declaration);
            found.push(own);
        }
    }

    let names: Vec<String> = found.iter().map(|own| format!("{}Resolution", own.name)).collect();
    for own in found
        .iter_mut()
        .filter(|own| own.kind == glow::FLOAT_VEC2 && names.contains(&own.name))
    {
        (own.standard, own.control) = (Some(Standard::TextureSize), None);
    }
    found
}

/// The uniforms that glscape's own versions of these stages declare, and so sets.
pub fn built_in_names(stages: &[Stage]) -> BTreeSet<String> {
    declared_in(stages[0].release, stages.iter().flat_map(Stage::files))
}

/// The uniforms of some of a release's files, and of all that those include.
pub fn declared_in<'a>(release: Release, files: impl IntoIterator<Item = &'a str>) -> BTreeSet<String> {
    let mut pending: Vec<String> = files.into_iter().map(String::from).collect();
    let mut seen: BTreeSet<String> = BTreeSet::new();
    let mut names: BTreeSet<String> = BTreeSet::new();

    while let Some(file) = pending.pop() {
        let text = release
            .file(&file)
            .map(String::from)
            .or_else(|| release.stand_in(&file));
        let Some(text) = text.filter(|_| seen.insert(file.clone())) else { continue };
        let (text, _) = without_block_comments(&release.patched(&file, text).replace('\r', "\n"));

        names.extend(
            declarations::uniforms(&text)
                .into_iter()
                .map(|declaration| declaration.name),
        );
        pending.extend(includes(&text));
    }
    names
}

/// What linking has given it: its initialiser's value, or zeros. Of arrays, only those of floats and vectors count.
fn linked_value(gpu: &Gpu, program: glow::Program, own: &OwnUniform, length: i32) -> Vec<f64> {
    let Some((_, each)) = own.shape().filter(|_| !own.is_array || FLOATS.contains(&own.kind)) else {
        return Vec::new();
    };

    let mut numbers: Vec<f32> = vec![0.0; each * length as usize];
    for (index, element) in numbers.chunks_mut(each).enumerate() {
        let name = if own.is_array { format!("{}[{index}]", own.name) } else { own.name.clone() };
        if let Some(location) = unsafe { gpu.get_uniform_location(program, &name) } {
            unsafe { gpu.get_uniform_f32(program, &location, element) };
        }
    }
    numbers.into_iter().map(shortest).collect()
}

/// The shortest decimal that reads back as the same float.
pub fn shortest(number: f32) -> f64 {
    number.to_string().parse().unwrap_or_default()
}

/// Whether a comment ends in `=` and a value, and is no sentence that happens to have one.
fn is_only_numbers(comment: &str) -> bool {
    let value = comment.split_once('=').map_or("", |(_, value)| value);
    !numbers(value).is_empty() && !value.contains(|letter: char| letter.is_alphabetic() && !"ef".contains(letter))
}

/// The numbers in a text, with `true` and `false` as 1 and 0.
fn numbers(text: &str) -> Vec<f64> {
    let words = text.split(|letter: char| letter.is_whitespace() || "()[],:;".contains(letter));
    let number = |word: &str| match word {
        "true" => Some(1.0),
        "false" => Some(0.0),
        _ => word
            .trim_end_matches(['f', 'u'])
            .parse()
            .ok()
            .filter(|number: &f64| (*number as f32).is_finite()),
    };
    words.filter_map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{prelude::*, test_runner::RngSeed};

    fn read(kind: u32, line: &str) -> OwnUniform {
        let declaration = declarations::uniforms(line).remove(0);
        let mut own = OwnUniform {
            name: declaration.name.clone(),
            kind,
            is_array: false,
            file: "a.frag".into(),
            line: 1,
            standard: None,
            first_value: Vec::new(),
            has_value: false,
            control: None,
            complaint: None,
        };
        own.first_value = vec![if declaration.has_initialiser { 4.0 } else { 0.0 }; own.shape().unwrap().1];
        own.read_comment(&declaration);
        own
    }

    #[test]
    fn a_comment_or_an_initialiser_gives_the_range_and_the_value() {
        let cases: [(u32, &str, Control, &[f64]); 7] = [
            (glow::FLOAT, "uniform float a;", Control::Sliders([0.0, 1.0]), &[0.5]),
            (
                glow::FLOAT,
                "uniform float a; // how bright, -1.5..2 = 0.25",
                Control::Sliders([-1.5, 2.0]),
                &[0.25],
            ),
            (glow::FLOAT, "uniform highp float a = 2.0 * 2.0;", Control::Sliders([0.0, 4.0]), &[4.0]),
            (glow::INT, "uniform int a; // [1..8]", Control::Whole([1.0, 8.0]), &[4.0]),
            (glow::BOOL, "uniform bool a; // = true", Control::Switch, &[1.0]),
            (glow::FLOAT_VEC3, "uniform vec3 a; // colour = 1, 0.5, 0", Control::Colour, &[1.0, 0.5, 0.0]),
            (glow::FLOAT_VEC3, "uniform vec3 fog_color;", Control::Colour, &[1.0; 3]),
        ];
        for (kind, line, control, value) in cases {
            let own = read(kind, line);
            assert_eq!((own.control, &own.first_value[..]), (Some(control), value), "{line}");
        }
        assert!(read(glow::FLOAT, "uniform float a; // 2..1").complaint.is_some());
    }

    #[test]
    fn a_standard_name_is_the_users_own_if_it_has_a_value_or_another_type() {
        for (line, standard) in [
            ("uniform float u_time; // in seconds, 0 = when it began", Some(Standard::Time)),
            ("uniform float iTime = 0.0;", Some(Standard::Time)),
            ("uniform float time; // 0..24", None),
            ("uniform float time; // = 3", None),
            ("uniform float resolution;", None),
        ] {
            assert_eq!(read(glow::FLOAT, line).standard, standard, "{line}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_comment_gives_a_range_that_a_slider_can_have(comment in "[-0-9.e=, a-z]{0,24}") {
            let own = read(glow::FLOAT_VEC2, &format!("uniform vec2 a; //{comment}"));
            prop_assert!(matches!(own.control, Some(Control::Sliders([least, most])) if least <= most));
            prop_assert!(own.first_value.iter().all(|value| value.is_finite()));
        }
    }
}
