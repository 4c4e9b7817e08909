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
} point;

void main() {
    Tree tree = tree_of(root_height, traits);

    point.root_height = root_height;
    point.tint_turn = vec4(tree.tint, tree.turn);
    point.lean_kind = vec4(tree.lean, tree.kind);
    point.exposure_fade = vec4(tree.exposure, tree.fade);
    point.haze = tree.haze;
    point.snowfall = tree.snowfall;
}
