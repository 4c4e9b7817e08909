// The tessellator's stand-in on GL 3.3: a ready-made grid, drawn once for each patch.

#include "common/patch.glsl"
#include "common/view.glsl"

layout(location = 0) in vec2 grid_point; // whole numbers from 0 to grid_level
layout(location = 1) in vec4 corner_a;
layout(location = 2) in vec4 corner_b;
layout(location = 3) in vec4 corner_c;
layout(location = 4) in vec4 corner_d;

uniform float grid_level;

// Moves a grid point onto a line cut into `level` parts. Between two powers of two, each new point slides out of
// its neighbour, so nothing pops; and every grid fine enough for the level lands on the same points.
vec2 snapped(vec2 uv, float level) {
    float coarse = exp2(floor(log2(level)));
    vec2 from = floor(uv * coarse) / coarse;
    vec2 to = floor(uv * coarse * 2.0) / (coarse * 2.0);
    return from + (to - from) * saturate(level / coarse - 1.0);
}

// This vertex's place, and its patch's level.
vec2 grid_place(out float level) {
    vec4 edges = edge_levels(corner_a, corner_b, corner_c, corner_d, camera);
    level = inner_level(edges);
    vec2 uv = mix(grid_point / grid_level, vec2(1.0), equal(grid_point, vec2(grid_level)));
    if (segments_per_radian > 0.0) {
        uv = snapped(uv, uv.x == 0.0 ? edges.x : uv.y == 0.0 ? edges.y : uv.x == 1.0 ? edges.z : uv.y == 1.0 ? edges.w : level);
    }
    return place_in_patch(corner_a, corner_b, corner_c, corner_d, uv);
}
