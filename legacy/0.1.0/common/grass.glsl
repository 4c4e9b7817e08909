// What both kinds of grass hand to grass.frag.

#include "common/land.glsl"
#include "common/light.glsl"

VARYING Blade {
    vec2 uv;
#if defined(LIT_GRASS) || defined(DAYLIGHT)
    vec3 gain; // what light, haze and tone mapping together do to the atlas's colour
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
    kept *= 1.0 - snowfall_at(root);
#endif
    return kept;
}

// `uv` is the corner's place in the atlas, with v = 0 at the root.
void emit_blade(vec3 position, vec3 root, vec2 uv) {
    blade.uv = uv;
#if defined(LIT_GRASS) || defined(DAYLIGHT)
    vec3 light = vec3(1.0);
#ifdef LIT_GRASS
    Relief ground = relief_at(place_of(root));
    // Distant tufts are seen from their tips, so the dark roots give way to the ground's own brightness.
    float shelter = mix(mix(0.3, 1.15, uv.y), 0.62, saturate(distance(root, camera) / reach * 1.5));
    light = reflectance(meadow_tint(ground)) * light_on(root, ground.normal) * shelter;
#endif
    // A meadow is many quads deep, so this is worked out once for a typical green rather than for each fragment.
    const vec3 GREEN = vec3(0.5, 0.56, 0.3);
    blade.gain = displayed(reflectance(GREEN) * light, haze_at(root)) / GREEN;
#endif
    emit_position(position);
}
#endif
