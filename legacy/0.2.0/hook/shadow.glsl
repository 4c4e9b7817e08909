// The shadow map, in a scene that has one. Otherwise it hides the sun from nothing.

#ifdef SHADOW_MAP
#include "shadow_map/reach.glsl"
#else
float shadow_map_share(vec3 position) {
    return 0.0;
}
#endif

#if defined(SHADOW_MAP) && defined(FRAGMENT_STAGE)
#include "shadow_map/lookup.glsl"
#else
float unshadowed(vec3 position, vec3 normal) {
    return 1.0;
}

float unshadowed_leaf(vec3 position) {
    return 1.0;
}
#endif
