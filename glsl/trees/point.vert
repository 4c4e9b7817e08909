// A far tree is one point. All that its corners share is worked out here, because a geometry shader has few registers.

#include "trees/tree.glsl"

layout(location = 0) in vec4 root_height;
layout(location = 1) in vec4 traits;

out Tree far_tree;

void main() {
    far_tree = tree_of(root_height, traits);
}
