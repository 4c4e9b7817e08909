// The snowfall, as every stage sees it.

#include "stage/maths.glsl"

uniform sampler2D snow_map; // the depth of what is nearest the sky
uniform mat4 world_to_snow; // to the map's u, v and depth
uniform vec3 skyward;
uniform vec2 tap_step;
uniform float snow_bias;
uniform vec2 snow_line; // its lowest height, and one over its depth
uniform vec3 snow_colour;

// 0 below the snow line, 1 above it. `drift` moves the line down, by that many times its depth.
float snowfall_at(vec3 position, float drift) {
    return smooth_ramp(0.0, 1.0, (position.y - snow_line.x) * snow_line.y + drift);
}

// Leaves are not in the depth map, so they are told how much lies on them.
vec3 dust_with_snow(vec3 colour, float amount) {
    return mix(colour, 0.9 * snow_colour, 0.85 * smooth_ramp(0.55, 1.0, amount));
}
