// The light on a far tree. With `trees.rough_on_low` it is worked out at the picture's corners, unless shadows need pixels.

#include "trees/leaf.glsl"

#if defined(ROUGH_TREES) && !defined(SHADOW_MAP) && !defined(CLOUDS)
// Light, haze and tone mapping together turn a leaf's colour into about offset + gain * colour.
VARYING vec3 far_offset;
VARYING vec3 far_gain;

#ifdef FRAGMENT_STAGE
vec3 shade_far_leaf(vec3 texel) {
    return far_offset + far_gain * leaf_colour(texel);
}
#else
void light_far_leaf() {
    vec3 light = leaf.light.rgb + sunlight * leaf.light.w;
    vec3 dark = vec3(0.1), pale = vec3(0.4 + 0.4 * leaf.snow);

    vec3 dark_shown = displayed(reflectance(dark) * light, leaf.haze);
    far_gain = (displayed(reflectance(pale) * light, leaf.haze) - dark_shown) / (pale - dark);
    far_offset = dark_shown - far_gain * dark;
}
#endif

#elif defined(FRAGMENT_STAGE)
vec3 shade_far_leaf(vec3 texel) {
    return shade_leaf(texel);
}
#else
void light_far_leaf() {}
#endif
