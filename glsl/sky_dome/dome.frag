// A gradient from horizon to zenith, with two scrolling layers of cloud added as they are.

#include "common/maths.glsl"

uniform sampler2D clouds;
uniform vec3 intensities;
uniform vec3 backlight;
uniform vec3 horizon_fog_colour;
uniform float horizon_fog_strength;

in vec2 low_uv;
in vec2 high_uv;
in float altitude;
in float intensity;
in float intensity_squared;

out vec4 frag_colour;

// Horizon tinting: red and green fall with height, and blue rises. The backlight is a screen blend.
vec3 clear_sky() {
    vec3 colour = vec3(1.0 - intensity, 1.0 - intensity, intensity) * intensities;
    return colour + backlight * (1.0 - colour);
}

vec3 horizon_fog(vec3 colour) {
    return mix(colour, horizon_fog_colour, horizon_fog_strength * (1.0 - smooth_ramp(0.0, 0.75, altitude)));
}

void main() {
    vec3 low = texture(clouds, low_uv).rgb;
    vec3 high = texture(clouds, high_uv).rgb;

    // Clouds fade out towards the horizon, where the dome's texture is stretched.
    vec3 cloud = intensity_squared * (low + high);

    // The "over" operator, with premultiplied alpha (Porter and Duff, "Compositing Digital Images", 1984).
    vec3 colour = clear_sky() * (1.0 - cloud.r) + cloud;
    frag_colour = vec4(horizon_fog(colour), 1.0);
}
