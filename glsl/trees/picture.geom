// One point in, one picture of a tree out.

#include "trees/picture.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

in vec4 tree_root_height[];
in vec4 tree_traits[];

void main() {
    Tree tree = tree_of(tree_root_height[0], tree_traits[0]);

    place_corner(tree, vec2(0.0, 0.0));
    EmitVertex();
    place_corner(tree, vec2(1.0, 0.0));
    EmitVertex();
    place_corner(tree, vec2(0.0, 1.0));
    EmitVertex();
    place_corner(tree, vec2(1.0, 1.0));
    EmitVertex();
}
