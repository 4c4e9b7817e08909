//! The GL state that every technique starts from and returns to.

use super::Gpu;
use glow::HasContext;

/// Each switch that a frame touches, and its resting position.
const SWITCHES: [(u32, bool); 13] = [
    (glow::DEPTH_TEST, true),
    (glow::CULL_FACE, true),
    // Stays on throughout: with it off, llvmpipe depth-tests one sample and colours four.
    (glow::MULTISAMPLE, true),
    (glow::TEXTURE_CUBE_MAP_SEAMLESS, true),
    (glow::BLEND, false),
    (glow::SCISSOR_TEST, false),
    (glow::STENCIL_TEST, false),
    (glow::SAMPLE_ALPHA_TO_COVERAGE, false),
    (glow::CLIP_DISTANCE0, false),
    (glow::DEPTH_CLAMP, false),
    (glow::POLYGON_OFFSET_FILL, false),
    (glow::FRAMEBUFFER_SRGB, false),
    (glow::PRIMITIVE_RESTART, false),
];

/// Turns a GL capability on or off.
pub fn switch(gpu: &Gpu, capability: u32, on: bool) {
    unsafe { if on { gpu.enable(capability) } else { gpu.disable(capability) } }
}

/// Sets the resting state, and puts the caller's state back when dropped. Texture bindings are not put back.
pub struct Resting {
    gpu: Gpu,
    switches: [bool; SWITCHES.len()],
    numbers: [i32; 9],
    viewport: [i32; 4],
    clear_colour: [f32; 4],
    polygon_offset: [f32; 2],
    depth_mask: bool,
    program: Option<glow::Program>,
    vertex_array: Option<glow::VertexArray>,
    framebuffers: [Option<glow::Framebuffer>; 2],
}

impl Resting {
    /// Remembers the state and replaces it.
    pub fn enter(gpu: &Gpu) -> Self {
        const NUMBERS: [u32; 9] = [
            glow::DEPTH_FUNC,
            glow::FRONT_FACE,
            glow::CULL_FACE_MODE,
            glow::UNPACK_ALIGNMENT,
            glow::ACTIVE_TEXTURE,
            glow::BLEND_SRC_RGB,
            glow::BLEND_DST_RGB,
            glow::BLEND_SRC_ALPHA,
            glow::BLEND_DST_ALPHA,
        ];
        let mut saved: Self = unsafe {
            Self {
                gpu: gpu.clone(),
                switches: SWITCHES.map(|(capability, _)| gpu.is_enabled(capability)),
                numbers: NUMBERS.map(|name| gpu.get_parameter_i32(name)),
                viewport: [0; 4],
                clear_colour: [0.0; 4],
                polygon_offset: [glow::POLYGON_OFFSET_FACTOR, glow::POLYGON_OFFSET_UNITS]
                    .map(|name| gpu.get_parameter_f32(name)),
                depth_mask: gpu.get_parameter_bool(glow::DEPTH_WRITEMASK),
                program: gpu.get_parameter_program(glow::CURRENT_PROGRAM),
                vertex_array: gpu.get_parameter_vertex_array(glow::VERTEX_ARRAY_BINDING),
                framebuffers: [glow::DRAW_FRAMEBUFFER_BINDING, glow::READ_FRAMEBUFFER_BINDING]
                    .map(|name| gpu.get_parameter_framebuffer(name)),
            }
        };
        SWITCHES.iter().for_each(|&(capability, on)| switch(gpu, capability, on));
        unsafe {
            gpu.get_parameter_i32_slice(glow::VIEWPORT, &mut saved.viewport);
            gpu.get_parameter_f32_slice(glow::COLOR_CLEAR_VALUE, &mut saved.clear_colour);
            gpu.depth_func(glow::LEQUAL);
            gpu.depth_mask(true);
            gpu.front_face(glow::CCW);
            gpu.cull_face(glow::BACK);
            gpu.blend_func(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA);
            gpu.pixel_store_i32(glow::UNPACK_ALIGNMENT, 1);
        }
        saved
    }
}

impl Drop for Resting {
    fn drop(&mut self) {
        let gpu: &Gpu = &self.gpu;
        SWITCHES.iter().zip(self.switches).for_each(|(&(capability, _), on)| switch(gpu, capability, on));
        let [depth, front, cull, alignment, unit, from, to, from_alpha, to_alpha] = self.numbers.map(|n| n as u32);
        let ([left, bottom, width, height], [red, green, blue, alpha]) = (self.viewport, self.clear_colour);
        unsafe {
            gpu.depth_func(depth);
            gpu.polygon_offset(self.polygon_offset[0], self.polygon_offset[1]);
            gpu.depth_mask(self.depth_mask);
            gpu.front_face(front);
            gpu.cull_face(cull);
            gpu.pixel_store_i32(glow::UNPACK_ALIGNMENT, alignment as i32);
            gpu.active_texture(unit);
            gpu.blend_func_separate(from, to, from_alpha, to_alpha);
            gpu.viewport(left, bottom, width, height);
            gpu.clear_color(red, green, blue, alpha);
            // A program that was deleted while in use is gone once another has been used.
            gpu.use_program(self.program.filter(|&program| gpu.is_program(program)));
            gpu.bind_vertex_array(self.vertex_array);
            gpu.bind_framebuffer(glow::DRAW_FRAMEBUFFER, self.framebuffers[0]);
            gpu.bind_framebuffer(glow::READ_FRAMEBUFFER, self.framebuffers[1]);
        }
    }
}
