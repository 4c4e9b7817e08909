// What meshes and billboards have in common: the wind, the light, and their varyings.

#include "hook/gusts.glsl"
#include "hook/lighting.glsl"
#include "hook/snow.glsl"
#include "trees/leaf.glsl"

uniform float tree_sway;
uniform vec3 needle_tint;
uniform vec3 leaf_tint;

// All that the vertices of one tree share.
struct Tree {
    vec3 root;
    float height;
    float angle;
    float kind;
    float lod_fade;
    vec3 tint;
    vec3 lean;       // how far the wind moves its top, in its own heights
    vec3 visibility; // see crown_visibility
    float snowfall;
    vec4 fog;
};

// `traits` is angle, tone, kind and LOD fade.
Tree tree_of(vec4 root_height, vec4 traits) {
    vec3 root = root_height.xyz;
    vec3 tone = mix(vec3(0.68, 0.76, 0.86), vec3(1.28, 1.12, 0.9), traits.y);
    vec3 tint = tone * (traits.z < 2.0 ? needle_tint : leaf_tint);

    float swing = with_gusts(0.5, root.xz, 0.0, 1.0) * (1.0 + 0.35 * sin(wind_phases.y + traits.x));
    vec3 lean = tree_sway * wind_force * swing * downwind();

    return Tree(root, root_height.w, traits.x, traits.z, traits.w, tint, lean,
                crown_visibility(root), snowfall_at(root, 0.0), fog_at(root));
}

// Writes a vertex's varyings and its clip distance. `local` is the vertex in a tree of height 1, and `up` how high in
// the tree it lies. Its shadow is looked up `clearance` nearer to the sun.
void pass_leaf(Tree tree, vec3 local, vec3 normal, vec2 uv, float up, float ambient_occlusion, float clearance) {
    // Wrap lighting, since light filters through the leaves.
    float sun = saturate(0.3 + 0.7 * dot(normal, to_sun)) * mix(tree.visibility.x, tree.visibility.y, up);

    leaf.light = leaf_light(normal, sun, tree.visibility.z, ambient_occlusion);
    leaf.position = tree.root + tree.height * (local + clearance * to_sun);
    leaf.lod_fade = tree.lod_fade;
    leaf.uv = uv;
    leaf.tint = tree.tint;
    leaf.snow = tree.snowfall * saturate(0.55 + 0.7 * normal.y) * ambient_occlusion;
    leaf.fog = tree.fog;
    write_clip_distance(tree.root + tree.height * local);
}
