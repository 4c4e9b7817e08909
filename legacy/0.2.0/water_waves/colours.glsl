// The sky, reflected through a samplerCube, and foam where the water is thin.

#include "hook/haze.glsl"
#include "water_waves/waves.glsl"

uniform samplerCube sky;
uniform vec3 water_colour;
uniform float reflectivity;
uniform float foam_cutoff;
uniform mat3 normal_turn;
uniform mat3 sky_turn;

vec3 sky_in(vec3 from_eye, vec3 normal) {
    return texture(sky, sky_turn * reflect(from_eye, normal_turn * normal)).rgb;
}

// 1 at the waterline, 0 from the cutoff on.
float foam_over(float depth) {
    return 1.0 - ramp(0.0, foam_cutoff, depth);
}
