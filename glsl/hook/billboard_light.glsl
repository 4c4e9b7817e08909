// The light on a tree's billboard: per fragment, or with `trees.rough_on_low` per vertex, unless there are shadows.

#include "trees/leaf.glsl"

#if defined(ROUGH_TREES) && !defined(SHADOW_MAP) && !defined(CLOUDS)
// Light, fog and tone mapping together turn a leaf's colour into about offset + gain * colour.
VARYING vec3 billboard_offset;
VARYING vec3 billboard_gain;

#ifdef FRAGMENT_STAGE
vec3 shade_billboard(vec3 texel) {
    return billboard_offset + billboard_gain * leaf_albedo(texel);
}
#else
void pass_billboard_light() {
    vec3 light = leaf.light.rgb + sun_colour * leaf.light.w;
    vec3 dark = vec3(0.1), pale = vec3(0.4 + 0.4 * leaf.snow);

    vec3 dark_shown = to_display(to_linear(dark) * light, leaf.fog);
    billboard_gain = (to_display(to_linear(pale) * light, leaf.fog) - dark_shown) / (pale - dark);
    billboard_offset = dark_shown - billboard_gain * dark;
}
#endif

#elif defined(FRAGMENT_STAGE)
vec3 shade_billboard(vec3 texel) {
    return shade_leaf(texel);
}
#else
void pass_billboard_light() {}
#endif
