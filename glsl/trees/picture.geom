// One point in, one picture of a tree out.

#include "trees/picture.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

in Tree far_tree[];

void main() {
    // Unrolled, the four corners would need more registers than a GeForce 400 has. A varying count keeps this a loop.
    int corners = far_tree[0].fade > 0.0 ? 4 : 0;

    for (int corner = 0; corner < corners; ++corner) {
        place_corner(far_tree[0], vec2(corner & 1, corner >> 1));
        EmitVertex();
    }
}
