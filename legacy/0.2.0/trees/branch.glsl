// One vertex of a tree's mesh: turned, bent, scaled and planted.

#include "trees/tree.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in float flex;
layout(location = 4) in float openness;

void place_vertex(Tree tree) {
    float cosine = cos(tree.turn);
    float sine = sin(tree.turn);
    mat3 turn = mat3(cosine, 0.0, -sine, 0.0, 1.0, 0.0, sine, 0.0, cosine);

    // The trunk bends more the higher it goes.
    vec3 local = turn * position + tree.lean * position.y * position.y;

    // Twigs flutter on top of that.
    float flutter = sin(wind_phases.z + dot(position, vec3(23.0, 31.0, 17.0)));
    local += 0.35 * flex * (tree.lean + UP * length(tree.lean)) * flutter;

    emit_leaf(tree, local, turn * normal, uv, saturate(position.y), openness, 0.1);
}
