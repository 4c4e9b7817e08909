// grass_geometry/tuft.geom without a geometry shader. Each record is a root, and has three quads.

#include "fallback/quads.glsl"
#include "fallback/records.glsl"
#include "fallback/tuft.glsl"

void main() {
    Tuft tuft = tuft_at(record(quad_number() / 3).xyz);
    Quad quad = quad_of(tuft, quad_number() % 3);

    vec2 uv = vec2(corner_number() >> 1, 1 - (corner_number() & 1));
    vec3 edge = mix(quad.bottom_edge, quad.top_edge, uv.y);
    write_corner(tuft, (uv.x - 0.5) * edge + uv.y * quad.top, quad.tile, uv);
}
