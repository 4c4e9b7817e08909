//! Linking shaders, and setting their uniforms by name.

use super::example::Result;
use glam::{Mat4, Vec2, Vec3};
use glow::{Context, HasContext, UniformLocation};

/// A linked program.
pub struct Program(glow::Program);

impl Program {
    /// Compiles each stage with `header` in front of it, and links them.
    pub fn new(gl: &Context, header: &str, stages: &[(u32, &str)]) -> Result<Self> {
        unsafe {
            let program = gl.create_program()?;
            for &(stage, source) in stages {
                let shader = gl.create_shader(stage)?;
                gl.shader_source(shader, &format!("{header}\n#line 1 1\n{source}"));
                gl.compile_shader(shader);
                if !gl.get_shader_compile_status(shader) {
                    return Err(format!("{}in {source}", gl.get_shader_info_log(shader)).into());
                }
                gl.attach_shader(program, shader);
                gl.delete_shader(shader);
            }

            gl.link_program(program);
            if !gl.get_program_link_status(program) {
                return Err(gl.get_program_info_log(program).into());
            }
            Ok(Self(program))
        }
    }

    /// A program of just a vertex and a fragment shader.
    pub fn plain(gl: &Context, header: &str, vertex: &str, fragment: &str) -> Result<Self> {
        let vertex = (glow::VERTEX_SHADER, vertex);
        let fragment = (glow::FRAGMENT_SHADER, fragment);
        Self::new(gl, header, &[vertex, fragment])
    }

    /// Makes this the program that draws.
    pub fn bind(&self, gl: &Context) {
        unsafe { gl.use_program(Some(self.0)) };
    }

    /// Sets a uniform of the bound program. As in GL, one that it does not use is ignored.
    pub fn set(&self, gl: &Context, name: &str, value: impl Uniform) {
        let location = unsafe { gl.get_uniform_location(self.0, name) };
        value.upload(gl, location.as_ref());
    }
}

/// A value that a uniform can hold.
pub trait Uniform {
    /// Calls the `glUniform` for this type.
    fn upload(self, gl: &Context, location: Option<&UniformLocation>);
}

impl Uniform for bool {
    fn upload(self, gl: &Context, location: Option<&UniformLocation>) {
        unsafe { gl.uniform_1_i32(location, self.into()) };
    }
}

impl Uniform for i32 {
    fn upload(self, gl: &Context, location: Option<&UniformLocation>) {
        unsafe { gl.uniform_1_i32(location, self) };
    }
}

impl Uniform for f32 {
    fn upload(self, gl: &Context, location: Option<&UniformLocation>) {
        unsafe { gl.uniform_1_f32(location, self) };
    }
}

impl Uniform for Vec2 {
    fn upload(self, gl: &Context, location: Option<&UniformLocation>) {
        unsafe { gl.uniform_2_f32(location, self.x, self.y) };
    }
}

impl Uniform for Vec3 {
    fn upload(self, gl: &Context, location: Option<&UniformLocation>) {
        unsafe { gl.uniform_3_f32(location, self.x, self.y, self.z) };
    }
}

impl Uniform for Mat4 {
    fn upload(self, gl: &Context, location: Option<&UniformLocation>) {
        unsafe { gl.uniform_matrix_4_f32_slice(location, false, &self.to_cols_array()) };
    }
}
