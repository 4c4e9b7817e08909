//! The trace's own programs. Their shaders are not among those of `--glsl`, so no edit can break them.

use crate::gl::{Gpu, object::Owned};
use anyhow::{Result, anyhow, ensure};
use glow::HasContext;

/// Compiles and links. `prepare` is called in between, for what has to be said before linking.
pub fn link(gl: &Gpu, stages: &[(u32, String)], prepare: impl FnOnce(glow::Program)) -> Result<Owned<glow::Program>> {
    let program: Owned<glow::Program> = Owned::new(gl)?;
    for (kind, text) in stages {
        unsafe {
            let shader = gl.create_shader(*kind).map_err(|cause| anyhow!(cause))?;
            gl.shader_source(shader, text);
            gl.compile_shader(shader);
            gl.attach_shader(program.handle, shader);
            gl.delete_shader(shader);
            ensure!(gl.get_shader_compile_status(shader), "{}", gl.get_shader_info_log(shader).trim());
        }
    }

    prepare(program.handle);
    unsafe {
        gl.link_program(program.handle);
        ensure!(gl.get_program_link_status(program.handle), "{}", gl.get_program_info_log(program.handle).trim());
    }
    Ok(program)
}

/// A program from one text that holds both stages, under `#ifdef VERTEX`. It is left in use.
pub fn own(gl: &Gpu, text: &str, defines: &str) -> Result<Owned<glow::Program>> {
    let stage = |define: &str| format!("{}\n#define {define}\n{defines}\n{text}", header(gl));
    let stages = [(glow::VERTEX_SHADER, stage("VERTEX")), (glow::FRAGMENT_SHADER, stage("FRAGMENT"))];
    let program = link(gl, &stages, |program| unsafe { gl.bind_attrib_location(program, 0, "position") })?;
    unsafe { gl.use_program(Some(program.handle)) };
    Ok(program)
}

/// The first lines of a shader for this driver.
pub fn header(gl: &Gpu) -> &'static str {
    match gl.capabilities() {
        driver if driver.geometry_shaders() => "#version 330 core",
        driver if driver.desktop() => "#version 140",
        _ => "#version 300 es\nprecision highp float; precision highp int;",
    }
}

/// The program in use.
pub fn in_use(gl: &Gpu) -> Option<glow::Program> {
    unsafe { gl.get_parameter_program(glow::CURRENT_PROGRAM) }
}

/// Where the program in use has a uniform.
pub fn location_in_use(gl: &Gpu, name: &str) -> Option<glow::UniformLocation> {
    unsafe { gl.get_uniform_location(in_use(gl)?, name) }
}
