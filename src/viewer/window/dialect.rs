//! OpenGL's functions for ImGui's renderer, with its shaders reworded on their way to the compiler.
//!
//! It takes GLSL's version to be OpenGL's, which holds only from 3.3 on. Its shaders place their inputs with
//! `layout (location = …)`, which GLSL 1.40 lacks, though it then asks where they are. And they want only medium
//! precision, which on ES may be too little to tell a large window's pixels apart.

use glutin::display::{Display, GlDisplay};
use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

type GetString = unsafe extern "system" fn(u32) -> *const c_char;
type ShaderSource = unsafe extern "system" fn(u32, i32, *const *const c_char, *const i32);

/// The driver's own functions, behind ours.
static GET_STRING: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
static SHADER_SOURCE: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());

pub fn load(display: &Display) -> glow::Context {
    let address = |name: &CStr| {
        let (drivers, ours) = match name.to_bytes() {
            b"glGetString" => (&GET_STRING, get_string as GetString as *const c_void),
            b"glShaderSource" => (&SHADER_SOURCE, shader_source as ShaderSource as *const c_void),
            _ => return display.get_proc_address(name),
        };
        drivers.store(display.get_proc_address(name).cast_mut(), Ordering::Relaxed);
        ours
    };
    unsafe { glow::Context::from_loader_function_cstr(address) }
}

/// The renderer would refuse GLSL 1.40 and 1.50 as older than 3.0.
unsafe extern "system" fn get_string(name: u32) -> *const c_char {
    unsafe {
        let drivers: GetString = std::mem::transmute(GET_STRING.load(Ordering::Relaxed));
        let text = drivers(name);
        let is_old = name == glow::SHADING_LANGUAGE_VERSION && CStr::from_ptr(text).to_bytes().starts_with(b"1.");
        if is_old { c"3.30".as_ptr() } else { text }
    }
}

/// glow passes one text, with its length.
unsafe extern "system" fn shader_source(shader: u32, _: i32, texts: *const *const c_char, lengths: *const i32) {
    let given: &[u8] = unsafe { std::slice::from_raw_parts((*texts).cast(), *lengths as usize) };
    let lines: Vec<String> = String::from_utf8_lossy(given).lines().map(reworded).collect();
    let text = lines.join("\n");

    unsafe {
        let drivers: ShaderSource = std::mem::transmute(SHADER_SOURCE.load(Ordering::Relaxed));
        drivers(shader, 1, &text.as_ptr().cast(), &(text.len() as i32));
    }
}

fn reworded(line: &str) -> String {
    match (line, line.split_once(')')) {
        ("#version 310", _) => "#version 140".into(),
        ("#version 320", _) => "#version 150".into(),
        (_, Some((start, rest))) if start.starts_with("layout (location") => rest.into(),
        _ => line.replace("mediump", "highp"),
    }
}
