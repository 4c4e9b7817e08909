// From a surface's colour to the screen's: finish(reflectance(colour) * light_on(...), haze_at(...)).
// The ports do this as the originals did, in display values. Daylight swaps in linear light, shadows and haze.

#include "stage/maths.glsl"
#include "stage/view.glsl"

uniform vec3 to_sun;
uniform vec3 sunlight;

#include "hook/clouds.glsl"
#include "hook/outskirts.glsl"
#include "hook/shadow.glsl"

#ifdef DAYLIGHT
#include "daylight/light.glsl"
#else
uniform vec3 ambient;
uniform float light_limit;

vec3 reflectance(vec3 colour) {
    return colour;
}

// 1 where nothing hides the sun.
float sunshine_at(vec3 position) {
    return between_clouds(position);
}

vec3 skylight_on(vec3 normal) {
    return ambient;
}

vec3 air_colour(vec3 ray) {
    return vec3(0.75, 0.84, 0.95);
}

vec3 light_in_shade(vec3 position, vec3 normal) {
    return ambient;
}

vec3 light_on(vec3 position, vec3 normal) {
    float sunshine = sunshine_at(position) * unshadowed(position, normal);
    return min(ambient + sunlight * sunshine * max(dot(normal, to_sun), 0.0), light_limit);
}

// 1 in the open, less under trees.
#ifdef CANOPY
#include "stage/land.glsl"

uniform sampler2D canopy_map;

float canopy_at(vec3 position) {
    return texture(canopy_map, place_of(position)).r;
}
#else
float canopy_at(vec3 position) {
    return 1.0;
}
#endif

// How much sunshine reaches a tree's foot and its top, and how much of the sky it sees.
vec3 crown_exposure(vec3 root) {
    return vec3(vec2(sunshine_at(root)), 1.0);
}

// The sky's light, and in w the share of the sun's. `openness` is 1 on the outside of a crown.
vec4 light_on_leaf(vec3 normal, float sunshine, float open_sky, float openness) {
    return (0.4 + 0.6 * openness) * vec4(ambient, sunshine);
}

#ifdef OUTSKIRTS
#include "outskirts/haze.glsl"
#else
vec4 haze_at(vec3 position) {
    return vec4(0.0);
}

vec3 displayed(vec3 colour, vec4 haze) {
    return colour;
}
#endif

vec3 finish(vec3 colour, vec4 haze) {
    return displayed(colour, haze);
}

#endif
