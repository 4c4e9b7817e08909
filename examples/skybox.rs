//! A skybox: a whole world that is endlessly far away, for one texture read a pixel.
//!
//! What is far enough depends only on direction, and a cube map is a texture read with a direction.
//! Draw a cube from inside, leave the translation out of the view so that it travels with the eye,
//! and put it on the far plane so that it is shaded only where nothing else was drawn. A mirror
//! reads the same map with its reflected ray.

mod harness;

use glam::{Mat3, Mat4, Vec3, vec3};
use glow::{Context, HasContext};
use harness::{Example, Frame, Program, Result};

/// The side of a face of the cube map, in texels.
const FACE_SIZE: i32 = 1024;
/// The quads round a mirror, each way.
const SEGMENTS: i32 = 96;

fn main() -> std::process::ExitCode {
    harness::run::<Demo>()
}

struct Demo {
    sky: Program,
    mirror: Program,
    cube_map: glow::Texture,
}

impl Example for Demo {
    const TITLE: &str = "Skybox (Space: show the cube)";
    const EYE: Vec3 = vec3(-1.2, -0.3, 7.5);
    const TARGET: Vec3 = vec3(-1.2, 0.35, 0.0);

    fn new(gl: &Context) -> Result<Self> {
        // Every vertex here is made from its number, but a core context still wants a VAO bound.
        unsafe { gl.bind_vertex_array(Some(gl.create_vertex_array()?)) };

        Ok(Self {
            sky: Program::plain(gl, HEADER, SKY_VERT, SKY_FRAG)?,
            mirror: Program::plain(gl, HEADER, MIRROR_VERT, MIRROR_FRAG)?,
            cube_map: paint_cube_map(gl)?,
        })
    }

    fn draw(&self, gl: &Context, frame: &Frame) {
        // The sky covers every pixel that is left, so the colours need no clearing.
        unsafe {
            gl.clear(glow::DEPTH_BUFFER_BIT);
            gl.enable(glow::DEPTH_TEST);
            gl.bind_texture(glow::TEXTURE_CUBE_MAP, Some(self.cube_map));
        }

        self.draw_mirrors(gl, frame);

        // The sky turns with the camera, but does not move with it.
        let rotation = Mat4::from_mat3(Mat3::from_mat4(frame.view));
        self.sky.bind(gl);
        self.sky.set(gl, "view_projection", frame.projection * rotation);
        self.sky.set(gl, "show_cube", frame.switched);

        // Its depth is exactly 1, as is the cleared buffer's, so "less" would never pass.
        unsafe {
            gl.depth_func(glow::LEQUAL);
            gl.draw_arrays_instanced(glow::TRIANGLE_STRIP, 0, 4, 6);
            gl.depth_func(glow::LESS);
        }
    }
}

impl Demo {
    /// A silver ball in a copper ring. Both are tori: the ball's hole has shrunk to nothing.
    fn draw_mirrors(&self, gl: &Context, frame: &Frame) {
        let tilt = Mat4::from_rotation_y(0.3 * frame.time + 0.5) * Mat4::from_rotation_z(0.45);
        let program = &self.mirror;
        program.bind(gl);
        program.set(gl, "view_projection", frame.projection * frame.view);
        program.set(gl, "model", tilt * Mat4::from_rotation_x(0.25));
        program.set(gl, "view_position", frame.eye);
        program.set(gl, "segments", SEGMENTS);

        let ball = (0.0_f32, 1.15_f32, vec3(1.15, 1.1, 1.1));
        let ring = (1.75, 0.13, vec3(1.7, 1.0, 0.5));
        for (ring_radius, tube_radius, tint) in [ball, ring] {
            program.set(gl, "ring_radius", ring_radius);
            program.set(gl, "tube_radius", tube_radius);
            program.set(gl, "tint", tint);
            unsafe { gl.draw_arrays_instanced(glow::TRIANGLE_STRIP, 0, 2 * SEGMENTS + 2, SEGMENTS) };
        }
    }
}

