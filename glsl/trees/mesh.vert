// A near tree is an instance of a mesh: rotated, bent, scaled and planted.

#include "trees/tree.glsl"

layout(location = 0) in vec3 position; // in a tree of height 1
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in float flutter_weight;
layout(location = 4) in float ambient_occlusion;

// Instanced attributes advance once for each tree, not for each vertex: glVertexAttribDivisor.
layout(location = 5) in vec4 root_height;
layout(location = 6) in vec4 traits;

void write_vertex(Tree tree) {
    float cosine = cos(tree.angle);
    float sine = sin(tree.angle);
    mat3 rotation = mat3(cosine, 0.0, -sine, 0.0, 1.0, 0.0, sine, 0.0, cosine);

    // Main bending (Sousa, GPU Gems 3, 2007, chapter 16): the trunk bends more the higher it goes.
    vec3 local = rotation * position + tree.lean * position.y * position.y;

    // Detail bending: twigs flutter on top of that.
    float flutter = sin(wind_phases.z + dot(position, vec3(23.0, 31.0, 17.0)));
    local += 0.35 * flutter_weight * (tree.lean + UP * length(tree.lean)) * flutter;

    gl_Position = view_projection * vec4(tree.root + tree.height * local, 1.0);
    pass_leaf(tree, local, rotation * normal, uv, saturate(position.y), ambient_occlusion, 0.1);
}

void main() {
    write_vertex(tree_of(root_height, traits));
}
