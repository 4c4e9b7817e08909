// Runs once for each point that the tessellator makes. gl_TessCoord says where in the patch it lies.

#include "common/patch.glsl"
#include "terrain_patches/point.glsl"

#ifdef BY_DISTANCE
// New points slide out of old ones as the level grows, so nothing pops.
layout(quads, fractional_even_spacing, ccw) in;
#else
layout(quads, equal_spacing, ccw) in;
#endif

in vec4 corner[];

void main() {
    emit_point(place_in_patch(corner[0], corner[1], corner[2], corner[3], gl_TessCoord.xy), gl_TessLevelInner[0]);
}