/// Makes the cube map. With six photographs, pass their pixels in place of `None`, and stop there.
fn paint_cube_map(gl: &Context) -> Result<glow::Texture> {
    use glow::{COLOR_ATTACHMENT0, FRAMEBUFFER, RGBA, TEXTURE_CUBE_MAP, UNSIGNED_BYTE};

    // The faces are numbered +x, -x, +y, -y, +z, -z.
    let faces = (0..6).map(|face| glow::TEXTURE_CUBE_MAP_POSITIVE_X + face);
    let texture = unsafe { gl.create_texture() }?;
    unsafe { gl.bind_texture(TEXTURE_CUBE_MAP, Some(texture)) };
    for face in faces.clone() {
        let (format, size) = (glow::RGBA8 as i32, FACE_SIZE);
        unsafe { gl.tex_image_2d(face, 0, format, size, size, 0, RGBA, UNSIGNED_BYTE, None) };
    }

    // Draw the scenery into each face in turn. It is done once, so it may be as dear as we like.
    let painter = Program::plain(gl, HEADER, PAINT_VERT, PAINT_FRAG)?;
    painter.bind(gl);
    unsafe {
        gl.bind_framebuffer(FRAMEBUFFER, Some(gl.create_framebuffer()?));
        gl.viewport(0, 0, FACE_SIZE, FACE_SIZE);
        for (number, face) in (0..).zip(faces) {
            gl.framebuffer_texture_2d(FRAMEBUFFER, COLOR_ATTACHMENT0, face, Some(texture), 0);
            painter.set(gl, "face", number);
            gl.draw_arrays(glow::TRIANGLE_STRIP, 0, 4);
        }
        gl.bind_framebuffer(FRAMEBUFFER, None);
    }

    // A mirror shrinks the sky, so it needs mipmaps. Filtering across the edges hides the seams.
    let trilinear = glow::LINEAR_MIPMAP_LINEAR as i32;
    unsafe {
        gl.generate_mipmap(TEXTURE_CUBE_MAP);
        gl.tex_parameter_i32(TEXTURE_CUBE_MAP, glow::TEXTURE_MIN_FILTER, trilinear);
        gl.enable(glow::TEXTURE_CUBE_MAP_SEAMLESS);
    }
    Ok(texture)
}

const HEADER: &str = r"#version 330 core
uniform mat4 view_projection;
uniform samplerCube sky;

// The point of the cube at (s, t) of a face, both from -1 to 1, as OpenGL lays the faces out.
vec3 cube_point(int face, float s, float t) {
    vec3 points[6] = vec3[](vec3(1, -t, -s), vec3(-1, -t, s), vec3(s, 1, t),
                            vec3(s, -1, -t), vec3(s, -t, 1), vec3(-s, -t, -1));
    return points[face];
}

const vec2 CORNERS[4] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(-1, 1), vec2(1, 1));
";

const SKY_VERT: &str = r"
out vec3 direction;

void main() {
    vec2 corner = CORNERS[gl_VertexID];
    direction = cube_point(gl_InstanceID, corner.x, corner.y);

    // Depth is z / w, so z = w is the far plane.
    gl_Position = (view_projection * vec4(direction, 1.0)).xyww;
}";

const SKY_FRAG: &str = r"
uniform bool show_cube;
in vec3 direction;
out vec4 frag_colour;

void main() {
    frag_colour = texture(sky, direction);

    // The direction's largest component picks the face: red for x, green for y, blue for z.
    vec3 face = step(0.999, abs(direction));
    if (show_cube) frag_colour.rgb = mix(frag_colour.rgb, face, 0.3);
}";

const MIRROR_VERT: &str = r"
uniform mat4 model;
uniform int segments;
uniform float ring_radius, tube_radius;
out vec3 position, normal;

void main() {
    // Each instance is one strip of a grid, which is wrapped round both ways.
    vec2 angle = vec2(gl_VertexID / 2, gl_InstanceID + gl_VertexID % 2) * radians(360.0) / segments;
    vec3 outward = vec3(cos(angle.x), 0.0, sin(angle.x));
    vec3 round_tube = outward * cos(angle.y) + vec3(0.0, sin(angle.y), 0.0);

    normal = mat3(model) * round_tube;
    position = mat3(model) * (outward * ring_radius + round_tube * tube_radius);
    gl_Position = view_projection * vec4(position, 1.0);
}";

