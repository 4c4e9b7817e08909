// What a tree hands to its fragment shader, and the colour that comes of it.

#include "hook/light.glsl"
#include "hook/snow.glsl"

VARYING Leaf {
    vec2 uv;
    float snow;
    vec3 light;
    vec3 tint;
    vec4 haze;
} leaf;

#ifdef FRAGMENT_STAGE
vec3 shade_leaf(vec3 texel) {
    // The palest parts of a spray are its tips, which catch the snow first.
    vec3 colour = dust_with_snow(texel * leaf.tint, leaf.snow * (0.25 + 1.95 * texel.g));
    return finish(reflectance(colour) * leaf.light, leaf.haze);
}
#endif
