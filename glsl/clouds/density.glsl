// Where there is cloud. Points are those of `world_to_layer`, and distances are in texels of the distance field.

#include "clouds/layer.glsl"
#include "common/maths.glsl"

uniform sampler3D distance_field;
uniform sampler3D worley_noise; // Worley, "A Cellular Texture Basis Function", 1996
uniform float noise_strength;
uniform float noise_scroll;
uniform float cloud_density;

const vec3 TEXELS = vec3(256.0, 32.0, 256.0);
const float FARTHEST = 5.0;
// How far noise can bulge out of a cloud.
const float BULGE = 1.3;

// The signed distance to the nearest cloud. Rising air condenses at one height, so bases are flat.
float cloud_distance(vec3 point) {
    float texel = textureLod(distance_field, vec3(point.x, clamp(point.y, 0.02, 0.98), point.z), 0.0).r;
    return max((2.0 * texel - 1.0) * FARTHEST, 1.4 - 2.0 * point.y * TEXELS.y);
}

// Added to the distance, noise erodes a cloud into billows.
float coarse_noise(vec3 point) {
    float noise = textureLod(worley_noise, point * vec3(14.0, 1.75, 14.0) + noise_scroll * UP, 0.0).r;
    return noise_strength * (4.0 * noise - BULGE);
}

float fine_noise(vec3 point) {
    float noise = textureLod(worley_noise, point.zyx * vec3(47.0, 5.9, 47.0) + 2.0 * noise_scroll * UP, 0.0).r;
    return noise_strength * 1.3 * (noise - 0.25);
}

// The extinction coefficient, per texel of length, at a signed distance from the cloud's surface.
float extinction_at(float gap) {
    return cloud_density * 1.9 * ramp(0.0, 0.7, -gap);
}

// A step of one texel in this direction.
vec3 texel_along(vec3 direction) {
    vec3 along = direction / vec3(cloud_period, cloud_thickness, cloud_period);
    return along / length(along * TEXELS);
}
