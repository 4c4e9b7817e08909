//! The library inside a host's own picture: its camera, its viewport and its ball.

use crate::support::*;
use glam::{Mat4, Vec3};
use glscape::glow::{self, HasContext};
use glscape::{Renderer, View};
use std::ffi::{CString, c_char, c_void};

const RADIUS: f32 = 4.0;

/// A red ball, as a disc that faces the eye.
struct Ball(glow::Program, glow::VertexArray);

impl Ball {
    fn new(gl: &glow::Context) -> Self {
        let vertex = "uniform mat4 view, projection; uniform vec4 ball; out vec2 offset;
            void main() {
                offset = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0;
                gl_Position = projection * (view * vec4(ball.xyz, 1.0) + vec4(ball.w * offset, 0.0, 0.0));
            }";
        let fragment = "in vec2 offset; out vec4 colour;
            void main() { if (length(offset) > 1.0) discard; colour = vec4(1.0, 0.0, 0.0, 1.0); }";
        unsafe {
            let program = gl.create_program().unwrap();
            for (kind, text) in [(glow::VERTEX_SHADER, vertex), (glow::FRAGMENT_SHADER, fragment)] {
                let shader = gl.create_shader(kind).unwrap();
                gl.shader_source(shader, &format!("#version 330 core\n{text}"));
                gl.compile_shader(shader);
                gl.attach_shader(program, shader);
            }
            gl.link_program(program);
            Self(program, gl.create_vertex_array().unwrap())
        }
    }

    fn draw(&self, gl: &glow::Context, view: &View, centre: Vec3) {
        unsafe {
            let at = |name: &str| gl.get_uniform_location(self.0, name);
            gl.use_program(Some(self.0));
            gl.uniform_matrix_4_f32_slice(at("view").as_ref(), false, &view.view);
            gl.uniform_matrix_4_f32_slice(at("projection").as_ref(), false, &view.projection);
            gl.uniform_4_f32_slice(at("ball").as_ref(), &centre.extend(RADIUS).to_array());
            gl.bind_vertex_array(Some(self.1));
            gl.enable(glow::DEPTH_TEST);
            gl.disable(glow::CULL_FACE);
            gl.draw_arrays(glow::TRIANGLE_STRIP, 0, 4);
        }
    }
}

fn shot(studio: &Studio, view: &View) -> Shot {
    let to_clip = Mat4::from_cols_array(&view.projection) * Mat4::from_cols_array(&view.view);
    Shot { picture: studio.picture(), depths: Vec::new(), to_clip }
}

fn fill(gl: &glow::Context) {
    unsafe {
        gl.clear_color(0.0, 0.0, 1.0, 1.0);
        gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
    }
}

/// A ramp that rises towards +x, with a ridge across it at z = 20.
fn ridge(x: f32, z: f32) -> f32 {
    3.0 + 0.05 * x + 14.0 * (1.0 - (z - 20.0).abs() / 8.0).max(0.0) * f32::from(x < 0.0)
}

#[test]
fn a_hosts_ball_rests_on_the_ground_and_hides_behind_a_hill() {
    let sketch = Sketch::new().land(ridge).ramp([GREEN; 7]);
    let mut studio = Studio::new(&sketch);
    let (gl, ball) = (studio.gl(), Ball::new(&studio.gl()));

    let ground = studio.renderer.ground(20.3, -7.7).unwrap();
    assert!((ground.height - ridge(20.3, -7.7)).abs() < 0.01);
    assert!(Vec3::from(ground.normal).distance(Vec3::new(-0.05, 1.0, 0.0).normalize()) < 0.01);
    assert_eq!(studio.renderer.ground(51.0, 0.0), None);

    // This camera is rolled, and its frustums are off-centre, which no scene's can be.
    let camera = Mat4::look_at_rh(Vec3::new(0.0, 18.0, 70.0), Vec3::new(0.0, 5.0, 0.0), Vec3::new(0.2, 1.0, 0.0));
    let shift = Mat4::from_translation(Vec3::new(0.1, -0.1, 0.0));
    for lens in [
        Mat4::perspective_rh_gl(0.7, 1.5, 2.0, 300.0),
        Mat4::orthographic_rh_gl(-36.0, 36.0, -24.0, 24.0, 0.0, 300.0),
    ] {
        let view = View::new(camera.to_cols_array(), (shift * lens).to_cols_array(), [0, 0, 96, 64]);
        for (x, expected) in [(15.0, RED), (-15.0, GREEN)] {
            let centre = Vec3::new(x, studio.renderer.ground(x, 0.0).unwrap().height + RADIUS, 0.0);
            studio.renderer.draw_view(&view, 0.0, |_| {}).unwrap();
            ball.draw(&gl, &view, centre);

            let shot = shot(&studio, &view);
            assert_eq!(shot.at(centre - Vec3::Y * 0.7 * RADIUS), expected);
            assert_eq!(shot.at(centre - Vec3::Y * 1.3 * RADIUS), GREEN);
        }
    }

    let reversed = Mat4::perspective_infinite_reverse_rh(1.0, 1.5, 1.0);
    let view = View::new(camera.to_cols_array(), reversed.to_cols_array(), [0, 0, 96, 64]);
    assert!(
        studio
            .renderer
            .draw_view(&view, 0.0, |_| {})
            .unwrap_err()
            .to_string()
            .contains("reversed depth")
    );
}

