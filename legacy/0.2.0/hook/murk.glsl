// The mirror water's murk, in a scene that has it. Otherwise all is dry.

#ifdef MURK
#include "water_mirror/murk.glsl"
#else
float dryness_at(vec3 position, float grain) {
    return 1.0;
}

void drown(vec3 position, inout vec3 colour, inout vec3 normal) {}
#endif
