//! Linked shader programs and their uniforms.

use super::own_uniforms::{self, OwnUniform};
use super::standard::Standard;
use super::{dialect, glsl::Stage, gpu::Gpu, messages, object::Owned, texture::Texture};
use crate::legacy::release::Release;
use anyhow::{Result, anyhow, ensure};
use glam::{IVec2, IVec3, IVec4, Mat2, Mat3, Mat4, Vec2, Vec3, Vec4};
use glow::{HasContext, UniformLocation};
use std::cell::{Cell, RefCell};
use std::{collections::BTreeSet, time::SystemTime};

pub trait Uniform {
    #[track_caller]
    fn send(&self, gl: &Gpu, location: Option<&UniformLocation>);
    /// Its bytes, to tell whether it has changed.
    fn bytes(&self) -> &[u8];
}

macro_rules! uniforms {
    ($($kind:ty => |$value:ident| $call:ident($($argument:expr),*), $bytes:ident;)*) => {$(
        impl Uniform for $kind {
            fn send(&self, gl: &Gpu, location: Option<&UniformLocation>) {
                let $value = self;
                unsafe { gl.$call(location, $($argument),*) }
            }

            fn bytes(&self) -> &[u8] {
                bytemuck::$bytes(self)
            }
        }
    )*};
}

uniforms! {
    bool => |value| uniform_1_i32(i32::from(*value)), bytes_of;
    i32 => |value| uniform_1_i32(*value), bytes_of;
    u32 => |value| uniform_1_u32(*value), bytes_of;
    f32 => |value| uniform_1_f32(*value), bytes_of;
    Vec2 => |value| uniform_2_f32(value.x, value.y), bytes_of;
    Vec3 => |value| uniform_3_f32(value.x, value.y, value.z), bytes_of;
    [f32; 3] => |value| uniform_3_f32_slice(value), bytes_of;
    Vec4 => |value| uniform_4_f32_slice(value.as_ref()), bytes_of;
    IVec2 => |value| uniform_2_i32(value.x, value.y), bytes_of;
    IVec3 => |value| uniform_3_i32(value.x, value.y, value.z), bytes_of;
    IVec4 => |value| uniform_4_i32(value.x, value.y, value.z, value.w), bytes_of;
    Mat2 => |value| uniform_matrix_2_f32_slice(false, value.as_ref()), bytes_of;
    Mat3 => |value| uniform_matrix_3_f32_slice(false, value.as_ref()), bytes_of;
    Mat4 => |value| uniform_matrix_4_f32_slice(false, value.as_ref()), bytes_of;
    &[f32] => |value| uniform_1_f32_slice(value), cast_slice;
    &[Vec2] => |value| uniform_2_f32_slice(bytemuck::cast_slice(value)), cast_slice;
    &[Vec3] => |value| uniform_3_f32_slice(bytemuck::cast_slice(value)), cast_slice;
    &[Vec4] => |value| uniform_4_f32_slice(bytemuck::cast_slice(value)), cast_slice;
}

struct Slot {
    /// The name under which the Rust sets it.
    name: String,
    /// Its name in the shader.
    declared: String,
    /// Whether it is the user's alone, though glscape may have a uniform of that name in other programs.
    is_reserved: bool,
    location: UniformLocation,
    unit: Option<u32>,
    given: Cell<bool>,
    /// The bytes of the value that the program holds.
    held: RefCell<Vec<u8>>,
}

/// A linked program. Locations are read once, at link time, and each sampler gets a unit of its own.
pub struct Program {
    object: Owned<glow::Program>,
    slots: Vec<Slot>,
    pub stages: Vec<Stage>,
    /// What the compiler had to say about the user's files.
    pub warnings: Vec<String>,
    /// The uniforms that the user has declared.
    pub own: Vec<OwnUniform>,
}

impl Program {
    /// Compiles and links. An error names file and line.
    pub fn new(gpu: &Gpu, stages: &[Stage]) -> Result<Self> {
        let object: Owned<glow::Program> = Owned::new(gpu)?;
        let names: Vec<&str> = stages.iter().map(|stage| stage.name.as_str()).collect();
        let label = names.join(" + ");

        let mut warnings: Vec<String> = Vec::new();
        for stage in stages {
            warnings.extend(attach(gpu, object.handle, stage)?);
        }
        unsafe {
            gpu.link_program(object.handle);
            if !gpu.get_program_link_status(object.handle) {
                let message = messages::link_error(stages, &label, &gpu.get_program_info_log(object.handle));
                return Err(failure(gpu, stages, message));
            }
        }

        warnings.extend(messages::link_warnings(stages));

        object.label(&label);
        let slots = read_slots(gpu, object.handle, stages[0].release);
        let own = own_uniforms::find(gpu, object.handle, stages);
        Ok(Self { object, slots, stages: stages.to_vec(), warnings, own }.with_first_values())
    }

    fn with_first_values(mut self) -> Self {
        let is_pass = self.is_pass();
        for own in &self.own {
            for slot in self.slots.iter_mut().filter(|slot| slot.declared == own.name) {
                slot.is_reserved = is_pass || own.has_value || own.standard.is_some();
            }
            self.set_own(own, &own.first_value);
        }
        self
    }

