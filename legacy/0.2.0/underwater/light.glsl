// Light in water. Colours here are linear.

#include "hook/light.glsl"

uniform float surface_height;
uniform float visibility;
uniform vec3 water_tint;
uniform sampler2D caustic_map;
uniform float ripple_size;
uniform vec2 ripple_scroll;
uniform float caustics;
uniform float beams;

// Red is swallowed first.
const vec3 ABSORPTION = vec3(4.4, 2.6, 2.5);

// The share of the light that gets through a length of water.
vec3 transmitted(float crossed) {
    return exp(-ABSORPTION * crossed / visibility);
}

// Where the sunbeam that reaches a point came through the surface, which has bent it steeper.
vec2 beam_entry(vec3 position) {
    vec3 beam = refract(-to_sun, UP, 0.75);
    return (position.xz + beam.xz / beam.y * (surface_height - position.y)) / ripple_size;
}

// How much brighter ripples make a point, about 0. Two copies that slide over each other seem to dance.
float focus_at(vec3 position) {
    vec2 uv = beam_entry(position);
    float first = texture(caustic_map, uv + ripple_scroll).r;
    float second = texture(caustic_map, 0.77 * uv.yx - ripple_scroll).r;
    return 2.6 * (first + second) - 1.3;
}

// The colour of endless water: brighter upwards and towards the sun, and darker for a deeper diver.
vec3 glow_along(vec3 direction) {
    vec4 light = light_on_leaf(UP, saturate(to_sun.y), 1.0, 1.0);
    vec3 lit = displayed(reflectance(water_tint) * (light.rgb + sunlight * light.w), vec4(0.0));
    float upward = exp(1.1 * direction.y + 0.35 * dot(direction, to_sun));
    return lit * lit * upward * transmitted(0.2 * max(surface_height - eye.y, 0.0));
}

// Sunbeams are the caustics again, lighting the water itself along the first part of a ray.
float beams_along(vec3 direction, float crossed) {
    const int STEPS = 10;
    float stride = min(crossed, 0.5 * visibility) / float(STEPS);

    float sum = 0.0;
    for (int number = 0; number < STEPS; ++number) {
        vec3 position = eye + direction * stride * (float(number) + pixel_noise());
        float focus = 4.0 * textureLod(caustic_map, 0.25 * beam_entry(position) + ripple_scroll, 2.5).r - 1.0;
        sum += focus * transmitted(0.7 * (surface_height - position.y)).g;
    }
    return 2.2 * beams * sum * stride / visibility * saturate(4.0 * to_sun.y);
}
