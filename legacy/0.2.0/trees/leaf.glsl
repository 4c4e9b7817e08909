// What a tree hands to its fragment shader, and the colour that comes of it.

#include "hook/light.glsl"
#include "hook/snow.glsl"

VARYING Leaf {
    vec2 uv;
    float snow;
    float fade; // 1 for a whole tree
    vec4 light; // see light_on_leaf
    vec3 position; // where its shadow is looked up
    vec3 tint;
    vec4 haze;
} leaf;

#ifdef FRAGMENT_STAGE
// Between two levels of detail a tree is drawn twice: the finer comes in, and then the coarser goes. Each does so
// leaf by leaf, so that the tree never turns see-through.
float faded(float alpha) {
    vec2 speck = floor(leaf.uv * vec2(384.0, 48.0));
    float turn = fract(dot(speck, vec2(0.754877, 0.569840)) + 0.13 * speck.x * speck.y);
    return alpha * saturate(3.0 * leaf.fade - 2.0 * turn);
}

// The palest parts of a spray are its tips, which catch the snow first.
vec3 leaf_colour(vec3 texel) {
    return dust_with_snow(texel * leaf.tint, leaf.snow * (0.25 + 1.95 * texel.g));
}

vec3 shade_leaf(vec3 texel) {
    vec3 light = leaf.light.rgb + sunlight * leaf.light.w * mix(0.35, 1.0, unshadowed_leaf(leaf.position));
    return behind_clouds(finish(reflectance(leaf_colour(texel)) * light, leaf.haze), leaf.position);
}
#endif
