// trees/mesh.vert without attributes that advance by instance. Two records make a tree.

#include "route/records.glsl"
#include "trees/branch.glsl"

uniform int first_tree;

void main() {
    int tree = first_tree + gl_InstanceID;
    place_vertex(tree_of(record(2 * tree), record(2 * tree + 1)));
}
