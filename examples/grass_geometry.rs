//! Waving grass from a geometry shader: one point in, three quads out.
//!
//! All that sets a tuft apart is where it stands, so the VBO holds only roots. The shader
//! remembers nothing between frames, so it gets each quad's height and angle by hashing the
//! root. The wind is a wave that runs over the field, and moves the top corners only.
//!
//! After Michal Bubnar's Waving Grass tutorial for Megabyte Softworks.

mod harness;

use glam::{Vec2, Vec3, vec3};
use glow::{Context, HasContext};
use harness::{Example, Frame, Program, Result};

const ROOTS: i32 = 90_000;
/// The field's radius, in metres.
const RADIUS: f32 = 150.0;
/// The side of the tuft's texture, in texels.
const TEXTURE_SIZE: i32 = 512;
/// The quads along a side of the ground.
const GROUND_QUADS: i32 = 160;

fn main() -> std::process::ExitCode {
    harness::run::<Demo>()
}

struct Demo {
    grass: Program,
    ground: Program,
    sky: Program,
    roots: glow::VertexArray,
    no_vertices: glow::VertexArray,
    tuft_texture: glow::Texture,
}

impl Example for Demo {
    const TITLE: &str = "Grass from a geometry shader (Space: show the quads)";
    const EYE: Vec3 = vec3(0.0, 1.7, 0.0);
    const TARGET: Vec3 = vec3(0.0, -0.2, -24.0);

