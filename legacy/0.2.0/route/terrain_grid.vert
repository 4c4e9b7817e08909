// terrain_patches/terrain.tesc and terrain.tese without a tessellator.

#include "route/patch_grid.glsl"
#include "terrain_patches/edge_level.glsl"
#include "terrain_patches/point.glsl"

// Moves a grid point onto a line cut into `level` parts. Between two powers of two, each new point slides out of
// its neighbour, so nothing pops; and every grid fine enough for the level lands on the same points.
vec2 snapped(vec2 uv, float level) {
    float coarse = exp2(floor(log2(level)));
    vec2 from = floor(uv * coarse) / coarse;
    vec2 to = floor(uv * coarse * 2.0) / (coarse * 2.0);
    return from + (to - from) * saturate(level / coarse - 1.0);
}

void main() {
    vec4 a = corner_of_patch(0);
    vec4 b = corner_of_patch(1);
    vec4 c = corner_of_patch(2);
    vec4 d = corner_of_patch(3);
    vec2 uv = grid_uv();

    float along_u = max(edge_level(a, b, camera), edge_level(d, c, camera));
    float along_v = max(edge_level(a, d, camera), edge_level(b, c, camera));
    float inside = max(along_u, along_v);

    // There is no `precise` here. But both patches at an edge run this one call on it, and so get the same level.
    bool on_side = uv.x == 0.0 || uv.x == 1.0;
    bool on_edge = on_side || uv.y == 0.0 || uv.y == 1.0;
    vec4 from = on_side ? (uv.x == 0.0 ? a : b) : (uv.y == 0.0 ? a : d);
    vec4 to = on_side ? (uv.x == 0.0 ? d : c) : (uv.y == 0.0 ? b : c);
    float level = on_edge ? edge_level(from, to, camera) : inside;

    if (segments_per_radian > 0.0) uv = snapped(uv, level);
    emit_point(place_in_patch(a, b, c, d, uv), inside);
}
