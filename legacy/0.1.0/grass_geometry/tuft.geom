// One root in, three crossed quads out.

#include "common/grass.glsl"
#include "common/wind.glsl"
#include "grass_geometry/random.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 24) out;

uniform int corners;       // 4 for a whole quad, 8 for one trimmed to its tuft
uniform vec2 outlines[32]; // those corners for each tile, in strip order
uniform float quad_width;
uniform vec2 quad_heights;
uniform float tiles;
uniform float first_seed;
uniform bool scattered;
uniform float bend;
uniform float wave_frequency;
uniform float wave_phase;
uniform float twist;

in vec3 root[];

vec3 level_direction(float angle) {
    return vec3(cos(angle), 0.0, sin(angle));
}

// How far the wind pushes the tops. A wave runs over the meadow, and bends grass more with the wind than against it.
vec3 push() {
    float wave = 0.5 + sin(dot(root[0].xz, wind_heading) * wave_frequency + wave_phase);
    wave *= wave < 0.0 ? 2.0 / 3.0 : 1.0;
#ifdef GUSTS
    wave = mix(wave, 1.5 * gust_at(root[0].xz), gust_share);
#endif
    return bend * wave * vec3(wind_heading.x, 0.0, wind_heading.y);
}

void emit_quad(float number, float angle, vec3 lean, float size) {
    vec2 chance = two_random_numbers((first_seed + number) * root[0]);
    int tile = min(int(tiles * chance.x), 3);
    vec3 rise = lean + UP * (quad_heights.x + (quad_heights.y - quad_heights.x) * chance.y);
    vec3 bottom_edge = quad_width * level_direction(angle);
    vec3 top_edge = quad_width * level_direction(angle + twist);

    for (int corner = 0; corner < corners; ++corner) {
        vec2 spot = outlines[corners * tile + corner];
        // With its top edge turned, the quad is two flat triangles that meet along x = y.
        vec3 local = (spot.x - 0.5) * bottom_edge + spot.y * rise + (min(spot.x, spot.y) - 0.5 * spot.y) * (top_edge - bottom_edge);
        emit_blade(root[0] + size * local, root[0], vec2((float(tile) + spot.x) / 4.0, spot.y));
        EmitVertex();
    }
    EndPrimitive();
}

void main() {
    const float EIGHTH_TURN = 3.1415 / 4.0;
    float turn = scattered ? 6.283 * two_random_numbers(-root[0]).x : 0.0;
    vec3 lean = push();
    float size = growth(root[0]);
    emit_quad(0.0, turn, lean, size);
    emit_quad(1.0, turn + EIGHTH_TURN, lean, size);
    emit_quad(2.0, turn - EIGHTH_TURN, lean, size);
}