    /// Whether it is that of a user's pass.
    pub fn is_pass(&self) -> bool {
        self.stages.iter().any(|stage| !Stage::is_built_in(&stage.name))
    }

    /// The standard uniforms that the user has declared.
    pub fn standards(&self) -> impl Iterator<Item = Standard> {
        self.own.iter().filter_map(|own| own.standard)
    }

    /// Whether [`Self::set`] would find this uniform.
    pub fn has(&self, name: &str) -> bool {
        self.slots.iter().any(|slot| slot.name == name && !slot.is_reserved)
    }

    pub fn uses(&self, file: &str) -> bool {
        self.stages.iter().flat_map(Stage::files).any(|other| other == file)
    }

    /// Whether it was compiled with the user's edit of this file.
    pub fn has_edit(&self, file: &str) -> bool {
        self.stages.iter().any(|stage| stage.edits.contains(&file))
    }

    pub fn handle(&self) -> glow::Program {
        self.object.handle
    }

    #[track_caller]
    pub fn bind(&self) -> &Self {
        unsafe { self.object.gpu.use_program(Some(self.object.handle)) };
        self
    }

    /// Sets a uniform of the program in use. One that the compiler removed, or that has this value, is skipped.
    #[track_caller]
    pub fn set(&self, name: &str, value: impl Uniform) -> &Self {
        // A user's uniform may have one of our names and another type.
        let is_users = |slot: &Slot| self.own.iter().any(|own| own.name == slot.declared);
        let suits = |slot: &&Slot| !is_users(slot) || slot.held.borrow().len() == value.bytes().len();
        if let Some(slot) = self.slot(name).filter(suits) {
            self.send(slot, value);
        }
        self
    }

    /// Sets one of the user's uniforms, of whichever type. Numbers that are missing keep their first values.
    #[track_caller]
    pub fn set_own(&self, own: &OwnUniform, numbers: &[f64]) {
        let Some(slot) = self.own_slot(own).filter(|_| !own.first_value.is_empty()) else {
            return;
        };
        let numbers = own
            .first_value
            .iter()
            .enumerate()
            .map(|(index, first)| *numbers.get(index).unwrap_or(first));
        let (floats, whole): (Vec<f32>, Vec<i64>) = numbers.map(|number| (number as f32, number as i64)).unzip();
        let ints: Vec<i32> = whole.iter().map(|&number| number as i32).collect();

        match own.kind {
            glow::FLOAT if own.is_array => self.send(slot, &floats[..]),
            glow::FLOAT => self.send(slot, floats[0]),
            glow::FLOAT_VEC2 => self.send(slot, bytemuck::cast_slice::<f32, Vec2>(&floats)),
            glow::FLOAT_VEC3 => self.send(slot, bytemuck::cast_slice::<f32, Vec3>(&floats)),
            glow::FLOAT_VEC4 => self.send(slot, &floats.chunks(4).map(Vec4::from_slice).collect::<Vec<Vec4>>()[..]),
            glow::FLOAT_MAT2 => self.send(slot, Mat2::from_cols_slice(&floats)),
            glow::FLOAT_MAT3 => self.send(slot, Mat3::from_cols_slice(&floats)),
            glow::FLOAT_MAT4 => self.send(slot, Mat4::from_cols_slice(&floats)),
            glow::INT_VEC2 => self.send(slot, IVec2::from_slice(&ints)),
            glow::INT_VEC3 => self.send(slot, IVec3::from_slice(&ints)),
            glow::INT_VEC4 => self.send(slot, IVec4::from_slice(&ints)),
            glow::UNSIGNED_INT => self.send(slot, whole[0] as u32),
            _ => self.send(slot, ints[0]),
        }
    }

    /// Gives one of the user's samplers a texture, and leaves its unit active.
    #[track_caller]
    pub fn own_texture(&self, own: &OwnUniform, texture: &Texture) {
        self.bind_texture(self.own_slot(own), texture);
    }

    #[track_caller]
    fn send(&self, slot: &Slot, value: impl Uniform) {
        let mut held = slot.held.borrow_mut();
        let is_new = *held != value.bytes();
        if is_new {
            value.bytes().clone_into(&mut held);
        }

        // Without a location glow makes no call, but a trace still learns the value.
        value.send(&self.object.gpu, is_new.then_some(&slot.location));
        self.object
            .gpu
            .name_uniform(if slot.is_reserved { &slot.declared } else { &slot.name });
    }

    #[track_caller]
    pub fn texture(&self, name: &str, texture: &Texture) -> &Self {
        self.bind_texture(self.slot(name), texture);
        self
    }

    #[track_caller]
    fn bind_texture(&self, slot: Option<&Slot>, texture: &Texture) {
        if let Some(unit) = slot.and_then(|slot| slot.unit) {
            unsafe { self.object.gpu.active_texture(glow::TEXTURE0 + unit) };
            texture.bind();
        }
    }

