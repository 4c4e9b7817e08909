// What both kinds of grass hand to grass.frag.

#include "common/land.glsl"
#include "common/light.glsl"

VARYING Blade {
    vec2 uv;
#ifdef LIT_GRASS
    vec3 light;
#endif
#ifdef DAYLIGHT
    vec4 haze;
#endif
} blade;

#ifndef FRAGMENT_STAGE
#include "common/meadow.glsl"
#ifdef SNOW
#include "snow/snow.glsl"
#endif

uniform float reach;

// How much of its height a tuft keeps. It sinks into the ground as it nears the end of its reach, so none pops.
float growth(vec3 root) {
    float kept = 1.0 - smooth_ramp(0.55, 1.0, distance(root, camera) / reach);
#ifdef SNOW
    kept *= 1.0 - 0.8 * snowfall_at(root);
#endif
    return kept;
}

// `uv` is the corner's place in the atlas, with v = 0 at the root.
void emit_blade(vec3 position, vec3 root, vec2 uv) {
    blade.uv = uv;
#ifdef LIT_GRASS
    Relief ground = relief_at(place_of(root));
    // Distant tufts are seen from their tips, so the dark roots give way to the ground's own brightness.
    float shelter = mix(mix(0.55, 1.2, uv.y), 1.0, saturate(distance(root, camera) / reach * 1.5));
    blade.light = reflectance(meadow_tint(ground)) * light_on(root, ground.normal) * shelter;
#endif
#ifdef DAYLIGHT
    blade.haze = haze_at(root);
#endif
    emit_position(position);
}
#endif
