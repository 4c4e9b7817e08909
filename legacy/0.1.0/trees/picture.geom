// Turns a far tree's point into a quad that faces the eye, with normals that make it shade like a round crown.

#include "trees/tree.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

uniform float radii[6];

in vec4 tree_root_height[];
in vec4 tree_traits[];

void main() {
    vec3 root = tree_root_height[0].xyz;
    float height = tree_root_height[0].w, kind = tree_traits[0].z;
    Stand stand = stand_at(root, tree_traits[0]);

    vec3 to_eye = normalize(eye - root);
    vec3 right = normalize(cross(UP, to_eye) + vec3(1e-5, 0.0, 0.0));
    // From above, the picture leans back, so that a wood does not vanish edge on.
    vec3 upright = normalize(UP + 0.7 * max(to_eye.y, 0.0) * cross(to_eye, right));
    float mirror = tree_traits[0].x > 3.14 ? -1.0 : 1.0;

    for (int corner = 0; corner < 4; ++corner) {
        float side = float(corner & 1) * 2.0 - 1.0, up = float(corner >> 1);
        vec3 local = side * radii[int(kind)] * right + up * (upright + stand.lean);
        vec3 normal = normalize(1.2 * side * right + 0.6 * to_eye + (0.1 + 0.8 * up) * UP);
        emit_leaf(stand, root + height * local, normal, vec2((kind + 0.5 + 0.5 * side * mirror) / 8.0, up), up, 0.55 + 0.6 * up);
        EmitVertex();
    }
}
