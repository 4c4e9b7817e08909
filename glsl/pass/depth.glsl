// For a pass of your own: reading "frame.depth". linear_depth(depth) is the distance along the view axis.

#include "common/depth.glsl"

uniform mat4 clip_to_world;

// The point of the world that lies at this place of the screen, in 0..1, and has this depth.
vec3 world_position(vec2 screen_uv, float depth) {
    vec4 point = clip_to_world * vec4(2.0 * vec3(screen_uv, depth) - 1.0, 1.0);
    return point.xyz / point.w;
}
