//! A lake whose reflection is captured from the back buffer, with no render target.
//!
//! In a flat mirror you see the world upside down (a planar reflection). So draw it that way first, copy
//! the back buffer into a texture, clear, and draw the real frame. Each point of the water finds
//! its reflection by projective texturing, and ripples offset that lookup.
//!
//! After Abdul Bezrati's Nature Scene, from the NVIDIA SDK (2005). The tilted near plane is Eric
//! Lengyel's oblique frustum.

mod harness;

use glam::{Mat4, Vec3, Vec4, vec2, vec3, vec4};
use glow::{Context, HasContext};
use harness::{Example, Frame, Program, Result};

/// The most texels along a side of the capture. The ripples hide that it is coarser than the frame.
const CAPTURE_SIZE: i32 = 1024;
/// The quads along a side of the land.
const LAND_QUADS: i32 = 300;
const TREES: i32 = 9000;

fn main() -> std::process::ExitCode {
    harness::run::<Demo>()
}

struct Demo {
    water: Program,
    land: Program,
    trees: Program,
    sky: Program,
    capture: glow::Texture,
}

impl Example for Demo {
    const TITLE: &str = "Water from the back buffer (Space: show the capture)";
    const EYE: Vec3 = vec3(0.0, 5.0, 110.0);
    const TARGET: Vec3 = vec3(0.0, 8.0, 0.0);

    fn new(gl: &Context) -> Result<Self> {
        use glow::{CLAMP_TO_EDGE, LINEAR, RGB, RGB8, TEXTURE_2D, UNSIGNED_BYTE};

        // The capture starts empty, and is filled in each frame.
        let capture = unsafe { gl.create_texture() }?;
        let size = CAPTURE_SIZE;
        unsafe {
            gl.bind_texture(TEXTURE_2D, Some(capture));
            gl.tex_image_2d(TEXTURE_2D, 0, RGB8 as i32, size, size, 0, RGB, UNSIGNED_BYTE, None);
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MIN_FILTER, LINEAR as i32);
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_WRAP_S, CLAMP_TO_EDGE as i32);
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_WRAP_T, CLAMP_TO_EDGE as i32);
        }

        // Every vertex here is made from its number, but a core context still wants a VAO bound.
        unsafe { gl.bind_vertex_array(Some(gl.create_vertex_array()?)) };

        Ok(Self {
            water: Program::plain(gl, HEADER, WATER_VERT, WATER_FRAG)?,
            land: Program::plain(gl, HEADER, LAND_VERT, LAND_FRAG)?,
            trees: Program::plain(gl, HEADER, TREE_VERT, TREE_FRAG)?,
            sky: Program::plain(gl, HEADER, SKY_VERT, SKY_FRAG)?,
            capture,
        })
    }

    fn draw(&self, gl: &Context, frame: &Frame) {
        // The water lies at y = 0, so the mirror negates y. What is under it must be cut away.
        let mirrored_view = frame.view * Mat4::from_scale(vec3(1.0, -1.0, 1.0));
        let surface = mirrored_view.inverse().transpose() * vec4(0.0, 1.0, 0.0, 0.1);
        let clipping = with_near_plane(frame.projection, surface);

        // 1. Draw the mirrored world into a corner of the back buffer. A mirror reverses windings.
        let width = frame.width.min(CAPTURE_SIZE);
        let height = frame.height.min(CAPTURE_SIZE);
        unsafe {
            gl.viewport(0, 0, width, height);
            gl.front_face(glow::CW);
        }
        self.draw_world(gl, frame, mirrored_view, clipping);

        // 2. Copy it into the texture, which also resolves its samples.
        unsafe {
            gl.bind_texture(glow::TEXTURE_2D, Some(self.capture));
            gl.copy_tex_sub_image_2d(glow::TEXTURE_2D, 0, 0, 0, 0, 0, width, height);
        }
        if frame.switched {
            return;
        }

        // 3. Draw the real world over it.
        unsafe {
            gl.viewport(0, 0, frame.width, frame.height);
            gl.front_face(glow::CCW);
        }
        self.draw_world(gl, frame, frame.view, frame.projection);

        // 4. Blend the water over its bed, which is all the refraction there is.
        let water = &self.water;
        water.bind(gl);
        water.set(gl, "view_projection", frame.projection * frame.view);
        water.set(gl, "view_position", frame.eye);
        water.set(gl, "time", frame.time);
        water.set(gl, "captured", vec2(width as f32, height as f32));
        unsafe {
            gl.enable(glow::BLEND);
            gl.blend_func(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA);
            gl.draw_arrays(glow::TRIANGLE_STRIP, 0, 4);
            gl.disable(glow::BLEND);
        }
    }
}

/// Tilts a projection's near plane to lie on `plane`, which is given in view space.
fn with_near_plane(projection: Mat4, plane: Vec4) -> Mat4 {
    // The far plane tilts too. Scaling keeps the frustum's farthest corner inside it.
    let corner = projection.inverse() * vec4(plane.x.signum(), plane.y.signum(), 1.0, 1.0);
    let scaled = plane * 2.0 / plane.dot(corner);

    // A point is clipped where z + w < 0, so the rows for z and w must add up to the plane.
    let mut rows = projection.transpose();
    rows.z_axis = scaled - rows.w_axis;
    rows.transpose()
}

