// One point in, one picture of a tree out.

#include "trees/packing.glsl"
#include "trees/picture.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

in Point {
    mat4 traits;
    vec4 haze;
    float snowfall;
} far_tree[];

void main() {
    Tree tree = unpacked(far_tree[0].traits, far_tree[0].haze, far_tree[0].snowfall);

    // Unrolled, the four corners would need more registers than a GeForce 400 has. A varying count keeps this a loop.
    int corners = tree.fade > 0.0 ? 4 : 0;

    for (int corner = 0; corner < corners; ++corner) {
        place_corner(tree, vec2(corner & 1, corner >> 1));
        EmitVertex();
    }
}
