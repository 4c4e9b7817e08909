// A Tree on its way to the geometry shader: not every compiler lets a structure pass between stages.

#include "trees/tree.glsl"

mat4 packed_traits(Tree tree) {
    return mat4(tree.root, tree.height, tree.tint, tree.angle, tree.lean, tree.kind, tree.visibility, tree.lod_fade);
}

Tree unpacked(mat4 traits, vec4 fog, float snowfall) {
    Tree tree;
    tree.root = traits[0].xyz;
    tree.height = traits[0].w;
    tree.tint = traits[1].xyz;
    tree.angle = traits[1].w;
    tree.lean = traits[2].xyz;
    tree.kind = traits[2].w;
    tree.visibility = traits[3].xyz;
    tree.lod_fade = traits[3].w;
    tree.fog = fog;
    tree.snowfall = snowfall;
    return tree;
}
