//! Mountains from the tessellator: a level of detail (LOD) for each distance, and without cracks.
//!
//! Send a few flat patches of four corners. The control shader says how finely to subdivide each
//! edge, and the evaluation shader displaces each new vertex by the height map. An edge's level
//! depends on its two ends and nothing else, so the patches that share it always agree.
//!
//! After José Ferreira and Jorge Mota's 3D Map Generation (Universidade do Minho, 2021).

mod harness;

use glam::{Vec2, Vec3, vec2, vec3};
use glow::{Context, HasContext};
use harness::{Example, Frame, Program, Result};

/// The patches along a side of the land.
const PATCHES: i32 = 32;
/// The side of the height map, in texels.
const MAP_SIZE: i32 = 2048;
/// llvmpipe garbles a draw that makes over 65,535 vertices. A GPU can take all the patches at once.
const PATCHES_PER_DRAW: i32 = 8;

fn main() -> std::process::ExitCode {
    harness::run::<Demo>()
}

struct Demo {
    terrain: Program,
    sky: Program,
    patches: glow::VertexArray,
    height_map: glow::Texture,
}

impl Example for Demo {
    const TITLE: &str = "Tessellated terrain (Space: show the triangles)";
    const GL_VERSION: (u8, u8) = (4, 0);
    const EYE: Vec3 = vec3(-150.0, 245.0, 700.0);
    const TARGET: Vec3 = vec3(-40.0, 160.0, 300.0);

    fn new(gl: &Context) -> Result<Self> {
        let stages = [
            (glow::VERTEX_SHADER, TERRAIN_VERT),
            (glow::TESS_CONTROL_SHADER, TERRAIN_TESC),
            (glow::TESS_EVALUATION_SHADER, TERRAIN_TESE),
            (glow::FRAGMENT_SHADER, TERRAIN_FRAG),
        ];
        Ok(Self {
            terrain: Program::new(gl, HEADER, &stages)?,
            sky: Program::plain(gl, HEADER, SCREEN_VERT, SKY_FRAG)?,
            patches: upload_patches(gl)?,
            height_map: paint_height_map(gl)?,
        })
    }

    fn draw(&self, gl: &Context, frame: &Frame) {
        let begin = |program: &Program| {
            program.bind(gl);
            program.set(gl, "view_projection", frame.projection * frame.view);
            program.set(gl, "view_position", frame.eye);
        };
        unsafe {
            gl.clear(glow::DEPTH_BUFFER_BIT);
            gl.bind_vertex_array(Some(self.patches));
            gl.bind_texture(glow::TEXTURE_2D, Some(self.height_map));
        }

        begin(&self.sky);
        unsafe { gl.draw_arrays(glow::TRIANGLES, 0, 3) };

        // A metre that is a metre away covers this many pixels.
        let focal_length = frame.projection.y_axis.y * frame.height as f32 / 2.0;
        begin(&self.terrain);
        self.terrain.set(gl, "focal_length", focal_length);
        self.terrain
            .set(gl, "segment_pixels", if frame.switched { 20.0 } else { 5.0 });

        // The primitive is no longer a triangle, but a patch of four corners.
        let mode = if frame.switched { glow::LINE } else { glow::FILL };
        unsafe {
            gl.enable(glow::DEPTH_TEST);
            gl.polygon_mode(glow::FRONT_AND_BACK, mode);
            gl.patch_parameter_i32(glow::PATCH_VERTICES, 4);
            for first in (0..PATCHES * PATCHES).step_by(PATCHES_PER_DRAW as usize) {
                gl.draw_arrays(glow::PATCHES, 4 * first, 4 * PATCHES_PER_DRAW);
            }
            gl.polygon_mode(glow::FRONT_AND_BACK, glow::FILL);
            gl.disable(glow::DEPTH_TEST);
        }
    }
}

/// Four corners for each patch, as texture coordinates of the height map. This is all the geometry there is.
fn upload_patches(gl: &Context) -> Result<glow::VertexArray> {
    let mut corners: Vec<Vec2> = Vec::new();
    for row in (0..PATCHES).rev() {
        for column in 0..PATCHES {
            for (x, y) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
                corners.push(vec2((column + x) as f32, (row + y) as f32) / PATCHES as f32);
            }
        }
    }

    let bytes: &[u8] = bytemuck::cast_slice(&corners);
    unsafe {
        let array = gl.create_vertex_array()?;
        gl.bind_vertex_array(Some(array));
        gl.bind_buffer(glow::ARRAY_BUFFER, Some(gl.create_buffer()?));
        gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, bytes, glow::STATIC_DRAW);
        gl.vertex_attrib_pointer_f32(0, 2, glow::FLOAT, false, 0, 0);
        gl.enable_vertex_attrib_array(0);
        Ok(array)
    }
}

