// The tuft of grass_geometry/tuft.geom, for shaders that make its corners in another order.

#include "common/grass.glsl"
#include "grass_geometry/hash.glsl"
#include "hook/gusts.glsl"

uniform float quad_width;
uniform vec2 quad_heights;
uniform float tile_count;
uniform float bend;
uniform float wave_frequency;
uniform float wave_phase;
uniform float twist;

out vec2 atlas_uv;

struct Tuft {
    vec3 root;
    float angle;
    vec3 lean;
    float scale;
    TuftLight light;
};

struct Quad {
    float tile;
    vec3 bottom_edge;
    vec3 top_edge;
    vec3 top; // the middle of the top edge, from the root
};

vec3 wind_lean(vec3 position) {
    float wave = 0.5 + sin(dot(position.xz, wind_direction) * wave_frequency + wave_phase);
    if (wave < 0.0) wave *= 2.0 / 3.0;
    return bend * with_gusts(wave, position.xz, 0.0, 1.5) * downwind();
}

Tuft tuft_at(vec3 root) {
    return Tuft(root, random_angle(root), wind_lean(root), distance_fade(root), light_tuft(root, draw_distance));
}

Quad quad_of(Tuft tuft, int number) {
    float angle = tuft.angle + EIGHTH_TURN * (number == 2 ? -1.0 : float(number));

    vec2 random = hash2(quad_seed(tuft.root, number));
    float tile = min(floor(tile_count * random.x), 3.0);
    float height = mix(quad_heights.x, quad_heights.y, random.y);

    vec3 bottom_edge = quad_width * vec3(cos(angle), 0.0, sin(angle));
    vec3 top_edge = quad_width * vec3(cos(angle + twist), 0.0, sin(angle + twist));
    return Quad(tile, bottom_edge, top_edge, height * UP + tuft.lean);
}

void write_corner(Tuft tuft, vec3 offset, float tile, vec2 uv) {
    vec3 position = tuft.root + tuft.scale * offset;
    gl_Position = view_projection * vec4(position, 1.0);
    atlas_uv = vec2((tile + uv.x) / 4.0, uv.y);
    pass_blade(position, uv.y, tuft.light);
}
