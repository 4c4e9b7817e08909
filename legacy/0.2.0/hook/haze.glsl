// The outskirts' haze before a colour that is finished already, such as a reflection.

#if defined(OUTSKIRTS) && !defined(DAYLIGHT)
#include "outskirts/haze.glsl"

vec3 behind_haze(vec3 colour, vec3 position) {
    return displayed(colour, haze_at(position));
}

// The share of a point's own light that gets through.
float clearness_at(vec3 position) {
    return 1.0 - haze_at(position).a;
}
#else
vec3 behind_haze(vec3 colour, vec3 position) {
    return colour;
}

float clearness_at(vec3 position) {
    return 1.0;
}
#endif
