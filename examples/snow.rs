//! Snow that settles wherever it can fall, and leaves the ground bare under a roof.
//!
//! It is a shadow map, cast by the snowfall. Draw the scene's depth from above with an orthographic
//! camera: a point that lies deeper than the map says has something over it. Multiply that exposure
//! by the incline, since walls hold no snow, and roughen both with noise. The vertex shader reads
//! the same map, and displaces the snowy vertices.
//!
//! After Bryan Dudash's Snow Accumulation, from the NVIDIA SDK (2005).

mod harness;

use glam::{Mat4, Quat, Vec2, Vec3, vec2, vec3};
use glow::{Context, HasContext};
use harness::{Example, Frame, Program, Result};
use std::f32::consts::{PI, TAU};

/// The way to where the snow comes from, and to the sun.
const SKYWARD: Vec3 = vec3(-0.15, 1.0, 0.12);
const SUNWARD: Vec3 = vec3(-0.9, 0.27, 0.22);
/// The side of a depth map, in texels, and the side of what it covers, in metres.
const MAP_SIZE: i32 = 2048;
const MAP_METRES: f32 = 120.0;

fn main() -> std::process::ExitCode {
    harness::run::<Demo>()
}

struct Demo {
    snowy: Program,
    sky: Program,
    vertex_count: i32,
}

impl Example for Demo {
    const TITLE: &str = "Snow accumulation (Space: thaw)";
    const EYE: Vec3 = vec3(6.0, 3.6, 12.5);
    const TARGET: Vec3 = vec3(-0.5, 2.0, 0.0);

    fn new(gl: &Context) -> Result<Self> {
        let vertices = build_scene();
        let vertex_count = vertices.len() as i32;
        upload(gl, &vertices)?;

        // Nothing moves, so the maps are drawn once. An exposure map is just a shadow map.
        let to_exposure_map = draw_depth_map(gl, glow::TEXTURE0, SKYWARD, vertex_count)?;
        let to_shadow_map = draw_depth_map(gl, glow::TEXTURE1, SUNWARD, vertex_count)?;

        let snowy = Program::plain(gl, HEADER, SNOWY_VERT, SNOWY_FRAG)?;
        snowy.bind(gl);
        snowy.set(gl, "exposure_map", 0);
        snowy.set(gl, "to_exposure_map", to_exposure_map);
        snowy.set(gl, "skyward", SKYWARD.normalize());
        snowy.set(gl, "shadow_map", 1);
        snowy.set(gl, "to_shadow_map", to_shadow_map);
        snowy.set(gl, "sunward", SUNWARD.normalize());

        let sky = Program::plain(gl, HEADER, SKY_VERT, SKY_FRAG)?;
        Ok(Self { snowy, sky, vertex_count })
    }

    fn draw(&self, gl: &Context, frame: &Frame) {
        unsafe {
            gl.clear(glow::DEPTH_BUFFER_BIT);
            gl.depth_func(glow::LEQUAL);
        }
        for (program, count) in [(&self.snowy, self.vertex_count), (&self.sky, 3)] {
            program.bind(gl);
            program.set(gl, "view_projection", frame.projection * frame.view);
            program.set(gl, "view_position", frame.eye);
            program.set(gl, "snowfall", if frame.switched { 0.0 } else { 1.0 });
            unsafe { gl.draw_arrays(glow::TRIANGLES, 0, count) };
        }
    }
}

