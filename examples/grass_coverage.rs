//! A meadow with soft edges and no sorting: alpha-to-coverage.
//!
//! A tuft is a texture on three crossed quads. Blending would need them sorted, and crossed quads
//! have no order. An alpha test needs none, but its edges are jagged even with multisampling, since
//! the shader runs once a pixel. Alpha-to-coverage turns alpha into the fraction of the pixel's
//! samples that are written. Each sample has its own depth, so edges are soft in any order.
//!
//! After Abdul Bezrati's Nature Scene, from the NVIDIA SDK (2005).

mod harness;

use glam::{Vec2, Vec3, Vec4, vec2, vec3};
use glow::{Context, HasContext};
use harness::{Example, Frame, Program, Result};
use std::f32::consts::{PI, TAU};

const TUFTS: u32 = 30_000;
/// The meadow's radius, in metres.
const RADIUS: f32 = 70.0;
/// The atlas is a row of square tiles: two of grass, then poppies and daisies.
const TILES: usize = 4;
const TILE_SIZE: usize = 256;
/// The quads along a side of the ground.
const GROUND_QUADS: i32 = 160;

fn main() -> std::process::ExitCode {
    harness::run::<Demo>()
}

struct Demo {
    grass: Program,
    ground: Program,
    sky: Program,
    tufts: glow::VertexArray,
    no_vertices: glow::VertexArray,
    atlas: glow::Texture,
}

impl Example for Demo {
    const TITLE: &str = "Alpha-to-coverage (Space: alpha test only)";
    const EYE: Vec3 = vec3(0.0, 1.45, 0.0);
    const TARGET: Vec3 = vec3(0.0, 0.1, -16.0);

    fn new(gl: &Context) -> Result<Self> {
        Ok(Self {
            grass: Program::plain(gl, HEADER, GRASS_VERT, GRASS_FRAG)?,
            ground: Program::plain(gl, HEADER, GROUND_VERT, GROUND_FRAG)?,
            sky: Program::plain(gl, HEADER, SKY_VERT, SKY_FRAG)?,
            tufts: upload_tufts(gl, &plant_tufts())?,
            no_vertices: unsafe { gl.create_vertex_array() }?,
            atlas: upload_atlas(gl, &paint_atlas())?,
        })
    }

    fn draw(&self, gl: &Context, frame: &Frame) {
        let begin = |program: &Program| {
            program.bind(gl);
            program.set(gl, "view_projection", frame.projection * frame.view);
            program.set(gl, "view_position", frame.eye);
            program.set(gl, "time", frame.time);
        };
        unsafe {
            gl.clear(glow::DEPTH_BUFFER_BIT);
            gl.enable(glow::DEPTH_TEST);
            gl.depth_func(glow::LEQUAL);
        }

        // The whole technique is one switch. It does nothing in a frame without samples.
        begin(&self.grass);
        self.grass
            .set(gl, "threshold", if frame.switched { 0.5 } else { 0.2 });
        unsafe {
            if !frame.switched {
                gl.enable(glow::SAMPLE_ALPHA_TO_COVERAGE);
            }
            gl.bind_texture(glow::TEXTURE_2D, Some(self.atlas));
            gl.bind_vertex_array(Some(self.tufts));
            gl.draw_arrays(glow::TRIANGLES, 0, 18 * TUFTS as i32);
            gl.disable(glow::SAMPLE_ALPHA_TO_COVERAGE);
        }

        // What lies behind the grass is drawn after it, which blending would never allow.
        unsafe { gl.bind_vertex_array(Some(self.no_vertices)) };
        begin(&self.ground);
        self.ground.set(gl, "quads", GROUND_QUADS);
        let strip = 2 * GROUND_QUADS + 2;
        unsafe { gl.draw_arrays_instanced(glow::TRIANGLE_STRIP, 0, strip, GROUND_QUADS) };

        begin(&self.sky);
        unsafe { gl.draw_arrays(glow::TRIANGLES, 0, 3) };
    }
}

/// The tuft's root (x, z), the corner's offset from it (x, y, z), and its uv in the atlas.
type Vertex = [f32; 7];

