// Water as a participating medium: the more of it a ray crosses, the more of its own colour it shows.

#include "common/light.glsl"

uniform float water_height;
uniform vec3 water_colour;
uniform float clarity; // the length of water that hides everything
uniform bool depth_fade;

float murk_over(float crossed) {
    float clear = 1.0 - saturate(crossed / clarity);
    return depth_fade ? 1.0 - clear * clear * clear : 0.0;
}

// From above, the fade goes by depth. A diver looks through all the water up to the point or to the surface.
float murk_at(vec3 position) {
    float depth = water_height - position.y, dive = water_height - camera.y;
    float under = distance(camera, position) * (depth > 0.0 ? 1.0 : dive / max(dive - depth, 1e-6));
    return murk_over(dive > 0.0 ? 0.07 * under + 0.1 * clarity : depth);
}

// Fades a point of the bed. Red goes first, so the shallows turn green before they turn blue.
void drown(vec3 position, inout vec3 colour, inout vec3 normal) {
    float murk = murk_at(position);
    colour = mix(colour, water_colour, vec3(saturate(2.0 * murk), murk, murk));
    normal = mix(normal, UP, murk);
}
