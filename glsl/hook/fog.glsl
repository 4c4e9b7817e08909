// The outskirts' fog, for a colour that is in display values already, such as a reflection.

#if defined(OUTSKIRTS) && !defined(DAYLIGHT)
#include "outskirts/fog.glsl"

vec3 apply_fog(vec3 colour, vec3 position) {
    return to_display(colour, fog_at(position));
}

float fog_transmittance(vec3 position) {
    return 1.0 - fog_at(position).a;
}
#else
vec3 apply_fog(vec3 colour, vec3 position) {
    return colour;
}

float fog_transmittance(vec3 position) {
    return 1.0;
}
#endif
