// The air's own colour at the horizon, the zenith's overhead, the sun, and one layer of cloud.

#include "hook/light.glsl"

uniform sampler2D clouds;
uniform float cover;
uniform float cloud_size;
uniform vec2 broad_drift;
uniform vec2 fine_drift;

in vec3 ray;

out vec4 pixel;

// The sky's colour, seen through the layer of cloud.
vec3 through_layer(vec3 colour, vec3 view, vec3 air, float low) {
    float rise = max(view.y, 0.0);
    float sunward = max(dot(view, to_sun), 0.0);

    // Where the ray meets the cloud layer. The constant bends the layer down, as the Earth's curve does.
    vec2 uv = view.xz / (rise + 0.16) * 0.26 / cloud_size;
    float broad = texture(clouds, uv + broad_drift).r;
    float fine = texture(clouds, 3.7 * uv.yx + fine_drift.yx).r;
    float wisps = QUALITY > 0 ? texture(clouds, 11.0 * uv + 0.1 * fine + 2.0 * fine_drift).r : 0.4;
    float density = 0.7 * broad + 0.21 * fine + 0.09 * wisps - (0.8 - 0.72 * cover);

    // Where more cloud lies towards the sun, or above us, this part is in shade. Billows catch the light again.
    vec2 step_to_sun = 0.016 * (to_sun.xz - 1.3 * view.xz * (0.2 + to_sun.y));
    float blocked = texture(clouds, uv + step_to_sun + broad_drift).r - broad;
    float lit = saturate(0.74 - 2.0 * density - 2.6 * blocked + 0.5 * (fine - 0.4) + 0.25 * (wisps - 0.4));
    float silver = 1.0 + 2.0 * sunward * sunward * sunward * sunward * lit;
    vec3 cloud = 0.55 * zenith + 0.36 * horizon + 0.1 * air + sunlight * (0.02 + 0.75 * lit * lit * silver * ramp(-0.3, 0.4, to_sun.y));
    float opacity = smooth_ramp(0.0, 0.16, density) * smooth_ramp(0.01, 0.16, rise);

    return mix(colour, mix(cloud, air, 0.6 * low * low * low), opacity);
}

void main() {
    vec3 view = normalize(ray);
    float rise = max(view.y, 0.0);
    float low = 1.0 - rise;
    low *= low;
    vec3 air = air_colour(view);
    float sunward = max(dot(view, to_sun), 0.0);
    vec3 colour = mix(zenith + 0.3 * low * (air - horizon), air, low * low * (0.5 + 0.5 * low));
    colour += sunlight * (0.0002 / (1.0004 - sunward) + 8.0 * ramp(0.99988, 0.99992, sunward)) * ramp(0.0, 0.01, rise);

#ifdef FLAT_LAYER
    colour = through_layer(colour, view, air, low);
#endif
    pixel = vec4(finish(colour, vec4(0.0)), 1.0);
}
