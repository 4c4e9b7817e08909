// terrain_patches/terrain.tesc and terrain.tese without a tessellator.

#include "common/surface.glsl"
#include "common/terrain.glsl"
#include "fallback/patch_grid.glsl"
#include "terrain_patches/normal.glsl"

uniform float max_level;
uniform float segments_per_radian;

float edge_level(vec4 from, vec4 to) {
    if (segments_per_radian == 0.0) return max_level;

    precise vec4 middle = 0.5 * (from + to);
    precise vec3 edge = (to - from).xyz * terrain_size;
    precise vec3 from_camera = terrain_origin + middle.xyz * terrain_size - lod_origin;
    precise float level = segments_per_radian * middle.w * length(edge) / max(length(from_camera), 1e-6);

    // Level 0 would drop the patch.
    return clamp(level, min(2.0, max_level), max_level);
}

// Geomorphing: moves a grid point onto a line of `level` segments. Between two powers of two, each new point slides
// out of its neighbour, so nothing pops; and every grid fine enough for the level lands on the same points.
vec2 geomorph(vec2 uv, float level) {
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

    float along_u = max(edge_level(a, b), edge_level(d, c));
    float along_v = max(edge_level(a, d), edge_level(b, c));
    float inner = max(along_u, along_v);

    // `precise` does nothing here. But both patches at an edge run this one call on it, and so get the same level.
    bool on_side = uv.x == 0.0 || uv.x == 1.0;
    bool on_edge = on_side || uv.y == 0.0 || uv.y == 1.0;
    vec4 from = on_side ? (uv.x == 0.0 ? a : b) : (uv.y == 0.0 ? a : d);
    vec4 to = on_side ? (uv.x == 0.0 ? d : c) : (uv.y == 0.0 ? b : c);
    float level = on_edge ? edge_level(from, to) : inner;
    if (segments_per_radian > 0.0) uv = geomorph(uv, level);

    vec2 map_uv = bilinear(a, b, c, d, uv);
    float height = height_at(map_uv);
    vec3 position = map_to_world(map_uv, height);

    pass_surface(position, normal_at(map_uv), map_uv, height);
    surface.tess_level = inner;
    gl_Position = view_projection * vec4(position, 1.0);
}
