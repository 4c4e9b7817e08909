// Runs once for each point that the tessellator makes. gl_TessCoord says where in the patch it lies.

#include "stage/patch.glsl"
#include "terrain_patches/point.glsl"

// SPACING is equal_spacing, or fractional_even_spacing where levels go by distance: new points then slide out of
// old ones as the level grows, so nothing pops.
layout(quads, SPACING, ccw) in;

in vec4 corner[];

void main() {
    vec2 place = place_in_patch(corner[0], corner[1], corner[2], corner[3], gl_TessCoord.xy);
    emit_point(place, gl_TessLevelInner[0]);
}
