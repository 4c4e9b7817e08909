// From a surface's colour to the screen's: finish(reflectance(colour) * light_on(...), haze_at(...)).
// The ports do this as the originals did, in display values. Daylight swaps in linear light, shadows and haze.

#include "common/maths.glsl"
#include "common/view.glsl"

uniform vec3 to_sun;
uniform vec3 sunlight;

#ifdef DAYLIGHT
#include "daylight/light.glsl"
#else
uniform vec3 ambient;
uniform float light_limit;

vec3 reflectance(vec3 colour) {
    return colour;
}

vec3 light_on(vec3 position, vec3 normal) {
    return min(ambient + sunlight * max(dot(normal, to_sun), 0.0), light_limit);
}

float sunshine_at(vec3 position) {
    return 1.0;
}

vec4 haze_at(vec3 position) {
    return vec4(0.0);
}

vec3 displayed(vec3 colour, vec4 haze) {
    return colour;
}

vec3 finish(vec3 colour, vec4 haze) {
    return colour;
}
#endif
