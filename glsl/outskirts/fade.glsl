// The outskirts end too, so they must be lost in the fog before they do.

#include "common/maths.glsl"

uniform vec2 outskirts_middle;
uniform float outskirts_radius;

// 0 over the map, and 1 on the largest circle that the outskirts hold.
float outskirts_fade(vec3 position) {
    return smooth_ramp(0.5, 0.97, distance(position.xz, outskirts_middle) / outskirts_radius);
}
