// The mirror water's underwater fog, in a scene that has it. Otherwise all is dry.

#ifdef WATER_FOG
#include "water_mirror/water_fog.glsl"
#else
float above_water(vec3 position, float noise) {
    return 1.0;
}

void apply_water_fog(vec3 position, inout vec3 albedo, inout vec3 normal) {}
#endif
