// A near tree is an instance of a mesh.

#include "trees/branch.glsl"

// These two advance once for each tree, not for each vertex: glVertexAttribDivisor.
layout(location = 5) in vec4 root_height;
layout(location = 6) in vec4 traits;

void main() {
    place_vertex(tree_of(root_height, traits));
}
