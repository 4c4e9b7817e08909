// How finely an edge is cut: into segments of about the same length on screen, and fewer where the ground is smooth.
// An end is a place in x and z, with the ground's level in y and its roughness in w.

#include "stage/land.glsl"

uniform float highest_level;
uniform float segments_per_radian; // 0 gives every edge the highest level

// The level depends on nothing but the edge's two ends, in either order. The patches on both sides of it therefore
// cut it alike, and no crack opens between them.
float edge_level(vec4 from, vec4 to, vec3 viewpoint) {
    if (segments_per_radian == 0.0) return highest_level;

    precise vec4 middle = 0.5 * (from + to);
    precise vec3 along = (to - from).xyz * land_size;
    precise vec3 away = land_corner + middle.xyz * land_size - viewpoint;
    precise float level = segments_per_radian * middle.w * length(along) / max(length(away), 1e-6);

    // Level 0 would drop the patch.
    return clamp(level, min(2.0, highest_level), highest_level);
}
