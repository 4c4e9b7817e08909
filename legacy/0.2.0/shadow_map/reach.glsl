// How far the shadow map reaches.

#include "stage/maths.glsl"
#include "stage/view.glsl"

uniform float shadow_reach;

// 1 near the camera, and 0 from the end of the last cascade on.
float shadow_map_share(vec3 position) {
    return 1.0 - ramp(0.7, 1.0, distance(position, camera) / shadow_reach);
}