/// Draws heights, in metres, into a float texture.
fn paint_height_map(gl: &Context) -> Result<glow::Texture> {
    use glow::{CLAMP_TO_EDGE, COLOR_ATTACHMENT0, FLOAT, FRAMEBUFFER, R32F, RED, TEXTURE_2D};

    Program::plain(gl, HEADER, SCREEN_VERT, PAINT_FRAG)?.bind(gl);
    unsafe {
        let texture = gl.create_texture()?;
        gl.bind_texture(TEXTURE_2D, Some(texture));
        gl.tex_image_2d(TEXTURE_2D, 0, R32F as i32, MAP_SIZE, MAP_SIZE, 0, RED, FLOAT, None);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MIN_FILTER, glow::LINEAR as i32);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_WRAP_S, CLAMP_TO_EDGE as i32);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_WRAP_T, CLAMP_TO_EDGE as i32);

        gl.bind_framebuffer(FRAMEBUFFER, Some(gl.create_framebuffer()?));
        gl.framebuffer_texture_2d(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, Some(texture), 0);
        gl.viewport(0, 0, MAP_SIZE, MAP_SIZE);
        gl.draw_arrays(glow::TRIANGLES, 0, 3);
        gl.bind_framebuffer(FRAMEBUFFER, None);
        Ok(texture)
    }
}

const HEADER: &str = r"#version 400 core
uniform mat4 view_projection;
uniform vec3 view_position;
uniform sampler2D height_map;
const float TERRAIN_SIZE = 2000.0;
const vec3 SUN = normalize(vec3(-0.9, 0.26, 0.1));

vec3 terrain_at(vec2 uv) {
    vec2 xz = (uv - 0.5) * TERRAIN_SIZE;
    return vec3(xz.x, textureLod(height_map, uv, 0.0).r, xz.y);
}

vec3 sky_colour(vec3 ray) {
    vec3 horizon = mix(vec3(0.85, 0.85, 1.15), vec3(1.9, 1.15, 0.7), smoothstep(-0.3, 1.0, dot(ray, SUN)));
    return mix(vec3(0.05, 0.22, 0.65), horizon, exp(-7.0 * max(ray.y, 0.0)));
}

// From linear light to the screen's colours, with a filmic S-curve.
vec4 tone_map(vec3 light) {
    return vec4(smoothstep(-0.05, 1.0, pow(1.0 - exp(-light), vec3(0.55))), 1.0);
}
";

const TERRAIN_VERT: &str = r"
layout(location = 0) in vec2 map_uv;
out vec2 corner;

void main() {
    corner = map_uv;
}";

const TERRAIN_TESC: &str = r"
layout(vertices = 4) out;

uniform float focal_length, segment_pixels;
in vec2 corner[];
out vec2 patch_corner[];

// Screen-space LOD: enough segments that each is about segment_pixels long on the screen.
float edge_level(int from, int to) {
    vec3 a = terrain_at(corner[from]), b = terrain_at(corner[to]);
    float pixels = focal_length * distance(a, b) / max(distance(view_position, 0.5 * (a + b)), 1.0);
    return clamp(pixels / segment_pixels, 2.0, 64.0);
}

void main() {
    patch_corner[gl_InvocationID] = corner[gl_InvocationID];

    // The shader runs once for each corner, and one run sets the levels for the patch.
    if (gl_InvocationID == 0) {
        vec4 edges = vec4(edge_level(0, 2), edge_level(0, 1), edge_level(1, 3), edge_level(2, 3));

        // A level of 0 drops the patch, here because it is well outside the view.
        vec4 clip_position = view_projection * vec4(terrain_at(0.5 * (corner[0] + corner[3])), 1.0);
        if (abs(clip_position.x) > clip_position.w + 250.0) edges = vec4(0.0);

        gl_TessLevelOuter[0] = edges[0];
        gl_TessLevelOuter[1] = edges[1];
        gl_TessLevelOuter[2] = edges[2];
        gl_TessLevelOuter[3] = edges[3];
        gl_TessLevelInner[0] = max(edges[1], edges[3]);
        gl_TessLevelInner[1] = max(edges[0], edges[2]);
    }
}";

const TERRAIN_TESE: &str = r"
// With fractional spacing, new points slide out of old ones as the level grows, and nothing pops.
layout(quads, fractional_even_spacing) in;

in vec2 patch_corner[];
out vec2 uv;

