// Sways a vertex in its tuft's tangent space, and then stands the tuft on the slope.
// After Pelzer, "Rendering Countless Blades of Waving Grass", GPU Gems (2004), chapter 7.

#include "common/grass.glsl"
#include "hook/gusts.glsl"

layout(location = 0) in vec3 local_position; // in tangent space, from the root
layout(location = 1) in vec2 uv;
layout(location = 2) in float sway_weight;
layout(location = 3) in vec3 root;
layout(location = 4) in vec3 tangent;
layout(location = 5) in vec3 normal;
layout(location = 6) in vec3 bitangent;

uniform float sway;

out vec2 atlas_uv;

void main() {
    // A cosine of time. In a steady wind every tuft swings in step.
    float swing = with_flutter(cos(wind_phases.x), root.xz, sway_weight);

    // v is 0 at the root, so only the top moves.
    vec3 swayed = local_position + downwind() * wind_force * sway * sway_weight * swing * uv.y;

    // The ground's tangent frame (the TBN matrix) makes the tuft lean with its slope.
    vec3 position = root + mat3(tangent, normal, bitangent) * swayed * distance_fade(root);

    gl_Position = view_projection * vec4(position, 1.0);
    atlas_uv = uv;
    pass_blade(position, uv.y, light_tuft(root, draw_distance));
}