const MIRROR_FRAG: &str = r"
uniform vec3 view_position, tint;
in vec3 position, normal;
out vec4 frag_colour;

void main() {
    vec3 ray = reflect(normalize(position - view_position), normalize(normal));
    frag_colour = vec4(tint * texture(sky, ray).rgb, 1.0);
}";

const PAINT_VERT: &str = r"
uniform int face;
out vec3 direction;

void main() {
    vec2 corner = CORNERS[gl_VertexID];
    direction = cube_point(face, corner.x, corner.y);
    gl_Position = vec4(corner, 0.0, 1.0);
}";

/// Nothing below is about skyboxes: it stands in for the photographer.
const PAINT_FRAG: &str = r"
const vec3 SUN = normalize(vec3(-0.36, 0.115, -1.0));
in vec3 direction;
out vec4 frag_colour;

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

vec3 sky_colour(vec3 ray) {
    float sunward = 0.5 + 0.5 * dot(ray, SUN);
    vec3 horizon = mix(vec3(0.75, 0.42, 0.5), vec3(1.9, 0.72, 0.2), pow(sunward, 9.0));
    vec3 light = mix(vec3(0.04, 0.13, 0.38), horizon, exp(-7.0 * ray.y));
    return light + vec3(2.0, 1.0, 0.3) * pow(sunward, 500.0);
}

vec3 scenery(vec3 ray) {
    vec3 light = sky_colour(ray) + vec3(30, 20, 8) * smoothstep(0.99975, 0.99985, dot(ray, SUN));

    // Clouds lie on a ceiling, and are bright where they thin out towards the sun.
    vec2 ceiling = 1.3 * ray.xz / (ray.y + 0.12) + vec2(4.0, 9.0);
    float cloud = fbm(ceiling, 7);
    float lit = clamp(0.35 + 5.0 * (cloud - fbm(ceiling + 0.2 * SUN.xz, 4)), 0.0, 1.0);
    vec3 glow = vec3(1.5, 0.55, 0.3) * (0.7 + 1.5 * pow(max(dot(ray, SUN), 0.0), 8.0));
    vec3 cloud_light = mix(vec3(0.13, 0.1, 0.2), glow, lit * lit);
    light = mix(light, cloud_light, smoothstep(0.5, 0.68, cloud) * smoothstep(0.04, 0.2, ray.y));

    // Four ranges, each nearer, lower and darker than the last, with mist at their feet.
    vec2 bearing = normalize(ray.xz);
    for (float range = 0.0; range < 4.0; range++) {
        float shape = fbm(bearing * (5.0 - 0.6 * range) + 11.0 * range + 3.0, 7);
        float crest = (0.2 - 0.02 * range) * (shape - 0.085 * range);
        float fog = pow(0.4, range + 1.0) * (1.0 + 0.9 * (1.0 - min(ray.y / max(crest, 1e-3), 1.0)));
        vec3 rock = mix(vec3(0.006, 0.009, 0.022), sky_colour(ray) * vec3(0.6, 0.55, 0.9), fog);
        light = mix(light, rock, smoothstep(-0.0008, 0.0008, crest - ray.y));
    }
    return light;
}

void main() {
    vec3 ray = normalize(direction);
    vec3 tint = vec3(1.0);

    // Below the horizon lies a lake, which shows the same scenery, rippled and darker.
    if (ray.y < 0.0) {
        vec2 lake = ray.xz / (0.01 - ray.y);
        float ripple = (fbm(lake * vec2(2.0, 7.0), 3) - 0.5) * min(-ray.y, 0.2);
        tint = mix(vec3(0.16, 0.27, 0.36), vec3(0.8), pow(1.0 + ray.y, 6.0));
        ray = normalize(vec3(ray.x, 0.45 * ripple - ray.y, ray.z));
    }
    frag_colour = vec4(pow(1.0 - exp(-1.35 * tint * scenery(ray)), vec3(0.52)), 1.0);
}";
