//! Drawing in a context that another program has left in any state.

use crate::support::*;
use glscape::glow::{self, HasContext};

/// Those that glscape has on; a host has these off, and all the others on.
const ON: [u32; 4] = [glow::CULL_FACE, glow::DEPTH_TEST, glow::MULTISAMPLE, glow::TEXTURE_CUBE_MAP_SEAMLESS];
const OFF: [u32; 20] = [
    glow::BLEND,
    glow::CLIP_DISTANCE0,
    glow::CLIP_DISTANCE3,
    glow::COLOR_LOGIC_OP,
    glow::DEPTH_CLAMP,
    glow::FRAMEBUFFER_SRGB,
    glow::LINE_SMOOTH,
    glow::POLYGON_OFFSET_FILL,
    glow::POLYGON_OFFSET_LINE,
    glow::POLYGON_SMOOTH,
    glow::PRIMITIVE_RESTART,
    glow::PRIMITIVE_RESTART_FIXED_INDEX,
    glow::RASTERIZER_DISCARD,
    glow::SAMPLE_ALPHA_TO_COVERAGE,
    glow::SAMPLE_ALPHA_TO_ONE,
    glow::SAMPLE_COVERAGE,
    glow::SAMPLE_MASK,
    glow::SAMPLE_SHADING,
    glow::SCISSOR_TEST,
    glow::STENCIL_TEST,
];

const PIXEL_STORE: [(u32, i32); 12] = [
    (glow::PACK_ALIGNMENT, 8),
    (glow::PACK_ROW_LENGTH, 100_000),
    (glow::PACK_SKIP_PIXELS, 7),
    (glow::PACK_SKIP_ROWS, 900),
    (glow::PACK_SWAP_BYTES, 1),
    (glow::UNPACK_ALIGNMENT, 8),
    (glow::UNPACK_IMAGE_HEIGHT, 3),
    (glow::UNPACK_ROW_LENGTH, 1),
    (glow::UNPACK_SKIP_IMAGES, 50),
    (glow::UNPACK_SKIP_PIXELS, 5),
    (glow::UNPACK_SKIP_ROWS, 900),
    (glow::UNPACK_SWAP_BYTES, 1),
];

const VALUES: [u32; 28] = [
    glow::ACTIVE_TEXTURE,
    glow::BLEND_DST_RGB,
    glow::BLEND_EQUATION_RGB,
    glow::BLEND_SRC_RGB,
    glow::CLIP_DEPTH_MODE,
    glow::CLIP_ORIGIN,
    glow::COLOR_CLEAR_VALUE,
    glow::COLOR_WRITEMASK,
    glow::CULL_FACE_MODE,
    glow::CURRENT_PROGRAM,
    glow::DEPTH_CLEAR_VALUE,
    glow::DEPTH_FUNC,
    glow::DEPTH_RANGE,
    glow::DEPTH_WRITEMASK,
    glow::DRAW_FRAMEBUFFER_BINDING,
    glow::FRONT_FACE,
    glow::PATCH_VERTICES,
    glow::PIXEL_PACK_BUFFER_BINDING,
    glow::PIXEL_UNPACK_BUFFER_BINDING,
    glow::POLYGON_MODE,
    glow::POLYGON_OFFSET_UNITS,
    glow::READ_BUFFER,
    glow::READ_FRAMEBUFFER_BINDING,
    glow::RENDERBUFFER_BINDING,
    glow::SAMPLER_BINDING,
    glow::SCISSOR_BOX,
    glow::VERTEX_ARRAY_BINDING,
    glow::VIEWPORT,
];

fn state(gl: &glow::Context) -> Vec<(String, [f32; 4])> {
    let read = |name: u32| {
        let mut value = [0.0; 4];
        unsafe { gl.get_parameter_f32_slice(name, &mut value) };
        (format!("{name:#06x}"), value)
    };
    let switch = |name: u32| (format!("{name:#06x}"), [f32::from(unsafe { gl.is_enabled(name) }); 4]);
    let values = VALUES.into_iter().chain(PIXEL_STORE.map(|(name, _)| name)).map(read);
    values.chain(ON.into_iter().chain(OFF).map(switch)).collect()
}

