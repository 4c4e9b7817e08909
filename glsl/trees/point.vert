// A far tree is one point. All that its corners share is worked out here, because a geometry shader has few registers.

#include "trees/tree.glsl"

layout(location = 0) in vec4 root_height;
layout(location = 1) in vec4 traits;

// A Tree, packed: not every compiler lets a structure pass between stages.
VARYING Point {
    vec4 root_height;
    vec4 tint_turn;
    vec4 lean_kind;
    vec4 exposure_fade;
    vec4 haze;
    float snowfall;
} packed_tree;

void main() {
    Tree tree = tree_of(root_height, traits);

    packed_tree.root_height = root_height;
    packed_tree.tint_turn = vec4(tree.tint, tree.turn);
    packed_tree.lean_kind = vec4(tree.lean, tree.kind);
    packed_tree.exposure_fade = vec4(tree.exposure, tree.fade);
    packed_tree.haze = tree.haze;
    packed_tree.snowfall = tree.snowfall;
}