/// Draws the scene's depth as seen from far along `from`, and leaves it bound to the texture
/// `unit`. Returns the matrix from the world to the map.
fn draw_depth_map(gl: &Context, unit: u32, from: Vec3, vertex_count: i32) -> Result<Mat4> {
    use glow::{DEPTH_ATTACHMENT, DEPTH_COMPONENT, FLOAT, FRAMEBUFFER, TEXTURE_2D};

    // With a compare mode, a lookup answers "is this point nearer?", and filters the answers.
    let texture = Some(unsafe { gl.create_texture() }?);
    let (format, size) = (glow::DEPTH_COMPONENT24 as i32, MAP_SIZE);
    let compare = glow::COMPARE_REF_TO_TEXTURE as i32;
    unsafe {
        gl.active_texture(unit);
        gl.bind_texture(TEXTURE_2D, texture);
        gl.tex_image_2d(TEXTURE_2D, 0, format, size, size, 0, DEPTH_COMPONENT, FLOAT, None);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MIN_FILTER, glow::LINEAR as i32);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_COMPARE_MODE, compare);
    }

    // Flakes fall side by side, so the camera is orthographic.
    let half = MAP_METRES / 2.0;
    let projection = Mat4::orthographic_rh_gl(-half, half, -half, half, -MAP_METRES, MAP_METRES);
    let to_map = projection * Mat4::look_to_rh(Vec3::ZERO, -from.normalize(), Vec3::Z);
    let program = Program::plain(gl, HEADER, DEPTH_VERT, "void main() {}")?;
    program.bind(gl);
    program.set(gl, "view_projection", to_map);

    // There are no colours, and strict drivers must be told so.
    unsafe {
        gl.bind_framebuffer(FRAMEBUFFER, Some(gl.create_framebuffer()?));
        gl.framebuffer_texture_2d(FRAMEBUFFER, DEPTH_ATTACHMENT, TEXTURE_2D, texture, 0);
        gl.draw_buffer(glow::NONE);
        gl.read_buffer(glow::NONE);

        gl.viewport(0, 0, size, size);
        gl.enable(glow::DEPTH_TEST);
        gl.clear(glow::DEPTH_BUFFER_BIT);
        gl.draw_arrays(glow::TRIANGLES, 0, vertex_count);
        gl.bind_framebuffer(FRAMEBUFFER, None);
    }
    Ok(to_map)
}

const HEADER: &str = r"#version 330 core
uniform mat4 view_projection, to_exposure_map, to_shadow_map;
uniform sampler2DShadow exposure_map, shadow_map;
uniform vec3 view_position, skyward, sunward;
uniform float snowfall;

float hash(ivec3 cell) {
    uvec3 parts = uvec3(cell) * uvec3(1597334677u, 3812015801u, 2798796415u);
    uint bits = parts.x ^ parts.y ^ parts.z;
    return float((bits ^ bits >> 15) * 2246822519u >> 8) / 16777216.0 - 0.5;
}

// Noise in 3D needs no texture coordinates.
float solid_noise(vec3 p) {
    float sum = 0.0;
    for (int corner = 0; corner < 8; corner++) {
        ivec3 cell = ivec3(floor(p)) + (ivec3(corner) >> ivec3(0, 1, 2) & 1);
        vec3 weight = smoothstep(0.0, 1.0, 1.0 - abs(p - cell));
        sum += hash(cell) * weight.x * weight.y * weight.z;
    }
    return sum;
}

// Percentage-closer filtering (PCF): the fraction of twelve taps, in a spiral, that see the sky.
float exposure(sampler2DShadow map, mat4 to_map, vec3 position, float spread) {
    vec3 point = 0.5 + 0.5 * (to_map * vec4(position, 1.0)).xyz;
    if (any(greaterThan(abs(point - 0.5), vec3(0.49)))) return 1.0;

    float sum = 0.0;
    for (float tap = 0.5; tap < 12.0; tap++) {
        vec2 offset = spread * sqrt(tap / 12.0) * vec2(cos(2.4 * tap), sin(2.4 * tap));
        sum += textureLod(map, point + vec3(offset, 0.0), 0.0);
    }
    return sum / 12.0;
}

// How much snow lies here, from 0 to 1. The normal offset stops a surface from occluding itself.
float snow_at(vec3 position, vec3 normal) {
    float exposed = exposure(exposure_map, to_exposure_map, position + 0.2 * normal, 0.0035);
    float incline = smoothstep(0.2, 0.8, dot(normal, skyward));
    return snowfall * exposed * incline;
}

vec3 sky_colour(vec3 ray) {
    vec3 horizon = mix(vec3(1.0, 0.95, 1.15), vec3(2.0, 1.4, 1.0), smoothstep(-0.2, 0.8, -ray.x));
    return mix(vec3(0.04, 0.22, 0.75), horizon, exp(-5.0 * max(ray.y, 0.0)));
}

// From linear light to the screen's colours, with a filmic S-curve.
vec4 tone_map(vec3 light) {
    return vec4(smoothstep(-0.05, 1.0, pow(1.0 - exp(-light), vec3(0.55))), 1.0);
}
";

const DEPTH_VERT: &str = r"
layout(location = 0) in vec3 position;

