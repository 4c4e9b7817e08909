//! A sea that is a window from above and a mirror from the side, from two render targets.
//!
//! Draw the world mirrored about sea level into one framebuffer object (FBO), with a clip distance
//! cutting off what lies under the surface. Draw it as it is into another. The water is then one
//! flat quad, which reads both at its own pixel, offset by ripples, and mixes them by a Fresnel term.
//!
//! After Andrea Tagliasacchi's terrain project for EPFL's Introduction to Computer Graphics (2015).

mod harness;

use glam::{Mat4, Vec3, vec3};
use glow::{Context, HasContext};
use harness::{Example, Frame, Program, Result};

/// The size of both targets, whatever the window's.
const TARGET_SIZE: (i32, i32) = (1280, 720);
/// The quads along a side of the land.
const LAND_QUADS: i32 = 320;

fn main() -> std::process::ExitCode {
    harness::run::<Demo>()
}

struct Demo {
    water: Program,
    land: Program,
    sky: Program,
    reflection: Target,
    refraction: Target,
}

impl Example for Demo {
    const TITLE: &str = "Water from two render targets (Space: show them, left and right)";
    const EYE: Vec3 = vec3(5.0, 11.0, 118.0);
    const TARGET: Vec3 = vec3(0.0, -1.0, 20.0);

    fn new(gl: &Context) -> Result<Self> {
        // Every vertex here is made from its number, but a core context still wants a VAO bound.
        unsafe { gl.bind_vertex_array(Some(gl.create_vertex_array()?)) };

        Ok(Self {
            water: Program::plain(gl, HEADER, WATER_VERT, WATER_FRAG)?,
            land: Program::plain(gl, HEADER, LAND_VERT, LAND_FRAG)?,
            sky: Program::plain(gl, HEADER, SKY_VERT, SKY_FRAG)?,
            reflection: Target::new(gl)?,
            refraction: Target::new(gl)?,
        })
    }

    fn draw(&self, gl: &Context, frame: &Frame) {
        // 1. The reflection. The sea lies at y = 0, so the mirror negates y.
        let mirrored_view = frame.view * Mat4::from_scale(vec3(1.0, -1.0, 1.0));
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.reflection.framebuffer));
            gl.viewport(0, 0, TARGET_SIZE.0, TARGET_SIZE.1);
            gl.enable(glow::CLIP_DISTANCE0);
        }
        self.draw_world(gl, frame, mirrored_view);
        unsafe { gl.disable(glow::CLIP_DISTANCE0) };

        // 2. The refraction: the world with no water. The bed's own shader tints it by depth.
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.refraction.framebuffer)) };
        self.draw_world(gl, frame, frame.view);

        // 3. The frame itself.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, None);
            gl.viewport(0, 0, frame.width, frame.height);
        }
        self.draw_world(gl, frame, frame.view);

        // 4. The water, which reads both targets.
        begin(gl, &self.water, frame, frame.view);
        self.water.set(gl, "reflection", 0);
        self.water.set(gl, "refraction", 1);
        self.water.set(gl, "show_targets", frame.switched);
        unsafe {
            gl.active_texture(glow::TEXTURE0);
            gl.bind_texture(glow::TEXTURE_2D, Some(self.reflection.texture));
            gl.active_texture(glow::TEXTURE1);
            gl.bind_texture(glow::TEXTURE_2D, Some(self.refraction.texture));
            gl.draw_arrays(glow::TRIANGLE_STRIP, 0, 4);
        }
    }
}

impl Demo {
    /// Everything but the water. It does not know which target it is drawing into.
    fn draw_world(&self, gl: &Context, frame: &Frame, view: Mat4) {
        unsafe {
            gl.clear(glow::DEPTH_BUFFER_BIT);
            gl.enable(glow::DEPTH_TEST);
            gl.depth_func(glow::LEQUAL);
        }

        begin(gl, &self.land, frame, view);
        self.land.set(gl, "quads", LAND_QUADS);
        self.land.set(gl, "mirrored", view.determinant() < 0.0);
        unsafe { gl.draw_arrays_instanced(glow::TRIANGLE_STRIP, 0, 2 * LAND_QUADS + 2, LAND_QUADS) };

        begin(gl, &self.sky, frame, view);
        unsafe { gl.draw_arrays(glow::TRIANGLES, 0, 3) };
    }
}

fn begin(gl: &Context, program: &Program, frame: &Frame, view: Mat4) {
    program.bind(gl);
    program.set(gl, "view_projection", frame.projection * view);
    program.set(gl, "view_position", view.inverse().w_axis.truncate());
    program.set(gl, "time", frame.time);
}

/// A texture that can be drawn into.
struct Target {
    framebuffer: glow::Framebuffer,
    texture: glow::Texture,
}

