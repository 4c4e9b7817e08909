// The tessellator's stand-in: a ready-made grid, drawn once for each patch. Four records make a patch.

#include "common/lerp.glsl"
#include "fallback/records.glsl"

layout(location = 0) in vec2 grid_point; // whole numbers from 0 to grid_level

uniform float grid_level;
uniform int first_patch;

vec4 corner_of_patch(int corner) {
    return record(4 * (first_patch + gl_InstanceID) + corner);
}

vec2 bilinear(vec4 a, vec4 b, vec4 c, vec4 d, vec2 uv) {
    return lerp(lerp(a.xz, b.xz, uv.x), lerp(d.xz, c.xz, uv.x), uv.y);
}

// What gl_TessCoord would be. A division need not give exactly 1 at the far edge.
vec2 grid_uv() {
    return max(min(grid_point / grid_level, 1.0), step(grid_level, grid_point));
}
