// A far tree is one point. All that its corners share is worked out here, because a geometry shader has few registers.

#include "trees/packing.glsl"

layout(location = 0) in vec4 root_height;
layout(location = 1) in vec4 traits;

VARYING Point {
    mat4 traits;
    vec4 haze;
    float snowfall;
} far_tree;

void main() {
    Tree tree = tree_of(root_height, traits);

    far_tree.traits = packed_traits(tree);
    far_tree.haze = tree.haze;
    far_tree.snowfall = tree.snowfall;
}