impl Demo {
    /// Everything but the water. It does not know whether it is being mirrored.
    fn draw_world(&self, gl: &Context, frame: &Frame, view: Mat4, projection: Mat4) {
        let begin = |program: &Program, projection: Mat4| {
            program.bind(gl);
            program.set(gl, "view_projection", projection * view);
            program.set(gl, "view_position", view.inverse().w_axis.truncate());
            program.set(gl, "time", frame.time);
        };
        unsafe {
            gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
            gl.enable(glow::DEPTH_TEST);
            gl.depth_func(glow::LEQUAL);
            gl.enable(glow::CULL_FACE);
        }

        // A tree is five cones of seven triangles.
        begin(&self.trees, projection);
        unsafe { gl.draw_arrays_instanced(glow::TRIANGLES, 0, 5 * 7 * 3, TREES) };

        begin(&self.land, projection);
        self.land.set(gl, "quads", LAND_QUADS);
        unsafe { gl.draw_arrays_instanced(glow::TRIANGLE_STRIP, 0, 2 * LAND_QUADS + 2, LAND_QUADS) };

        begin(&self.sky, frame.projection);
        unsafe {
            gl.disable(glow::CULL_FACE);
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
        }
    }
}

const WATER_VERT: &str = r"
out vec3 position;
out vec4 clip_position;

void main() {
    position = 400.0 * vec3(gl_VertexID / 2 * 2 - 1, 0, gl_VertexID % 2 * 2 - 1);
    clip_position = view_projection * vec4(position, 1.0);
    gl_Position = clip_position;
}";

const WATER_FRAG: &str = r"
uniform sampler2D capture;
uniform vec2 captured;
in vec3 position;
in vec4 clip_position;
out vec4 frag_colour;

void main() {
    // Two layers of ripples drift across each other. Far ones are too small to shift much.
    vec2 xz = position.xz * vec2(0.35, 1.1);
    vec2 ripple = vec2(fbm(xz + 0.3 * time, 2), fbm(xz - 0.4 * time + 9.0, 2)) - 0.5;
    vec2 offset = ripple * vec2(0.6, 2.2) / (clip_position.w + 25.0);

    // Projective texturing: the perspective divide gives NDC. Stay in the part that was captured.
    vec2 ndc = clip_position.xy / clip_position.w;
    vec2 screen_uv = 0.5 + 0.5 * ndc + offset;
    vec2 texel = clamp(screen_uv * captured, vec2(0.5), captured - 0.5);
    vec3 reflection = texture(capture, texel / textureSize(capture, 0)).rgb;

    // A Fresnel term: water mirrors most at a grazing angle, and fades away at the shore.
    float grazing = 1.0 - abs(normalize(view_position - position).y);
    float shore = smoothstep(0.0, 0.8, -terrain_at(position.xz, 5).y);
    frag_colour = vec4(reflection * vec3(0.86, 0.93, 0.96), shore * mix(0.25, 1.0, grazing * grazing));
}";

// The rest is scenery.

const HEADER: &str = r"#version 330 core
uniform mat4 view_projection;
uniform vec3 view_position;
uniform float time;
const vec3 SUN = normalize(vec3(-0.9, 0.4, 0.12));
const vec3 FOG_COLOUR = vec3(0.62, 0.78, 1.05);

float hash(ivec2 cell) {
    uint bits = uint(cell.x) * 1597334677u ^ uint(cell.y) * 3812015801u;
    return float((bits ^ bits >> 15) * 2246822519u >> 8) / 16777216.0;
}

float value_noise(vec2 p) {
    ivec2 cell = ivec2(floor(p));
    vec2 t = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(hash(cell), hash(cell + ivec2(1, 0)), t.x),
               mix(hash(cell + ivec2(0, 1)), hash(cell + 1), t.x), t.y);
}

// Fractional Brownian motion: each octave is twice as fine as the last, half as strong, and rotated.
float fbm(vec2 p, int octaves) {
    float sum = 0.0;
    for (float strength = 0.5; octaves > 0; octaves--, strength *= 0.5) {
        sum += strength * (value_noise(p) - 0.5);
        p = mat2(1.6, 1.2, -1.2, 1.6) * p + 7.3;
    }
    return 0.5 + sum;
}

// A hollow for the lake, wooded hills round it, and ridges behind them.
vec3 terrain_at(vec2 xz, int octaves) {
    float away = length(xz * vec2(1.35, 0.8)) + 130.0 * (fbm(xz / 90.0 + 3.0, 3) - 0.5);
    float hills = 26.0 * smoothstep(60.0, 260.0, away) - 5.0;
    float ridges = 1.0 - abs(2.0 * fbm(xz / 330.0 + vec2(8.2, 3.6), octaves) - 1.0);
    float mountains = 205.0 * smoothstep(170.0, 650.0, away) * ridges * ridges;
    return vec3(xz.x, hills + mountains, xz.y);
}

