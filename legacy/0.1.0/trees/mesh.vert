// One vertex of one instance: turned, bent, scaled and planted.

#include "trees/tree.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in float flex;
layout(location = 4) in float openness;
// These two advance once for each tree, not for each vertex: glVertexAttribDivisor.
layout(location = 5) in vec4 root_height;
layout(location = 6) in vec4 traits;

void main() {
    Stand stand = stand_at(root_height.xyz, traits);
    float cosine = cos(traits.x), sine = sin(traits.x);
    mat3 turn = mat3(cosine, 0.0, -sine, 0.0, 1.0, 0.0, sine, 0.0, cosine);

    // The trunk bends more the higher it goes, and twigs flutter on top of that.
    vec3 local = turn * position + stand.lean * position.y * position.y;
    local += 0.35 * flex * (stand.lean + UP * length(stand.lean)) * sin(wind_phases.z + dot(position, vec3(23.0, 31.0, 17.0)));
    emit_leaf(stand, root_height.xyz + root_height.w * local, turn * normal, uv, saturate(position.y), openness);
}
