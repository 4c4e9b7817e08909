// How finely a patch is cut, and where its points lie.
// A corner is a place in x and z, with its level in y and the roughness of the ground round it in w.

#include "common/land.glsl"

uniform float highest_level;
uniform float segments_per_radian; // 0 gives every edge the highest level

// An edge's level depends on nothing but its two ends, in either order. The patches on both sides of it therefore
// cut it alike, and no crack opens between them.
float edge_level(vec4 from, vec4 to, vec3 viewpoint) {
    if (segments_per_radian == 0.0) return highest_level;
    float span = length((to - from).xyz * land_size);
    float range = distance(land_corner + 0.5 * (from + to).xyz * land_size, viewpoint);
    // Level 0 would drop the patch.
    return clamp(segments_per_radian * 0.5 * (from.w + to.w) * span / max(range, 1e-6), min(2.0, highest_level), highest_level);
}

// The levels of the edges at u = 0, v = 0, u = 1 and v = 1: the order of gl_TessLevelOuter.
vec4 edge_levels(vec4 a, vec4 b, vec4 c, vec4 d, vec3 viewpoint) {
    return vec4(edge_level(a, d, viewpoint), edge_level(a, b, viewpoint), edge_level(b, c, viewpoint), edge_level(d, c, viewpoint));
}

float inner_level(vec4 edges) {
    return max(max(edges.x, edges.y), max(edges.z, edges.w));
}

// Written out, because mix() need not give exactly `to` at 1, and neighbours must agree to the last bit.
vec2 between(vec2 from, vec2 to, float t) {
    return t == 1.0 ? to : from + (to - from) * t;
}

vec2 place_in_patch(vec4 a, vec4 b, vec4 c, vec4 d, vec2 uv) {
    return between(between(a.xz, b.xz, uv.x), between(d.xz, c.xz, uv.x), uv.y);
}