// From linear light to the screen's colours, with a filmic S-curve.
vec4 tone_map(vec3 light) {
    return vec4(smoothstep(-0.05, 1.0, pow(1.0 - exp(-light), vec3(0.55))), 1.0);
}

vec4 shade(vec3 albedo, vec3 normal, vec3 position) {
    vec3 sunlight = vec3(3.2, 2.6, 1.9) * max(dot(normal, SUN), 0.0);
    vec3 light = albedo * (sunlight + vec3(0.3, 0.42, 0.65) * (0.6 + 0.4 * normal.y));
    return tone_map(mix(0.6 * FOG_COLOUR, light, exp(-distance(position, view_position) / 3200.0)));
}
";

const LAND_VERT: &str = r"
uniform int quads;
out vec3 position;

void main() {
    // Each instance is one strip of a grid, whose quads grow with distance.
    vec2 grid = vec2(gl_VertexID / 2, gl_InstanceID + gl_VertexID % 2) * 2.0 / quads - 1.0;
    position = terrain_at(grid * (500.0 + 600.0 * abs(grid)), 6);
    gl_Position = view_projection * vec4(position, 1.0);
}";

const LAND_FRAG: &str = r"
in vec3 position;
out vec4 frag_colour;

void main() {
    vec3 here = terrain_at(position.xz, 8);
    vec3 east = terrain_at(position.xz + vec2(1.0, 0.0), 8) - here;
    vec3 south = terrain_at(position.xz + vec2(0.0, 1.0), 8) - here;
    vec3 normal = normalize(cross(south, east));

    float height = position.y + 60.0 * (normal.y - 0.8);
    vec3 albedo = mix(vec3(0.07, 0.1, 0.025), vec3(0.13, 0.115, 0.11), smoothstep(35.0, 90.0, position.y));
    albedo = mix(albedo, vec3(0.9), smoothstep(92.0, 102.0, height) * smoothstep(0.45, 0.6, normal.y));
    albedo = mix(vec3(0.24, 0.2, 0.13), albedo, smoothstep(0.2, 0.9, position.y));
    albedo = mix(vec3(0.004, 0.03, 0.04), albedo, smoothstep(-2.5, 0.0, position.y));
    frag_colour = shade(albedo, normal, position);
}";

const TREE_VERT: &str = r"
out vec3 position, normal, albedo;

void main() {
    int tree = gl_InstanceID, cone = gl_VertexID / 21, corner = gl_VertexID % 3;
    vec2 xz = 760.0 * (vec2(hash(ivec2(tree, 1)), hash(ivec2(tree, 2))) - 0.5);
    vec3 foot = terrain_at(xz, 4);
    bool grows = foot.y > 0.8 && foot.y < 75.0 * value_noise(xz / 40.0) + 12.0;
    float height = grows ? mix(8.0, 17.0, hash(ivec2(tree, 3))) : 0.0;

    // Corners 0 and 1 lie on the cone's ragged rim, and corner 2 is its tip.
    int side = (gl_VertexID / 3 + corner % 2) % 7;
    float angle = radians(360.0) * side / 7.0 + cone + tree;
    vec3 outward = vec3(sin(angle), 0.0, cos(angle));
    float radius = (0.22 - 0.036 * cone) * mix(0.7, 1.2, hash(ivec2(tree, side + 7 * cone)));
    vec3 point = corner == 2 ? vec3(0.0, 0.36, 0.0) : outward * radius;
    position = foot + height * (point + vec3(0.0, 0.03 + 0.155 * cone, 0.0));
    normal = outward + vec3(0.0, 0.45, 0.0);

    // Larches, gold in autumn, stand in groups among the firs.
    float kind = hash(ivec2(tree, 4));
    bool larch = kind + value_noise(xz / 35.0 + 5.0) > 1.15;
    albedo = larch ? vec3(0.36, 0.12 + 0.1 * kind, 0.015) : vec3(0.015, 0.035 + 0.04 * kind, 0.018);
    albedo *= corner == 2 ? 0.55 : 1.1;
    gl_Position = view_projection * vec4(position, 1.0);
}";

const TREE_FRAG: &str = r"
centroid in vec3 position, normal, albedo;
out vec4 frag_colour;

void main() {
    float needles = 0.5 + value_noise(2.5 * vec2(position.x + position.z, position.y));
    frag_colour = shade(albedo * needles, normalize(normal), position);
}";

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
    vec3 ray = normalize(direction);
    vec3 air = mix(vec3(0.04, 0.22, 0.75), 1.3 * FOG_COLOUR, exp(-4.5 * abs(ray.y)));

    vec2 ceiling = 1.5 * ray.xz / (abs(ray.y) + 0.15) + 0.02 * time + 3.0;
    float cloud = fbm(ceiling, 6);
    vec3 light = mix(air, vec3(2.4, 2.2, 2.1), pow(smoothstep(0.42, 0.8, cloud), 1.5));
    frag_colour = tone_map(light);
}";