/// Three crossed quads for each tuft, thickest round the camera.
fn plant_tufts() -> Vec<Vertex> {
    const CORNERS: [(f32, f32); 6] = [(0., 0.), (1., 0.), (1., 1.), (0., 0.), (1., 1.), (0., 1.)];

    let mut random = Random(1);
    let mut vertices = Vec::new();
    for tuft in 0..TUFTS {
        let distance = 1.0 + RADIUS * (tuft as f32 / TUFTS as f32).powf(0.8);
        let root = distance * Vec2::from_angle(random.between(0.0, TAU));
        let size = random.between(0.55, 0.95) + distance / RADIUS;
        let angle = random.between(0.0, PI);

        // Flowers grow in drifts.
        let drift = (0.35 * root.x + 2.0 * (0.2 * root.y).sin()).sin() * (0.3 * root.y).cos();
        for quad in 0..3 {
            let tile = match drift * random.between(0.0, 1.0).powi(3) {
                0.15.. => 2.0,
                ..-0.25 => 3.0,
                _ => (quad % 2) as f32,
            };
            let across = Vec2::from_angle(angle + quad as f32 * PI / 3.0);
            for (u, v) in CORNERS {
                // The quads lean a little, so that they do not vanish when seen from above.
                let offset = size * ((u - 0.5) * across + 0.25 * v * across.perp());
                let atlas_u = (tile + u) / TILES as f32;
                vertices.push([root.x, root.y, offset.x, 0.8 * size * v, offset.y, atlas_u, v]);
            }
        }
    }
    vertices
}

/// Fills a vertex buffer (VBO), and records its layout in a vertex array object (VAO).
fn upload_tufts(gl: &Context, vertices: &[Vertex]) -> Result<glow::VertexArray> {
    let bytes: &[u8] = bytemuck::cast_slice(vertices);
    let stride = size_of::<Vertex>() as i32;
    unsafe {
        let array = gl.create_vertex_array()?;
        gl.bind_vertex_array(Some(array));
        gl.bind_buffer(glow::ARRAY_BUFFER, Some(gl.create_buffer()?));
        gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, bytes, glow::STATIC_DRAW);

        for (location, floats, offset) in [(0, 2, 0), (1, 3, 8), (2, 2, 20)] {
            gl.vertex_attrib_pointer_f32(location, floats, glow::FLOAT, false, stride, offset);
            gl.enable_vertex_attrib_array(location);
        }
        Ok(array)
    }
}

fn upload_atlas(gl: &Context, texels: &[Vec4]) -> Result<glow::Texture> {
    use glow::{CLAMP_TO_EDGE, FLOAT, LINEAR_MIPMAP_LINEAR, RGBA, RGBA8, TEXTURE_2D};

    let (width, height) = ((TILES * TILE_SIZE) as i32, TILE_SIZE as i32);
    let bytes = Some(bytemuck::cast_slice(texels));
    unsafe {
        let texture = gl.create_texture()?;
        gl.bind_texture(TEXTURE_2D, Some(texture));
        gl.tex_image_2d(TEXTURE_2D, 0, RGBA8 as i32, width, height, 0, RGBA, FLOAT, bytes);
        gl.generate_mipmap(TEXTURE_2D);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MIN_FILTER, LINEAR_MIPMAP_LINEAR as i32);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_WRAP_T, CLAMP_TO_EDGE as i32);
        Ok(texture)
    }
}

/// Paints blades and flowers with a round brush. Colours are premultiplied by alpha, so that
/// the empty texels do not darken the mipmaps.
fn paint_atlas() -> Vec<Vec4> {
    let mut random = Random(7);
    let mut texels = vec![Vec4::ZERO; TILES * TILE_SIZE * TILE_SIZE];
    for tile in 0..TILES {
        let mut dab = |centre: Vec2, radius: f32, colour: Vec3| {
            let span = |middle: f32| (middle - radius) as usize..=(middle + radius + 1.0) as usize;
            for y in span(centre.y).filter(|&y| y < TILE_SIZE) {
                for x in span(centre.x).filter(|&x| x < TILE_SIZE) {
                    let cover = radius + 0.5 - centre.distance(vec2(x as f32, y as f32));
                    let texel = &mut texels[(y * TILES + tile) * TILE_SIZE + x];
                    *texel = texel.lerp(colour.extend(1.0), cover.clamp(0.0, 1.0));
                }
            }
        };

        for blade in 0..46 {
            let flowering = tile >= 2 && blade >= 41;
            let foot = vec2(random.between(55.0, 200.0), 0.0);
            let height = random.between(if flowering { 170.0 } else { 70.0 }, 235.0);
            let tip = vec2(random.between(-42.0, 42.0), height);
            let green = vec3(0.25, 0.48, 0.1).lerp(vec3(0.6, 0.7, 0.22), random.between(0.0, 1.0));
            for step in 0..200 {
                let t = step as f32 / 200.0;
                let radius = if flowering { 0.7 } else { 2.3 * (1.0 - t * t) };
                dab(foot + tip * vec2(t * t, t), radius, green);
            }

            // A poppy has a few wide petals, and a daisy many thin ones.
            let (petals, width, colour, heart) = match tile {
                2 => (5, 6.0, vec3(0.95, 0.17, 0.08), vec3(0.15, 0.05, 0.08)),
                _ => (11, 1.5, vec3(1.0, 1.0, 0.97), vec3(1.0, 0.78, 0.1)),
            };
            if flowering {
                for petal in 0..petals {
                    let outward = Vec2::from_angle(TAU * petal as f32 / petals as f32);
                    let shade = random.between(0.8, 1.0);
                    for length in 0..(12.0 - width) as i32 {
                        let centre = foot + tip + outward * vec2(1.0, 0.7) * length as f32;
                        dab(centre, width, colour * shade);
                    }
                }
                dab(foot + tip, 2.6, heart);
            }
        }
    }
    texels
}

