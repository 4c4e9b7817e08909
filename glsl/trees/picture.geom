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
} point[];

Tree far_tree() {
    return Tree(point[0].root_height.xyz, point[0].root_height.w, point[0].tint_turn.w, point[0].lean_kind.w,
                point[0].exposure_fade.w, point[0].tint_turn.xyz, point[0].lean_kind.xyz, point[0].exposure_fade.xyz,
                point[0].snowfall, point[0].haze);
}

void main() {
    // Unrolled, the four corners would need more registers than a GeForce 400 has. A varying count keeps this a loop.
    int corners = far_tree().fade > 0.0 ? 4 : 0;

    for (int corner = 0; corner < corners; ++corner) {
        place_corner(far_tree(), vec2(corner & 1, corner >> 1));
        EmitVertex();
    }
}