impl Target {
    fn new(gl: &Context) -> Result<Self> {
        use glow::{CLAMP_TO_EDGE, FRAMEBUFFER, RENDERBUFFER, RGBA, RGBA8, TEXTURE_2D, UNSIGNED_BYTE};

        // The colours will be read, so they go into a texture.
        let (width, height) = TARGET_SIZE;
        let texture = unsafe { gl.create_texture() }?;
        unsafe {
            gl.bind_texture(TEXTURE_2D, Some(texture));
            gl.tex_image_2d(TEXTURE_2D, 0, RGBA8 as i32, width, height, 0, RGBA, UNSIGNED_BYTE, None);
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MIN_FILTER, glow::LINEAR as i32);
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_WRAP_S, CLAMP_TO_EDGE as i32);
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_WRAP_T, CLAMP_TO_EDGE as i32);
        }

        // The depths are only tested, so a renderbuffer will do.
        let depth = Some(unsafe { gl.create_renderbuffer() }?);
        unsafe {
            gl.bind_renderbuffer(RENDERBUFFER, depth);
            gl.renderbuffer_storage(RENDERBUFFER, glow::DEPTH_COMPONENT24, width, height);
        }

        let framebuffer = unsafe { gl.create_framebuffer() }?;
        let status = unsafe {
            gl.bind_framebuffer(FRAMEBUFFER, Some(framebuffer));
            gl.framebuffer_texture_2d(FRAMEBUFFER, glow::COLOR_ATTACHMENT0, TEXTURE_2D, Some(texture), 0);
            gl.framebuffer_renderbuffer(FRAMEBUFFER, glow::DEPTH_ATTACHMENT, RENDERBUFFER, depth);
            gl.check_framebuffer_status(FRAMEBUFFER)
        };
        match status {
            glow::FRAMEBUFFER_COMPLETE => Ok(Self { framebuffer, texture }),
            _ => Err(format!("the driver refuses the render target: {status:#06x}").into()),
        }
    }
}

const WATER_VERT: &str = r"
out vec3 position;
out vec4 clip_position;

void main() {
    position = 2000.0 * vec3(gl_VertexID / 2 * 2 - 1, 0, gl_VertexID % 2 * 2 - 1);
    clip_position = view_projection * vec4(position, 1.0);
    gl_Position = clip_position;
}";

const WATER_FRAG: &str = r"
uniform sampler2D reflection, refraction;
uniform bool show_targets;
in vec3 position;
in vec4 clip_position;
out vec4 frag_colour;

// Two layers of noise that drift across each other. The quad stays flat; only its normal tilts.
float ripples(vec2 xz) {
    return fbm(xz * vec2(0.3, 0.55) + 0.3 * time, 3) + fbm(0.17 * xz - 0.2 * time, 2);
}

void main() {
    vec2 east = position.xz + vec2(0.1, 0.0), south = position.xz + vec2(0.0, 0.1);
    vec2 slope = (ripples(position.xz) - vec2(ripples(east), ripples(south))) / 0.1;
    slope *= 18.0 / (clip_position.w + 45.0);
    vec3 normal = normalize(vec3(slope.x, 1.0, slope.y));

    // Both pictures are read at this pixel. The offset dies away at the shore, or it would fetch land.
    float depth = -terrain_at(position.xz, 6).y;
    vec2 screen_uv = 0.5 + 0.5 * clip_position.xy / clip_position.w;
    vec2 offset = slope * smoothstep(0.0, 2.0, depth);
    vec3 reflected = texture(reflection, screen_uv + offset * vec2(0.08, 0.25)).rgb;
    vec3 refracted = texture(refraction, screen_uv + offset * 0.06).rgb;

    // Schlick's approximation of the Fresnel term: the flatter the view, the more of a mirror.
    vec3 to_camera = normalize(view_position - position);
    float fresnel = 0.02 + 0.8 * pow(1.0 - clamp(dot(normal, to_camera), 0.0, 1.0), 5.0);
    fresnel *= smoothstep(0.0, 0.5, depth);
    if (show_targets) fresnel = step(screen_uv.x, 0.5);

    // A Blinn-Phong specular highlight, and foam along the shore.
    float specular = pow(max(dot(normal, normalize(to_camera + SUN)), 0.0), 700.0);
    float foam = smoothstep(0.0, 0.15, 0.3 * fbm(1.5 * position.xz + 0.4 * time, 3) - depth);
    frag_colour = vec4(mix(mix(refracted, reflected, fresnel), vec3(1.0), 0.7 * foam) + specular, 1.0);
}";

const LAND_VERT: &str = r"
uniform int quads;
uniform bool mirrored;
out vec3 position;

void main() {
    // Each instance is one strip of a grid, whose quads grow with distance.
    vec2 grid = vec2(gl_VertexID / 2, gl_InstanceID + gl_VertexID % 2) * 2.0 / quads - 1.0;
    position = terrain_at(grid * (190.0 + 1800.0 * pow(abs(grid), vec2(5.0))), 7);
    gl_Position = view_projection * vec4(position, 1.0);

    // While GL_CLIP_DISTANCE0 is on, whatever has a negative distance is cut away. Some drivers
    // cut even while it is off, so the real world gets a distance that is never negative.
    gl_ClipDistance[0] = mirrored ? position.y : 1.0;
}";

