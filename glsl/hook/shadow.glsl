// The shadow map, in a scene that has one. Otherwise it hides the sun from nothing.

#ifdef SHADOW_MAP
#include "shadow_map/fade.glsl"
#else
float shadow_fade(vec3 position) {
    return 0.0;
}
#endif

#if defined(SHADOW_MAP) && (defined(FRAGMENT_STAGE) || defined(TUFT_SHADOWS))
#include "shadow_map/lookup.glsl"
#else
float shadow_pcf(vec3 position, vec3 normal) {
    return 1.0;
}

float shadow_single_tap(vec3 position) {
    return 1.0;
}
#endif
