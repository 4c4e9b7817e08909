//! What holds for every frame: it has no memory, it leaves GL as it was, and time never wears out.

use crate::support::*;
use glscape::glow::{self, HasContext};
use image::RgbImage;

/// Scenes that have every technique between them.
fn busy_scenes() -> [Sketch; 3] {
    let base = Sketch::new().land(hills).with(
        "sun.colour = [0.7, 0.7, 0.7]; sun.ambient = [0.3, 0.3, 0.3]; sky.enabled = true; frame.samples = 4
         water.enabled = true; water.level = 0.35; grass.enabled = true; grass.spacing = 3; camera.eye = [0, 30, 60]",
    );
    [
        "ground.technique = 'lake_layers'; water.technique = 'capture'; sky.technique = 'dome'
         grass.spacing = 1; grass.distance = 30",
        "terrain.technique = 'cells'; ground.technique = 'height_bands'; water.technique = 'waves'
         grass.technique = 'geometry'; snow.enabled = true",
        "terrain.technique = 'patches'; terrain.patches.segment_pixels = 4; ground.technique = 'highland'
         water.technique = 'mirror'; sky.technique = 'daylight'; trees.enabled = true; trees.height = 8
         trees.line = 1; wind.gusts = 1; quality = 'medium'",
    ]
    .map(|changes| base.with(changes))
}

#[test]
fn a_frame_depends_only_on_scene_camera_and_time() {
    let scenes = busy_scenes().map(|sketch| sketch.with("frame.time = 2.5"));
    let fresh = scenes.each_ref().map(|sketch| sketch.draw().picture);
    let mut studio = Studio::new(&scenes[2]);
    for (sketch, fresh) in scenes.iter().zip(fresh) {
        for (eye, time) in [([-45.0, 20.0, -45.0], 90), ([0.0, 3.0, 10.0], 1), ([40.0, 300.0, 0.0], 7)] {
            let elsewhere = sketch
                .look(eye, [0.0; 3])
                .with(format!("frame.time = {time}; sun.azimuth = {time}"));
            assert!(studio.draw(&elsewhere).picture != fresh);
        }
        assert!(studio.draw(sketch).picture == fresh, "{}", sketch.text());
    }
}

const SWITCHES: [u32; 14] = [
    glow::BLEND,
    glow::CLIP_DISTANCE0,
    glow::CULL_FACE,
    glow::DEPTH_CLAMP,
    glow::DEPTH_TEST,
    glow::FRAMEBUFFER_SRGB,
    glow::MULTISAMPLE,
    glow::POLYGON_OFFSET_FILL,
    glow::PRIMITIVE_RESTART,
    glow::RASTERIZER_DISCARD,
    glow::SAMPLE_ALPHA_TO_COVERAGE,
    glow::SCISSOR_TEST,
    glow::STENCIL_TEST,
    glow::TEXTURE_CUBE_MAP_SEAMLESS,
];

fn state(gl: &glow::Context) -> Vec<(String, [f32; 4])> {
    const VALUES: [u32; 23] = [
        glow::ACTIVE_TEXTURE,
        glow::BLEND_DST_RGB,
        glow::BLEND_EQUATION_RGB,
        glow::BLEND_SRC_RGB,
        glow::COLOR_CLEAR_VALUE,
        glow::COLOR_WRITEMASK,
        glow::CULL_FACE_MODE,
        glow::CURRENT_PROGRAM,
        glow::DEPTH_CLEAR_VALUE,
        glow::DEPTH_FUNC,
        glow::DEPTH_WRITEMASK,
        glow::DRAW_FRAMEBUFFER_BINDING,
        glow::FRONT_FACE,
        glow::PACK_ALIGNMENT,
        glow::PATCH_VERTICES,
        glow::POLYGON_MODE,
        glow::POLYGON_OFFSET_UNITS,
        glow::READ_FRAMEBUFFER_BINDING,
        glow::SCISSOR_BOX,
        glow::UNPACK_ALIGNMENT,
        glow::UNPACK_ROW_LENGTH,
        glow::VERTEX_ARRAY_BINDING,
        glow::VIEWPORT,
    ];
    let read = |&name: &u32| -> (String, [f32; 4]) {
        let mut value: [f32; 4] = [0.0; 4];
        unsafe { gl.get_parameter_f32_slice(name, &mut value) };
        (format!("{name:#06x}"), value)
    };
    SWITCHES.iter().chain(&VALUES).map(read).collect()
}

/// Sets everything that [`state`] reads to something that glscape would not.
fn disturb(gl: &glow::Context) {
    unsafe {
        for switch in SWITCHES {
            let resting = [glow::CULL_FACE, glow::DEPTH_TEST, glow::MULTISAMPLE, glow::TEXTURE_CUBE_MAP_SEAMLESS];
            if resting.contains(&switch) { gl.disable(switch) } else { gl.enable(switch) }
        }
        gl.active_texture(glow::TEXTURE5);
        gl.blend_func(glow::ONE, glow::DST_COLOR);
        gl.blend_equation(glow::FUNC_SUBTRACT);
        gl.clear_color(0.1, 0.2, 0.3, 0.4);
        gl.clear_depth_f64(0.0);
        gl.color_mask(true, false, true, false);
        gl.cull_face(glow::FRONT);
        gl.depth_func(glow::GREATER);
        gl.depth_mask(false);
        gl.front_face(glow::CW);
        gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 8);
        gl.pixel_store_i32(glow::UNPACK_ROW_LENGTH, 1);
        gl.patch_parameter_i32(glow::PATCH_VERTICES, 16);
        gl.polygon_mode(glow::FRONT_AND_BACK, glow::LINE);
        gl.scissor(1, 2, 3, 4);
        gl.viewport(5, 6, 7, 8);
        gl.bind_vertex_array(Some(gl.create_vertex_array().unwrap()));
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
fn everything_that_moves_is_still_smooth_after_a_million_seconds() {
    let base = Sketch::new()
        .land(hills)
        .look([0.0, 25.0, 50.0], [0.0, 15.0, 0.0])
        .with("water.level = 0.5");
    let movers = [
        "grass.enabled = true; grass.technique = 'tufts'; wind.gusts = 0.5",
        "grass.enabled = true; grass.technique = 'geometry'",
        "trees.enabled = true; trees.line = 2; trees.cover = 1; trees.height = 10; trees.sway = 0.2",
        "water.enabled = true; water.technique = 'capture'; water.capture.distortion = 0.2",
        "water.enabled = true; water.technique = 'mirror'",
        "water.enabled = true; water.technique = 'waves'",
        "sky.enabled = true; sky.technique = 'dome'; sky.dome.scrolling_speed = 1; camera.target = [0, 80, 0]",
        "sky.enabled = true; sky.technique = 'daylight'; quality = 'low'; wind.strength = 20; camera.target = [0, 80, 0]",
    ];
    let mut studio = Studio::new(&base);
    for mover in movers {
        studio.draw(&base.with(mover));
        // An f32 has steps of 1/16 s there, so it would give some frames twice and then jump.
        let mut frame = |number: u32| -> RgbImage {
            studio.renderer.draw(96, 64, 1e6 + f64::from(number) / 60.0).unwrap();
            studio.picture()
        };
        let film: Vec<RgbImage> = (0..9).map(&mut frame).collect();
        let mut steps: Vec<f64> = film
            .windows(2)
            .map(|pair| mean_difference(&pair[0], &pair[1]))
            .collect();
        steps.sort_by(f64::total_cmp);
        assert!(steps[0] > 0.0 && steps[7] < 3.0 * steps[0], "{mover}: {steps:?}");
    }
}
