// One point in, one picture of a tree out.

#include "trees/picture.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

in Point {
    vec4 root_height;
    vec4 tint_turn;
    vec4 lean_kind;
    vec4 exposure_fade;
    vec4 haze;
    float snowfall;
} packed_tree[];

Tree far_tree() {
    Tree tree;
    tree.root = packed_tree[0].root_height.xyz;
    tree.height = packed_tree[0].root_height.w;
    tree.tint = packed_tree[0].tint_turn.xyz;
    tree.turn = packed_tree[0].tint_turn.w;
    tree.lean = packed_tree[0].lean_kind.xyz;
    tree.kind = packed_tree[0].lean_kind.w;
    tree.exposure = packed_tree[0].exposure_fade.xyz;
    tree.fade = packed_tree[0].exposure_fade.w;
    tree.haze = packed_tree[0].haze;
    tree.snowfall = packed_tree[0].snowfall;
    return tree;
}

void main() {
    // Unrolled, the four corners would need more registers than a GeForce 400 has. A varying count keeps this a loop.
    int corners = far_tree().fade > 0.0 ? 4 : 0;

    for (int corner = 0; corner < corners; ++corner) {
        place_corner(far_tree(), vec2(corner & 1, corner >> 1));
        EmitVertex();
    }
}
