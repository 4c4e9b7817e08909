//! glscape inside another program: this one has its own camera, and its own ball.
//!
//! The landscape is drawn with the host's matrices, so its depths hide the ball behind hills. It tells the host where
//! the ground is, and calls back to have the ball drawn into the lake's reflection.

mod harness;

use glam::{Mat4, Quat, Vec3, vec3};
use glow::{Context, HasContext};
use glscape::{Renderer, Scene, View};
use harness::{Example, Frame, Loader, Program, Result};
use std::cell::RefCell;

const RADIUS: f32 = 5.0;
/// The circle that the ball rolls round, with a hill in its middle.
const TRACK_CENTRE: Vec3 = vec3(78.0, 0.0, -5.0);
const TRACK_RADIUS: f32 = 50.0;
/// The quads round the ball, each way.
const SEGMENTS: i32 = 48;

const SCENE: &str = r#"
    version = 1
    camera = { eye = [60, 150, 70], target = [60, 25, -5] }
    sun = { azimuth = -20, elevation = 28 }
    sky.technique = "daylight"
    ground.technique = "highland"
    terrain = { technique = "mesh", width = 512, height = 70, resolution = 257, generate = { style = "fractal", seed = 7 } }
    ground.highland.rock_colour = [0.4, 0.39, 0.38]
    trees = { enabled = true, height = 9, cover = 0.3, line = 0.9 }
    water = { enabled = true, level = 0.3, mirror = { ripple_tilt = 0.06, ripple_size = 8, angle_power = 1.2 } }
"#;

fn main() -> std::process::ExitCode {
    harness::run::<Demo>()
}

struct Demo {
    scene: Scene,
    landscape: RefCell<Option<Renderer>>,
    ball: Program,
    no_vertices: glow::VertexArray,
}

impl Example for Demo {
    const TITLE: &str = "glscape in a program of your own (Space: a second viewport)";
    const EYE: Vec3 = vec3(-22.0, 28.0, 32.0);
    const TARGET: Vec3 = vec3(30.0, 25.0, -12.0);

    fn new(gl: &Context) -> Result<Self> {
        Ok(Self {
            scene: Scene::parse(SCENE)?,
            landscape: RefCell::new(None),
            ball: Program::plain(gl, "#version 330 core", BALL_VERT, BALL_FRAG)?,
            no_vertices: unsafe { gl.create_vertex_array()? },
        })
    }

    /// All that glscape needs of a host is a way to look GL's functions up.
    fn use_loader(&mut self, loader: Loader) -> Result<()> {
        *self.landscape.get_mut() = Some(unsafe { Renderer::from_loader(loader, &self.scene) }?);
        Ok(())
    }

    fn draw(&self, gl: &Context, frame: &Frame) {
        let [view, projection] = [frame.view, frame.projection].map(|matrix| matrix.to_cols_array());
        let own_camera = View::new(view, projection, [0, 0, frame.width, frame.height]);
        let scenes_camera = self.scene.view([16, 16, frame.width / 3, frame.height / 3]);

        for view in [Some(own_camera), frame.switched.then_some(scenes_camera)]
            .iter()
            .flatten()
        {
            if let Err(cause) = self.draw_view(gl, view, frame.time) {
                eprintln!("error: {cause}");
            }
        }
    }
}

impl Demo {
    fn draw_view(&self, gl: &Context, view: &View, time: f32) -> Result<()> {
        let mut landscape = self.landscape.borrow_mut();
        let landscape = landscape.as_mut().ok_or("the landscape was not set up")?;
        let ball = roll(landscape, time)?;

        // The landscape, with the ball in its lake.
        landscape.draw_view(view, time.into(), |mirrored| self.draw_ball(gl, mirrored, ball))?;

        // The ball itself, tested against the depths that the landscape has left.
        let [left, bottom, width, height] = view.viewport;
        unsafe {
            gl.viewport(left, bottom, width, height);
            gl.enable(glow::DEPTH_TEST);
        }
        self.draw_ball(gl, view, ball);
        Ok(())
    }

    fn draw_ball(&self, gl: &Context, view: &View, model: Mat4) {
        let view_projection = Mat4::from_cols_array(&view.projection) * Mat4::from_cols_array(&view.view);
        self.ball.bind(gl);
        self.ball.set(gl, "view_projection", view_projection);
        self.ball.set(gl, "model", model);
        self.ball.set(gl, "segments", SEGMENTS);
        unsafe {
            gl.bind_vertex_array(Some(self.no_vertices));
            gl.draw_arrays(glow::TRIANGLES, 0, 6 * SEGMENTS * SEGMENTS);
        }
    }
}

/// The ball's model matrix at a time.
fn roll(landscape: &Renderer, time: f32) -> Result<Mat4> {
    let round_the_track = Quat::from_rotation_y(0.2 * time);
    let point = TRACK_CENTRE + round_the_track * Vec3::NEG_X * TRACK_RADIUS;

    // A ball touches the ground one radius along the normal from its centre.
    let ground = landscape
        .ground(point.x, point.z)
        .ok_or("the ball has left the map")?;
    let centre = point.with_y(ground.height) + RADIUS * Vec3::from(ground.normal);

    let spin = Quat::from_rotation_x(0.2 * time * TRACK_RADIUS / RADIUS + 0.6);
    Ok(Mat4::from_scale_rotation_translation(Vec3::splat(RADIUS), round_the_track * spin, centre))
}

const BALL_VERT: &str = "
uniform mat4 view_projection;
uniform mat4 model;
uniform int segments;

out vec3 normal;
out float longitude;

const ivec2 CORNERS[6] = ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(1, 1), ivec2(0, 0), ivec2(1, 1), ivec2(0, 1));

void main() {
    // A sphere, from the vertex's number alone.
    int quad = gl_VertexID / 6;
    vec2 uv = vec2(ivec2(quad % segments, quad / segments) + CORNERS[gl_VertexID % 6]) / float(segments);
    vec2 angles = radians(uv * vec2(360.0, 180.0));
    vec3 point = vec3(sin(angles.y) * sin(angles.x), -cos(angles.y), sin(angles.y) * cos(angles.x));

    normal = mat3(model) * point;
    longitude = uv.x;
    gl_Position = view_projection * model * vec4(point, 1.0);
}";

const BALL_FRAG: &str = "
in vec3 normal;
in float longitude;
out vec4 frag_colour;

const vec3 TO_SUN = vec3(-0.3, 0.47, 0.83);

void main() {
    vec3 albedo = fract(4.0 * longitude) < 0.5 ? vec3(0.95, 0.2, 0.12) : vec3(1.0);
    float n_dot_l = max(dot(normalize(normal), TO_SUN), 0.0);
    frag_colour = vec4(albedo * (vec3(0.35, 0.4, 0.5) + vec3(0.7, 0.62, 0.48) * n_dot_l), 1.0);
}";