    /// Uniforms that were never set, in a program that has had others set: `set` forgives a misspelt name, this does not.
    #[cfg(test)]
    pub fn forgotten_uniforms(&self) -> Vec<&str> {
        let used = self.slots.iter().any(|slot| slot.given.get());
        self.slots
            .iter()
            .filter(|slot| used && !slot.given.get())
            .map(|slot| slot.name.as_str())
            .collect()
    }

    fn slot(&self, name: &str) -> Option<&Slot> {
        self.slots
            .iter()
            .find(|slot| slot.name == name && !slot.is_reserved)
            .inspect(|slot| slot.given.set(true))
    }

    fn own_slot(&self, own: &OwnUniform) -> Option<&Slot> {
        let slot = self.slots.iter().find(|slot| slot.declared == own.name);
        slot.inspect(|slot| slot.given.set(true))
    }
}

/// Compiles a stage into a program, and returns its warnings.
fn attach(gpu: &Gpu, program: glow::Program, stage: &Stage) -> Result<Vec<String>> {
    let (version, needed) = (gpu.capabilities().version, stage.oldest);
    ensure!(
        version >= needed,
        "{}: this kind of shader needs OpenGL {needed}, and this is OpenGL {version}",
        stage.name
    );

    let source = dialect::translate(stage, version);
    for (location, name) in &source.attributes {
        unsafe { gpu.bind_attrib_location(program, *location, name) };
    }

    // A shader that the driver finds in its cache has no log, so the warnings come from a copy that it has never seen.
    let mut warnings: Vec<String> = Vec::new();
    if stage.users_files().next().is_some() {
        let copy = compile(gpu, stage, &format!("{}// {:?}\n", source.text, SystemTime::now()))?;
        warnings = messages::compile_warnings(stage, &unsafe { gpu.get_shader_info_log(copy) });
        unsafe { gpu.delete_shader(copy) };
    }

    // A workaround that does not compile must not stop a shader that does.
    let adapted = dialect::for_driver(stage, gpu.capabilities());
    let shader = compile(gpu, stage, &adapted.text).or_else(|_| compile(gpu, stage, &source.text))?;
    unsafe {
        gpu.attach_shader(program, shader);
        // An attached shader lives on until its program goes.
        gpu.delete_shader(shader);
    }
    Ok(warnings)
}

fn compile(gpu: &Gpu, stage: &Stage, text: &str) -> Result<glow::Shader> {
    unsafe {
        let shader = gpu
            .create_shader(stage.kind)
            .map_err(|cause| anyhow!("{}: {cause}", stage.name))?;
        gpu.shader_source(shader, text);
        gpu.compile_shader(shader);
        if gpu.get_shader_compile_status(shader) {
            return Ok(shader);
        }

        let message = messages::compile_error(stage, &gpu.get_shader_info_log(shader));
        gpu.delete_shader(shader);
        Err(failure(gpu, std::slice::from_ref(stage), message))
    }
}

/// The error for a compiler's or linker's message about these stages, with the versions that may be to blame.
fn failure(gpu: &Gpu, stages: &[Stage], message: String) -> anyhow::Error {
    let version = gpu.capabilities().version;
    let mut notes: BTreeSet<String> = BTreeSet::new();
    for stage in stages {
        let text = dialect::translate(stage, version).text;
        let compiled_as = text.lines().next().unwrap_or_default();
        notes.extend(
            stage
                .asked
                .as_ref()
                .and_then(|asked| asked.shortfall(version, compiled_as)),
        );

        let old_edits = stage.edits.iter().filter(|_| stage.release != Release::TODAY);
        notes.extend(old_edits.map(|edit| format!("with {}", stage.release.describe(edit))));
    }

    let message = notes
        .iter()
        .fold(message, |message, note| format!("{message}\n{note}"));
    anyhow!(message)
}

fn read_slots(gpu: &Gpu, program: glow::Program, release: Release) -> Vec<Slot> {
    const SAMPLERS: [u32; 4] = [glow::SAMPLER_2D, glow::SAMPLER_2D_SHADOW, glow::SAMPLER_3D, glow::SAMPLER_CUBE];
    let mut units: std::ops::RangeFrom<u32> = 0..;
    unsafe { gpu.use_program(Some(program)) };
    let slot = |index: u32| -> Option<Slot> {
        let uniform = unsafe { gpu.get_active_uniform(program, index) }?;
        let location = unsafe { gpu.get_uniform_location(program, &uniform.name) }?;
        let unit = if SAMPLERS.contains(&uniform.utype) { units.next() } else { None };
        if let Some(unit) = unit {
            (unit as i32).send(gpu, Some(&location));
        }
        Some(Slot {
            name: release.uniform(uniform.name.trim_end_matches("[0]")),
            declared: uniform.name.trim_end_matches("[0]").into(),
            is_reserved: false,
            location,
            unit,
            given: Cell::new(false),
            held: RefCell::default(),
        })
    };
    (0..unsafe { gpu.get_active_uniforms(program) })
        .filter_map(slot)
        .collect()
}
