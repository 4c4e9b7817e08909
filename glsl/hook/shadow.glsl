// The shadow map, in a scene that has one. Otherwise it hides the sun from nothing.

#ifdef SHADOW_MAP
#include "shadow_map/fade.glsl"
#else
float shadow_fade(vec3 position) {
    return 0.0;
}
#endif

// Fragments look it up, and so do the vertices of grass with `grass.shadow_by_tuft`.
#if defined(FRAGMENT_STAGE) || defined(TUFT_SHADOWS)
#define LOOKS_UP_SHADOWS
#endif

#if defined(SHADOW_MAP) && defined(LOOKS_UP_SHADOWS)
#include "shadow_map/lookup.glsl"
#else
float shadow_pcf(vec3 position, vec3 normal) {
    return 1.0;
}

float shadow_single_tap(vec3 position) {
    return 1.0;
}
#endif
