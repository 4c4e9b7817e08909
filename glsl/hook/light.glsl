// From a surface's colour to the screen's: finish(reflectance(colour) * light_on(...), haze_at(...)).
// The ports do this as the originals did, in display values. Daylight swaps in linear light, shadows and haze.

#include "stage/maths.glsl"
#include "stage/view.glsl"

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

// 1 in the open, less under trees.
float canopy_at(vec3 position) {
    return 1.0;
}

// How much sunshine reaches a tree's foot and its top, and how much of the sky it sees.
vec3 crown_exposure(vec3 root) {
    return vec3(1.0);
}

// `openness` is 1 on the outside of a crown.
vec3 light_on_leaf(vec3 normal, float sunshine, float open_sky, float openness) {
    return (0.4 + 0.6 * openness) * (sunlight * sunshine + ambient);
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
