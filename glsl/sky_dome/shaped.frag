// A refinement of dome.frag: the same two layers, given an outline and a shaded side.

#include "common/maths.glsl"

uniform sampler2D clouds;
uniform vec3 intensities;
uniform vec3 backlight;
uniform vec3 horizon_fog_colour;
uniform float horizon_fog_strength;
uniform float cover;
uniform vec3 to_sun;

in vec2 low_uv;
in vec2 high_uv;
in float altitude;
in float intensity;

out vec4 frag_colour;

vec3 clear_sky() {
    vec3 colour = vec3(1.0 - intensity, 1.0 - intensity, intensity) * intensities;
    return colour + backlight * (1.0 - colour);
}

vec3 horizon_fog(vec3 colour) {
    return mix(colour, horizon_fog_colour, horizon_fog_strength * (1.0 - smooth_ramp(0.0, 0.75, altitude)));
}

void main() {
    float low = texture(clouds, low_uv).r;
    float high = texture(clouds, high_uv).r;
    float wisps = texture(clouds, 4.0 * high_uv).r;

    // A threshold gives the clouds an outline.
    float density = 0.66 * low + 0.24 * high + 0.1 * wisps - (0.78 - 0.72 * cover);

    // Where more cloud lies towards the sun, this part is in its shade.
    float sunward = texture(clouds, low_uv + 0.012 * to_sun.xz * vec2(1.0, -1.0), 1.0).r - low;
    float shadow = saturate(0.08 + 1.7 * density + 1.6 * sunward - 0.4 * (wisps - 0.4));
    vec3 cloud = mix(vec3(1.0, 0.99, 0.97), vec3(0.62, 0.68, 0.79), shadow);

    vec3 colour = mix(clear_sky(), cloud, smooth_ramp(-0.03, 0.15, density));
    frag_colour = vec4(horizon_fog(colour), 1.0);
}
