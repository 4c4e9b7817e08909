// Shadows fade out towards the shadow distance.

#include "common/camera.glsl"
#include "common/maths.glsl"

uniform float shadow_distance;

// 1 near the camera, and 0 from the end of the last cascade on.
float shadow_fade(vec3 position) {
    return 1.0 - ramp(0.7, 1.0, distance(position, lod_origin) / shadow_distance);
}