    fn new(gl: &Context) -> Result<Self> {
        let grass_stages = [
            (glow::VERTEX_SHADER, GRASS_VERT),
            (glow::GEOMETRY_SHADER, GRASS_GEOM),
            (glow::FRAGMENT_SHADER, GRASS_FRAG),
        ];
        let no_vertices = unsafe { gl.create_vertex_array() }?;
        unsafe { gl.bind_vertex_array(Some(no_vertices)) };

        Ok(Self {
            grass: Program::new(gl, HEADER, &grass_stages)?,
            ground: Program::plain(gl, HEADER, GROUND_VERT, GROUND_FRAG)?,
            sky: Program::plain(gl, HEADER, SCREEN_VERT, SKY_FRAG)?,
            tuft_texture: paint_tuft(gl)?,
            roots: plant_roots(gl)?,
            no_vertices,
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

        // Each root goes in as a point, and the geometry shader turns it into a tuft.
        begin(&self.grass);
        self.grass.set(gl, "show_quads", frame.switched);
        unsafe {
            gl.bind_texture(glow::TEXTURE_2D, Some(self.tuft_texture));
            gl.bind_vertex_array(Some(self.roots));
            gl.enable(glow::SAMPLE_ALPHA_TO_COVERAGE);
            gl.draw_arrays(glow::POINTS, 0, ROOTS);
            gl.disable(glow::SAMPLE_ALPHA_TO_COVERAGE);
        }

        // The ground and the sky fill what is left.
        unsafe { gl.bind_vertex_array(Some(self.no_vertices)) };
        begin(&self.ground);
        self.ground.set(gl, "quads", GROUND_QUADS);
        let strip = 2 * GROUND_QUADS + 2;
        unsafe { gl.draw_arrays_instanced(glow::TRIANGLE_STRIP, 0, strip, GROUND_QUADS) };

        begin(&self.sky);
        unsafe { gl.draw_arrays(glow::TRIANGLES, 0, 3) };
    }
}

/// Eight bytes a tuft. The roots spiral outward like a sunflower's seeds, thinning as they go.
fn plant_roots(gl: &Context) -> Result<glow::VertexArray> {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

    let root = |number: i32| {
        let angle = f64::from(number) * GOLDEN_ANGLE % std::f64::consts::TAU;
        let distance = RADIUS * (number as f32 / ROOTS as f32).powf(0.75);
        distance * Vec2::from_angle(angle as f32)
    };
    let roots: Vec<Vec2> = (0..ROOTS).map(root).collect();
    let bytes: &[u8] = bytemuck::cast_slice(&roots);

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

/// Draws a tuft into a texture.
fn paint_tuft(gl: &Context) -> Result<glow::Texture> {
    use glow::{COLOR_ATTACHMENT0, FRAMEBUFFER, RGBA, RGBA8, TEXTURE_2D, UNSIGNED_BYTE};

    Program::plain(gl, HEADER, SCREEN_VERT, PAINT_FRAG)?.bind(gl);
    let size = TEXTURE_SIZE;
    unsafe {
        let texture = gl.create_texture()?;
        gl.bind_texture(TEXTURE_2D, Some(texture));
        gl.tex_image_2d(TEXTURE_2D, 0, RGBA8 as i32, size, size, 0, RGBA, UNSIGNED_BYTE, None);

        gl.bind_framebuffer(FRAMEBUFFER, Some(gl.create_framebuffer()?));
        gl.framebuffer_texture_2d(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, Some(texture), 0);
        gl.viewport(0, 0, size, size);
        gl.draw_arrays(glow::TRIANGLES, 0, 3);
        gl.bind_framebuffer(FRAMEBUFFER, None);

        let trilinear = glow::LINEAR_MIPMAP_LINEAR as i32;
        gl.generate_mipmap(TEXTURE_2D);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MIN_FILTER, trilinear);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_WRAP_T, glow::CLAMP_TO_EDGE as i32);
        Ok(texture)
    }
}

const GRASS_VERT: &str = r"
layout(location = 0) in vec2 xz;
out vec3 root;

void main() {
    root = ground_at(xz);
}";

const GRASS_GEOM: &str = r"
layout(points) in;
layout(triangle_strip, max_vertices = 12) out;

const vec3 WIND = normalize(vec3(1.0, 0.0, 0.45));
in vec3 root[];
out vec3 light, fog;
out vec2 uv;

void main() {
    // A tuft well outside the view emits nothing.
    vec4 clip_position = view_projection * vec4(root[0], 1.0);
    if (abs(clip_position.x) > clip_position.w + 4.0) return;

    // The wave's crests run downwind, and noise keeps them from being straight.
    float phase = 0.7 * dot(root[0], WIND) + 7.0 * value_noise(root[0].xz / 11.0) - 1.8 * time;
    float wave = 0.5 + 0.5 * sin(phase);

    // Bent grass shows its pale side.
    vec3 sunlight = light_at(root[0]) * (0.45 + 0.75 * wave * wave);
    vec4 air = fog_at(root[0]);

    // The same root gives the same numbers in every frame.
    ivec2 seed = ivec2(root[0].xz * 256.0);
    float width = 1.0 + length(root[0].xz) / 70.0;

    for (int quad = 0; quad < 3; quad++) {
        float angle = radians(360.0 * hash(seed) + 120.0 * quad);
        float height = 0.75 + 0.6 * hash(seed + quad + 1);
        vec3 across = width * vec3(cos(angle), 0.0, sin(angle));
        vec3 up = height * normalize(vec3(0.0, 1.0, 0.0) + 0.7 * wave * WIND);

        // Every output is undefined after EmitVertex, so each corner sets them all.
        for (int corner = 0; corner < 4; corner++) {
            uv = vec2(corner % 2, corner / 2);
            light = sunlight * mix(0.05, 1.0, uv.y) * air.a;
            fog = air.rgb;
            gl_Position = view_projection * vec4(root[0] + (uv.x - 0.5) * across + uv.y * up, 1.0);
            EmitVertex();
        }
        EndPrimitive();
    }
}";

const GRASS_FRAG: &str = r"
uniform sampler2D tuft_texture;
uniform bool show_quads;
centroid in vec3 light, fog;
in vec2 uv;
out vec4 frag_colour;

void main() {
    vec4 texel = texture(tuft_texture, uv);
    if (show_quads) texel = vec4(uv, 0.2, 1.0);
    if (texel.a < 0.15) discard;

    // The texture is premultiplied by alpha, so that its empty texels do not darken the mipmaps.
    frag_colour = vec4(tone_map(texel.rgb / texel.a * light + fog), 1.3 * texel.a);
}";

// The rest is scenery.

const HEADER: &str = r"#version 330 core
uniform mat4 view_projection;
uniform vec3 view_position;
uniform float time;
const vec3 SUN = normalize(vec3(0.42, 0.15, -1.0));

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

// Swells near the camera, and hills far away.
vec3 ground_at(vec2 xz) {
    float away = length(xz);
    float swells = min(0.35 * away, 11.0) * (value_noise(xz / 34.0 + 12.4) - 0.75);
    float hills = smoothstep(120.0, 800.0, away) * 170.0 * (fbm(xz / 210.0, 4) - 0.3);
    return vec3(xz.x, swells + hills, xz.y);
}

// The sun is low, so it reaches only the slopes that lean towards it.
vec3 light_at(vec3 position) {
    float rise = (ground_at(position.xz + 3.0 * SUN.xz).y - position.y) / 3.0;
    return vec3(0.25, 0.3, 0.36) + vec3(2.1, 1.55, 0.8) * smoothstep(-0.05, 0.22, SUN.y - rise);
}

vec3 sky_colour(vec3 ray) {
    float sunward = 0.5 + 0.5 * dot(ray, SUN);
    vec3 horizon = mix(vec3(0.8, 0.62, 0.55), vec3(2.0, 1.1, 0.4), pow(sunward, 14.0));
    vec3 light = mix(vec3(0.08, 0.24, 0.55), horizon, exp(-7.0 * max(ray.y, 0.0)));
    return light + vec3(2.5, 1.5, 0.6) * pow(sunward, 400.0);
}

// The light that the air scatters in on the way to the camera, and its transmittance.
vec4 fog_at(vec3 position) {
    float transmittance = exp(-distance(position, view_position) / 1100.0);
    vec3 inscatter = sky_colour(normalize(position - view_position)) * vec3(0.55, 0.6, 0.95);
    return vec4(inscatter * (1.0 - transmittance), transmittance);
}

// From linear light to the screen's colours, with a filmic S-curve.
vec3 tone_map(vec3 light) {
    return smoothstep(-0.05, 1.0, pow(1.0 - exp(-max(light, 0.0)), vec3(0.55)));
}
";

const GROUND_VERT: &str = r"
uniform int quads;
out vec3 position;

void main() {
    // Each instance is one strip of a grid, whose quads grow with distance.
    vec2 grid = vec2(gl_VertexID / 2, gl_InstanceID + gl_VertexID % 2) * 2.0 / quads - 1.0;
    position = ground_at(1100.0 * grid * abs(grid));
    gl_Position = view_projection * vec4(position, 1.0);
}";

const GROUND_FRAG: &str = r"
in vec3 position;
out vec4 frag_colour;

void main() {
    float away = length(position.xz);
    vec3 straw = mix(vec3(0.02, 0.02, 0.006), vec3(0.16, 0.14, 0.04), smoothstep(5.0, 130.0, away));
    vec4 fog = fog_at(position);
    frag_colour = vec4(tone_map(straw * light_at(position) * fog.a + fog.rgb), 1.0);
}";

const SCREEN_VERT: &str = r"
out vec2 screen;

// A full-screen triangle, on the far plane.
void main() {
    screen = vec2(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1);
    gl_Position = vec4(screen, 1.0, 1.0);
}";

const SKY_FRAG: &str = r"
in vec2 screen;
out vec4 frag_colour;

void main() {
    vec4 far = inverse(view_projection) * vec4(screen, 1.0, 1.0);
    vec3 ray = normalize(far.xyz - view_position * far.w);
    vec3 light = sky_colour(ray) + 20.0 * smoothstep(0.9998, 0.9999, dot(ray, SUN));

    vec2 ceiling = vec2(0.7, 1.8) * ray.xz / (abs(ray.y) + 0.1) + 0.02 * time;
    float cover = smoothstep(0.5, 0.8, fbm(ceiling, 6)) * smoothstep(0.03, 0.2, ray.y);
    frag_colour = vec4(tone_map(mix(light, vec3(1.5, 0.85, 0.55) + light, cover)), 1.0);
}";

const PAINT_FRAG: &str = r"
in vec2 screen;
out vec4 frag_colour;

void main() {
    vec2 uv = 0.5 + 0.5 * screen;
    frag_colour = vec4(0.0);

    // Each blade is a parabola that tapers. One in three is a thin stalk with an ear of seeds.
    for (int blade = 0; blade < 42; blade++) {
        bool stalk = blade % 3 == 0;
        float t = uv.y / mix(stalk ? 0.7 : 0.35, stalk ? 0.98 : 0.8, hash(ivec2(blade, 1)));
        float foot = mix(0.2, 0.8, hash(ivec2(blade, 2)));
        float middle = foot + mix(-0.18, 0.18, hash(ivec2(blade, 3))) * t * t;

        float ear = stalk ? sin(radians(180.0) * clamp(5.0 * t - 4.0, 0.0, 1.0)) : 0.0;
        float seeds = 0.012 * ear * (1.0 - 0.5 * fract(45.0 * t));
        float width = stalk ? 0.002 + seeds : 0.007 * (1.0 - t * t);
        float cover = t < 1.0 ? smoothstep(-0.001, 0.001, width - abs(uv.x - middle)) : 0.0;

        vec3 leaf = mix(vec3(0.08, 0.16, 0.02), vec3(0.4, 0.33, 0.07), t * hash(ivec2(blade, 4)));
        vec3 paint = stalk ? mix(leaf, vec3(0.72, 0.52, 0.22), t * t * t) : leaf;
        paint *= mix(0.45, 1.1, hash(ivec2(blade, 5)));
        frag_colour = mix(frag_colour, vec4(paint, 1.0), cover);
    }
}";