/// The same numbers in every run.
struct Random(u32);

impl Random {
    fn between(&mut self, low: f32, high: f32) -> f32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        low + (high - low) * (self.0 as f32 / u32::MAX as f32)
    }
}

const HEADER: &str = r"#version 330 core
uniform mat4 view_projection;
uniform vec3 view_position;
uniform float time;
const vec3 FOG_COLOUR = vec3(0.76, 0.86, 0.94);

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

// Gentle near the camera, and rising into hills far away.
vec3 ground_at(vec2 xz) {
    float hills = smoothstep(40.0, 600.0, length(xz)) * 130.0 + min(length(xz) * 0.3, 12.0);
    return vec3(xz.x, hills * (fbm(xz / 150.0 + 5.3, 4) - 0.42), xz.y);
}

// Sunlight, with the shadows of clouds drifting over.
vec3 sunlight(vec3 position) {
    float transmittance = smoothstep(0.3, 0.55, fbm((position.xz + time) / 22.0 + 2.0, 2));
    return mix(vec3(0.62, 0.74, 0.85), vec3(1.15, 1.1, 0.95), transmittance);
}

vec3 apply_fog(vec3 colour, vec3 position) {
    return mix(FOG_COLOUR * vec3(0.8, 0.88, 0.98), colour, exp(-distance(position, view_position) / 600.0));
}
";

const GRASS_VERT: &str = r"
layout(location = 0) in vec2 root;
layout(location = 1) in vec3 offset;
layout(location = 2) in vec2 corner_uv;
out vec3 position, light;
out vec2 uv;

void main() {
    uv = corner_uv;

    // The wind moves the top of a quad, where v is 1, and leaves its foot.
    float gust = sin(1.7 * time - 0.5 * root.x) + 0.4 * sin(3.1 * time + 2.0 * root.y);
    position = ground_at(root) + offset + vec3(0.08, 0.0, 0.03) * gust * uv.y;

    // Tufts shade each other's feet.
    light = sunlight(position) * mix(0.3, 1.2, uv.y);
    gl_Position = view_projection * vec4(position, 1.0);
}";

const GRASS_FRAG: &str = r"
uniform sampler2D atlas;
uniform float threshold;
centroid in vec3 position, light;
centroid in vec2 uv;
out vec4 frag_colour;

void main() {
    vec4 texel = texture(atlas, uv);

    // Mipmaps average thin blades away, and far grass would fade. A multiplier makes up for it.
    float alpha = 1.3 * texel.a;
    // The alpha test drops what is nearly clear. The alpha that is written then decides the coverage.
    if (alpha < threshold) discard;

    frag_colour = vec4(apply_fog(texel.rgb / texel.a * light, position), alpha);
}";

const GROUND_VERT: &str = r"
uniform int quads;
out vec3 position;

void main() {
    // Each instance is one strip of a grid, whose quads grow with distance.
    vec2 grid = vec2(gl_VertexID / 2, gl_InstanceID + gl_VertexID % 2) * 2.0 / quads - 1.0;
    position = ground_at(900.0 * grid * abs(grid));
    gl_Position = view_projection * vec4(position, 1.0);
}";

const GROUND_FRAG: &str = r"
in vec3 position;
out vec4 frag_colour;

void main() {
    float away = length(position.xz);
    float woods = smoothstep(0.54, 0.56, fbm(position.xz / 45.0, 6)) * step(90.0, away);
    vec3 field = mix(vec3(0.3, 0.46, 0.13), vec3(0.52, 0.6, 0.2), fbm(position.xz / 40.0, 3));
    vec3 green = mix(field, vec3(0.14, 0.3, 0.12) * (0.5 + value_noise(0.5 * position.xz)), woods);
    green *= mix(0.35, 1.0, smoothstep(5.0, 70.0, away));
    frag_colour = vec4(apply_fog(green * sunlight(position / 5.0), position), 1.0);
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
    float up = max(ray.y, 0.0);
    vec3 air = mix(vec3(0.2, 0.45, 0.85), FOG_COLOUR, exp(-5.0 * up));

    vec2 ceiling = 1.6 * ray.xz / (up + 0.15) + 0.02 * time;
    float cloud = fbm(ceiling, 6);
    float shade = smoothstep(0.5, 0.8, fbm(ceiling * 0.96, 4));
    float cover = smoothstep(0.52, 0.66, cloud) * smoothstep(0.0, 0.12, up);
    frag_colour = vec4(mix(air, mix(vec3(1.0), vec3(0.72, 0.78, 0.88), shade), cover), 1.0);
}";
