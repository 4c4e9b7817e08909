//! The GL state that every technique starts from and returns to.

use super::Gpu;
use glow::HasContext;

/// Each switch that a frame touches, and its resting position.
const SWITCHES: [(u32, bool); 14] = [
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
    (glow::RASTERIZER_DISCARD, false),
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
    raster: Raster,
}

/// The state that decides how triangles become pixels.
struct Raster {
    scissor: [i32; 4],
    colour_mask: [i32; 4],
    polygon_modes: [i32; 2],
    blend_equations: [i32; 2],
    clear_depth: f32,
    row_length: i32,
    patch_vertices: Option<i32>,
}

impl Raster {
    const RESTING: Self = Self {
        scissor: [0; 4],
        colour_mask: [1; 4],
        polygon_modes: [glow::FILL as i32; 2],
        blend_equations: [glow::FUNC_ADD as i32; 2],
        clear_depth: 1.0,
        row_length: 0,
        patch_vertices: None,
    };

    fn read(gpu: &Gpu) -> Self {
        let number = |name: u32| -> i32 { unsafe { gpu.get_parameter_i32(name) } };
        let mut found = Self {
            blend_equations: [glow::BLEND_EQUATION_RGB, glow::BLEND_EQUATION_ALPHA].map(number),
            clear_depth: unsafe { gpu.get_parameter_f32(glow::DEPTH_CLEAR_VALUE) },
            row_length: number(glow::UNPACK_ROW_LENGTH),
            patch_vertices: gpu
                .capabilities()
                .tessellation()
                .then(|| number(glow::PATCH_VERTICES)),
            ..Self::RESTING
        };
        unsafe {
            gpu.get_parameter_i32_slice(glow::SCISSOR_BOX, &mut found.scissor);
            gpu.get_parameter_i32_slice(glow::COLOR_WRITEMASK, &mut found.colour_mask);
            gpu.get_parameter_i32_slice(glow::POLYGON_MODE, &mut found.polygon_modes);
        }
        found
    }

    fn set(&self, gpu: &Gpu) {
        let ([left, bottom, width, height], [red, green, blue, alpha]) = (self.scissor, self.colour_mask);
        unsafe {
            gpu.scissor(left, bottom, width, height);
            gpu.color_mask(red != 0, green != 0, blue != 0, alpha != 0);
            gpu.polygon_mode(glow::FRONT_AND_BACK, self.polygon_modes[0] as u32);
            gpu.blend_equation_separate(self.blend_equations[0] as u32, self.blend_equations[1] as u32);
            gpu.clear_depth_f64(self.clear_depth.into());
            gpu.pixel_store_i32(glow::UNPACK_ROW_LENGTH, self.row_length);
            self.patch_vertices
                .into_iter()
                .for_each(|count| gpu.patch_parameter_i32(glow::PATCH_VERTICES, count));
        }
    }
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
        let mut saved = unsafe {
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
                raster: Raster::read(gpu),
            }
        };
        SWITCHES
            .iter()
            .for_each(|&(capability, on)| switch(gpu, capability, on));
        Raster::RESTING.set(gpu);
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
        let gpu = &self.gpu;
        SWITCHES
            .iter()
            .zip(self.switches)
            .for_each(|(&(capability, _), on)| switch(gpu, capability, on));
        self.raster.set(gpu);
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
