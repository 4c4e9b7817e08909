// The light on a tree's billboard: per fragment, or per vertex where the scene allows it and no shadow map reaches.

#include "trees/leaf.glsl"

#if defined(ROUGH_TREES) && !defined(SHADOW_MAP)
// Light, fog and tone mapping together turn a leaf's colour into about offset + gain * colour, if both are squared.
VARYING vec3 billboard_offset;
VARYING vec3 billboard_gain;

#ifdef FRAGMENT_STAGE
vec3 shade_billboard(vec3 texel) {
    vec3 albedo = leaf_albedo(texel);
    return apply_clouds(sqrt(max(billboard_offset + billboard_gain * albedo * albedo, 0.0)), leaf.position);
}
#else
void pass_billboard_light() {
    vec3 light = leaf.light.rgb + sun_colour * leaf.light.w;
    float dark = 0.1, pale = 0.35 + 0.4 * leaf.snow;
    vec3 dark_shown = to_display(to_linear(vec3(dark)) * light, leaf.fog);
    vec3 pale_shown = to_display(to_linear(vec3(pale)) * light, leaf.fog);

    billboard_gain = (pale_shown * pale_shown - dark_shown * dark_shown) / (pale * pale - dark * dark);
    billboard_offset = dark_shown * dark_shown - billboard_gain * dark * dark;
}
#endif

#elif defined(FRAGMENT_STAGE)
vec3 shade_billboard(vec3 texel) {
    return shade_leaf(texel);
}
#else
void pass_billboard_light() {}
#endif
