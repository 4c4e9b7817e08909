// The shape of a tuft, worked out from nothing but its root and the time.

#include "stage/grass.glsl"
#include "hook/gusts.glsl"
#include "grass_geometry/random.glsl"

uniform float quad_width;
uniform vec2 quad_heights; // the least and the greatest
uniform float tiles;       // how many of the atlas's four to pick from
uniform float bend;
uniform float wave_frequency;
uniform float wave_phase;
uniform float twist; // how far each quad's top edge is turned against its bottom edge

// Quirks. The original has false and 0.
uniform bool scattered;
uniform float first_seed;

struct Tuft {
    vec3 root;
    float turn;
    vec3 lean; // how far the wind pushes its top
    float size;
    TuftLight light;
};

struct Quad {
    float tile;
    vec3 bottom_edge;
    vec3 top_edge;
    vec3 rise; // from the middle of the one to the middle of the other
};

// A wave runs over the meadow, and bends grass more with the wind than against it.
vec3 lean_at(vec3 root) {
    float wave = 0.5 + sin(dot(root.xz, wind_heading) * wave_frequency + wave_phase);
    if (wave < 0.0) wave *= 2.0 / 3.0;
    return bend * with_gusts(wave, root.xz, 0.0, 1.5) * downwind();
}

Tuft tuft_at(vec3 root) {
    float turn = scattered ? 6.283 * two_random_numbers(-root).x : 0.0;
    return Tuft(root, turn, lean_at(root), growth(root), light_tuft(root, reach));
}

vec3 edge_at(float angle) {
    return quad_width * vec3(cos(angle), 0.0, sin(angle));
}

// Quads 1 and 2 cross quad 0 at 45 degrees, one each way.
Quad quad_of(Tuft tuft, int number) {
    float angle = tuft.turn + 3.1415 / 4.0 * (number == 2 ? -1.0 : float(number));

    // The root is the seed, so the quad has the same tile and height in every frame.
    vec2 random = two_random_numbers((first_seed + float(number)) * tuft.root);
    float tile = min(floor(tiles * random.x), 3.0);
    float height = mix(quad_heights.x, quad_heights.y, random.y);

    return Quad(tile, edge_at(angle), edge_at(angle + twist), height * UP + tuft.lean);
}

// `corner` runs from 0, 0 at the bottom left to 1, 1 at the top right. The wind moves only the top.
void place_corner(Tuft tuft, Quad quad, vec2 corner) {
    vec3 edge = mix(quad.bottom_edge, quad.top_edge, corner.y);
    vec3 offset = (corner.x - 0.5) * edge + corner.y * quad.rise;
    vec2 uv = vec2((quad.tile + corner.x) / 4.0, corner.y);

    emit_blade(tuft.root + tuft.size * offset, uv, tuft.light);
}
