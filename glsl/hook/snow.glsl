// Snow, in a scene that has it. Otherwise these leave everything as it is.

#if defined(SNOW) && !defined(NO_SNOW)
#include "snow/fall.glsl"
#ifdef FRAGMENT_STAGE
#include "snow/cover.glsl"
#endif
#else
float snowfall_at(vec3 position, float offset) {
    return 0.0;
}

float cover_with_snow(vec3 position, float affinity, inout vec3 albedo, inout vec3 normal) {
    return 1.0;
}

vec3 dust_with_snow(vec3 albedo, float amount) {
    return albedo;
}
#endif

// The exposure map holds the bare surfaces.
#if defined(SNOW_PILES) && !defined(NO_SNOW) && !defined(SNOW_DEPTH) && !defined(FRAGMENT_STAGE)
#include "snow/displacement.glsl"
#else
vec3 displace_by_snow(vec3 position, inout vec3 normal) {
    return position;
}
#endif
