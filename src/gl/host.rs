//! Drawing in a context that belongs to another program.
//!
//! The host may have left any state behind. All that could change a picture, an upload or a read-back is set to
//! what glscape expects, and put back afterwards. Our own contexts need none of this.

use super::bindings::{DITHER_DEFAULT, DITHER_MODE};
use super::{gpu::Gpu, state, version::Version};
use glow::HasContext;

/// `GL_ALPHA_TEST`, `GL_POLYGON_STIPPLE` and `GL_LINE_STIPPLE`, which a compatibility context applies to shaders too.
const LEGACY_SWITCHES: [u32; 3] = [0x0BC0, 0x0B42, 0x0B24];
/// The texture units that a program of ours can use.
const UNITS: u32 = 32;

/// The host's state. Dropping it puts everything back but the bindings of textures and of `GL_ARRAY_BUFFER`.
pub struct HostState {
    gpu: Gpu,
    /// What to do to put it back, last first.
    undo: Vec<Undo>,
}

type Undo = Box<dyn FnOnce(&Gpu)>;

impl HostState {
    /// Remembers the host's state, and sets the default one.
    pub fn set_aside(gpu: &Gpu) -> Self {
        let mut host = Self { gpu: gpu.clone(), undo: Vec::new() };
        host.pause_feedback();
        host.keep_bindings();
        host.keep_frame_state();
        host.keep_polygon_mode();
        host.clear_switches();
        host.clear_rasteriser();
        host.clear_pixel_transfer();
        host.clear_samplers();
        state::reset(gpu);
        host
    }

    /// Has the bound framebuffer read from the buffer that it draws into.
    pub fn read_what_is_drawn(&mut self) {
        let gl = self.gpu.clone();
        let framebuffer = unsafe { gl.get_parameter_framebuffer(glow::DRAW_FRAMEBUFFER_BINDING) };
        unsafe { gl.bind_framebuffer(glow::READ_FRAMEBUFFER, framebuffer) };

        let [read, drawn] = [glow::READ_BUFFER, glow::DRAW_BUFFER0].map(|name| self.number(name));
        if read != drawn && drawn != glow::FRONT_AND_BACK {
            unsafe { gl.read_buffer(drawn) };
            self.later(move |gl| unsafe {
                gl.bind_framebuffer(glow::READ_FRAMEBUFFER, framebuffer);
                gl.read_buffer(read);
            });
        }
    }

    /// Puts our own state back after the host has drawn in the middle of a frame.
    pub fn put_back_after_host(self) {
        let gpu = self.gpu.clone();
        drop(self);

        // That has left the sampler objects which the host bound to units that had none.
        let mut found = Self { gpu, undo: Vec::new() };
        found.clear_samplers();
        found.undo.clear();
    }

    fn later(&mut self, undo: impl FnOnce(&Gpu) + 'static) {
        self.undo.push(Box::new(undo));
    }

    fn number(&self, name: u32) -> u32 {
        unsafe { self.gpu.get_parameter_i32(name) as u32 }
    }

    fn numbers<const N: usize>(&self, name: u32) -> [i32; N] {
        let mut values = [0; N];
        unsafe { self.gpu.get_parameter_i32_slice(name, &mut values) };
        values
    }

    fn floats<const N: usize>(&self, name: u32) -> [f32; N] {
        let mut values = [0.0; N];
        unsafe { self.gpu.get_parameter_f32_slice(name, &mut values) };
        values
    }

    fn since(&self, major: u8, minor: u8) -> bool {
        self.gpu.capabilities().version >= Version(major, minor)
    }

    /// No program can be bound while transform feedback runs.
    fn pause_feedback(&mut self) {
        let can_pause = self.since(4, 0) || !self.gpu.capabilities().desktop();
        if can_pause && self.number(glow::TRANSFORM_FEEDBACK_ACTIVE) > self.number(glow::TRANSFORM_FEEDBACK_PAUSED) {
            unsafe { self.gpu.pause_transform_feedback() };
            self.later(|gl| unsafe { gl.resume_transform_feedback() });
        }
    }

