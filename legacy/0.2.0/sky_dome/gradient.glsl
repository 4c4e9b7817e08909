// The sky behind the clouds, and the haze in front of them.

#include "stage/maths.glsl"

uniform vec3 intensities;
uniform vec3 backlight;
uniform vec3 haze;
uniform float haziness;

in float altitude;
in float intensity;

// Red and green fall with height, and blue rises.
vec3 clear_sky() {
    vec3 colour = vec3(1.0 - intensity, 1.0 - intensity, intensity) * intensities;
    return colour + backlight * (1.0 - colour);
}

vec3 through_haze(vec3 colour) {
    return mix(colour, haze, haziness * (1.0 - smooth_ramp(0.0, 0.75, altitude)));
}
