// A Tree on its way to the geometry shader: not every compiler lets a structure pass between stages.

#include "trees/tree.glsl"

mat4 packed_traits(Tree tree) {
    return mat4(tree.root, tree.height, tree.tint, tree.turn, tree.lean, tree.kind, tree.exposure, tree.fade);
}

Tree unpacked(mat4 traits, vec4 haze, float snowfall) {
    Tree tree;
    tree.root = traits[0].xyz;
    tree.height = traits[0].w;
    tree.tint = traits[1].xyz;
    tree.turn = traits[1].w;
    tree.lean = traits[2].xyz;
    tree.kind = traits[2].w;
    tree.exposure = traits[3].xyz;
    tree.fade = traits[3].w;
    tree.haze = haze;
    tree.snowfall = snowfall;
    return tree;
}