    fn keep_bindings(&mut self) {
        let gl = &self.gpu;
        let program = unsafe { gl.get_parameter_program(glow::CURRENT_PROGRAM) };
        let vertex_array = unsafe { gl.get_parameter_vertex_array(glow::VERTEX_ARRAY_BINDING) };
        let drawn = unsafe { gl.get_parameter_framebuffer(glow::DRAW_FRAMEBUFFER_BINDING) };
        let read = unsafe { gl.get_parameter_framebuffer(glow::READ_FRAMEBUFFER_BINDING) };
        let renderbuffer = unsafe { gl.get_parameter_renderbuffer(glow::RENDERBUFFER_BINDING) };
        let unit = self.number(glow::ACTIVE_TEXTURE);

        self.later(move |gl| unsafe {
            // A program that was deleted while in use is gone once another has been used.
            gl.use_program(program.filter(|&program| gl.is_program(program)));
            gl.bind_vertex_array(vertex_array);
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, drawn);
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, read);
            gl.bind_renderbuffer(glow::RENDERBUFFER, renderbuffer);
            gl.active_texture(unit);
        });
    }

    /// What a frame sets for itself.
    fn keep_frame_state(&mut self) {
        let [x, y, width, height] = self.numbers(glow::VIEWPORT);
        self.later(move |gl| unsafe { gl.viewport(x, y, width, height) });

        let [x, y, width, height] = self.numbers(glow::SCISSOR_BOX);
        self.later(move |gl| unsafe { gl.scissor(x, y, width, height) });

        let [red, green, blue, alpha] = self.floats(glow::COLOR_CLEAR_VALUE);
        self.later(move |gl| unsafe { gl.clear_color(red, green, blue, alpha) });

        let [red, green, blue, alpha] = self.numbers(glow::COLOR_WRITEMASK).map(|on| on != 0);
        self.later(move |gl| unsafe { gl.color_mask(red, green, blue, alpha) });

        let [test, writes] = [glow::DEPTH_FUNC, glow::DEPTH_WRITEMASK].map(|name| self.number(name));
        self.later(move |gl| unsafe {
            gl.depth_func(test);
            gl.depth_mask(writes != 0);
        });

        let [front, culled] = [glow::FRONT_FACE, glow::CULL_FACE_MODE].map(|name| self.number(name));
        self.later(move |gl| unsafe {
            gl.front_face(front);
            gl.cull_face(culled);
        });

        let factors = [glow::BLEND_SRC_RGB, glow::BLEND_DST_RGB, glow::BLEND_SRC_ALPHA, glow::BLEND_DST_ALPHA];
        let [from, to, from_alpha, to_alpha] = factors.map(|name| self.number(name));
        let [colour, alpha] = [glow::BLEND_EQUATION_RGB, glow::BLEND_EQUATION_ALPHA].map(|name| self.number(name));
        self.later(move |gl| unsafe {
            gl.blend_func_separate(from, to, from_alpha, to_alpha);
            gl.blend_equation_separate(colour, alpha);
        });

        let [[factor], [units]] =
            [glow::POLYGON_OFFSET_FACTOR, glow::POLYGON_OFFSET_UNITS].map(|name| self.floats(name));
        self.later(move |gl| unsafe { gl.polygon_offset(factor, units) });

        if self.gpu.capabilities().tessellation() {
            let [count] = self.numbers(glow::PATCH_VERTICES);
            self.later(move |gl| unsafe { gl.patch_parameter_i32(glow::PATCH_VERTICES, count) });
        }
        if let Some(dither_control) = self.gpu.bindings().dither_control {
            // Some drivers have the call but not the query.
            let [mode] = self.ask_if_possible(DITHER_MODE).unwrap_or([DITHER_DEFAULT]);
            self.later(move |_| unsafe { dither_control(mode) });
        }
    }

    /// Older AMD drivers refuse this query in a core context, and some drivers give one value where others give two.
    fn keep_polygon_mode(&mut self) {
        if !self.gpu.capabilities().desktop() {
            return;
        }
        let [front, back] = self.ask_if_possible(glow::POLYGON_MODE).unwrap_or([glow::FILL; 2]);
        self.later(move |gl| unsafe {
            gl.polygon_mode(glow::FRONT_AND_BACK, front);
            if back != front && back != 0 {
                gl.polygon_mode(glow::BACK, back);
            }
        });
    }

    /// Reads enumerants, which are never 0. If the driver refuses, its error is taken off the record.
    fn ask_if_possible<const N: usize>(&self, name: u32) -> Option<[u32; N]> {
        let values = self.numbers::<N>(name).map(|value| value as u32);
        if values[0] == 0 {
            unsafe { self.gpu.get_error() };
            return None;
        }
        Some(values)
    }

    fn clear_switches(&mut self) {
        let gl = self.gpu.clone();
        let desktop = gl.capabilities().desktop();
        let legacy = desktop && gl.supported_extensions().contains("GL_ARB_compatibility");
        let more_planes: Vec<u32> = (1..8).map(|plane| glow::CLIP_DISTANCE0 + plane).collect();
        let groups: [(bool, &[u32]); 9] = [
            (true, &[glow::STENCIL_TEST, glow::RASTERIZER_DISCARD, glow::SAMPLE_COVERAGE]),
            (desktop, &[glow::COLOR_LOGIC_OP, glow::PRIMITIVE_RESTART, glow::SAMPLE_ALPHA_TO_ONE]),
            (desktop, &[glow::LINE_SMOOTH, glow::POLYGON_SMOOTH, glow::POLYGON_OFFSET_LINE]),
            (desktop, &more_planes),
            (desktop, &[glow::PROGRAM_POINT_SIZE]),
            (legacy, &LEGACY_SWITCHES),
            (self.since(3, 2), &[glow::DEPTH_CLAMP, glow::SAMPLE_MASK]),
            (self.since(4, 0), &[glow::SAMPLE_SHADING]),
            (self.since(4, 3) || !desktop, &[glow::PRIMITIVE_RESTART_FIXED_INDEX]),
        ];

        let offered = groups.iter().filter(|(offered, _)| *offered);
        let off = offered
            .flat_map(|(_, switches)| *switches)
            .map(|&switch| (switch, false));
        for (switch, wanted) in state::switches(gl.capabilities()).chain(off) {
            let was_on = unsafe { gl.is_enabled(switch) };
            state::switch(&gl, switch, wanted);
            self.later(move |gl| state::switch(gl, switch, was_on));
        }
    }

    /// Depth conventions, as a host with reversed depth changes them, and the width of lines.
    fn clear_rasteriser(&mut self) {
        let set = |gl: &Gpu, [near, far]: [f32; 2], clear: f32, width: f32| unsafe {
            if gl.capabilities().desktop() {
                gl.depth_range_f64(near.into(), far.into());
                gl.clear_depth_f64(clear.into());
            } else {
                gl.depth_range_f32(near, far);
                gl.clear_depth_f32(clear);
            }
            gl.line_width(width);
        };
        let range = self.floats(glow::DEPTH_RANGE);
        let [[clear], [width]] = [glow::DEPTH_CLEAR_VALUE, glow::LINE_WIDTH].map(|name| self.floats(name));
        set(&self.gpu, [0.0, 1.0], 1.0, 1.0);
        self.later(move |gl| set(gl, range, clear, width));

        if let Some(clip_control) = self.gpu.bindings().clip_control {
            let [origin, depth] = [glow::CLIP_ORIGIN, glow::CLIP_DEPTH_MODE].map(|name| self.number(name));
            unsafe { clip_control(glow::LOWER_LEFT, glow::NEGATIVE_ONE_TO_ONE) };
            self.later(move |_| unsafe { clip_control(origin, depth) });
        }
    }

    /// These decide which memory an upload or a read-back touches.
    fn clear_pixel_transfer(&mut self) {
        let gl = self.gpu.clone();
        let groups: [(bool, i32, &[u32]); 6] = [
            (true, 1, &[glow::PACK_ALIGNMENT, glow::UNPACK_ALIGNMENT]),
            (true, 0, &[glow::PACK_ROW_LENGTH, glow::PACK_SKIP_ROWS, glow::PACK_SKIP_PIXELS]),
            (true, 0, &[glow::UNPACK_ROW_LENGTH, glow::UNPACK_SKIP_ROWS, glow::UNPACK_SKIP_PIXELS]),
            (true, 0, &[glow::UNPACK_IMAGE_HEIGHT, glow::UNPACK_SKIP_IMAGES]),
            (gl.capabilities().desktop(), 0, &[glow::PACK_SWAP_BYTES, glow::UNPACK_SWAP_BYTES]),
            (gl.capabilities().desktop(), 0, &[glow::PACK_IMAGE_HEIGHT, glow::PACK_SKIP_IMAGES]),
        ];
        for (_, wanted, names) in groups.into_iter().filter(|group| group.0) {
            for &name in names {
                let [found] = self.numbers(name);
                unsafe { gl.pixel_store_i32(name, wanted) };
                self.later(move |gl| unsafe { gl.pixel_store_i32(name, found) });
            }
        }

        for (target, binding) in [
            (glow::PIXEL_PACK_BUFFER, glow::PIXEL_PACK_BUFFER_BINDING),
            (glow::PIXEL_UNPACK_BUFFER, glow::PIXEL_UNPACK_BUFFER_BINDING),
        ] {
            let buffer = unsafe { gl.get_parameter_buffer(binding) };
            unsafe { gl.bind_buffer(target, None) };
            self.later(move |gl| unsafe { gl.bind_buffer(target, buffer) });
        }
    }

    /// A sampler object on a unit overrides the filter and the wrapping of the texture there.
    fn clear_samplers(&mut self) {
        let gl = self.gpu.clone();
        let in_core = self.since(3, 3) || !gl.capabilities().desktop();
        if !in_core && !gl.supported_extensions().contains("GL_ARB_sampler_objects") {
            return;
        }
        for unit in 0..UNITS {
            unsafe { gl.active_texture(glow::TEXTURE0 + unit) };
            if let Some(sampler) = unsafe { gl.get_parameter_sampler(glow::SAMPLER_BINDING) } {
                unsafe { gl.bind_sampler(unit, None) };
                self.later(move |gl| unsafe { gl.bind_sampler(unit, Some(sampler)) });
            }
        }
        unsafe { gl.active_texture(glow::TEXTURE0) };
    }
}

