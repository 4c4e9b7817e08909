// What near and far trees have in common: the wind, the light, and what they hand to the fragment shader.

#include "hook/gusts.glsl"
#include "hook/light.glsl"
#include "hook/snow.glsl"
#include "trees/leaf.glsl"

uniform float tree_sway;
uniform vec3 needle_tint;
uniform vec3 leaf_tint;

// All that the vertices of one tree share.
struct Tree {
    vec3 root;
    float height;
    float turn;
    float kind;
    float fade;
    vec3 tint;
    vec3 lean;     // how far the wind moves its top, in its own heights
    vec3 exposure; // see crown_exposure
    float snowfall;
    vec4 haze;
};

// `traits` is turn, tone, kind and fade.
Tree tree_of(vec4 root_height, vec4 traits) {
    vec3 root = root_height.xyz;
    vec3 tone = mix(vec3(0.68, 0.76, 0.86), vec3(1.28, 1.12, 0.9), traits.y);
    vec3 tint = tone * (traits.z < 2.0 ? needle_tint : leaf_tint);

    float swing = with_gusts(0.5, root.xz, 0.0, 1.0) * (1.0 + 0.35 * sin(wind_phases.y + traits.x));
    vec3 lean = tree_sway * wind_force * swing * downwind();

    return Tree(root, root_height.w, traits.x, traits.z, traits.w, tint, lean, crown_exposure(root), snowfall_at(root, 0.0), haze_at(root));
}

// `local` is the vertex in a tree of height 1, and `up` how high in the tree it lies. Its shadow is looked up
// `clearance` nearer to the sun.
void emit_leaf(Tree tree, vec3 local, vec3 normal, vec2 uv, float up, float openness, float clearance) {
    // Light wraps round a crown, because it filters through the leaves.
    float sunshine = saturate(0.3 + 0.7 * dot(normal, to_sun)) * mix(tree.exposure.x, tree.exposure.y, up);

    leaf.light = light_on_leaf(normal, sunshine, tree.exposure.z, openness);
    leaf.position = tree.root + tree.height * (local + clearance * to_sun);
    leaf.fade = tree.fade;
    leaf.uv = uv;
    leaf.tint = tree.tint;
    leaf.snow = tree.snowfall * saturate(0.55 + 0.7 * normal.y) * openness;
    leaf.haze = tree.haze;
    emit_position(tree.root + tree.height * local);
}
