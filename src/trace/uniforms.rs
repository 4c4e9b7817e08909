//! A program's uniforms, read back as the calls that would set them.

use super::call::Call;
use crate::gl::{Gpu, recording::Value};
use glow::{ActiveUniform, HasContext};

/// The samplers that a frame uses, and the kind of texture that each reads.
pub const SAMPLERS: [(u32, u32); 4] = [
    (glow::SAMPLER_2D, glow::TEXTURE_2D),
    (glow::SAMPLER_2D_SHADOW, glow::TEXTURE_2D),
    (glow::SAMPLER_3D, glow::TEXTURE_3D),
    (glow::SAMPLER_CUBE, glow::TEXTURE_CUBE_MAP),
];

/// The types that are made of floats, how many each has, and the function that sets it.
const FLOATS: [(u32, usize, &str); 6] = [
    (glow::FLOAT, 1, "glUniform1fv"),
    (glow::FLOAT_VEC2, 2, "glUniform2fv"),
    (glow::FLOAT_VEC3, 3, "glUniform3fv"),
    (glow::FLOAT_VEC4, 4, "glUniform4fv"),
    (glow::FLOAT_MAT3, 9, "glUniformMatrix3fv"),
    (glow::FLOAT_MAT4, 16, "glUniformMatrix4fv"),
];

/// A uniform and its value.
pub struct Uniform {
    /// Its name.
    pub name: String,
    /// Its type, such as `GL_FLOAT_VEC3`.
    pub kind: u32,
    /// Its value.
    pub value: Value,
    /// What gives it that value, in the program in use.
    pub call: Call,
}

/// All of a program's uniforms that are of a type which a frame can set.
pub fn read(gl: &Gpu, program: glow::Program) -> Vec<Uniform> {
    let active = (0..unsafe { gl.get_active_uniforms(program) })
        .filter_map(|index| unsafe { gl.get_active_uniform(program, index) });
    active.filter_map(|uniform| read_one(gl, program, &uniform)).collect()
}

fn read_one(gl: &Gpu, program: glow::Program, uniform: &ActiveUniform) -> Option<Uniform> {
    let name = uniform.name.trim_end_matches("[0]");
    let locate = |element: i32| match element {
        0 => unsafe { gl.get_uniform_location(program, name) },
        _ => unsafe { gl.get_uniform_location(program, &format!("{name}[{element}]")) },
    };
    let is_int =
        [glow::INT, glow::BOOL].contains(&uniform.utype) || SAMPLERS.iter().any(|known| known.0 == uniform.utype);

    let mut values = vec![Value::Text(name.into())];
    let function = if let Some(&(_, each, function)) = FLOATS.iter().find(|known| known.0 == uniform.utype) {
        let mut floats = vec![0.0; each * uniform.size as usize];
        for (element, into) in (0..).zip(floats.chunks_mut(each)) {
            unsafe { gl.get_uniform_f32(program, &locate(element)?, into) };
        }
        values.push(Value::Int(uniform.size.into()));
        values.extend((each > 4).then_some(Value::Int(0)));
        values.push(Value::Floats(floats));
        function
    } else if is_int {
        let mut number = [0];
        unsafe { gl.get_uniform_i32(program, &locate(0)?, &mut number) };
        values.push(Value::Int(number[0].into()));
        "glUniform1i"
    } else if uniform.utype == glow::UNSIGNED_INT {
        let mut number = 0;
        unsafe { gl.bindings().get_uniform_u32?(program.0.get(), locate(0)?.0 as i32, &mut number) };
        values.push(Value::Int(number.into()));
        "glUniform1ui"
    } else {
        return None;
    };

    let value = values.last()?.clone();
    Some(Uniform {
        name: name.into(),
        kind: uniform.utype,
        value,
        call: Call::new(function, values),
    })
}