const LAND_FRAG: &str = r"
in vec3 position;
out vec4 frag_colour;

void main() {
    vec3 here = terrain_at(position.xz, 9);
    vec3 east = terrain_at(position.xz + vec2(0.2, 0.0), 9) - here;
    vec3 south = terrain_at(position.xz + vec2(0.0, 0.2), 9) - here;
    vec3 normal = normalize(cross(south, east));

    // Sand, then forest, with rock wherever it is steep, and patches of reef under the sea.
    float clumps = fbm(0.9 * position.xz + vec2(0.0, position.y), 3);
    vec3 forest = mix(vec3(0.004, 0.025, 0.006), vec3(0.09, 0.15, 0.015), clumps * clumps * 2.0);
    vec3 albedo = mix(vec3(0.62, 0.52, 0.36), forest, smoothstep(0.7, 0.9, position.y + clumps - 0.5));
    albedo = mix(vec3(0.3, 0.25, 0.2) * clumps, albedo, smoothstep(0.4, 0.55, normal.y));
    float reef = smoothstep(0.55, 0.62, fbm(position.xz / 9.0, 5));
    albedo *= 1.0 - 0.85 * reef * smoothstep(1.0, 2.5, -position.y);

    vec3 light = albedo * (vec3(2.9, 2.6, 2.1) * max(dot(normal, SUN), 0.0) + vec3(0.25, 0.35, 0.5));

    // Caustics, and the Beer-Lambert law: water absorbs red first, and at last all but blue.
    float depth = max(-position.y, 0.0);
    float net = 1.0 - abs(value_noise(0.9 * position.xz + 0.5 * time) - value_noise(1.1 * position.zx - 0.4 * time));
    light *= 1.0 + 0.6 * min(depth, 1.0) * (pow(net, 10.0) - 0.3);
    light = mix(vec3(0.0, 0.06, 0.17), light, exp(-depth * vec3(1.2, 0.3, 0.26)));

    frag_colour = tone_map(mix(0.7 * FOG_COLOUR, light, exp(-distance(position, view_position) / 4000.0)));
}";

// The rest is scenery.

const HEADER: &str = r"#version 330 core
uniform mat4 view_projection;
uniform vec3 view_position;
uniform float time;
const vec3 SUN = normalize(vec3(0.7, 0.7, 0.15));
const vec3 FOG_COLOUR = vec3(0.7, 0.95, 1.3);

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

// Steep islands, each on a shelf of sand.
vec3 terrain_at(vec2 xz, int octaves) {
    float rough = fbm(xz / 42.0 + 4.0, octaves) - 0.5;
    float inland = 1.0 - distance(xz, vec2(-32.0, -25.0)) / 75.0;
    inland = max(inland, 0.7 - distance(xz, vec2(52.0, 5.0)) / 55.0);
    inland = max(inland, 1.0 - distance(xz, vec2(210.0, -420.0)) / 170.0);
    inland += 0.55 * rough;

    float shelf = 2.6 * inland - 0.5 + 2.0 * rough - 14.0 * smoothstep(0.9, 2.0, -inland);
    float ridges = 1.0 - abs(2.0 * fbm(xz / 26.0 + 1.5, octaves) - 1.0);
    float peak = 36.0 * smoothstep(0.25, 1.0, inland) * (0.25 + 0.75 * ridges * ridges);
    return vec3(xz.x, max(shelf, -20.0) + peak, xz.y);
}

// From linear light to the screen's colours, with a filmic S-curve.
vec4 tone_map(vec3 light) {
    return vec4(smoothstep(-0.05, 1.0, pow(1.0 - exp(-light), vec3(0.55))), 1.0);
}
";

const SKY_VERT: &str = r"
out vec3 direction;

// A full-screen triangle, on the far plane.
void main() {
    gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 1, 1);
    vec4 far = inverse(view_projection) * gl_Position;
    direction = far.xyz - view_position * far.w;

    // A distance that is switched on but not written is undefined.
    gl_ClipDistance[0] = 1.0;
}";

const SKY_FRAG: &str = r"
in vec3 direction;
out vec4 frag_colour;

void main() {
    vec3 ray = normalize(direction);
    vec3 air = mix(vec3(0.04, 0.22, 0.8), FOG_COLOUR, exp(-7.0 * abs(ray.y)));

    vec2 ceiling = 1.7 * ray.xz / (abs(ray.y) + 0.15) + 0.02 * time + 11.0;
    float cover = smoothstep(0.54, 0.72, fbm(ceiling, 6)) * smoothstep(0.0, 0.1, ray.y);
    float shade = smoothstep(0.5, 0.8, fbm(0.97 * ceiling + 0.3, 4));
    frag_colour = tone_map(mix(air, mix(vec3(3.0), vec3(0.9, 1.05, 1.35), shade), cover));
}";
