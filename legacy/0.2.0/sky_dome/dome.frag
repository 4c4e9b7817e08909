// A gradient from horizon to zenith, with two layers of cloud added as they are.

#include "sky_dome/gradient.glsl"

uniform sampler2D clouds;

in vec2 low_uv;
in vec2 high_uv;
in float intensity_squared;

out vec4 pixel;

void main() {
    vec3 low = texture(clouds, low_uv).rgb;
    vec3 high = texture(clouds, high_uv).rgb;

    // Clouds fade out towards the horizon, where the dome's texture is stretched.
    vec3 cloud = intensity_squared * (low + high);

    vec3 colour = clear_sky() * (1.0 - cloud.r) + cloud;
    pixel = vec4(through_haze(colour), 1.0);
}