void main() {
    gl_Position = view_projection * vec4(position, 1.0);
}";

const SNOWY_VERT: &str = r"
layout(location = 0) in vec3 bare_position;
layout(location = 1) in vec3 bare_normal;
layout(location = 2) in vec3 bare_colour;
out vec3 position, surface_normal, albedo;

void main() {
    position = bare_position;
    surface_normal = bare_normal;
    albedo = bare_colour;

    // The snow piles up.
    vec3 pile = 0.16 * snow_at(position, bare_normal) * skyward;
    gl_Position = view_projection * vec4(position + pile, 1.0);
}";

const SNOWY_FRAG: &str = r"
in vec3 position, surface_normal, albedo;
out vec4 frag_colour;

void main() {
    // Noise frays the snow's edge, mottles the bare surface and dents the snow.
    vec3 normal = normalize(surface_normal);
    float rough = solid_noise(3.0 * position) + 0.6 * solid_noise(11.0 * position);
    float snow = smoothstep(0.42, 0.58, snow_at(position, normal) + 0.4 * rough);
    vec3 surface = mix(albedo * (1.0 + 0.7 * rough), vec3(0.9, 0.92, 0.96), snow);

    float sunlit = exposure(shadow_map, to_shadow_map, position + 0.12 * normal, 0.0008);
    float n_dot_l = max(dot(normal, sunward) + 0.07 * rough, 0.0);
    vec3 light = vec3(4.6, 3.2, 1.8) * sunlit * n_dot_l + vec3(0.33, 0.5, 0.9);

    float transmittance = exp(-distance(position, view_position) / 600.0);
    frag_colour = tone_map(mix(sky_colour(normalize(position - view_position)), surface * light, transmittance));
}";

// The rest is scenery.

const SKY_VERT: &str = r"
out vec3 direction;

// A full-screen triangle, on the far plane.
void main() {
    gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 1, 1);
    vec4 far = inverse(view_projection) * gl_Position;
    direction = far.xyz - view_position * far.w;
}";

const SKY_FRAG: &str = r"
in vec3 direction;
out vec4 frag_colour;

void main() {
    frag_colour = tone_map(sky_colour(normalize(direction)));
}";

/// Position, normal and colour.
type Vertex = [Vec3; 3];

/// Leaves the vertex array bound: it is the only one.
fn upload(gl: &Context, vertices: &[Vertex]) -> Result<()> {
    let bytes: &[u8] = bytemuck::cast_slice(vertices);
    unsafe {
        gl.bind_vertex_array(Some(gl.create_vertex_array()?));
        gl.bind_buffer(glow::ARRAY_BUFFER, Some(gl.create_buffer()?));
        gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, bytes, glow::STATIC_DRAW);
        for (location, offset) in [(0, 0), (1, 12), (2, 24)] {
            gl.vertex_attrib_pointer_f32(location, 3, glow::FLOAT, false, 36, offset);
            gl.enable_vertex_attrib_array(location);
        }
    }
    Ok(())
}

