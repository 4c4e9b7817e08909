// The clouds' shadows.

#include "stage/maths.glsl"
#include "clouds/layer.glsl"

uniform sampler2D cloud_shade;
uniform float shade_depth;

// The share of the sunlight that the clouds let through to a point: that of its sunbeam, where it leaves the layer.
float sunbeam_at(vec3 position) {
    vec3 at_base = position + to_sun * (cloud_base - position.y) / max(to_sun.y, 0.05);
    float through = textureLod(cloud_shade, in_layer(at_base).xz, 0.0).r;

    // A peak that stands in the layer has less of it overhead.
    return mix(through, 1.0, ramp(0.0, 0.5, in_layer(position).y));
}

float between_clouds(vec3 position) {
    return mix(1.0, sunbeam_at(position), shade_depth);
}
