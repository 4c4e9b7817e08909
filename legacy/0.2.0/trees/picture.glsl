// A far tree is a quad that faces the eye, with normals that make it shade like a round crown.

#include "hook/far_leaf.glsl"
#include "trees/tree.glsl"

uniform float radii[6]; // half the width of each kind

// `corner` runs from 0, 0 at the bottom left to 1, 1 at the top right.
void place_corner(Tree tree, vec2 corner) {
    vec3 to_eye = normalize(eye - tree.root);
    vec3 right = normalize(cross(UP, to_eye) + vec3(1e-5, 0.0, 0.0));

    // From above, the picture leans back, so that a wood does not vanish edge on.
    vec3 upright = normalize(UP + 0.7 * max(to_eye.y, 0.0) * cross(to_eye, right));

    float side = 2.0 * corner.x - 1.0;
    vec3 local = side * radii[int(tree.kind)] * right + corner.y * (upright + tree.lean);
    vec3 normal = normalize(1.2 * side * right + 0.6 * to_eye + (0.1 + 0.8 * corner.y) * UP);

    // Half of the trees show their portrait mirrored.
    float u = tree.turn > 3.14 ? 1.0 - corner.x : corner.x;
    vec2 uv = vec2((tree.kind + u) / 8.0, corner.y);

    // The picture that the sun sees crosses this one, and must not shade it.
    emit_leaf(tree, local, normal, uv, corner.y, 0.55 + 0.6 * corner.y, 0.1 + radii[int(tree.kind)]);
    light_far_leaf();
}
