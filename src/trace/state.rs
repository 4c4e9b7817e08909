//! What is in force at one call, as the driver tells it.

use super::{
    call::{self, Names},
    guard, program,
    replay::Step,
    textures, uniforms,
};
use crate::gl::{
    Gpu, Program,
    enums::{self, *},
    function::Kind,
    glsl::Stage,
    recording::Value,
    target::RenderTexture,
    texture::{Format, Sampling},
};
use anyhow::Result;
use glam::UVec2;
use glow::HasContext;

/// The side of a texture's small picture.
const THUMBNAIL: u32 = 160;

macro_rules! settings {
    ($($name:ident: $count:literal $kind:expr,)*) => {
        /// What to ask for, how many values it has, and of which kind.
        const SETTINGS: &[(&str, u32, usize, Kind)] = &[$((concat!("GL_", stringify!($name)), glow::$name, $count, $kind)),*];
    };
}

settings! {
    DRAW_FRAMEBUFFER_BINDING: 1 Kind::Object(glow::FRAMEBUFFER),
    READ_FRAMEBUFFER_BINDING: 1 Kind::Object(glow::FRAMEBUFFER),
    SAMPLES: 1 Kind::Int,
    VIEWPORT: 4 Kind::Int,
    SCISSOR_BOX: 4 Kind::Int,
    DEPTH_FUNC: 1 Kind::Enum(COMPARISONS),
    DEPTH_WRITEMASK: 1 Kind::Bool,
    COLOR_WRITEMASK: 4 Kind::Bool,
    FRONT_FACE: 1 Kind::Enum(WINDINGS),
    CULL_FACE_MODE: 1 Kind::Enum(FACES),
    BLEND_SRC_RGB: 1 Kind::Enum(BLEND_FACTORS),
    BLEND_DST_RGB: 1 Kind::Enum(BLEND_FACTORS),
    BLEND_EQUATION_RGB: 1 Kind::Enum(BLEND_EQUATIONS),
    POLYGON_OFFSET_FACTOR: 1 Kind::Float,
    POLYGON_OFFSET_UNITS: 1 Kind::Float,
    PATCH_VERTICES: 1 Kind::Int,
    VERTEX_ARRAY_BINDING: 1 Kind::Object(glow::VERTEX_ARRAY),
}

/// The state just after a call.
pub struct State {
    /// The capabilities that are on.
    pub enabled: Vec<&'static str>,
    /// The rest of the fixed steps, by the names that `glGet` takes.
    pub settings: Vec<(&'static str, String)>,
    /// The program in use.
    pub program: Option<glow::Program>,
    /// Its uniforms, but for the samplers.
    pub uniforms: Vec<(String, String)>,
    /// The textures that a draw reads, or else the one that is bound.
    pub textures: Vec<BoundTexture>,
}

/// A texture in a unit.
pub struct BoundTexture {
    /// The sampler that reads it, or else the target that it is bound to.
    pub sampler: String,
    /// The unit.
    pub unit: u32,
    /// Its name, as in a call.
    pub name: String,
    /// A small picture of it as it is then.
    pub picture: Option<RenderTexture>,
}

impl State {
    /// Asks the driver.
    pub fn at(gl: &Gpu, step: &Step, is_draw: bool, names: &Names) -> Result<Self> {
        let is_offered = |value: u32| enums::is_offered(value, gl.capabilities());
        let switches = enums::CAPABILITIES.iter().filter(|(_, value)| is_offered(*value));
        let enabled = switches
            .filter(|(_, value)| unsafe { gl.is_enabled(*value) })
            .map(|(name, _)| *name)
            .collect();

        let offered = SETTINGS.iter().filter(|known| is_offered(known.1));
        let settings = offered
            .map(|&(name, value, count, kind)| (name, ask(gl, value, count, kind, names)))
            .collect();

        let program = program::in_use(gl);
        let mut state = Self { enabled, settings, program, uniforms: Vec::new(), textures: Vec::new() };
        let mut units: Vec<(String, u32, u32)> = Vec::new();
        for uniform in program.into_iter().flat_map(|program| uniforms::read(gl, program)) {
            match uniforms::SAMPLERS.iter().find(|known| known.0 == uniform.kind) {
                Some(&(_, kind)) => units.push((uniform.name, uniform.value.int() as u32, kind)),
                None => state
                    .uniforms
                    .push((uniform.name, call::write(Kind::Float, &uniform.value, names))),
            }
        }
        state.uniforms.sort();

        if !is_draw {
            let active = unsafe { gl.get_parameter_i32(glow::ACTIVE_TEXTURE) } as u32 - glow::TEXTURE0;
            units = vec![("GL_TEXTURE_2D".into(), active, glow::TEXTURE_2D)];
        }
        let look = |(sampler, unit, kind)| BoundTexture::new(gl, sampler, unit, kind, names);
        state.textures = step.aside(|| units.into_iter().map(look).collect())?;
        Ok(state)
    }

    /// The kind and the file of each stage of the program, which is one of `programs`.
    pub fn stages<'a>(&self, mut programs: impl Iterator<Item = &'a Program>) -> Vec<(&'static str, String)> {
        let kind = |stage: &Stage| match stage.kind {
            glow::VERTEX_SHADER => "vertex",
            glow::TESS_CONTROL_SHADER => "tessellation control",
            glow::TESS_EVALUATION_SHADER => "tessellation evaluation",
            glow::GEOMETRY_SHADER => "geometry",
            _ => "fragment",
        };
        let program = programs.find(|program| Some(program.handle()) == self.program);
        let stages = program.into_iter().flat_map(|program| &program.stages);
        stages.map(|stage| (kind(stage), stage.name.clone())).collect()
    }
}

impl BoundTexture {
    fn new(gl: &Gpu, sampler: String, unit: u32, kind: u32, names: &Names) -> Result<Self> {
        let number = unsafe {
            gl.active_texture(glow::TEXTURE0 + unit);
            let number = gl.get_parameter_i32(guard::binding_of(kind));
            gl.active_texture(glow::TEXTURE0 + textures::SPARE_UNIT);
            number as u32
        };

        let mut picture = None;
        if let Some(texture) = textures::handle(number) {
            let canvas =
                RenderTexture::new(gl, "thumbnail", UVec2::splat(THUMBNAIL), Format::RGBA8, Sampling::CLAMPED)?;
            textures::paint(gl, kind, texture, picture.insert(canvas).target)?;
        }
        let name = call::write(Kind::Object(glow::TEXTURE), &Value::Int(number.into()), names);
        Ok(Self { sampler, unit, name, picture })
    }
}

fn ask(gl: &Gpu, name: u32, count: usize, kind: Kind, names: &Names) -> String {
    if kind == Kind::Float {
        return call::write(kind, &Value::Float(unsafe { gl.get_parameter_f32(name) }), names);
    }
    let mut numbers = vec![0; count];
    unsafe { gl.get_parameter_i32_slice(name, &mut numbers) };
    let write = |number: i32| call::write(kind, &Value::Int(number.into()), names);
    numbers.into_iter().map(write).collect::<Vec<String>>().join(", ")
}
