// Lifts each point that the tessellator makes onto the waves.

#include "common/patch.glsl"
#include "water_waves/waves.glsl"

layout(quads, equal_spacing, ccw) in;

in vec4 corner[];

void main() {
    emit_point(place_in_patch(corner[0], corner[1], corner[2], corner[3], gl_TessCoord.xy));
}
