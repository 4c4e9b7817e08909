// grass_geometry/tuft.geom without a geometry shader. Each record is a root, and has three quads.

#include "grass_geometry/tuft.glsl"
#include "route/quads.glsl"
#include "route/records.glsl"

void main() {
    Tuft tuft = tuft_at(record(quad_number() / 3).xyz);
    Quad quad = quad_of(tuft, quad_number() % 3);

    vec2 corner = vec2(corner_number() >> 1, 1 - (corner_number() & 1));
    place_corner(tuft, quad, corner);
}
