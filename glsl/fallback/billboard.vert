// trees/billboard.geom without a geometry shader. Two records make a tree, and each tree is a quad.

#include "fallback/quads.glsl"
#include "fallback/records.glsl"
#include "hook/billboard_light.glsl"
#include "hook/billboard_trim.glsl"
#include "trees/tree.glsl"

uniform float crown_radii[6];

void write_corner(Tree tree, vec2 corner) {
    // An axial billboard rotates about y. From above it leans back too, so that a wood does not vanish edge on.
    vec3 to_camera = normalize(view_position - tree.root);
    vec3 right = normalize(cross(UP, to_camera) + vec3(1e-5, 0.0, 0.0));
    vec3 upright = normalize(UP + 0.7 * max(to_camera.y, 0.0) * cross(to_camera, right));

    float side = 2.0 * corner.x - 1.0;
    float radius = crown_radii[int(tree.kind)];
    vec3 local = side * radius * right + corner.y * (upright + tree.lean);
    gl_Position = view_projection * vec4(tree.root + tree.height * local, 1.0);

    // Half of the trees show their impostor mirrored.
    float u = tree.angle > 3.14 ? 1.0 - corner.x : corner.x;
    vec2 uv = vec2((tree.kind + u) / 8.0, corner.y);

    // Its normals are those of a round crown. The billboard that the sun sees crosses this one, and must not shade it.
    vec3 normal = normalize(1.2 * side * right + 0.6 * to_camera + (0.1 + 0.8 * corner.y) * UP);
    pass_leaf(tree, local, normal, uv, corner.y, 0.55 + 0.6 * corner.y, 0.1 + radius);
    pass_billboard_light();
}

void main() {
    Tree tree = tree_of(record(2 * quad_number()), record(2 * quad_number() + 1));
    write_corner(tree, trim_corner(vec2(corner_number() & 1, corner_number() >> 1), tree.kind));
}