/// A shelter with a wood pile, among firs and boulders. None of it knows of the snow.
fn build_scene() -> Vec<Vertex> {
    let mut mesh = Vec::new();
    let ground = |x: f32, z: f32| {
        let swell = 1.0 + (0.11 * x + 1.0).sin() * (0.09 * z).cos();
        let drifts = 0.18 * (0.7 * x + (0.5 * z).sin()).sin() * (0.6 * z).cos();
        vec3(x, swell * (x.hypot(z) / 30.0).powi(2).min(5.0) + drifts, z)
    };
    add_surface(&mut mesh, (200, 200), vec3(0.13, 0.11, 0.04), |uv| {
        let xz = (uv - 0.5) * (40.0 + 1200.0 * (uv - 0.5).powf(2.0));
        ground(xz.y, xz.x)
    });

    let mut timber = |centre: Vec3, half: Vec3, tilt: f32, colour: Vec3| {
        let rotation = Quat::from_rotation_z(tilt);
        add_surface(&mut mesh, (48, 24), colour, |uv| centre + rotation * (half * blob(uv, 16.0)));
    };
    let (wood, red) = (vec3(0.2, 0.09, 0.035), vec3(0.42, 0.04, 0.02));
    for side in [-1.0, 1.0] {
        timber(vec3(1.6 * side, 3.3, 0.0), vec3(1.9, 0.1, 2.7), -0.42 * side, red);
        timber(vec3(0.0, 2.6, 2.1 * side), vec3(2.7, 0.11, 0.11), 0.0, wood);
        timber(vec3(2.4 * side, 1.3, 2.1), vec3(0.13, 1.6, 0.13), 0.0, wood);
        timber(vec3(2.4 * side, 1.3, -2.1), vec3(0.13, 1.6, 0.13), 0.0, wood);
        timber(vec3(1.95 * side, 2.15, 2.1), vec3(0.65, 0.07, 0.07), -0.8 * side, wood);
    }
    for log in 0..26 {
        let (row, column) = ((log / 7) as f32, (log % 7) as f32);
        let centre = vec3(0.42 * column + 0.21 * (row % 2.0) - 1.3, 0.2 + 0.37 * row, -0.5);
        timber(centre, vec3(0.19, 0.18, 0.8), log as f32, wood * (1.6 + (log as f32).sin()));
    }

    // Boulders and firs stand on a spiral, clear of the camera.
    for number in 0..260 {
        let xz = Vec2::from_angle(2.4 * number as f32) * (6.5 + 3.6 * (number as f32).sqrt());
        let foot = ground(xz.x, xz.y);
        let size = 1.0 + 0.3 * (7.0 * number as f32).sin();
        if number % 3 == 0 || (xz.y > 0.0 && xz.x.abs() < 12.0) {
            add_surface(&mut mesh, (20, 14), Vec3::splat(0.12), |uv| {
                let lumps = 1.0 + 0.12 * (4.0 * blob(uv, 2.0) + foot).map(f32::sin).element_sum();
                foot + size * lumps * vec3(0.8, 0.6, 0.7) * blob(uv, 2.4)
            });
        } else {
            add_fir(&mut mesh, foot, 7.0 * size);
        }
    }
    mesh
}

/// A trunk, and tiers of drooping boughs.
fn add_fir(mesh: &mut Vec<Vertex>, foot: Vec3, height: f32) {
    add_surface(mesh, (8, 6), vec3(0.08, 0.04, 0.02), |uv| foot + height * vec3(0.025, 0.5, 0.025) * blob(uv, 4.0));
    for tier in 0..8 {
        let up = tier as f32 / 8.0;
        add_surface(mesh, (36, 4), vec3(0.015, 0.06, 0.03), |uv| {
            let angle = TAU * uv.x + 2.0 * tier as f32 + foot.x;
            let boughs = 1.0 + uv.y * (0.16 * (9.0 * angle).sin() + 0.08 * (4.0 * angle).sin());
            let outward = 0.29 * (1.05 - up) * uv.y * boughs * Vec2::from_angle(angle);
            let droop = 0.17 * uv.y * boughs;
            foot + height * vec3(outward.x, 0.34 + 0.75 * up - droop, outward.y)
        });
    }
}

/// A point of a ball, which is round at `squareness` 2 and ever more like a box above it.
fn blob(uv: Vec2, squareness: f32) -> Vec3 {
    let outline = |angle: f32| {
        let point = Vec2::from_angle(angle);
        point / point.abs().powf(squareness).element_sum().powf(1.0 / squareness)
    };
    let (round, down) = (outline(TAU * uv.x), outline(PI * uv.y));
    vec3(round.x * down.y, down.x, round.y * down.y)
}

/// Adds a grid of quads over the surface that `point` gives for (u, v) from 0 to 1.
fn add_surface(mesh: &mut Vec<Vertex>, quads: (u16, u16), colour: Vec3, point: impl Fn(Vec2) -> Vec3) {
    let step = 1.0 / vec2(quads.0.into(), quads.1.into());
    let vertex = |column: u16, row: u16| {
        let uv = (vec2(column.into(), row.into()) * step).clamp(vec2(0.0, 1e-3), vec2(1.0, 0.999));
        let along = |axis: Vec2| point(uv + 1e-3 * axis) - point(uv - 1e-3 * axis);
        [point(uv), along(Vec2::X).cross(along(Vec2::Y)).normalize(), colour]
    };
    for row in 0..quads.1 {
        for column in 0..quads.0 {
            let [a, b, c, d] = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, y)| vertex(column + x, row + y));
            mesh.extend([a, b, c, c, b, d]);
        }
    }
}