#[test]
fn a_hosts_ball_shows_in_the_lake_unless_it_has_sunk() {
    for water in ["mirror", "capture"] {
        let lake = Sketch::new().ramp([GREEN; 7]).look([0.0, 25.0, 60.0], [0.0, 10.0, 0.0]).with(format!(
            "water.enabled = true; water.level = 0.5; water.technique = '{water}'; water.mirror.refraction = false
             water.mirror.ripple_tilt = 0; water.capture.distortion = 0; water.capture.tide = 0; frame.background = [0, 0, 1]"
        ));
        let mut studio = Studio::new(&lake);
        let (gl, ball) = (studio.gl(), Ball::new(&studio.gl()));
        let view = lake.scene().view([0, 0, 96, 64]);

        for (height, shows) in [(18.0, true), (5.0, false)] {
            let centre = Vec3::Y * height;
            studio
                .renderer
                .draw_view(&view, 0.0, |mirrored| {
                    ball.draw(&gl, mirrored, centre);
                    unsafe { gl.color_mask(false, false, false, false) };
                })
                .unwrap();

            let red = shot(&studio, &view).at(centre.with_y(20.0 - height))[0];
            assert!(if shows { red > 100 } else { red < 60 }, "{water}, {height}: {red}");
        }
    }
}

#[test]
fn a_viewport_holds_the_whole_picture_and_nothing_outside_it_is_touched() {
    let effect = "uniform sampler2D depths; uniform vec2 resolution;
        void mainImage(out vec4 colour, vec2 point) {
            vec2 uv = point / resolution;
            colour = texture(iChannel0, uv) * (0.5 + 0.5 * uv.x) * pow(texture(depths, uv).r, 20.0);
        }";
    let [capture, ..] = busy_scenes();
    for sketch in [capture.with("water.technique = 'mirror'; sky.technique = 'box'"), capture] {
        let sketch = sketch.with("grass.enabled = false").beside("a.frag", effect);
        let sketch = sketch.passes(&["shaders = ['a.frag'], textures.depths = 'frame.depth'"]);
        let expected = sketch.draw().picture;

        let mut studio = Studio::new(&sketch.with("frame.width = 128; frame.height = 96"));
        fill(&studio.gl());
        studio
            .renderer
            .draw_view(&sketch.scene().view([24, 8, 96, 64]), 0.0, |_| {})
            .unwrap();

        let whole = studio.picture();
        let inside = image::imageops::crop_imm(&whole, 24, 24, 96, 64).to_image();
        assert!(mean_difference(&inside, &expected) < 0.5, "{}", mean_difference(&inside, &expected));
        assert_eq!(whole.pixels().filter(|pixel| pixel.0 == BLUE).count(), 128 * 96 - 96 * 64);
    }
}

#[test]
fn without_clearing_what_the_host_has_drawn_stays() {
    let sketch = Sketch::new()
        .ramp([GREEN; 7])
        .with("water.enabled = true; water.level = 0.1; water.technique = 'capture'");
    let mut studio = Studio::new(&sketch);
    let (gl, ball) = (studio.gl(), Ball::new(&studio.gl()));
    let mut view = sketch.scene().view([0, 0, 96, 64]);
    view.clear = false;

    fill(&gl);
    ball.draw(&gl, &view, Vec3::Y * 10.0);
    studio.renderer.draw_view(&view, 0.0, |_| {}).unwrap();

    let shot = shot(&studio, &view);
    assert_eq!((shot.at([0.0, 10.0, 0.0]), shot.picture[(1, 1)].0), (RED, BLUE));
    assert_ne!(shot.at([20.0, 2.0, 0.0]), BLUE);
}

#[test]
fn a_loader_or_an_arc_is_a_way_in_and_settings_can_be_read() {
    let sketch = Sketch::new().ramp([GREEN; 7]);
    let scene = sketch.scene();
    let studio = Studio::new(&sketch);

    let egl = unsafe { libloading::Library::new("libEGL.so.1") }.unwrap();
    let address =
        unsafe { egl.get::<unsafe extern "system" fn(*const c_char) -> *const c_void>(b"eglGetProcAddress") }.unwrap();
    let loader = |name: &str| {
        let name = CString::new(name).unwrap();
        unsafe { address(name.as_ptr()) }
    };
    let shared = std::sync::Arc::new(unsafe { glow::Context::from_loader_function(loader) });

    for renderer in [unsafe { Renderer::from_loader(loader, &scene) }, Renderer::from_arc(shared, &scene)] {
        fill(&studio.gl());
        renderer.unwrap().draw(96, 64, 0.0).unwrap();
        assert_eq!(studio.picture()[(48, 32)].0, GREEN);
    }
    assert!(unsafe { Renderer::from_loader(|_| std::ptr::null(), &scene) }.is_err());

    let values = ["camera.eye", "terrain.technique", "sky.enabled"].map(|key| scene.get(key).unwrap());
    assert_eq!(values, ["[0.0, 60.0, 90.0]", "mesh", "false"]);
    assert!(scene.get("camera.ey").unwrap_err().to_string().contains("camera.eye"));
}
