// A tree's varyings, and the colour that comes of them.

#include "hook/lighting.glsl"
#include "hook/snow.glsl"

VARYING Leaf {
    vec2 uv;
    float snow;
    float lod_fade; // 1 for a whole tree
    vec4 light; // see leaf_light
    vec3 position; // where its shadow is looked up
    vec3 tint;
    vec4 fog;
} leaf;

#ifdef FRAGMENT_STAGE
// A dissolve between two LODs: the tree is drawn twice, the finer comes in, and then the coarser goes. Each does so
// leaf by leaf, so that the tree never turns see-through.
float lod_dissolve(float alpha) {
    vec2 speck = floor(leaf.uv * vec2(384.0, 48.0));
    float threshold = fract(dot(speck, vec2(0.754877, 0.569840)) + 0.13 * speck.x * speck.y);
    return alpha * saturate(3.0 * leaf.lod_fade - 2.0 * threshold);
}

// The palest parts of a spray are its tips, which catch the snow first.
vec3 leaf_albedo(vec3 texel) {
    return dust_with_snow(texel * leaf.tint, leaf.snow * (0.25 + 1.95 * texel.g));
}

vec3 shade_leaf(vec3 texel) {
    vec3 light = leaf.light.rgb + sun_colour * leaf.light.w * mix(0.35, 1.0, shadow_single_tap(leaf.position));
    return apply_clouds(to_framebuffer(to_linear(leaf_albedo(texel)) * light, leaf.fog), leaf.position);
}
#endif
