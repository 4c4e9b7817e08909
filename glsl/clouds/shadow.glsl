// The clouds' shadows.

#include "clouds/layer.glsl"
#include "common/maths.glsl"

uniform sampler2D cloud_shadow_map;
uniform float cloud_shadow_strength;

// The fraction of the sunlight that reaches a point: the shadow map, where the ray to the sun enters the layer.
float sun_transmittance(vec3 position) {
    vec3 at_base = position + to_sun * (cloud_base - position.y) / max(to_sun.y, 0.05);
    float transmittance = textureLod(cloud_shadow_map, world_to_layer(at_base).xz, 0.0).r;

    // A peak that stands in the layer has less of it overhead.
    return mix(transmittance, 1.0, ramp(0.0, 0.5, world_to_layer(position).y));
}

float cloud_shadow(vec3 position) {
    return mix(1.0, sun_transmittance(position), cloud_shadow_strength);
}