void main() {
    // Interpolate the patch's corners, and displace the point by the height map.
    uv = mix(patch_corner[0], patch_corner[3], gl_TessCoord.xy);
    gl_Position = view_projection * vec4(terrain_at(uv), 1.0);
}";

// The rest is scenery.

const TERRAIN_FRAG: &str = r"
in vec2 uv;
out vec4 frag_colour;

// Marches a ray towards the sun in growing steps, and sees how nearly the land gets in the way.
float sunlit(vec3 position) {
    float clearance = 1.0;
    for (float travelled = 4.0; travelled < 700.0; travelled *= 1.3) {
        vec3 point = position + travelled * SUN;
        clearance = min(clearance, (point.y - terrain_at(point.xz / TERRAIN_SIZE + 0.5).y) / travelled);
    }
    return smoothstep(-0.03, 0.04, clearance);
}

void main() {
    // The normal comes from the map and not the triangles, so it is the same at every level.
    vec2 texel = vec2(1.0 / textureSize(height_map, 0).x, 0.0);
    vec3 position = terrain_at(uv);
    vec3 east = terrain_at(uv + texel.xy) - terrain_at(uv - texel.xy);
    vec3 south = terrain_at(uv + texel.yx) - terrain_at(uv - texel.yx);
    vec3 normal = normalize(cross(south, east));

    // Rock, with grass low down and snow high up, wherever it is flat enough for them.
    float snow_line = smoothstep(25.0, 115.0, position.y);
    vec3 albedo = vec3(0.1, 0.1, 0.12);
    albedo = mix(albedo, vec3(0.05, 0.08, 0.025), smoothstep(0.65, 0.85, normal.y - 0.6 * snow_line));
    albedo = mix(albedo, vec3(0.9), smoothstep(1.2, 1.28, normal.y + 0.72 * snow_line));

    vec3 sunlight = vec3(3.2, 1.7, 0.7) * max(dot(normal, SUN), 0.0) * sunlit(position);
    vec3 light = albedo * (sunlight + vec3(0.22, 0.36, 0.72) * (0.4 + 0.6 * normal.y));

    // Mist lies in the valleys, and hides the edge of the land.
    float mist = distance(position, view_position) / 5000.0 * (0.4 + 5.0 * exp(-position.y / 28.0));
    float transmittance = exp(-mist) * smoothstep(0.0, 0.12, 0.5 - length(uv - 0.5));
    frag_colour = tone_map(mix(sky_colour(normalize(position - view_position)), light, transmittance));
}";

const SCREEN_VERT: &str = r"
out vec2 screen;

// A full-screen triangle.
void main() {
    screen = vec2(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1);
    gl_Position = vec4(screen, 0.0, 1.0);
}";

const SKY_FRAG: &str = r"
in vec2 screen;
out vec4 frag_colour;

void main() {
    vec4 far = inverse(view_projection) * vec4(screen, 1.0, 1.0);
    vec3 ray = normalize(far.xyz - view_position * far.w);
    frag_colour = tone_map(sky_colour(ray) + 20.0 * smoothstep(0.9998, 0.9999, dot(ray, SUN)));
}";

const PAINT_FRAG: &str = r"
in vec2 screen;
out float height;

// How high the ramp of a random direction through a cell's corner stands at p.
float ramp(vec2 cell, vec2 p) {
    uint bits = uint(int(cell.x)) * 1597334677u ^ uint(int(cell.y)) * 3812015801u;
    float angle = float((bits ^ bits >> 15) * 2246822519u >> 16) * radians(360.0) / 65536.0;
    return dot(vec2(cos(angle), sin(angle)), p - cell);
}

float gradient_noise(vec2 p) {
    vec2 cell = floor(p), t = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(ramp(cell, p), ramp(cell + vec2(1, 0), p), t.x),
               mix(ramp(cell + vec2(0, 1), p), ramp(cell + 1.0, p), t.x), t.y);
}

// Folding noise at zero makes ridges. Each octave grows on the ridges of the last.
void main() {
    vec2 p = 1.9 * screen + vec2(3.4, 7.7);
    float sum = 0.0, strength = 0.5, weight = 1.0;
    for (int octave = 0; octave < 9; octave++) {
        float ridge = pow(1.0 - 1.3 * abs(gradient_noise(p)), 2.0) * weight;
        sum += strength * ridge;
        weight = clamp(1.7 * ridge, 0.25, 1.0);
        strength *= 0.45;
        p = mat2(1.6, 1.2, -1.2, 1.6) * p + 7.3;
    }

    // The range is highest in the middle, and sinks away at the edges.
    height = 330.0 * sum * sum * (1.0 - smoothstep(0.1, 1.15, length(screen))) + 30.0 * sum;
}";
