// trees/picture.geom without a geometry shader. Two records make a tree, and each tree is a quad.

#include "route/quads.glsl"
#include "route/records.glsl"
#include "trees/picture.glsl"

void main() {
    Tree tree = tree_of(record(2 * quad_number()), record(2 * quad_number() + 1));
    place_corner(tree, vec2(corner_number() & 1, corner_number() >> 1));
}