/// Sets everything that [`state`] reads to something that glscape would not.
fn disturb(gl: &glow::Context) {
    unsafe {
        ON.into_iter().for_each(|switch| gl.disable(switch));
        OFF.into_iter().for_each(|switch| gl.enable(switch));
        PIXEL_STORE
            .into_iter()
            .for_each(|(name, value)| gl.pixel_store_i32(name, value));

        for target in [glow::PIXEL_PACK_BUFFER, glow::PIXEL_UNPACK_BUFFER] {
            gl.bind_buffer(target, Some(gl.create_buffer().unwrap()));
            gl.buffer_data_size(target, 16, glow::STREAM_DRAW);
        }
        let sampler = gl.create_sampler().unwrap();
        gl.sampler_parameter_i32(sampler, glow::TEXTURE_MAG_FILTER, glow::NEAREST as i32);
        (0..16).for_each(|unit| gl.bind_sampler(unit, Some(sampler)));

        gl.active_texture(glow::TEXTURE5);
        gl.bind_renderbuffer(glow::RENDERBUFFER, Some(gl.create_renderbuffer().unwrap()));
        gl.bind_vertex_array(Some(gl.create_vertex_array().unwrap()));
        gl.blend_equation(glow::FUNC_SUBTRACT);
        gl.blend_func(glow::ONE, glow::DST_COLOR);
        gl.clear_color(0.1, 0.2, 0.3, 0.4);
        gl.clear_depth_f64(0.0);
        gl.color_mask(true, false, true, false);
        gl.cull_face(glow::FRONT);
        gl.depth_func(glow::GREATER);
        gl.depth_mask(false);
        gl.depth_range_f64(1.0, 0.0);
        gl.front_face(glow::CW);
        gl.patch_parameter_i32(glow::PATCH_VERTICES, 16);
        gl.polygon_mode(glow::FRONT_AND_BACK, glow::LINE);
        gl.polygon_offset(2.0, 3.0);
        gl.read_buffer(glow::NONE);
        gl.scissor(1, 2, 3, 4);
        gl.viewport(5, 6, 7, 8);
    }
    use_reversed_depth_and_flipped_rows();
}

/// glow has no `glClipControl`.
fn use_reversed_depth_and_flipped_rows() {
    type GetProcAddress =
        unsafe extern "system" fn(*const std::ffi::c_char) -> Option<unsafe extern "system" fn(u32, u32)>;
    unsafe {
        let egl = libloading::Library::new("libEGL.so.1").unwrap();
        let clip_control = egl.get::<GetProcAddress>(b"eglGetProcAddress").unwrap()(c"glClipControl".as_ptr());
        clip_control.unwrap()(glow::UPPER_LEFT, glow::ZERO_TO_ONE);
    }
}

#[test]
fn the_callers_gl_state_is_left_as_found_and_does_not_change_the_picture() {
    for sketch in busy_scenes() {
        let expected = sketch.draw().picture;
        let mut studio = Studio::new(&Sketch::new().with("frame.samples = 4"));
        let gl = studio.gl();
        disturb(&gl);
        let before = state(&gl);

        let drawn = studio.draw(&sketch).picture;
        studio.draw(&sketch.with("debug.wireframe = true; debug.boxes = true; debug.show = 'heights'"));

        let changed: Vec<_> = before
            .into_iter()
            .zip(state(&gl))
            .filter(|(before, after)| before != after)
            .collect();
        assert!(changed.is_empty(), "{changed:?}");
        assert!(drawn == expected, "{}", mean_difference(&drawn, &expected));
    }
}

#[test]
fn water_is_the_same_in_a_multisampled_framebuffer_of_any_format() {
    let formats = [glow::RGB8, glow::SRGB8_ALPHA8, glow::RGB10_A2, glow::RGBA16F, glow::R11F_G11F_B10F];
    let [capture, _, mirror] = busy_scenes();
    for sketch in [capture, mirror].map(|sketch| sketch.with("grass.enabled = false; trees.enabled = false")) {
        let mut studio = Studio::new(&sketch.with("frame.samples = 0"));
        let expected = studio.draw_in_framebuffer_of(&sketch, glow::RGBA8);
        for format in formats {
            let difference = mean_difference(&studio.draw_in_framebuffer_of(&sketch, format), &expected);
            // The last format has only five or six bits of mantissa.
            assert!(difference < 2.0, "{format:#06x}: {difference}");
        }
    }
}