impl Drop for HostState {
    fn drop(&mut self) {
        while let Some(undo) = self.undo.pop() {
            undo(&self.gpu);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::{
        bindings::{self, ExtraBindings},
        headless,
    };
    use glam::UVec2;
    use std::{
        ffi::{CStr, c_void},
        rc::Rc,
    };

    type GetInteger = unsafe extern "system" fn(name: u32, values: *mut i32);

    /// `glGetIntegerv` as older AMD drivers have it.
    unsafe extern "system" fn refusing_polygon_mode(name: u32, values: *mut i32) {
        let real =
            unsafe { std::mem::transmute::<*const c_void, GetInteger>(bindings::system_address(c"glGetIntegerv")) };
        unsafe { real(if name == glow::POLYGON_MODE { 0 } else { name }, values) };
    }

    #[test]
    fn a_driver_that_will_not_tell_its_polygon_mode_is_no_error() {
        let _context = headless::for_test(UVec2::ONE, 0, None);
        let loader = |name: &CStr| match name == c"glGetIntegerv" {
            true => refusing_polygon_mode as *const c_void,
            false => bindings::system_address(name),
        };
        let gl = unsafe { glow::Context::from_loader_function_cstr(loader) };
        let gpu = Gpu::new(Rc::new(gl), ExtraBindings::default(), None).unwrap();

        unsafe { gpu.get_parameter_i32_slice(glow::POLYGON_MODE, &mut [0; 2]) };
        assert!(gpu.check("asking").is_err());
        drop(HostState::set_aside(&gpu));
        gpu.check("setting the host's state aside").unwrap();
    }
}
