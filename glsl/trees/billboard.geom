// One point in, one billboard out: a quad that faces the camera, and shows an impostor of the tree.

#include "hook/billboard_light.glsl"
#include "hook/billboard_trim.glsl"
#include "trees/packing.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

uniform float crown_radii[6]; // half the width of each kind

in Point {
    mat4 traits;
    vec4 fog;
    float snowfall;
} far_tree[];

// `corner` runs from 0, 0 at the bottom left to 1, 1 at the top right.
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
    Tree tree = unpacked(far_tree[0].traits, far_tree[0].fog, far_tree[0].snowfall);

    // Unrolled, the four corners would need more registers than a GeForce 400 has. A varying count keeps this a loop.
    int corners = tree.lod_fade > 0.0 ? 4 : 0;

    for (int corner = 0; corner < corners; ++corner) {
        write_corner(tree, trim_corner(vec2(corner & 1, corner >> 1), tree.kind));
        EmitVertex();
    }
}
